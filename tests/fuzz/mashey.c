/* The reader of PWB 1.0 scripts, and their conversion to any dialect. */
#include "port/mashey/mashey.h"

#include "verdict.h"

void fuzz(Text input, Arena *arena) {
    const Dialect *target = take_dialect(&input, arena);
    Range sign;
    if (mashey_recognise(input, &sign))
        REQUIRE(sign.begin <= sign.end && sign.end <= input.length);
    Verdict verdict = mashey_check(input);
    check_verdict(&verdict, input.length);
    verdict_free(&verdict);

    Buffer result = {0};
    verdict = mashey_convert(input, target, &result);
    check_verdict(&verdict, input.length);
    check_result(&verdict, buffer_text(&result), target);
    buffer_free(&result);
    verdict_free(&verdict);
}
