/* Takes the quoting off commands in backquotes, eval and trap, and parses them. */
#include <stdlib.h>

#include "base/memory.h"
#include "port/script/builder.h"
#include "syntax/parser.h"

enum { PASSAGE_DEPTH_LIMIT = 6 };

typedef struct Draft {
    Passage passage;
    Buffer text;
    uint32_t *origins;
    size_t origin_capacity;
    Range *holes;
    size_t hole_capacity;
} Draft;

static void draft_add(Draft *draft, char c, uint32_t origin) {
    draft->origins = grow_array(draft->origins, &draft->origin_capacity, draft->text.length + 1,
                                sizeof *draft->origins);
    draft->origins[draft->text.length] = origin;
    buffer_add_char(&draft->text, c);
}

static void draft_add_hole(Draft *draft, Range range) {
    for (const char *c = HOLE_TEXT; *c; c++)
        draft_add(draft, *c, range.begin);
    draft->holes = grow_array(draft->holes, &draft->hole_capacity, draft->passage.hole_count + 1,
                              sizeof *draft->holes);
    draft->holes[draft->passage.hole_count++] = range;
}

static void *arena_copy(Arena *arena, const void *items, size_t size) {
    return size ? memcpy(arena_alloc(arena, size), items, size) : NULL;
}

/* Moves the draft into the script's arena, and gives it a range. */
static Passage *draft_finish(Builder *builder, Draft *draft, uint32_t end_origin) {
    Arena *arena = &builder->script->arena;
    Passage *passage = ARENA_NEW(arena, Passage);
    *passage = draft->passage;
    passage->text = arena_text(arena, buffer_text(&draft->text));
    passage->range =
        (Range){builder->next_offset, builder->next_offset + (uint32_t)passage->text.length};
    draft_add(draft, '\0', end_origin);
    passage->origins = arena_copy(arena, draft->origins, draft->text.length * sizeof(uint32_t));
    passage->holes = arena_copy(arena, draft->holes, passage->hole_count * sizeof(Range));
    buffer_free(&draft->text);
    free(draft->origins);
    free(draft->holes);
    return passage;
}

static const Passage *parse_passage(Builder *builder, Passage *passage, Node **list) {
    Script *script = builder->script;
    Source source = source_of_text(passage->text);
    source.offset = passage->range.begin;
    Parser parser;
    parser_start(&parser, script->dialect, &source);
    parser.takes_notes = true;
    *list = NULL;
    bool parsed = parse_rest(&parser, &script->arena, list) != PARSE_ERROR;
    /* A hole may supply what is missing, and the parser has judged backquotes already. */
    bool counts = parsed || (passage->kind != PASSAGE_BACKQUOTES && passage->hole_count == 0);
    if (counts) {
        script->passages = grow_array((void *)script->passages, &builder->passage_capacity,
                                      script->passage_count + 1, sizeof(Passage *));
        script->passages[script->passage_count++] = passage;
        builder->next_offset = passage->range.end + 1;
        builder_add_notes(builder, parser.notes);
        if (!parsed)
            builder_add_error(builder, parser.error);
    }
    parser_finish(&parser);
    return parsed ? passage : NULL;
}

const Passage *passage_of_backquotes(Builder *builder, const Part *part, bool in_double_quotes,
                                     Node **list) {
    Text source = script_text(builder->script, part->range);
    if (builder->passage_depth >= PASSAGE_DEPTH_LIMIT || source.length < 2 ||
        source.data[0] != '`' || source.data[source.length - 1] != '`')
        return NULL;
    bool unescapes = feature(builder->script->dialect, FEATURE_BACKQUOTES) != BACKQUOTES_IN_PLACE;
    Draft draft = {.passage = {.kind = PASSAGE_BACKQUOTES,
                               .host = part->range,
                               .in_double_quotes = in_double_quotes}};
    for (uint32_t i = 1; i + 1 < source.length; i++) {
        uint32_t origin = part->range.begin + i;
        if (unescapes && source.data[i] == '\\' &&
            is_one_of(source.data[i + 1], in_double_quotes ? "\\`$\"" : "\\`$"))
            i++;
        draft_add(&draft, source.data[i], origin);
    }
    return parse_passage(builder, draft_finish(builder, &draft, part->range.end - 1), list);
}

/* The part's source is its text with backslashes here and there. */
static void draft_add_part(Draft *draft, const Script *script, const Part *part) {
    Text source = script_text(script, part->range);
    uint32_t at = 0;
    for (size_t i = 0; i < part->text.length; i++) {
        draft_add(draft, part->text.data[i], part->range.begin + at);
        while (at < source.length && source.data[at++] != part->text.data[i])
            continue;
    }
}

const Passage *passage_of_words(Builder *builder, PassageKind kind, const Word *first,
                                const Word *last, Node **list) {
    if (builder->passage_depth >= PASSAGE_DEPTH_LIMIT)
        return NULL;
    Draft draft = {.passage = {.kind = kind, .host = range_span(first->range, last->range)}};
    for (const Word *word = first; word != last->next; word = word->next) {
        for (const Part *part = word->parts; part; part = part->next) {
            if (part->kind == PART_TEXT)
                draft_add_part(&draft, builder->script, part);
            else
                draft_add_hole(&draft, part->range);
        }
        if (word != last)
            draft_add(&draft, ' ', word->range.end);
    }
    return parse_passage(builder, draft_finish(builder, &draft, last->range.end), list);
}
