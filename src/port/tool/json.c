#include "port/tool/json.h"

#include "base/utf8.h"

static void start_line(Json *json) {
    buffer_add_char(json->out, '\n');
    buffer_add_repeated(json->out, ' ', 2 * (size_t)json->depth);
}

static void start_value(Json *json, const char *key) {
    if (json->follows_value)
        buffer_add_char(json->out, ',');
    if (json->depth)
        start_line(json);
    if (key) {
        buffer_add_char(json->out, '"');
        buffer_add_string(json->out, key);
        buffer_add_string(json->out, "\": ");
    }
    json->follows_value = true;
}

static void open_container(Json *json, const char *key, char bracket) {
    start_value(json, key);
    buffer_add_char(json->out, bracket);
    json->depth++;
    json->follows_value = false;
}

static void close_container(Json *json, char bracket) {
    json->depth--;
    if (json->follows_value)
        start_line(json);
    buffer_add_char(json->out, bracket);
    json->follows_value = true;
    if (json->depth == 0)
        buffer_add_char(json->out, '\n');
}

void json_begin_object(Json *json, const char *key) {
    open_container(json, key, '{');
}

void json_end_object(Json *json) {
    close_container(json, '}');
}

void json_begin_array(Json *json, const char *key) {
    open_container(json, key, '[');
}

void json_end_array(Json *json) {
    close_container(json, ']');
}

static void add_ascii(Buffer *out, char c) {
    if (c == '"' || c == '\\')
        buffer_printf(out, "\\%c", c);
    else if (c == '\n' || c == '\t')
        buffer_add_string(out, c == '\n' ? "\\n" : "\\t");
    else if (c < ' ' || c == 0x7F)
        buffer_printf(out, "\\u%04x", (unsigned)c);
    else
        buffer_add_char(out, c);
}

/* Returns false if a byte had to be replaced. */
static bool add_string(Buffer *out, Text text) {
    bool exact = true;
    buffer_add_char(out, '"');
    for (size_t at = 0, length; at < text.length; at += length) {
        uint32_t character = (unsigned char)text.data[at];
        length = character < 0x80 ? 1 : utf8_decode(text_from(text, at), &character);
        if (character < 0x80) {
            add_ascii(out, (char)character);
        } else if (length == 1) {
            buffer_add_string(out, "\\ufffd");
            exact = false;
        } else {
            buffer_add(out, text_slice(text, at, at + length));
        }
    }
    buffer_add_char(out, '"');
    return exact;
}

void json_text(Json *json, const char *key, Text text) {
    start_value(json, key);
    add_string(json->out, text);
}

void json_string(Json *json, const char *key, const char *string) {
    start_value(json, key);
    if (string)
        add_string(json->out, text_of(string));
    else
        buffer_add_string(json->out, "null");
}

void json_number(Json *json, const char *key, int64_t number) {
    start_value(json, key);
    buffer_add_number(json->out, number);
}

void json_boolean(Json *json, const char *key, bool value) {
    start_value(json, key);
    buffer_add_string(json->out, value ? "true" : "false");
}

void json_bytes(Json *json, const char *key, Text bytes) {
    start_value(json, key);
    if (add_string(json->out, bytes))
        return;
    start_value(json, NULL);
    buffer_printf(json->out, "\"%s_hex\": \"", key);
    for (size_t i = 0; i < bytes.length; i++)
        buffer_printf(json->out, "%02x", (unsigned char)bytes.data[i]);
    buffer_add_char(json->out, '"');
}
