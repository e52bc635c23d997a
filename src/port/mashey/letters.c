/* Follows the one-letter variables: what each may hold, and whether it is read before it is set. */
#include "port/mashey/program.h"

static bool is_letter(char c) {
    return c >= 'a' && c <= 'z';
}

char assigned_letter(const Command *command) {
    const Field *name = command->action == ACTION_ASSIGN ? command->name->next : NULL;
    return name && is_letter(name->pieces->text.data[0]) ? name->pieces->text.data[0] : '\0';
}

unsigned field_exposes(const Program *program, const Field *field) {
    unsigned holds = 0;
    for (const Piece *piece = field ? field->pieces : NULL; piece; piece = piece->next)
        if (piece->variable && !piece->quoted)
            holds |= program->letters[(int)piece->variable].holds;
    return holds;
}

bool writes_one_word(const Command *command) {
    return command->action == ACTION_PROGRAM && !command->guards &&
           field_is_among(command->name, "basename expr logname pwd tty");
}

static unsigned text_holds(const char *text) {
    return (strpbrk(text, " \t") ? HOLDS_BLANKS : 0U) |
           (strpbrk(text, ";&|^<>()'\"\\") ? HOLDS_SYNTAX : 0U) |
           (strpbrk(text, ";&$`#") ? HOLDS_NEW_SYNTAX : 0U) |
           (strpbrk(text, "*?[") ? HOLDS_UNKNOWN : 0U);
}

static void add_value(Program *program, Letter *letter, const Field *value) {
    for (const Piece *piece = value->pieces; piece; piece = piece->next) {
        if (is_letter(piece->variable))
            letter->sources |= UINT32_C(1) << (piece->variable - 'a');
        else
            letter->holds |= program->letters[(int)piece->variable].holds;
        letter->holds |= text_holds(piece->text.data);
    }
}

/* echo and pump pass on text from the script, which is how one built a command in a variable. */
static void add_output(Program *program, Letter *letter, const Command *first, const Command *end) {
    for (const Command *stage = first; stage != end; stage = stage->next) {
        if (stage->action == ACTION_PUMP && stage->document)
            add_value(program, letter, stage->document);
        else if (stage->action == ACTION_PUMP)
            letter->sources = UINT32_MAX;
        else if (stage->next == end && field_is(stage->name, "echo"))
            for (const Field *word = stage->name->next; word; word = word->next)
                add_value(program, letter, word);
        if (stage->next == end && writes_one_word(stage))
            return;
    }
    letter->holds |= HOLDS_UNKNOWN | HOLDS_BLANKS;
}

static void trace_assignments(Program *program, const Command *list) {
    const Command *next_pipeline = list;
    for (const Command *command = list; command; command = command->next) {
        const Command *pipeline = next_pipeline;
        if (command->joint != JOINT_PIPE)
            next_pipeline = command->next;
        trace_assignments(program, command->body);
        if (!assigned_letter(command))
            continue;
        Letter *letter = &program->letters[(int)assigned_letter(command)];
        const Field *values = command->name->next->next;
        letter->is_assigned = true;
        for (const Field *value = values; value; value = value->next)
            add_value(program, letter, value);
        if (!values && command->joint != JOINT_PIPE)
            add_output(program, letter, pipeline, command);
    }
}

static void spread_values(Program *program) {
    Letter *letters = &program->letters['a'];
    enum { LETTERS = 'z' - 'a' + 1 };
    for (int round = 0; round < LETTERS; round++)
        for (int to = 0; to < LETTERS; to++)
            for (int from = 0; from < LETTERS; from++)
                if (letters[to].sources >> from & 1)
                    letters[to].holds |= letters[from].holds;
}

static void note_reads(Program *program, Line *line, const Field *fields) {
    for (const Field *field = fields; field; field = field->next) {
        for (const Piece *piece = field->pieces; piece; piece = piece->next) {
            Letter *letter = &program->letters[(int)piece->variable];
            letter->is_read_unset |= !letter->is_set;
            line->reads_status |= piece->variable == 'r';
        }
    }
}

static void note_command_reads(Program *program, Line *line, Command *command) {
    note_reads(program, line, command->fields);
    note_reads(program, line, command->input);
    note_reads(program, line, command->output);
    note_reads(program, line, command->document);
    if (command->action != ACTION_PUMP || command->document)
        return;
    /* As a filter it may be asked for any variable. */
    for (int c = 'a'; c <= 'z'; c++)
        program->letters[c].is_read_unset |=
            program->letters[c].is_assigned || c == 'n' || c == 's';
}

/* The last command of a line that is one unguarded pipeline, or NULL. */
static const Command *sole_pipeline_end(const Line *line) {
    const Command *command = line->commands;
    while (command && command->next && command->joint == JOINT_PIPE)
        command = command->next;
    return command && !command->next && !command->guards && command->joint == JOINT_SEQUENCE
               ? command
               : NULL;
}

static bool may_jump_ahead(const Line *line) {
    for (const Command *command = line->commands; command; command = command->next)
        if (command->action == ACTION_GOTO || command->action == ACTION_ONINTR)
            return true;
    return false;
}

void program_trace_letters(Program *program) {
    for (int c = '1'; c <= '9'; c++)
        program->letters[c].holds = HOLDS_UNKNOWN;
    program->letters['*'].holds = HOLDS_UNKNOWN | HOLDS_BLANKS;
    for (const Line *line = program->first; line; line = line->next)
        trace_assignments(program, line->commands);
    spread_values(program);
    bool straight = true;
    for (Line *line = program->first; line; line = line->next) {
        line_visit(program, line, note_command_reads);
        program->reads_status |= line->reads_status;
        straight &= !may_jump_ahead(line);
        const Command *command = straight && !line->block ? sole_pipeline_end(line) : NULL;
        if (command)
            program->letters[(int)assigned_letter(command)].is_set = true;
    }
}
