#include "exec/capture.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/io.h"
#include "base/memory.h"
#include "exec/evaluate.h"
#include "exec/job_control.h"
#include "exec/process.h"
#include "exec/redirect.h"
#include "state/commands.h"
#include "state/error.h"

static int open_capture_pipe(Shell *sh, Capture *capture) {
    if (!capture || !capture->collects)
        return -1;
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
    if (!capture || capture->pipe < 0)
        return;
    if (!read_to_end(capture->pipe, &sh->captured))
        complainf(sh, "cannot read the output of a substitution: %s", strerror(errno));
    descriptor_drop(sh, &capture->pipe);
}

void capture_drain(Shell *sh) {
    drain(sh, sh->capture);
}

/* The place that holds the innermost capture that could become a process, or holds NULL. */
static Capture **innermost_link(Shell *sh) {
    Capture **link = &sh->capture;
    while (*link && (*link)->shared)
        link = &(*link)->outer;
    return link;
}

/* Only the child finds the capture forked afterwards. */
static void fork_capture(void *data) {
    Shell *sh = data;
    Capture *capture = *innermost_link(sh);
    Launch launch;
    Cleanup cleanup;
    int output = open_capture_pipe(sh, capture);
    cleanup_push(&sh->unwind, &cleanup, descriptor_close, &output);
    capture->forked = fork_subshell(sh, launch_begin(sh, &launch), PLACE_ATTACHED) == 0;
    capture->job = launch_end(&launch);
    if (capture->forked && output >= 0) {
        descriptor_drop(sh, &capture->pipe);
        descriptor_move(output, STDOUT_FILENO);
        output = -1;
    }
    cleanup_pop(&sh->unwind, &cleanup);
}

void leave_capture(Shell *sh) {
    Capture **link = innermost_link(sh);
    Capture *capture = *link;
    if (!capture)
        return;
    shell_try(sh, fork_capture, sh);
    if (!capture->forked) {
        /* What the running built-in has produced so far is the child's to write. */
        sh->output.length = 0;
        sh->output_fd = STDOUT_FILENO;
        shell_throw(sh, THROWN_HANDED_OVER);
    }
    for (Capture *each = capture; each; each = each->outer)
        descriptor_drop(sh, &each->way_back);
    descriptors_abandon_saved(sh, capture->saved_descriptors);
    sh->traps.subshell_depth = capture->depth;
    *link = NULL;
}

void capture_keep_directory(Shell *sh) {
    Capture *capture = *innermost_link(sh);
    if (!capture || capture->way_back >= 0)
        return;
    if (locations_depend_on_directory(sh) ||
        (capture->way_back = open(".", O_RDONLY | O_DIRECTORY | O_CLOEXEC)) < 0 ||
        !descriptor_keep(sh, &capture->way_back))
        leave_capture(sh);
    else
        capture->directory = sh->directory ? xstrdup(sh->directory) : NULL;
}

/* False if the directory can no longer be entered. */
static bool go_back(Shell *sh, Capture *capture) {
    if (capture->way_back < 0)
        return true;
    bool back = fchdir(capture->way_back) == 0;
    descriptor_drop(sh, &capture->way_back);
    free(sh->directory);
    sh->directory = capture->directory;
    return back;
}

Capture capture_shared(const Shell *sh) {
    return (Capture){.outer = sh->capture,
                     .shared = true,
                     .collects = true,
                     .pipe = -1,
                     .way_back = -1,
                     .depth = shell_depth(sh),
                     .saved_descriptors = sh->descriptors.saved_count};
}

/* What a subshell may change without a process, and the shell gets back afterwards. */
typedef struct Outside {
    Journal journal;
    Arguments arguments;
    Options options;
    const Node *subshell_node;
    uint32_t line;
    unsigned loops;
    int status_before_exit;
    int last_errno;
    bool in_action;
} Outside;

static Outside go_inside(Shell *sh) {
    Outside outside = {.journal = journal_open(sh),
                       .arguments = sh->arguments,
                       .options = sh->options,
                       .subshell_node = sh->subshell_node,
                       .line = sh->line,
                       .loops = sh->loops,
                       .status_before_exit = sh->status_before_exit,
                       .last_errno = sh->last_errno,
                       .in_action = sh->traps.in_action};
    /* The arguments are lent, so that `set` does not free them. */
    sh->arguments.block = NULL;
    sh->subshell_node = NULL;
    sh->traps.in_action = false;
    if (shell_feature(sh, FEATURE_BREAK_STOPS_AT_SUBSHELL))
        sh->loops = 0;
    return outside;
}

static void come_outside(Shell *sh, Outside *outside) {
    sh->flow = FLOW_NORMAL;
    journal_undo(sh, &outside->journal);
    arguments_free(&sh->arguments);
    sh->arguments = outside->arguments;
    sh->options = outside->options;
    sh->subshell_node = outside->subshell_node;
    sh->line = outside->line;
    sh->loops = outside->loops;
    sh->status_before_exit = outside->status_before_exit;
    sh->last_errno = outside->last_errno;
    sh->traps.in_action = outside->in_action;
}

int capture_run(Shell *sh, bool collects, void (*body)(void *data), void *data) {
    Capture capture = capture_shared(sh);
    capture.shared = false;
    capture.collects = collects;
    Outside outside = go_inside(sh);
    Redirections redirections;
    redirections_begin(sh, &redirections);
    sh->capture = &capture;
    Thrown thrown = shell_protect(sh, body, data);
    if (capture.forked)
        shell_exit(sh, thrown);
    sh->capture = capture.outer;
    redirections_end(&redirections);
    come_outside(sh, &outside);
    bool back = go_back(sh, &capture);
    int status = sh->status & 0xFF;
    if (capture.job) {
        drain(sh, &capture);
        status = job_wait_in_foreground(sh, capture.job, TEXT(""));
    }
    descriptor_drop(sh, &capture.pipe);
    if (thrown == THROWN_INTERRUPT)
        shell_throw(sh, thrown);
    /* The fork failed, which is the shell's own failure. */
    if (thrown == THROWN_HANDED_OVER && !capture.job)
        give_up(sh, status);
    if (!back)
        failf(sh, "cannot return to the current directory after a subshell");
    return status;
}

bool capture_is_possible(const Shell *sh, Shortcut which) {
    const Trap *traps = sh->traps.traps;
    return shortcut(sh, which) && !traps[TRAP_ERR].action && !traps[TRAP_DEBUG].action &&
           !sh->jobs.controlled;
}
