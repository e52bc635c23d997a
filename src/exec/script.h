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
bool script_parse(Script *script);

/* The text that was parsed last, or that failed to parse. */
static inline Text script_text(const Script *script) {
    return parser_text(&script->parser, script->parser.range);
}

/* Runs what was parsed. `last` is as in exec/evaluate.h. */
void script_execute(Script *script, bool last);

/* Runs the main script, or the text of -c. `last` says that the shell ends after it. */
void run_main_script(Shell *sh, Source *source, bool last);
void run_standard_input(Shell *sh);

/* For eval and traps. `what` names the text if calls are nested too deeply. */
void run_text(Shell *sh, Text text, Text what);

/* Opens a script file into `file`, or returns false with errno set. */
bool script_file_open(Shell *sh, ScriptFile *file, const char *path);
/* Fails if the file could not be read to its end. */
void script_file_check(Shell *sh, const ScriptFile *file, const char *path, int status);

/* As the dot command does. It throws if the file cannot be read. */
void run_file(Shell *sh, const char *path);

/* A source that takes no more of standard input than it needs. */
typedef struct StandardInput {
    Shell *sh;
    bool started;
    bool strips_returns;
} StandardInput;

bool standard_input_fill(Source *source, bool continuing);

#endif
