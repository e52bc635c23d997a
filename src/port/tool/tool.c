#include "port/tool/tool.h"

#include <errno.h>
#include <stdio.h>

#include "dialect/shipped.h"
#include "port/detect/detect.h"
#include "port/mashey/mashey.h"
#include "port/tool/progress.h"
#include "port/tool/terminal.h"

static const char *program_name = "kinport";

void complain_as(const char *program) {
    program_name = program;
}

PRINTF_LIKE(1, 0) static void write_remark(const char *format, va_list arguments) {
    Buffer raw = {0};
    Buffer line = {0};
    buffer_vprintf(&raw, format, arguments);
    buffer_printf(&line, "%s: ", program_name);
    add_visible(&line, buffer_text(&raw));
    buffer_add_char(&line, '\n');
    write_under_progress(stderr, &line);
    buffer_free(&raw);
    buffer_free(&line);
}

void remark(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_remark(format, arguments);
    va_end(arguments);
}

Status complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_remark(format, arguments);
    va_end(arguments);
    return STATUS_TROUBLE;
}

const char *likely_meant(const Nearest *nearest) {
    return nearest->distance <= (nearest->wanted.length + 2) / 3 ? nearest->best : NULL;
}

const Dialect *load_dialect(const char *spec, Arena *arena) {
    if (strcmp(spec, MASHEY_NAME) == 0) {
        complain("the PWB 1.0 language has no table: it can be read, with --from, but it cannot be "
                 "the target, or be run");
        return NULL;
    }
    Buffer error = {0};
    const Dialect *dialect = dialect_from_spec(spec, arena, &error);
    const Dialect *meant = dialect ? NULL : dialect_of_program(text_of(spec));
    if (meant)
        complain("`%s` names a program, not a dialect; did you mean `%s`? `kinport --help` lists "
                 "them all",
                 spec, dialect_name(meant));
    else if (!dialect)
        complain("%s", buffer_string(&error));
    buffer_free(&error);
    return dialect;
}

void print_buffer(Buffer *buffer) {
    write_under_progress(stdout, buffer);
}

Status print_version(void) {
    printf("%s (%s) %s\n", program_name, PACKAGE_NAME, PACKAGE_VERSION);
    return STATUS_CLEAN;
}

int finish_output(Status status) {
    errno = 0;
    if (fflush(stdout) != 0 || ferror(stdout))
        status = complain("cannot write standard output%s%s", errno ? ": " : "",
                          errno ? strerror(errno) : "");
    return (int)status;
}
