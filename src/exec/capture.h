/*
 * Subshells and command substitutions that have no process until they need one.
 *
 * Such a capture starts in the shell itself, with a journal of the variables. The moment that it
 * would do anything else to the shell (shell_need_process), it forks: the child carries on from
 * that very point, and the parent undoes the journal and waits. So only what is known to be
 * harmless ever runs without a process. A substitution's output goes to memory at first, and then
 * through a pipe.
 */
#ifndef KINSH_EXEC_CAPTURE_H
#define KINSH_EXEC_CAPTURE_H

#include "state/shell.h"

/* False if the shortcut is off, or if traps or job control call for a process from the start. */
bool capture_is_possible(const Shell *sh, Shortcut which);

/* Calls `body` as a subshell would, and returns its status. If `collects`, its output is added to
 * sh->captured. */
int capture_run(Shell *sh, bool collects, void (*body)(void *data), void *data);

/* The state of a capture that begins now, for one that acts on the shell itself. */
Capture capture_shared(const Shell *sh);

/* A service of the Shell. */
void leave_capture(Shell *sh);

/* Call before changing directory. */
void capture_keep_directory(Shell *sh);

/*
 * For the last command of a substitution, whose processes can write straight to the pipe. Returns
 * the end for them, which the caller closes; or -1 if no output is being collected.
 */
int capture_open_pipe(Shell *sh);
/* Reads that pipe, if there is one, to its end. */
void capture_drain(Shell *sh);

/*
 * For the job of a capture's last command, which would have replaced a real subshell: the shell
 * waits for it once the capture's redirections have been undone. False if there is no capture.
 */
static inline bool capture_adopt(Shell *sh, Job *job) {
    if (sh->capture)
        sh->capture->job = job;
    return sh->capture != NULL;
}

#endif
