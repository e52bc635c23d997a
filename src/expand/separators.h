/* What IFS makes of each character. */
#ifndef KINSH_EXPAND_SEPARATORS_H
#define KINSH_EXPAND_SEPARATORS_H

#include "state/shell.h"

enum {
    SEPARATES_AS_WHITE = 1 << 0,
    SEPARATES_ALWAYS = 1 << 1,
    SEPARATES = SEPARATES_AS_WHITE | SEPARATES_ALWAYS,
    MAKES_PATTERN = 1 << 2, /* in some dialect */
    STARTS_WIDE_SEPARATOR = 1 << 3,
};

void separators_learn(Shell *sh);

static inline const Separators *separators_of(Shell *sh) {
    if (UNLIKELY(!sh->separators.known))
        separators_learn(sh);
    return &sh->separators;
}

size_t separator_wide_length(Shell *sh, Text text);

/* The length of the separator that `text` starts with, or 0. */
static inline size_t separator_length(Shell *sh, Text text) {
    unsigned kind = sh->separators.kinds[(unsigned char)text.data[0]];
    return kind & STARTS_WIDE_SEPARATOR ? separator_wide_length(sh, text) : (kind & SEPARATES) != 0;
}

/* The first character of IFS, with which "$*" is joined. */
Text separator_first(Shell *sh);

#endif
