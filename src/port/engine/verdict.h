/* The two things that kinport does with a script and a target: check it, and convert it. */
#ifndef KINSH_PORT_ENGINE_VERDICT_H
#define KINSH_PORT_ENGINE_VERDICT_H

#include "port/catalogue.h"
#include "port/script/script.h"

/* No string is NULL. Each is a sentence or phrase without a full stop, but for `fix`. */
typedef struct Finding {
    Code code;
    Severity severity;
    Range range; /* in the file, once the finding is in a Verdict */
    const char *message;
    const char *source_does; /* "" if the message says it all */
    const char *target_does;
    const char *fix;
    bool rewritten; /* convert dealt with it */
    bool stuck;     /* private: one of its edits could not be made */
    bool silenced;  /* private */
} Finding;

typedef struct Edit {
    Range range;
    Text text;
} Edit;

typedef struct Verdict {
    Finding *findings; /* in order of position, without those that a comment silences */
    size_t finding_count;
    Edit *edits; /* on the script's text: in order, and none overlaps another */
    size_t edit_count;
    size_t rewritten_count; /* findings that the edits deal with */
    Arena arena;
} Verdict;

/* The source dialect is the one that the script was parsed in. There are no edits. */
Verdict port_check(const Script *script, const Dialect *target);

/*
 * The edits include the #! line, helper functions, and a mark above each error or warning that
 * remains. The findings are only those that remain. If the result has helpers, or would not
 * survive a second conversion, it gets a heading; both functions leave a script with that alone.
 */
Verdict port_convert(const Script *script, const Dialect *target);

/* True if there is no error or warning, so that the status is 0. */
bool verdict_is_clean(const Verdict *verdict);

/* Adds `text` with the edits made. */
void verdict_apply(const Verdict *verdict, Text text, Buffer *out);

void verdict_free(Verdict *verdict);

#endif
