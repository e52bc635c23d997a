/* The names that a typed word could be the start of. */
#ifndef KINSH_INTERACTIVE_CANDIDATES_H
#define KINSH_INTERACTIVE_CANDIDATES_H

#include "interactive/typed_word.h"

typedef struct Completions {
    StringList names; /* sorted, and without a folder; a directory's ends in a slash */
    size_t folder;    /* the length of the part of the word's value that comes before them */
} Completions;

/* The names are in the scratch arena. */
Completions completions_of(Shell *sh, const TypedWord *word, bool ignores_case);

#endif
