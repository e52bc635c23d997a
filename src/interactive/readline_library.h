/* The parts of GNU readline that the shell uses, reached through pointers. */
#ifndef KINSH_INTERACTIVE_READLINE_LIBRARY_H
#define KINSH_INTERACTIVE_READLINE_LIBRARY_H

#include <stdio.h>

/* This leaves out some obsolete typedefs, one of which has the name of the shell's Function. */
#define _FUNCTION_DEF
#include <readline/history.h>
#include <readline/readline.h>

/* The first list leaves out the `rl_` of each name. */
// clang-format off
#define READLINE_NAMES(X) \
    X(add_defun) X(attempted_completion_function) X(attempted_completion_over) X(begin_undo_group) \
    X(bind_keyseq_in_map) X(callback_handler_install) X(callback_handler_remove) \
    X(callback_read_char) X(callback_sigcleanup) X(catch_signals) X(catch_sigwinch) \
    X(change_environment) X(char_is_quoted_p) X(clear_history) X(clear_visible_line) \
    X(completer_quote_characters) X(completer_word_break_characters) \
    X(completion_append_character) X(completion_display_matches_hook) X(completion_query_items) \
    X(completion_suppress_append) X(completion_suppress_quote) X(crlf) X(delete_text) \
    X(deprep_terminal) X(ding) X(display_match_list) X(done) X(echo_signal_char) X(end) \
    X(end_undo_group) X(executing_keyseq) X(explicit_arg) X(forced_update_display) \
    X(free_line_state) X(function_of_keyseq) X(get_keymap) X(get_keymap_by_name) \
    X(get_previous_history) X(getc_function) X(initialize) X(input_available_hook) X(insert) \
    X(insert_text) X(instream) X(key_sequence_length) X(line_buffer) X(named_function) X(newline) \
    X(outstream) X(point) X(prep_terminal) X(push_macro_input) X(read_key) X(readline_name) \
    X(readline_state) X(redisplay) X(reset_screen_size) X(reset_terminal) X(resize_terminal) \
    X(set_keyboard_input_timeout) X(terminal_name) X(variable_bind) X(variable_value) \
    X(vi_start_inserting)
#define HISTORY_NAMES(X) X(add_history) X(history_length) X(where_history)
// clang-format on

/* Taking the types from the library's own header keeps them right. */
#define READLINE_POINTER(name) __typeof__(rl_##name) *name;
#define HISTORY_POINTER(name) __typeof__(name) *name;

typedef struct Readline {
    READLINE_NAMES(READLINE_POINTER)
    HISTORY_NAMES(HISTORY_POINTER)
    int *eof_found; /* NULL before version 8.2 */
} Readline;

/* The library's state is the process's, so this is too. */
extern Readline rl;

/* Fills `rl`. Returns NULL, or the reason why it could not. */
const char *readline_load(void);

#endif
