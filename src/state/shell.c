#include "state/shell.h"

#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "state/commands.h"

void shell_start(Shell *sh, const Dialect *dialect, char **environment) {
    *sh = (Shell){.dialect = dialect, .output_fd = STDOUT_FILENO, .generation = 1, .pid = getpid()};
    descriptors_start(&sh->descriptors);
    sh->status_before_exit = -1;
    sh->reader.fd = -1;
    sh->jobs.terminal = -1;
    const char *types = environment_import(sh, environment);
    roles_start(sh);
    if (types)
        environment_import_types(sh, types);
    for (size_t i = 0; i < dialect->aliases.count; i++) {
        const Definition *preset = &dialect->aliases.items[i];
        alias_define(sh, text_of(preset->name), text_of(preset->value))->exported = true;
    }
}

Thrown shell_protect(Shell *sh, void (*body)(void *data), void *data) {
    ArenaMark mark = arena_mark(&sh->scratch);
    size_t field_length = sh->field.length;
    unsigned loops = sh->loops;
    unsigned calls = sh->calls;
    bool tested = sh->tested;
    Thrown thrown = (Thrown)unwind_protect(&sh->unwind, body, data);
    if (thrown) {
        arena_release(&sh->scratch, mark);
        sh->field.length = field_length;
        sh->loops = loops;
        sh->calls = calls;
        sh->tested = tested;
        sh->flow = FLOW_NORMAL;
    }
    return thrown;
}

static const char *locale_name(Shell *sh) {
    static const char *const names[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *value = variable_get(sh, names[i]);
        if (value && *value)
            return value;
    }
    return "C";
}

/* Going by the locale's name saves loading it. */
bool shell_is_utf8(Shell *sh) {
    if (UNLIKELY(sh->charset == CHARSET_UNKNOWN)) {
        const char *dot =
            shell_feature(sh, FEATURE_MULTIBYTE) ? strchr(locale_name(sh), '.') : NULL;
        bool utf8 =
            dot && (strncasecmp(dot, ".UTF-8", 6) == 0 || strncasecmp(dot, ".utf8", 5) == 0);
        sh->charset = utf8 ? CHARSET_UTF8 : CHARSET_BYTES;
    }
    return sh->charset == CHARSET_UTF8;
}

void shell_load_locale(Shell *sh) {
    if (!setlocale(LC_CTYPE, locale_name(sh)))
        (void)setlocale(LC_CTYPE, shell_is_utf8(sh) ? "C.UTF-8" : "C");
}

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

uint32_t shell_line(const Shell *sh) {
    bool relative = frame_has(sh, sh->frame, FEATURE_FUNCTION_LINES) && !sh->dot_files;
    return relative && sh->line >= sh->frame->line ? sh->line - sh->frame->line + 1 : sh->line;
}

const char *shell_path(Shell *sh) {
    if (shell_is_restricted(sh))
        return sh->restricted_path;
    const char *path = variable_text(sh, sh->variables.path, 0).data;
    return path ? path : dialect_string(sh->dialect, STRING_DEFAULT_PATH);
}

const char *shell_zero(const Shell *sh) {
    for (const Frame *frame = sh->frame; frame; frame = frame->outer)
        if (frame_has(sh, frame, FEATURE_FUNCTION_ZERO))
            return frame->name;
    return sh->zero;
}
