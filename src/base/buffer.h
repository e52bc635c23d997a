/* A growing run of bytes on the heap. A zeroed Buffer is empty and ready. */
#ifndef KINSH_BASE_BUFFER_H
#define KINSH_BASE_BUFFER_H

#include <stdarg.h>
#include <stdint.h>

#include "base/compiler.h"
#include "base/text.h"

typedef struct Buffer {
    char *data;
    size_t length;
    size_t capacity;
} Buffer;

void buffer_grow(Buffer *buffer, size_t extra);
void buffer_free(Buffer *buffer);

/* Makes room for `extra` more bytes and a NUL, and returns where they go. */
static inline char *buffer_reserve(Buffer *buffer, size_t extra) {
    if (UNLIKELY(buffer->capacity - buffer->length <= extra))
        buffer_grow(buffer, extra);
    return buffer->data + buffer->length;
}

static inline void buffer_add_char(Buffer *buffer, char c) {
    *buffer_reserve(buffer, 1) = c;
    buffer->length++;
}

static inline void buffer_add(Buffer *buffer, Text text) {
    char *end = buffer_reserve(buffer, text.length);
    if (text.length)
        memcpy(end, text.data, text.length);
    buffer->length += text.length;
}

static inline void buffer_add_string(Buffer *buffer, const char *string) {
    buffer_add(buffer, text_of(string));
}

/* The contents as a C string, valid until the buffer next changes. */
static inline char *buffer_string(Buffer *buffer) {
    *buffer_reserve(buffer, 0) = '\0';
    return buffer->data;
}

static inline Text buffer_text(const Buffer *buffer) {
    return (Text){buffer->data ? buffer->data : "", buffer->length};
}

void buffer_add_repeated(Buffer *buffer, char c, size_t count);
void buffer_add_number(Buffer *buffer, int64_t number);
PRINTF_LIKE(2, 3) void buffer_printf(Buffer *buffer, const char *format, ...);
PRINTF_LIKE(2, 0) void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments);

/* Adds `text` in single quotes, so that a shell of any dialect reads it back unchanged. */
void buffer_add_quoted(Buffer *buffer, Text text);
/* The same, but leaves text bare if it has no character that is special to a shell. */
void buffer_add_shell_word(Buffer *buffer, Text text);

/* Removes NUL bytes from position `start` on. */
void buffer_drop_nuls(Buffer *buffer, size_t start);

#endif
