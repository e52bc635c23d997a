/* The rules for the Korn shells, in the order in which they run. */
#include "port/rule.h"

const Rule *const korn_rules[] = {NULL};
