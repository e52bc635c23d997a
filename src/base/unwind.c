#include "base/unwind.h"

#include <assert.h>
#include <setjmp.h>

struct Catch {
    Catch *outer;
    Cleanup *cleanups;
    sigjmp_buf resume;
};

int unwind_protect(Unwind *unwind, void (*body)(void *data), void *data) {
    Catch here;
    here.outer = unwind->innermost;
    here.cleanups = unwind->cleanups;
    unwind->innermost = &here;
    /* Signal handlers never throw, so the signal mask needs no saving. */
    if (sigsetjmp(here.resume, 0) == 0) {
        body(data);
        unwind->reason = 0;
    }
    unwind->innermost = here.outer;
    return unwind->reason;
}

void unwind_throw(Unwind *unwind, int reason) {
    Catch *target = unwind->innermost;
    assert(target && reason != 0);
    while (unwind->cleanups != target->cleanups)
        cleanup_pop(unwind, unwind->cleanups);
    unwind->reason = reason;
    siglongjmp(target->resume, 1);
}
