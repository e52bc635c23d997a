/* Evaluates arithmetic. Every function throws on an error. */
#ifndef KINSH_EXPAND_ARITHMETIC_H
#define KINSH_EXPAND_ARITHMETIC_H

#include "state/shell.h"

/* How deep variables may refer to further expressions, and how many of those one may take. */
enum { ARITHMETIC_RECURSION_LIMIT = 256, ARITHMETIC_EXPANSION_LIMIT = 1000000 };

int64_t arithmetic_evaluate(Shell *sh, Text expression);

/* The same; `base` gets that of a base#digits constant in it, and is otherwise left alone. */
int64_t arithmetic_evaluate_based(Shell *sh, Text expression, unsigned *base);

/* Expands a word of the running unit, and evaluates the result. `base` may be NULL. */
int64_t arithmetic_of_word(Shell *sh, Word *word, unsigned *base);

/* Checks that `number` can be a subscript of the array `name`. */
size_t subscript_check(Shell *sh, Text name, int64_t number);

#endif
