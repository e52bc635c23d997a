/*
 * Converts from a Korn shell to one older than POSIX by way of POSIX, since the rules for the first
 * write POSIX and the rules for the second read it.
 */
#include "dialect/shipped.h"
#include "port/engine/state.h"

static bool needs_relay(const Script *script, const Dialect *target) {
    return dialect_has(script->dialect, SET_BUILTINS, BUILTIN_TYPESET) &&
           !dialect_has(target, SET_BUILTINS, BUILTIN_TYPESET) &&
           !dialect_has(target, SET_FORMS, FORM_ARITHMETIC) && !script_is_converted(script, target);
}

static Range place_before_edits(const void *verdict, uint32_t offset) {
    offset = verdict_origin(verdict, offset);
    return (Range){offset, offset};
}

static void run_second_leg(Verdict *verdict, const Script *script, Text halfway,
                           const Dialect *target) {
    Script *middle = script_parse_watched(halfway, &shipped_dialects[0], script->watcher);
    Verdict second =
        convert_directly(middle, target, verdict->rewritten_count ? HEADING_ALWAYS : HEADING_NEVER);
    if (second.rewritten_count && !verdict->rewritten_count) {
        verdict_free(&second);
        second = convert_directly(middle, target, HEADING_ALWAYS);
    }
    verdict_adopt(verdict, &second, place_before_edits, verdict);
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
        run_second_leg(&verdict, script, buffer_text(&halfway), target);
    } else {
        verdict_free(&verdict);
        verdict = port_check(script, target);
    }
    buffer_free(&halfway);
    return verdict;
}

Verdict port_convert_onward(const Script *script, const Dialect *target) {
    return convert_directly(script, target, HEADING_ALWAYS);
}
