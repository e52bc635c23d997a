/* The shell's history: what HISTFILE and HISTSIZE make of the list and the file. */
#ifndef KINSH_INTERACTIVE_HISTORY_H
#define KINSH_INTERACTIVE_HISTORY_H

#include "interactive/history_file.h"
#include "state/shell.h"

/* A zeroed History is ready. */
typedef struct History {
    HistoryList list;
    HistoryFile file;
    char *setting; /* the name that the variables last gave */
    char *name;    /* the same, made absolute */
    bool has_complained;
    bool needs_histfile; /* without that variable, no file is used */
    int64_t current;     /* the entry of the command that is running, or 0 */
    int64_t previous;    /* the one before it, leaving aside what other shells have added since */
    bool has_previous;   /* this shell has read a command before the current one */
    bool rerunning;
} History;

/* Takes in what other shells have added. */
void history_refresh(Shell *sh, History *history);

/* The last HISTSIZE entries. */
HistoryView history_view(Shell *sh, const History *history);

/* Adds a command that has been read and is about to run. */
void history_begin_command(Shell *sh, History *history, Text command);
void history_end_command(History *history);

/* Adds an entry that is not run, as print -s does. */
void history_add(Shell *sh, History *history, Text command);

/* Puts `command`, which may be empty, in the place of the one that is running. */
void history_replace_current(Shell *sh, History *history, Text command);

#endif
