#include "interactive/editor.h"

#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

#include "exec/evaluate.h"
#include "exec/job_control.h"
#include "interactive/editing.h"
#include "interactive/prompt.h"
#include "interactive/support.h"
#include "state/error.h"

#define PASTE_BEGIN "\033[200~"
#define PASTE_END "\033[201~"

typedef enum Library { LIBRARY_UNTRIED, LIBRARY_LOADED, LIBRARY_MISSING } Library;
typedef enum Mode { MODE_NONE, MODE_EMACS, MODE_VI } Mode;

typedef struct Editor {
    Library library;
    Mode mode;      /* that the options last asked for */
    Buffer queued;  /* keys that come before the terminal's */
    char latest[8]; /* keys, the newest last */
    /* The rest is about the line that is being read. */
    Buffer *line;
    int64_t deadline;
    bool active;
    bool pasting;
    Wake cut_short; /* why a command did not get a key that it asked for, or WAKE_INPUT */
    Input result;
} Editor;

Editing editing;
static Editor editor;

/* Waits until a key is queued, unless something else needs attention first. */
static Wake await_key(bool attentive) {
    while (!editor.queued.length) {
        Wake wake = keyboard_wait(editing.sh, editor.deadline, attentive);
        if (wake != WAKE_INPUT)
            return wake;
        int key = keyboard_take();
        if (key >= 0)
            buffer_add_char(&editor.queued, (char)key);
        else if (key != KEY_NONE)
            return WAKE_HANGUP;
    }
    return WAKE_INPUT;
}

static bool latest_keys_were(const char *keys) {
    return memcmp(editor.latest + sizeof editor.latest - strlen(keys), keys, strlen(keys)) == 0;
}

static void note_key(int key) {
    memmove(editor.latest, editor.latest + 1, sizeof editor.latest - 1);
    editor.latest[sizeof editor.latest - 1] = (char)key;
    if (latest_keys_were(editor.pasting ? PASTE_END : PASTE_BEGIN))
        editor.pasting = !editor.pasting;
}

static int next_key(void) {
    if (editor.cut_short == WAKE_INPUT)
        editor.cut_short = await_key(false);
    /* After an EOF in a paste, readline 8.2 would read beyond the end of its buffer. */
    if (!editor.queued.length && editor.pasting)
        buffer_add_string(&editor.queued, PASTE_END);
    if (!editor.queued.length)
        return EOF;
    unsigned char key = (unsigned char)editor.queued.data[0];
    memmove(editor.queued.data, editor.queued.data + 1, --editor.queued.length);
    return key;
}

/* A command that reads further keys gives up on EOF. */
static int supply_key(FILE *stream) {
    (void)stream;
    fflush(stderr);
    int key = editor.active ? next_key() : EOF;
    note_key(key);
    return key;
}

static void copy_to_environment(const char *name) {
    const char *value = variable_get(editing.sh, name);
    const char *known = getenv(name);
    if (!value)
        unsetenv(name);
    else if (!known || strcmp(known, value) != 0)
        setenv(name, value, 1);
}

/* Only libraries look at the process's own environment; programs get one made from variables. */
static void update_environment(void) {
    static const char *const files[] = {"HOME", "INPUTRC", "TERMINFO", "TERMINFO_DIRS"};
    bool may_name_files = !shell_is_restricted(editing.sh) || editor.library == LIBRARY_UNTRIED;
    for (size_t i = 0; may_name_files && i < COUNT_OF(files); i++)
        copy_to_environment(files[i]);
    copy_to_environment("TERM");
    copy_to_environment("LINES");
    copy_to_environment("COLUMNS");
}

/* Returns the name of the locale that the shell was in. */
static char *enter_locale(Shell *sh) {
    char *before = arena_string(&sh->scratch, text_of(setlocale(LC_CTYPE, NULL)));
    shell_load_locale(sh);
    setenv("LC_ALL", setlocale(LC_CTYPE, NULL), 1);
    return before;
}

static void leave_locale(void *before) {
    (void)setlocale(LC_CTYPE, before);
}

static Mode mode_of_options(const Shell *sh) {
    if (option(sh, OPTION_VI))
        return MODE_VI;
    return option(sh, OPTION_EMACS) || option(sh, OPTION_GMACS) ? MODE_EMACS : MODE_NONE;
}

static void set_mode(Mode mode) {
    editor.mode = mode;
    if (mode != MODE_NONE)
        rl.variable_bind("editing-mode", mode == MODE_VI ? "vi" : "emacs");
}

static bool variable_is(const char *name, const char *value) {
    const char *actual = rl.variable_value(name);
    return actual && strcmp(actual, value) == 0;
}

static bool has_mode_options(const Shell *sh) {
    return shell_has(sh, SET_OPTIONS, OPTION_EMACS) && shell_has(sh, SET_OPTIONS, OPTION_VI);
}

static void start_library(Shell *sh) {
    static char output[BUFSIZ];
    setvbuf(stderr, output, _IOFBF, sizeof output);
    *rl.readline_name = "kinsh";
    *rl.instream = stdin;
    *rl.outstream = stderr;
    *rl.catch_signals = *rl.catch_sigwinch = *rl.change_environment = 0;
    *rl.getc_function = supply_key;
    keys_bind();
    completion_start();
    update_environment();
    char *locale = enter_locale(sh);
    /* Once for the inputrc's `$if mode=`, and again in case that file has changed it. */
    set_mode(mode_of_options(sh));
    rl.initialize();
    set_mode(mode_of_options(sh));
    leave_locale(locale);
    fflush(stderr);
    if (editor.mode == MODE_NONE && has_mode_options(sh))
        option_set(sh, variable_is("editing-mode", "vi") ? OPTION_VI : OPTION_EMACS, true);
}

static Library load_library(Shell *sh) {
    const char *problem = readline_load();
    if (problem) {
        complainf(sh, "no line editing: %s", problem);
        return LIBRARY_MISSING;
    }
    start_library(sh);
    return LIBRARY_LOADED;
}

bool editor_is_usable(Shell *sh, const History *history) {
    if (!sh->at_terminal || !isatty(STDIN_FILENO) || !isatty(STDERR_FILENO))
        return false;
    editing.sh = sh;
    editing.history = history;
    if (editor.library == LIBRARY_UNTRIED)
        editor.library = load_library(sh);
    return editor.library == LIBRARY_LOADED &&
           (mode_of_options(sh) != MODE_NONE || !has_mode_options(sh));
}

static void follow_settings(Shell *sh) {
    const char *known = getenv("TERM");
    bool new_terminal = strcmp(known ? known : "", setting_or(sh, "TERM", "")) != 0;
    update_environment();
    if (new_terminal)
        rl.reset_terminal(NULL);
    keyboard_note_size(sh);
    rl.reset_screen_size();
    if (mode_of_options(sh) != editor.mode)
        set_mode(mode_of_options(sh));
}

/* Copying it afresh also forgets the changes that were made to recalled lines. */
static void copy_history(void) {
    editing.recallable = history_view(editing.sh, editing.history);
    rl.clear_history();
    for (size_t i = 0; i < editing.recallable.count; i++)
        rl.add_history(editing.recallable.entries[i].text);
}

/* The rest of a macro belongs to the next line. */
static void set_aside_unread_keys(void) {
    for (int key; (key = rl.read_key()) > 0;)
        buffer_add_char(&editor.queued, (char)key);
}

static void deliver(const char *line) {
    editor.active = false;
    editor.result = !line ? INPUT_END : editing.wants_editor ? INPUT_TO_EDIT : INPUT_LINE;
    if (line)
        buffer_add_string(editor.line, line);
}

static void accept_line(char *line) {
    deliver(line);
    free(line);
    set_aside_unread_keys();
    rl.callback_handler_remove();
}

/* Each call ends only one of the commands that are under way, and vi's `d3` is two. */
static void forget_unfinished_commands(void) {
    unsigned long before;
    rl.free_line_state();
    do {
        before = *rl.readline_state;
        rl.callback_sigcleanup();
    } while (*rl.readline_state != before);
}

/* Leaves the line on the screen, followed by `mark`, unless that is NULL. */
static void abandon_line(const char *mark) {
    editor.active = false;
    forget_unfinished_commands();
    if (mark) {
        *rl.point = *rl.end;
        rl.redisplay();
        fputs(mark, stderr);
    }
    rl.callback_handler_remove();
}

/* readline may have taken an EOF for the end of the line, but the user has not ended it. */
static void give_up_line(Wake reason) {
    if (editor.active)
        abandon_line(reason == WAKE_INTERRUPT ? "^C" : "");
    editor.queued.length = 0;
    editor.result = input_ended_by(reason);
}

/* Takes the line off the screen while `action` uses the terminal. */
static void step_aside(void (*action)(Shell *sh)) {
    rl.clear_visible_line();
    rl.deprep_terminal();
    fflush(stderr);
    if (action)
        action(editing.sh);
    /* A trap may have added to the history. */
    editing.recallable = history_view(editing.sh, editing.history);
    rl.prep_terminal(1);
    rl.forced_update_display();
}

static bool a_trap_will_run(const Shell *sh) {
    return signal_needing_action(sh) ||
           (signals_pending[SIGCHLD] && sh->traps.traps[SIGCHLD].action);
}

/*
 * If an inputrc binds longer sequences that start with ESC ESC, as Debian's does, the callback
 * interface waits for a third key without a time limit. So a NUL is made to stand for "no more".
 */
static void settle_double_escape(void) {
    enum { PATIENCE = CLOCK_SECOND / 10 };
    const KEYMAP_ENTRY *entry = &rl.get_keymap_by_name("emacs-meta")[ESC];
    if (!latest_keys_were("\033\033") || !(*rl.readline_state & RL_STATE_MULTIKEY) ||
        entry->type != ISKMAP || !variable_is("editing-mode", "emacs"))
        return;
    Keymap longer;
    memcpy(&longer, &entry->function, sizeof longer);
    if (longer[ANYOTHERKEY].function && !editor.queued.length &&
        keyboard_wait(editing.sh, clock_now() + PATIENCE, false) == WAKE_DEADLINE) {
        longer[0] = longer[ANYOTHERKEY];
        buffer_add_char(&editor.queued, '\0');
    }
}

/* The callback interface never clears this, and would print a blank line after each command. */
static void forget_end_of_file(void) {
    if (rl.eof_found)
        *rl.eof_found = 0;
}

static void take_key(void) {
    rl.callback_read_char();
    forget_end_of_file();
    if (editor.cut_short != WAKE_INPUT)
        give_up_line(editor.cut_short);
    if (!editor.active)
        return;
    if (*rl.done) {
        /* After a command with a count, the library would hand the line over one key late. */
        deliver(*rl.line_buffer);
        abandon_line(NULL);
    } else {
        settle_double_escape();
    }
}

static void attend_to(Shell *sh, Wake wake) {
    if (wake == WAKE_INPUT)
        take_key();
    else if (wake == WAKE_INTERRUPT || wake == WAKE_DEADLINE || wake == WAKE_HANGUP)
        give_up_line(wake);
    else if (wake == WAKE_RESIZED)
        rl.resize_terminal();
    else if (wake == WAKE_SIGNAL && !a_trap_will_run(sh))
        run_pending_traps(sh);
    else if (wake == WAKE_SIGNAL)
        step_aside(run_pending_traps);
    else
        step_aside(wake == WAKE_JOB ? jobs_report_changes : NULL);
}

static void begin_line(Shell *sh, Text prompt) {
    follow_settings(sh);
    copy_history();
    editing.wants_editor = false;
    editor.active = true;
    editor.pasting = false;
    editor.cut_short = WAKE_INPUT;
    forget_end_of_file();
    rl.callback_handler_install(prompt_for_readline(sh, prompt).data, accept_line);
    if (editing.recall_after) {
        keys_recall(history_rank(editing.recallable, editing.recall_after + 1));
        rl.redisplay();
    }
    editing.recall_after = 0;
}

static void end_line(void *locale) {
    if (editor.active)
        abandon_line(NULL);
    fflush(stderr);
    leave_locale(locale);
}

static bool library_ends_screen_line_at_eof(void) {
    return rl.eof_found && variable_is("enable-bracketed-paste", "on");
}

Input editor_read(Text prompt, int64_t deadline, Buffer *line) {
    Shell *sh = editing.sh;
    Cleanup cleanup;
    cleanup_push(&sh->unwind, &cleanup, end_line, enter_locale(sh));
    editor.line = line;
    editor.deadline = deadline;
    begin_line(sh, prompt);
    while (editor.active) {
        fflush(stderr);
        attend_to(sh, await_key(true));
    }
    cleanup_pop(&sh->unwind, &cleanup);
    if (editor.result == INPUT_END && !library_ends_screen_line_at_eof())
        write_message(sh, TEXT("\n"));
    return editor.result;
}
