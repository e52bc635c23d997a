/* The rules for the Korn shells, in the order in which they run at each place. */
#include "port/korn/korn.h"

const Rule *const korn_rules[] = {
    &scope_rule,
    &korn_word_rule,
    &korn_redirection_rule,
    &expression_rule,
    &probe_rule,
    &listing_rule,
    &print_rule,
    &korn_read_rule,
    &typeset_rule,
    &array_rule,
    &arithmetic_command_rule,
    &condition_rule,
    &alias_rule,
    &whence_rule,
    &autoload_rule,
    &korn_cd_rule,
    &korn_builtin_rule,
    &korn_option_rule,
    &trace_rule,
    &indirect_rule,
    &unspecified_rule,
    &select_rule,
    &format_rule,
    &function_trap_rule,
    &function_rule,
    &coprocess_rule,
    &pipeline_rule,
    NULL,
};

KornPlan *plan_of(Port *port) {
    if (!port->plan)
        port->plan = ARENA_NEW(port->arena, KornPlan);
    return port->plan;
}
