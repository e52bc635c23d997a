/* Works out what becomes of each command's status. */
#include "port/survey/survey.h"

/* Each round carries the facts through one more level of function calls. */
enum { ROUNDS = 3, LOOK_BACK = 32 };

typedef struct StatusFacts {
    StatusUse use;
    bool reads_earlier;
} StatusFacts;

static StatusUse greater(StatusUse a, StatusUse b) {
    return a > b ? a : b;
}

const Site *lone_builtin(const Port *port, const Site *host, const Part *part) {
    const Node *body = part->substitution.body;
    if (!body || body->next || body->kind != NODE_SIMPLE)
        return NULL;
    const Site *site = site_child(port->script, host, body);
    bool builtin =
        site && site->name && !runs_program(port, site) && !flow_callee(port->flow, site);
    return builtin && !is_named(site, "eval .") ? site : NULL;
}

/* True for an assignment in a dialect where that leaves $? as it was. */
static bool is_transparent(const Port *port, const Site *site) {
    if (!feature(port->from, FEATURE_IDLE_KEEPS_STATUS) || !is_kind(site, NODE_SIMPLE) ||
        site->name)
        return false;
    for (const WordSite *at = site->words; at; at = at->next) {
        const Part *part = find_part(at->word, is_substitution);
        if (part && lone_builtin(port, site, part))
            return false;
    }
    return true;
}

/* True if `child` may be the first thing that its parent runs. */
static bool may_run_first(const Site *child) {
    if (child->role == ROLE_TRAP || (child->previous && child->role != ROLE_STAGE))
        return false;
    NodeKind kind = child->parent->node->kind;
    return child->role != ROLE_BODY ||
           (kind != NODE_IF && kind != NODE_WHILE && kind != NODE_FUNCTION);
}

static bool finds_earlier_status(const Port *port, const StatusFacts *facts, const Site *site) {
    for (const WordSite *at = site->words; at; at = at->next)
        if (at->word->flags & WORD_SUBSTITUTED && find_part(at->word, is_status_parameter))
            return true;
    if (site->name && (site->builtin == BUILTIN_EXIT || site->builtin == BUILTIN_RETURN))
        return !arguments_of(site);
    const Routine *callee = site->name ? flow_callee(port->flow, site) : NULL;
    if (callee && facts[callee->definition->index + 1].reads_earlier)
        return true;
    if (is_kind(site, NODE_IF) && !site->node->branches->condition)
        return true;
    FOR_EACH_CHILD(port, site, child) {
        if (may_run_first(child) && facts[child->index].reads_earlier)
            return true;
    }
    return false;
}

static StatusUse use_before(const Port *port, const StatusFacts *facts, const Site *next) {
    if (facts[next->index].reads_earlier)
        return STATUS_READ;
    return is_transparent(port, next) ? facts[next->index].use : STATUS_IGNORED;
}

static StatusUse use_by_callers(const Port *port, const StatusFacts *facts, const Site *function) {
    const Routine *routine = flow_routine(port->flow, function->node->function->name);
    StatusUse use = STATUS_IGNORED;
    for (size_t i = 0; routine && routine->definition == function && i < routine->call_count; i++)
        use = greater(use, facts[routine->calls[i]->index].use);
    return use;
}

static StatusUse use_of_condition(const Port *port, const StatusFacts *facts, const Site *site) {
    for (const Site *branch = site_at(port, site->end, site->parent->end); branch;
         branch = site_at(port, branch->end, site->parent->end))
        if (!branch->previous && facts[branch->index].reads_earlier)
            return STATUS_READ;
    return STATUS_TESTED;
}

static StatusUse use_at_end_of_body(const Port *port, const StatusFacts *facts,
                                    const Site *parent) {
    switch (parent->node->kind) {
    case NODE_NOT:
        return STATUS_TESTED;
    case NODE_BACKGROUND:
        return port->flow->uses_builtin[BUILTIN_WAIT] ? STATUS_OF_SCRIPT : STATUS_IGNORED;
    case NODE_FUNCTION:
        return use_by_callers(port, facts, parent);
    default:
        return facts[parent->index].use;
    }
}

static StatusUse use_at_end_of_list(const Port *port, const StatusFacts *facts, const Site *site) {
    switch (site->role) {
    case ROLE_TOP:
        return STATUS_OF_SCRIPT;
    case ROLE_TRAP:
        return STATUS_IGNORED;
    case ROLE_CONDITION:
        return use_of_condition(port, facts, site);
    case ROLE_BODY:
        return use_at_end_of_body(port, facts, site->parent);
    case ROLE_SUBSTITUTION:
        return is_kind(site->parent, NODE_SIMPLE) && !site->parent->name
                   ? facts[site->parent->index].use
                   : STATUS_IGNORED;
    default:
        return facts[site->parent->index].use;
    }
}

static StatusUse find_use(const Port *port, const StatusFacts *facts, const Site *site) {
    if (!site->next)
        return use_at_end_of_list(port, facts, site);
    if (site->role == ROLE_STAGE)
        return STATUS_IGNORED;
    StatusUse use = use_before(port, facts, site->next);
    if (site->role != ROLE_OPERAND)
        return use;
    bool may_be_last = site->next->node->connector == CONNECTOR_AND;
    return greater(greater(use, STATUS_TESTED),
                   may_be_last ? facts[site->parent->index].use : STATUS_IGNORED);
}

static void find_uses_in_list(const Port *port, StatusFacts *facts, const Site *site) {
    while (site->next)
        site = site->next;
    for (; site; site = site->previous)
        facts[site->index].use = find_use(port, facts, site);
}

static const StatusFacts *status_facts(Port *port, const Site *site) {
    Survey *survey = survey_of(port);
    if (survey->statuses)
        return &survey->statuses[site->index];
    StatusFacts *facts = survey->statuses = table_by_site(port, sizeof *facts);
    Site *const *sites = port->script->sites;
    for (int round = port->flow->routines.count ? ROUNDS : 1; round > 0; round--) {
        for (size_t i = port->script->site_count; i-- > 0;)
            facts[i].reads_earlier = finds_earlier_status(port, facts, sites[i]);
        for (size_t i = 0; i < port->script->site_count; i++)
            if (!sites[i]->previous)
                find_uses_in_list(port, facts, sites[i]);
    }
    return &facts[site->index];
}

StatusUse status_use(Port *port, const Site *site) {
    return status_facts(port, site)->use;
}

bool reads_earlier_status(Port *port, const Site *site) {
    return status_facts(port, site)->reads_earlier;
}

bool always_succeeds(const Port *port, const Site *site) {
    return is_named(site, ": true echo nlecho print printf pwd set export readonly local trap") &&
           !flow_callee(port->flow, site);
}

static bool follows_success(const Site *site) {
    if (site->role == ROLE_OPERAND)
        return site->node->connector == CONNECTOR_AND;
    if (site->previous || site->role != ROLE_BODY)
        return !site->previous && site->role == ROLE_TOP;
    const Node *parent = site->parent->node;
    if (parent->kind == NODE_WHILE)
        return !parent->loop->until;
    for (const Clause *branch = parent->kind == NODE_IF ? parent->branches : NULL; branch;
         branch = branch->next)
        if (branch->body == site->node)
            return !branch->is_else;
    return false;
}

bool may_follow_failure(const Port *port, const Site *site) {
    for (unsigned step = 0; step < LOOK_BACK; step++) {
        if (follows_success(site))
            return false;
        if (site->previous && site->role != ROLE_STAGE) {
            site = site->previous;
            if (!is_transparent(port, site))
                return !always_succeeds(port, site);
        } else {
            site = site->parent;
            if (site->in_trap || is_named(site, "trap") ||
                (site->node->kind >= NODE_IF && !is_kind(site, NODE_CASE)))
                return true;
        }
    }
    return true;
}
