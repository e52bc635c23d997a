/* The parser's view of its input, a character at a time; and its errors and notes. */
#ifndef KINSH_SYNTAX_INPUT_H
#define KINSH_SYNTAX_INPUT_H

#include "syntax/parser.h"

/* NUL bytes in the input are skipped, which frees 0 to mean its end. */
enum { END_OF_INPUT = 0 };

/* The text of an alias, read before the input that follows its name. */
struct AliasLayer {
    AliasLayer *outer;
    size_t resume;     /* where `outer`, or the source, goes on */
    AliasLayer *cause; /* the alias whose text held this one's name; it may have ended */
    Text name;
    Text text;
    Range range;
    unsigned depth;
};

enum {
    CLASS_DELIMITER = 1 << 0,
    CLASS_EXPANSION = 1 << 1, /* special even in double quotes, or the end of the text */
    CLASS_QUOTE = 1 << 2,
    CLASS_NEWLINE = 1 << 3,
    CLASS_BRACKET = 1 << 4,
    CLASS_CARET = 1 << 5,
    CLASS_PATTERN = 1 << 6,
    CLASS_KEYWORD = 1 << 7, /* some keyword starts with it */
};

extern const unsigned char character_classes[256];

static inline bool is_in_class(int c, unsigned classes) {
    return character_classes[(unsigned char)c] & classes;
}

int input_peek_past_end(Parser *parser);

static inline int input_peek(Parser *parser) {
    int c = (unsigned char)*parser->cursor;
    return LIKELY(c) ? c : input_peek_past_end(parser);
}

/* Takes the character that was just peeked at. */
static inline void input_advance(Parser *parser) {
    if (*parser->cursor++ == '\n' && !parser->layer)
        parser->line++;
}

int input_peek_past_backslash(Parser *parser);

/* Peeks, dropping any backslash-newline pairs first. */
static inline int input_peek_joined(Parser *parser) {
    int c = input_peek(parser);
    return UNLIKELY(c == '\\') ? input_peek_past_backslash(parser) : c;
}

static inline bool input_take(Parser *parser, char wanted) {
    if (input_peek_joined(parser) != (unsigned char)wanted)
        return false;
    input_advance(parser);
    return true;
}

static inline uint32_t input_source_position(const Parser *parser) {
    size_t index = (size_t)(parser->cursor - parser->source->text.data);
    return UNLIKELY(parser->origins) ? parser->origins[index]
                                     : parser->source->offset + (uint32_t)index;
}

/* The position at which something that starts at the cursor begins. */
static inline uint32_t input_position(const Parser *parser) {
    return UNLIKELY(parser->layer) ? parser->layer->range.begin : input_source_position(parser);
}

/* The range from `begin` up to the cursor. */
static inline Range input_range(const Parser *parser, uint32_t begin) {
    return (Range){begin, parser->layer ? parser->layer->range.end : input_source_position(parser)};
}

/* A place to go back to, for text that has to be read before its kind is known. */
typedef struct Checkpoint {
    AliasLayer *layer;
    size_t index;
    uint32_t line;
    Note *notes;
} Checkpoint;

Checkpoint input_checkpoint(const Parser *parser);
void input_rewind(Parser *parser, Checkpoint checkpoint);

/* Forgets any aliases, and puts the cursor at `index` in the source. */
void input_seek(Parser *parser, size_t index);
size_t input_source_index(const Parser *parser);

/* If the word in `token` is an alias that may be expanded, makes its text the next input.
 * `reserved` has a bit for each Keyword that would be taken as one here. */
bool input_push_alias(Parser *parser, const Token *token, uint64_t reserved);

_Noreturn void syntax_error(Parser *parser, Message message, Text subject, Range range);

/* Brackets anything that nests. */
void nesting_enter(Parser *parser);

static inline void nesting_leave(Parser *parser) {
    parser->depth--;
}

void add_note(Parser *parser, Trait trait, Range range);

/* These answer from the table, and note that the reading of `range` depends on the answer. */
static inline int32_t consult_feature(Parser *parser, Feature which, Range range) {
    if (UNLIKELY(parser->takes_notes))
        add_note(parser, feature_trait(which), range);
    return feature(parser->dialect, which);
}

static inline bool consult_word(Parser *parser, WordSet set, Member member, Range range) {
    if (UNLIKELY(parser->takes_notes))
        add_note(parser, word_trait(set, member), range);
    return dialect_has(parser->dialect, set, member);
}

/* Text copied out of the input, to be parsed on its own: backquotes, or a here-document. */
typedef struct Excerpt {
    uint32_t begin;
    uint32_t line;
    uint32_t *origins;
    size_t capacity;
} Excerpt;

Excerpt excerpt_start(const Parser *parser);
void excerpt_add(Parser *parser, Excerpt *excerpt, int c, uint32_t position);

/* Runs `parse` on the excerpt, which ends at position `end`. Returns its error, or NULL. */
const SyntaxError *excerpt_parse(Parser *parser, Excerpt *excerpt, uint32_t end,
                                 void (*parse)(Parser *inner, void *result), void *result);

#endif
