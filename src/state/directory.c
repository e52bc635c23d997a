/* The name of the current directory. */
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "state/shell.h"

char *physical_directory(void) {
    for (size_t size = 256;; size *= 4) {
        char *name = xmalloc(size);
        if (getcwd(name, size))
            return name;
        int cause = errno;
        free(name);
        errno = cause;
        if (cause != ERANGE)
            return NULL;
    }
}

bool is_same_directory(const char *one, const char *other) {
    struct stat a;
    struct stat b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

const char *shell_directory(Shell *sh) {
    if (!sh->directory)
        sh->directory = physical_directory();
    return sh->directory;
}

static bool names_current_directory(const char *path) {
    if (!path || path[0] != '/' || strstr(path, "/./") || strstr(path, "/../") ||
        text_ends_with(text_of(path), TEXT("/.")) || text_ends_with(text_of(path), TEXT("/..")))
        return false;
    return is_same_directory(path, ".");
}

void directory_start(Shell *sh) {
    Variable *pwd = variable_make(sh, TEXT("PWD"));
    const char *inherited = variable_text(sh, pwd, 0).data;
    if (names_current_directory(inherited))
        sh->directory = xstrdup(inherited);
    else if (shell_directory(sh))
        value_set_text(&pwd->binding.value, text_of(sh->directory));
    variable_mark(sh, pwd, ATTRIBUTE_EXPORT);
}
