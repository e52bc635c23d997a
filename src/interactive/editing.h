/* What the editor shares with its key bindings and its completion. */
#ifndef KINSH_INTERACTIVE_EDITING_H
#define KINSH_INTERACTIVE_EDITING_H

#include "interactive/editor.h"
#include "interactive/readline_library.h"

typedef struct Editing {
    Shell *sh;
    const History *history;
    HistoryView recallable; /* what readline has been given of the history */
    int64_t recall_after;   /* the next line starts as the entry after this one, unless it is 0 */
    bool wants_editor;      /* the line that is being accepted goes to the user's editor */
} Editing;

/* readline passes no context to the functions that it calls. */
extern Editing editing;

/* keys.c */

/* Call before the user's inputrc is read, so that it has the last word. */
void keys_bind(void);
/* Puts the entry with that index in `recallable` on the line. */
void keys_recall(size_t index);

/* complete.c */

void completion_start(void);
/* These treat the word at the cursor as a pattern. They return false if nothing matches. */
bool completion_expand_pattern(void);
bool completion_list_pattern(void);

#endif
