#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/io.h"

void out_of_memory(void) {
    static const char message[] = "out of memory\n";
    write_all(STDERR_FILENO, message, sizeof message - 1);
    _exit(2);
}

static void *checked(void *block) {
    if (UNLIKELY(!block))
        out_of_memory();
    return block;
}

void *xmalloc(size_t size) {
    return checked(malloc(size ? size : 1));
}

void *xcalloc(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size ? size : 1));
}

void *xrealloc(void *block, size_t size) {
    return checked(realloc(block, size ? size : 1));
}

char *xstrdup(const char *string) {
    return xstrndup(string, strlen(string));
}

char *xstrndup(const char *data, size_t length) {
    char *copy = xmalloc(length + 1);
    if (length)
        memcpy(copy, data, length);
    copy[length] = '\0';
    return copy;
}

void *grow_array(void *items, size_t *capacity, size_t needed, size_t element_size) {
    if (items && needed <= *capacity)
        return items;
    if (needed > SIZE_MAX / 4 / element_size)
        out_of_memory();
    size_t doubled = *capacity ? *capacity * 2 : 8;
    *capacity = needed > doubled ? needed : doubled;
    return xrealloc(items, *capacity * element_size);
}
