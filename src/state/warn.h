/* --warn-for: reports each place at which the run depends on what another dialect does otherwise.
 */
#ifndef KINSH_STATE_WARN_H
#define KINSH_STATE_WARN_H

#include "state/shell.h"

void warn_about_trait(Shell *sh, Trait trait);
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

/* The value of a feature that decides the matter in hand. */
static inline int32_t decided_by(Shell *sh, Feature which) {
    depends_on(sh, which);
    return shell_feature(sh, which);
}

/* The other dialect, or NULL; for code that can work out whether it would do the same. */
const Dialect *warn_target(const Shell *sh);

#endif
