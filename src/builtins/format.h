/* The work of printf. Needs no shell. */
#ifndef KINSH_BUILTINS_FORMAT_H
#define KINSH_BUILTINS_FORMAT_H

#include "base/buffer.h"

typedef struct Formatter {
    Buffer *out;
    char *const *operands;
    size_t count;
    void *context;
    /* Reports an error, after which the work goes on if it can. */
    void (*complain)(void *context, Text subject, const char *problem);
    /* May empty `out`, which has grown large. False ends the work. */
    bool (*drain)(void *context);
    /* The code of the character that a text starts with, which is not ASCII. */
    uint32_t (*character_code)(void *context, Text text);

    bool unportable; /* it did something that printf programs do differently */
    bool has_floats; /* whose decimal point, in a program, depends on the locale */

    size_t first, next, used; /* operands: of this pass over the format, and of the whole run */
    bool stopped;
} Formatter;

void format_operands(Formatter *formatter, const char *format);

#endif
