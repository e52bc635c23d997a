#include "port/survey/survey.h"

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

/* The flags as the source reads them: some take only their first argument, and only with a minus.
 */
SetCommand read_set(const Port *port, const Site *site) {
    SetCommand set = set_command(site);
    const Word *first = arguments_of(site);
    if (set.count && set.flags[0].plus && !feature(port->from, FEATURE_PLUS_OPTIONS))
        return (SetCommand){.operands = first};
    if (set.count && !feature(port->from, FEATURE_SET_MANY_OPTION_WORDS)) {
        while (set.count && set.flags[set.count - 1].word != first)
            set.count--;
        set.operands = first->next;
        set.ended = false;
    }
    return set;
}

char sign_of(const Port *port, const Site *site, Option option) {
    SetCommand set = read_set(port, site);
    char sign = '\0';
    for (size_t i = 0; i < set.count; i++)
        if (set_flag_option(port->from, &set.flags[i]) == (int)option)
            sign = set.flags[i].plus ? '+' : '-';
    return sign;
}

bool sets_options(const Port *port, const Site *site) {
    SetCommand set = set_command(site);
    for (size_t i = 0; i < set.count; i++)
        if (set.flags[i].letter != 's' && set_flag_option(port->from, &set.flags[i]) >= 0)
            return true;
    return false;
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
        char sign = sign_of(port, set, option);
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

bool catches_signals(Port *port) {
    Sites traps = commands_spelling(port, BUILTIN_TRAP);
    for (size_t i = 0; i < traps.count; i++) {
        TrapCommand trap = trap_command(traps.items[i]);
        if (trap.on_signal && trap.action && !word_spells(trap.action, ""))
            return true;
    }
    return false;
}

bool signals_itself(Port *port, const Site *site) {
    const char *text = site->name ? port_source(port, command_range(site)) : "";
    return strstr(text, "kill") && strstr(text, "$$") && !strstr(text, "kill -0");
}
