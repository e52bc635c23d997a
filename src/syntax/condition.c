/* The grammar of [[ ]]. */
#include "syntax/grammar.h"

static Condition *parse_chain(Parser *parser, ConditionKind kind);

static bool is_closer(const Token *token) {
    return token->kind == TOKEN_WORD && word_is(token->word, "]]");
}

static bool is_operand(const Token *token) {
    return token->kind == TOKEN_WORD && !is_closer(token);
}

static Word *expect_operand(Parser *parser, LexMode mode) {
    if (!is_operand(token_peek(parser, mode)))
        token_unexpected(parser);
    return token_take(parser)->word;
}

/* The primary that the token is in this dialect, or -1. */
static int primary_of(Parser *parser, const Token *token, bool binary) {
    Text text = TEXT("");
    if (token->kind == TOKEN_REDIRECT)
        text = text_of(token->spelling);
    else if (token->kind == TOKEN_WORD && word_is_bare(token->word))
        text = token->word->literal;
    int primary = set_find(SET_CONDITION_PRIMARIES, text);
    if (primary < 0 || (primary >= PRIMARY_EQUAL) != binary)
        return -1;
    return consult_word(parser, SET_CONDITION_PRIMARIES, primary, token->range) ? primary : -1;
}

/* unary word | word binary word | word */
static void parse_test(Parser *parser, Condition *condition) {
    int unary = primary_of(parser, &parser->token, false);
    Word *first = expect_operand(parser, LEX_CONDITION);
    const Token *next = token_peek(parser, LEX_CONDITION);
    int binary = primary_of(parser, next, true);
    condition->kind = binary >= 0 ? CONDITION_BINARY : CONDITION_UNARY;
    condition->left = first;
    condition->primary = PRIMARY_NOT_EMPTY;
    if (binary >= 0) {
        condition->primary = (Primary)binary;
        condition->primary_range = token_take(parser)->range;
        condition->right =
            expect_operand(parser, binary == PRIMARY_REGEX ? LEX_REGEX : LEX_CONDITION);
    } else if (unary >= 0) {
        condition->primary = (Primary)unary;
        condition->primary_range = first->range;
        condition->left = expect_operand(parser, LEX_CONDITION);
    }
}

/* '!' factor | '(' or ')' | test */
static Condition *parse_factor(Parser *parser) {
    const Token *token = skip_newlines(parser, LEX_CONDITION);
    Condition *condition = ARENA_NEW(parser->arena, Condition);
    condition->range = token->range;
    nesting_enter(parser);
    if (token->keyword == KEYWORD_BANG) {
        token_take(parser);
        condition->kind = CONDITION_NOT;
        condition->operands = parse_factor(parser);
    } else if (token_take_if(parser, TOKEN_OPEN)) {
        condition->kind = CONDITION_GROUP;
        condition->operands = parse_chain(parser, CONDITION_OR);
        if (!token_take_if(parser, TOKEN_CLOSE))
            token_unexpected(parser);
    } else {
        parse_test(parser, condition);
    }
    nesting_leave(parser);
    condition->range.end = parser->previous_end;
    return condition;
}

/* or: and ('||' and)*    and: factor ('&&' factor)* */
static Condition *parse_chain(Parser *parser, ConditionKind kind) {
    Condition *first = NULL;
    Condition **tail = &first;
    do {
        *tail = kind == CONDITION_OR ? parse_chain(parser, CONDITION_AND) : parse_factor(parser);
        tail = &(*tail)->next;
        skip_newlines(parser, LEX_CONDITION);
    } while (token_take_if(parser, kind == CONDITION_OR ? TOKEN_OR : TOKEN_AND));
    if (!first->next)
        return first;
    Condition *chain = ARENA_NEW(parser->arena, Condition);
    *chain = (Condition){
        .operands = first, .range = {first->range.begin, parser->previous_end}, .kind = kind};
    return chain;
}

Node *parse_condition(Parser *parser) {
    Node *node = node_start(parser, NODE_CONDITION);
    token_take(parser);
    node->condition = parse_chain(parser, CONDITION_OR);
    if (!is_closer(&parser->token))
        token_unexpected(parser);
    token_take(parser);
    return node;
}
