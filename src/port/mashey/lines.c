/*
 * Writes the lines of a program. A block stays a block unless something jumps into it. If there
 * are jumps, the script becomes a loop around a case, with an arm for each place that they go to.
 */
#include "base/memory.h"
#include "port/mashey/writer.h"

static void write_lines(Writer *writer, Line *first, const Line *end);

/* Statements. */

static void note_origin(Writer *writer) {
    Translation *out = writer->out;
    out->origins = grow_array(out->origins, &out->origin_capacity, out->origin_count + 1,
                              sizeof *out->origins);
    out->origins[out->origin_count++] =
        (Origin){out->text.length, writer->line ? writer->line->range : (Range){0, 0}};
}

PRINTF_LIKE(2, 3) static void statement(Writer *writer, const char *format, ...) {
    Buffer *out = &writer->out->text;
    note_origin(writer);
    buffer_add_repeated(out, '\t', writer->indent);
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(out, format, arguments);
    va_end(arguments);
    buffer_add_char(out, '\n');
    writer->statements++;
    writer->has_jumped = false;
}

static const char *quoted(Writer *writer, Text text) {
    size_t start = writer->text.length;
    buffer_add_quoted(&writer->text, text);
    buffer_drop_nuls(&writer->text, start);
    return take_since(writer, start);
}

static void write_marks(Writer *writer) {
    for (const Mark *mark = writer->line->marks; mark; mark = mark->next) {
        const char *text = finding_mark(writer->program->arena, &mark->finding);
        if (mark->finding.severity != SEVERITY_NOTE)
            statement(writer, ": %s", quoted(writer, text_of(text)));
    }
}

/* Takes what has been built for the line, once it is known what has to be marked above it. */
static const char *take_line_text(Writer *writer) {
    buffer_drop_nuls(&writer->text, 0);
    const char *text = take_since(writer, 0);
    write_marks(writer);
    return text;
}

/* Jumps. */

/* A label has no blank in it, so these names cannot clash with one. */
static const char *place_name(Writer *writer, const char *keyword, const Line *line) {
    return arena_printf(writer->program->arena, "'%s %u'", keyword, (unsigned)line->number);
}

static const char *label_name(Writer *writer, const Line *line) {
    if (!line->is_target)
        return place_name(writer, "line", line);
    size_t start = writer->text.length;
    put_literal(writer, line->label);
    return take_since(writer, start);
}

static const char *loop_command(Writer *writer, const char *name, unsigned depth) {
    unsigned count = writer->loops - depth + 1;
    return count == 1 ? name : arena_printf(writer->program->arena, "%s %u", name, count);
}

const char *jump_to_label(Writer *writer, const char *label) {
    return arena_printf(writer->program->arena, "label=%s; %s", label,
                        loop_command(writer, "continue", 1));
}

const char *jump_within_block(Writer *writer, Action action) {
    const Line *block = action == ACTION_BREAKSW ? writer->line->choice : writer->line->loop;
    if (!block)
        return NULL;
    if (!block->is_flat)
        return loop_command(writer, action == ACTION_CONTINUE ? "continue" : "break", block->depth);
    return jump_to_label(writer,
                         place_name(writer, action == ACTION_CONTINUE ? "while" : "after", block));
}

static void write_jump(Writer *writer, const char *label) {
    if (!writer->has_jumped)
        statement(writer, "%s", jump_to_label(writer, label));
    writer->has_jumped = true;
}

/* Starts an arm of the outermost case. */
static void write_place(Writer *writer, const char *name) {
    if (!writer->has_jumped)
        statement(writer, "label=%s", name);
    statement(writer, ";;");
    writer->indent--;
    statement(writer, "%s)", name);
    writer->indent++;
}

static bool is_place(const Line *line) {
    if (line->label.data)
        return line->is_target || (line->choice && line->choice->is_flat);
    return line->opener && line->opener->is_flat;
}

static bool is_armed(const Writer *writer, const Line *line) {
    return writer->program->armed && line->number >= writer->program->armed->number;
}

/* The trap only takes note, as the old shell finished its line before it jumped. */
static void write_interrupt_check(Writer *writer) {
    statement(writer, "test -z \"$interrupted\" || %s", loop_command(writer, "continue", 1));
}

/* Lines of commands. */

static void find_stale_in(Writer *writer, const Field *fields, const bool *changed) {
    for (const Field *field = fields; field; field = field->next)
        for (const Piece *piece = field->pieces; piece; piece = piece->next)
            writer->stale[(int)piece->variable] |= piece->variable && changed[(int)piece->variable];
}

/* A jump that has to wait for the end of the line uses its operand after everything else. */
static void find_stale(Writer *writer, const Command *list, bool *changed) {
    for (const Command *command = list; command; command = command->next) {
        find_stale_in(writer, command->fields, changed);
        find_stale_in(writer, command->input, changed);
        find_stale_in(writer, command->output, changed);
        find_stale(writer, command->body, changed);
        changed[(int)assigned_letter(command)] = true;
        for (const char *c = "123456789*"; command->action == ACTION_SHIFT && *c; c++)
            changed[(int)*c] = true;
    }
    for (const Command *command = list; command; command = command->next)
        if (action_jumps(command->action) && command->next) {
            changed['r'] = true;
            find_stale_in(writer, command->name, changed);
            changed['r'] = false;
        }
}

/* The whole line was substituted before any of it ran. */
static void save_stale_values(Writer *writer) {
    bool changed[LETTER_COUNT] = {false};
    memset(writer->stale, 0, sizeof writer->stale);
    find_stale(writer, writer->line->commands, changed);
    for (int c = 0; c < LETTER_COUNT; c++)
        if (writer->stale[c])
            statement(writer, "%s=\"$%s\"", stale_name(writer, (char)c),
                      letter_name(writer, (char)c));
}

static bool sets_own_status(const Line *line) {
    return line && line->kind == LINE_COMMANDS && !line->label.data;
}

/* Keywords and labels set $r to 0. The loop around the case does so for the places in it. */
static void begin_line(Writer *writer, Line *line) {
    const Line *before = line_before(line);
    writer->line = line;
    writer->late_jumps = (StringList){0};
    if (line->reads_status && line->kind == LINE_WHILE)
        line_mark(writer->program, line, CODE_MASHEY_FLOW, line->range,
                  "on each later pass $r was the status of `end`, which is 0");
    if (line->reads_status && !sets_own_status(before) && !(before && is_place(before)))
        statement(writer, "r=0");
    save_stale_values(writer);
}

static bool may_take_time(const Line *line) {
    for (const Command *command = line->commands; command; command = command->next)
        if (command->action <= ACTION_PUMP || command->action == ACTION_WAIT || command->is_fed)
            return true;
    return false;
}

static void write_late_jumps(Writer *writer) {
    put(writer, "case $jump in");
    for (size_t i = 0; i < writer->late_jumps.count; i++)
        put(writer, " %zu) %s ;;", i + 1, writer->late_jumps.items[i]);
    statement(writer, "%s esac", take_since(writer, 0));
}

static void write_commands(Writer *writer, const Line *line) {
    const Line *after = line_after(line);
    const Command *ending = line_ending(line);
    bool leaves_arm = ending && ending->action == ACTION_BREAKSW && line->choice &&
                      line->block == line->choice && !line->choice->is_flat;
    bool observed = !ending && sets_own_status(line) && (!after || after->reads_status);
    writer->omitted = leaves_arm ? ending : NULL;
    put_list(writer, line->commands, observed);
    const char *text = take_line_text(writer);
    bool checks = is_armed(writer, line) && may_take_time(line) && (!ending || leaves_arm);
    bool jumps_late = writer->late_jumps.count;
    if (jumps_late)
        statement(writer, "jump=");
    if (*text)
        statement(writer, "%s", text);
    buffer_add(&writer->out->text, buffer_text(&writer->documents));
    writer->documents.length = 0;
    writer->saved_status = observed && (after || checks || jumps_late);
    if (writer->saved_status)
        statement(writer, "r=$?");
    if (checks)
        write_interrupt_check(writer);
    if (jumps_late)
        write_late_jumps(writer);
    writer->has_jumped = ending && !leaves_arm && !line->marks;
}

static void write_kept(Writer *writer, const Line *line) {
    write_marks(writer);
    Text text = text_slice(writer->program->text, line->range.begin, line->range.end);
    statement(writer, ": %s", quoted(writer, text_trim(text)));
}

/* Blocks. */

static const char *condition_of(Writer *writer, const Line *opener) {
    if (opener->kind == LINE_WHILE)
        put_loop_condition(writer, opener->commands);
    else
        put_condition(writer, opener->commands->guards->condition, false);
    return take_line_text(writer);
}

static const char *subject_of(Writer *writer, const Line *opener) {
    const Field *subject = opener->commands->name->next;
    check_single(writer, subject);
    if (!subject)
        line_mark(writer->program, writer->line, CODE_MASHEY_FLOW, opener->range,
                  "switch has no word to go by");
    put(writer, "%s", subject ? whole_word(writer, subject) : "''");
    return take_line_text(writer);
}

static void write_body(Writer *writer, Line *first, const Line *end, bool checks) {
    size_t before = writer->statements;
    writer->indent++;
    if (checks)
        write_interrupt_check(writer);
    write_lines(writer, first, end);
    if (writer->statements == before)
        statement(writer, ":");
    writer->indent--;
}

static void write_if(Writer *writer, const Line *opener) {
    statement(writer, "if %s", condition_of(writer, opener));
    statement(writer, "then");
    write_body(writer, opener->next, opener->otherwise ? opener->otherwise : opener->closer, false);
    if (opener->otherwise) {
        statement(writer, "else");
        write_body(writer, opener->otherwise->next, opener->closer, false);
    }
    statement(writer, "fi");
}

static void write_while(Writer *writer, Line *opener) {
    statement(writer, "while %s", condition_of(writer, opener));
    statement(writer, "do");
    opener->depth = ++writer->loops;
    write_body(writer, opener->next, opener->closer, is_armed(writer, opener->closer));
    writer->loops--;
    statement(writer, "done");
}

/* Switches. */

/* A wildcard did not match a leading dot, so words that have one may need arms of their own. */
typedef enum Arms { ARMS_ALL, ARMS_WITH_DOT, ARMS_WITHOUT_DOT } Arms;

static bool is_label_of(const Line *line, const Line *opener) {
    return line->choice == opener && line->label.data;
}

static bool is_default(const Line *label) {
    return text_is(label->label, "default");
}

static void write_arm(Writer *writer, const Line *opener, Line *label, const char *patterns) {
    if (opener->is_flat) {
        statement(writer, "%s) label=%s ;;", patterns,
                  label ? label_name(writer, label) : place_name(writer, "after", opener));
        return;
    }
    statement(writer, "%s)", patterns);
    writer->indent++;
    const Line *ending = label ? arm_ending(label) : NULL;
    if (label)
        write_lines(writer, label, ending ? ending->next : opener->closer);
    statement(writer, ";;");
    writer->indent--;
}

/* Labels that follow each other share an arm. Returns the default label, or NULL. */
static Line *write_arms(Writer *writer, const Line *opener, Arms arms) {
    Line *first = NULL;
    for (Line *line = opener->next; line != opener->closer; line = line->next) {
        if (!is_label_of(line, opener))
            continue;
        bool fits = arms == ARMS_ALL || (line->label.data[0] == '.') == (arms == ARMS_WITH_DOT);
        bool ends = is_default(line);
        if (fits) {
            put(writer, first ? "|" : "");
            put_pattern(writer, line->label);
            first = first ? first : line;
        }
        if (first && (ends || opener->is_flat || !is_label_of(line_after(line), opener))) {
            write_arm(writer, opener, first, take_since(writer, 0));
            first = NULL;
        }
        if (ends)
            return line;
    }
    return NULL;
}

static void write_case(Writer *writer, const Line *opener) {
    bool minds_dots = switch_minds_dots(opener);
    statement(writer, "case %s in", subject_of(writer, opener));
    if (minds_dots)
        write_arm(writer, opener, write_arms(writer, opener, ARMS_WITH_DOT), ".*");
    size_t before = writer->statements;
    if (!write_arms(writer, opener, minds_dots ? ARMS_WITHOUT_DOT : ARMS_ALL) &&
        (opener->is_flat || writer->statements == before))
        write_arm(writer, opener, NULL, "*");
    statement(writer, "esac");
}

/* A loop of one pass gives breaksw something to break out of. */
static void write_switch(Writer *writer, Line *opener) {
    if (!opener->is_left_early) {
        write_case(writer, opener);
        return;
    }
    statement(writer, "for pass in once");
    statement(writer, "do");
    opener->depth = ++writer->loops;
    writer->indent++;
    write_case(writer, opener);
    writer->indent--;
    writer->loops--;
    statement(writer, "done");
}

/* The keywords of a block that is written with jumps. */
static void write_flat_keyword(Writer *writer, Line *line) {
    const Line *opener = line->opener ? line->opener : line;
    const char *after = place_name(writer, "after", opener);
    const char *otherwise = opener->otherwise ? place_name(writer, "else", opener) : after;
    if (line->kind == LINE_WHILE)
        write_place(writer, place_name(writer, "while", line));
    if (line->kind == LINE_WHILE || line->kind == LINE_IF) {
        const char *condition = condition_of(writer, line);
        statement(writer, "if %s; then :; else %s; fi", condition,
                  jump_to_label(writer, otherwise));
    } else if (line->kind == LINE_SWITCH) {
        write_case(writer, line);
        statement(writer, "continue");
        writer->has_jumped = true;
    } else if (line->kind == LINE_ELSE) {
        write_jump(writer, after);
        write_place(writer, otherwise);
    } else {
        if (line->kind == LINE_END)
            write_jump(writer, place_name(writer, "while", opener));
        write_place(writer, after);
    }
}

/* A label that says nothing more is already in the pattern that starts its arm. */
static bool is_bare_label(const Writer *writer, const Line *line) {
    Text text = text_trim(text_slice(writer->program->text, line->range.begin, line->range.end));
    return line->label.data && (line->choice || line->is_target) && !line->marks &&
           text.data + text.length == line->label.data + line->label.length &&
           !(line->commands && line->commands->next);
}

/* Returns the last line that it wrote. */
static Line *write_line(Writer *writer, Line *line) {
    begin_line(writer, line);
    if (line->kind >= LINE_IF && (line->opener ? line->opener : line)->is_flat) {
        write_flat_keyword(writer, line);
        return line;
    }
    if (line->kind == LINE_IF)
        write_if(writer, line);
    else if (line->kind == LINE_WHILE)
        write_while(writer, line);
    else if (line->kind == LINE_SWITCH)
        write_switch(writer, line);
    else if (line->kind == LINE_KEPT && !is_bare_label(writer, line))
        write_kept(writer, line);
    else if (!is_bare_label(writer, line))
        write_commands(writer, line);
    if (is_place(line))
        write_place(writer, label_name(writer, line));
    return line->closer ? line->closer : line;
}

static void write_lines(Writer *writer, Line *first, const Line *end) {
    for (Line *line = first; line != end; line = line->next) {
        if (line->kind == LINE_BLANK)
            buffer_add_char(&writer->out->text, '\n');
        else
            line = write_line(writer, line);
    }
}

/* The whole script. */

/* The status at the end of the file was $r. */
static void write_exit(Writer *writer) {
    const Program *program = writer->program;
    const Line *last = program->last;
    if (last && last->kind == LINE_BLANK)
        last = line_before(last);
    if (!last || writer->has_jumped)
        return;
    if (sets_own_status(last) ? writer->saved_status : program->armed && is_place(last))
        statement(writer, "exit $r");
    else if (!sets_own_status(last))
        statement(writer, "exit 0");
    else if (program->has_jumps)
        statement(writer, "exit");
}

static void open_dispatch(Writer *writer) {
    const Program *program = writer->program;
    if (program->armed)
        statement(writer, "interrupted=");
    statement(writer, "label='the start'");
    statement(writer, "while :");
    statement(writer, "do");
    writer->indent = writer->loops = 1;
    if (program->reads_status || program->armed)
        statement(writer, "r=0");
    if (program->armed)
        statement(writer,
                  "if test -n \"$interrupted\"; then label=$interrupted; interrupted=; r=1; fi");
    statement(writer, "case $label in");
    statement(writer, "'the start')");
    writer->indent++;
}

static void close_dispatch(Writer *writer) {
    statement(writer, ";;");
    writer->indent--;
    if (writer->program->may_miss_label)
        statement(writer, "*) echo \"$0: label not found\" >&2; exit 1 ;;");
    statement(writer, "esac");
    writer->indent--;
    statement(writer, "done");
}

/* The prologue comes first, but what it needs to hold is known last. */
static void insert_prologue(const Writer *writer) {
    Translation *out = writer->out;
    Buffer whole = {0};
    buffer_add(&whole, writer->program->interpreter_line);
    add_prologue(writer, &whole);
    for (size_t i = 0; i < out->origin_count; i++)
        out->origins[i].offset += whole.length;
    buffer_add(&whole, buffer_text(&out->text));
    buffer_free(&out->text);
    out->text = whole;
}

void program_write(Program *program, Translation *out) {
    Writer writer = {.program = program, .out = out};
    if (program->has_jumps)
        open_dispatch(&writer);
    write_lines(&writer, program->first, NULL);
    write_exit(&writer);
    if (program->has_jumps)
        close_dispatch(&writer);
    insert_prologue(&writer);
    buffer_free(&writer.text);
    buffer_free(&writer.documents);
    buffer_free(&writer.eval_text);
}
