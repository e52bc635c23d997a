/* The built-ins that run further commands: eval, the dot, exec, login, newgrp, fc and lc. */
#include <errno.h>

#include "builtins/builtin.h"
#include "exec/job_control.h"
#include "exec/process.h"
#include "exec/script.h"
#include "exec/search.h"

static Text join_words(Shell *sh, char *const *words) {
    if (words[0] && !words[1])
        return text_of(words[0]);
    size_t start = sh->field.length;
    for (; *words; words++) {
        buffer_add_string(&sh->field, *words);
        if (words[1])
            buffer_add_char(&sh->field, ' ');
    }
    Text joined = arena_text(&sh->scratch, text_from(buffer_text(&sh->field), start));
    sh->field.length = start;
    return joined;
}

int builtin_eval(Shell *sh, Call *call) {
    flags_skip_double_dash(sh, call);
    if (operand_count(call) < 2 || !decided_by(sh, FEATURE_EVAL_EACH_ARGUMENT)) {
        run_text(sh, join_words(sh, call->operands), TEXT("eval"));
        return sh->status;
    }
    for (char **word = call->operands; *word && !sh->flow; word++)
        run_text(sh, text_of(*word), TEXT("eval"));
    return sh->status;
}

static const char *find_dot_file(Shell *sh, const char *name) {
    if (strchr(name, '/') || !decided_by(sh, FEATURE_DOT_SEARCHES_PATH)) {
        if (shell_is_restricted(sh))
            fail(sh, MESSAGE_RESTRICTED, text_of(name));
        return name;
    }
    const char *path = search_file(sh, shell_path(sh), text_of(name));
    if (!path)
        fail(sh, MESSAGE_NOT_FOUND, text_of(name));
    return path;
}

int builtin_dot(Shell *sh, Call *call) {
    flags_skip_double_dash(sh, call);
    if (!*call->operands) {
        if (decided_by(sh, FEATURE_DOT_NEEDS_FILE))
            fail(sh, MESSAGE_ARGUMENT_EXPECTED, TEXT("."));
        return 0;
    }
    const char *path = find_dot_file(sh, *call->operands);
    if (call->operands[1] && decided_by(sh, FEATURE_DOT_ARGUMENTS) == DOT_ARGUMENTS_PERSIST)
        arguments_replace(&sh->arguments, call->operands + 1, operand_count(call) - 1);
    run_file(sh, path);
    return sh->status;
}

static _Noreturn void replace_shell(Shell *sh, char **words) {
    if (shell_is_restricted(sh))
        fail(sh, MESSAGE_RESTRICTED, text_of(words[0]));
    Target target = search_path(sh, text_of(words[0]), SEARCH_PROGRAMS_ONLY | SEARCH_NO_MEMORY);
    if (target.kind == TARGET_PROGRAM) {
        job_control_end(sh);
        sh->status = program_replace(sh, target.path, words);
        sh->jobs.controlled = false;
        job_control_update(sh);
    } else {
        sh->status = report_missing(sh, text_of(words[0]), target.error);
    }
    shell_throw(sh, shell_is_interactive(sh) ? THROWN_ERROR : THROWN_EXIT);
}

/* Its caller has dealt with the redirections. */
int builtin_exec(Shell *sh, Call *call) {
    flags_skip_double_dash(sh, call);
    if (*call->operands)
        replace_shell(sh, call->operands);
    return 0;
}

int builtin_replace_shell(Shell *sh, Call *call) {
    replace_shell(sh, call->words);
}

int builtin_history(Shell *sh, Call *call) {
    return sh->services.history_builtin(sh, call);
}
