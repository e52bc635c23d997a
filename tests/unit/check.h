/* Checks for unit tests. A failed check is reported and the test goes on. */
#ifndef KINSH_TESTS_CHECK_H
#define KINSH_TESTS_CHECK_H

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/compiler.h"
#include "base/text.h"

static unsigned checks_passed, checks_failed;

#define CHECK(condition) CHECK_THAT(condition, "%s", #condition)
/* For a row of a table: the rest is a printf format and its arguments, which name the row. */
#define CHECK_THAT(condition, ...) check_that(condition, __FILE__, __LINE__, __VA_ARGS__)
#define CHECK_NUMBER(got, want) check_number((int64_t)(got), (int64_t)(want), __FILE__, __LINE__)
#define CHECK_TEXT(got, want) check_text(got, text_of(want), __FILE__, __LINE__)
#define CHECK_STRING(got, want) check_text(check_text_of(got), text_of(want), __FILE__, __LINE__)

PRINTF_LIKE(4, 5)
static inline bool check_that(bool passed, const char *file, int line, const char *format, ...) {
    if (passed) {
        checks_passed++;
        return true;
    }
    checks_failed++;
    printf("%s:%d: failed: ", file, line);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    return false;
}

static inline bool check_number(int64_t got, int64_t want, const char *file, int line) {
    return check_that(got == want, file, line, "got %" PRId64 ", want %" PRId64, got, want);
}

static inline bool check_text(Text got, Text want, const char *file, int line) {
    return check_that(text_equal(got, want), file, line, "got \"%.*s\", want \"%.*s\"",
                      TEXT_ARGS(got), TEXT_ARGS(want));
}

static inline Text check_text_of(const char *string) {
    return text_of(string ? string : "(null)");
}

/* What main returns. A test that checked nothing fails. */
static inline int check_summary(void) {
    printf("%u passed, %u failed\n", checks_passed, checks_failed);
    return checks_failed > 0 || checks_passed == 0;
}

#endif
