/* What the files of the grammar share. Private to the parser. */
#ifndef KINSH_SYNTAX_GRAMMAR_H
#define KINSH_SYNTAX_GRAMMAR_H

#include "syntax/lexer.h"

/* A node that starts at the token that was peeked at. */
Node *node_start(Parser *parser, NodeKind kind);

static inline Node *node_finish(const Parser *parser, Node *node) {
    node->range.end = parser->previous_end;
    return node;
}

/* The keyword that the token is in this dialect, or -1. */
static inline int token_keyword(const Parser *parser, const Token *token) {
    bool reserved =
        token->keyword >= 0 && dialect_has(parser->dialect, SET_KEYWORDS, token->keyword);
    return reserved ? token->keyword : -1;
}

/* parser.c */
const Token *skip_newlines(Parser *parser, LexMode mode);
Word *expect_word(Parser *parser, LexMode mode);
Node *parse_optional_list(Parser *parser);
Node *parse_list(Parser *parser);

/* command.c */
Node *parse_command(Parser *parser);

/* compound.c; NULL if no compound command starts at the next token */
Node *parse_compound(Parser *parser);

/* condition.c; at `[[` */
Node *parse_condition(Parser *parser);

#endif
