/* The lines of a script that are not commands: pump's text, and the input of ed and its like. */
#include "port/mashey/program.h"

typedef struct Consumer {
    const char *names;
    unsigned operands;        /* with more than this many, it reads files instead */
    const char *valued_flags; /* after e or f the program text is no longer an operand */
    const char *last_line;    /* NULL if it reads to the end of the script */
} Consumer;

enum { ANY_NUMBER = 1000 };

static const Consumer consumers[] = {
    {"ed red", ANY_NUMBER, "", "q"},
    {"dc", ANY_NUMBER, "", "q"},
    {"bc", ANY_NUMBER, "", "quit"},
    {"adb", ANY_NUMBER, "", "$q"},
    {"mail tee tr write", ANY_NUMBER, "", NULL},
    {"awk egrep fgrep grep sed", 1, "ef", NULL},
    {"sort", 0, "o", NULL},
    {"head tail", 0, "n", NULL},
    {"pr", 0, "h", NULL},
    {"cat col lpr nroff od rev sh sum troff uniq wc", 0, "", NULL},
};

static bool reads_no_file(const Consumer *consumer, const Field *word) {
    unsigned allowed = consumer->operands;
    for (; word && allowed != ANY_NUMBER; word = word->next) {
        Text start = word->pieces->text;
        if (field_is(word, "-"))
            return true;
        if (!is_one_of(start.data[0], "+-")) {
            if (allowed-- == 0)
                return false;
        } else if (start.length == 2 && is_one_of(start.data[1], consumer->valued_flags) &&
                   word->next) {
            allowed = 0;
            word = word->next;
        }
    }
    return true;
}

static const Consumer *consumer_of(const Command *command) {
    if (command->action != ACTION_PROGRAM || !command->name->literal)
        return NULL;
    Text name = text_of(base_name(command->name->literal));
    for (size_t i = 0; i < COUNT_OF(consumers); i++)
        if (text_has_word(text_of(consumers[i].names), name))
            return reads_no_file(&consumers[i], command->name->next) ? &consumers[i] : NULL;
    return NULL;
}

/* Takes the next line of the script as data. False at the end. */
static bool take_line(const Program *program, Line *line, Text *taken) {
    Text rest = text_from(program->text, line->data.end);
    if (rest.length == 0)
        return false;
    text_next_piece(&rest, '\n', taken);
    line->data.end += (uint32_t)taken->length + (rest.data != NULL);
    return true;
}

static void add_substituted(FieldBuilder *builder, Text text, char marker) {
    for (size_t i = 0; i < text.length; i++) {
        bool more = marker && i + 1 < text.length;
        if (more && text.data[i] == marker) {
            if (is_variable_name(text.data[++i]))
                field_add_variable(builder, text.data[i], true);
            continue;
        }
        i += more && text.data[i] == '\\' && text.data[i + 1] == marker;
        field_add_text(builder, (Text){text.data + i, 1}, true);
    }
}

static void take_pump_text(const Program *program, Line *line, const Pump *pump,
                           FieldBuilder *builder) {
    for (Text text; take_line(program, line, &text);) {
        while (pump->strips_tabs && text_starts_with(text, TEXT("\t")))
            text = text_from(text, 1);
        if (text_is(text, pump->end))
            return;
        add_substituted(builder, text, pump->marker);
        field_add_text(builder, TEXT("\n"), true);
    }
}

/* True for ed's a, c and i, after which lines are text up to a lone dot. */
static bool starts_ed_text(Text command) {
    size_t i = 0;
    while (i < command.length && is_one_of(command.data[i], "0123456789.$,;+-^ /?'")) {
        char c = command.data[i++];
        i += c == '\'';
        if (!is_one_of(c, "/?"))
            continue;
        while (i < command.length && command.data[i] != c)
            i += command.data[i] == '\\' ? 2 : 1;
        i++;
    }
    return i + 1 == command.length && is_one_of(command.data[i], "aci");
}

static void take_input(const Program *program, Line *line, const Consumer *consumer,
                       FieldBuilder *builder) {
    bool is_editor = consumer == &consumers[0];
    bool in_text = false;
    for (Text text; take_line(program, line, &text);) {
        field_add_text(builder, text, true);
        field_add_text(builder, TEXT("\n"), true);
        if (!in_text && consumer->last_line &&
            (text_is(text_trim(text), consumer->last_line) || (is_editor && text_is(text, "Q"))))
            return;
        in_text = in_text ? !text_is(text, ".") : is_editor && starts_ed_text(text);
    }
}

static bool always_runs(const Command *list, const Command *wanted) {
    bool conditional = false;
    for (const Command *command = list; command; command = command->next) {
        if (!conditional && !command->guards &&
            (command == wanted || always_runs(command->body, wanted)))
            return true;
        if (command->joint != JOINT_PIPE)
            conditional = command->joint >= JOINT_OR;
    }
    return false;
}

/* A program that is started with & reads /dev/null. */
static bool is_in_background(const Command *command) {
    while (command->next && command->joint >= JOINT_OR)
        command = command->next;
    return command->joint == JOINT_BACKGROUND;
}

static void take_data(Program *program, Line *line, Command *command) {
    const Consumer *consumer = consumer_of(command);
    if (command->is_fed || (consumer ? is_in_background(command) : command->action != ACTION_PUMP))
        return;
    FieldBuilder builder = {.arena = program->arena};
    if (consumer)
        take_input(program, line, consumer, &builder);
    else
        take_pump_text(program, line, &command->pump, &builder);
    command->document = field_finish(&builder, line->data);
    if (command->document->pieces && !always_runs(line->commands, command))
        line_mark(program, line, CODE_MASHEY_DATA, command->range,
                  "when this command was skipped, its input was run as commands");
}

/* These are far more likely to end some program's input than to name a command. */
static void check_stray_data(Program *program, Line *line) {
    const Field *words = line->commands ? line->commands->fields : NULL;
    if (words && !words->next && field_is_among(words, ". ! q quit stop w"))
        line_mark(program, line, CODE_MASHEY_DATA, words->range,
                  "this line, and some before it, may be input for an earlier command");
}

void line_take_data(Program *program, Line *line) {
    uint32_t start = line->range.end + (line->range.end < program->text.length);
    line->data = (Range){start, start};
    line_visit(program, line, take_data);
    check_stray_data(program, line);
}

static bool stops_a_search(const Program *program, const Line *line, Text text) {
    Text first;
    Text second;
    if (!text_next_word(&text, &first))
        return false;
    if (text_is(first, ":"))
        return text_next_word(&text, &second) &&
               (line->choice || program_has_target(program, second));
    if (text_has_word(TEXT("while end"), first))
        return line->loop;
    if (text_has_word(TEXT("switch endsw"), first))
        return line->choice;
    const Line *block = line->block;
    while (block && block->kind != LINE_IF)
        block = block->block;
    return block && text_has_word(TEXT("else endif"), first);
}

void line_check_data(Program *program, Line *line) {
    Text rest = text_slice(program->text, line->data.begin, line->data.end);
    for (Text text; text_next_piece(&rest, '\n', &text);) {
        if (!stops_a_search(program, line, text))
            continue;
        uint32_t begin = (uint32_t)(text.data - program->text.data);
        line_mark(program, line, CODE_MASHEY_DATA, (Range){begin, begin + (uint32_t)text.length},
                  "this line is a command's input, but a jump would stop at it");
        return;
    }
}
