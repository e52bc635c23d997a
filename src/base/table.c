#include "base/table.h"

#include <stdlib.h>

#include "base/memory.h"

enum { FIRST_SIZE = 64 };

/* FNV-1a, but the last byte is only added: v1, v2, v3 then lie side by side in the cache. */
static uint32_t hash_name(Text name) {
    uint32_t hash = 2166136261U;
    if (name.length == 0)
        return hash;
    for (size_t i = 0; i + 1 < name.length; i++)
        hash = (hash ^ (unsigned char)name.data[i]) * 16777619U;
    return (hash ^ hash >> 15) + (unsigned char)name.data[name.length - 1];
}

static Entry **bucket_of(const Table *table, uint32_t hash) {
    return &table->buckets[hash & (table->size - 1)];
}

void *table_find(const Table *table, Text name) {
    if (table->count == 0)
        return NULL;
    uint32_t hash = hash_name(name);
    for (Entry *entry = *bucket_of(table, hash); entry; entry = entry->next)
        if (entry->hash == hash && text_equal(entry_name(entry), name))
            return entry;
    return NULL;
}

static void link_entry(Table *table, Entry *entry) {
    Entry **bucket = bucket_of(table, entry->hash);
    entry->next = *bucket;
    *bucket = entry;
}

static void enlarge(Table *table) {
    Table old = *table;
    table->size = old.size ? old.size * 4 : FIRST_SIZE;
    table->buckets = xcalloc(table->size, sizeof(Entry *));
    for (size_t i = 0; i < old.size; i++) {
        for (Entry *entry = old.buckets[i], *next; entry; entry = next) {
            next = entry->next;
            link_entry(table, entry);
        }
    }
    free(old.buckets);
}

void *table_add(Table *table, Text name, size_t size) {
    if (table->count >= table->size)
        enlarge(table);
    Entry *entry = xmalloc(size + name.length + 1);
    memset(entry, 0, size);
    char *copy = (char *)entry + size;
    memcpy(copy, name.data, name.length);
    copy[name.length] = '\0';
    *entry = (Entry){.name = copy, .length = (uint32_t)name.length, .hash = hash_name(name)};
    link_entry(table, entry);
    table->count++;
    return entry;
}

void table_remove(Table *table, Entry *entry) {
    Entry **link = bucket_of(table, entry->hash);
    while (*link != entry)
        link = &(*link)->next;
    *link = entry->next;
    table->count--;
}

void table_filter(Table *table, bool (*keep)(Entry *entry, void *context), void *context) {
    for (size_t i = 0; i < table->size; i++) {
        for (Entry **link = &table->buckets[i]; *link;) {
            Entry *entry = *link;
            if (keep(entry, context)) {
                link = &entry->next;
            } else {
                *link = entry->next;
                table->count--;
                free(entry);
            }
        }
    }
}

static bool keep_none(Entry *entry, void *context) {
    (void)entry;
    (void)context;
    return false;
}

void table_free(Table *table) {
    table_filter(table, keep_none, NULL);
    free(table->buckets);
    *table = (Table){0};
}

static int compare_entries(const void *a, const void *b) {
    return strcmp((*(Entry *const *)a)->name, (*(Entry *const *)b)->name);
}

Entry **table_sorted(const Table *table, Arena *arena) {
    Entry **entries = arena_alloc(arena, (table->count + 1) * sizeof(Entry *));
    size_t count = 0;
    for (size_t i = 0; i < table->size; i++)
        for (Entry *entry = table->buckets[i]; entry; entry = entry->next)
            entries[count++] = entry;
    qsort(entries, count, sizeof(Entry *), compare_entries);
    entries[count] = NULL;
    return entries;
}
