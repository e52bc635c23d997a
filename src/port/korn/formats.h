/* The attributes that typeset has given a variable at each place where it is assigned. */
#ifndef KINSH_PORT_KORN_FORMATS_H
#define KINSH_PORT_KORN_FORMATS_H

#include "port/korn/korn.h"

typedef struct Format {
    char justify; /* L, R or 0 */
    char letters; /* l, u or 0 */
    bool zeros, integer;
    unsigned width, base; /* 0 until they are known */
    bool base_is_inferred;
    bool unclear; /* it depends on the path that the script takes */
} Format;

/* The format that is in force once the use has been made. */
Format format_at(Port *port, const Use *use);

/* True if the variable may already have a value when a declaration gives it a new format. */
bool has_earlier_value(Port *port, const Use *use);

/* True if the variable is an integer that the target's own typeset -i can stand for. */
bool evaluates_by_itself(Port *port, const Use *use);

#endif
