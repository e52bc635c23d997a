/* Completion as readline sees it: what replaces the word, and how the choices are listed. */
#include <strings.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "expand/glob.h"
#include "interactive/candidates.h"
#include "interactive/editing.h"

/* The latest choices, unquoted. They stay in the scratch arena until the line is finished. */
static StringList choices;

/* What all the names start with, in whole characters. */
static Text common_start(StringList names, bool ignores_case) {
    Text first = text_of(names.items[0]);
    size_t length = 0;
    for (uint32_t character; length < first.length;) {
        size_t longer = length + utf8_decode(text_from(first, length), &character);
        for (size_t i = 1; i < names.count; i++)
            if ((ignores_case ? strncasecmp : strncmp)(first.data, names.items[i], longer) != 0)
                return text_slice(first, 0, length);
        length = longer;
    }
    return first;
}

static bool agrees_to_see(size_t count) {
    if (*rl.completion_query_items <= 0 || count < (size_t)*rl.completion_query_items)
        return true;
    fprintf(*rl.outstream, "\nList all %zu choices? (y or n)", count);
    return is_one_of(rl.read_key(), "yY ");
}

/* The cursor must be on the last row of the line. */
static void show_names(StringList names) {
    char **list = arena_zeroed(&editing.sh->scratch, (names.count + 2) * sizeof *list);
    size_t widest = 0;
    list[0] = arena_string(&editing.sh->scratch, common_start(names, false));
    for (size_t i = 0; i < names.count; i++) {
        list[i + 1] = names.items[i];
        widest = strlen(list[i + 1]) > widest ? strlen(list[i + 1]) : widest;
    }
    if (agrees_to_see(names.count))
        rl.display_match_list(list, (int)names.count, (int)widest);
    else
        rl.crlf();
}

static void show_choices(char **matches, int count, int widest) {
    (void)matches;
    (void)count;
    (void)widest;
    show_names(choices);
    rl.forced_update_display();
}

/* Whatever was typed before the word's tail stays as it is, such as ~/ or "$HOME"/. */
static char *replacement(const TypedWord *word, Text kept, size_t skipped, Text name) {
    Buffer text = {0};
    buffer_add(&text, kept);
    name = text_from(name, skipped < name.length ? skipped : name.length);
    bool is_keyword = word->expected == EXPECT_COMMAND && word->tail == word->start &&
                      dialect_find(editing.sh->dialect, SET_KEYWORDS, name) >= 0;
    if (is_keyword)
        buffer_add(&text, name);
    else
        typed_word_add_quoted(&text, name, word->quote);
    return buffer_string(&text);
}

static void choose_ending(const TypedWord *word, bool is_name) {
    bool goes_on = false;
    for (size_t i = 0; i < choices.count; i++)
        goes_on |= strchr(choices.items[i], '/') != NULL;
    *rl.completion_suppress_append =
        goes_on || (is_name && word->quote && word->expected != EXPECT_BRACED_VARIABLE);
    *rl.completion_suppress_quote = goes_on || is_name || !word->quote;
    *rl.completion_append_character = word->expected == EXPECT_BRACED_VARIABLE ? '}' : ' ';
}

/* readline frees the list: first the text to insert, then each choice if there are several. */
static char **matches_for(const TypedWord *word, size_t start) {
    bool ignores_case = readline_variable_is("completion-ignore-case", "on");
    Completions found = completions_of(editing.sh, word, ignores_case);
    choices = found.names;
    if (choices.count == 0)
        return NULL;
    Text kept = {*rl.line_buffer + start, word->tail - start};
    size_t skipped = word->tail_in_value - found.folder;
    char **matches = xcalloc(choices.count + 2, sizeof *matches);
    matches[0] = replacement(word, kept, skipped, common_start(choices, ignores_case));
    for (size_t i = 0; choices.count > 1 && i < choices.count; i++)
        matches[i + 1] = replacement(word, kept, skipped, text_of(choices.items[i]));
    choose_ending(word, word->expected >= EXPECT_VARIABLE);
    return matches;
}

static char **complete(const char *text, int start, int end) {
    (void)text;
    *rl.attempted_completion_over = 1;
    TypedWord word = typed_word_at_end(editing.sh, (Text){*rl.line_buffer, (size_t)end});
    char **matches = word.tail >= (size_t)start ? matches_for(&word, (size_t)start) : NULL;
    typed_word_free(&word);
    return matches;
}

/* readline asks about quotes and backslashes too, and about the character before a word. */
static int is_quoted(char *line, int index) {
    TypedWord before = typed_word_at_end(editing.sh, (Text){line, (size_t)index});
    typed_word_free(&before);
    if (is_one_of(line[index], WORD_BREAKS))
        return !typed_word_breaks_at(editing.sh, line, (size_t)index);
    return before.dangling || before.quote;
}

void completion_start(void) {
    *rl.attempted_completion_function = complete;
    *rl.completer_word_break_characters = WORD_BREAKS;
    *rl.completer_quote_characters = "'\"";
    *rl.char_is_quoted_p = is_quoted;
    *rl.completion_display_matches_hook = show_choices;
    /* Under the callback interface readline neither asks before a long list nor pauses in it. */
    rl.variable_bind("page-completions", "off");
}

/* The files that match the word at the cursor, which lies from `start` to `end`. */
typedef struct Expansion {
    StringList names;
    int start, end;
} Expansion;

static bool has_wildcard(const TypedWord *word) {
    for (size_t i = 0; i < word->value.length; i++)
        if (!word->quoted.data[i] && is_one_of(word->value.data[i], "*?["))
            return true;
    return false;
}

static Expansion expand_word_at_cursor(bool always_star) {
    Shell *sh = editing.sh;
    Expansion expansion = {.end = *rl.point};
    while (expansion.end < *rl.end &&
           !typed_word_breaks_at(sh, *rl.line_buffer, (size_t)expansion.end))
        expansion.end++;
    TypedWord word = typed_word_at_end(sh, (Text){*rl.line_buffer, (size_t)expansion.end});
    expansion.start = (int)word.start;
    if (always_star || !has_wildcard(&word)) {
        buffer_add_char(&word.value, '*');
        buffer_add_char(&word.quoted, false);
    }
    GlobOptions options = {shell_is_utf8(sh), .mark_directories = true};
    if (word.start == 0 || !is_one_of((*rl.line_buffer)[word.start - 1], "${"))
        glob_expand(sh->dialect, (MarkedText){buffer_text(&word.value), word.quoted.data}, options,
                    &sh->scratch, &expansion.names);
    typed_word_free(&word);
    return expansion;
}

bool completion_expand_pattern(void) {
    Expansion expansion = expand_word_at_cursor(false);
    StringList names = expansion.names;
    if (names.count == 0)
        return false;
    Buffer text = {0};
    for (size_t i = 0; i < names.count; i++) {
        typed_word_add_quoted(&text, text_of(names.items[i]), '\0');
        bool goes_on = names.count == 1 && text.data[text.length - 1] == '/';
        if (i + 1 < names.count || (!goes_on && expansion.end == *rl.end))
            buffer_add_char(&text, ' ');
    }
    rl.begin_undo_group();
    rl.delete_text(expansion.start, expansion.end);
    *rl.point = expansion.start;
    rl.insert_text(buffer_string(&text));
    rl.end_undo_group();
    buffer_free(&text);
    return true;
}

bool completion_list_pattern(void) {
    Expansion expansion = expand_word_at_cursor(true);
    if (expansion.names.count == 0)
        return false;
    int point = *rl.point;
    *rl.point = *rl.end;
    rl.redisplay();
    show_names(expansion.names);
    *rl.point = point;
    rl.forced_update_display();
    return true;
}
