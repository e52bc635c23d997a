/* Elapsed time, for time limits and the progress line. */
#ifndef KINSH_PORT_COMPARE_CLOCK_H
#define KINSH_PORT_COMPARE_CLOCK_H

#include <stdint.h>
#include <time.h>

/* From some fixed moment. */
static inline int64_t milliseconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

#endif
