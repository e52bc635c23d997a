/* What select says to its user. */
#ifndef KINSH_EXEC_MENU_H
#define KINSH_EXEC_MENU_H

#include "state/shell.h"

void menu_show(Shell *sh, StringList items);

/* Prompts and sets REPLY. False at the end of the input. */
bool menu_ask(Shell *sh);

#endif
