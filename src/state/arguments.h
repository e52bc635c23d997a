/* The positional parameters. */
#ifndef KINSH_STATE_ARGUMENTS_H
#define KINSH_STATE_ARGUMENTS_H

#include <stddef.h>

typedef struct Arguments {
    char **items; /* $1 is items[0] */
    size_t count;
    void *block; /* holds the items, unless they are borrowed from a caller */
    /* For dialects in which getopts keeps its place here. */
    size_t option_word;
    size_t option_letter;
} Arguments;

static inline Arguments arguments_borrow(char **items, size_t count) {
    return (Arguments){.items = items, .count = count};
}

/* Copies `items`, which may be some of the present ones. */
void arguments_replace(Arguments *arguments, char *const *items, size_t count);
/* Drops the first `count`, or all there are. */
void arguments_shift(Arguments *arguments, size_t count);
void arguments_free(Arguments *arguments);

#endif
