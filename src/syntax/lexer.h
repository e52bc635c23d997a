/* Tokens, one at a time. Private to the parser. */
#ifndef KINSH_SYNTAX_LEXER_H
#define KINSH_SYNTAX_LEXER_H

#include "syntax/word.h"

void lexer_next(Parser *parser, LexMode mode);

/* The mode counts only the first time that a token is looked at. */
static inline const Token *token_peek(Parser *parser, LexMode mode) {
    if (!parser->has_token)
        lexer_next(parser, mode);
    return &parser->token;
}

/* Takes the token that was peeked at. The pointer is good until the next peek. */
static inline const Token *token_take(Parser *parser) {
    parser->has_token = false;
    parser->previous_end = parser->token.range.end;
    return &parser->token;
}

static inline bool token_take_if(Parser *parser, TokenKind kind) {
    return token_peek(parser, LEX_ARGUMENT)->kind == kind && token_take(parser);
}

/* Peeks where a command may start, so aliases are expanded first. */
const Token *token_peek_command(Parser *parser);

/* Reports the token that was peeked at. */
_Noreturn void token_unexpected(Parser *parser);

/* here.c */
void here_document_begin(Parser *parser, Redirect *redirect);
void here_documents_read(Parser *parser);

#endif
