#include "base/stack.h"

#include <sys/resource.h>

enum {
    ALWAYS_AVAILABLE = 16 << 10,
    RESERVE = 48 << 10, /* for the leaves: libc, pcre2, and reporting the error */
    MOST_USED = 64 << 20,
};

uintptr_t stack_watermark;
static uintptr_t stack_start;
static uintptr_t argument_space;

void stack_guard_reset(void) {
    stack_watermark = stack_start ? stack_start - ALWAYS_AVAILABLE : 0;
}

void stack_guard_start(char *const *argv) {
    stack_start = stack_position();
    stack_guard_reset();
    /* The arguments and the environment lie above main, and count against the limit. */
    uintptr_t first = (uintptr_t)argv[0];
    argument_space =
        first > stack_start && first - stack_start < MOST_USED ? first - stack_start : 0;
}

/* The real limit is asked for only by the few runs that go deep. */
bool stack_below_watermark(uintptr_t position) {
    struct rlimit limit;
    uintptr_t size = MOST_USED;
    if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < MOST_USED)
        size = (uintptr_t)limit.rlim_cur;
    /* The system gives the strings of the arguments at most a quarter of the stack. */
    uintptr_t unusable = size / 4 + argument_space + RESERVE;
    if (size > unusable + ALWAYS_AVAILABLE)
        stack_watermark = stack_start - (size - unusable);
    return position < stack_watermark;
}
