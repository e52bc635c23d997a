/* The one way in which errors leave a computation: throw, clean up, resume at a protected call. */
#ifndef KINSH_BASE_UNWIND_H
#define KINSH_BASE_UNWIND_H

#include <stdbool.h>

/* Lives in the frame of the function that pushes it; it runs while that frame still exists. */
typedef struct Cleanup {
    struct Cleanup *outer;
    void (*run)(void *data);
    void *data;
} Cleanup;

typedef struct Catch Catch;

typedef struct Unwind {
    Catch *innermost;
    Cleanup *cleanups;
    int reason;
} Unwind;

/* Calls `body`. Returns 0 if it returns, or else the reason that was thrown. */
int unwind_protect(Unwind *unwind, void (*body)(void *data), void *data);

/* `reason` is not 0. */
_Noreturn void unwind_throw(Unwind *unwind, int reason);

static inline void cleanup_push(Unwind *unwind, Cleanup *cleanup, void (*run)(void *), void *data) {
    *cleanup = (Cleanup){unwind->cleanups, run, data};
    unwind->cleanups = cleanup;
}

/* Removes the latest clean-up and runs it. */
static inline void cleanup_pop(Unwind *unwind, Cleanup *cleanup) {
    unwind->cleanups = cleanup->outer;
    cleanup->run(cleanup->data);
}

#endif
