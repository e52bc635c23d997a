/* Takes the rules through the script, from the inside out. */
#include "port/engine/state.h"

typedef enum Hook {
    HOOK_NOTE,
    HOOK_PART,
    HOOK_WORD,
    HOOK_REDIRECT,
    HOOK_COMMAND,
    HOOK_NODE,
    HOOK_ANY
} Hook;

/* For each hook, the rules that apply and have it, and then a NULL. */
typedef struct Visit {
    Port *port;
    const Rule **rules[HOOK_ANY + 1];
    size_t counts[HOOK_ANY + 1];
} Visit;

static size_t count_rules(const Rule *const *rules) {
    size_t count = 0;
    while (rules[count])
        count++;
    return count;
}

static void enlist(Visit *visit, const Rule *const *rules) {
    for (const Rule *rule; (rule = *rules); rules++) {
        if (rule->applies && !rule->applies(visit->port))
            continue;
        const bool has[] = {rule->note,    rule->part, rule->word, rule->redirect,
                            rule->command, rule->node, true};
        for (size_t hook = 0; hook <= HOOK_ANY; hook++)
            if (has[hook])
                visit->rules[hook][visit->counts[hook]++] = rule;
    }
}

static void visit_word(const Visit *visit, const WordSite *at) {
    for (const Part *part = at->word->parts; part; part = part->next)
        for (const Rule **rule = visit->rules[HOOK_PART]; *rule && part->kind != PART_TEXT; rule++)
            (*rule)->part(visit->port, at, part);
    for (const Rule **rule = visit->rules[HOOK_WORD]; *rule; rule++)
        (*rule)->word(visit->port, at);
}

static void visit_site(const Visit *visit, const Site *site) {
    Port *port = visit->port;
    const Passage *quoted = NULL;
    script_tell(port->script, port->converting ? "converting" : "checking", site->index,
                port->script->site_count);
    for (uint32_t i = site->index + 1; i < site->end; i = port->script->sites[i]->end) {
        const Site *child = port->script->sites[i];
        visit_site(visit, child);
        if (child->next || child->passage == site->passage)
            continue;
        if (child->role == ROLE_SUBSTITUTION)
            passage_requote(port, child->passage);
        else
            quoted = child->passage;
    }
    for (const WordSite *at = site->words; at; at = at->next)
        visit_word(visit, at);
    if (quoted)
        passage_requote(port, quoted);
    for (const Redirect *redirect = site->node->redirects; redirect; redirect = redirect->next)
        for (const Rule **rule = visit->rules[HOOK_REDIRECT]; *rule; rule++)
            (*rule)->redirect(port, site, redirect);
    for (const Rule **rule = visit->rules[HOOK_COMMAND];
         *rule && site->name && port->state->claimed != site; rule++)
        (*rule)->command(port, site);
    for (const Rule **rule = visit->rules[HOOK_NODE]; *rule; rule++)
        (*rule)->node(port, site);
}

static void visit_notes(const Visit *visit) {
    Port *port = visit->port;
    for (size_t i = 0; i < port->script->note_count; i++) {
        const Note *note = &port->script->notes[i];
        if (trait_value(port->from, note->trait) != trait_value(port->to, note->trait))
            for (const Rule **rule = visit->rules[HOOK_NOTE]; *rule; rule++)
                (*rule)->note(port, note);
    }
}

void rules_run(Port *port) {
    Visit visit = {.port = port};
    size_t room = count_rules(korn_rules) + count_rules(bourne_rules) + 1;
    for (size_t hook = 0; hook <= HOOK_ANY; hook++)
        visit.rules[hook] = arena_zeroed(port->arena, room * sizeof(Rule *));
    enlist(&visit, korn_rules);
    enlist(&visit, bourne_rules);
    for (const Rule **rule = visit.rules[HOOK_ANY]; *rule; rule++)
        if ((*rule)->begin)
            (*rule)->begin(port);
    visit_notes(&visit);
    for (size_t i = 0; i < port->script->site_count; i = port->script->sites[i]->end)
        visit_site(&visit, port->script->sites[i]);
    for (const Rule **rule = visit.rules[HOOK_ANY]; *rule; rule++)
        if ((*rule)->end)
            (*rule)->end(port);
}
