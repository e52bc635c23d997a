#include "interactive/history_list.h"

#include <stdlib.h>

#include "base/memory.h"

static void remove_entries(HistoryList *list, size_t first, size_t count) {
    if (count == 0)
        return;
    HistoryEntry *place = list->entries + first;
    for (size_t i = 0; i < count; i++)
        free(place[i].text);
    list->count -= count;
    memmove(place, place + count, (list->count - first) * sizeof *place);
}

static void insert_entry(HistoryList *list, size_t index, HistoryEntry entry) {
    list->entries = grow_array(list->entries, &list->capacity, list->count + 1, sizeof entry);
    HistoryEntry *place = list->entries + index;
    memmove(place + 1, place, (list->count++ - index) * sizeof entry);
    *place = entry;
}

void history_list_put(HistoryList *list, int64_t number, Text text) {
    size_t index = history_rank(history_list_tail(list, list->count), number);
    if (index < list->count && list->entries[index].number == number)
        remove_entries(list, index, 1);
    if (text.length)
        insert_entry(list, index, (HistoryEntry){number, xstrndup(text.data, text.length)});
    if (number > list->highest)
        list->highest = number;
}

void history_list_drop_oldest(HistoryList *list, size_t count) {
    remove_entries(list, 0, count);
}

void history_list_clear(HistoryList *list) {
    remove_entries(list, 0, list->count);
    list->highest = 0;
}

HistoryView history_list_tail(const HistoryList *list, size_t most) {
    return list->count > most ? (HistoryView){list->entries + (list->count - most), most}
                              : (HistoryView){list->entries, list->count};
}

size_t history_rank(HistoryView view, int64_t number) {
    size_t low = 0;
    for (size_t high = view.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (view.entries[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const char *history_text(HistoryView view, int64_t number) {
    size_t index = history_rank(view, number);
    return index < view.count && view.entries[index].number == number ? view.entries[index].text
                                                                      : NULL;
}
