/* Numbered commands, oldest first. The numbers rise, but may have gaps. */
#ifndef KINSH_INTERACTIVE_HISTORY_LIST_H
#define KINSH_INTERACTIVE_HISTORY_LIST_H

#include <stdint.h>

#include "base/text.h"

typedef struct HistoryEntry {
    int64_t number;
    char *text;
} HistoryEntry;

/* A zeroed HistoryList is empty and ready. */
typedef struct HistoryList {
    HistoryEntry *entries;
    size_t count, capacity;
    int64_t highest; /* of all the numbers that have been used */
} HistoryList;

/* A run of a list's entries, good until the list changes. */
typedef struct HistoryView {
    const HistoryEntry *entries;
    size_t count;
} HistoryView;

/* Gives a number its text, in place of any that it had. An empty text takes the entry out. */
void history_list_put(HistoryList *list, int64_t number, Text text);
void history_list_drop_oldest(HistoryList *list, size_t count);
void history_list_clear(HistoryList *list);

/* The latest `most` entries. */
HistoryView history_list_tail(const HistoryList *list, size_t most);

/* How many entries have a lower number, which is also the index of that number if it is there. */
size_t history_rank(HistoryView view, int64_t number);

/* The text that has this number, or NULL. */
const char *history_text(HistoryView view, int64_t number);

#endif
