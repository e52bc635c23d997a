/*
 * Converts from a Korn shell to one older than POSIX by way of POSIX, since the rules for the first
 * write POSIX and the rules for the second read it.
 */
#include "dialect/shipped.h"
#include "port/engine/state.h"

static bool needs_relay(const Script *script, const Dialect *target) {
    if (!dialect_has(script->dialect, SET_BUILTINS, BUILTIN_TYPESET) ||
        dialect_has(target, SET_BUILTINS, BUILTIN_TYPESET) ||
        dialect_has(target, SET_FORMS, FORM_ARITHMETIC))
        return false;
    Arena scratch = {0};
    bool done = is_converted(&(Port){.script = script, .to = target, .arena = &scratch});
    arena_free(&scratch);
    return !done;
}

static Finding adopted(Arena *arena, Finding finding) {
    const char **strings[] = {&finding.message, &finding.source_does, &finding.target_does,
                              &finding.fix};
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        *strings[i] = arena_string(arena, text_of(*strings[i]));
    return finding;
}

/* Notes from the second leg would be about text that the user has never seen. */
static void merge_findings(Verdict *first, const Verdict *second) {
    Finding *merged =
        arena_alloc(&first->arena, (first->finding_count + second->finding_count) * sizeof *merged);
    size_t count = 0;
    size_t own = 0;
    for (size_t i = 0; i < second->finding_count; i++) {
        Finding finding = second->findings[i];
        if (finding.code == CODE_LEFT_FOR_REVIEW || finding.severity == SEVERITY_NOTE)
            continue;
        finding.range.begin = finding.range.end = offset_before_edits(first, finding.range.begin);
        while (own < first->finding_count &&
               first->findings[own].range.begin <= finding.range.begin)
            merged[count++] = first->findings[own++];
        merged[count++] = adopted(&first->arena, finding);
    }
    while (own < first->finding_count)
        merged[count++] = first->findings[own++];
    first->findings = merged;
    first->finding_count = count;
}

static void convert_onward(Verdict *verdict, const Script *script, Text halfway,
                           const Dialect *target) {
    Script *middle = script_parse(halfway, &shipped_dialects[0]);
    Verdict second =
        convert_directly(middle, target, verdict->rewritten_count ? HEADING_ALWAYS : HEADING_NEVER);
    if (second.rewritten_count && !verdict->rewritten_count) {
        verdict_free(&second);
        second = convert_directly(middle, target, HEADING_ALWAYS);
    }
    merge_findings(verdict, &second);
    Buffer result = {0};
    verdict_apply(&second, middle->text, &result);
    verdict->edits = ARENA_NEW(&verdict->arena, Edit);
    *verdict->edits = (Edit){{0, (uint32_t)script->text.length},
                             arena_text(&verdict->arena, buffer_text(&result))};
    verdict->edit_count = 1;
    verdict->rewritten_count += second.rewritten_count;
    buffer_free(&result);
    verdict_free(&second);
    script_free(middle);
}

Verdict port_convert(const Script *script, const Dialect *target) {
    if (!needs_relay(script, target))
        return convert_directly(script, target, HEADING_IF_NEEDED);
    Verdict verdict = convert_directly(script, &shipped_dialects[0], HEADING_NEVER);
    Buffer halfway = {0};
    verdict_apply(&verdict, script->text, &halfway);
    if (halfway.length <= SCRIPT_SIZE_LIMIT) {
        convert_onward(&verdict, script, buffer_text(&halfway), target);
    } else {
        verdict_free(&verdict);
        verdict = port_check(script, target);
    }
    buffer_free(&halfway);
    return verdict;
}
