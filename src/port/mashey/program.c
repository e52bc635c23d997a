/* Reads a script into lines, and keeps the findings on them. */
#include "port/mashey/program.h"

/* More would bury the line, and make each new one costly to compare with the others. */
enum { MARKS_PER_LINE = 8 };

static Text raw_line(const Program *program, uint32_t begin) {
    Text rest = text_from(program->text, begin);
    Text line;
    text_next_piece(&rest, '\n', &line);
    return line;
}

/* The codes after `: kinport VERB`, or nothing. */
static Text directive_codes(const Program *program, const Line *line, const char *verb) {
    Text word;
    if (!line || !line->label.data || !text_has_word(TEXT("kinport kinport:"), line->label))
        return TEXT("");
    Text rest =
        text_slice(program->text, (size_t)(line->label.data - program->text.data), line->range.end);
    rest = text_from(rest, rest.length < line->label.length ? rest.length : line->label.length);
    return text_next_word(&rest, &word) && text_is(word, verb) ? text_trim(rest) : TEXT("");
}

Finding *line_mark(Program *program, Line *line, Code code, Range range, const char *format, ...) {
    if (code_is_listed(program->silenced, code) ||
        code_is_listed(directive_codes(program, line->previous, "ignore"), code))
        return NULL;
    Mark **tail = &line->marks;
    for (size_t count = 0; *tail; tail = &(*tail)->next) {
        const Finding *earlier = &(*tail)->finding;
        count += earlier->severity != SEVERITY_NOTE;
        if (count == MARKS_PER_LINE ||
            (earlier->code == code && earlier->range.begin == range.begin))
            return NULL;
    }
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    *tail = ARENA_NEW(program->arena, Mark);
    (*tail)->finding = finding_of(code, range, arena_string(program->arena, buffer_text(&message)));
    buffer_free(&message);
    program->mark_count++;
    return &(*tail)->finding;
}

static void visit_list(Program *program, Line *line, Command *list, CommandVisitor *visit) {
    for (Command *command = list; command; command = command->next) {
        visit(program, line, command);
        visit_list(program, line, command->body, visit);
    }
}

void line_visit(Program *program, Line *line, CommandVisitor *visit) {
    visit_list(program, line, line->commands, visit);
}

const Command *line_ending(const Line *line) {
    const Command *last = line->commands;
    bool starts_afresh = true;
    for (; last && last->next; last = last->next)
        starts_afresh = last->joint < JOINT_OR;
    bool taken = last && starts_afresh && !last->guards && last->joint == JOINT_SEQUENCE;
    return taken && action_jumps(last->action) ? last : NULL;
}

Line *line_after(const Line *line) {
    Line *next = line->next;
    while (next && next->kind == LINE_BLANK)
        next = next->next;
    return next;
}

Line *line_before(const Line *line) {
    Line *previous = line->previous;
    while (previous && previous->kind == LINE_BLANK)
        previous = previous->previous;
    return previous;
}

static Line *add_line(Program *program, uint32_t begin, uint32_t number) {
    Line *line = ARENA_NEW(program->arena, Line);
    *line = (Line){.previous = program->last, .number = number, .range = {begin, begin}};
    *(program->last ? &program->last->next : &program->first) = line;
    return program->last = line;
}

/* A label that is only ever jumped past was never parsed. */
static void report_syntax_error(Program *program, Line *line) {
    const Line *before = line_before(line);
    if (!line->label.data || !before || (before->kind != LINE_SWITCH && !line_ending(before)))
        line_mark(program, line, CODE_SYNTAX_ERROR, line->range, "%s", line->syntax_error);
}

/* Whatever follows `else` becomes a line of its own. Returns where the next line starts. */
static uint32_t read_line(Program *program, uint32_t begin, uint32_t number) {
    Line *line = add_line(program, begin, number);
    Text rest = raw_line(program, begin);
    Text first = TEXT("");
    text_next_word(&rest, &first);
    if (text_is(first, "else")) {
        line->kind = LINE_ELSE;
        line->range.end = (uint32_t)(rest.data - program->text.data);
        if (text_trim(rest).length)
            line = add_line(program, line->range.end, number);
        else
            line->range.end += (uint32_t)rest.length;
    } else if (text_is(first, ":")) {
        text_next_word(&rest, &line->label);
    }
    if (line->kind != LINE_ELSE) {
        line_parse(program, line);
        line_resolve(program, line);
    }
    if (line->syntax_error)
        report_syntax_error(program, line);
    Text codes = directive_codes(program, line, "ignore-file");
    if (codes.length)
        program->silenced = codes;
    line_take_data(program, line);
    return line->data.end;
}

void program_read(Program *program, Text text, Arena *arena) {
    *program = (Program){text, arena, .interpreter_line = TEXT(""), .silenced = TEXT("")};
    uint32_t at = 0;
    uint32_t number = 1;
    if (text_starts_with(text, TEXT("#!"))) {
        at = (uint32_t)raw_line(program, 0).length;
        at += at < text.length;
        program->interpreter_line = text_slice(text, 0, at);
        number++;
    }
    while (at < text.length)
        for (uint32_t next = read_line(program, at, number); at < next; at++)
            number += text.data[at] == '\n';
    program_link(program);
    program_trace_letters(program);
}

void program_free(Program *program) {
    table_free(&program->labels);
}
