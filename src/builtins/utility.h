/* What the built-ins that are also programs share. */
#ifndef KINSH_BUILTINS_UTILITY_H
#define KINSH_BUILTINS_UTILITY_H

#include "builtins/builtin.h"

/* The locale that a program would use for a category such as "LC_CTYPE"; NULL for the C locale. */
const char *program_locale(Shell *sh, const char *category);

typedef enum TestResult { TEST_TRUE, TEST_FALSE, TEST_ERROR } TestResult;

/* Evaluates test's words where test-grammar is as-expr. An error is reported unless `silent`. */
TestResult test_as_expr(Shell *sh, const Call *call, char *const *end, bool silent);

/* After a complaint: names the dialects that have a primary among the words, if this lacks one. */
void hint_primary(Shell *sh, char *const *words);

static inline void output_line(Shell *sh, Text text) {
    buffer_add(&sh->output, text);
    buffer_add_char(&sh->output, '\n');
}

#endif
