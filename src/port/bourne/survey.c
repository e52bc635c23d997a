#include "port/bourne/survey.h"

/* How far back a question about the commands before a site looks. */
enum { LOOK_BACK = 64 };

typedef struct CommandIndex {
    Sites spelling[BUILTINS_COUNT];
    Sites background;
} CommandIndex;

Survey *survey_of(Port *port) {
    if (!port->survey)
        port->survey = ARENA_NEW(port->arena, Survey);
    return port->survey;
}

void *table_by_site(Port *port, size_t element_size) {
    return arena_zeroed(port->arena, (port->script->site_count + 1) * element_size);
}

bool is_named(const Site *site, const char *names) {
    return site && site->name && site->name->literal.data &&
           text_has_word(text_of(names), site->name->literal);
}

bool stands_alone(const Site *site) {
    if (site->role == ROLE_STAGE || site->role == ROLE_OPERAND)
        return false;
    if (site->role != ROLE_BODY)
        return true;
    NodeKind kind = site->parent->node->kind;
    return kind != NODE_BACKGROUND && kind != NODE_COPROCESS && kind != NODE_NOT &&
           kind != NODE_TIME && kind != NODE_FUNCTION;
}

bool runs_program(const Port *port, const Site *site) {
    return site->name && !flow_callee(port->flow, site) &&
           (site->builtin == NOT_BUILTIN || !dialect_has(port->from, SET_BUILTINS, site->builtin));
}

const Part *find_part(const Word *word, bool (*wanted)(const Part *part)) {
    for (const Part *part = word ? word->parts : NULL; part; part = part->next) {
        const Part *found = wanted(part) ? part : NULL;
        if (!found && part->kind == PART_PARAMETER)
            found = find_part(part->parameter->operand, wanted);
        if (found)
            return found;
    }
    return NULL;
}

bool is_substitution(const Part *part) {
    return part->kind == PART_SUBSTITUTION;
}

bool is_status_parameter(const Part *part) {
    return part->kind == PART_PARAMETER && text_is(part->parameter->name.text, "?");
}

bool is_argument(const Part *part) {
    return part->kind == PART_PARAMETER &&
           (part->parameter->position > 0 || is_one_of(part->parameter->name.text.data[0], "#*@"));
}

bool is_split(const WordSite *at) {
    for (; at->role == WORD_IS_MODIFIER; at = at->outer)
        if (at->part->quote != QUOTE_NONE || at->part->parameter->modifier > MODIFIER_ALTERNATIVE)
            return false;
    return (at->role == WORD_IS_NAME || at->role == WORD_IS_ARGUMENT || at->role == WORD_IS_ITEM) &&
           !(at->word->flags & WORD_DECLARATION);
}

void sites_add(Arena *arena, Sites *sites, const Site *site) {
    if (sites->count == sites->capacity)
        sites->items = (const Site **)arena_grow_array(arena, (void *)sites->items,
                                                       &sites->capacity, sizeof *sites->items);
    sites->items[sites->count++] = site;
}

static const CommandIndex *command_index(Port *port) {
    Survey *survey = survey_of(port);
    if (survey->commands)
        return survey->commands;
    survey->commands = ARENA_NEW(port->arena, CommandIndex);
    for (size_t i = 0; i < port->script->site_count; i++) {
        const Site *site = port->script->sites[i];
        if (is_kind(site, NODE_BACKGROUND))
            sites_add(port->arena, &survey->commands->background, site);
        else if (site->name && site->builtin != NOT_BUILTIN)
            sites_add(port->arena, &survey->commands->spelling[site->builtin], site);
    }
    return survey->commands;
}

Sites commands_spelling(Port *port, BuiltinId builtin) {
    return command_index(port)->spelling[builtin];
}

Sites background_commands(Port *port) {
    return command_index(port)->background;
}

static size_t count_before(Sites sites, const Site *site) {
    size_t low = 0;
    for (size_t high = sites.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (sites.items[middle]->index < site->index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The sign that a `set` gives an option, or 0. */
static char sign_given(const Port *port, const Site *set, Option option) {
    char sign = 0;
    SetCommand command = set_command(set);
    for (size_t i = 0; i < command.count; i++)
        if (set_flag_option(port->from, &command.flags[i]) == (int)option)
            sign = command.flags[i].plus ? '+' : '-';
    return sign == '+' && !feature(port->from, FEATURE_PLUS_OPTIONS) ? 0 : sign;
}

bool option_is_on(Port *port, const Site *site, Option option) {
    if (!port->flow->sets_option[option])
        return false;
    Sites sets = commands_spelling(port, BUILTIN_SET);
    size_t count = count_before(sets, site);
    if (site->function || site->in_trap || count > LOOK_BACK)
        return true;
    bool set_anywhere = false;
    for (size_t i = sets.count < LOOK_BACK ? sets.count : LOOK_BACK; i-- > 0;) {
        const Site *set = sets.items[i];
        char sign = sign_given(port, set, option);
        set_anywhere |= sign == '-';
        bool reaches = i < count && (!set->subshell || site_contains(set->subshell, site));
        if (reaches && (sign == '-' || (sign && (!set->parent || set->parent == site->parent))))
            return sign == '-';
    }
    /* Then it comes from the #! line. */
    return !set_anywhere;
}

static bool changes_arguments(const Port *port, const Site *site) {
    if (site->end - site->index > LOOK_BACK)
        return true;
    FOR_EACH_SITE_IN(port, site, inner) {
        if (is_named(inner, "set shift eval ."))
            return true;
    }
    return false;
}

const Word *known_arguments(const Port *port, const Site *site) {
    for (unsigned step = 0; site && step < LOOK_BACK; step++) {
        if (!site->previous || site->role == ROLE_STAGE) {
            site = site->parent;
            if (is_kind(site, NODE_FUNCTION) || (site && site->in_trap) ||
                ((is_kind(site, NODE_WHILE) || is_kind(site, NODE_FOR) || is_kind(site, NODE_IF)) &&
                 changes_arguments(port, site)))
                return NULL;
            continue;
        }
        site = site->previous;
        if (port_runs(port, site, BUILTIN_SET) && site->role != ROLE_OPERAND)
            return set_command(site).operands;
        if (changes_arguments(port, site))
            return NULL;
    }
    return NULL;
}
