/* The reports of --warn-for that come from trying a command in both dialects. */
#include "state/warn_private.h"

/* What a shell has when it is not trying something out. */
typedef struct Normal {
    Shell *sh;
    const Dialect *dialect;
    Warnings *warnings;
    Buffer outcome;
} Normal;

static void return_to_normal(void *data) {
    Normal *normal = data;
    normal->sh->dialect = normal->dialect;
    normal->sh->warnings = normal->warnings;
    buffer_free(&normal->outcome);
}

static Text outcome_in(Shell *sh, const Trial *trial, const Dialect *dialect) {
    Normal normal = {.sh = sh, .dialect = sh->dialect, .warnings = sh->warnings};
    Cleanup cleanup;
    cleanup_push(&sh->unwind, &cleanup, return_to_normal, &normal);
    sh->dialect = dialect;
    sh->warnings = NULL;
    trial->outcome(sh, trial->data, &normal.outcome);
    Text outcome = arena_text(&sh->scratch, buffer_text(&normal.outcome));
    cleanup_pop(&sh->unwind, &cleanup);
    return outcome;
}

static void copy_trait(Dialect *to, const Dialect *from, Trait trait) {
    if (trait.set == SET_COUNT)
        to->features[trait.member] = trait_value(from, trait);
    else
        dialect_put(to, trait.set, trait.member, trait_value(from, trait));
}

void warn_by_trial(Shell *sh, const Trial *trial) {
    Dialect mixed = *sh->dialect;
    bool any_differs = false;
    for (size_t i = 0; i < trial->count; i++) {
        any_differs |= warn_differs(sh, trial->suspects[i]);
        copy_trait(&mixed, warn_target(sh), trial->suspects[i]);
    }
    if (!any_differs)
        return;
    Text theirs = outcome_in(sh, trial, &mixed);
    if (text_equal(theirs, outcome_in(sh, trial, sh->dialect)))
        return;
    /* A suspect is cleared if the other dialect's outcome comes about without it. */
    for (size_t i = 0; i < trial->count; i++) {
        Trait suspect = trial->suspects[i];
        copy_trait(&mixed, sh->dialect, suspect);
        if (!warn_differs(sh, suspect) || text_equal(theirs, outcome_in(sh, trial, &mixed)))
            continue;
        copy_trait(&mixed, warn_target(sh), suspect);
        warn_at(sh, sh->line, suspect, trial->detail ? trial->detail : "");
    }
}
