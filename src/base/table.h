/* A hash table of named records. Each record starts with an Entry and belongs to the caller. */
#ifndef KINSH_BASE_TABLE_H
#define KINSH_BASE_TABLE_H

#include <stdint.h>

#include "base/arena.h"
#include "base/text.h"

typedef struct Entry {
    struct Entry *next;
    const char *name;
    uint32_t length;
    uint32_t hash;
} Entry;

/* A zeroed Table is empty and ready. */
typedef struct Table {
    Entry **buckets;
    size_t size;
    size_t count;
} Table;

static inline Text entry_name(const Entry *entry) {
    return (Text){entry->name, entry->length};
}

void *table_find(const Table *table, Text name);

/* Adds a zeroed record of `size` bytes that holds its own copy of `name`. One free() frees both. */
NEVER_NULL void *table_add(Table *table, Text name, size_t size);

/* Takes a record out of the table, without freeing it. */
void table_remove(Table *table, Entry *entry);

/* Calls `keep` on each record. One that it answers false for is taken out and freed. */
void table_filter(Table *table, bool (*keep)(Entry *entry, void *context), void *context);

/* Frees every record and the table's own memory. */
void table_free(Table *table);

/* Every record in order of name, then a NULL. */
NEVER_NULL Entry **table_sorted(const Table *table, Arena *arena);

#endif
