#include "syntax/input.h"

#include "base/stack.h"

// clang-format off
const unsigned char character_classes[256] = {
    [' '] = CLASS_DELIMITER, ['\t'] = CLASS_DELIMITER, ['\n'] = CLASS_DELIMITER | CLASS_NEWLINE,
    [';'] = CLASS_DELIMITER, ['&'] = CLASS_DELIMITER, ['|'] = CLASS_DELIMITER,
    ['<'] = CLASS_DELIMITER, ['>'] = CLASS_DELIMITER,
    ['('] = CLASS_DELIMITER | CLASS_BRACKET | CLASS_PATTERN, [')'] = CLASS_DELIMITER | CLASS_BRACKET,
    ['\0'] = CLASS_EXPANSION, ['$'] = CLASS_EXPANSION, ['`'] = CLASS_EXPANSION,
    ['\\'] = CLASS_EXPANSION, ['"'] = CLASS_EXPANSION, ['\''] = CLASS_QUOTE,
    ['['] = CLASS_BRACKET | CLASS_PATTERN | CLASS_KEYWORD, [']'] = CLASS_BRACKET,
    ['}'] = CLASS_BRACKET | CLASS_KEYWORD, ['^'] = CLASS_CARET,
    ['*'] = CLASS_PATTERN, ['?'] = CLASS_PATTERN, ['!'] = CLASS_PATTERN | CLASS_KEYWORD,
    ['{'] = CLASS_KEYWORD, ['c'] = CLASS_KEYWORD, ['d'] = CLASS_KEYWORD, ['e'] = CLASS_KEYWORD,
    ['f'] = CLASS_KEYWORD, ['i'] = CLASS_KEYWORD, ['s'] = CLASS_KEYWORD, ['t'] = CLASS_KEYWORD,
    ['u'] = CLASS_KEYWORD, ['w'] = CLASS_KEYWORD,
};
// clang-format on

enum { THROWN_SYNTAX_ERROR = 1, RETRY_LIMIT = 1000 };

static Text current_text(const Parser *parser) {
    return parser->layer ? parser->layer->text : parser->source->text;
}

static size_t current_index(const Parser *parser) {
    return (size_t)(parser->cursor - current_text(parser).data);
}

static void move_to(Parser *parser, AliasLayer *layer, size_t index) {
    parser->layer = layer;
    Text text = current_text(parser);
    parser->cursor = text.data + index;
    parser->limit = text.data + text.length;
}

void input_seek(Parser *parser, size_t index) {
    move_to(parser, NULL, index);
}

size_t input_source_index(const Parser *parser) {
    size_t index = current_index(parser);
    for (const AliasLayer *layer = parser->layer; layer; layer = layer->outer)
        index = layer->resume;
    return index;
}

static void pop_alias(Parser *parser) {
    const AliasLayer *layer = parser->layer;
    if (layer->text.length && is_blank(layer->text.data[layer->text.length - 1]))
        parser->blank_alias_ended = true;
    move_to(parser, layer->outer, layer->resume);
}

int input_peek_past_end(Parser *parser) {
    while (!*parser->cursor) {
        if (parser->cursor < parser->limit) {
            parser->cursor++;
        } else if (parser->layer) {
            pop_alias(parser);
        } else {
            size_t index = current_index(parser);
            bool more = source_read_more(parser->source, parser->begun);
            input_seek(parser, index);
            if (!more)
                return END_OF_INPUT;
        }
    }
    return (unsigned char)*parser->cursor;
}

int input_peek_past_backslash(Parser *parser) {
    int c = '\\';
    while (c == '\\' && parser->cursor[1] == '\n') {
        parser->cursor++;
        input_advance(parser);
        parser->begun = true;
        c = input_peek(parser);
    }
    return c;
}

Checkpoint input_checkpoint(const Parser *parser) {
    return (Checkpoint){parser->layer, current_index(parser), parser->line, parser->notes};
}

void input_rewind(Parser *parser, Checkpoint checkpoint) {
    move_to(parser, checkpoint.layer, checkpoint.index);
    parser->line = checkpoint.line;
    parser->notes = checkpoint.notes;
    /* Each level of nesting could double the work. */
    if (++parser->retries > RETRY_LIMIT)
        syntax_error(parser, MESSAGE_TOO_DEEP, TEXT("(("),
                     input_range(parser, input_position(parser)));
}

static bool may_expand(const Parser *parser, const Token *token) {
    const AliasLayer *within = token->alias;
    bool from_same_command = within && within->range.begin == token->range.begin;
    if (from_same_command && !feature(parser->dialect, FEATURE_ALIAS_RESCAN))
        return false;
    for (; within; within = within->cause)
        if (text_equal(within->name, token->word->literal))
            return false;
    return true;
}

bool input_push_alias(Parser *parser, const Token *token, uint64_t reserved) {
    if (!parser->hooks.alias || token->kind != TOKEN_WORD || !word_is_bare(token->word))
        return false;
    if (token->keyword >= 0 && reserved >> token->keyword & 1)
        return false;
    Text name = token->word->literal;
    const char *text = parser->hooks.alias(parser->hooks.context, name);
    if (!text || !may_expand(parser, token))
        return false;
    AliasLayer *layer = ARENA_NEW(parser->arena, AliasLayer);
    *layer = (AliasLayer){.outer = parser->layer,
                          .resume = current_index(parser),
                          .cause = token->alias,
                          .name = name,
                          .text = arena_text(parser->arena, text_of(text)),
                          .range = token->range,
                          .depth = token->alias ? token->alias->depth + 1 : 1};
    /* A few aliases that each name the next twice would otherwise never end. */
    parser->expansions = token->alias ? parser->expansions + 1 : 0;
    if (layer->depth > ALIAS_LIMIT || parser->expansions > ALIAS_EXPANSION_LIMIT)
        syntax_error(parser, MESSAGE_TOO_DEEP, name, token->range);
    move_to(parser, layer, 0);
    return true;
}

void syntax_error(Parser *parser, Message message, Text subject, Range range) {
    parser->error =
        (SyntaxError){message, arena_string(parser->arena, subject), range,
                      parser->has_token ? parser->token.line : parser->line, parser->expected};
    parser->expected = NULL;
    unwind_throw(parser->unwind, THROWN_SYNTAX_ERROR);
}

void nesting_enter(Parser *parser) {
    if (++parser->depth > NESTING_LIMIT || stack_is_low())
        syntax_error(parser, MESSAGE_SYNTAX, TEXT("nested too deeply"),
                     input_range(parser, input_position(parser)));
}

void add_note(Parser *parser, Trait trait, Range range) {
    Note *note = ARENA_NEW(parser->arena, Note);
    *note =
        (Note){parser->notes, trait, range, parser->has_token ? parser->token.line : parser->line};
    parser->notes = note;
}

Excerpt excerpt_start(const Parser *parser) {
    return (Excerpt){.begin = input_position(parser), .line = parser->line};
}

/* Exact positions cost memory, and only those who take notes look at them. */
static void record_origin(Parser *parser, Excerpt *excerpt, uint32_t position) {
    size_t index = parser->pending->length;
    if (!parser->takes_notes)
        return;
    if (index >= excerpt->capacity)
        excerpt->origins = arena_grow_array(parser->arena, excerpt->origins, &excerpt->capacity,
                                            sizeof *excerpt->origins);
    excerpt->origins[index] = position;
}

void excerpt_add(Parser *parser, Excerpt *excerpt, int c, uint32_t position) {
    record_origin(parser, excerpt, position);
    buffer_add_char(parser->pending, (char)c);
}

typedef struct InnerParse {
    Parser parser;
    void (*parse)(Parser *inner, void *result);
    void *result;
} InnerParse;

static void run_inner(void *data) {
    InnerParse *inner = data;
    nesting_enter(&inner->parser);
    inner->parse(&inner->parser, inner->result);
}

const SyntaxError *excerpt_parse(Parser *parser, Excerpt *excerpt, uint32_t end,
                                 void (*parse)(Parser *inner, void *result), void *result) {
    record_origin(parser, excerpt, end);
    Source source = source_of_text(arena_text(parser->arena, buffer_text(parser->pending)));
    source.offset = excerpt->begin;
    parser->pending->length = 0;
    InnerParse inner = {.parse = parse, .result = result};
    inner.parser = (Parser){
        .hooks = parser->hooks,
        .keyword_assignments = parser->keyword_assignments,
        .takes_notes = parser->takes_notes,
        .line = excerpt->line,
        .notes = parser->notes,
        .dialect = parser->dialect,
        .source = &source,
        .arena = parser->arena,
        .unwind = parser->unwind,
        .origins = excerpt->origins,
        .pending = parser->pending,
        .depth = parser->depth,
        .retries = parser->retries,
        .closes_quotes = feature(parser->dialect, FEATURE_OPEN_QUOTE_IN_BACKQUOTES),
    };
    input_seek(&inner.parser, 0);
    bool failed = unwind_protect(parser->unwind, run_inner, &inner) != 0;
    parser->pending->length = 0;
    parser->notes = inner.parser.notes;
    parser->retries = inner.parser.retries;
    if (!failed)
        return NULL;
    SyntaxError *error = ARENA_NEW(parser->arena, SyntaxError);
    *error = inner.parser.error;
    return error;
}
