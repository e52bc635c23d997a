/* The parsed form of a pattern, which the pattern files share. */
#ifndef KINSH_EXPAND_PATTERN_ATOMS_H
#define KINSH_EXPAND_PATTERN_ATOMS_H

#include "base/utf8.h"
#include "expand/pattern.h"
#include "expand/pattern_bracket.h"

typedef enum AtomKind {
    ATOM_LITERAL,
    ATOM_ANY,
    ATOM_BRACKET,
    ATOM_STAR,
    ATOM_OPEN,
    ATOM_BAR,
    ATOM_CLOSE,
} AtomKind;

typedef struct Atom {
    AtomKind kind;
    union {
        Text literal; /* never empty */
        const Bracket *bracket;
        char group; /* of an ATOM_OPEN: one of ? * + @ ! */
    };
} Atom;

typedef struct Atoms {
    Atom *items;
    size_t count;
    size_t stars;
    size_t depth; /* of its deepest group; groups are balanced */
    bool negated; /* by a leading !! */
    bool utf8;
} Atoms;

Atoms pattern_parse(const Dialect *dialect, MarkedText source, bool utf8, Arena *arena);

/* Like pattern_compile, for atoms that live as long as the pattern. */
Pattern *pattern_from_atoms(const Atoms *atoms, Arena *arena);

#define NO_MATCH SIZE_MAX

/* The length of the part of `subject` that matches, or NO_MATCH. Takes polynomial time. */
size_t pattern_simulate(const Atoms *atoms, Text subject, Trim trim);

/* The same pattern for pcre2 and one-byte characters, or an empty text if there is none. */
Text pattern_to_regex(const Atoms *atoms, Arena *arena);

/* Both take a text that is not empty, and return the character's length. */
static inline size_t first_character(Text text, bool utf8, uint32_t *character) {
    *character = (unsigned char)text.data[0];
    return utf8 && *character >= 0x80 ? utf8_decode(text, character) : 1;
}

static inline size_t last_character(Text text, bool utf8, uint32_t *character) {
    *character = (unsigned char)text.data[text.length - 1];
    if (!utf8 || *character < 0x80)
        return 1;
    for (size_t length = 2; length <= 4 && length <= text.length; length++)
        if (utf8_decode(text_from(text, text.length - length), character) == length)
            return length;
    return utf8_decode(text_from(text, text.length - 1), character);
}

static inline bool is_unquoted(MarkedText source, size_t at, char c) {
    return at < source.text.length && source.text.data[at] == c &&
           !(source.quoted && source.quoted[at]);
}

#endif
