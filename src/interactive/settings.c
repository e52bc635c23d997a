/* Keeps readline in step with the shell's variables and options. */
#include <locale.h>
#include <stdlib.h>

#include "interactive/editing.h"
#include "interactive/support.h"

typedef enum Mode { MODE_NONE, MODE_EMACS, MODE_VI } Mode;

/* What the options last asked for. */
static Mode current_mode;

bool readline_variable_is(const char *name, const char *value) {
    const char *actual = rl.variable_value(name);
    return actual && strcmp(actual, value) == 0;
}

static void copy_to_environment(Shell *sh, const char *name) {
    const char *value = variable_get(sh, name);
    const char *known = getenv(name);
    if (!value)
        unsetenv(name);
    else if (!known || strcmp(known, value) != 0)
        setenv(name, value, 1);
}

/* Only libraries look at the process's own environment; programs get one made from variables. */
static void update_environment(Shell *sh, bool may_name_files) {
    static const char *const files[] = {"HOME", "INPUTRC", "TERMINFO", "TERMINFO_DIRS"};
    for (size_t i = 0; may_name_files && i < COUNT_OF(files); i++)
        copy_to_environment(sh, files[i]);
    copy_to_environment(sh, "TERM");
    copy_to_environment(sh, "LINES");
    copy_to_environment(sh, "COLUMNS");
    /* readline would keep its pointer to the first value, for an inputrc's `$if term=`. */
    *rl.terminal_name = getenv("TERM");
}

char *settings_enter_locale(Shell *sh) {
    char *before = arena_string(&sh->scratch, text_of(setlocale(LC_CTYPE, NULL)));
    shell_load_locale(sh);
    setenv("LC_ALL", setlocale(LC_CTYPE, NULL), 1);
    return before;
}

void settings_leave_locale(const char *before) {
    (void)setlocale(LC_CTYPE, before);
}

static bool has_mode_options(const Shell *sh) {
    return shell_has(sh, SET_OPTIONS, OPTION_EMACS) && shell_has(sh, SET_OPTIONS, OPTION_VI);
}

static Mode mode_of_options(const Shell *sh) {
    if (option(sh, OPTION_VI))
        return MODE_VI;
    return option(sh, OPTION_EMACS) || option(sh, OPTION_GMACS) ? MODE_EMACS : MODE_NONE;
}

static void set_mode(Mode mode) {
    current_mode = mode;
    if (mode != MODE_NONE)
        rl.variable_bind("editing-mode", mode == MODE_VI ? "vi" : "emacs");
}

bool settings_allow_editing(const Shell *sh) {
    return mode_of_options(sh) != MODE_NONE || !has_mode_options(sh);
}

void settings_start(Shell *sh) {
    update_environment(sh, true);
    char *locale = settings_enter_locale(sh);
    /* Once for the inputrc's `$if mode=`, and again in case that file has changed it. */
    set_mode(mode_of_options(sh));
    rl.initialize();
    set_mode(mode_of_options(sh));
    settings_leave_locale(locale);
    if (!settings_allow_editing(sh))
        option_set(sh, readline_variable_is("editing-mode", "vi") ? OPTION_VI : OPTION_EMACS, true);
}

void settings_follow(Shell *sh) {
    const char *known = getenv("TERM");
    bool new_terminal = strcmp(known ? known : "", setting_or(sh, "TERM", "")) != 0;
    update_environment(sh, !shell_is_restricted(sh));
    if (new_terminal)
        rl.reset_terminal(NULL);
    keyboard_note_size(sh);
    rl.reset_screen_size();
    if (mode_of_options(sh) != current_mode)
        set_mode(mode_of_options(sh));
}
