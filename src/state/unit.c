#include "state/unit.h"

#include <stdlib.h>

#include "base/memory.h"
#include "state/shell.h"

Unit *unit_new(Shell *sh) {
    Unit *unit = sh->spare_unit ? sh->spare_unit : xcalloc(1, sizeof *unit);
    sh->spare_unit = NULL;
    *unit = (Unit){.arena = unit->arena, .holders = 1, .text = TEXT("")};
    return unit;
}

void unit_discard(Shell *sh, Unit *unit) {
    if (sh->spare_unit) {
        arena_free(&unit->arena);
        free(unit);
    } else {
        arena_reset(&unit->arena);
        sh->spare_unit = unit;
    }
}

Text unit_text(const Unit *unit, Range range) {
    return range_text(range, unit->text, unit->offset);
}
