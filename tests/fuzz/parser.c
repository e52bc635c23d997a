/* The parser, in every dialect. Reading line by line must give what reading from memory gives. */
#include "syntax/parser.h"

#include "fuzz.h"

enum { WITH_ALIASES = 1, WITH_NOTES = 2, WITH_KEYWORDS = 4, AS_WHOLE = 8, AS_TEMPLATE = 16 };

static const char *find_alias(void *context, Text name) {
    static const Definition aliases[] = {
        {"a", "b "},  {"b", "a c "}, {"c", "if x; then"}, {"d", "'open"},  {"e", ""},
        {"f", "$(g"}, {"g", "<<E"},  {"h", "i\nj;"},      {"i", "case `"}, {"j", "((k"},
    };
    (void)context;
    return definition_find((Definitions){aliases, COUNT_OF(aliases)}, name);
}

static const char *find_home(void *context, Text user) {
    (void)context;
    return user.length < 2 ? "/home" : NULL;
}

static bool give_line(Source *source, bool continuing) {
    Text *rest = source->context;
    const char *newline = memchr(rest->data, '\n', rest->length);
    size_t length = newline ? (size_t)(newline - rest->data) + 1 : rest->length;
    (void)continuing;
    buffer_add(&source->window, text_slice(*rest, 0, length));
    *rest = text_from(*rest, length);
    return length > 0;
}

static void check_range(Range range, size_t size) {
    REQUIRE(range.begin <= range.end && range.end <= size);
}

static ParseStatus parse_next(Parser *parser, unsigned choices, Arena *arena, Node **list) {
    Word *word;
    if (choices & AS_TEMPLATE)
        return parse_template(parser, arena, &word);
    return (choices & AS_WHOLE ? parse_rest : parse_line)(parser, arena, list);
}

/* Returns a digest of the commands that come before the first error, and goes on past errors. */
static uint64_t parse_all(const Dialect *dialect, unsigned choices, Source source, size_t size) {
    Parser parser;
    parser_start(&parser, dialect, &source);
    if (choices & WITH_ALIASES)
        parser.hooks = (ParserHooks){.alias = find_alias, .home = find_home};
    parser.takes_notes = choices & WITH_NOTES;
    parser.keyword_assignments = choices & WITH_KEYWORDS;
    uint64_t digest = 0;
    bool failed = false;
    Arena arena = {0};
    for (size_t calls = 0;; calls++) {
        REQUIRE(calls <= 4 * size + 4);
        Node *list = NULL;
        ParseStatus status = parse_next(&parser, choices, &arena, &list);
        for (const Note *note = parser.notes; note; note = note->next)
            check_range(note->range, size);
        parser.notes = NULL;
        for (; status == PARSE_OK && list; list = list->next) {
            check_range(list->range, size);
            if (!failed)
                digest = (digest * 31 + list->kind) * 31 + list->range.end;
        }
        if (status == PARSE_ERROR) {
            check_range(parser.error.range, size);
            failed = true;
            parser_skip_line(&parser);
        }
        if (status == PARSE_END || choices & (AS_WHOLE | AS_TEMPLATE))
            break;
        arena_free(&arena);
    }
    parser_finish(&parser);
    source_free(&source);
    arena_free(&arena);
    return digest * 2 + failed;
}

void fuzz(Text input, Arena *arena) {
    const Dialect *dialect = take_dialect(&input, arena);
    unsigned choices = take_byte(&input);
    Text rest = input;
    uint64_t from_memory = parse_all(dialect, choices, source_of_text(input), input.length);
    uint64_t by_line =
        parse_all(dialect, choices, source_of_reader(give_line, &rest), input.length);
    REQUIRE(from_memory == by_line);
}
