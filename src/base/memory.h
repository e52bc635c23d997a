/* Heap allocation that ends the program, with a message, when memory runs out. */
#ifndef KINSH_BASE_MEMORY_H
#define KINSH_BASE_MEMORY_H

#include <stddef.h>

#include "base/compiler.h"

_Noreturn void out_of_memory(void);

NEVER_NULL void *xmalloc(size_t size);
NEVER_NULL void *xcalloc(size_t count, size_t size);
NEVER_NULL void *xrealloc(void *block, size_t size);
NEVER_NULL char *xstrdup(const char *string);
NEVER_NULL char *xstrndup(const char *data, size_t length);

/* Returns `items`, moved if need be so that it has room for `needed` elements. */
NEVER_NULL void *grow_array(void *items, size_t *capacity, size_t needed, size_t element_size);

#endif
