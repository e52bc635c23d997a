/* Puts a file in place all at once, so that no failure leaves half of it or loses the old one. */
#ifndef KINSH_PORT_FILES_REPLACE_H
#define KINSH_PORT_FILES_REPLACE_H

#include <sys/stat.h>

#include "base/arena.h"

typedef struct Version {
    Text contents;
    struct stat status; /* for its mode and its owner; a user ID of -1 means whoever makes it */
} Version;

/* Returns NULL, or what went wrong. Unless `old` is NULL it is kept, under the name in `backup`. */
const char *file_replace(Arena *arena, const char *path, const Version *fresh, const Version *old,
                         const char **backup);

/* True for name.orig and name.orig.2, so that a search of a folder can pass backups by. */
bool is_backup_name(const char *path);

#endif
