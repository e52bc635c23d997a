#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/number.h"

enum { SMALLEST_BUFFER = 120 };

void buffer_grow(Buffer *buffer, size_t extra) {
    if (extra > SIZE_MAX / 4)
        out_of_memory();
    size_t needed = buffer->length + extra + 1;
    if (needed < SMALLEST_BUFFER)
        needed = SMALLEST_BUFFER;
    buffer->data = grow_array(buffer->data, &buffer->capacity, needed, 1);
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}

void buffer_add_repeated(Buffer *buffer, char c, size_t count) {
    memset(buffer_reserve(buffer, count), c, count);
    buffer->length += count;
}

void buffer_add_number(Buffer *buffer, int64_t number) {
    char digits[NUMBER_SIZE];
    buffer_add(buffer, number_format(number, digits));
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0)
        out_of_memory();
    char *end = buffer_reserve(buffer, (size_t)length);
    buffer->length += (size_t)vsnprintf(end, (size_t)length + 1, format, arguments);
}

void buffer_add_quoted(Buffer *buffer, Text text) {
    buffer_add_char(buffer, '\'');
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == '\'')
            buffer_add(buffer, TEXT("'\\''"));
        else
            buffer_add_char(buffer, text.data[i]);
    }
    buffer_add_char(buffer, '\'');
}

void buffer_add_shell_word(Buffer *buffer, Text text) {
    bool plain = text.length > 0;
    for (size_t i = 0; plain && i < text.length; i++)
        plain = is_name_char(text.data[i]) || is_one_of(text.data[i], "%+,-./:@");
    if (plain)
        buffer_add(buffer, text);
    else
        buffer_add_quoted(buffer, text);
}

void buffer_drop_nuls(Buffer *buffer, size_t start) {
    if (start >= buffer->length || !memchr(buffer->data + start, '\0', buffer->length - start))
        return;
    size_t kept = start;
    for (size_t i = start; i < buffer->length; i++)
        if (buffer->data[i])
            buffer->data[kept++] = buffer->data[i];
    buffer->length = kept;
}
