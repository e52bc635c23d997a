/* What set -x prints. */
#ifndef KINSH_EXEC_TRACE_H
#define KINSH_EXEC_TRACE_H

#include "state/shell.h"

/* `assignments` holds name=value strings. The trace goes to `fd`. */
void trace_command(Shell *sh, int fd, StringList assignments, StringList words);

void trace_text(Shell *sh, Text text);

#endif
