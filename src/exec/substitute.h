/* Command and process substitution. */
#ifndef KINSH_EXEC_SUBSTITUTE_H
#define KINSH_EXEC_SUBSTITUTE_H

#include "state/shell.h"

/* A service of the Shell. */
Text substitute(Shell *sh, const Substitution *substitution);

#endif
