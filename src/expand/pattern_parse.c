/* Reads the text of a pattern into atoms. */
#include "expand/pattern_atoms.h"

static const bool may_be_syntax[256] = {
    ['*'] = true, ['?'] = true, ['['] = true, ['\\'] = true,
    ['('] = true, ['|'] = true, [')'] = true,
};

/* The place of the next unquoted character that may be syntax, or the end. */
static inline size_t skip_ordinary(MarkedText source, size_t at) {
    const unsigned char *bytes = (const unsigned char *)source.text.data;
    for (; at < source.text.length; at++) {
        if (source.quoted && source.quoted[at]) {
            const char *bare = memchr(source.quoted + at, 0, source.text.length - at);
            if (!bare)
                return source.text.length;
            at = (size_t)(bare - source.quoted);
        }
        if (may_be_syntax[bytes[at]])
            break;
    }
    return at;
}

static bool is_negated(const Dialect *dialect, MarkedText source) {
    return dialect_has(dialect, SET_PATTERNS, PATTERN_NEGATION) && is_unquoted(source, 0, '!') &&
           is_unquoted(source, 1, '!');
}

static bool has_unquoted_from(MarkedText source, size_t at, char c) {
    for (; at < source.text.length; at++)
        if (is_unquoted(source, at, c))
            return true;
    return false;
}

static bool follows_group_operator(MarkedText source, size_t at) {
    return at > 0 && is_one_of(source.text.data[at - 1], "?*+@!") &&
           !(source.quoted && source.quoted[at - 1]);
}

bool pattern_is_active(const Dialect *dialect, MarkedText source) {
    bool brackets = true;
    bool groups = dialect_has(dialect, SET_PATTERNS, PATTERN_GROUPS);
    for (size_t at = 0; (at = skip_ordinary(source, at)) < source.text.length; at++) {
        char c = source.text.data[at];
        if (c == '*' || c == '?' || (c == '\\' && feature(dialect, FEATURE_PATTERN_BACKSLASH)))
            return true;
        if (c == '[' && brackets) {
            if (has_unquoted_from(source, bracket_first_member(dialect, source, at) + 1, ']'))
                return true;
            brackets = false;
        } else if (c == '(' && groups && follows_group_operator(source, at)) {
            if (has_unquoted_from(source, at, ')'))
                return true;
            groups = false;
        }
    }
    return is_negated(dialect, source);
}

typedef struct PatternParser {
    BracketReader reader;
    Atoms atoms;
    size_t capacity;
    size_t at;
    size_t literal; /* where the literal text that is not yet an atom starts */
    size_t depth;
    bool groups;
} PatternParser;

static inline void add_atom(PatternParser *parser, Atom atom) {
    Atoms *atoms = &parser->atoms;
    if (atoms->count == parser->capacity)
        atoms->items =
            arena_grow_array(parser->reader.arena, atoms->items, &parser->capacity, sizeof atom);
    atoms->items[atoms->count++] = atom;
}

/* Ends the literal text at `end`, and goes on at `next`. */
static inline void end_literal(PatternParser *parser, size_t end, size_t next) {
    if (end > parser->literal) {
        Text literal = text_slice(parser->reader.source.text, parser->literal, end);
        add_atom(parser, (Atom){ATOM_LITERAL, .literal = literal});
    }
    parser->literal = parser->at = next;
}

static void add_operator(PatternParser *parser, AtomKind kind) {
    end_literal(parser, parser->at, parser->at + 1);
    add_atom(parser, (Atom){.kind = kind});
}

static void add_star(PatternParser *parser) {
    Atoms *atoms = &parser->atoms;
    end_literal(parser, parser->at, parser->at + 1);
    if (atoms->count && atoms->items[atoms->count - 1].kind == ATOM_STAR)
        return;
    add_atom(parser, (Atom){.kind = ATOM_STAR});
    atoms->stars++;
}

static bool parse_bracket(PatternParser *parser) {
    size_t next = parser->at;
    const Bracket *bracket = bracket_read(&parser->reader, &next);
    if (!bracket)
        return false;
    end_literal(parser, parser->at, next);
    add_atom(parser, (Atom){ATOM_BRACKET, .bracket = bracket});
    return true;
}

/* The quoted character starts a literal, of which it must not be taken for a group's operator. */
static bool parse_backslash(PatternParser *parser) {
    MarkedText source = parser->reader.source;
    size_t next = parser->at + 1;
    if (!feature(parser->reader.dialect, FEATURE_PATTERN_BACKSLASH) || next == source.text.length)
        return false;
    end_literal(parser, parser->at, next);
    parser->at++;
    if (is_one_of(source.text.data[next], "?*+@!"))
        end_literal(parser, next + 1, next + 1);
    return true;
}

/* Within a group, bare parentheses group too. */
static bool parse_open(PatternParser *parser) {
    MarkedText source = parser->reader.source;
    bool has_operator = parser->at > parser->literal && follows_group_operator(source, parser->at);
    if (!parser->groups || (!has_operator && parser->depth == 0))
        return false;
    Atom open = {ATOM_OPEN, .group = '@'};
    if (has_operator)
        open.group = source.text.data[parser->at - 1];
    end_literal(parser, parser->at - has_operator, parser->at + 1);
    add_atom(parser, open);
    if (++parser->depth > parser->atoms.depth)
        parser->atoms.depth = parser->depth;
    return true;
}

/* False if the character turns out to be ordinary. */
static bool parse_syntax(PatternParser *parser, char c) {
    switch (c) {
    case '[':
        return parse_bracket(parser);
    case '\\':
        return parse_backslash(parser);
    case '(':
        return parse_open(parser);
    case '|':
    case ')':
        if (parser->depth == 0)
            return false;
        parser->depth -= c == ')';
        add_operator(parser, c == ')' ? ATOM_CLOSE : ATOM_BAR);
        return true;
    default:
        if (parser->groups && is_unquoted(parser->reader.source, parser->at + 1, '('))
            return false;
        if (c == '*')
            add_star(parser);
        else
            add_operator(parser, ATOM_ANY);
        return true;
    }
}

static void parse_atoms(PatternParser *parser) {
    MarkedText source = parser->reader.source;
    parser->at = parser->literal = parser->atoms.negated ? 2 : 0;
    while ((parser->at = skip_ordinary(source, parser->at)) < source.text.length)
        if (!parse_syntax(parser, source.text.data[parser->at]))
            parser->at++;
    end_literal(parser, parser->at, parser->at);
}

Atoms pattern_parse(const Dialect *dialect, MarkedText source, bool utf8, Arena *arena) {
    source.text = arena_text(arena, source.text);
    bool groups = dialect_has(dialect, SET_PATTERNS, PATTERN_GROUPS);
    for (;;) {
        PatternParser parser = {
            .reader = {.dialect = dialect, .source = source, .utf8 = utf8, .arena = arena},
            .atoms = {.negated = is_negated(dialect, source), .utf8 = utf8},
            .groups = groups,
        };
        parse_atoms(&parser);
        if (parser.depth == 0)
            return parser.atoms;
        /* With one group left open, every parenthesis is ordinary. */
        groups = false;
    }
}
