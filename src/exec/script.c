#include "exec/script.h"

#include "exec/evaluate.h"
#include "expand/expand.h"
#include "state/error.h"
#include "state/warn.h"

static const char *find_alias(void *context, Text name) {
    const Alias *alias = alias_find(context, name);
    return alias ? alias->text : NULL;
}

static const char *find_home(void *context, Text user) {
    return home_directory(context, user);
}

static Text expand_now(void *context, Word *word) {
    return expand_briefly(context, word);
}

static void leave_script(void *data) {
    Script *script = data;
    parser_finish(&script->parser);
    unit_release(script->sh, script->sh->unit);
    script->sh->unit = script->outer;
}

void script_begin(Script *script, Shell *sh, Source *source) {
    script->sh = sh;
    script->file = NULL;
    script->whole = false;
    script->echoes = true;
    script->list = NULL;
    script->outer = sh->unit;
    parser_start(&script->parser, sh->dialect, source);
    script->parser.hooks = (ParserHooks){sh, NULL, find_home, expand_now};
    script->parser.takes_notes = sh->warnings != NULL;
    sh->unit = unit_new(sh);
    cleanup_push(&sh->unwind, &script->cleanup, leave_script, script);
}

void script_end(Script *script) {
    cleanup_pop(&script->sh->unwind, &script->cleanup);
}

static _Noreturn void fail_to_parse(Script *script) {
    Shell *sh = script->sh;
    Parser *parser = &script->parser;
    parser_skip_line(parser);
    if (option(sh, OPTION_VERBOSE) && script->echoes)
        write_message(sh, script_text(script));
    complain_of_syntax(sh, &parser->error);
    hint_syntax(sh, script_text(script), parser->range.begin, &parser->error);
    give_up(sh, SYNTAX_STATUS);
}

bool script_parse_line(Script *script) {
    Shell *sh = script->sh;
    Parser *parser = &script->parser;
    unit_release(sh, sh->unit);
    Unit *unit = sh->unit = unit_new(sh);
    unit->file = script->file ? arena_string(&unit->arena, text_of(script->file)) : NULL;
    parser->hooks.alias = sh->aliases.count ? find_alias : NULL;
    parser->keyword_assignments = option(sh, OPTION_KEYWORD);
    parser->notes = NULL;
    ParseStatus status =
        (script->whole ? parse_rest : parse_line)(parser, &unit->arena, &script->list);
    if (status == PARSE_ERROR)
        fail_to_parse(script);
    if (UNLIKELY(option(sh, OPTION_VERBOSE)) && script->echoes)
        write_message(sh, script_text(script));
    if (UNLIKELY(sh->warnings))
        unit->notes = warn_about_notes(sh, parser->notes, script_text(script), parser->range.begin);
    return status == PARSE_OK;
}

/* Functions and jobs need their text after the source has moved on. */
static void keep_text(const Script *script) {
    Unit *unit = script->sh->unit;
    unit->text = arena_text(&unit->arena, script_text(script));
    unit->offset = script->parser.range.begin;
}

void script_execute(Script *script, bool last) {
    Shell *sh = script->sh;
    if (!script->list || (option(sh, OPTION_NOEXEC) && !option(sh, OPTION_INTERACTIVE)))
        return;
    keep_text(script);
    execute_list(sh, script->list, last);
}

typedef struct MainScript {
    Script script;
    Node *item;
    bool last;
    bool ended;
} MainScript;

static void run_one(void *data) {
    const MainScript *run = data;
    execute(run->script.sh, run->item, false);
}

/* In an interactive shell an error ends only the command that has it. */
static void run_forgivingly(MainScript *run) {
    Shell *sh = run->script.sh;
    keep_text(&run->script);
    for (run->item = run->script.list; run->item && !sh->flow; run->item = run->item->next)
        shell_try(sh, run_one, run);
}

static void run_next_line(void *data) {
    MainScript *run = data;
    Shell *sh = run->script.sh;
    run->ended = !script_parse_line(&run->script);
    if (option(sh, OPTION_INTERACTIVE))
        run_forgivingly(run);
    else
        script_execute(&run->script,
                       run->last && !sh->jobs.controlled && parser_at_end(&run->script.parser));
    run->ended |= run->script.list && option(sh, OPTION_ONECMD);
    sh->flow = FLOW_NORMAL;
}

void run_main_script(Shell *sh, Source *source, bool last) {
    MainScript run = {.last = last && shortcut(sh, SHORTCUT_TAIL_EXEC)};
    script_begin(&run.script, sh, source);
    while (!run.ended) {
        if (option(sh, OPTION_INTERACTIVE))
            shell_try(sh, run_next_line, &run);
        else
            run_next_line(&run);
    }
    script_end(&run.script);
}

void script_run_nested(Script *script) {
    Shell *sh = script->sh;
    uint32_t line = sh->line;
    bool ran = false;
    script->whole = shell_feature(sh, FEATURE_PARSES_WHOLE_TEXT);
    sh->calls++;
    while (!sh->flow && !parser_at_end(&script->parser) && script_parse_line(script)) {
        ran |= script->list != NULL;
        script_execute(script, false);
    }
    sh->calls--;
    sh->line = line;
    if (!ran)
        finish_idle(sh);
    script_end(script);
}

void run_text(Shell *sh, Text text, Text what) {
    check_depth(sh, what);
    ArenaMark mark = arena_mark(&sh->scratch);
    /* The commands may change the variable or the trap that the text came from. */
    Source source = source_of_text(arena_text(&sh->scratch, text));
    Script script;
    script_begin(&script, sh, &source);
    script.file = script.outer ? script.outer->file : NULL;
    script.echoes = false;
    script.parser.line = sh->line;
    script_run_nested(&script);
    arena_release(&sh->scratch, mark);
}
