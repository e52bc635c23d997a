#include "port/files/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>

bool folder_list(const char *path, Arena *arena, StringList *names) {
    *names = (StringList){0};
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    const struct dirent *entry;
    while (errno = 0, (entry = readdir(folder)))
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            string_list_add(arena, names, arena_string(arena, text_of(entry->d_name)));
    int reason = errno;
    closedir(folder);
    if (names->count)
        sort_strings(names->items, names->count);
    errno = reason;
    return reason == 0;
}

char *path_join(Arena *arena, const char *folder, const char *name) {
    return arena_printf(arena, "%s%s%s", folder, *base_name(folder) && *name ? "/" : "", name);
}

char *path_resolve(Arena *arena, const char *path) {
    char *found = realpath(path, NULL);
    if (!found)
        return NULL;
    char *copy = arena_string(arena, text_of(found));
    free(found);
    return copy;
}
