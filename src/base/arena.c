#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"

struct ArenaChunk {
    ArenaChunk *previous;
    size_t size;
    char data[];
};

enum { FIRST_CHUNK = 2032, LARGEST_ORDINARY_CHUNK = 1 << 16 };

static ArenaChunk *obtain_chunk(Arena *arena, size_t needed) {
    ArenaChunk *chunk = arena->spare;
    if (chunk && chunk->size > needed) {
        arena->spare = NULL;
        return chunk;
    }
    if (needed > SIZE_MAX / 4)
        out_of_memory();
    size_t size = arena->chunk ? arena->chunk->size * 2 : FIRST_CHUNK;
    if (size > LARGEST_ORDINARY_CHUNK)
        size = LARGEST_ORDINARY_CHUNK;
    if (size <= needed)
        size = needed + ARENA_ALIGNMENT;
    chunk = xmalloc(sizeof *chunk + size);
    chunk->size = size;
    return chunk;
}

void arena_add_chunk(Arena *arena, size_t size) {
    ArenaChunk *chunk = obtain_chunk(arena, size);
    chunk->previous = arena->chunk;
    arena->chunk = chunk;
    arena->end = chunk->data + chunk->size;
    arena->left = chunk->size;
}

static void retire_chunk(Arena *arena, ArenaChunk *chunk) {
    if (chunk->size > LARGEST_ORDINARY_CHUNK ||
        (arena->spare && arena->spare->size > chunk->size)) {
        free(chunk);
        return;
    }
    if (arena->spare)
        free(arena->spare);
    arena->spare = chunk;
}

void arena_drop_chunks(Arena *arena, ArenaChunk *kept) {
    while (arena->chunk != kept) {
        ArenaChunk *chunk = arena->chunk;
        arena->chunk = chunk->previous;
        retire_chunk(arena, chunk);
    }
    arena->end = kept ? kept->data + kept->size : NULL;
}

void arena_free(Arena *arena) {
    arena_drop_chunks(arena, NULL);
    free(arena->spare);
    *arena = (Arena){0};
}

char *arena_printf(Arena *arena, const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    char *copy = arena_string(arena, buffer_text(&text));
    buffer_free(&text);
    return copy;
}

void *arena_grow_array(Arena *arena, void *items, size_t *capacity, size_t element_size) {
    size_t used = *capacity * element_size;
    *capacity = *capacity ? *capacity * 2 : 8;
    void *grown = arena_alloc(arena, *capacity * element_size);
    if (used)
        memcpy(grown, items, used);
    return grown;
}
