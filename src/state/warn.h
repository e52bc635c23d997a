/* --warn-for: reports each place at which the run depends on what another dialect does otherwise.
 */
#ifndef KINSH_STATE_WARN_H
#define KINSH_STATE_WARN_H

#include "state/shell.h"

/* `log` is a file to append to, or NULL for standard error. */
void warnings_start(Shell *sh, const Dialect *target, const char *log);

void warn_about_trait(Shell *sh, Trait trait);
void warn_about_builtin(Shell *sh, BuiltinId builtin);
void warn_about_program(Shell *sh, Text name);
void warn_before_command(Shell *sh, const Node *node);
void warn_if_status_is_used(Shell *sh, Feature which);
void warn_if_effects_are_used(Shell *sh, const Node *node, Feature which);
void warn_about_scope(Shell *sh, Feature which);
void warn_about_flag(Shell *sh, BuiltinId builtin, char letter);

/* Call these where another answer in the table would have changed what has just been done. */
static inline void depends_on(Shell *sh, Feature which) {
    if (UNLIKELY(sh->warnings))
        warn_about_trait(sh, feature_trait(which));
}

static inline void depends_on_word(Shell *sh, WordSet set, int member) {
    if (UNLIKELY(sh->warnings))
        warn_about_trait(sh, word_trait(set, member));
}

static inline void depends_on_flag(Shell *sh, BuiltinId builtin, char letter) {
    if (UNLIKELY(sh->warnings))
        warn_about_flag(sh, builtin, letter);
}

/* For a feature that was declared with SCOPE, as it bears on the running function. */
static inline void depends_on_scope(Shell *sh, Feature which) {
    if (UNLIKELY(sh->warnings))
        warn_about_scope(sh, which);
}

/* The feature has decided $?, which matters only if that is then looked at. */
static inline void status_depends_on(Shell *sh, Feature which) {
    if (UNLIKELY(sh->warnings))
        warn_if_status_is_used(sh, which);
}

/* The feature decides whether `node` is a subshell, which matters only if it changes something. */
static inline void effects_depend_on(Shell *sh, const Node *node, Feature which) {
    if (UNLIKELY(sh->warnings))
        warn_if_effects_are_used(sh, node, which);
}

/* The value of a feature that decides the matter in hand. */
static inline int32_t decided_by(Shell *sh, Feature which) {
    depends_on(sh, which);
    return shell_feature(sh, which);
}

/* The other dialect, or NULL; for code that can work out whether it would do the same. */
const Dialect *warn_target(const Shell *sh);

#endif
