#include "exec/substitute.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/io.h"
#include "exec/evaluate.h"
#include "exec/job_control.h"
#include "exec/process.h"
#include "exec/redirect.h"
#include "exec/search.h"
#include "expand/expand.h"
#include "state/error.h"
#include "state/output.h"
#include "state/warn.h"

static int open_capture_pipe(Shell *sh, Capture *capture) {
    int ends[2];
    open_pipe(sh, ends);
    capture->pipe = ends[0];
    /* Redirections are still to be undone before it is read, and they could take its number. */
    if (!descriptor_keep(sh, &capture->pipe)) {
        close(ends[1]);
        failf(sh, "cannot make a pipe: %s", strerror(EMFILE));
    }
    return ends[1];
}

int capture_open_pipe(Shell *sh) {
    return open_capture_pipe(sh, sh->capture);
}

static void drain(Shell *sh, Capture *capture) {
    if (capture->pipe >= 0 && !read_to_end(capture->pipe, &sh->captured))
        complainf(sh, "cannot read the output of a substitution: %s", strerror(errno));
    descriptor_drop(sh, &capture->pipe);
}

void capture_drain(Shell *sh) {
    drain(sh, sh->capture);
}

static void close_descriptor(void *fd) {
    if (*(int *)fd >= 0)
        close(*(int *)fd);
}

void leave_capture(Shell *sh) {
    Capture **link = &sh->capture;
    while (*link && (*link)->shared)
        link = &(*link)->outer;
    Capture *capture = *link;
    if (!capture)
        return;
    Launch launch;
    Cleanup cleanup;
    int output = open_capture_pipe(sh, capture);
    cleanup_push(&sh->unwind, &cleanup, close_descriptor, &output);
    pid_t pid = fork_subshell(sh, launch_begin(sh, &launch), PLACE_ATTACHED);
    capture->job = launch_end(&launch);
    if (pid != 0) {
        /* What the running built-in has produced so far is the child's to write. */
        sh->output.length = 0;
        shell_throw(sh, THROWN_HANDED_OVER);
    }
    descriptor_drop(sh, &capture->pipe);
    descriptor_move(output, STDOUT_FILENO);
    output = -1;
    cleanup_pop(&sh->unwind, &cleanup);
    descriptors_abandon_saved(sh, capture->saved_descriptors);
    sh->traps.subshell_depth = capture->depth;
    capture->forked = true;
    *link = NULL;
}

typedef struct Run {
    Shell *sh;
    const Substitution *substitution;
} Run;

static const Redirect *lone_input(const Shell *sh, const Node *body) {
    if (!body || body->next || body->kind != NODE_SIMPLE || body->simple.words ||
        body->simple.assignments)
        return NULL;
    const Redirect *redirect = body->redirects;
    bool reads =
        redirect && !redirect->next && redirect->kind == REDIRECT_INPUT && redirect->fd == 0;
    return reads && shell_has(sh, SET_FORMS, FORM_READ_FILE) ? redirect : NULL;
}

static void run_captured(void *data) {
    Shell *sh = ((const Run *)data)->sh;
    const Substitution *substitution = ((const Run *)data)->substitution;
    const Redirect *input = lone_input(sh, substitution->body);
    const Trap *traps = sh->traps.traps;
    if (!shortcut(sh, SHORTCUT_SUBSTITUTION) || traps[TRAP_ERR].action ||
        traps[TRAP_DEBUG].action || sh->jobs.controlled)
        shell_need_process(sh);
    if (input) {
        Text name = expand_file_name(sh, input->target);
        reader_sync(sh);
        if (!read_file(name.data, &sh->output))
            fail_errno(sh, MESSAGE_CANNOT_OPEN, name);
        sh->status = !output_flush(sh);
    } else if (substitution->body) {
        execute_list(sh, substitution->body, true);
    } else {
        sh->status = 0;
    }
}

static Capture capture_start(const Shell *sh, bool shared) {
    return (Capture){.outer = sh->capture,
                     .shared = shared,
                     .pipe = -1,
                     .depth = sh->frame ? sh->frame->depth : 0,
                     .saved_descriptors = sh->descriptors.saved_count};
}

/* Adds the output to sh->captured, and returns the status. */
static int run_as_if_forked(Shell *sh, const Substitution *substitution) {
    Capture capture = capture_start(sh, false);
    Journal journal = journal_open(sh);
    Options options = sh->options;
    bool in_action = sh->traps.in_action;
    int status_before_exit = sh->status_before_exit;
    int last_errno = sh->last_errno;
    unsigned loops = sh->loops;
    sh->traps.in_action = false;
    if (shell_feature(sh, FEATURE_BREAK_STOPS_AT_SUBSHELL))
        sh->loops = 0;
    sh->capture = &capture;
    Thrown thrown = shell_protect(sh, run_captured, &(Run){sh, substitution});
    if (capture.forked)
        shell_exit(sh, thrown);
    sh->capture = capture.outer;
    sh->flow = FLOW_NORMAL;
    journal_undo(sh, &journal);
    sh->options = options;
    sh->loops = loops;
    sh->traps.in_action = in_action;
    sh->status_before_exit = status_before_exit;
    sh->last_errno = last_errno;
    if (thrown == THROWN_HANDED_OVER) {
        drain(sh, &capture);
        return job_wait_in_foreground(sh, capture.job, TEXT(""));
    }
    descriptor_drop(sh, &capture.pipe);
    if (thrown == THROWN_INTERRUPT)
        shell_throw(sh, thrown);
    return sh->status & 0xFF;
}

static bool acts_on_shell(Shell *sh, const Node *body) {
    int32_t rule = shell_feature(sh, FEATURE_LONE_BUILTIN);
    if (rule == LONE_BUILTIN_SUBSHELL || !body || body->next || body->kind != NODE_SIMPLE ||
        !body->simple.words || !body->simple.words->literal.data)
        return false;
    for (const Redirect *redirect = body->redirects; redirect; redirect = redirect->next)
        if (rule != LONE_BUILTIN_SHELL || redirect->fd == STDOUT_FILENO ||
            redirect->kind == REDIRECT_DUPLICATE_OUTPUT)
            return false;
    Target target = search_shell(sh, body->simple.words->literal, SEARCH_NO_MEMORY);
    if (target.kind != TARGET_BUILTIN)
        return false;
    /* These run further commands, whose output would not be caught. */
    static const BuiltinId runners[] = {BUILTIN_EVAL,    BUILTIN_DOT, BUILTIN_EXEC, BUILTIN_BLTIN,
                                        BUILTIN_COMMAND, BUILTIN_FC,  BUILTIN_LC,   BUILTIN_FG};
    for (size_t i = 0; i < COUNT_OF(runners); i++)
        if (target.builtin == runners[i])
            return false;
    return rule == LONE_BUILTIN_SHELL || !shell_has(sh, SET_SPECIAL_BUILTINS, target.builtin);
}

static void leave_shared(void *data) {
    Shell *sh = data;
    sh->capture = sh->capture->outer;
}

static int run_in_shell(Shell *sh, Node *body) {
    Capture capture = capture_start(sh, true);
    Cleanup cleanup;
    sh->capture = &capture;
    cleanup_push(&sh->unwind, &cleanup, leave_shared, sh);
    execute_condition(sh, body);
    cleanup_pop(&sh->unwind, &cleanup);
    return sh->status;
}

static Text take_output(Shell *sh, size_t start) {
    buffer_drop_nuls(&sh->captured, start);
    Text text = text_from(buffer_text(&sh->captured), start);
    sh->captured.length = start;
    text.length -= text.length && text.data[text.length - 1] == '\n';
    if (text.length && text.data[text.length - 1] == '\n' &&
        !decided_by(sh, FEATURE_TRIMS_ONE_NEWLINE))
        while (text.length && text.data[text.length - 1] == '\n')
            text.length--;
    return text;
}

static void record_status(Shell *sh, int status, int before, bool in_shell) {
    int32_t rule = shell_feature(sh, FEATURE_SUBSTITUTION_STATUS);
    bool lost = rule == SUBSTITUTION_STATUS_LOST && !in_shell;
    sh->status =
        rule == SUBSTITUTION_STATUS_IMMEDIATE || (rule == SUBSTITUTION_STATUS_LOST && in_shell)
            ? status
            : before;
    sh->substituted = !lost;
    sh->substitution_status = status;
    if (status && option(sh, OPTION_ERREXIT) && decided_by(sh, FEATURE_ERREXIT_SUBSTITUTION)) {
        sh->status = status;
        obey_failure(sh, CULPRIT_PROGRAM);
    }
}

static void run_list(Shell *sh, Node *list, bool last) {
    sh->subshell_node = NULL;
    execute_list(sh, list, last);
}

static Text substitute_process(Shell *sh, const Substitution *substitution) {
    enum { FIRST_NUMBER = 60 };
    int ends[2];
    int theirs = substitution->kind == SUBSTITUTION_PROCESS_INPUT ? STDOUT_FILENO : STDIN_FILENO;
    shell_need_process(sh);
    open_pipe(sh, ends);
    int ours = fcntl(ends[!theirs], F_DUPFD, FIRST_NUMBER);
    close(ends[!theirs]);
    Cleanup cleanup;
    cleanup_push(&sh->unwind, &cleanup, close_descriptor, &ends[theirs]);
    if (ours < 0)
        failf(sh, "cannot make a pipe: %s", strerror(EMFILE));
    redirect_close_later(sh, ours);
    reap_children(sh);
    if (fork_subshell(sh, NULL, PLACE_ATTACHED) == 0) {
        close(ours);
        descriptor_move(ends[theirs], theirs);
        run_as_subshell(sh, substitution->body, run_list);
    }
    cleanup_pop(&sh->unwind, &cleanup);
    return text_of(arena_printf(&sh->scratch, "/dev/fd/%d", ours));
}

static Text report_unparsed(Shell *sh, const SyntaxError *error) {
    complain_of_syntax(sh, error);
    if (decided_by(sh, FEATURE_BACKQUOTE_SYNTAX_FATAL))
        give_up(sh, SYNTAX_STATUS);
    record_status(sh, SYNTAX_STATUS, sh->status, false);
    return TEXT("");
}

Text substitute(Shell *sh, const Substitution *substitution) {
    if (substitution->kind >= SUBSTITUTION_PROCESS_INPUT)
        return substitute_process(sh, substitution);
    if (substitution->error)
        return report_unparsed(sh, substitution->error);
    check_depth(sh, TEXT("$("));
    int before = sh->status;
    uint32_t line = sh->line;
    size_t start = sh->captured.length;
    bool in_shell = acts_on_shell(sh, substitution->body);
    int status =
        in_shell ? run_in_shell(sh, substitution->body) : run_as_if_forked(sh, substitution);
    sh->line = line;
    Text text = take_output(sh, start);
    /* A command must not run with half of a substitution that ^C has cut short. */
    if (UNLIKELY(signals_pending[SIGINT]) && !sh->traps.traps[SIGINT].action)
        run_pending_traps(sh);
    record_status(sh, status, before, in_shell);
    return text;
}
