/* The long names of options, and what set -x shows. */
#include "port/korn/korn.h"

/* These act only at a terminal. */
static bool is_idle_in_scripts(int option) {
    return option == OPTION_BGNICE || option == OPTION_GMACS || option == OPTION_VIRAW ||
           option == OPTION_NOLOG;
}

static void check_lost_name(Port *port, const Site *site, const SetCommand *set,
                            const SetFlag *flag, int option) {
    Finding *finding = port_report(port, CODE_MISSING_OPTION, word_trait(SET_OPTIONS, option),
                                   flag->argument->range, "%s lacks `set -o %s`",
                                   dialect_name(port->to), flag->argument->literal.data);
    if (flag->word->literal.length != 2)
        return;
    if (option == OPTION_TRACKALL && dialect_option_of_letter(port->to, 'h') == option)
        port_replace(port, finding, range_span(flag->word->range, flag->argument->range), "%ch",
                     flag->plus ? '+' : '-');
    else if (is_idle_in_scripts(option) && set->count == 1 && !set->operands)
        port_wrap(port, finding, site->name->range, ": ", "");
}

static bool same_options(const Port *port) {
    return port->from->sets[SET_OPTIONS][0] == port->to->sets[SET_OPTIONS][0];
}

static void check_name(Port *port, const Site *site, const SetCommand *set, const SetFlag *flag) {
    int option = set_flag_option(port->from, flag);
    if (!flag->argument)
        REPORT(port, LISTING_FORMAT, LISTING_STYLE, flag->word->range,
               "set lists other options, in another form");
    else if (!flag->argument->literal.data &&
             port->from->sets[SET_OPTIONS][0] & ~port->to->sets[SET_OPTIONS][0])
        port_report(port, CODE_MISSING_OPTION, NO_TRAIT, flag->argument->range,
                    "%s may lack the option that this names", dialect_name(port->to));
    else if (option >= 0 && port_loses(port, SET_OPTIONS, option))
        check_lost_name(port, site, set, flag, option);
    else if (option >= 0 && port_gains(port, SET_OPTIONS, option))
        port_report(port, CODE_NEWLY_ACCEPTED, word_trait(SET_OPTIONS, option),
                    flag->argument->range, "%s rejects this option, but %s accepts it",
                    dialect_name(port->from), dialect_name(port->to));
}

static void check_set(Port *port, const Site *site) {
    if (!port_runs(port, site, BUILTIN_SET))
        return;
    SetCommand set = set_command(site);
    for (size_t i = 0; i < set.count; i++)
        if (set.flags[i].letter == 'o')
            check_name(port, site, &set, &set.flags[i]);
}

static void check_option_test(Port *port, const WordSite *at) {
    bool in_test = at->role == WORD_IS_ARGUMENT &&
                   (at->site->builtin == BUILTIN_TEST || at->site->builtin == BUILTIN_BRACKET) &&
                   word_spells(at->word, "-o");
    const Word *name = in_test ? at->word->next
                       : at->role == WORD_IS_OPERAND && at->condition->primary == PRIMARY_OPTION
                           ? at->word
                           : NULL;
    int option = name && name->literal.data ? set_find(SET_OPTIONS, name->literal) : -1;
    if (option >= 0 && port_loses(port, SET_OPTIONS, option) && option != OPTION_INTERACTIVE &&
        option != OPTION_RESTRICTED)
        port_report(port, CODE_MISSING_OPTION, word_trait(SET_OPTIONS, option), name->range,
                    "%s has no option of this name", dialect_name(port->to));
}

static bool names_differ(const Port *port) {
    return feature(port->from, FEATURE_OPTION_LISTING_HEADED) && !same_options(port);
}

const Rule korn_option_rule = {
    .applies = names_differ, .word = check_option_test, .command = check_set};

static bool turns_tracing_on(const Port *port, const Site *site) {
    SetCommand set = set_command(site);
    for (size_t i = 0; i < set.count; i++)
        if (!set.flags[i].plus && set_flag_option(port->from, &set.flags[i]) == OPTION_XTRACE)
            return true;
    return false;
}

static bool captures_errors(Port *port, const Site *site) {
    Sites execs = commands_spelling(port, BUILTIN_EXEC);
    for (size_t i = 0; i < execs.count; i++)
        if (destination_of(execs.items[i], 2) == TO_SCRIPT)
            return true;
    const Routine *routine =
        site->function ? flow_routine(port->flow, site->function->node->function->name) : NULL;
    return destination_of(site, 2) == TO_SCRIPT ||
           (routine && routine->call_count && destination_of(routine->calls[0], 2) == TO_SCRIPT);
}

/* A command that every shell traces alike: a name and plain words, run where it stands. */
static bool is_traced_alike(const Port *port, const Site *site) {
    const Node *node = site->node;
    if (!site->name || node->simple.assignments || node->redirects || site->end > site->index + 1 ||
        flow_callee(port->flow, site))
        return false;
    if (site->builtin != NOT_BUILTIN && site->builtin != BUILTIN_COLON &&
        site->builtin != BUILTIN_SET)
        return false;
    for (const Word *word = site->name; word; word = word->next)
        if (flow_shape(port->flow, site, word) & ~(Shape)(SHAPE_TEXT | SHAPE_DASH) ||
            text_parts_hold(word, "\"#$&'();<=>^`{|}~!"))
            return false;
    return true;
}

static void check_tracing(Port *port, const Site *site) {
    if (!port_runs(port, site, BUILTIN_SET) || !turns_tracing_on(port, site) ||
        !captures_errors(port, site))
        return;
    const Symbol *prompt = flow_symbol(port->flow, TEXT("PS4"));
    bool alike = !site->parent || site->parent->node->kind == NODE_SUBSHELL;
    for (const Site *next = site->next; next && alike; next = next->next)
        alike = is_traced_alike(port, next);
    if (!alike) {
        REPORT(port, TRACE_FORMAT, TRACED_WORDS, command_range(site),
               "The script keeps a trace, whose lines will differ");
    } else if (prompt && source_is(port, FEATURE_TRACE_STYLE, TRACE_PLUS)) {
        Finding *finding = REPORT(port, TRACE_FORMAT, TRACE_STYLE, command_range(site),
                                  "PS4 now starts each line of the trace");
        if (prompt->use_count == prompt->write_count)
            run_before(port, finding, site, "PS4='+ '");
    }
}

static bool traces_differ(const Port *port) {
    return feature(port->from, FEATURE_FUNCTION_OPTIONS) &&
           (port_differs(port, FEATURE_TRACED_WORDS) ||
            port_differs(port, FEATURE_FUNCTION_OPTIONS));
}

const Rule trace_rule = {.applies = traces_differ, .command = check_tracing};
