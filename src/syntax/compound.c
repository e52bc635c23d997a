/* The grammar of compound commands. */
#include "syntax/grammar.h"

static Range expect_keyword(Parser *parser, Keyword keyword) {
    if (token_peek(parser, LEX_COMMAND)->keyword != (int)keyword) {
        parser->expected = set_word(SET_KEYWORDS, keyword);
        token_unexpected(parser);
    }
    return token_take(parser)->range;
}

static void require_feature(Parser *parser, Feature needed) {
    if (!consult_feature(parser, needed, parser->token.range))
        token_unexpected(parser);
}

/* At a `(` that was peeked at: the text of (( )), or NULL with nothing taken. */
static Word *try_double_parentheses(Parser *parser, Operator needed) {
    Token opener = parser->token;
    if (input_peek(parser) != '(')
        return NULL;
    Checkpoint checkpoint = input_checkpoint(parser);
    if (!consult_word(parser, SET_OPERATORS, needed,
                      (Range){opener.range.begin, opener.range.end + !parser->layer}))
        return NULL;
    token_take(parser);
    input_advance(parser);
    Word *expression = read_arithmetic(parser);
    if (expression) {
        parser->previous_end = input_range(parser, 0).end;
    } else {
        input_rewind(parser, checkpoint);
        parser->token = opener;
        parser->has_token = true;
    }
    return expression;
}

/* '((' expression '))' | '(' list ')' */
static Node *parse_parenthesised(Parser *parser) {
    Node *node = node_start(parser, NODE_ARITHMETIC);
    node->arithmetic.expression = try_double_parentheses(parser, OPERATOR_ARITHMETIC);
    if (node->arithmetic.expression)
        return node;
    token_take(parser);
    node->kind = NODE_SUBSHELL;
    node->body = parse_list(parser);
    if (!token_take_if(parser, TOKEN_CLOSE))
        token_unexpected(parser);
    return node;
}

/* '{' list '}' */
static Node *parse_group(Parser *parser) {
    Node *node = node_start(parser, NODE_GROUP);
    token_take(parser);
    node->body = parse_list(parser);
    expect_keyword(parser, KEYWORD_CLOSE_BRACE);
    return node;
}

/* 'if' list 'then' list ('elif' list 'then' list)* ['else' list] 'fi' */
static Node *parse_if(Parser *parser) {
    Node *node = node_start(parser, NODE_IF);
    Clause **tail = &node->branches;
    Clause *branch;
    do {
        branch = *tail = ARENA_NEW(parser->arena, Clause);
        tail = &branch->next;
        branch->is_else = parser->token.keyword == KEYWORD_ELSE;
        branch->range = token_take(parser)->range;
        if (!branch->is_else) {
            branch->condition = parse_list(parser);
            expect_keyword(parser, KEYWORD_THEN);
        }
        branch->body = parse_list(parser);
        branch->range.end = parser->previous_end;
    } while (!branch->is_else &&
             (parser->token.keyword == KEYWORD_ELIF || parser->token.keyword == KEYWORD_ELSE));
    expect_keyword(parser, KEYWORD_FI);
    return node;
}

static Node *start_loop(Parser *parser, NodeKind kind) {
    Node *node = node_start(parser, kind);
    node->loop = ARENA_NEW(parser->arena, Loop);
    node->loop->until = token_take(parser)->keyword == KEYWORD_UNTIL;
    return node;
}

static void parse_loop_body(Parser *parser, Loop *loop, Keyword opener, Keyword closer) {
    loop->opener = expect_keyword(parser, opener);
    loop->body = parse_list(parser);
    loop->closer = expect_keyword(parser, closer);
}

/* ('while' | 'until') list 'do' list 'done' */
static Node *parse_while(Parser *parser) {
    Node *node = start_loop(parser, NODE_WHILE);
    node->loop->condition = parse_list(parser);
    if (parser->token.keyword == KEYWORD_DONE) {
        require_feature(parser, FEATURE_WHILE_WITHOUT_DO);
        node->loop->closer = token_take(parser)->range;
        node->loop->opener = (Range){node->loop->closer.begin, node->loop->closer.begin};
    } else {
        parse_loop_body(parser, node->loop, KEYWORD_DO, KEYWORD_DONE);
    }
    return node;
}

/* 'in' word* (';' | newline) */
static void parse_for_list(Parser *parser, Loop *loop) {
    token_take(parser);
    loop->has_in = true;
    for (Word **tail = &loop->words; token_peek(parser, LEX_ARGUMENT)->kind == TOKEN_WORD;) {
        *tail = token_take(parser)->word;
        tail = &(*tail)->next;
    }
    if (!loop->words)
        require_feature(parser, FEATURE_FOR_EMPTY_LIST);
    if (!token_take_if(parser, TOKEN_SEMICOLON) && !token_take_if(parser, TOKEN_NEWLINE))
        token_unexpected(parser);
}

static void parse_for_header(Parser *parser, Loop *loop) {
    const Word *name = expect_word(parser, LEX_ARGUMENT);
    loop->name.text = name->literal.data ? name->literal : TEXT("$");
    if ((!word_is_bare(name) || !text_is_name(name->literal)) &&
        !consult_feature(parser, FEATURE_FOR_NAME_CHECKED_LATE, name->range))
        syntax_error(parser, MESSAGE_SYNTAX, TEXT("bad for loop variable"), name->range);
    const Token *token = token_peek(parser, LEX_HEADER);
    if (token->kind == TOKEN_SEMICOLON) {
        require_feature(parser, FEATURE_FOR_NAME_SEMICOLON);
        token_take(parser);
    } else if (token->kind == TOKEN_NEWLINE) {
        if (skip_newlines(parser, LEX_HEADER)->keyword != KEYWORD_IN)
            return;
        require_feature(parser, FEATURE_FOR_NEWLINE_IN);
        parse_for_list(parser, loop);
    } else if (token->keyword == KEYWORD_IN) {
        parse_for_list(parser, loop);
    } else {
        require_feature(parser, FEATURE_FOR_NAME_DO);
    }
}

/* ('for' | 'select') name ['in' word*] ('do' list 'done' | '{' list '}') */
static Node *parse_for(Parser *parser, NodeKind kind) {
    Node *node = start_loop(parser, kind);
    Loop *loop = node->loop;
    if (kind == NODE_FOR && token_peek(parser, LEX_ARGUMENT)->kind == TOKEN_OPEN)
        loop->words = try_double_parentheses(parser, OPERATOR_ARITHMETIC_FOR);
    if (loop->words) {
        node->kind = NODE_ARITHMETIC_FOR;
        token_take_if(parser, TOKEN_SEMICOLON);
    } else {
        parse_for_header(parser, loop);
    }
    if (skip_newlines(parser, LEX_HEADER)->keyword == KEYWORD_OPEN_BRACE) {
        require_feature(parser, FEATURE_FOR_BRACES);
        parse_loop_body(parser, loop, KEYWORD_OPEN_BRACE, KEYWORD_CLOSE_BRACE);
    } else {
        parse_loop_body(parser, loop, KEYWORD_DO, KEYWORD_DONE);
    }
    return node;
}

static void parse_arm_opening(Parser *parser) {
    const Token *token = &parser->token;
    if (token->kind == TOKEN_OPEN) {
        require_feature(parser, FEATURE_CASE_OPEN_PAREN);
        token_take(parser);
        return;
    }
    if (parser->in_dollar_paren &&
        consult_feature(parser, FEATURE_SUBSTITUTION_COUNTS_PARENS, token->range))
        syntax_error(parser, MESSAGE_SYNTAX,
                     TEXT("inside $( ) a case pattern needs both parentheses"), token->range);
    if (token_keyword(parser, token) >= 0)
        require_feature(parser, FEATURE_KEYWORD_AS_PATTERN);
}

/* ['('] word ('|' word)* ')' list */
static Clause *parse_arm(Parser *parser) {
    Clause *arm = ARENA_NEW(parser->arena, Clause);
    arm->range = parser->token.range;
    parse_arm_opening(parser);
    Word **tail = &arm->patterns;
    do {
        *tail = expect_word(parser, LEX_ARGUMENT);
        tail = &(*tail)->next;
    } while (token_take_if(parser, TOKEN_PIPE));
    if (!token_take_if(parser, TOKEN_CLOSE))
        token_unexpected(parser);
    arm->body = parse_optional_list(parser);
    arm->range.end = parser->previous_end;
    return arm;
}

/* 'case' word 'in' (arm ';;')* [arm] 'esac' */
static Node *parse_case(Parser *parser) {
    Node *node = node_start(parser, NODE_CASE);
    Case *choice = node->choice = ARENA_NEW(parser->arena, Case);
    token_take(parser);
    choice->subject = expect_word(parser, LEX_ARGUMENT);
    bool braces = skip_newlines(parser, LEX_HEADER)->keyword == KEYWORD_OPEN_BRACE;
    if (braces)
        require_feature(parser, FEATURE_CASE_BRACES);
    Keyword closer = braces ? KEYWORD_CLOSE_BRACE : KEYWORD_ESAC;
    choice->opener = expect_keyword(parser, braces ? KEYWORD_OPEN_BRACE : KEYWORD_IN);
    for (Clause **tail = &choice->arms;
         skip_newlines(parser, LEX_PATTERN)->keyword != (int)closer;) {
        Clause *arm = *tail = parse_arm(parser);
        tail = &arm->next;
        if (!token_take_if(parser, TOKEN_ARM_END))
            break;
        arm->end = parser->token.arm_end;
    }
    choice->closer = expect_keyword(parser, closer);
    return node;
}

Node *parse_compound(Parser *parser) {
    const Token *token = token_peek_command(parser);
    if (token->kind == TOKEN_OPEN)
        return parse_parenthesised(parser);
    switch (token_keyword(parser, token)) {
    case KEYWORD_OPEN_BRACE:
        return parse_group(parser);
    case KEYWORD_IF:
        return parse_if(parser);
    case KEYWORD_WHILE:
    case KEYWORD_UNTIL:
        return parse_while(parser);
    case KEYWORD_FOR:
        return parse_for(parser, NODE_FOR);
    case KEYWORD_SELECT:
        return parse_for(parser, NODE_SELECT);
    case KEYWORD_CASE:
        return parse_case(parser);
    case KEYWORD_CONDITION:
        return parse_condition(parser);
    default:
        return NULL;
    }
}
