#include "port/bourne/rules.h"

/* Rules that replace a command come before those that wrap it, and comments go outside all. */
const Rule *const bourne_rules[] = {
    &lexical_rule,       &older_arithmetic_rule,
    &older_word_rule,    &argument_rule,
    &pattern_rule,       &field_rule,
    &document_rule,      &search_rule,
    &echo_rule,          &printf_format_rule,
    &test_rule,          &read_rule,
    &builtin_rule,       &getopts_rule,
    &control_rule,       &directory_rule,
    &option_rule,        &trap_rule,
    &umask_rule,         &embedded_rule,
    &older_command_rule, &older_function_rule,
    &grammar_rule,       &assignment_rule,
    &declaration_rule,   &preset_rule,
    &variable_rule,      &substitution_rule,
    &redirection_rule,   &stream_rule,
    &error_rule,         &status_rule,
    &comment_rule,       NULL,
};
