/* What a #! line asks of the shell. */
#ifndef KINSH_PORT_SCRIPT_FIRST_LINE_H
#define KINSH_PORT_SCRIPT_FIRST_LINE_H

#include "dialect/shipped.h"

/* As interpreter_of, but without the arguments that only choose a shell within the program. */
bool first_line_read(Text script, Interpreter *line);

/* Takes words off `arguments` up to one such as -eu, and gives its letters. False at the end. */
bool first_line_next_flags(Text *arguments, Text *letters);

#endif
