/*
 * A plain pattern is a row of segments with a star between each two. A segment matches a fixed
 * number of characters, so the nearest place for it is always as good as any other, and nothing is
 * ever tried again. Other patterns go to pcre2 or to pattern_simulate.
 */
#include "expand/pattern.h"

#include "expand/pattern_atoms.h"
#include "expand/regex.h"

/* pcre2's limit counts its choices but not its scanning, so long subjects are kept from it. */
enum { LONGEST_REGEX_SUBJECT = 1024, REGEX_EFFORT = 5000 };

typedef struct Segment {
    const Atom *begin, *end;
} Segment;

struct Pattern {
    const Segment *first, *last; /* NULL unless the pattern is plain */
    Atoms atoms;
    Text regex;
};

typedef struct Span {
    const char *begin, *end;
} Span;

static inline Text span_text(Span span) {
    return (Text){span.begin, (size_t)(span.end - span.begin)};
}

static inline bool same_bytes(const char *bytes, Text literal) {
    return bytes[0] == literal.data[0] &&
           (literal.length == 1 || memcmp(bytes, literal.data, literal.length) == 0);
}

/* Where the segment ends if it matches at the start of `span`, or NULL. */
static inline const char *match_front(const Segment *segment, Span span, bool utf8) {
    for (const Atom *atom = segment->begin; atom != segment->end; atom++) {
        Text rest = span_text(span);
        if (atom->kind == ATOM_LITERAL) {
            if (rest.length < atom->literal.length || !same_bytes(span.begin, atom->literal))
                return NULL;
            span.begin += atom->literal.length;
            continue;
        }
        uint32_t character;
        if (rest.length == 0)
            return NULL;
        span.begin += first_character(rest, utf8, &character);
        if (atom->kind == ATOM_BRACKET && !bracket_has(atom->bracket, character))
            return NULL;
    }
    return span.begin;
}

/* Where the segment starts if it matches at the end of `span`, or NULL. */
static inline const char *match_back(const Segment *segment, Span span, bool utf8) {
    for (const Atom *atom = segment->end; atom != segment->begin;) {
        Text rest = span_text(span);
        if ((--atom)->kind == ATOM_LITERAL) {
            if (rest.length < atom->literal.length)
                return NULL;
            span.end -= atom->literal.length;
            if (!same_bytes(span.end, atom->literal))
                return NULL;
            continue;
        }
        uint32_t character;
        if (rest.length == 0)
            return NULL;
        span.end -= last_character(rest, utf8, &character);
        if (atom->kind == ATOM_BRACKET && !bracket_has(atom->bracket, character))
            return NULL;
    }
    return span.end;
}

/* The leftmost match within `span`, or a span of NULLs. */
static Span find_first(const Segment *segment, Span span, bool utf8) {
    const Atom *atom = segment->begin;
    if (atom == segment->end)
        return (Span){span.begin, span.begin};
    while (span.begin < span.end) {
        if (atom->kind == ATOM_LITERAL) {
            Text literal = atom->literal;
            size_t length = span_text(span).length;
            span.begin = literal.length == 1
                             ? memchr(span.begin, literal.data[0], length)
                             : memmem(span.begin, length, literal.data, literal.length);
            if (!span.begin)
                break;
        }
        const char *end = match_front(segment, span, utf8);
        if (end)
            return (Span){span.begin, end};
        uint32_t character;
        span.begin += first_character(span_text(span), utf8, &character);
    }
    return (Span){NULL, NULL};
}

/* The rightmost match within `span`, or a span of NULLs. */
static Span find_last(const Segment *segment, Span span, bool utf8) {
    if (segment->begin == segment->end)
        return (Span){span.end, span.end};
    const Atom *atom = segment->end - 1;
    while (span.begin < span.end) {
        if (atom->kind == ATOM_LITERAL) {
            char last = atom->literal.data[atom->literal.length - 1];
            const char *found = memrchr(span.begin, last, span_text(span).length);
            if (!found)
                break;
            span.end = found + 1;
        }
        const char *begin = match_back(segment, span, utf8);
        if (begin)
            return (Span){begin, span.end};
        uint32_t character;
        span.end -= last_character(span_text(span), utf8, &character);
    }
    return (Span){NULL, NULL};
}

/* Matches every segment but the last as early as can be. Returns where they end, or NULL. */
static inline const char *match_leading(const Pattern *pattern, Span span) {
    bool utf8 = pattern->atoms.utf8;
    span.begin = match_front(pattern->first, span, utf8);
    for (const Segment *next = pattern->first + 1; span.begin && next < pattern->last; next++)
        span.begin = find_first(next, span, utf8).end;
    return span.begin;
}

static inline bool plain_matches(const Pattern *pattern, Span span) {
    span.begin = match_leading(pattern, span);
    if (pattern->first == pattern->last)
        return span.begin == span.end;
    return span.begin && match_back(pattern->last, span, pattern->atoms.utf8);
}

static const char *prefix_end(const Pattern *pattern, Span span, bool longest) {
    span.begin = match_leading(pattern, span);
    if (!span.begin || pattern->first == pattern->last)
        return span.begin;
    return (longest ? find_last : find_first)(pattern->last, span, pattern->atoms.utf8).end;
}

static const char *suffix_start(const Pattern *pattern, Span span, bool longest) {
    bool utf8 = pattern->atoms.utf8;
    span.end = match_back(pattern->last, span, utf8);
    if (pattern->first == pattern->last)
        return span.end;
    for (const Segment *next = pattern->last - 1; span.end && next > pattern->first; next--)
        span.end = find_last(next, span, utf8).begin;
    return span.end ? (longest ? find_first : find_last)(pattern->first, span, utf8).begin : NULL;
}

static Span span_of(Text text) {
    const char *begin = text.data ? text.data : "";
    return (Span){begin, begin + text.length};
}

OUT_OF_LINE static bool general_matches(Pattern *pattern, Text subject) {
    if (pattern->regex.length && subject.length <= LONGEST_REGEX_SUBJECT &&
        (!pattern->atoms.utf8 || text_is_ascii(subject))) {
        RegexResult result = regex_match(pattern->regex, subject, REGEX_EFFORT, NULL);
        if (result != REGEX_GAVE_UP)
            return result == REGEX_MATCH;
        pattern->regex.length = 0;
    }
    return pattern_simulate(&pattern->atoms, subject, TRIM_LONG_PREFIX) == subject.length;
}

bool pattern_matches(Pattern *pattern, Text subject) {
    if (UNLIKELY(!pattern->first))
        return general_matches(pattern, span_text(span_of(subject)));
    return plain_matches(pattern, span_of(subject)) != pattern->atoms.negated;
}

Text pattern_trim(Pattern *pattern, Text subject, Trim trim) {
    bool prefix = trim == TRIM_SHORT_PREFIX || trim == TRIM_LONG_PREFIX;
    Span span = span_of(subject);
    if (UNLIKELY(!pattern->first || pattern->atoms.negated)) {
        size_t length = pattern_simulate(&pattern->atoms, span_text(span), trim);
        if (length == NO_MATCH)
            return subject;
        return (Text){span.begin + (prefix ? length : 0), subject.length - length};
    }
    if (prefix)
        span.begin = prefix_end(pattern, span, trim == TRIM_LONG_PREFIX);
    else
        span.end = suffix_start(pattern, span, trim == TRIM_LONG_SUFFIX);
    return span.begin && span.end ? span_text(span) : subject;
}

static bool is_stray(uint32_t character) {
    return character >> 8 == UTF8_STRAY_BYTE >> 8;
}

/* A stray byte at the edge of a literal could match half a character, if bytes were compared. */
static bool has_ragged_literal(const Atoms *atoms) {
    for (size_t i = 0; i < atoms->count; i++) {
        if (atoms->items[i].kind != ATOM_LITERAL)
            continue;
        uint32_t first, last;
        first_character(atoms->items[i].literal, true, &first);
        last_character(atoms->items[i].literal, true, &last);
        if (is_stray(first) || is_stray(last))
            return true;
    }
    return false;
}

static void cut_at_stars(Pattern *pattern, Arena *arena) {
    static const Atom none;
    const Atom *atom = pattern->atoms.count ? pattern->atoms.items : &none;
    const Atom *end = atom + pattern->atoms.count;
    Segment *segment = arena_alloc(arena, (pattern->atoms.stars + 1) * sizeof *segment);
    pattern->first = segment;
    for (segment->begin = atom; atom < end; atom++) {
        if (atom->kind == ATOM_STAR) {
            segment->end = atom;
            (++segment)->begin = atom + 1;
        }
    }
    segment->end = end;
    pattern->last = segment;
}

Pattern *pattern_from_atoms(const Atoms *atoms, Arena *arena) {
    Pattern *pattern = arena_alloc(arena, sizeof *pattern);
    *pattern = (Pattern){.atoms = *atoms};
    if (atoms->depth > 0)
        pattern->regex = pattern_to_regex(atoms, arena);
    else if (!atoms->utf8 || !has_ragged_literal(atoms))
        cut_at_stars(pattern, arena);
    return pattern;
}

Pattern *pattern_compile(const Dialect *dialect, MarkedText source, bool utf8, Arena *arena) {
    Atoms atoms = pattern_parse(dialect, source, utf8, arena);
    return pattern_from_atoms(&atoms, arena);
}
