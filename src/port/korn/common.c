#include "port/korn/korn.h"

KornPlan *plan_of(Port *port) {
    if (!port->plan)
        port->plan = ARENA_NEW(port->arena, KornPlan);
    return port->plan;
}

bool target_takes_helpers(const Port *port) {
    return target_is_modern(port) && target_has(port, SET_BUILTINS, BUILTIN_LOCAL);
}

void need_helper(Port *port, Finding *finding, const Helper *helper) {
    if (helper &&
        (strstr(helper->text, "local ") ? target_takes_helpers(port) : target_is_modern(port)))
        port_need(port, finding, helper);
    else
        port_give_up(port, finding);
}

Finding *contrast(Finding *finding, const char *source_does, const char *target_does) {
    finding->source_does = source_does;
    finding->target_does = target_does;
    return finding;
}

static const Redirect *last_redirection_of(const Node *node, int fd) {
    const Redirect *found = NULL;
    for (const Redirect *redirect = node->redirects; redirect; redirect = redirect->next)
        if (redirect->fd == fd)
            found = redirect;
    return found;
}

Destination destination_of(const Site *site, int fd) {
    for (; site && site->node->kind != NODE_FUNCTION; site = site->parent) {
        const Redirect *redirect = last_redirection_of(site->node, fd);
        if (redirect && redirect->kind == REDIRECT_DUPLICATE_OUTPUT &&
            word_spells(redirect->target, "1") && fd == 2)
            return destination_of(site, 1) == TO_NOWHERE ? TO_NOWHERE : TO_SCRIPT;
        if (redirect)
            return word_spells(redirect->target, "/dev/null") || word_spells(redirect->target, "-")
                       ? TO_NOWHERE
                       : TO_SCRIPT;
        if (fd == 1 &&
            (site->role == ROLE_SUBSTITUTION || (site->role == ROLE_STAGE && site->next)))
            return TO_SCRIPT;
    }
    return TO_USER;
}

/* Inside double quotes these would be read in another way. */
static bool resists_quoting(Port *port, const Part *part) {
    const char *text = port_text(port, part->range);
    if (text[0] == '`')
        return strstr(text, "\\\"") != NULL;
    const Word *operand = part->kind == PART_PARAMETER ? part->parameter->operand : NULL;
    return operand && part->parameter->modifier <= MODIFIER_ALTERNATIVE &&
           strpbrk(port_text(port, operand->range), "'\\~");
}

void quote_parts(Port *port, Finding *finding, const Word *word, Range range) {
    const Part *run = NULL; /* the first of the unquoted parts that are being gathered */
    bool needed = false;
    for (const Part *part = word->parts; part; part = part->next) {
        if (part->range.end <= range.begin || part->quote != QUOTE_NONE || part->kind == PART_TILDE)
            continue;
        run = run ? run : part;
        if (part->kind != PART_TEXT && resists_quoting(port, part))
            port_give_up(port, finding);
        Range inside = {run->range.begin > range.begin ? run->range.begin : range.begin,
                        part->range.end};
        needed |= part->kind != PART_TEXT || strpbrk(port_source(port, inside), "*?[#{(");
        if (part->next && part->next->quote == QUOTE_NONE && part->next->kind != PART_TILDE)
            continue;
        if (needed)
            port_wrap(port, finding, inside, "\"", "\"");
        run = NULL;
        needed = false;
    }
}

/* The length of the ${ }, $( ) or backquotes that `text` starts with, or 0. */
static size_t substitution_length(const char *text) {
    if (text[0] == '`')
        return strchr(text + 1, '`') ? (size_t)(strchr(text + 1, '`') - text) + 1 : 0;
    if (text[0] != '$' || !is_one_of(text[1], "({"))
        return 0;
    char open = text[1], close = open == '(' ? ')' : '}';
    size_t depth = 0;
    for (size_t i = 1; text[i]; i++) {
        depth += text[i] == open;
        if (text[i] == close && --depth == 0)
            return i + 1;
    }
    return 0;
}

const char *without_quoting(Port *port, const char *expression) {
    Buffer out = {0};
    for (const char *c = expression; *c;) {
        size_t length = substitution_length(c);
        if (length || !is_one_of(*c, "'\"\\"))
            buffer_add(&out, (Text){c, length ? length : 1});
        c += length ? length : 1;
    }
    return port_take(port, &out);
}

bool text_parts_hold(const Word *word, const char *characters) {
    for (const Part *part = word->parts; part; part = part->next)
        if (part->kind == PART_TEXT && strpbrk(part->text.data, characters))
            return true;
    return false;
}

static bool starts_its_line(const Port *port, const Site *site) {
    const Script *script = port->script;
    uint32_t begin = site->node->range.begin;
    if (site->passage)
        return false;
    uint32_t line = script->line_starts[script_line_of(script, begin) - 1];
    return text_trim(text_slice(script->text, line, begin)).length == 0;
}

void start_list_with(Port *port, Finding *finding, const Site *first, const char *command) {
    Range range = first->node->range;
    bool own_line = starts_its_line(port, first) && !flow_symbol(port->flow, TEXT("LINENO"));
    port_wrap(port, finding, range,
              own_line ? COMPOSE(port, "%s\n%s", command, port_indent(port, range.begin))
                       : COMPOSE(port, "%s; ", command),
              "");
}

void start_function_with(Port *port, Finding *finding, const Site *definition,
                         const char *command) {
    const Site *body = site_child(port->script, definition, definition->node->function->body);
    if (body->node->kind == NODE_GROUP && body->node->body)
        start_list_with(port, finding, site_child(port->script, body, body->node->body), command);
    else
        port_wrap(port, finding, body->node->range, COMPOSE(port, "{ %s; ", command), "; }");
}

const Site *loop_body(const Port *port, const Site *loop) {
    return site_child(port->script, loop, loop->node->loop->body);
}

void replace_head(Port *port, Finding *finding, const Site *site, const Flags *flags,
                  const char *name) {
    for (const Word *word = site->name->next; word != flags->operands; word = word->next)
        port_remove(port, finding, word->range);
    port_replace(port, finding, site->name->range, "%s", name);
}

const char *flag_descriptor(Port *port, const Flag *flag, const char *otherwise) {
    if (flag->argument.data)
        return flag->argument.length ? COMPOSE(port, "%.*s", TEXT_ARGS(flag->argument)) : otherwise;
    const Part *part = flag->word->parts;
    while (part->next && part->kind == PART_TEXT)
        part = part->next;
    return COMPOSE(port, "\"%s\"", port_text(port, part->range));
}

TrapCommand trap_command(const Site *site) {
    const Word *first =
        word_spells(site->name->next, "--") ? site->name->next->next : site->name->next;
    TrapCommand trap = {.conditions = first};
    if (first && first->next && !(first->literal.data && text_is_digits(first->literal))) {
        trap.action = word_spells(first, "-") ? NULL : first;
        trap.conditions = first->next;
    }
    for (const Word *word = trap.conditions; word; word = word->next) {
        trap.on_exit |= is_exit_condition(word);
        trap.on_error |= word_spells(word, "ERR");
        trap.on_signal |=
            !is_exit_condition(word) && !word_spells(word, "ERR") && !word_spells(word, "DEBUG");
    }
    return trap;
}

bool sets_options(const Port *port, const Site *site) {
    SetCommand set = set_command(site);
    for (size_t i = 0; i < set.count; i++)
        if (set.flags[i].letter != 's' && set_flag_option(port->from, &set.flags[i]) >= 0)
            return true;
    return false;
}

bool is_requirement(const Part *part) {
    return part->kind == PART_PARAMETER && part->parameter->modifier == MODIFIER_REQUIRE;
}

const Site *first_read_with(const Port *port, const Site *site) {
    while (site->parent)
        site = site->parent;
    const Script *script = port->script;
    while (site->previous && script_line_of(script, site->previous->node->range.end) ==
                                 script_line_of(script, site->node->range.begin))
        site = site->previous;
    return site;
}
