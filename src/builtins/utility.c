#include "builtins/utility.h"

#include "expand/primary_name.h"

/* NULL if it is unset or null. */
static const char *exported_value(char *const *environment, const char *name) {
    size_t length = strlen(name);
    for (; *environment; environment++)
        if (strncmp(*environment, name, length) == 0 && (*environment)[length] == '=')
            return (*environment)[length + 1] ? *environment + length + 1 : NULL;
    return NULL;
}

const char *program_locale(Shell *sh, const char *category) {
    const char *const names[] = {"LC_ALL", category, "LANG"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *value = exported_value(environment_export(sh), names[i]);
        if (value)
            return strcmp(value, "C") == 0 || strcmp(value, "POSIX") == 0 ? NULL : value;
    }
    return NULL;
}

/* -a and -o are passed over, as they are far more often the connectives that every test has. */
void hint_primary(Shell *sh, char *const *words) {
    for (; *words; words++) {
        int primary = primary_named(*words);
        if (primary != NO_PRIMARY && primary != PRIMARY_ANY && primary != PRIMARY_OPTION &&
            !shell_has(sh, SET_PRIMARIES, primary)) {
            hint_trait(sh, word_trait(SET_PRIMARIES, primary));
            return;
        }
    }
}
