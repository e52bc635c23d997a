/* Diagnostics. `complain` reports and returns; `fail` reports and throws THROWN_ERROR. */
#ifndef KINSH_STATE_ERROR_H
#define KINSH_STATE_ERROR_H

#include "state/shell.h"

/* The status after a syntax error, in every dialect. */
enum { SYNTAX_STATUS = 2 };

void complain(Shell *sh, Message message, Text subject);
/* The same, followed by the system's reason for `errno`. */
void complain_errno(Shell *sh, Message message, Text subject);
/* For messages that have no historical wording. */
PRINTF_LIKE(2, 3) void complainf(Shell *sh, const char *format, ...);
void complain_of_syntax(Shell *sh, const SyntaxError *error);

/* Writes `text` where messages go, without saying where the shell is. */
void write_message(Shell *sh, Text text);

static inline int error_status(const Shell *sh) {
    return shell_feature(sh, FEATURE_ERROR_STATUS);
}

/* Throws for an error that has been reported. */
_Noreturn void give_up(Shell *sh, int status);

/* These end with the dialect's error status. */
_Noreturn void fail(Shell *sh, Message message, Text subject);
_Noreturn void fail_errno(Shell *sh, Message message, Text subject);
PRINTF_LIKE(2, 3) _Noreturn void failf(Shell *sh, const char *format, ...);

/* Fails if calls are nested to the limit or the stack is low; `what` is being entered. */
void check_depth(Shell *sh, Text what);

/*
 * hint.c. After a complaint, each of these adds a line that names the shipped dialects that have
 * what was missing, if there are any.
 */
void hint_trait(Shell *sh, Trait trait);
void hint_flag(Shell *sh, BuiltinId builtin, char letter);
void hint_option_letter(Shell *sh, char letter);
void hint_command(Shell *sh, Text name);
/* `text` did not parse, and starts at position `offset`. */
void hint_syntax(Shell *sh, Text text, uint32_t offset, const SyntaxError *error);

/* Complains, hints at the trait, and gives up. */
_Noreturn void fail_lacking(Shell *sh, Message message, Text subject, Trait trait);

#endif
