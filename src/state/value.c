#include "state/value.h"

#include <stdlib.h>

#include "base/memory.h"

enum { SMALLEST_CAPACITY = 24 };

/* Moves to a new block that starts with `kept`. */
static void move_to_block(Value *value, Text kept, size_t capacity) {
    if (capacity < SMALLEST_CAPACITY)
        capacity = SMALLEST_CAPACITY;
    char *block = xmalloc(capacity);
    if (kept.length)
        memcpy(block, kept.data, kept.length);
    block[kept.length] = '\0';
    if (value->capacity)
        free(value->text);
    value->text = block;
    value->capacity = capacity;
}

void value_grow_and_set(Value *value, Text text) {
    move_to_block(value, text, text.length + text.length / 8 + 1);
}

void value_borrow(Value *value, const char *string) {
    value_free(value);
    /* Borrowed text is never written to, as its capacity is 0. */
    *value = (Value){.text = (char *)string, .length = strlen(string), .has_text = true};
}

void value_append(Value *value, Text text) {
    size_t kept = value_is_set(value) ? value_text(value, 10).length : 0;
    size_t length = kept + text.length;
    if (length >= value->capacity)
        move_to_block(value, (Text){value->text, kept}, length * 2);
    memcpy(value->text + kept, text.data, text.length);
    value->text[length] = '\0';
    value->length = length;
    value->has_text = true;
    value->has_number = false;
}

void value_free(Value *value) {
    if (value->capacity)
        free(value->text);
    *value = (Value){0};
}

Value value_copy(const Value *value) {
    Value copy = {.number = value->number};
    if (value->has_text)
        value_set_text(&copy, (Text){value->text, value->length});
    copy.has_number = value->has_number;
    return copy;
}

void value_format(Value *value, unsigned base) {
    char room[NUMBER_SIZE];
    value_set_text(value, number_format_based(value->number, base, room));
    value->has_number = true;
}
