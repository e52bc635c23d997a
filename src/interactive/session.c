#include "interactive/session.h"

#include <unistd.h>

#include "exec/evaluate.h"
#include "exec/job_control.h"
#include "exec/script.h"
#include "state/error.h"

void session_prepare(Shell *sh) {
    if (!variable_get(sh, "PS1"))
        variable_put(sh, "PS1", geteuid() ? TEXT("$ ") : TEXT("# "));
    if (!variable_get(sh, "PS2"))
        variable_put(sh, "PS2", TEXT("> "));
}

static bool prompt_and_fill(Source *source, bool continuing) {
    Shell *sh = ((StandardInput *)source->context)->sh;
    if (!continuing)
        jobs_report_changes(sh);
    const char *prompt = variable_get(sh, continuing ? "PS2" : "PS1");
    write_message(sh, text_of(prompt ? prompt : ""));
    return standard_input_fill(source, continuing);
}

typedef struct Turn {
    Script script;
    bool ended;
} Turn;

static void take_turn(void *data) {
    Turn *turn = data;
    turn->ended = !script_parse(&turn->script);
    if (!turn->ended)
        script_execute(&turn->script, false);
}

void session_run(Shell *sh) {
    StandardInput input = {.sh = sh};
    Source source = source_of_reader(prompt_and_fill, &input);
    Turn turn = {.ended = false};
    script_begin(&turn.script, sh, &source);
    while (!turn.ended && shell_protect(sh, take_turn, &turn) != THROWN_EXIT)
        sh->flow = FLOW_NORMAL;
    script_end(&turn.script);
    source_free(&source);
}

void session_add_history(Shell *sh, Text command) {
    (void)command;
    failf(sh, "there is no history");
}

int session_history_builtin(Shell *sh, Call *call) {
    failf(sh, "%s: there is no history", call->words[0]);
}
