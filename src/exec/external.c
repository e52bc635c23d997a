/* Runs the simple commands that are not part of the shell: programs, and the period utilities. */
#include <unistd.h>

#include "exec/capture.h"
#include "exec/command.h"
#include "exec/process.h"
#include "state/warn.h"

static void start_program(Command *command) {
    Shell *sh = command->sh;
    const char *path = command->target.path;
    if (command->job) {
        program_start(sh, command->job, path, command->words, -1);
        return;
    }
    if (!command->last)
        shell_need_process(sh);
    if (command->last && !sh->capture && may_be_replaced(sh)) {
        sh->status = program_replace(sh, path, command->words);
        return;
    }
    Launch launch;
    Cleanup cleanup;
    cleanup_push(&sh->unwind, &cleanup, descriptor_close, &command->output);
    command->output = capture_open_pipe(sh);
    program_start(sh, launch_begin(sh, &launch), path, command->words, command->output);
    command->job = launch_end(&launch);
    cleanup_pop(&sh->unwind, &cleanup);
}

static void run_target(Command *command) {
    Shell *sh = command->sh;
    if (command->target.kind == TARGET_UTILITY) {
        int result = command_call_builtin(command, false);
        if (result != STATUS_HAND_OVER) {
            sh->status = result < 0 ? 0 : result;
            return;
        }
        command->target =
            search_path(sh, text_of(command->words[0]), command->search | SEARCH_PROGRAMS_ONLY);
    }
    if (command->target.kind == TARGET_PROGRAM)
        start_program(command);
    else
        sh->status = report_missing(sh, text_of(command->words[0]), command->target.error);
}

static void set_up_and_run(void *data) {
    Command *command = data;
    unsigned generation = command->sh->generation;
    if (!command_set_up(command, ASSIGN_TEMPORARY_EXPORTED))
        return;
    /* An assignment to PATH calls for a new search. */
    if (generation != command->sh->generation &&
        !decided_by(command->sh, FEATURE_LOOKUP_BEFORE_SETUP))
        command_search_path(command, SEARCH_NO_FUNCTIONS | SEARCH_NO_MEMORY);
    run_target(command);
}

/* The old shells did all this in the child, where no error could reach them. */
static void set_up_and_run_apart(Command *command) {
    if (!shell_try(command->sh, set_up_and_run, command))
        depends_on(command->sh, FEATURE_READONLY_PREFIX_FATAL);
}

void command_start_external(Command *command) {
    Shell *sh = command->sh;
    const Node *node = command->node;
    command->culprit = CULPRIT_PROGRAM;
    if (UNLIKELY(sh->warnings))
        warn_about_program(sh, text_of(command->words[0]));
    if (command->target.kind == TARGET_MISSING && node->redirects &&
        decided_by(sh, FEATURE_LOOKUP_BEFORE_SETUP))
        run_target(command);
    else if ((node->redirects || node->simple.assignments) &&
             !shell_feature(sh, FEATURE_READONLY_PREFIX_FATAL))
        set_up_and_run_apart(command);
    else
        set_up_and_run(command);
}
