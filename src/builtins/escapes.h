/* The backslash sequences of echo, print and printf. */
#ifndef KINSH_BUILTINS_ESCAPES_H
#define KINSH_BUILTINS_ESCAPES_H

#include "base/buffer.h"

/* Those beyond \b \f \n \r \t \v and \\. */
enum {
    ESCAPE_BELL = 1 << 0,       /* \a */
    ESCAPE_STOP = 1 << 1,       /* \c */
    ESCAPE_ZERO_OCTAL = 1 << 2, /* \0 and up to three digits */
    ESCAPE_OCTAL = 1 << 3,      /* one to three digits */
    ESCAPE_GNU = 1 << 4,        /* \e, and \x with one or two digits */
};

/* In order of gravity. An unknown sequence stands for itself. */
typedef enum EscapeResult { ESCAPES_KNOWN, ESCAPES_UNKNOWN, ESCAPES_STOPPED } EscapeResult;

/* Adds the meaning of the sequence whose backslash is at `*cursor`, and moves past it. */
EscapeResult escape_add_one(Buffer *out, const char **cursor, unsigned escapes);

/* Adds a string with its sequences replaced, up to any \c. */
EscapeResult escape_add_all(Buffer *out, const char *string, unsigned escapes);

#endif
