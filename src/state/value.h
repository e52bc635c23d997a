/* The value of a variable or an array element: text, a number, or both at once. */
#ifndef KINSH_STATE_VALUE_H
#define KINSH_STATE_VALUE_H

#include <stdint.h>

#include "base/compiler.h"
#include "base/number.h"

/* A zeroed Value is unset. With both flags, each is what the other would convert to. */
typedef struct Value {
    char *text;
    size_t length;
    size_t capacity; /* 0 if `text` is borrowed */
    int64_t number;
    bool has_text;
    bool has_number;
} Value;

static inline bool value_is_set(const Value *value) {
    return value->has_text || value->has_number;
}

static inline void value_set_number(Value *value, int64_t number) {
    value->number = number;
    value->has_number = true;
    value->has_text = false;
}

void value_grow_and_set(Value *value, Text text);

/* `text` may be part of the value itself. */
static inline void value_set_text(Value *value, Text text) {
    if (UNLIKELY(text.length >= value->capacity)) {
        value_grow_and_set(value, text);
    } else {
        memmove(value->text, text.data, text.length);
        value->text[text.length] = '\0';
    }
    value->length = text.length;
    value->has_text = true;
    value->has_number = false;
}

/* `string` must outlive the value. */
void value_borrow(Value *value, const char *string);
void value_append(Value *value, Text text);
void value_free(Value *value);
Value value_copy(const Value *value);

void value_format(Value *value, unsigned base);

/* The text of a value that is set, ended by a NUL. A number is written in `base`. */
static inline Text value_text(Value *value, unsigned base) {
    if (!value->has_text)
        value_format(value, base);
    return (Text){value->text, value->length};
}

/* True if the value is a number, or text that plainly is one; it then stays known. */
static inline bool value_find_number(Value *value) {
    if (!value->has_number && value->has_text)
        value->has_number =
            number_parse_canonical((Text){value->text, value->length}, &value->number);
    return value->has_number;
}

#endif
