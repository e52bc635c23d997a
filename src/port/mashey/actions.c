/* Works out what each command does: its guards, its conditions, and which built-in it is. */
#include "port/mashey/program.h"

static const struct {
    const char *name;
    Action action;
} builtins[] = {
    {":", ACTION_NOTHING},         {"=", ACTION_ASSIGN},      {"break", ACTION_BREAK},
    {"breaksw", ACTION_BREAKSW},   {"cd", ACTION_CHDIR},      {"chdir", ACTION_CHDIR},
    {"continue", ACTION_CONTINUE}, {"else", ACTION_ELSE},     {"end", ACTION_END},
    {"endif", ACTION_ENDIF},       {"endsw", ACTION_ENDSW},   {"exit", ACTION_EXIT},
    {"goto", ACTION_GOTO},         {"login", ACTION_LOGIN},   {"newgrp", ACTION_LOGIN},
    {"next", ACTION_NEXT},         {"onintr", ACTION_ONINTR}, {"opt", ACTION_OPT},
    {"pump", ACTION_PUMP},         {"shift", ACTION_SHIFT},   {"switch", ACTION_SWITCH},
    {"test", ACTION_TEST},         {"then", ACTION_THEN},     {"wait", ACTION_WAIT},
    {"while", ACTION_WHILE},
};

typedef struct ConditionReader {
    Arena *arena;
    const Field *next;
    Factor **tail;
} ConditionReader;

static void take_factor(ConditionReader *reader, FactorKind kind, const Field *end) {
    Factor *factor = *reader->tail = ARENA_NEW(reader->arena, Factor);
    *factor = (Factor){.kind = kind, .first = reader->next, .end = end};
    reader->tail = &factor->next;
    reader->next = end;
}

static bool take_operator(ConditionReader *reader, const char *operators) {
    bool found = field_is_among(reader->next, operators);
    if (found)
        take_factor(reader, FACTOR_OPERATOR, reader->next->next);
    return found;
}

static bool take_command(ConditionReader *reader) {
    const Field *close = reader->next->next;
    while (close && !field_is(close, "}"))
        close = close->next;
    if (!close || close == reader->next->next)
        return false;
    reader->next = reader->next->next;
    take_factor(reader, FACTOR_COMMAND, close);
    reader->next = close->next;
    return true;
}

static bool take_primary(ConditionReader *reader) {
    const Field *first = reader->next;
    const Field *second = first ? first->next : NULL;
    if (!second)
        return false;
    if (field_is(first, "{"))
        return take_command(reader);
    if (field_is_among(first, "-r -w -s -f -d"))
        take_factor(reader, FACTOR_FILE, second->next);
    else if (field_is_among(first, "-z -n"))
        take_factor(reader, FACTOR_STRINGS, second->next);
    else if (second->next && field_is_among(second, "= != -eq -ne -gt -ge -lt -le"))
        take_factor(reader, FACTOR_STRINGS, second->next->next);
    return reader->next != first;
}

/* Only by reading the condition can one tell where the command after it starts. */
static Factor *read_condition(Program *program, Line *line, const Field **words) {
    Factor *first = NULL;
    ConditionReader reader = {program->arena, *words, &first};
    size_t open = 0;
    bool complete;
    do {
        while (field_is_among(reader.next, "! (")) {
            open += field_is(reader.next, "(");
            take_operator(&reader, "! (");
        }
        complete = take_primary(&reader);
        while (complete && open && take_operator(&reader, ")"))
            open--;
    } while (complete && take_operator(&reader, "-a -o"));
    if (!complete || open)
        line->syntax_error = "the condition is incomplete, or part of it is in a variable";
    *words = line->syntax_error ? NULL : reader.next;
    return first;
}

static void read_whole_condition(Program *program, Line *line, Command *command) {
    const Field *words = command->name->next;
    if (command->action == ACTION_WHILE && (!words || !words->next))
        return;
    command->condition = read_condition(program, line, &words);
    if (words)
        line->syntax_error = "there are words after the condition";
}

static void read_pump(Program *program, Line *line, Command *command) {
    command->pump = (Pump){.marker = '$', .end = "!"};
    for (const Field *word = command->name->next; word; word = word->next) {
        if (!word->literal)
            line_mark(program, line, CODE_MASHEY_DATA, word->range,
                      "pump's operand is known only at run time");
        else if (word->literal[0] == '-')
            command->pump.marker = word->literal[1];
        else if (field_is(word, "+"))
            command->pump.strips_tabs = true;
        else
            command->pump.end = word->literal;
    }
}

static bool is_fd2_flag(const Field *word) {
    return word && (field_is(word, "+") || word->pieces->text.data[0] == '-');
}

static void read_fd2(Command *command) {
    const Field *rest = command->name->next;
    rest = is_fd2_flag(rest) ? rest->next : rest;
    if (rest) {
        command->errors = command->name;
        command->name = rest;
    }
}

static Action action_named(const Field *name) {
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        if (field_is(name, builtins[i].name))
            return builtins[i].action;
    return ACTION_PROGRAM;
}

static void resolve_command(Program *program, Line *line, Command *command) {
    command->name = command->fields;
    for (Guard **tail = &command->guards; field_is(command->name, "if"); tail = &(*tail)->next) {
        command->name = command->name->next;
        *tail = ARENA_NEW(program->arena, Guard);
        (*tail)->condition = read_condition(program, line, &command->name);
    }
    if (!command->name) {
        command->action = command->body ? ACTION_SUBSHELL : ACTION_NOTHING;
        return;
    }
    command->action = action_named(command->name);
    if (command->action == ACTION_TEST || command->action == ACTION_WHILE)
        read_whole_condition(program, line, command);
    else if (command->action == ACTION_PUMP)
        read_pump(program, line, command);
    else if (field_is(command->name, "fd2"))
        read_fd2(command);
}

static void mark_fed(Command *list, bool fed) {
    bool piped = false;
    for (Command *command = list; command; command = command->next) {
        command->is_fed = fed || piped || command->input;
        mark_fed(command->body, command->is_fed);
        piped = command->joint == JOINT_PIPE;
    }
}

static LineKind kind_of_block_word(const Command *command) {
    static const LineKind kinds[] = {LINE_IF,  LINE_KEPT,   LINE_ENDIF, LINE_WHILE,
                                     LINE_END, LINE_SWITCH, LINE_ENDSW};
    bool guarded = command->guards;
    bool alone = !command->next && command->joint == JOINT_SEQUENCE &&
                 guarded == (command->action == ACTION_THEN) &&
                 !(guarded && (command->guards->next || command->name->next));
    return alone ? kinds[command->action - ACTION_THEN] : LINE_KEPT;
}

static void refuse_block_word(Program *program, Line *line, Command *command) {
    if (command->action < ACTION_THEN)
        return;
    line_mark(program, line, CODE_MASHEY_FLOW, command->name->range,
              "`%s` does not have its line to itself", command->name->literal);
    line->kind = LINE_KEPT;
}

/* These would only be names of programs, but they show that the wrong language was assumed. */
static void check_bourne_keyword(Program *program, Line *line) {
    const Field *first = line->commands ? line->commands->fields : NULL;
    if (field_is_among(first, "done esac fi") && !first->next && !first->pieces->quoted)
        line_mark(program, line, CODE_MASHEY_COMMAND, first->range,
                  "`%s` ends a block in a Bourne shell, so this may not be a PWB 1.0 script",
                  first->literal);
}

void line_resolve(Program *program, Line *line) {
    line_visit(program, line, resolve_command);
    mark_fed(line->commands, false);
    check_bourne_keyword(program, line);
    const Command *first = line->commands;
    if (line->syntax_error)
        line->kind = LINE_KEPT;
    else if (!first)
        line->kind = LINE_BLANK;
    else if (first->action < ACTION_THEN || (line->kind = kind_of_block_word(first)) == LINE_KEPT)
        line->kind = LINE_COMMANDS;
    if (line->kind == LINE_COMMANDS)
        line_visit(program, line, refuse_block_word);
    if (line->kind == LINE_KEPT)
        line->commands = NULL;
}
