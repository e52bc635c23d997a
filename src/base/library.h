/* Loads a shared library on first use, so that starting the shell links only libc. */
#ifndef KINSH_BASE_LIBRARY_H
#define KINSH_BASE_LIBRARY_H

#include <stddef.h>

typedef struct LibrarySymbol {
    const char *name;
    size_t offset; /* of the pointer that receives it, within the caller's struct */
} LibrarySymbol;

/* Fills the struct at `pointers`. Returns NULL, or the loader's reason for failing. */
const char *library_load(const char *file, const LibrarySymbol *symbols, size_t count,
                         void *pointers);

#endif
