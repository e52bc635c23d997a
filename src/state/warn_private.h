/* What the parts of --warn-for share. */
#ifndef KINSH_STATE_WARN_PRIVATE_H
#define KINSH_STATE_WARN_PRIVATE_H

#include "state/warn.h"

/* A fact that subshells share with their parent. A key of 0 marks a free slot. */
typedef struct Record {
    uint64_t key;
    uint32_t line; /* 0 once the fact no longer holds */
    Feature feature;
} Record;

typedef struct Warnings {
    Dialect own; /* the shell's, without the shortcuts that would skip the checks */
    const Dialect *target;
    int fd;
    Record *records;
    Region *region;
    /* The feature that has decided $?, and for how many more commands it has. */
    Feature status_feature;
    uint32_t status_line;
    unsigned status_life;
} Warnings;

/* Keys are made from the bytes of several pieces; start from RECORD_SEED. */
#define RECORD_SEED UINT64_C(14695981039346656037)
uint64_t record_key(uint64_t key, Text piece);
/* The record with that key, or else a free one, or else NULL. */
Record *record_find(const Shell *sh, uint64_t key);

bool warn_differs(const Shell *sh, Trait trait);

/* Reports a difference, unless it has been reported for that line. `detail` may be empty. */
void warn_at(Shell *sh, uint32_t line, Trait trait, const char *detail);

/* warn_flow.c; a built-in is about to run that acts on the shell's own process */
void warn_if_in_region(Shell *sh, BuiltinId builtin);

#endif
