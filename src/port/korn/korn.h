/* What the rules for the Korn shells share. */
#ifndef KINSH_PORT_KORN_KORN_H
#define KINSH_PORT_KORN_KORN_H

#include "port/rewrite/printf.h"
#include "port/rewrite/rewrite.h"

/* Each table is made, in the port's arena, by the rule that needs it. */
typedef struct KornPlan {
    struct Formats *formats;
    struct Scope *scopes; /* by site */
    struct CoprocessPipes *pipes;
    Helper whence;

} KornPlan;

NEVER_NULL KornPlan *plan_of(Port *port);

extern const Rule alias_rule, arithmetic_command_rule, array_rule, autoload_rule, condition_rule,
    coprocess_rule, korn_cd_rule, expression_rule, format_rule, function_rule, function_trap_rule,
    indirect_rule, unspecified_rule, listing_rule, probe_rule, korn_builtin_rule, korn_option_rule,
    korn_redirection_rule, korn_word_rule, pipeline_rule, print_rule, korn_read_rule, scope_rule,
    select_rule, trace_rule, typeset_rule, whence_rule;

/* For a command that the source rejected: makes it fail still, if the script counts on that. */
void keep_failing(Port *port, Finding *finding, const Site *site);

/* A (( )) command without its redirections. */
static inline Range arithmetic_range(const Node *node) {
    Range inside = node->arithmetic.expression->range;
    return (Range){inside.begin - 2, inside.end + 2};
}

/* What follows -u, as text for a redirection; `otherwise` if nothing does. */
const char *flag_descriptor(Port *port, const Flag *flag, const char *otherwise);

/* True if the site is the function's own, and runs in the function's process. */
static inline bool runs_in(const Site *definition, const Site *site) {
    return site->function == definition && site->subshell == definition->subshell && !site->in_trap;
}

/* Whether a function has the keyword once it is converted. */
bool ends_with_keyword(Port *port, const Site *definition);

/* True if the source's function has a behaviour that the converted one would lack. */
static inline bool function_loses(Port *port, const Site *definition, Feature which) {
    return feature_holds_in_function(port->from, which, definition->node->function->keyword) &&
           !feature_holds_in_function(port->to, which, ends_with_keyword(port, definition));
}

/* The descriptors that stand for the co-process in a converted script; NULL if none is free. */
const char *coprocess_input(Port *port);
const char *coprocess_output(Port *port);

extern const Helper newer_helper, decimal_helper, number_helper;

/* The function `listed`, which prints a value as the listings of the source show it. */
const Helper *listed_value_helper(const Port *port);

/* A whence function that knows the source's built-ins; NULL if the target cannot have one. */
const Helper *whence_helper(Port *port);

/* Mends the numbers in `range` of a word that is evaluated as arithmetic. */
void check_expression(Port *port, const Site *site, const Word *word, Range range);

/* Makes `name()` of `function name`, leaving the name itself open to edits. */
void drop_keyword(Port *port, Finding *finding, const FunctionDefinition *function);

#endif
