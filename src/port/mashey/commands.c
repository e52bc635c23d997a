/* Writes the commands of one line: lists, pipelines, programs and conditions. */
#include "port/mashey/writer.h"

void check_inert(Writer *writer, const Field *field) {
    if (field && field_exposes(writer->program, field) & HOLDS_SYNTAX)
        line_mark(writer->program, writer->line, CODE_MASHEY_VALUE, field->range,
                  "the variable may hold quotes or operators, which acted here");
}

void check_single(Writer *writer, const Field *field) {
    check_inert(writer, field);
    unsigned holds = field_exposes(writer->program, field);
    if (field && holds & HOLDS_BLANKS && !(holds & HOLDS_UNKNOWN))
        line_mark(writer->program, writer->line, CODE_MASHEY_VALUE, field->range,
                  "the variable may hold several words, and is taken here as one");
}

static void note_unknown_values(Writer *writer, const Field *field) {
    for (const Piece *piece = field->pieces; piece; piece = piece->next) {
        Letter *letter = &writer->program->letters[(int)piece->variable];
        if (piece->quoted || !(letter->holds & HOLDS_UNKNOWN) || letter->is_noted)
            continue;
        letter->is_noted = true;
        Finding *note = line_mark(
            writer->program, writer->line, CODE_MASHEY_VALUE, field->range,
            "quotes, operators or a failing pattern in $%c will no longer act", piece->variable);
        if (note)
            note->severity = SEVERITY_NOTE;
    }
}

/* Programs. */

/* A name that the new shell would take for a keyword, an assignment or one of its own commands. */
static void put_program_name(Writer *writer, const Field *name) {
    const char *builtins = ". alias command eval exec export getopts hash local read readonly "
                           "return set times trap type ulimit umask unalias unset";
    if (field_is_among(name, builtins))
        put(writer, "env ");
    if (name->literal && !field_is(name, "time"))
        put_literal(writer, text_of(name->literal));
    else if (strchr(name->pieces->text.data, '='))
        put_whole(writer, name);
    else
        put_split(writer, name, false);
}

/* With several patterns, each is in a variable that is empty if it matches nothing. */
static void put_words(Writer *writer, const Field *name, const Field *end, size_t patterns) {
    size_t seen = 0;
    put_program_name(writer, name);
    for (const Field *word = name->next; word != end; word = word->next) {
        put(writer, " ");
        if (patterns > 1 && field_globs(word))
            put(writer, "$match%zu", ++seen);
        else
            put_split(writer, word, true);
        note_unknown_values(writer, word);
    }
}

static void put_target(Writer *writer, const char *sign, const Field *target) {
    put(writer, " %s", sign);
    if (writer->for_eval && field_exposes(writer->program, target) & HOLDS_SYNTAX) {
        put_split(writer, target, false);
        return;
    }
    check_single(writer, target);
    put_whole(writer, target);
}

static void put_error_redirection(Writer *writer, const Command *command) {
    const Field *flag = command->errors->next;
    if (field_is(flag, "+")) {
        put(writer, " 2>&1");
        return;
    }
    if (flag == command->name || field_is_among(flag, "- --")) {
        put(writer, " 2>%smsg.out", field_is(flag, "--") ? ">" : "");
        return;
    }
    bool appends = flag->pieces->text.data[1] == '-';
    Piece rest = *flag->pieces;
    rest.text = text_from(rest.text, appends ? 2 : 1);
    put_target(writer, appends ? "2>>" : "2>", &(Field){.pieces = &rest, .range = flag->range});
}

static void put_redirections(Writer *writer, const Command *command) {
    if (command->input && !field_is(command->input, "--"))
        put_target(writer, "<", command->input);
    if (command->output)
        put_target(writer, command->appends ? ">>" : ">", command->output);
    if (command->errors)
        put_error_redirection(writer, command);
}

static void put_match_test(Writer *writer, const Field *pattern) {
    const Piece *first = pattern->pieces;
    put(writer, "ls -d %s", first->variable || first->text.data[0] == '/' ? "" : "./");
    put_split(writer, pattern, true);
    put(writer, " >/dev/null 2>&1");
}

/* Kept in a variable, the whole of a pattern is split and expanded. */
static bool survives_a_variable(const Field *pattern) {
    for (const Piece *piece = pattern->pieces; piece; piece = piece->next)
        if (piece->quoted && strpbrk(piece->text.data, " \t*?[\\"))
            return false;
    return true;
}

static void put_match_variables(Writer *writer, const Field *words, size_t count) {
    size_t seen = 0;
    for (const Field *word = words; word; word = word->next) {
        if (!field_globs(word))
            continue;
        if (!survives_a_variable(word))
            line_mark(writer->program, writer->line, CODE_MASHEY_COMMAND, word->range,
                      "the quoting in this pattern is lost");
        seen++;
        put(writer, "match%zu=%s; ", seen, whole_word(writer, word));
        put_match_test(writer, word);
        put(writer, " || match%zu=; ", seen);
    }
    put(writer, "test -n \"");
    for (seen = 1; seen <= count; seen++)
        put(writer, "$match%zu", seen);
    put(writer, "\"");
}

/* A pattern without a match was dropped, and a command that lost all its patterns was skipped. */
static size_t put_match_guard(Writer *writer, const Field *words) {
    const Field *pattern = NULL;
    size_t count = 0;
    for (const Field *word = words; word; word = word->next) {
        count += field_globs(word);
        pattern = field_globs(word) ? word : pattern;
    }
    if (!pattern)
        return 0;
    put(writer, "if ");
    if (count == 1)
        put_match_test(writer, pattern);
    else
        put_match_variables(writer, words, count);
    put(writer, "; then ");
    return count;
}

static bool needs_eval(Writer *writer, const Command *command) {
    Program *program = writer->program;
    unsigned holds =
        field_exposes(program, command->input) | field_exposes(program, command->output);
    for (const Field *word = command->name; word; word = word->next)
        holds |= field_exposes(program, word) & HOLDS_SYNTAX ? field_exposes(program, word) : 0;
    if (holds & HOLDS_SYNTAX && holds & HOLDS_NEW_SYNTAX)
        line_mark(program, writer->line, CODE_MASHEY_VALUE, command->range,
                  "a variable here holds one of ; & $ ` #, which eval may read in another way");
    return holds & HOLDS_SYNTAX;
}

static void put_program(Writer *writer, const Command *command) {
    size_t patterns = put_match_guard(writer, command->name->next);
    bool evaluated = needs_eval(writer, command);
    bool piped = command->document && (evaluated || writer->in_backquotes);
    if (piped) {
        put(writer, "printf %%s ");
        put_document_word(writer, command->document);
        put(writer, " | ");
    }
    if (evaluated)
        eval_begin(writer);
    put_words(writer, command->name, NULL, patterns);
    put_redirections(writer, command);
    if (evaluated)
        eval_end(writer);
    if (command->document && !piped)
        put_here_document(writer, command->document, "!");
    if (patterns)
        put(writer, "; else echo 'No match' >&2; false; fi");
}

static void put_pump(Writer *writer, const Command *command) {
    if (!command->document) {
        put_pump_filter(writer, &command->pump);
    } else if (writer->in_backquotes) {
        put(writer, "printf %%s ");
        put_document_word(writer, command->document);
    } else {
        put(writer, "cat");
        put_here_document(writer, command->document, command->pump.end);
    }
    put_redirections(writer, command);
}

static void put_subshell(Writer *writer, const Command *command, bool exact) {
    put(writer, "( ");
    writer->subshells++;
    put_list(writer, command->body, exact);
    writer->subshells--;
    put(writer, " )");
    put_redirections(writer, command);
}

/* Conditions. */

static void put_operands(Writer *writer, const Factor *factor) {
    for (const Field *word = factor->first; word != factor->end; word = word->next) {
        check_single(writer, word);
        if (factor->kind == FACTOR_OPERATOR)
            put(writer, is_one_of(word->literal[0], "()") ? " \\%s" : " %s", word->literal);
        else if (field_is(word, "!="))
            put(writer, " !=");
        else
            put(writer, " %s", whole_word(writer, word));
    }
}

static void put_primary(Writer *writer, const Factor *factor) {
    if (factor->kind != FACTOR_COMMAND) {
        put(writer, "test");
        put_operands(writer, factor);
        return;
    }
    for (const Field *word = factor->first; word != factor->end; word = word->next)
        check_inert(writer, word);
    put_words(writer, factor->first, factor->end, 0);
}

static const Factor *last_command(const Factor *condition) {
    const Factor *last = NULL;
    for (const Factor *factor = condition; factor; factor = factor->next)
        last = factor->kind == FACTOR_COMMAND ? factor : last;
    return last;
}

static bool runs_ahead(const Factor *factor) {
    return factor->kind == FACTOR_COMMAND || factor->kind == FACTOR_FILE;
}

/* Every { command } ran, whatever the other side of -a or -o gave, so they are all run first. */
static void put_mixed_condition(Writer *writer, const Factor *condition, const Factor *last) {
    unsigned count = 0;
    for (const Factor *factor = condition; factor != last->next; factor = factor->next) {
        if (runs_ahead(factor)) {
            put_primary(writer, factor);
            put(writer, "; status%u=$?; ", ++count);
        }
    }
    put(writer, "test");
    unsigned used = 0;
    for (const Factor *factor = condition; factor; factor = factor->next) {
        if (runs_ahead(factor) && used < count)
            put(writer, " $status%u = 0", ++used);
        else
            put_operands(writer, factor);
    }
}

void put_condition(Writer *writer, const Factor *condition, bool exact) {
    const Factor *last = last_command(condition);
    bool negated = field_is(condition->first, "!") && condition->next == last;
    if (!last) {
        put(writer, "test");
        for (const Factor *factor = condition; factor; factor = factor->next)
            put_operands(writer, factor);
    } else if (!last->next && (last == condition || negated)) {
        put_primary(writer, last);
        if (exact || last != condition)
            put(writer, "; test $? %s 0", last == condition ? "=" : "!=");
    } else {
        put_mixed_condition(writer, condition, last);
    }
}

void put_loop_condition(Writer *writer, const Command *command) {
    const Field *word = command->name->next;
    if (command->condition)
        put_condition(writer, command->condition, false);
    else if (!word || word->literal)
        put(writer, word && *word->literal ? ":" : "false");
    else
        put(writer, "test -n %s", whole_word(writer, word));
    if (!command->condition)
        check_single(writer, word);
}

/* Lists. */

static bool put_action(Writer *writer, const Command *command, bool exact) {
    if (command->action == ACTION_PROGRAM)
        put_program(writer, command);
    else if (command->action == ACTION_PUMP)
        put_pump(writer, command);
    else if (command->action == ACTION_SUBSHELL)
        put_subshell(writer, command, exact);
    else
        return put_builtin(writer, command, exact);
    return false;
}

/* A false `if` had status 0. Returns true if it wrote more than one command. */
static bool put_command(Writer *writer, const Command *command, bool exact) {
    for (const Guard *guard = command->guards; guard; guard = guard->next) {
        put(writer, "if ");
        put_condition(writer, guard->condition, false);
        put(writer, "; then ");
    }
    bool several = put_action(writer, command, exact);
    for (const Guard *guard = command->guards; guard; guard = guard->next)
        put(writer, exact ? "; else :; fi" : "; fi");
    return several && !command->guards;
}

static void brace_since(Writer *writer, size_t start) {
    put(writer, "{ %s; }", take_since(writer, start));
}

void put_stages(Writer *writer, const Command *first, const Command *end, bool exact) {
    for (const Command *stage = first; stage != end; stage = stage->next) {
        if (stage->action > ACTION_PUMP)
            line_mark(writer->program, writer->line, CODE_MASHEY_COMMAND, stage->range,
                      "a built-in ignored its pipe, and ran in the shell itself");
        size_t start = writer->text.length;
        if (put_command(writer, stage, exact && stage->next == end))
            brace_since(writer, start);
        put(writer, stage->next == end ? "" : " | ");
    }
}

/* The last of the commands from `first` on that are joined at least as tightly as `joint`. */
static const Command *last_joined(const Command *first, Joint joint) {
    while (first->next && first->joint >= joint)
        first = first->next;
    return first;
}

static void put_pipeline(Writer *writer, const Command *first, bool alone, bool exact) {
    const Command *last = last_joined(first, JOINT_PIPE);
    size_t start = writer->text.length;
    bool several = false;
    if (first == last)
        several = put_command(writer, first, exact);
    else if (assigned_letter(last) && !last->name->next->next && !last->guards)
        several = put_piped_assignment(writer, first, last, exact);
    else
        put_stages(writer, first, last->next, exact);
    if (several && !alone)
        brace_since(writer, start);
}

/* && bound more tightly than ||, where the Bourne shell takes them from left to right. */
static void put_and_or(Writer *writer, const Command *first, bool exact) {
    const Command *last = last_joined(first, JOINT_OR);
    bool alone = last == last_joined(first, JOINT_PIPE) && last->joint != JOINT_BACKGROUND;
    bool in_braces = false;
    for (const Command *end = NULL; end != last; first = end->next) {
        end = last_joined(first, JOINT_PIPE);
        put_pipeline(writer, first, alone, exact || end != last);
        if (in_braces && (end == last || end->joint == JOINT_OR))
            put(writer, "; }");
        if (end == last)
            break;
        if (end->joint == JOINT_OR)
            in_braces = last_joined(end->next, JOINT_AND) != last_joined(end->next, JOINT_PIPE);
        put(writer, end->joint == JOINT_AND ? " && " : in_braces ? " || { " : " || ");
    }
}

void put_list(Writer *writer, const Command *list, bool exact) {
    while (list && list != writer->omitted) {
        const Command *last = last_joined(list, JOINT_OR);
        bool is_final = !last->next || last->next == writer->omitted;
        bool detached = last->joint == JOINT_BACKGROUND;
        size_t start = writer->text.length;
        writer->subshells += detached;
        put_and_or(writer, list, exact && is_final && !detached);
        writer->subshells -= detached;
        if (detached && last != last_joined(list, JOINT_PIPE))
            brace_since(writer, start);
        put(writer, "%s%s", detached ? " &" : is_final ? "" : ";", is_final ? "" : " ");
        list = last->next;
    }
}
