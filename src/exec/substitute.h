/*
 * Command and process substitution.
 *
 * A command substitution starts in the shell itself, with a journal of the variables and its output
 * going to memory. The moment that it would do anything else to the shell (shell_need_process), it
 * forks: the child carries on from that very point, and the parent undoes the journal and reads the
 * rest from a pipe. So only what is known to be harmless ever runs without a process.
 */
#ifndef KINSH_EXEC_SUBSTITUTE_H
#define KINSH_EXEC_SUBSTITUTE_H

#include "state/shell.h"

/* These two are services of the Shell. */
Text substitute(Shell *sh, const Substitution *substitution);
void leave_capture(Shell *sh);

/*
 * For the last command of a substitution, whose processes can write straight to the pipe. Returns
 * the end for them, which the caller closes.
 */
int capture_open_pipe(Shell *sh);
/* Reads that pipe to its end. */
void capture_drain(Shell *sh);

#endif
