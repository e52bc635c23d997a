/* Cuts one line into words and operators, and groups those into commands. */
#include "port/mashey/program.h"

/* The shell's own limit of about 45 tokens to a line kept real scripts well below this. */
enum { SUBSHELL_LIMIT = 12 };

typedef struct Reader {
    Program *program;
    Line *line;
    Text text;
    uint32_t at;
    unsigned depth;
} Reader;

static void add_piece(FieldBuilder *builder, Piece piece) {
    Piece *added = arena_alloc(builder->arena, sizeof *added);
    *added = piece;
    *(builder->last ? &builder->last->next : &builder->first) = added;
    builder->last = added;
}

static void flush_text(FieldBuilder *builder) {
    buffer_drop_nuls(&builder->text, 0);
    if (builder->has_text)
        add_piece(builder, (Piece){.text = arena_text(builder->arena, buffer_text(&builder->text)),
                                   .quoted = builder->quoted});
    builder->text.length = 0;
    builder->has_text = false;
}

void field_add_text(FieldBuilder *builder, Text text, bool quoted) {
    if (quoted != builder->quoted)
        flush_text(builder);
    buffer_add(&builder->text, text);
    builder->has_text = true;
    builder->quoted = quoted;
}

void field_add_variable(FieldBuilder *builder, char name, bool quoted) {
    flush_text(builder);
    add_piece(builder, (Piece){.text = TEXT(""), .variable = name, .quoted = quoted});
}

Field *field_finish(FieldBuilder *builder, Range range) {
    flush_text(builder);
    Field *field = ARENA_NEW(builder->arena, Field);
    *field = (Field){.pieces = builder->first, .range = range};
    const Piece *piece = field->pieces;
    for (; piece && !piece->variable; piece = piece->next)
        buffer_add(&builder->text, piece->text);
    if (!piece)
        field->literal = arena_string(builder->arena, buffer_text(&builder->text));
    buffer_free(&builder->text);
    return field;
}

bool is_variable_name(char c) {
    return (c >= 'a' && c <= 'z') || is_digit(c) || c == '*' || c == '$';
}

/* The end of the text counts as a newline, and so does everything after an error. */
static char peek_at(const Reader *reader, uint32_t ahead) {
    bool ended = reader->at + ahead >= reader->text.length || reader->line->syntax_error;
    return ended ? '\n' : reader->text.data[reader->at + ahead];
}

static char peek(const Reader *reader) {
    return peek_at(reader, 0);
}

static void fail(Reader *reader, const char *why) {
    if (!reader->line->syntax_error)
        reader->line->syntax_error = why;
}

static bool accept(Reader *reader, char c) {
    bool found = peek(reader) == c;
    reader->at += found;
    return found;
}

static bool at_continuation(const Reader *reader) {
    return peek(reader) == '\\' && peek_at(reader, 1) == '\n';
}

static void skip_blanks(Reader *reader) {
    while (is_blank(peek(reader)) || at_continuation(reader))
        reader->at += at_continuation(reader) && reader->at + 1 < reader->text.length ? 2 : 1;
}

static void take_character(Reader *reader, FieldBuilder *builder, bool quoted) {
    field_add_text(builder, (Text){reader->text.data + reader->at++, 1}, quoted);
}

static void read_dollar(Reader *reader, FieldBuilder *builder, bool quoted) {
    Range range = {reader->at, reader->at + 2};
    char name = peek_at(reader, 1);
    if (name == '\n') {
        line_mark(reader->program, reader->line, CODE_MASHEY_COMMAND,
                  (Range){range.begin, range.begin + 1},
                  "a $ at the end of a line may have swallowed the newline");
        take_character(reader, builder, true);
        return;
    }
    reader->at = range.end;
    if (is_variable_name(name))
        field_add_variable(builder, name, quoted);
}

static void read_quoted(Reader *reader, FieldBuilder *builder) {
    char quote = reader->text.data[reader->at++];
    if (peek(reader) == quote)
        field_add_text(builder, TEXT(""), true);
    while (!accept(reader, quote)) {
        char c = peek(reader);
        if (c == '\n') {
            fail(reader, "a quote must close on its own line");
            return;
        }
        if (quote == '"' && c == '$') {
            read_dollar(reader, builder, true);
            continue;
        }
        reader->at += quote == '"' && c == '\\' && is_one_of(peek_at(reader, 1), "$\"");
        take_character(reader, builder, true);
    }
}

static bool at_word(const Reader *reader) {
    return !is_one_of(peek(reader), " \t\n;&|^<>()") && !at_continuation(reader);
}

/* NULL if nothing is left of it, as with $A. */
static Field *read_field(Reader *reader) {
    FieldBuilder builder = {.arena = reader->program->arena};
    uint32_t begin = reader->at;
    bool has_quotes = false;
    while (at_word(reader)) {
        char c = peek(reader);
        has_quotes |= c == '"';
        if (c == '\'' || c == '"')
            read_quoted(reader, &builder);
        else if (c == '$')
            read_dollar(reader, &builder, false);
        else if (!c)
            reader->at++;
        else
            take_character(reader, &builder, accept(reader, '\\'));
    }
    if (has_quotes && !builder.first && !builder.has_text)
        field_add_text(&builder, TEXT(""), true);
    Field *field = field_finish(&builder, (Range){begin, reader->at});
    return field->pieces ? field : NULL;
}

static void read_redirection(Reader *reader, Command *command) {
    bool is_output = reader->text.data[reader->at++] == '>';
    Field **target = is_output ? &command->output : &command->input;
    if (*target)
        fail(reader, "a command takes only one input and one output");
    if (is_output)
        command->appends = accept(reader, '>');
    skip_blanks(reader);
    *target = read_field(reader);
    if (!*target)
        fail(reader, "a redirection needs a file name");
}

static Command *read_list(Reader *reader);

static void read_subshell(Reader *reader, Command *command) {
    if (command->fields || command->body)
        fail(reader, "a parenthesis that does not start a command must be quoted");
    else if (++reader->depth > SUBSHELL_LIMIT)
        fail(reader, "parentheses are nested too deeply");
    command->body = read_list(reader);
    if (!command->body || !accept(reader, ')'))
        fail(reader, "parentheses must hold a command, and close on their own line");
    reader->depth--;
}

/* NULL if there is none here. */
static Command *read_command(Reader *reader) {
    Command *command = ARENA_NEW(reader->program->arena, Command);
    Field **tail = &command->fields;
    skip_blanks(reader);
    for (command->range.begin = reader->at; !is_one_of(peek(reader), "\n;&|^)");) {
        if (is_one_of(peek(reader), "<>"))
            read_redirection(reader, command);
        else if (accept(reader, '('))
            read_subshell(reader, command);
        else if ((*tail = read_field(reader)))
            tail = &(*tail)->next;
        command->range.end = reader->at;
        skip_blanks(reader);
    }
    if (command->body && command->fields)
        fail(reader, "words cannot follow a closing parenthesis");
    if (!command->body && !command->fields && (command->input || command->output))
        fail(reader, "a redirection needs a command");
    return command->body || command->fields ? command : NULL;
}

static Joint read_joint(Reader *reader) {
    if (accept(reader, '&'))
        return accept(reader, '&') ? JOINT_AND : JOINT_BACKGROUND;
    if (accept(reader, '|'))
        return accept(reader, '|') ? JOINT_OR : JOINT_PIPE;
    if (accept(reader, '^'))
        return JOINT_PIPE;
    accept(reader, ';');
    return JOINT_SEQUENCE;
}

static Command *read_list(Reader *reader) {
    Command *first = NULL;
    Command **tail = &first;
    Joint joint = JOINT_SEQUENCE;
    do {
        Command *command = read_command(reader);
        bool needed = joint >= JOINT_OR;
        joint = read_joint(reader);
        if (!command && (needed || joint >= JOINT_OR))
            fail(reader, "a command is missing beside |, && or ||");
        if (command) {
            command->joint = joint;
            *tail = command;
            tail = &command->next;
        }
        skip_blanks(reader);
    } while (!reader->line->syntax_error && (joint >= JOINT_OR || !is_one_of(peek(reader), "\n)")));
    return first;
}

void line_parse(Program *program, Line *line) {
    Reader reader = {program, line, program->text, line->range.begin, 0};
    line->commands = read_list(&reader);
    if (peek(&reader) == ')')
        fail(&reader, "a closing parenthesis has no partner");
    while (reader.at < reader.text.length && reader.text.data[reader.at] != '\n')
        reader.at++;
    line->range.end = reader.at;
    if (line->syntax_error)
        line->commands = NULL;
}
