/* Hints to the compiler, which vanish where it does not take them. */
#ifndef KINSH_BASE_COMPILER_H
#define KINSH_BASE_COMPILER_H

#ifdef __GNUC__
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define NEVER_NULL __attribute__((returns_nonnull))
/* Keeps a rare path's registers and stack out of its hot caller. */
#define OUT_OF_LINE __attribute__((noinline))
#else
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define PRINTF_LIKE(format_at, first_at)
#define NEVER_NULL
#define OUT_OF_LINE
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
