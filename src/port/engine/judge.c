/* Runs the rules over a script, and for convert makes sure of the result. */
#include <stdlib.h>

#include "port/engine/state.h"

static void start(Port *port, Verdict *verdict, struct PortState *state) {
    port->from = port->script->dialect;
    port->flow = flow_analyse(port->script);
    port->arena = &verdict->arena;
    port->state = state;
    if (port->converting)
        state->editor = editor_new(port->script);
    silences_read(port);
}

static void finish(Port *port) {
    struct PortState *state = port->state;
    editor_free(state->editor);
    free((void *)state->findings);
    free(state->covers);
    free((void *)state->helpers);
    buffer_free(&state->scratch);
    flow_free((Flow *)port->flow);
}

static const char *error_text(Port *port, const Dialect *dialect, const SyntaxError *error) {
    Buffer text = {0};
    dialect_add_message(dialect, error->message, text_of(error->subject), &text);
    return port_take(port, &text);
}

static void report_syntax_errors(Port *port) {
    for (size_t i = 0; i < port->script->error_count; i++) {
        const SyntaxError *error = &port->script->errors[i];
        port_report(port, CODE_SYNTAX_ERROR, NO_TRAIT, error->range, "%s cannot read this: %s",
                    dialect_name(port->from), error_text(port, port->from, error));
    }
}

static void gather_findings(const Port *port, Verdict *verdict) {
    const struct PortState *state = port->state;
    Finding *findings = arena_alloc(port->arena, state->finding_count * sizeof *findings);
    size_t count = 0;
    verdict->rewritten_count = 0;
    for (size_t i = 0; i < state->finding_count; i++) {
        Finding finding = *state->findings[i];
        finding.rewritten &= !finding.stuck;
        verdict->rewritten_count += finding.rewritten;
        finding.range = script_origin(port->script, finding.range);
        if (!finding.rewritten && !finding.silenced)
            findings[count++] = finding;
    }
    verdict->findings = findings;
    verdict->finding_count = count;
    verdict_sort(verdict);
}

static void judge(Port *port) {
    report_syntax_errors(port);
    interpreter_check(port);
    rules_run(port);
    fallback_run(port);
}

Verdict port_check(const Script *script, const Dialect *target) {
    Verdict verdict = {0};
    struct PortState state = {0};
    Port port = {.script = script, .to = target};
    start(&port, &verdict, &state);
    verdict.was_converted = script_is_converted(script, target);
    if (!verdict.was_converted)
        judge(&port);
    gather_findings(&port, &verdict);
    finish(&port);
    return verdict;
}

static Script *parse_result(const Port *port, Verdict *verdict, const Dialect *dialect) {
    editor_flatten(port->state->editor, verdict);
    Buffer text = {0};
    verdict_apply(verdict, port->script->text, &text);
    Script *result = script_parse_watched(buffer_text(&text), dialect, port->script->watcher);
    buffer_free(&text);
    return result;
}

/* The last line of defence: what is about to be promised must at least parse in the target. */
static void verify_syntax(Port *port, Verdict *verdict) {
    Script *result = parse_result(port, verdict, port->to);
    if (result->error_count) {
        uint32_t offset = verdict_origin(verdict, result->errors[0].range.begin);
        port_report(port, CODE_MISSING_SYNTAX, NO_TRAIT, (Range){offset, offset},
                    "%s cannot read this: %s", dialect_name(port->to),
                    error_text(port, port->to, &result->errors[0]));
        gather_findings(port, verdict);
    }
    script_free(result);
}

/* True if the rules would find nothing to do in the result, were it taken for the source again. */
static bool is_fixed_point(const Port *first, Verdict *verdict) {
    Script *result = parse_result(first, verdict, first->from);
    Verdict again = {0};
    struct PortState state = {0};
    Port port = {.script = result, .to = first->to, .converting = true};
    start(&port, &again, &state);
    judge(&port);
    gather_findings(&port, &again);
    bool fixed = !again.rewritten_count && verdict_is_clean(&again) == verdict_is_clean(verdict);
    finish(&port);
    verdict_free(&again);
    script_free(result);
    return fixed;
}

bool was_given_up(const Port *port, const Finding *finding) {
    const struct PortState *state = port->state;
    return state->given_up_count && bsearch(finding, state->given_up, state->given_up_count,
                                            sizeof *finding, compare_finding_places);
}

/* Lists the findings that are stuck. True if one of them has left edits behind. */
static bool list_given_up(Port *port) {
    struct PortState *state = port->state;
    Finding *stuck = arena_alloc(port->arena, state->finding_count * sizeof *stuck);
    bool half_done = false;
    state->given_up = stuck;
    state->given_up_count = 0;
    for (size_t i = 0; i < state->finding_count; i++) {
        if (state->findings[i]->stuck) {
            stuck[state->given_up_count++] = *state->findings[i];
            half_done |= state->findings[i]->rewritten;
        }
    }
    qsort(stuck, state->given_up_count, sizeof *stuck, compare_finding_places);
    return half_done;
}

/* Edits are undone by starting again without them. */
static void judge_until_whole(Port *port) {
    enum { ATTEMPTS = 4 };
    struct PortState *state = port->state;
    size_t marks = state->finding_count;
    judge(port);
    for (int attempt = 1; attempt < ATTEMPTS && list_given_up(port); attempt++) {
        editor_free(state->editor);
        state->editor = editor_new(port->script);
        state->finding_count = marks;
        state->cover_count = state->helper_count = 0;
        state->claimed = NULL;
        port->plan = NULL;
        port->survey = NULL;
        judge(port);
    }
}

static void convert(Port *port, Verdict *verdict) {
    judge_until_whole(port);
    gather_findings(port, verdict);
    if (verdict_is_clean(verdict))
        verify_syntax(port, verdict);
    bool edited = verdict->rewritten_count || !verdict_is_clean(verdict);
    if (interpreter_rewrite(port) || edited) {
        self_reading_check(port, edited);
        gather_findings(port, verdict);
    }
    add_review_marks(port, verdict);
    /* Unless both have comments, the source would take a mark for a command. */
    bool marked = !verdict_is_clean(verdict) &&
                  !(feature(port->from, FEATURE_COMMENTS) && feature(port->to, FEATURE_COMMENTS));
    if (port->state->helper_count || port->state->heading == HEADING_ALWAYS || marked ||
        (port->state->heading == HEADING_IF_NEEDED && verdict->rewritten_count &&
         !is_fixed_point(port, verdict)))
        add_heading_and_helpers(port);
    editor_flatten(port->state->editor, verdict);
}

Verdict convert_directly(const Script *script, const Dialect *target, Heading heading) {
    Verdict verdict = {0};
    struct PortState state = {.heading = heading};
    Port port = {.script = script, .to = target, .converting = true};
    start(&port, &verdict, &state);
    verdict.was_converted = script_is_converted(script, target);
    if (verdict.was_converted) {
        gather_findings(&port, &verdict);
        verify_syntax(&port, &verdict);
    } else {
        convert(&port, &verdict);
    }
    finish(&port);
    return verdict;
}
