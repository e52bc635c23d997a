/* Reads commands and runs them, a line at a time. */
#ifndef KINSH_EXEC_SCRIPT_H
#define KINSH_EXEC_SCRIPT_H

#include "state/shell.h"
#include "syntax/parser.h"

typedef struct Script {
    Shell *sh;
    Parser parser;
    const char *file; /* for messages; NULL for the main script */
    bool whole;       /* all of it is parsed before any of it runs */
    bool echoes;      /* set -v shows it */
    Node *list;       /* what was parsed last */
    Unit *outer;
    Cleanup cleanup;
} Script;

/* Between these two, or until a throw, sh->unit belongs to the script. */
void script_begin(Script *script, Shell *sh, Source *source);
void script_end(Script *script);

/* Parses the next line into script->list; false at the end. A syntax error is thrown. */
bool script_parse_line(Script *script);

/* The text that was parsed last, or that failed to parse. */
static inline Text script_text(const Script *script) {
    return parser_text(&script->parser, script->parser.range);
}

/* Runs what was parsed. `last` is as in exec/evaluate.h. */
void script_execute(Script *script, bool last);

/* Runs all the rest, inside the command that is running, and ends the script. */
void script_run_nested(Script *script);

/* Runs the main script, or the text of -c. `last` says that the shell ends after it. */
void run_main_script(Shell *sh, Source *source, bool last);

/* For eval and traps. `what` names the text if calls are nested too deeply. */
void run_text(Shell *sh, Text text, Text what);

/* script_input.c */

/* These run the main script. $0 is `called`, unless that is NULL. */
void run_script_file(Shell *sh, const char *path, const char *called);
void run_standard_input(Shell *sh);

/* As the dot command does. It throws if the file cannot be read. */
void run_file(Shell *sh, const char *path);

#endif
