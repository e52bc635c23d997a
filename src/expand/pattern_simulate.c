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

/* An atom, or one character of a literal. The nodes are in the order in which they are matched. */
typedef struct Node {
    AtomKind kind;
    uint32_t character;
    char group;
    const Bracket *bracket;
    struct Node *open;  /* of a bar or a close: where its group opens */
    struct Node *close; /* of an open */
    struct Node *next;  /* of an open or a bar: the bar or close that ends the alternative */
    Run *start;         /* of a !( : its inner run before any text */
    uint64_t seen;      /* the serial number of the last run to reach it */
} Node;

struct Run {
    Node *group;   /* the open of its list */
    Node **places; /* those that wait for a character */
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
    Arena lasting;  /* nodes and starting runs */
    Arena steps[2]; /* the runs of this step and of the one before */
    uint64_t step, serial;
    Run run; /* the one being built */
    RunList inner, waiting;
    Node **pending; /* reached, but not yet followed */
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

static void begin_run(Machine *machine, Node *group) {
    machine->serial++;
    machine->inner.count = 0;
    machine->run = (Run){.group = group, .places = machine->run.places};
    machine->run.hash = hash_address(group);
}

static inline void reach(Machine *machine, Node *node) {
    if (node->seen != machine->serial) {
        node->seen = machine->serial;
        machine->pending[machine->pending_count++] = node;
    }
}

static void reach_alternatives(Machine *machine, Node *open) {
    for (Node *node = open; node != open->close; node = node->next)
        reach(machine, node + 1);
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

static void enter_group(Machine *machine, Node *open) {
    if (open->group == '!') {
        add_inner(machine, open->start);
        return;
    }
    reach_alternatives(machine, open);
    if (open->group == '?' || open->group == '*')
        reach(machine, open->close + 1);
}

static void end_alternative(Machine *machine, Node *open) {
    if (open == machine->run.group) {
        machine->run.accepts = true;
        return;
    }
    reach(machine, open->close + 1);
    if (open->group == '+' || open->group == '*')
        reach(machine, open);
}

/* Goes wherever the nodes reached lead without a character. */
static void follow_pending(Machine *machine) {
    while (machine->pending_count) {
        Node *node = machine->pending[--machine->pending_count];
        if (node->kind == ATOM_OPEN) {
            enter_group(machine, node);
        } else if (node->kind == ATOM_BAR || node->kind == ATOM_CLOSE) {
            end_alternative(machine, node->open);
        } else {
            machine->run.places[machine->run.place_count++] = node;
            machine->run.hash += hash_address(node);
            if (node->kind == ATOM_STAR)
                reach(machine, node + 1);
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

static inline bool node_takes(const Node *node, uint32_t character) {
    if (node->kind == ATOM_LITERAL)
        return node->character == character;
    return node->kind != ATOM_BRACKET || bracket_has(node->bracket, character);
}

static void advance_run(Machine *machine, Run *run, uint32_t character) {
    begin_run(machine, run->group);
    for (size_t i = 0; i < run->place_count; i++)
        if (node_takes(run->places[i], character))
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

/* Writes the nodes inside an outermost pair of parentheses, and returns how many there are. */
static size_t write_nodes(const Atoms *atoms, bool backward, Node *nodes) {
    Node *node = nodes;
    *node++ = (Node){.kind = ATOM_OPEN, .group = '@'};
    for (size_t i = 0; i < atoms->count; i++) {
        const Atom *atom = &atoms->items[backward ? atoms->count - 1 - i : i];
        if (atom->kind == ATOM_LITERAL)
            for (Text rest = atom->literal; rest.length;)
                *node++ = (Node){.character = take_character(&rest, atoms->utf8, backward)};
        else if (atom->kind == ATOM_BRACKET)
            *node++ = (Node){.kind = ATOM_BRACKET, .bracket = atom->bracket};
        else if (atom->kind == ATOM_OPEN)
            *node++ = (Node){.kind = backward ? ATOM_CLOSE : ATOM_OPEN, .group = atom->group};
        else
            *node++ = (Node){.kind = backward && atom->kind == ATOM_CLOSE ? ATOM_OPEN : atom->kind};
    }
    *node++ = (Node){.kind = ATOM_CLOSE};
    return (size_t)(node - nodes);
}

static Run *start_run(Machine *machine, Node *open) {
    begin_run(machine, open);
    reach_alternatives(machine, open);
    follow_pending(machine);
    return keep_run(machine, &machine->lasting);
}

/* While a group is open, its `open` is the enclosing group, and its `close` its latest bar. */
static void link_groups(Machine *machine, Node *nodes, size_t count) {
    Node *open = nodes->close = nodes;
    for (Node *node = nodes + 1; node < nodes + count && open; node++) {
        if (node->kind < ATOM_OPEN)
            continue;
        node->open = open;
        if (node->kind == ATOM_OPEN) {
            open = node->close = node;
            continue;
        }
        open->close->next = node;
        open->close = node;
        if (node->kind == ATOM_BAR)
            continue;
        if (node->group)
            open->group = node->group;
        if (open->group == '!' || open == nodes)
            open->start = start_run(machine, open);
        open = open->open;
    }
}

static Run *start_machine(Machine *machine, const Atoms *atoms, bool backward) {
    size_t most = 2;
    for (size_t i = 0; i < atoms->count; i++)
        most += atoms->items[i].kind == ATOM_LITERAL ? atoms->items[i].literal.length : 1;
    Node *nodes = arena_alloc(&machine->lasting, most * sizeof *nodes);
    machine->pending = arena_alloc(&machine->lasting, most * sizeof(Node *));
    machine->run.places = arena_alloc(&machine->lasting, most * sizeof(Node *));
    link_groups(machine, nodes, write_nodes(atoms, backward, nodes));
    return nodes->start;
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
