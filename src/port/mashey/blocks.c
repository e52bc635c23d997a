/* Pairs the lines that open and close blocks, and finds the blocks that jumps cut across. */
#include "port/mashey/program.h"

/* An arm that falls through gets a copy of the arms below it, up to this many lines. */
enum { COPY_LIMIT = 20, BLOCK_LIMIT = 100 };

typedef struct Label {
    Entry entry;
    Line *line; /* the first of that name */
} Label;

static bool is_opener(const Line *line) {
    return line->kind == LINE_IF || line->kind == LINE_WHILE || line->kind == LINE_SWITCH;
}

static LineKind opener_kind(LineKind kind) {
    if (kind == LINE_END)
        return LINE_WHILE;
    return kind == LINE_ENDSW ? LINE_SWITCH : LINE_IF;
}

static void keep_as_comment(Program *program, Line *line, const char *why) {
    line_mark(program, line, CODE_MASHEY_FLOW, line->range, "%s", why);
    line->kind = LINE_KEPT;
    line->commands = NULL;
}

static void place_in(Line *line, Line *block) {
    line->block = block;
    line->loop = !block || block->kind == LINE_WHILE ? block : block->loop;
    line->choice = !block || block->kind == LINE_SWITCH ? block : block->choice;
}

/* Returns the block that is open after the line. */
static Line *link_line(Program *program, Line *line, Line *open) {
    place_in(line, open);
    if (line->kind < LINE_IF)
        return open;
    if (is_opener(line)) {
        line->depth = open ? open->depth + 1 : 1;
        if (line->depth <= BLOCK_LIMIT)
            return line;
        keep_as_comment(program, line, "blocks are nested too deeply");
    } else if (!open || open->kind != opener_kind(line->kind) ||
               (line->kind == LINE_ELSE && open->otherwise)) {
        keep_as_comment(program, line, "this does not belong to the innermost open block");
    } else if (line->kind == LINE_ELSE) {
        line->opener = open;
        open->otherwise = line;
    } else {
        line->opener = open;
        open->closer = line;
        place_in(line, open->block);
        return open->block;
    }
    return open;
}

static void close_at_end(Program *program, Line *open) {
    static const LineKind closers[] = {
        [LINE_IF] = LINE_ENDIF, [LINE_WHILE] = LINE_END, [LINE_SWITCH] = LINE_ENDSW};
    line_mark(program, open, CODE_MASHEY_FLOW, open->range, "this block is never closed");
    Line *line = ARENA_NEW(program->arena, Line);
    *line = (Line){.previous = program->last,
                   .kind = closers[open->kind],
                   .number = program->last->number + 1,
                   .range = open->range};
    program->last = program->last->next = line;
    link_line(program, line, open);
}

static void link_blocks(Program *program) {
    Line *open = NULL;
    for (Line *line = program->first; line; line = line->next) {
        open = link_line(program, line, open);
        if (line->label.data && !table_find(&program->labels, line->label))
            ((Label *)table_add(&program->labels, line->label, sizeof(Label)))->line = line;
    }
    for (; open; open = open->block)
        close_at_end(program, open);
}

static void flatten(Program *program, Line *block) {
    program->has_jumps = true;
    for (; block; block = block->block)
        block->is_flat = true;
}

static bool is_in_loop(const Line *line, const Line *loop) {
    while (line && line != loop)
        line = line->loop;
    return line == loop;
}

static void aim_at(Program *program, Line *target) {
    target->is_target = true;
    flatten(program, target->block);
}

static bool may_name(const Field *word, Text label) {
    const Piece *last = word->pieces;
    while (last->next)
        last = last->next;
    return text_starts_with(label, word->pieces->text) && label.length >= last->text.length &&
           text_equal(text_from(label, label.length - last->text.length), last->text);
}

static void aim_computed(Program *program, const Field *word) {
    program->may_miss_label = program->has_jumps = true;
    for (Line *line = program->first; line; line = line->next)
        if (line->label.data && !line->is_target && may_name(word, line->label))
            aim_at(program, ((Label *)table_find(&program->labels, line->label))->line);
}

static void aim_literal(Program *program, Line *line, const Command *command) {
    const Field *word = command->name->next;
    const Label *label = table_find(&program->labels, text_of(word->literal));
    if (!label) {
        program->may_miss_label = program->has_jumps = true;
        line_mark(program, line, CODE_MASHEY_FLOW, word->range, "there is no such label");
        return;
    }
    aim_at(program, label->line);
    if (!is_in_loop(command->action == ACTION_GOTO ? line : NULL, label->line->loop))
        line_mark(program, line, CODE_MASHEY_FLOW, word->range,
                  "the label is inside a loop, whose `end` would then fail");
}

static void aim_jump(Program *program, Line *line, Command *command) {
    bool catches = command->action == ACTION_ONINTR && !field_is(command->name->next, "-");
    if ((command->action != ACTION_GOTO && !catches) || !command->name->next)
        return;
    if (command->name->next->literal)
        aim_literal(program, line, command);
    else
        aim_computed(program, command->name->next);
    if (catches && !program->armed)
        program->armed = line;
}

/* A loop or a label can bring control back above the first onintr. */
static void widen_armed(Program *program) {
    while (program->armed->loop)
        program->armed = program->armed->loop;
    for (const Line *line = program->armed; line; line = line->previous)
        if (line->is_target)
            program->armed = line;
}

/* A label that is nowhere else has been reported already, at the jump. */
bool program_has_target(const Program *program, Text name) {
    const Label *label = table_find(&program->labels, name);
    return label && label->line->is_target;
}

const Line *arm_ending(const Line *label) {
    const Line *opener = label->choice;
    for (const Line *line = label; line != opener->closer; line = line->next)
        if (line->block == opener && line_ending(line))
            return line;
    return NULL;
}

bool switch_minds_dots(const Line *opener) {
    const Field *subject = opener->commands->name->next;
    if (!subject || (subject->pieces->text.length && subject->pieces->text.data[0] != '.'))
        return false;
    for (const Line *line = opener; line != opener->closer; line = line->next)
        if (line->choice == opener && line->label.data && is_one_of(line->label.data[0], "*?["))
            return true;
    return false;
}

static void note_early_breaksw(Program *program, Line *line, Command *command) {
    (void)program;
    if (command->action == ACTION_BREAKSW && line->choice &&
        (line->block != line->choice || command != line_ending(line)))
        line->choice->is_left_early = true;
}

static bool is_lone_breaksw(const Line *line) {
    return line->commands && line->commands->action == ACTION_BREAKSW && !line->commands->next;
}

/* A case needs every line to be in an arm, and what has to be written twice to be short. */
static bool fits_a_case(const Line *opener) {
    bool minds_dots = switch_minds_dots(opener);
    bool reachable = false;
    bool copied = false;
    size_t copied_lines = 0;
    for (const Line *line = line_after(opener); line != opener->closer; line = line_after(line)) {
        if (line->choice == opener && line->label.data) {
            if (line->block != opener || (line->commands && line->commands->next))
                return false;
            copied |= (reachable && !line_before(line)->label.data) ||
                      (minds_dots && is_one_of(line->label.data[0], ".d"));
            reachable = true;
        }
        if ((!reachable && !is_lone_breaksw(line)) || (copied && ++copied_lines > COPY_LIMIT))
            return false;
        if (line->block == opener && line_ending(line)) {
            reachable = copied = false;
            copied_lines = 0;
        }
    }
    return true;
}

static void flatten_switch(Program *program, Line *opener) {
    flatten(program, opener);
    for (Line *line = opener; line != opener->closer; line = line->next)
        if (line->choice == opener && line->label.data)
            flatten(program, line->block);
}

void program_link(Program *program) {
    link_blocks(program);
    for (Line *line = program->first; line; line = line->next) {
        line_visit(program, line, aim_jump);
        line_visit(program, line, note_early_breaksw);
    }
    if (program->armed)
        widen_armed(program);
    for (Line *line = program->first; line; line = line->next) {
        line_check_data(program, line);
        if (line->kind == LINE_ENDSW && (line->opener->is_flat || !fits_a_case(line->opener)))
            flatten_switch(program, line->opener);
    }
}
