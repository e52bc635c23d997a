/* The one parser, for every dialect and both programs. It runs nothing. */
#ifndef KINSH_SYNTAX_PARSER_H
#define KINSH_SYNTAX_PARSER_H

#include "base/arena.h"
#include "base/unwind.h"
#include "syntax/source.h"
#include "syntax/tree.h"

/* How deep commands, quotes and substitutions may nest, and aliases within aliases. */
enum { NESTING_LIMIT = 1000, ALIAS_LIMIT = 1000, ALIAS_EXPANSION_LIMIT = 100000 };

/* What the parser asks of a running shell. Each may be NULL. */
typedef struct ParserHooks {
    void *context;
    /* The text of an alias, or NULL. */
    const char *(*alias)(void *context, Text name);
    /* The directory for ~user, or NULL. */
    const char *(*home)(void *context, Text user);
    /* The value of a here-document's delimiter that holds a substitution. */
    Text (*expand)(void *context, Word *word);
} ParserHooks;

typedef enum TokenKind {
    TOKEN_WORD,
    TOKEN_REDIRECT,
    TOKEN_NEWLINE,
    TOKEN_END,
    TOKEN_SEMICOLON,
    TOKEN_AMPERSAND,
    TOKEN_COPROCESS,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_PIPE,
    TOKEN_CARET,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_ARM_END,
    TOKEN_BACKQUOTE,
} TokenKind;

typedef struct AliasLayer AliasLayer;

typedef struct Token {
    TokenKind kind;
    Range range;
    uint32_t line;
    const char *spelling; /* of an operator */
    Word *word;
    RedirectKind redirect;
    int fd; /* -1 if no number was given */
    bool strips_tabs;
    ArmEnd arm_end;
    int keyword;       /* the Keyword that the word is spelt like in any dialect, or -1 */
    AliasLayer *alias; /* the alias in whose text it starts, or NULL */
} Token;

typedef struct Parser {
    /* The caller may set these after parser_start. */
    ParserHooks hooks;
    bool keyword_assignments; /* set -k */
    bool takes_notes;
    uint32_t line;

    /* Results. The notes gather, in no set order, until the caller clears them. */
    SyntaxError error;
    Note *notes;
    Range range; /* of all that the latest call read */

    /* The rest is private. */
    const Dialect *dialect;
    Source *source;
    Arena *arena;
    Unwind *unwind;
    Unwind own_unwind;
    const char *cursor;
    const char *limit;
    AliasLayer *layer;
    const uint32_t *origins; /* for text out of backquotes: each byte's place in the script */
    Buffer *pending;         /* the text of the parts that are being built */
    Buffer own_pending;
    const char *expected; /* for the error that is about to be reported */
    Token token;
    bool has_token;
    uint32_t previous_end;    /* of the last token that was taken */
    Redirect *here_documents; /* whose text is still to come, latest first */
    Redirect *latest_document;
    unsigned depth;
    unsigned expansions;
    unsigned retries;
    bool begun;             /* a command has been started */
    bool blank_alias_ended; /* since the last token */
    bool in_backquotes;     /* where they are parsed in place */
    bool in_dollar_paren;
    bool closes_quotes; /* at the end of the text */
} Parser;

typedef enum ParseStatus { PARSE_OK, PARSE_END, PARSE_ERROR } ParseStatus;

void parser_start(Parser *parser, const Dialect *dialect, Source *source);
void parser_finish(Parser *parser);

/* Parses up to the end of the next line that completes a command. A blank line gives NULL. */
ParseStatus parse_line(Parser *parser, Arena *arena, Node **list);

/* Parses all that is left as one list. */
ParseStatus parse_rest(Parser *parser, Arena *arena, Node **list);

/* Parses all that is left as a here-document's text, as for a prompt. */
ParseStatus parse_template(Parser *parser, Arena *arena, Word **word);

/* After an error, or a throw from a hook or the source: moves to the start of the next line. */
void parser_skip_line(Parser *parser);

/* The source text in `range`, which must lie within parser->range. */
Text parser_text(const Parser *parser, Range range);

/* True if only blank space is left, so far as is known without reading more. */
bool parser_at_end(const Parser *parser);

#endif
