/* What must hold for any verdict of kinport's. */
#ifndef KINSH_TESTS_FUZZ_VERDICT_H
#define KINSH_TESTS_FUZZ_VERDICT_H

#include "fuzz.h"
#include "port/engine/judge.h"

static inline void check_verdict(const Verdict *verdict, size_t size) {
    for (size_t i = 0; i < verdict->finding_count; i++) {
        const Finding *finding = &verdict->findings[i];
        REQUIRE(finding->range.begin <= finding->range.end && finding->range.end <= size);
        REQUIRE(strlen(finding->message) > 0);
        REQUIRE(finding->source_does && finding->target_does && finding->fix);
    }
    uint32_t end = 0;
    for (size_t i = 0; i < verdict->edit_count; i++) {
        Range range = verdict->edits[i].range;
        REQUIRE(end <= range.begin && range.begin <= range.end && range.end <= size);
        end = range.end;
    }
}

/* A clean conversion is a promise, so at the least its result must parse. */
static inline void check_result(const Verdict *verdict, Text result, const Dialect *target) {
    if (!verdict_is_clean(verdict))
        return;
    Script *script = script_parse(result, target);
    REQUIRE(script->error_count == 0);
    script_free(script);
}

#endif
