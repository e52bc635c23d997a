/* The table loader. A table is refused with a reason, or shows as text that loads back the same. */
#include "dialect/load.h"
#include "fuzz.h"

static const Dialect *load(Text text, bool as_spec, Arena *arena) {
    Loader loader = {
        .arena = arena, .known = shipped_dialects, .known_count = shipped_dialect_count};
    const Dialect *dialect = as_spec
                                 ? dialect_load_spec(&loader, text.data)
                                 : dialect_load_text(&loader, text, "/nonexistent/fuzz.dialect");
    REQUIRE(!dialect == (loader.error.length > 0));
    buffer_free(&loader.error);
    return dialect;
}

static Text show(const Dialect *dialect, Arena *arena) {
    Buffer out = {0};
    dialect_show(dialect, &out);
    Text text = arena_text(arena, buffer_text(&out));
    buffer_free(&out);
    return text;
}

/* A table may name a file. No input gets to name one outside the current folder. */
static bool may_name_outside_file(Text text) {
    for (Text line; text_next_piece(&text, '\n', &line);)
        if (memmem(line.data, line.length, "extends", 7) && memchr(line.data, '/', line.length))
            return true;
    return false;
}

void fuzz(Text input, Arena *arena) {
    bool as_spec = take_byte(&input) & 1;
    if (as_spec ? memchr(input.data, '/', input.length) != NULL : may_name_outside_file(input))
        return;
    const Dialect *dialect = load(input, as_spec, arena);
    if (!dialect)
        return;
    Buffer why = {0};
    REQUIRE(dialect_is_runnable(dialect, &why) == (why.length == 0));
    buffer_free(&why);
    Text shown = show(dialect, arena);
    const Dialect *again = load(shown, false, arena);
    REQUIRE(again);
    REQUIRE(memcmp(again->features, dialect->features, sizeof dialect->features) == 0);
    REQUIRE(memcmp(again->sets, dialect->sets, sizeof dialect->sets) == 0);
    REQUIRE(text_equal(show(again, arena), shown));
}
