/* Bracket expressions: sets of characters, and how patterns spell them. */
#ifndef KINSH_EXPAND_PATTERN_BRACKET_H
#define KINSH_EXPAND_PATTERN_BRACKET_H

#include "expand/pattern.h"

typedef struct WideMember WideMember;

typedef struct Bracket {
    uint64_t bits[4];       /* the answer for each one-byte character */
    const WideMember *wide; /* the members beyond those */
    uint32_t first_wide;
    bool negated;
} Bracket;

bool bracket_has_wide(const Bracket *bracket, uint32_t character);

static inline bool bracket_has(const Bracket *bracket, uint32_t character) {
    if (UNLIKELY(character >= bracket->first_wide))
        return bracket_has_wide(bracket, character);
    return bracket->bits[character / 64] >> character % 64 & 1;
}

typedef struct BracketReader {
    const Dialect *dialect;
    MarkedText source;
    bool utf8;
    Arena *arena;
    bool *dead_ends; /* the places from which no closing bracket was found; NULL at first */
    bool doubtful;   /* it met something whose meaning varies with the system or the locale */
} BracketReader;

/* Where the members start, after the [ at `open` and any mark of negation. */
size_t bracket_first_member(const Dialect *dialect, MarkedText source, size_t open);

/* Reads the expression whose [ is at `*at` and moves past it. NULL if it is never closed. */
const Bracket *bracket_read(BracketReader *reader, size_t *at);

/* Adds a pcre2 class that matches the same one-byte characters. */
void bracket_add_regex(const Bracket *bracket, Buffer *out);

#endif
