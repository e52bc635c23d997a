/*
 * Matches any pattern in one pass over the subject, by following every way of matching at once.
 *
 * A Run is the set of places in the pattern that the text so far can have reached. Each entry into
 * a !( ) starts an inner run of that group's list, and the outer run may leave the group whenever
 * the inner one does not accept. Equal runs are merged, so few are alive at a time. Nothing here
 * recurses, so groups can nest to any depth.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "expand/pattern_atoms.h"

typedef struct Run Run;

/* An atom, or one character of a literal. The states are in the order in which they are matched. */
typedef struct State {
    AtomKind kind;
    uint32_t character;
    char group;
    const Bracket *bracket;
    struct State *open;  /* of a bar or a close: where its group opens */
    struct State *close; /* of an open */
    struct State *next;  /* of an open or a bar: the bar or close that ends the alternative */
    Run *start;          /* of a !( : its inner run before any text */
    uint64_t seen;       /* the serial number of the last run to reach it */
} State;

struct Run {
    State *group;   /* the open of its list */
    State **places; /* those that wait for a character */
    Run **inner;
    size_t place_count, inner_count;
    bool accepts;
    uint64_t hash; /* does not depend on the order of the members */
    uint64_t seen;
    uint64_t advanced; /* the step in which `successor` was set */
    Run *successor;
    Run *same_bucket;
};

typedef struct RunList {
    Run **items;
    size_t count, capacity;
} RunList;

typedef struct Bucket {
    Run *first;
    uint64_t step; /* it is empty in any other step */
} Bucket;

typedef struct Machine {
    Arena lasting;  /* states and starting runs */
    Arena steps[2]; /* the runs of this step and of the one before */
    uint64_t step, serial;
    Run run; /* the one being built */
    RunList inner, waiting;
    State **pending; /* reached, but not yet followed */
    size_t pending_count;
    Bucket *buckets;
    size_t bucket_count; /* a power of two */
    size_t run_count;    /* in this step */
} Machine;

static void run_list_add(RunList *list, Run *run) {
    if (list->count == list->capacity)
        list->items = grow_array(list->items, &list->capacity, list->count + 1, sizeof(Run *));
    list->items[list->count++] = run;
}

static uint64_t hash_address(const void *address) {
    uint64_t hash = (uintptr_t)address * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

static void begin_run(Machine *machine, State *group) {
    machine->serial++;
    machine->inner.count = 0;
    machine->run = (Run){.group = group, .places = machine->run.places};
    machine->run.hash = hash_address(group);
}

static inline void reach(Machine *machine, State *state) {
    if (state->seen != machine->serial) {
        state->seen = machine->serial;
        machine->pending[machine->pending_count++] = state;
    }
}

static void reach_alternatives(Machine *machine, State *open) {
    for (State *state = open; state != open->close; state = state->next)
        reach(machine, state + 1);
}

static void add_inner(Machine *machine, Run *inner) {
    if (inner->seen == machine->serial)
        return;
    inner->seen = machine->serial;
    run_list_add(&machine->inner, inner);
    machine->run.hash += hash_address(inner);
    if (!inner->accepts)
        reach(machine, inner->group->close + 1);
}

static void enter_group(Machine *machine, State *open) {
    if (open->group == '!') {
        add_inner(machine, open->start);
        return;
    }
    reach_alternatives(machine, open);
    if (open->group == '?' || open->group == '*')
        reach(machine, open->close + 1);
}

static void end_alternative(Machine *machine, State *open) {
    if (open == machine->run.group) {
        machine->run.accepts = true;
        return;
    }
    reach(machine, open->close + 1);
    if (open->group == '+' || open->group == '*')
        reach(machine, open);
}

/* Goes wherever the states reached lead without a character. */
static void follow_pending(Machine *machine) {
    while (machine->pending_count) {
        State *state = machine->pending[--machine->pending_count];
        if (state->kind == ATOM_OPEN) {
            enter_group(machine, state);
        } else if (state->kind == ATOM_BAR || state->kind == ATOM_CLOSE) {
            end_alternative(machine, state->open);
        } else {
            machine->run.places[machine->run.place_count++] = state;
            machine->run.hash += hash_address(state);
            if (state->kind == ATOM_STAR)
                reach(machine, state + 1);
        }
    }
    machine->run.inner_count = machine->inner.count;
}

static void *copy_pointers(Arena *arena, const void *pointers, size_t count) {
    size_t size = count * sizeof(void *);
    return count ? memcpy(arena_alloc(arena, size), pointers, size) : NULL;
}

static Run *keep_run(const Machine *machine, Arena *arena) {
    Run *run = arena_alloc(arena, sizeof *run);
    *run = machine->run;
    run->places = copy_pointers(arena, run->places, run->place_count);
    run->inner = copy_pointers(arena, machine->inner.items, run->inner_count);
    return run;
}

static bool equals_new_run(const Machine *machine, const Run *old) {
    const Run *run = &machine->run;
    if (old->hash != run->hash || old->group != run->group || old->accepts != run->accepts ||
        old->place_count != run->place_count || old->inner_count != run->inner_count)
        return false;
    for (size_t i = 0; i < old->place_count; i++)
        if (old->places[i]->seen != machine->serial)
            return false;
    for (size_t i = 0; i < old->inner_count; i++)
        if (old->inner[i]->seen != machine->serial)
            return false;
    return true;
}

/* Runs that are forgotten here merely stay unmerged for one step. */
static void enlarge_buckets(Machine *machine) {
    free(machine->buckets);
    machine->bucket_count = machine->bucket_count ? machine->bucket_count * 4 : 16;
    machine->buckets = xcalloc(machine->bucket_count, sizeof(Bucket));
}

/* The run of this step that equals the one just built. */
static Run *merge_run(Machine *machine) {
    if (machine->run_count >= machine->bucket_count)
        enlarge_buckets(machine);
    Bucket *bucket = &machine->buckets[machine->run.hash & (machine->bucket_count - 1)];
    if (bucket->step != machine->step)
        *bucket = (Bucket){NULL, machine->step};
    for (Run *old = bucket->first; old; old = old->same_bucket)
        if (equals_new_run(machine, old))
            return old;
    machine->run_count++;
    machine->run.same_bucket = bucket->first;
    return bucket->first = keep_run(machine, &machine->steps[machine->step % 2]);
}

static inline bool state_takes(const State *state, uint32_t character) {
    if (state->kind == ATOM_LITERAL)
        return state->character == character;
    return state->kind != ATOM_BRACKET || bracket_has(state->bracket, character);
}

static void advance_run(Machine *machine, Run *run, uint32_t character) {
    begin_run(machine, run->group);
    for (size_t i = 0; i < run->place_count; i++)
        if (state_takes(run->places[i], character))
            reach(machine, run->places[i] + (run->places[i]->kind != ATOM_STAR));
    for (size_t i = 0; i < run->inner_count; i++)
        add_inner(machine, run->inner[i]->successor);
    follow_pending(machine);
    run->successor = merge_run(machine);
    run->advanced = machine->step;
}

/* Advances every live run, inner ones first. */
static Run *advance(Machine *machine, Run *outermost, uint32_t character) {
    RunList *waiting = &machine->waiting;
    arena_reset(&machine->steps[++machine->step % 2]);
    machine->run_count = 0;
    run_list_add(waiting, outermost);
    while (waiting->count) {
        size_t count = waiting->count;
        Run *run = waiting->items[count - 1];
        if (run->advanced == machine->step) {
            waiting->count--;
            continue;
        }
        for (size_t i = 0; i < run->inner_count; i++)
            if (run->inner[i]->advanced != machine->step)
                run_list_add(waiting, run->inner[i]);
        if (waiting->count == count)
            advance_run(machine, run, character);
    }
    return outermost->successor;
}

static uint32_t take_character(Text *text, bool utf8, bool backward) {
    uint32_t character;
    if (backward)
        text->length -= last_character(*text, utf8, &character);
    else
        *text = text_from(*text, first_character(*text, utf8, &character));
    return character;
}

/* Writes the states inside an outermost pair of parentheses, and returns how many there are. */
static size_t write_states(const Atoms *atoms, bool backward, State *states) {
    State *state = states;
    *state++ = (State){.kind = ATOM_OPEN, .group = '@'};
    for (size_t i = 0; i < atoms->count; i++) {
        const Atom *atom = &atoms->items[backward ? atoms->count - 1 - i : i];
        if (atom->kind == ATOM_LITERAL)
            for (Text rest = atom->literal; rest.length;)
                *state++ = (State){.character = take_character(&rest, atoms->utf8, backward)};
        else if (atom->kind == ATOM_BRACKET)
            *state++ = (State){.kind = ATOM_BRACKET, .bracket = atom->bracket};
        else if (atom->kind == ATOM_OPEN)
            *state++ = (State){.kind = backward ? ATOM_CLOSE : ATOM_OPEN, .group = atom->group};
        else
            *state++ =
                (State){.kind = backward && atom->kind == ATOM_CLOSE ? ATOM_OPEN : atom->kind};
    }
    *state++ = (State){.kind = ATOM_CLOSE};
    return (size_t)(state - states);
}

static Run *start_run(Machine *machine, State *open) {
    begin_run(machine, open);
    reach_alternatives(machine, open);
    follow_pending(machine);
    return keep_run(machine, &machine->lasting);
}

/* While a group is open, its `open` is the enclosing group, and its `close` its latest bar. */
static void link_groups(Machine *machine, State *states, size_t count) {
    State *open = states->close = states;
    for (State *state = states + 1; state < states + count && open; state++) {
        if (state->kind < ATOM_OPEN)
            continue;
        state->open = open;
        if (state->kind == ATOM_OPEN) {
            open = state->close = state;
            continue;
        }
        open->close->next = state;
        open->close = state;
        if (state->kind == ATOM_BAR)
            continue;
        if (state->group)
            open->group = state->group;
        if (open->group == '!' || open == states)
            open->start = start_run(machine, open);
        open = open->open;
    }
}

static Run *start_machine(Machine *machine, const Atoms *atoms, bool backward) {
    size_t most = 2;
    for (size_t i = 0; i < atoms->count; i++)
        most += atoms->items[i].kind == ATOM_LITERAL ? atoms->items[i].literal.length : 1;
    State *states = arena_alloc(&machine->lasting, most * sizeof *states);
    machine->pending = arena_alloc(&machine->lasting, most * sizeof(State *));
    machine->run.places = arena_alloc(&machine->lasting, most * sizeof(State *));
    link_groups(machine, states, write_states(atoms, backward, states));
    return states->start;
}

size_t pattern_simulate(const Atoms *atoms, Text subject, Trim trim) {
    /* Only its memory outlasts a call, so that a loop does not allocate. */
    static Machine machine;
    bool backward = trim == TRIM_SHORT_SUFFIX || trim == TRIM_LONG_SUFFIX;
    bool longest = trim == TRIM_LONG_PREFIX || trim == TRIM_LONG_SUFFIX;
    size_t found = NO_MATCH;
    Text rest = subject;
    for (Run *run = start_machine(&machine, atoms, backward);;) {
        if (run->accepts != atoms->negated)
            found = subject.length - rest.length;
        bool dead = !run->place_count && !run->inner_count && !atoms->negated;
        if (dead || rest.length == 0 || (found != NO_MATCH && !longest))
            break;
        run = advance(&machine, run, take_character(&rest, atoms->utf8, backward));
    }
    arena_reset(&machine.lasting);
    return found;
}
