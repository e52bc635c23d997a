/* Line editing, through readline's callback interface. */
#ifndef KINSH_INTERACTIVE_EDITOR_H
#define KINSH_INTERACTIVE_EDITOR_H

#include "interactive/history.h"
#include "interactive/keyboard.h"

/* Whether the next line can be edited. The first call at a terminal loads the library. */
bool editor_is_usable(Shell *sh, const History *history);

/* Prompts, and adds what is typed to `line`; that may be several lines. Traps may throw. */
Input editor_read(Text prompt, int64_t deadline, Buffer *line);

#endif
