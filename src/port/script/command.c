#include "port/script/command.h"

size_t word_count(const Word *words) {
    size_t count = 0;
    for (const Word *word = words; word; word = word->next)
        count++;
    return count;
}

const Word *last_word(const Word *words) {
    while (words && words->next)
        words = words->next;
    return words;
}

Range command_range(const Site *site) {
    return range_span(site->name->range, last_word(site->name)->range);
}

static bool is_empty_text(const Part *part) {
    return part->kind == PART_TEXT && part->text.length == 0;
}

const Parameter *word_parameter(const Word *word) {
    const Parameter *found = NULL;
    for (const Part *part = word ? word->parts : NULL; part; part = part->next) {
        if (is_empty_text(part))
            continue;
        if (found || part->kind != PART_PARAMETER)
            return NULL;
        found = part->parameter;
    }
    return found;
}

Text word_start(const Word *word) {
    if (word->literal.data)
        return word->literal;
    return word->parts->kind == PART_TEXT ? word->parts->text : TEXT("");
}

static Flag *add_flag(Flags *flags, char letter, bool plus, const Word *word) {
    if (flags->count == FLAG_LIMIT) {
        flags->uncertain = true;
        flags->count--;
    }
    Flag *flag = &flags->items[flags->count++];
    *flag = (Flag){letter, plus, word, TEXT("")};
    return flag;
}

static bool is_separate_number(const Word *word) {
    return word->literal.data && text_is_digits(word->literal);
}

/* Reads one word of flags, whose literal start is `text`. Returns the last word that it used. */
static const Word *read_flags(Flags *flags, const char *known, Text text, const Word *word) {
    bool substituted = word && !word->literal.data;
    for (size_t i = 1; i < text.length;) {
        Flag *flag = add_flag(flags, text.data[i++], text.data[0] == '+', word);
        const char *entry = flag->letter ? strchr(known, flag->letter) : NULL;
        char takes = entry ? entry[1] : '\0';
        size_t begin = i;
        while (i < text.length && (takes == ':' || (takes == '#' && is_digit(text.data[i]))))
            i++;
        flag->argument = text_slice(text, begin, i);
        if (substituted && i == text.length && is_one_of(takes, ":#")) {
            flag->argument = (Text){0};
            return word;
        }
        if (i == begin && i == text.length && word && word->next &&
            (takes == ':' || (takes == '#' && is_separate_number(word->next)))) {
            flag->argument = word->next->literal;
            return word->next;
        }
    }
    flags->uncertain |= substituted;
    return word;
}

static bool takes_plus(int builtin) {
    return builtin == BUILTIN_TYPESET || builtin == BUILTIN_DECLARE || builtin == BUILTIN_LOCAL ||
           builtin == BUILTIN_ALIAS;
}

Flags command_flags(const Script *script, const Site *site) {
    Flags flags = {.operands = site->name->next};
    if (site->builtin == NOT_BUILTIN)
        return flags;
    const char *known = dialect_flags(script->dialect, (BuiltinId)site->builtin);
    const char *alias = definition_find(script->dialect->aliases, site->name->literal);
    if (alias && strchr(alias, '-'))
        read_flags(&flags, known, text_of(strchr(alias, '-')), NULL);
    for (const Word *word; *known && !flags.ended && (word = flags.operands);) {
        Text text = word_start(word);
        if (!text.length || !is_one_of(text.data[0], takes_plus(site->builtin) ? "-+" : "-"))
            break;
        if (site->builtin == BUILTIN_PRINT && flags_have(&flags, 'R') && !word_spells(word, "-n"))
            break;
        if (word_spells(word, "-") && site->builtin != BUILTIN_PRINT &&
            site->builtin != BUILTIN_TYPESET)
            break;
        flags.ended = word_spells(word, "-") || word_spells(word, "--");
        flags.operands = (flags.ended ? word : read_flags(&flags, known, text, word))->next;
    }
    return flags;
}

const Flag *flags_find(const Flags *flags, char letter) {
    for (size_t i = flags->count; i-- > 0;)
        if (flags->items[i].letter == letter)
            return &flags->items[i];
    return NULL;
}

bool flags_have(const Flags *flags, char letter) {
    const Flag *flag = flags_find(flags, letter);
    return flag && !flag->plus;
}

bool flags_within(const Flags *flags, const char *letters) {
    for (size_t i = 0; i < flags->count; i++)
        if (!is_one_of(flags->items[i].letter, letters))
            return false;
    return !flags->uncertain;
}

size_t subscript_end(Text text, size_t at) {
    size_t depth = 0;
    for (size_t i = at; i < text.length && (depth || text.data[i] == '['); i++) {
        depth += text.data[i] == '[';
        if (text.data[i] == ']' && --depth == 0)
            return i + 1;
    }
    return at;
}

Operand operand_of(const Script *script, const Word *word) {
    Text source = script_text(script, word->range);
    Operand operand = {.quoted_name = text_name_length(source) == 0};
    Text text = operand.quoted_name ? word_start(word) : source;
    size_t length = text_name_length(text), end = subscript_end(text, length);
    /* The rest of the name is substituted, as in x$n. */
    if (end < text.length ? is_one_of(text.data[end], "$`") : !word->literal.data && end == length)
        length = end = 0;
    operand.name = text_slice(text, 0, length);
    operand.subscripted = end > length;
    operand.assigns = length && end < text.length && text.data[end] == '=';
    if (operand.assigns && !operand.quoted_name)
        operand.value = (Range){word->range.begin + (uint32_t)end + 1, word->range.end};
    return operand;
}

/* Returns the last word that the flag word uses. */
static const Word *read_set_flags(SetCommand *set, const Word *word) {
    const Word *last = word;
    for (size_t i = 1; i < word->literal.length; i++) {
        char letter = word->literal.data[i];
        SetFlag flag = {.letter = letter, .plus = word->literal.data[0] == '+', .word = word};
        if (is_one_of(letter, "oA") && last->next)
            flag.argument = last = last->next;
        if (letter == 'A')
            set->array = flag;
        else if (set->count < FLAG_LIMIT)
            set->flags[set->count++] = flag;
    }
    return last;
}

SetCommand set_command(const Site *site) {
    SetCommand set = {.operands = site->name->next};
    for (const Word *word; (word = set.operands) && word->literal.data;) {
        if (!is_one_of(word->literal.data[0], "-+"))
            break;
        if (word->literal.length == 1 || word_spells(word, "--")) {
            set.ended = true;
            set.operands = word->next;
            break;
        }
        set.operands = read_set_flags(&set, word)->next;
    }
    return set;
}

int set_flag_option(const Dialect *dialect, const SetFlag *flag) {
    if (flag->letter != 'o')
        return dialect_option_of_letter(dialect, flag->letter);
    const Word *name = flag->argument;
    return name && name->literal.data ? set_find(SET_OPTIONS, name->literal) : -1;
}

static int primary_spelt(const Word *word) {
    if (!word || !word->literal.data || !is_one_of(word->literal.data[0], "-=!<>"))
        return -1;
    return set_find(SET_PRIMARIES, word->literal);
}

bool test_next(const Site *site, TestTerm *term) {
    const Word *word = term->rest ? term->rest : term->operator_word ? NULL : site->name->next;
    const Word *end = term->end;
    if (!term->operator_word && site->builtin == BUILTIN_BRACKET)
        end = last_word(site->name);
    while (word && word != end) {
        const Word *second = word->next == end ? NULL : word->next;
        const Word *third = second && second->next != end ? second->next : NULL;
        int primary = third ? primary_spelt(second) : -1;
        if (primary >= PRIMARY_EQUAL) {
            *term = (TestTerm){(Primary)primary, second, word, third, third->next, end, false};
            return true;
        }
        primary = second ? primary_spelt(word) : -1;
        bool joins = (primary == PRIMARY_ANY || primary == PRIMARY_OPTION) &&
                     word != site->name->next && !term->after_connective;
        if (primary >= 0 && primary < PRIMARY_EQUAL && !joins) {
            *term = (TestTerm){(Primary)primary, word, second, NULL, second->next, end, false};
            return true;
        }
        term->after_connective = joins || word_spells(word, "!") || word_spells(word, "(");
        word = word->next;
    }
    return false;
}
