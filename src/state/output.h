/* Built-ins add their output to sh->output. It is written when the built-in ends. */
#ifndef KINSH_STATE_OUTPUT_H
#define KINSH_STATE_OUTPUT_H

#include "state/shell.h"

/* Writes what has been added so far. False after a message, or after an interrupt. */
bool output_flush(Shell *sh);

/* Sends the rest of the running built-in's output to `fd`. */
void output_divert(Shell *sh, int fd);

/* For the listings of set, trap, umask and the like, which some dialects write with messages. */
void output_begin_listing(Shell *sh);

#endif
