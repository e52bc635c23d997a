/* File name generation. */
#ifndef KINSH_EXPAND_GLOB_H
#define KINSH_EXPAND_GLOB_H

#include "expand/pattern.h"

typedef struct GlobOptions {
    bool utf8;
    bool mark_directories;
} GlobOptions;

/* Adds the names that match to `names`, sorted, in `arena`. Returns how many there were. */
size_t glob_expand(const Dialect *dialect, MarkedText source, GlobOptions options, Arena *arena,
                   StringList *names);

#endif
