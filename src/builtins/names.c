#include "builtins/names.h"

#include "expand/arithmetic.h"
#include "expand/expand.h"

/* The length of the [subscript] that `text` starts with, or 0. */
static size_t subscript_length(const char *text) {
    size_t depth = 0;
    for (size_t i = 0; text[0] == '[' && text[i]; i++) {
        depth += text[i] == '[';
        if (text[i] == ']' && --depth == 0)
            return i + 1;
    }
    return 0;
}

Reference reference_parse(Shell *sh, const char *word, bool may_have_value) {
    Reference reference = {.name = {word, 0}};
    while (is_name_char(word[reference.name.length]))
        reference.name.length++;
    const char *rest = word + reference.name.length;
    size_t bracketed = *rest && shell_has(sh, SET_FORMS, FORM_ARRAY) ? subscript_length(rest) : 0;
    if (!is_name_start(*word) || (rest[bracketed] && !(may_have_value && rest[bracketed] == '=')))
        fail(sh, MESSAGE_BAD_NAME, text_of(word));
    if (rest[bracketed])
        reference.value = text_of(rest + bracketed + 1);
    if (bracketed) {
        reference.subscripted = true;
        reference.index = subscript_check(sh, reference.name,
                                          arithmetic_evaluate(sh, (Text){rest + 1, bracketed - 2}));
    }
    return reference;
}

void assign_by_name(Shell *sh, const char *word, Text value) {
    Reference reference = reference_parse(sh, word, false);
    variable_assign(sh, variable_make(sh, reference.name), reference.index, value);
}

Variable **variables_sorted(Shell *sh) {
    return (Variable **)table_sorted(&sh->variables.table, &sh->scratch);
}

void list_value(Shell *sh, Text value) {
    size_t start = sh->output.length;
    buffer_add_shell_word(&sh->output, value);
    if (sh->output.length - start != value.length && !decided_by(sh, FEATURE_QUOTES_LISTINGS)) {
        sh->output.length = start;
        buffer_add(&sh->output, value);
    }
}

bool list_assignments(Shell *sh, Variable *variable, const char *prefix) {
    size_t start = sh->output.length;
    for (size_t i = 0; i < variable_extent(variable); i++) {
        Text value = variable_text(sh, variable, i);
        if (!value.data)
            continue;
        buffer_printf(&sh->output, "%s%s", prefix, variable->entry.name);
        if (variable->binding.count)
            buffer_printf(&sh->output, "[%zu]", i);
        buffer_add_char(&sh->output, '=');
        list_value(sh, value);
        buffer_add_char(&sh->output, '\n');
    }
    return sh->output.length > start;
}
