/* Writes the built-in commands, and the definitions that they rely on. */
#include "base/number.h"
#include "port/mashey/writer.h"

enum { HIGHEST_ARGUMENT = 9 };

static void put_comment(Writer *writer, const Command *command) {
    const Field *word = command->name ? command->name->next : NULL;
    Text text =
        word ? text_slice(writer->program->text, word->range.begin, command->range.end) : TEXT("");
    bool plain = true;
    for (size_t i = 0; i < text.length; i++)
        plain &= is_name_char(text.data[i]) || is_one_of(text.data[i], " \t%+,-./:=@");
    put(writer, text.length ? ": " : ":");
    if (plain)
        buffer_add(&writer->text, text);
    else
        buffer_add_quoted(&writer->text, text);
}

/* Marks a command that has no translation, and keeps it as a comment. */
static bool give_up(Writer *writer, const Command *command, Code code, const char *why) {
    Range range = {command->name->range.begin, command->range.end};
    line_mark(writer->program, writer->line, code, range, "%s", why);
    put(writer, ": ");
    buffer_add_quoted(&writer->text, text_slice(writer->program->text, range.begin, range.end));
    return false;
}

/* Assignment. */

static bool is_never_empty(const Field *field) {
    for (const Piece *piece = field->pieces; piece; piece = piece->next)
        if (piece->text.length || piece->variable == '$')
            return true;
    return false;
}

static bool has_quotes(const Field *field) {
    for (const Piece *piece = field->pieces; piece; piece = piece->next)
        if (piece->quoted)
            return true;
    return false;
}

/* An empty word without quotes vanished. One with quotes gave way to the next, with status 1. */
static void put_first_value(Writer *writer, const char *name, const Field *value, bool exact) {
    const char *opening = "if";
    bool fell_back = false;
    for (; value->next && !fell_back && !is_never_empty(value); value = value->next) {
        const char *word = whole_word(writer, value);
        put(writer, "%s test -n %s; then %s=%s; ", opening, word, name, word);
        opening = "elif";
        fell_back = has_quotes(value);
    }
    bool chained = strcmp(opening, "if") != 0;
    put(writer, "%s%s=%s", chained ? "else " : "", name, whole_word(writer, value));
    put(writer, "%s%s", fell_back && exact ? "; false" : "", chained ? "; fi" : "");
}

static void put_value(Writer *writer, const char *name, const Field *values, bool exact) {
    for (const Field *value = values; value; value = value->next)
        check_inert(writer, value);
    if (!(field_exposes(writer->program, values) & HOLDS_BLANKS)) {
        put_first_value(writer, name, values, exact);
        return;
    }
    put(writer, "for %s in", name);
    for (const Field *value = values; value; value = value->next) {
        put(writer, " ");
        put_split(writer, value, false);
    }
    put(writer, "; do break; done");
}

static void put_backquoted(Writer *writer, const char *name, const char *commands) {
    put(writer, "%s=`", name);
    for (const char *c = commands; *c; c++) {
        if (*c == '`' || (*c == '\\' && (!c[1] || is_one_of(c[1], "\\`$\"\n"))))
            buffer_add_char(&writer->text, '\\');
        buffer_add_char(&writer->text, *c);
    }
    put(writer, "`");
}

/* sed would read past the line, and does not fail at the end of its input. */
static void put_line_input(Writer *writer, const char *name, const Field *file, bool exact) {
    size_t start = writer->text.length;
    bool is_named = file && !field_is(file, "--");
    bool careful = exact || !is_named;
    writer->needs |= careful ? NEEDS_READ_LINE : 0;
    put(writer, careful ? "/bin/sh -c \"$read_line\"" : "sed 1q");
    if (is_named)
        put(writer, " <%s", whole_word(writer, file));
    check_single(writer, file);
    put_backquoted(writer, name, take_since(writer, start));
}

static bool put_assignment(Writer *writer, const Command *command, bool exact) {
    char letter = assigned_letter(command);
    if (!letter)
        return give_up(writer, command, CODE_MASHEY_COMMAND, "= needs a lower-case letter");
    if (letter == 'r')
        return give_up(writer, command, CODE_MASHEY_COMMAND, "$r is the status of a command");
    const char *name = letter_name(writer, letter);
    if (command->name->next->next)
        put_value(writer, name, command->name->next->next, exact);
    else if (command->is_fed)
        put_line_input(writer, name, command->input, exact);
    else
        return give_up(writer, command, CODE_MASHEY_DATA,
                       "= without a value read some later line of the script");
    return false;
}

bool put_piped_assignment(Writer *writer, const Command *first, const Command *last, bool exact) {
    const char *name = letter_name(writer, assigned_letter(last));
    const Command *source = first;
    while (source->next != last)
        source = source->next;
    size_t start = writer->text.length;
    bool was_in_backquotes = writer->in_backquotes;
    writer->in_backquotes = true;
    put_stages(writer, first, last, exact);
    writer->in_backquotes = was_in_backquotes;
    bool is_short = writes_one_word(source);
    put(writer, is_short || exact ? "" : " | sed 1q");
    put_backquoted(writer, name, take_since(writer, start));
    if (is_short || !exact)
        return false;
    put(writer, "; status=$?; %s=`printf '%%s\\n' \"$%s\" | sed 1q`; ( exit $status )", name, name);
    return true;
}

/* Jumps. */

static const char *jump_text(Writer *writer, const Command *command) {
    const Field *operand = command->name->next;
    check_single(writer, operand);
    if (command->action == ACTION_EXIT && operand && !operand->literal)
        return arena_printf(writer->program->arena, "exit 0%s", whole_word(writer, operand));
    if (command->action == ACTION_EXIT)
        return arena_printf(writer->program->arena, "exit %s",
                            operand ? whole_word(writer, operand) : "0");
    if (command->action == ACTION_GOTO)
        return operand ? jump_to_label(writer, whole_word(writer, operand)) : NULL;
    return jump_within_block(writer, command->action);
}

/* The rest of the line ran before the jump was felt. */
static bool put_jump(Writer *writer, const Command *command) {
    const char *jump = jump_text(writer, command);
    if (!jump)
        return give_up(writer, command, CODE_MASHEY_FLOW, "there is nowhere for this to go");
    if (writer->subshells) {
        line_mark(writer->program, writer->line, CODE_MASHEY_FLOW, command->range,
                  "a jump in a subshell may have moved the main shell too");
    } else if (command->next) {
        Arena *arena = writer->program->arena;
        string_list_add(arena, &writer->late_jumps, arena_string(arena, text_of(jump)));
        put(writer, "jump=%zu", writer->late_jumps.count);
        return false;
    }
    put(writer, "%s", jump);
    return command->action != ACTION_EXIT && strchr(jump, ';');
}

static bool put_onintr(Writer *writer, const Command *command) {
    const Field *label = command->name->next;
    if (!label || field_is(label, "-")) {
        put(writer, label ? "trap '' 2" : "trap 2");
        return false;
    }
    put(writer, "handler=%s; trap 'interrupted=$handler; trap 2' 2", whole_word(writer, label));
    return true;
}

/* Others. */

/* `shift n` deleted argument n. The x keeps set from taking an argument for a flag. */
static void put_deletion(Writer *writer, int position) {
    put(writer, "if test $# -ge %d; then ", position);
    for (int i = 1; i < position; i++)
        put(writer, "kept%d=$1; shift; ", i);
    put(writer, "shift; set x");
    for (int i = 1; i < position; i++)
        put(writer, " \"$kept%d\"", i);
    put(writer, " ${1+\"$@\"}; shift; else :; fi");
}

/* One shift past the last argument was tolerated, and a second ended the script. */
static bool put_shift(Writer *writer, const Command *command) {
    const Field *operand = command->name->next;
    int64_t position = 1;
    if (operand && (!operand->literal || !number_parse(text_of(operand->literal), &position) ||
                    position < 1 || position > HIGHEST_ARGUMENT))
        return give_up(writer, command, CODE_MASHEY_COMMAND,
                       "the argument to delete must be given as a digit");
    if (position > 1) {
        put_deletion(writer, (int)position);
        return false;
    }
    writer->needs |= NEEDS_SPARE_SHIFT;
    put(writer, "case $#$spare_shift in 0yes) spare_shift=no ;; "
                "0no) echo 'cannot shift' >&2; exit 1 ;; *) shift ;; esac");
    return false;
}

static bool put_opt(Writer *writer, const Command *command) {
    const Field *word = command->name->next;
    if (!word)
        put(writer, ":");
    for (const char *separator = ""; word; word = word->next, separator = "; ") {
        if (field_is_among(word, "-v +v -x +x")) {
            put(writer, "%sset %s", separator, word->literal);
        } else if (field_is(word, "-p") && word->next) {
            word = word->next;
            put(writer, "%sPS1=%s", separator, whole_word(writer, word));
        } else {
            put(writer, "%s", separator);
            give_up(writer, command, CODE_MASHEY_COMMAND, "opt takes -v, +v, -x, +x or -p text");
            break;
        }
    }
    return true;
}

static bool put_next(Writer *writer, const Command *command) {
    const Field *file = command->name->next;
    if (!file)
        return give_up(writer, command, CODE_MASHEY_COMMAND,
                       "next took further commands from the terminal");
    line_mark(writer->program, writer->line, CODE_MASHEY_COMMAND, command->range,
              "the file that next goes on to must be converted too");
    const Piece *first = file->pieces;
    put(writer, ". %s%s; exit", first->variable || first->text.data[0] == '/' ? "" : "./",
        whole_word(writer, file));
    return true;
}

static bool put_chdir(Writer *writer, const Command *command) {
    if (!command->name->next)
        return give_up(writer, command, CODE_MASHEY_COMMAND, "the directory had to be named");
    check_single(writer, command->name->next);
    put(writer, "cd ");
    put_whole(writer, command->name->next);
    return false;
}

bool put_builtin(Writer *writer, const Command *command, bool exact) {
    switch (command->action) {
    case ACTION_NOTHING:
        put_comment(writer, command);
        return false;
    case ACTION_ASSIGN:
        return put_assignment(writer, command, exact);
    case ACTION_TEST: {
        size_t start = writer->text.length;
        put_condition(writer, command->condition, exact);
        return strchr(buffer_string(&writer->text) + start, ';');
    }
    case ACTION_SHIFT:
        return put_shift(writer, command);
    case ACTION_CHDIR:
        return put_chdir(writer, command);
    case ACTION_WAIT:
        put(writer, exact ? "wait; :" : "wait");
        return exact;
    case ACTION_OPT:
        return put_opt(writer, command);
    case ACTION_ONINTR:
        return put_onintr(writer, command);
    case ACTION_NEXT:
        return put_next(writer, command);
    case ACTION_LOGIN:
        return give_up(writer, command, CODE_MASHEY_COMMAND, "this always failed in a script");
    default:
        return put_jump(writer, command);
    }
}

/* The values go through the environment, so that no input is ever read as a command. */
void put_pump_filter(Writer *writer, const Pump *pump) {
    writer->needs |= NEEDS_PUMP;
    put(writer, "env tabs=%s mark=", pump->strips_tabs ? "strip" : "keep");
    buffer_add_quoted(&writer->text, (Text){&pump->marker, pump->marker != '\0'});
    put(writer, " stop=");
    buffer_add_quoted(&writer->text, text_of(pump->end));
    for (char c = '0'; pump->marker && c <= 'z'; c++)
        if (is_digit(c) || (is_variable_name(c) && writer->program->letters[(int)c].is_read_unset))
            put(writer, " pump_%c=\"$%s\"", c, letter_name(writer, c));
    put(writer, " pump_all=\"$*\" pump_pid=$$ awk \"$pump\"");
}

static const char *preset_value(char letter) {
    switch (letter) {
    case 'n':
        return "$#";
    case 's':
        return "$HOME";
    case 't':
        return "`tty | sed -n 's,^/dev/.*\\(.\\),\\1,p'`";
    case 'w':
        return "`expr \"$HOME\" : '\\(/[^/]*\\)'`";
    case 'z':
        return "/bin/sh";
    default:
        return "";
    }
}

static const char read_line_definition[] =
    "read_line='IFS= read -r line; status=$?; printf \"%s\\n\" \"$line\"; exit $status'\n";

static const char pump_definition[] =
    "pump='{\n"
    "\trest = $0; line = \"\"; mark = ENVIRON[\"mark\"]\n"
    "\tif (ENVIRON[\"tabs\"] == \"strip\") sub(/^\\t+/, \"\", rest)\n"
    "\twhile (mark != \"\" && (at = index(rest, mark)) > 0 && at < length(rest)) {\n"
    "\t\tname = substr(rest, at + 1, 1)\n"
    "\t\tname = name == \"*\" ? \"all\" : name == \"$\" ? \"pid\" : name\n"
    "\t\thidden = at > 1 && substr(rest, at - 1, 1) == \"\\\\\"\n"
    "\t\tline = line substr(rest, 1, at - 1 - hidden) (hidden ? mark : ENVIRON[\"pump_\" name])\n"
    "\t\trest = substr(rest, at + 2 - hidden)\n"
    "\t}\n"
    "\tif (line rest == ENVIRON[\"stop\"]) exit\n"
    "\tprint line rest\n"
    "}'\n";

/* There was no environment, so a letter that is not preset starts out empty. */
void add_prologue(const Writer *writer, Buffer *out) {
    for (int c = 'a'; c <= 'z'; c++)
        if (writer->program->letters[c].is_read_unset && c != 'p' && c != 'r')
            buffer_printf(out, "%c=%s\n", c, preset_value((char)c));
    if (writer->needs & NEEDS_SPARE_SHIFT)
        buffer_add_string(out, "spare_shift=yes\n");
    if (writer->needs & NEEDS_READ_LINE)
        buffer_add_string(out, read_line_definition);
    if (writer->needs & NEEDS_PUMP)
        buffer_add_string(out, pump_definition);
}
