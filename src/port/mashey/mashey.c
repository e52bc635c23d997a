#include "port/mashey/mashey.h"

#include <stdlib.h>

#include "dialect/shipped.h"
#include "port/engine/judge.h"
#include "port/mashey/writer.h"

static bool guards_a_jump(Text first, Text rest) {
    return text_is(first, "if") &&
           (text_has_word(rest, TEXT("goto")) || text_has_word(rest, TEXT("exit")));
}

/* Returns false as soon as it sees a line that only a later shell would have. */
static bool find_sign(Text text, Range *sign) {
    const Text own = TEXT("= breaksw end endif endsw goto onintr pump switch");
    const Text later = TEXT("case do done elif esac fi for then function foreach setenv #");
    bool found = false;
    for (Text rest = text, line, word; text_next_piece(&rest, '\n', &line);) {
        if (!text_next_word(&line, &word))
            continue;
        if (text_has_word(later, word))
            return false;
        uint32_t begin = (uint32_t)(word.data - text.data);
        if (!found && (text_has_word(own, word) || guards_a_jump(word, line))) {
            *sign = (Range){begin, begin + (uint32_t)word.length};
            found = true;
        }
    }
    return found;
}

bool mashey_recognise(Text text, Range *sign) {
    if (!find_sign(text, sign))
        return false;
    Arena arena = {0};
    Program program;
    program_read(&program, text, &arena);
    const Line *line = program.first;
    while (line && !(line->syntax_error && line->marks))
        line = line->next;
    program_free(&program);
    arena_free(&arena);
    return !line;
}

static void translate(Text text, Verdict *verdict, Translation *translation) {
    Program program;
    program_read(&program, text, &verdict->arena);
    program_write(&program, translation);
    verdict_make_room(verdict, program.mark_count);
    for (const Line *line = program.first; line; line = line->next)
        for (const Mark *mark = line->marks; mark; mark = mark->next)
            verdict->findings[verdict->finding_count++] = mark->finding;
    program_free(&program);
}

static void finish(Verdict *verdict, Translation *translation) {
    verdict_sort(verdict);
    buffer_free(&translation->text);
    free(translation->origins);
}

Verdict mashey_check(Text text) {
    Verdict verdict = {0};
    Translation translation = {0};
    translate(text, &verdict, &translation);
    Range sign = {0, 0};
    find_sign(text, &sign);
    verdict_make_room(&verdict, 1);
    verdict.findings[verdict.finding_count++] =
        finding_of(CODE_MASHEY_LANGUAGE, sign, code_info(CODE_MASHEY_LANGUAGE)->title);
    finish(&verdict, &translation);
    return verdict;
}

static Range origin_of(const void *context, uint32_t offset) {
    const Translation *translation = context;
    size_t low = 0;
    size_t high = translation->origin_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (translation->origins[middle].offset <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? translation->origins[low - 1].range : (Range){0, 0};
}

/* Without a heading, a second conversion would take the translation for the old language. */
static void convert_onward(Verdict *verdict, Text original, const Translation *translation,
                           const Dialect *target, Buffer *out) {
    Text text = buffer_text(&translation->text);
    Buffer error = {0};
    Script *script =
        script_parse(text, dialect_from_spec(MASHEY_SUCCESSOR, &verdict->arena, &error));
    buffer_free(&error);
    Verdict onward = port_convert_onward(script, target);
    if (text_equal(text, original) && !onward.rewritten_count && verdict_is_clean(&onward)) {
        verdict_free(&onward);
        onward = port_convert(script, target);
    }
    verdict_apply(&onward, text, out);
    verdict_adopt(verdict, &onward, origin_of, translation);
    verdict_free(&onward);
    script_free(script);
}

Verdict mashey_convert(Text text, const Dialect *target, Buffer *out) {
    Verdict verdict = {0};
    Translation translation = {0};
    translate(text, &verdict, &translation);
    bool fits = translation.text.length <= SCRIPT_SIZE_LIMIT;
    if (fits)
        convert_onward(&verdict, text, &translation, target, out);
    finish(&verdict, &translation);
    if (fits)
        return verdict;
    /* The translation is too large to go further, so the script stays as it is. */
    verdict_free(&verdict);
    buffer_add(out, text);
    return mashey_check(text);
}
