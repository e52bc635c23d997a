#include "state/warn.h"

const Dialect *warn_target(const Shell *sh) {
    (void)sh;
    return NULL;
}

void warn_about_trait(Shell *sh, Trait trait) {
    (void)sh;
    (void)trait;
}

void warn_about_flag(Shell *sh, BuiltinId builtin, char letter) {
    (void)sh;
    (void)builtin;
    (void)letter;
}
