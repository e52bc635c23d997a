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

void warn_about_scope(Shell *sh, Feature which) {
    (void)sh;
    (void)which;
}

void warn_before_command(Shell *sh, const Node *node) {
    (void)sh;
    (void)node;
}

void warn_if_status_is_used(Shell *sh, Feature which) {
    (void)sh;
    (void)which;
}

void warn_if_effects_are_used(Shell *sh, const Node *node, Feature which) {
    (void)sh;
    (void)node;
    (void)which;
}

void warn_about_builtin(Shell *sh, BuiltinId builtin) {
    (void)sh;
    (void)builtin;
}

void warn_about_program(Shell *sh, Text name) {
    (void)sh;
    (void)name;
}

void warnings_start(Shell *sh, const Dialect *target, const char *log) {
    (void)sh;
    (void)target;
    (void)log;
}
