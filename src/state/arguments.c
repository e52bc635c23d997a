#include "state/arguments.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void arguments_replace(Arguments *arguments, char *const *items, size_t count) {
    size_t size = (count + 1) * sizeof *items;
    for (size_t i = 0; i < count; i++)
        size += strlen(items[i]) + 1;
    char **block = xmalloc(size);
    char *text = (char *)(block + count + 1);
    for (size_t i = 0; i < count; i++) {
        block[i] = text;
        text = stpcpy(text, items[i]) + 1;
    }
    block[count] = NULL;
    arguments_free(arguments);
    *arguments = (Arguments){.items = block, .count = count, .block = block};
}

void arguments_shift(Arguments *arguments, size_t count) {
    if (count > arguments->count)
        count = arguments->count;
    if (count)
        arguments->items += count;
    arguments->count -= count;
    arguments->option_word = arguments->option_letter = 0;
}

void arguments_free(Arguments *arguments) {
    if (arguments->block)
        free(arguments->block);
    *arguments = (Arguments){0};
}
