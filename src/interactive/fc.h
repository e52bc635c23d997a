/* Command re-entry: the built-ins fc and lc. */
#ifndef KINSH_INTERACTIVE_FC_H
#define KINSH_INTERACTIVE_FC_H

#include "exec/call.h"
#include "interactive/history.h"

int run_fc(Shell *sh, History *history, Call *call);
int run_lc(Shell *sh, History *history, Call *call);

/*
 * Runs the command `editor` on a file that holds `text`, and returns what the file then holds, in
 * the scratch arena. That is empty if the editor fails. A restricted shell throws.
 */
Text edit_in_file(Shell *sh, const char *editor, Text text);

#endif
