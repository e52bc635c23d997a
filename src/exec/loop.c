/* while, until, for and select. */
#include <errno.h>
#include <unistd.h>

#include "base/io.h"
#include "exec/evaluate.h"
#include "expand/expand.h"
#include "state/error.h"
#include "state/warn.h"

typedef enum Next { NEXT_STEP, NEXT_PASS, NEXT_LEAVE } Next;

/* Takes a break or continue that is meant for this loop. */
static inline Next after_part(Shell *sh) {
    if (LIKELY(!sh->flow))
        return NEXT_STEP;
    if (sh->flow > FLOW_CONTINUE || --sh->flow_loops > 0)
        return NEXT_LEAVE;
    Next next = sh->flow == FLOW_CONTINUE ? NEXT_PASS : NEXT_LEAVE;
    sh->flow = FLOW_NORMAL;
    return next;
}

void execute_while(Shell *sh, Loop *loop) {
    int status = 0;
    shell_may_linger(sh);
    sh->loops++;
    for (Next next = NEXT_PASS; next != NEXT_LEAVE;) {
        /* An empty loop has no command after which to look. */
        if (UNLIKELY(any_signal_pending))
            run_pending_traps(sh);
        bool goes_on = execute_condition(sh, loop->condition) != loop->until;
        next = after_part(sh);
        if (next == NEXT_STEP && !goes_on)
            break;
        if (next == NEXT_STEP) {
            execute_list(sh, loop->body, false);
            next = after_part(sh);
        }
        status = sh->status;
    }
    sh->loops--;
    sh->status = status;
}

static StringList loop_items(Shell *sh, Loop *loop) {
    StringList items = {0};
    if (!text_is_name(loop->name.text))
        fail(sh, MESSAGE_BAD_NAME, loop->name.text);
    expand_words(sh, loop->words, &items);
    for (size_t i = 0; !loop->has_in && i < sh->arguments.count; i++)
        string_list_add(&sh->scratch, &items,
                        arena_string(&sh->scratch, text_of(sh->arguments.items[i])));
    if (items.count == 0)
        sh->status = 0;
    return items;
}

/* Returns false once the loop is to end. */
static inline bool run_pass(Shell *sh, Loop *loop, const char *item) {
    variable_assign(sh, variable_for_writing(sh, &loop->name), 0, text_of(item));
    execute_list(sh, loop->body, false);
    return after_part(sh) != NEXT_LEAVE;
}

void execute_for(Shell *sh, Loop *loop) {
    ArenaMark mark = arena_mark(&sh->scratch);
    StringList items = loop_items(sh, loop);
    sh->loops++;
    for (size_t i = 0; i < items.count && run_pass(sh, loop, items.items[i]); i++)
        continue;
    sh->loops--;
    arena_release(&sh->scratch, mark);
}

static size_t screen_size(Shell *sh, const char *name, size_t usual) {
    const char *value = variable_get(sh, name);
    int64_t size = value ? number_parse_prefix(text_of(value)) : 0;
    return size > 0 && size < INT16_MAX ? (size_t)size : usual;
}

/* The items run down the screen until two thirds of it are full, and then into more columns. */
static void show_menu(Shell *sh, StringList items) {
    char room[NUMBER_SIZE];
    int digits = (int)number_format((int64_t)items.count, room).length;
    size_t widest = 0;
    for (size_t i = 0; i < items.count; i++)
        widest = strlen(items.items[i]) > widest ? strlen(items.items[i]) : widest;
    size_t most_rows = screen_size(sh, "LINES", 24) * 2 / 3 + 1;
    size_t most_columns = screen_size(sh, "COLUMNS", 80) / (widest + (size_t)digits + 4);
    size_t columns = (items.count + most_rows - 1) / most_rows;
    if (columns > most_columns)
        columns = most_columns ? most_columns : 1;
    size_t rows = (items.count + columns - 1) / columns;
    Buffer menu = {0};
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = row; i < items.count; i += rows) {
            int width = i + rows < items.count ? (int)widest + 2 : 0;
            buffer_printf(&menu, "%*zu) %-*s", digits, i + 1, width, items.items[i]);
        }
        buffer_add_char(&menu, '\n');
    }
    write_all(STDERR_FILENO, menu.data, menu.length);
    buffer_free(&menu);
}

/* Prompts and sets REPLY. False at the end of the input. */
static bool ask(Shell *sh) {
    const char *prompt = variable_get(sh, "PS3");
    if (prompt)
        write_all(STDERR_FILENO, prompt, strlen(prompt));
    size_t start = sh->field.length;
    ReadResult result;
    while ((result = reader_line(sh, STDIN_FILENO, '\n', &sh->field)) == READ_INTERRUPTED &&
           !sh->flow)
        run_pending_traps(sh);
    Text reply = text_trim(text_from(buffer_text(&sh->field), start));
    sh->field.length = start;
    if (result == READ_LINE)
        variable_put(sh, "REPLY", reply);
    return result == READ_LINE;
}

static Text current_reply(Shell *sh) {
    const char *reply = variable_get(sh, "REPLY");
    return reply ? text_of(reply) : TEXT("");
}

static void offer_choices(Shell *sh, Loop *loop, StringList items) {
    for (bool shows_menu = true;;) {
        if (shows_menu)
            show_menu(sh, items);
        if (!ask(sh)) {
            sh->status = 1;
            return;
        }
        int64_t choice;
        shows_menu = current_reply(sh).length == 0;
        if (shows_menu)
            continue;
        bool valid =
            number_parse(current_reply(sh), &choice) && choice > 0 && (size_t)choice <= items.count;
        if (!run_pass(sh, loop, valid ? items.items[choice - 1] : ""))
            return;
        shows_menu = current_reply(sh).length == 0 && decided_by(sh, FEATURE_SELECT_REPEATS_MENU);
    }
}

void execute_select(Shell *sh, Loop *loop) {
    ArenaMark mark = arena_mark(&sh->scratch);
    StringList items = loop_items(sh, loop);
    sh->loops++;
    if (items.count)
        offer_choices(sh, loop, items);
    sh->loops--;
    arena_release(&sh->scratch, mark);
}
