/* Recognises a primary of test by its spelling, without a search. */
#ifndef KINSH_EXPAND_PRIMARY_NAME_H
#define KINSH_EXPAND_PRIMARY_NAME_H

#include "dialect/dialect.h"

enum { NO_PRIMARY = -1 };

/* The Primary that `word` spells in any dialect, or NO_PRIMARY. */
int primary_named(const char *word);

static inline bool primary_is_unary(int primary) {
    return primary != NO_PRIMARY && primary < PRIMARY_EQUAL;
}

static inline bool primary_is_binary(int primary) {
    return primary >= PRIMARY_EQUAL;
}

#endif
