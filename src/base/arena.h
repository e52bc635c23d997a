/* Memory that is taken in small pieces and given back all at once, or down to a mark. */
#ifndef KINSH_BASE_ARENA_H
#define KINSH_BASE_ARENA_H

#include "base/compiler.h"
#include "base/text.h"

typedef struct ArenaChunk ArenaChunk;

/* A zeroed Arena is empty and ready. */
typedef struct Arena {
    ArenaChunk *chunk;
    char *end;
    size_t left;       /* bytes free before `end` */
    ArenaChunk *spare; /* kept so that a loop across a chunk's edge does not call malloc */
} Arena;

typedef struct ArenaMark {
    ArenaChunk *chunk;
    size_t left;
} ArenaMark;

enum { ARENA_ALIGNMENT = 8 };

void arena_add_chunk(Arena *arena, size_t size);
void arena_drop_chunks(Arena *arena, ArenaChunk *kept);
void arena_free(Arena *arena);

NEVER_NULL static inline void *arena_alloc(Arena *arena, size_t size) {
    size = (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
    if (UNLIKELY(size >= arena->left))
        arena_add_chunk(arena, size);
    void *piece = arena->end - arena->left;
    arena->left -= size;
    return piece;
}

NEVER_NULL static inline void *arena_zeroed(Arena *arena, size_t size) {
    return memset(arena_alloc(arena, size), 0, size);
}

#define ARENA_NEW(arena, Type) ((Type *)arena_zeroed(arena, sizeof(Type)))

/* A copy of `text` that ends in a NUL. */
NEVER_NULL static inline char *arena_string(Arena *arena, Text text) {
    char *copy = arena_alloc(arena, text.length + 1);
    if (text.length)
        memcpy(copy, text.data, text.length);
    copy[text.length] = '\0';
    return copy;
}

static inline Text arena_text(Arena *arena, Text text) {
    return (Text){arena_string(arena, text), text.length};
}

NEVER_NULL PRINTF_LIKE(2, 3) char *arena_printf(Arena *arena, const char *format, ...);

/* Like grow_array, but the old copy stays in the arena until that is released. */
NEVER_NULL void *arena_grow_array(Arena *arena, void *items, size_t *capacity, size_t element_size);

static inline ArenaMark arena_mark(const Arena *arena) {
    return (ArenaMark){arena->chunk, arena->left};
}

static inline void arena_release(Arena *arena, ArenaMark mark) {
    if (UNLIKELY(arena->chunk != mark.chunk))
        arena_drop_chunks(arena, mark.chunk);
    arena->left = mark.left;
}

/* Releases everything, but keeps one chunk for the next use. */
static inline void arena_reset(Arena *arena) {
    arena_release(arena, (ArenaMark){0});
}

/* A list of C strings in an arena, always followed by a NULL once it has any. */
typedef struct StringList {
    char **items;
    size_t count;
    size_t capacity;
} StringList;

static inline void string_list_add(Arena *arena, StringList *list, char *string) {
    if (UNLIKELY(list->count + 1 >= list->capacity))
        list->items = arena_grow_array(arena, list->items, &list->capacity, sizeof *list->items);
    list->items[list->count++] = string;
    list->items[list->count] = NULL;
}

#endif
