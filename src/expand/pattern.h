/* Shell patterns: compiling and matching. Needs no shell, and no match takes exponential time. */
#ifndef KINSH_EXPAND_PATTERN_H
#define KINSH_EXPAND_PATTERN_H

#include "base/arena.h"
#include "dialect/dialect.h"

/* Text with a record of which of its bytes were quoted. */
typedef struct MarkedText {
    Text text;
    const char *quoted; /* one byte for each of `text`, non-zero if quoted; NULL if none is */
} MarkedText;

typedef struct Pattern Pattern;

/* True if `source` has unquoted pattern syntax, so that it may match other text than its own. */
bool pattern_is_active(const Dialect *dialect, MarkedText source);

/*
 * Never fails: what is malformed matches itself. The pattern lives wholly in `arena`, copies what
 * it needs, and holds nothing that has to be freed. With `utf8`, ? and [...] match a character.
 */
Pattern *pattern_compile(const Dialect *dialect, MarkedText source, bool utf8, Arena *arena);

bool pattern_matches(Pattern *pattern, Text subject);

typedef enum Trim { TRIM_SHORT_PREFIX, TRIM_LONG_PREFIX, TRIM_SHORT_SUFFIX, TRIM_LONG_SUFFIX } Trim;

/* What is left of `subject` without the part that matches; all of it if none does. */
Text pattern_trim(Pattern *pattern, Text subject, Trim trim);

#endif
