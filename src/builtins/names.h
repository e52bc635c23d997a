/* What the built-ins that take the names of variables share. */
#ifndef KINSH_BUILTINS_NAMES_H
#define KINSH_BUILTINS_NAMES_H

#include "builtins/builtin.h"

/* An operand of the form name, name[subscript], or either of those followed by =value. */
typedef struct Reference {
    Text name;
    size_t index;
    bool subscripted;
    Text value; /* data is NULL if there is none */
} Reference;

/* Fails on a bad name. */
Reference reference_parse(Shell *sh, const char *word, bool may_have_value);

void assign_by_name(Shell *sh, const char *word, Text value);

/* All of them in order of name, then a NULL. */
Variable **variables_sorted(Shell *sh);

/* Adds a value as set and alias list it in this dialect. */
void list_value(Shell *sh, Text value);

/* Adds a line `PREFIXname=value` for each element that is set; false if there is none. */
bool list_assignments(Shell *sh, Variable *variable, const char *prefix);

#endif
