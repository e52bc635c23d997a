/* Makes the assignments of a simple command. */
#ifndef KINSH_EXEC_ASSIGN_H
#define KINSH_EXEC_ASSIGN_H

#include "state/shell.h"

typedef enum AssignMode {
    ASSIGN_LASTING,
    /* These save the old bindings in sh->variables.temporaries. */
    ASSIGN_TEMPORARY,
    ASSIGN_TEMPORARY_EXPORTED,
    ASSIGN_DISCARDED, /* the values are only expanded */
} AssignMode;

/* One lasting assignment, when nothing is being traced. */
void assign_one(Shell *sh, Assignment *assignment);

/* Under set -x, returns each as name=value. */
StringList assign_all(Shell *sh, Assignment *list, AssignMode mode);

#endif
