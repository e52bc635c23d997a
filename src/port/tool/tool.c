#include "port/tool/tool.h"

#include <errno.h>
#include <stdio.h>

#include "dialect/shipped.h"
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

const Dialect *load_dialect(const char *spec, Arena *arena) {
    Buffer error = {0};
    const Dialect *dialect = dialect_from_spec(spec, arena, &error);
    if (!dialect)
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
