/* Writes indented JSON. Any bytes give a valid document: what is not UTF-8 becomes U+FFFD. */
#ifndef KINSH_PORT_TOOL_JSON_H
#define KINSH_PORT_TOOL_JSON_H

#include "base/buffer.h"

/* The version of kinport's own JSON documents. It rises only if a member changes its meaning. */
enum { JSON_FORMAT = 1 };

/* Set `out` and zero the rest. The buffer may be emptied between calls. */
typedef struct Json {
    Buffer *out;
    unsigned depth;
    bool follows_value;
} Json;

/* `key` is NULL for the document itself and for the elements of an array. */
void json_begin_object(Json *json, const char *key);
void json_end_object(Json *json);
void json_begin_array(Json *json, const char *key);
void json_end_array(Json *json);

void json_text(Json *json, const char *key, Text text);
/* Writes null for NULL. */
void json_string(Json *json, const char *key, const char *string);
void json_number(Json *json, const char *key, int64_t number);
void json_boolean(Json *json, const char *key, bool value);

/* Like json_text, but bytes that are not UTF-8 are also given exactly, in a member KEY_hex. */
void json_bytes(Json *json, const char *key, Text bytes);

#endif
