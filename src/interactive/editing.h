/* What the parts of the line editor share. */
#ifndef KINSH_INTERACTIVE_EDITING_H
#define KINSH_INTERACTIVE_EDITING_H

#include "interactive/editor.h"
#include "interactive/readline_library.h"

typedef struct Editing {
    Shell *sh;
    bool active;            /* a line is being read... */
    int64_t deadline;       /* ...until this time at most */
    HistoryView recallable; /* the numbers of the entries that readline has, without their text */
    int64_t recall_after;   /* the next line starts as the entry after this one, unless it is 0 */
    bool wants_editor;      /* the line that is being accepted goes to the user's editor */
} Editing;

/* readline passes no context to the functions that it calls. */
extern Editing editing;

/* editor.c */

/* Writes what readline has drawn. */
void editor_flush(void);

/* settings.c */

/* Reads the inputrc. If the options choose no editing mode, that file chooses one for them. */
void settings_start(Shell *sh);
/* Before each line. */
void settings_follow(Shell *sh);
bool settings_allow_editing(const Shell *sh);
/* Returns the name of the locale that the process was in, in the scratch arena. */
char *settings_enter_locale(Shell *sh);
void settings_leave_locale(const char *before);
bool readline_variable_is(const char *name, const char *value);

/* feed.c */

void feed_start(void);
/* Waits until there is a key, unless something else needs attention first. */
Wake feed_wait(bool attentive);
/* Has readline act on that key. Returns WAKE_INPUT, or why a command got no further key. */
Wake feed_key(void);
/* When a macro has ended a line: keeps its other keys for the next. */
void feed_keep_rest_of_macro(void);
void feed_discard(void);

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
