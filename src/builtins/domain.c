/* The built-ins of Apollo's Domain/IX: ver and inlib. */
#include <dlfcn.h>

#include "builtins/builtin.h"

static void export_as(Shell *sh, const char *name, Text value) {
    Variable *variable = variable_make(sh, text_of(name));
    variable_assign(sh, variable, 0, value);
    variable_mark(sh, variable, ATTRIBUTE_EXPORT);
}

int builtin_ver(Shell *sh, Call *call) {
    const char *type = *call->operands;
    if (!type) {
        type = variable_get(sh, "SYSTYPE");
        buffer_printf(&sh->output, "%s\n", type ? type : "");
    } else if (strcmp(type, "bsd4.2") == 0 || strcmp(type, "sys5") == 0) {
        export_as(sh, "SYSTYPE", text_of(type));
    } else {
        failf(sh, "ver: %s: the system type must be bsd4.2 or sys5", type);
    }
    return 0;
}

/* On the Apollo, programs ran inside the shell's process, and so saw its libraries. */
int builtin_inlib(Shell *sh, Call *call) {
    const char *path = *call->operands;
    if (shell_is_restricted(sh))
        fail(sh, MESSAGE_RESTRICTED, TEXT("inlib"));
    if (operand_count(call) != 1)
        fail(sh, MESSAGE_ARGUMENT_COUNT, TEXT("inlib"));
    if (path[0] != '/' && shell_directory(sh))
        path = arena_printf(&sh->scratch, "%s/%s", sh->directory, path);
    if (strpbrk(path, " :"))
        failf(sh, "inlib: %s: LD_PRELOAD cannot hold a path with a space or a colon", path);
    if (!dlopen(path, RTLD_LAZY | RTLD_LOCAL))
        failf(sh, "inlib: %s", dlerror());
    const char *loaded = variable_get(sh, "LD_PRELOAD");
    export_as(
        sh, "LD_PRELOAD",
        text_of(loaded && *loaded ? arena_printf(&sh->scratch, "%s:%s", loaded, path) : path));
    return 0;
}
