/* What the rules for the Korn shells share. */
#ifndef KINSH_PORT_KORN_KORN_H
#define KINSH_PORT_KORN_KORN_H

#include "port/bourne/rewrite.h"

/* Each table is made, in the port's arena, by the rule that needs it. */
typedef struct KornPlan {
    struct Formats *formats;
    struct Scope *scopes; /* by site */
    struct CoprocessPipes *pipes;
    Helper whence;
    bool knows_plus_options, has_plus_options;
} KornPlan;

NEVER_NULL KornPlan *plan_of(Port *port);

extern const Rule alias_rule, arithmetic_command_rule, array_rule, autoload_rule, condition_rule,
    coprocess_rule, korn_cd_rule, expression_rule, format_rule, function_rule, function_trap_rule,
    indirect_rule, unspecified_rule, listing_rule, probe_rule, korn_builtin_rule, korn_option_rule,
    korn_word_rule, pipeline_rule, print_rule, korn_read_rule, scope_rule, select_rule, trace_rule,
    typeset_rule, whence_rule;

/* The features of described.def have the usual behaviour as their first value. */
static inline bool gains_quirk(const Port *port, Feature which) {
    return !feature(port->from, which) && feature(port->to, which);
}

static inline Trait builtin_trait(BuiltinId builtin) {
    return word_trait(SET_BUILTINS, (int)builtin);
}

static inline bool loses_flag(const Port *port, BuiltinId builtin, char letter) {
    return dialect_has_flag(port->from, builtin, letter) &&
           !dialect_has_flag(port->to, builtin, letter);
}

/* Whether a feature that is declared with SCOPE holds for one form of function. */
static inline bool scope_holds(const Dialect *dialect, Feature which, bool keyword) {
    return feature(dialect, which) >= (keyword ? IN_KEYWORD_FUNCTIONS : IN_ALL_FUNCTIONS);
}

/* True if the target is not of the Korn shell's line, and so may do whatever the standard allows.
 */
bool leaves_korn_family(const Port *port);

/* True if the target has all that the helper functions are written in. */
bool target_takes_helpers(const Port *port);

/* Adds the helper, or gives the finding up if the target could not run it. */
void need_helper(Port *port, Finding *finding, const Helper *helper);

/* Sets what each side does, where the tables' own words would say too little. */
Finding *contrast(Finding *finding, const char *source_does, const char *target_does);

typedef enum Destination { TO_USER, TO_NOWHERE, TO_SCRIPT } Destination;

/* Where descriptor 1 or 2 of a command leads, by the redirections on it and around it. */
Destination destination_of(const Site *site, int fd);

/* True if the script hides the command's errors, and so seems to count on them. */
static inline bool errors_expected(const Site *site) {
    return destination_of(site, 2) != TO_USER;
}

/* For a command that the source rejected: makes it fail still, if the script counts on that. */
void keep_failing(Port *port, Finding *finding, const Site *site);

/* Quotes the parts of a word within `range` that would be split, or taken as a pattern. */
void quote_parts(Port *port, Finding *finding, const Word *word, Range range);

/* An arithmetic expression with its shell quoting taken off, to go inside $(( )). */
const char *without_quoting(Port *port, const char *expression);

/* True if a part of the word that is itself text holds one of `characters`. */
bool text_parts_hold(const Word *word, const char *characters);

/* Makes `command` the first of the list that starts at `first`. */
void start_list_with(Port *port, Finding *finding, const Site *first, const char *command);

/* Makes `command` the first that a function runs. */
void start_function_with(Port *port, Finding *finding, const Site *definition, const char *command);

/* The first top-level command of those that the shell reads together with this one. */
const Site *first_read_with(const Port *port, const Site *site);

/* A (( )) command without its redirections. */
static inline Range arithmetic_range(const Node *node) {
    Range inside = node->arithmetic.expression->range;
    return (Range){inside.begin - 2, inside.end + 2};
}

/* The first command of a loop's body, or NULL. */
const Site *loop_body(const Port *port, const Site *loop);

/* Removes the flag words of a command, and puts `name` in the place of its name. */
void replace_head(Port *port, Finding *finding, const Site *site, const Flags *flags,
                  const char *name);

/* What follows -u, as text for a redirection; `otherwise` if nothing does. */
const char *flag_descriptor(Port *port, const Flag *flag, const char *otherwise);

/* True if the site is the function's own, and runs in the function's process. */
static inline bool runs_in(const Site *definition, const Site *site) {
    return site->function == definition && site->subshell == definition->subshell && !site->in_trap;
}

/* True if a set command turns some option on or off. */
bool sets_options(const Port *port, const Site *site);

/* True for ${name?text}. */
bool is_requirement(const Part *part);

/* The action and the conditions of a trap command. */
typedef struct TrapCommand {
    const Word *action; /* NULL if it only resets */
    const Word *conditions;
    bool on_exit, on_error, on_signal;
} TrapCommand;

TrapCommand trap_command(const Site *site);

static inline bool is_exit_condition(const Word *word) {
    return word_spells(word, "EXIT") || word_spells(word, "0");
}

/* Whether a function has the keyword once it is converted. */
bool ends_with_keyword(Port *port, const Site *definition);

/* True if the source's function has a behaviour that the converted one would lack. */
static inline bool function_loses(Port *port, const Site *definition, Feature which) {
    return scope_holds(port->from, which, definition->node->function->keyword) &&
           !scope_holds(port->to, which, ends_with_keyword(port, definition));
}

/* The descriptors that stand for the co-process in a converted script; NULL if none is free. */
const char *coprocess_input(Port *port);
const char *coprocess_output(Port *port);

extern const Helper newer_helper, print_helper, decimal_helper, number_helper;

/* The function `listed`, which prints a value as the listings of the source show it. */
const Helper *listed_value_helper(const Port *port);

/* A whence function that knows the source's built-ins; NULL if the target cannot have one. */
const Helper *whence_helper(Port *port);

/* Mends the numbers in `range` of a word that is evaluated as arithmetic. */
void check_expression(Port *port, const Site *site, const Word *word, Range range);

#endif
