/* A piece of parsed code. It lasts while it runs, and while any function defined in it exists. */
#ifndef KINSH_STATE_UNIT_H
#define KINSH_STATE_UNIT_H

#include "base/arena.h"
#include "syntax/tree.h"

typedef struct Shell Shell;

typedef struct Unit {
    Arena arena; /* the tree, and whatever the evaluator compiles from it */
    unsigned holders;
    Text text;
    uint32_t offset;   /* of `text` in its source */
    const char *file;  /* for messages; NULL for the main script */
    const Note *notes; /* those that --warn-for reports if their commands run */
} Unit;

/* An empty unit with one holder. */
Unit *unit_new(Shell *sh);
void unit_discard(Shell *sh, Unit *unit);

static inline Unit *unit_hold(Unit *unit) {
    unit->holders++;
    return unit;
}

static inline void unit_release(Shell *sh, Unit *unit) {
    if (--unit->holders == 0)
        unit_discard(sh, unit);
}

Text unit_text(const Unit *unit, Range range);

#endif
