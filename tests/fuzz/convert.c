/* kinport's check and convert, between any two dialects. */
#include "verdict.h"

void fuzz(Text input, Arena *arena) {
    const Dialect *source = take_dialect(&input, arena);
    const Dialect *target = take_dialect(&input, arena);
    Script *script = script_parse(input, source);
    Verdict verdict = port_check(script, target);
    check_verdict(&verdict, input.length);
    verdict_free(&verdict);

    verdict = port_convert(script, target);
    check_verdict(&verdict, input.length);
    Buffer result = {0};
    verdict_apply(&verdict, input, &result);
    check_result(&verdict, buffer_text(&result), target);
    buffer_free(&result);
    verdict_free(&verdict);
    script_free(script);
}
