/* The shell as someone at a terminal meets it. */
#ifndef KINSH_INTERACTIVE_SESSION_H
#define KINSH_INTERACTIVE_SESSION_H

#include "exec/call.h"

/* Before the profiles of an interactive shell are read. */
void session_prepare(Shell *sh);

/* Prompts for commands and runs them, until the input ends or exit is thrown. */
void session_run(Shell *sh);

/* These two are services of the Shell, and work in scripts too. */
void session_add_history(Shell *sh, Text command);
int session_history_builtin(Shell *sh, Call *call);

#endif
