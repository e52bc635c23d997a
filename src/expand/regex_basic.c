/*
 * POSIX wants the longest match, and pcre2 finds the first. If only single characters are repeated
 * they are the same: of any two ways to match, taking the later end for each part is a way too.
 */
#include "expand/regex_basic.h"

#include "expand/pattern_bracket.h"

enum { LONGEST_SIMPLE = 64, PORTABLE_COUNT = 255, HIGHEST_COUNT = 32767, EFFORT = 1000000 };

/* The items of a simple expression are bytes, or these. */
enum { ANY_BYTE = -1, ANY_TEXT = -2 };

/* Only literals, `.` and `.*`, and at most one group: this needs no library. */
typedef struct Simple {
    int items[LONGEST_SIMPLE];
    size_t count;
    size_t open, close; /* the items that the group starts at and ends before */
    unsigned parentheses;
    bool anchored;
} Simple;

static bool has_at(Text source, size_t at, char c) {
    return at < source.length && source.data[at] == c;
}

static bool read_simple_escape(Simple *simple, char c) {
    if (c == '(' || c == ')') {
        *(c == '(' ? &simple->open : &simple->close) = simple->count;
        return simple->parentheses++ == (c == ')');
    }
    simple->items[simple->count++] = (unsigned char)c;
    return is_one_of(c, ".*[]\\^$/");
}

static bool read_simple(Text source, Simple *simple) {
    if (source.length > LONGEST_SIMPLE)
        return false;
    for (size_t at = has_at(source, 0, '^'); at < source.length; at++) {
        char c = source.data[at];
        if (c == '\\') {
            if (++at == source.length || !read_simple_escape(simple, source.data[at]))
                return false;
        } else if (c == '.') {
            bool starred = has_at(source, at + 1, '*');
            simple->items[simple->count++] = starred ? ANY_TEXT : ANY_BYTE;
            at += starred;
        } else if (c == '$' && at + 1 == source.length) {
            simple->anchored = true;
        } else if (is_one_of(c, "*[^$")) {
            return false;
        } else {
            simple->items[simple->count++] = (unsigned char)c;
        }
    }
    return simple->parentheses != 1;
}

static bool items_match(const int *items, size_t count, const char *bytes) {
    for (size_t i = 0; i < count; i++)
        if (items[i] != ANY_BYTE && items[i] != (unsigned char)bytes[i])
            return false;
    return true;
}

/* Puts each stretch between two `.*` as far right as it goes, starting with the last. */
static bool place_items(const Simple *simple, Text subject, size_t *places) {
    size_t limit = subject.length;
    for (size_t end = simple->count;;) {
        size_t begin = end;
        while (begin > 0 && simple->items[begin - 1] != ANY_TEXT)
            begin--;
        size_t length = end - begin;
        if (length > limit)
            return false;
        size_t lowest = simple->anchored && end == simple->count ? limit - length : 0;
        size_t at = begin == 0 ? 0 : limit - length;
        for (; at < lowest || !items_match(simple->items + begin, length, subject.data + at); at--)
            if (at <= lowest)
                return false;
        for (size_t i = 0; i <= length; i++)
            places[begin + i] = at + i;
        if (begin == 0)
            return true;
        limit = at;
        end = begin - 1;
    }
}

static void match_simple(const Simple *simple, Text subject, BasicMatch *match) {
    size_t places[LONGEST_SIMPLE + 1];
    match->has_group = simple->parentheses > 0;
    if (place_items(simple, subject, places))
        match->found = (RegexMatch){places[simple->count], text_slice(subject, places[simple->open],
                                                                      places[simple->close])};
}

typedef enum Preceding { AFTER_NOTHING, AFTER_CHARACTER, AFTER_GROUP, AFTER_REPEAT } Preceding;

typedef struct Translator {
    BracketReader reader;
    Text source;
    size_t at;
    Buffer out;
    Preceding preceding;
    unsigned groups, depth;
    bool doubtful;
} Translator;

static void add_character(Translator *translator, char c) {
    regex_add_literal(&translator->out, c);
    translator->preceding = AFTER_CHARACTER;
}

static void add_syntax(Translator *translator, const char *syntax, Preceding now) {
    buffer_add_string(&translator->out, syntax);
    translator->preceding = now;
}

static void add_star(Translator *translator) {
    translator->doubtful |= translator->preceding != AFTER_CHARACTER;
    if (translator->preceding == AFTER_NOTHING)
        add_character(translator, '*');
    else if (translator->preceding != AFTER_REPEAT)
        add_syntax(translator, "*", AFTER_REPEAT);
}

/* -1 if there are no digits. */
static int read_count(Translator *translator) {
    Text source = translator->source;
    int count = -1;
    while (translator->at < source.length && is_digit(source.data[translator->at]) &&
           count <= HIGHEST_COUNT)
        count = (count < 0 ? 0 : count * 10) + (source.data[translator->at++] - '0');
    translator->doubtful |= count > PORTABLE_COUNT;
    return count;
}

static const char *add_interval(Translator *translator) {
    int least = read_count(translator);
    int most = least;
    if (has_at(translator->source, translator->at, ',')) {
        translator->at++;
        most = read_count(translator);
    }
    if (!text_starts_with(text_from(translator->source, translator->at), TEXT("\\}")) ||
        least < 0 || least > HIGHEST_COUNT || most > HIGHEST_COUNT || (most >= 0 && most < least))
        return "bad count in \\{ \\}";
    if (translator->preceding == AFTER_NOTHING || translator->preceding == AFTER_REPEAT)
        return "\\{ has nothing to repeat";
    translator->at += 2;
    translator->doubtful |= translator->preceding != AFTER_CHARACTER;
    buffer_printf(&translator->out, "{%d,", least);
    if (most >= 0)
        buffer_add_number(&translator->out, most);
    add_syntax(translator, "}", AFTER_REPEAT);
    return NULL;
}

static const char *add_escape(Translator *translator) {
    if (translator->at == translator->source.length)
        return "a backslash ends the expression";
    char c = translator->source.data[translator->at++];
    if (c == '{')
        return add_interval(translator);
    if (c == '(') {
        translator->groups++;
        translator->depth++;
        add_syntax(translator, "(", AFTER_NOTHING);
    } else if (c == ')') {
        if (translator->depth-- == 0)
            return "unmatched \\)";
        add_syntax(translator, ")", AFTER_GROUP);
    } else if (c >= '1' && c <= '9') {
        if ((unsigned)(c - '0') > translator->groups)
            return "a back-reference names no group";
        translator->doubtful = true;
        add_syntax(translator, (char[]){'\\', 'g', '{', c, '}', '\0'}, AFTER_GROUP);
    } else {
        translator->doubtful |= !is_one_of(c, ".*[]\\^$/-");
        add_character(translator, c);
    }
    return NULL;
}

static const char *add_bracket(Translator *translator) {
    translator->at--;
    const Bracket *bracket = bracket_read(&translator->reader, &translator->at);
    if (!bracket)
        return "unmatched [";
    bracket_add_regex(bracket, &translator->out);
    translator->preceding = AFTER_CHARACTER;
    return NULL;
}

static const char *add_item(Translator *translator) {
    char c = translator->source.data[translator->at++];
    Text rest = text_from(translator->source, translator->at);
    if (c == '\\')
        return add_escape(translator);
    if (c == '[')
        return add_bracket(translator);
    translator->doubtful |= c == '^' && translator->preceding == AFTER_NOTHING;
    if (c == '.')
        add_syntax(translator, ".", AFTER_CHARACTER);
    else if (c == '*')
        add_star(translator);
    else if (c == '$' && (rest.length == 0 || text_starts_with(rest, TEXT("\\)"))))
        add_syntax(translator, "\\z", AFTER_NOTHING);
    else
        add_character(translator, c);
    return NULL;
}

static const char *translate(Translator *translator) {
    translator->at = has_at(translator->source, 0, '^');
    while (translator->at < translator->source.length) {
        const char *problem = add_item(translator);
        if (problem)
            return problem;
    }
    return translator->depth ? "unmatched \\(" : NULL;
}

static const char *match_translated(Text source, Text subject, bool only_certain,
                                    BasicMatch *match) {
    static const Dialect brackets = {
        .sets[SET_PATTERNS] = {1U << PATTERN_CARET | 1U << PATTERN_CLASSES}};
    Arena arena = {0};
    Translator translator = {
        .reader = {.dialect = &brackets, .source = {source, NULL}, .arena = &arena},
        .source = source,
    };
    const char *problem = translate(&translator);
    if (!problem && only_certain && (translator.doubtful || translator.reader.doubtful))
        problem = "systems differ on this expression";
    if (!problem &&
        regex_match(buffer_text(&translator.out), subject, EFFORT, &match->found) == REGEX_GAVE_UP)
        problem = regex_problem();
    match->has_group = translator.groups > 0;
    buffer_free(&translator.out);
    arena_free(&arena);
    return problem;
}

const char *regex_match_basic(Text source, Text subject, bool only_certain, BasicMatch *match) {
    Simple simple = {0};
    *match = (BasicMatch){.found.group = TEXT("")};
    if (!read_simple(source, &simple))
        return match_translated(source, subject, only_certain, match);
    match_simple(&simple, subject, match);
    return NULL;
}
