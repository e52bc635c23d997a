#include "interactive/typed_word.h"

#include "expand/expand.h"

enum { DEEPEST_NESTING = 32 };

/* Where the scan is in a command. */
typedef struct Place {
    Expected expected; /* of the next word that is no redirection's */
    char quote;
    char closer; /* that ends the substitution or subshell, or 0 */
} Place;

typedef struct Scan {
    Shell *sh;
    Text line;
    size_t at;
    TypedWord word;
    Place place;
    Place outer[DEEPEST_NESTING];
    size_t depth;
    bool redirected; /* the word follows < or > */
    bool assigned;   /* it follows an = */
    bool ends_in_name;
} Scan;

static void start_tail(Scan *scan) {
    scan->word.tail = scan->at;
    scan->word.tail_in_value = scan->word.value.length;
}

static void start_word(Scan *scan) {
    scan->word.start = scan->at;
    scan->word.names_user = false;
    scan->word.value.length = scan->word.quoted.length = 0;
    start_tail(scan);
}

static void add(Scan *scan, Text text, bool quoted) {
    buffer_add(&scan->word.value, text);
    buffer_add_repeated(&scan->word.quoted, quoted, text.length);
}

static void take_character(Scan *scan, bool quoted) {
    add(scan, (Text){scan->line.data + scan->at, 1}, quoted);
    if (scan->line.data[scan->at++] == '/')
        start_tail(scan);
}

static Expected expected_after(const Shell *sh, Text command) {
    bool leads_in = dialect_find(sh->dialect, SET_KEYWORDS, command) >= 0
                        ? !text_has_word(TEXT("case for select function in [["), command)
                        : text_has_word(TEXT("bltin command exec nohup type whence"), command);
    if (leads_in)
        return EXPECT_COMMAND;
    if (text_has_word(TEXT("cd chdir"), command))
        return EXPECT_DIRECTORY;
    return text_has_word(TEXT("export local readonly typeset unset"), command) ? EXPECT_VARIABLE
                                                                               : EXPECT_FILE;
}

/* Passes the character that ends a word. */
static void end_word(Scan *scan) {
    if (scan->at > scan->word.start || scan->assigned) {
        if (scan->place.expected == EXPECT_COMMAND && !scan->redirected && !scan->assigned)
            scan->place.expected = expected_after(scan->sh, buffer_text(&scan->word.value));
        scan->redirected = scan->assigned = false;
    }
    scan->at++;
    start_word(scan);
}

static void open_nested(Scan *scan, char closer) {
    end_word(scan);
    if (scan->depth < DEEPEST_NESTING)
        scan->outer[scan->depth++] = scan->place;
    scan->place = (Place){EXPECT_COMMAND, 0, closer};
    scan->redirected = false;
}

static void close_nested(Scan *scan) {
    end_word(scan);
    scan->place = scan->depth ? scan->outer[--scan->depth] : (Place){EXPECT_COMMAND, 0, 0};
}

static void take_redirection(Scan *scan) {
    if (text_is_digits(buffer_text(&scan->word.value)))
        start_word(scan);
    end_word(scan);
    if (scan->at < scan->line.length && is_one_of(scan->line.data[scan->at], "&|"))
        end_word(scan);
    scan->redirected = true;
}

static void take_break(Scan *scan, char c) {
    if (c == ')' || (c == '`' && scan->place.closer == c)) {
        close_nested(scan);
    } else if (c == '(' || c == '`') {
        open_nested(scan, c == '(' ? ')' : c);
    } else if (c == '<' || c == '>') {
        take_redirection(scan);
    } else {
        end_word(scan);
        if (!is_blank(c))
            scan->place.expected = EXPECT_COMMAND;
    }
}

/* The line ends in $name or ${name, so the name is the word. */
static void take_last_name(Scan *scan, bool braced) {
    start_word(scan);
    add(scan, text_from(scan->line, scan->at), true);
    scan->at = scan->line.length;
    scan->word.expected = braced ? EXPECT_BRACED_VARIABLE : EXPECT_VARIABLE;
    scan->ends_in_name = true;
}

static void take_dollar(Scan *scan) {
    Text rest = text_from(scan->line, ++scan->at);
    if (text_starts_with(rest, TEXT("("))) {
        open_nested(scan, ')');
        return;
    }
    bool braced = text_starts_with(rest, TEXT("{"));
    scan->at += braced;
    rest = text_from(rest, braced);
    Text name = {rest.data, text_name_length(rest)};
    if (name.length == rest.length) {
        take_last_name(scan, braced);
        return;
    }
    Text value = variable_text(scan->sh, variable_find(scan->sh, name), 0);
    if (value.data)
        add(scan, value, true);
    scan->at += name.length + (braced && rest.data[name.length] == '}');
    start_tail(scan);
}

static void take_tilde(Scan *scan) {
    Text rest = text_from(scan->line, scan->at + 1);
    Text user = {rest.data, 0};
    while (user.length < rest.length && !is_one_of(rest.data[user.length], WORD_BREAKS "/:$\"'\\"))
        user.length++;
    bool whole = user.length < rest.length && rest.data[user.length] == '/';
    const char *home =
        whole ? home_directory(scan->sh, arena_text(&scan->sh->scratch, user)) : NULL;
    if (home) {
        add(scan, text_of(home), true);
        scan->at += user.length + 1;
    }
    take_character(scan, false);
    scan->word.names_user = user.length == rest.length;
    if (scan->word.names_user)
        start_tail(scan);
}

static void take_backslash(Scan *scan) {
    scan->word.dangling = scan->at + 1 == scan->line.length;
    if (scan->word.dangling) {
        scan->at++;
        return;
    }
    scan->at += !scan->place.quote || is_one_of(scan->line.data[scan->at + 1], "$`\"\\");
    take_character(scan, true);
}

static void take_quote(Scan *scan, char quote) {
    scan->place.quote = scan->place.quote ? '\0' : quote;
    scan->at++;
    start_tail(scan);
}

/* A file's name may start after name=, --flag= or, in such a value, a colon. */
static bool starts_value(const Scan *scan, char c) {
    Text before = buffer_text(&scan->word.value);
    if (scan->assigned)
        return c == ':';
    return c == '=' && (text_is_name(before) || text_starts_with(before, TEXT("-")));
}

static void take_unquoted(Scan *scan, char c) {
    Shell *sh = scan->sh;
    if (c == '\'' || c == '"') {
        take_quote(scan, c);
    } else if (is_one_of(c, WORD_BREAKS) ||
               (c == '^' && shell_has(sh, SET_OPERATORS, OPERATOR_CARET))) {
        take_break(scan, c);
    } else if (c == '~' && scan->at == scan->word.start && shell_has(sh, SET_FORMS, FORM_TILDE)) {
        take_tilde(scan);
    } else if (starts_value(scan, c)) {
        scan->at++;
        scan->assigned = true;
        start_word(scan);
    } else {
        take_character(scan, false);
    }
}

static void take_next(Scan *scan) {
    char c = scan->line.data[scan->at];
    char quote = scan->place.quote;
    if (quote && c == quote)
        take_quote(scan, c);
    else if (quote == '\'' || (quote && !is_one_of(c, "\\$`")))
        take_character(scan, true);
    else if (c == '\\')
        take_backslash(scan);
    else if (c == '$')
        take_dollar(scan);
    else
        take_unquoted(scan, c);
}

TypedWord typed_word_at_end(Shell *sh, Text line) {
    Scan scan = {.sh = sh, .line = line, .place.expected = EXPECT_COMMAND};
    while (scan.at < line.length)
        take_next(&scan);
    if (!scan.ends_in_name)
        scan.word.expected = scan.redirected || scan.assigned ? EXPECT_FILE : scan.place.expected;
    scan.word.quote = scan.place.quote;
    return scan.word;
}

void typed_word_free(TypedWord *word) {
    buffer_free(&word->value);
    buffer_free(&word->quoted);
}

bool typed_word_breaks_at(Shell *sh, const char *line, size_t index) {
    if (!is_one_of(line[index], WORD_BREAKS))
        return false;
    TypedWord word = typed_word_at_end(sh, (Text){line, index + 1});
    typed_word_free(&word);
    return word.start > index;
}

void typed_word_add_quoted(Buffer *out, Text text, char quote) {
    const char *special = quote ? "$`\"\\" : WORD_BREAKS "$\"'\\*?[]^#~=:!{}";
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        if (quote == '\'' && c == quote)
            buffer_add_string(out, "'\\''");
        else if (!quote && c == '\n')
            buffer_add_string(out, "'\n'");
        else if (quote != '\'' && is_one_of(c, special))
            buffer_printf(out, "\\%c", c);
        else
            buffer_add_char(out, c);
    }
}
