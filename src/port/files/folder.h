/* Folders and the paths through them. */
#ifndef KINSH_PORT_FOLDER_H
#define KINSH_PORT_FOLDER_H

#include "base/arena.h"

/* The names other than . and .., in byte order. False, with errno set, on failure. */
bool folder_list(const char *path, Arena *arena, StringList *names);

/* Either part may be empty. */
NEVER_NULL char *path_join(Arena *arena, const char *folder, const char *name);

/* The absolute path without symbolic links; or NULL, with errno set. */
char *path_resolve(Arena *arena, const char *path);

#endif
