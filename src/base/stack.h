/* Tells recursive code when the C stack is nearly used up, whatever `ulimit -s` allows. */
#ifndef KINSH_BASE_STACK_H
#define KINSH_BASE_STACK_H

#include <stdbool.h>
#include <stdint.h>

#include "base/compiler.h"

extern uintptr_t stack_watermark;

/* Call once from main. Until then the stack never counts as low. */
void stack_guard_start(char *const *argv);
/* Call after the limit on the stack has been changed. */
void stack_guard_reset(void);
bool stack_below_watermark(uintptr_t position);

static inline uintptr_t stack_position(void) {
#ifdef __GNUC__
    /* Under AddressSanitizer a local variable may live on the heap. */
    return (uintptr_t)__builtin_frame_address(0);
#else
    char local;
    return (uintptr_t)&local;
#endif
}

static inline bool stack_is_low(void) {
    uintptr_t position = stack_position();
    return UNLIKELY(position < stack_watermark) && stack_below_watermark(position);
}

#endif
