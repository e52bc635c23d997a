/* Patterns. On short inputs, every matcher must agree with the definition of each atom. */
#include <locale.h>

#include "expand/pattern_atoms.h"
#include "fuzz.h"

enum { MOST_ATOMS = 48, MOST_BYTES = 24 };

/* A bit for each offset in the subject. */
typedef uint32_t Offsets;

typedef struct Model {
    const Atoms *atoms;
    Text subject;
    Offsets boundaries;
    Offsets lists[MOST_ATOMS][MOST_BYTES + 1]; /* with KNOWN, once worked out */
} Model;

#define KNOWN (UINT32_C(1) << 31)

static Offsets from_here_on(const Model *model, size_t start) {
    return model->boundaries >> start << start;
}

/* The bar or close that ends the alternative in which `at` stands, or the end of the pattern. */
static size_t alternative_end(const Atoms *atoms, size_t at) {
    for (size_t depth = 0; at < atoms->count; at++) {
        AtomKind kind = atoms->items[at].kind;
        if (depth == 0 && (kind == ATOM_BAR || kind == ATOM_CLOSE))
            break;
        depth += kind == ATOM_OPEN;
        depth -= kind == ATOM_CLOSE;
    }
    return at;
}

static Offsets sequence_ends(Model *model, size_t at, size_t start);

static Offsets list_ends(Model *model, size_t open, size_t start) {
    Offsets *ends = &model->lists[open][start];
    if (!*ends)
        for (size_t at = open; model->atoms->items[at].kind != ATOM_CLOSE;
             at = alternative_end(model->atoms, at + 1))
            *ends |= KNOWN | sequence_ends(model, at + 1, start);
    return *ends & ~KNOWN;
}

static Offsets group_ends(Model *model, size_t open, size_t start) {
    char group = model->atoms->items[open].group;
    Offsets ends = list_ends(model, open, start);
    if (group == '!')
        return from_here_on(model, start) & ~ends;
    for (size_t next = start; (group == '*' || group == '+') && next <= MOST_BYTES; next++)
        if (ends >> next & 1)
            ends |= list_ends(model, open, next);
    return group == '*' || group == '?' ? ends | 1U << start : ends;
}

static Offsets atom_ends(Model *model, size_t at, size_t start) {
    const Atom *atom = &model->atoms->items[at];
    Text rest = text_from(model->subject, start);
    if (atom->kind == ATOM_OPEN)
        return group_ends(model, at, start);
    if (atom->kind == ATOM_STAR)
        return from_here_on(model, start);
    if (atom->kind == ATOM_LITERAL)
        return text_starts_with(rest, atom->literal)
                   ? model->boundaries & 1U << (start + atom->literal.length)
                   : 0;
    uint32_t character = 0;
    size_t length = rest.length ? first_character(rest, model->atoms->utf8, &character) : 0;
    bool taken = length && (atom->kind == ATOM_ANY || bracket_has(atom->bracket, character));
    return taken ? 1U << (start + length) : 0;
}

static Offsets sequence_ends(Model *model, size_t at, size_t start) {
    Offsets ends = 1U << start;
    for (size_t end = alternative_end(model->atoms, at); at < end; at++) {
        Offsets starts = ends;
        ends = 0;
        for (size_t next = start; next <= MOST_BYTES; next++)
            if (starts >> next & 1)
                ends |= atom_ends(model, at, next);
        if (model->atoms->items[at].kind == ATOM_OPEN)
            while (model->atoms->items[at].kind != ATOM_CLOSE)
                at = alternative_end(model->atoms, at + 1);
    }
    return ends;
}

static bool model_matches(Model *model, size_t begin, size_t end) {
    return (model->boundaries >> begin & model->boundaries >> end & 1) &&
           (sequence_ends(model, 0, begin) >> end & 1) != model->atoms->negated;
}

static size_t model_trim(Model *model, Trim trim) {
    size_t size = model->subject.length;
    for (size_t i = 0; i <= size; i++) {
        size_t length = trim == TRIM_LONG_PREFIX || trim == TRIM_LONG_SUFFIX ? size - i : i;
        if (trim <= TRIM_LONG_PREFIX ? model_matches(model, 0, length)
                                     : model_matches(model, size - length, size))
            return length;
    }
    return NO_MATCH;
}

static void compare_with_model(const Atoms *atoms, Pattern *pattern, Text subject) {
    Model model = {.atoms = atoms, .subject = subject, .boundaries = 1};
    uint32_t character;
    for (size_t at = 0; at < subject.length; model.boundaries |= 1U << at)
        at += first_character(text_from(subject, at), atoms->utf8, &character);
    REQUIRE(pattern_matches(pattern, subject) == model_matches(&model, 0, subject.length));
    for (Trim trim = TRIM_SHORT_PREFIX; trim <= TRIM_LONG_SUFFIX; trim++) {
        size_t length = model_trim(&model, trim);
        REQUIRE(pattern_simulate(atoms, subject, trim) == length);
        Text left = pattern_trim(pattern, subject, trim);
        REQUIRE(subject.length - left.length == (length == NO_MATCH ? 0 : length));
        REQUIRE(left.data ==
                subject.data + (trim <= TRIM_LONG_PREFIX ? subject.length - left.length : 0));
    }
}

/* In the pattern, a single quote marks the next byte as quoted. */
static MarkedText take_pattern(Text *input, Arena *arena) {
    char *text = take_line(input, arena);
    char *quoted = arena_zeroed(arena, strlen(text) + 1);
    size_t length = 0;
    for (const char *c = text; *c; c++) {
        if (*c == '\'' && !quoted[length])
            quoted[length] = 1;
        else
            text[length++] = *c;
    }
    return (MarkedText){{text, length}, memchr(quoted, 1, length) ? quoted : NULL};
}

void fuzz(Text input, Arena *arena) {
    static bool started;
    if (!started)
        setlocale(LC_CTYPE, "C.UTF-8");
    started = true;
    unsigned choices = take_byte(&input);
    Dialect dialect = {.sets[SET_PATTERNS] = {choices & 31}};
    dialect.features[FEATURE_PATTERN_BACKSLASH] = (choices & 32) != 0;
    dialect.features[FEATURE_QUOTED_RANGE_DASH] = (choices & 64) != 0;
    bool utf8 = choices & 128;
    MarkedText source = take_pattern(&input, arena);
    Atoms atoms = pattern_parse(&dialect, source, utf8, arena);
    Pattern *pattern = pattern_compile(&dialect, source, utf8, arena);
    bool matches = pattern_matches(pattern, input);
    if (!pattern_is_active(&dialect, source))
        REQUIRE(matches == text_equal(source.text, input));
    if (matches)
        REQUIRE(pattern_trim(pattern, input, TRIM_LONG_SUFFIX).length == 0);
    if (atoms.count <= MOST_ATOMS && input.length <= MOST_BYTES)
        compare_with_model(&atoms, pattern, input);
}
