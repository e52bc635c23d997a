/* Small things that several parts of a session need. */
#ifndef KINSH_INTERACTIVE_SUPPORT_H
#define KINSH_INTERACTIVE_SUPPORT_H

#include "state/shell.h"

/* Frees the buffer, and returns its text in the arena, where a throw cannot leak it. */
static inline Text buffer_move_to_arena(Buffer *buffer, Arena *arena) {
    Text text = arena_text(arena, buffer_text(buffer));
    buffer_free(buffer);
    return text;
}

/* The value of a variable, or `otherwise` if that is unset or null. */
static inline const char *setting_or(Shell *sh, const char *name, const char *otherwise) {
    const char *value = variable_get(sh, name);
    return value && *value ? value : otherwise;
}

/* The same for a variable that should hold a number. */
static inline int64_t number_or(Shell *sh, const char *name, int64_t otherwise) {
    int64_t number;
    return number_parse(text_of(setting_or(sh, name, "")), &number) ? number : otherwise;
}

#endif
