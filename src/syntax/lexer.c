#include "syntax/lexer.h"

#include "base/number.h"

static Range token_so_far(const Parser *parser, const Token *token) {
    return input_range(parser, token->range.begin);
}

/* The character that may extend an operator. */
static int peek_in_operator(Parser *parser, const Token *token) {
    if (input_peek(parser) == '\\' && parser->cursor[1] == '\n' &&
        is_one_of(parser->cursor[2], "&|<>;") &&
        !consult_feature(parser, FEATURE_CONTINUATION_IN_OPERATOR, token_so_far(parser, token)))
        return '\\';
    return feature(parser->dialect, FEATURE_CONTINUATION_IN_OPERATOR) ? input_peek_joined(parser)
                                                                      : input_peek(parser);
}

static bool extends(Parser *parser, const Token *token, char c) {
    if (peek_in_operator(parser, token) != c)
        return false;
    input_advance(parser);
    return true;
}

static bool extends_to(Parser *parser, const Token *token, char c, Operator optional) {
    if (peek_in_operator(parser, token) != c)
        return false;
    Range range = token_so_far(parser, token);
    range.end += !parser->layer;
    return consult_word(parser, SET_OPERATORS, optional, range) && extends(parser, token, c);
}

static void set_operator(Token *token, TokenKind kind, const char *spelling) {
    token->kind = kind;
    token->spelling = spelling;
}

static void set_redirect(Token *token, RedirectKind kind, const char *spelling) {
    set_operator(token, TOKEN_REDIRECT, spelling);
    token->redirect = kind;
}

static void lex_less(Parser *parser, Token *token) {
    if (extends(parser, token, '&')) {
        set_redirect(token, REDIRECT_DUPLICATE_INPUT, "<&");
    } else if (extends_to(parser, token, '>', OPERATOR_READ_WRITE)) {
        set_redirect(token, REDIRECT_READ_WRITE, "<>");
    } else if (!extends(parser, token, '<')) {
        set_redirect(token, REDIRECT_INPUT, "<");
    } else if (extends_to(parser, token, '<', OPERATOR_HERE_STRING)) {
        set_redirect(token, REDIRECT_HERE_STRING, "<<<");
    } else {
        token->strips_tabs = extends_to(parser, token, '-', OPERATOR_HERE_STRIP);
        set_redirect(token, REDIRECT_HERE_DOCUMENT, "<<");
    }
}

static void lex_greater(Parser *parser, Token *token) {
    if (extends(parser, token, '>'))
        set_redirect(token, REDIRECT_APPEND, ">>");
    else if (extends(parser, token, '&'))
        set_redirect(token, REDIRECT_DUPLICATE_OUTPUT, ">&");
    else if (extends_to(parser, token, '|', OPERATOR_CLOBBER))
        set_redirect(token, REDIRECT_CLOBBER, ">|");
    else
        set_redirect(token, REDIRECT_OUTPUT, ">");
}

static void lex_angle(Parser *parser, Token *token, int c, LexMode mode) {
    if (mode == LEX_CONDITION) {
        set_redirect(token, c == '<' ? REDIRECT_INPUT : REDIRECT_OUTPUT, c == '<' ? "<" : ">");
    } else if (token->fd < 0 && input_peek(parser) == '(' &&
               consult_word(parser, SET_FORMS, FORM_PROCESS, token_so_far(parser, token))) {
        input_advance(parser);
        Token own = *token;
        own.word = read_process(parser,
                                c == '<' ? SUBSTITUTION_PROCESS_INPUT : SUBSTITUTION_PROCESS_OUTPUT,
                                own.range.begin);
        *token = own;
    } else if (c == '<') {
        lex_less(parser, token);
    } else {
        lex_greater(parser, token);
    }
}

static void lex_semicolon(Parser *parser, Token *token) {
    if (extends(parser, token, ';')) {
        bool more = extends_to(parser, token, '&', OPERATOR_KEEP_MATCHING);
        token->arm_end = more ? ARM_KEEP_MATCHING : ARM_BREAK;
        set_operator(token, TOKEN_ARM_END, ";;");
    } else if (extends_to(parser, token, '&', OPERATOR_FALL_THROUGH)) {
        token->arm_end = ARM_FALL_THROUGH;
        set_operator(token, TOKEN_ARM_END, ";&");
    } else {
        set_operator(token, TOKEN_SEMICOLON, ";");
    }
}

static void lex_ampersand(Parser *parser, Token *token) {
    if (extends(parser, token, '&'))
        set_operator(token, TOKEN_AND, "&&");
    else if (extends_to(parser, token, '>', OPERATOR_BOTH_OUTPUTS))
        set_redirect(token, REDIRECT_BOTH_OUTPUTS, extends(parser, token, '>') ? "&>>" : "&>");
    else
        set_operator(token, TOKEN_AMPERSAND, "&");
}

static void lex_bar(Parser *parser, Token *token) {
    bool pipes_both = dialect_has(parser->dialect, SET_OPERATORS, OPERATOR_PIPE_BOTH);
    if (extends(parser, token, '|'))
        set_operator(token, TOKEN_OR, "||");
    else if (extends_to(parser, token, '&', pipes_both ? OPERATOR_PIPE_BOTH : OPERATOR_COPROCESS))
        set_operator(token, pipes_both ? TOKEN_PIPE : TOKEN_COPROCESS, "|&");
    else
        set_operator(token, TOKEN_PIPE, "|");
}

static void lex_operator(Parser *parser, Token *token, int c, LexMode mode) {
    input_advance(parser);
    switch (c) {
    case '\n':
        set_operator(token, TOKEN_NEWLINE, "newline");
        break;
    case ';':
        lex_semicolon(parser, token);
        break;
    case '&':
        lex_ampersand(parser, token);
        break;
    case '|':
        lex_bar(parser, token);
        break;
    case '^':
        consult_word(parser, SET_OPERATORS, OPERATOR_CARET, token_so_far(parser, token));
        set_operator(token, TOKEN_CARET, "^");
        break;
    case '(':
        set_operator(token, TOKEN_OPEN, "(");
        break;
    case ')':
        set_operator(token, TOKEN_CLOSE, ")");
        break;
    case '`':
        set_operator(token, TOKEN_BACKQUOTE, "`");
        break;
    default:
        lex_angle(parser, token, c, mode);
    }
}

static bool is_descriptor(Parser *parser, const Word *word) {
    enum { MOST_DIGITS = 9 };
    Text digits = word->literal;
    if (!word_is_bare(word) || !text_is_digits(digits) || digits.length > MOST_DIGITS)
        return false;
    return digits.length == 1 || consult_feature(parser, FEATURE_LONG_DESCRIPTORS, word->range);
}

static int keyword_spelt(const Word *word) {
    enum { LONGEST_KEYWORD = 8 };
    Text text = word->literal;
    return word_is_bare(word) && text.length <= LONGEST_KEYWORD ? set_find(SET_KEYWORDS, text) : -1;
}

static inline void start_token(Token *token, uint32_t begin, uint32_t line, AliasLayer *alias) {
    token->kind = TOKEN_WORD;
    token->range.begin = begin;
    token->line = line;
    token->fd = token->keyword = -1;
    token->strips_tabs = false;
    token->alias = alias;
}

static void lex_word(Parser *parser, Token *token, int first, LexMode mode) {
    uint32_t begin = token->range.begin;
    uint32_t line = token->line;
    AliasLayer *alias = token->alias;
    Word *word = read_word(parser, mode);
    /* The tokens of any substitution in the word have taken this one's place. */
    if (word->flags & WORD_SUBSTITUTED)
        start_token(token, begin, line, alias);
    token->word = word;
    int next = (unsigned char)*parser->cursor;
    if ((next == '<' || next == '>') && mode != LEX_CONDITION && mode != LEX_DELIMITER &&
        is_descriptor(parser, word)) {
        token->fd = (int)number_parse_prefix(word->literal);
        lex_operator(parser, token, next, mode);
        return;
    }
    if (first == '~' && mode != LEX_DELIMITER)
        word_mark_tilde(parser, word);
    if (mode != LEX_OPERAND && is_in_class(first, CLASS_KEYWORD))
        token->keyword = keyword_spelt(word);
}

static bool starts_comment(Parser *parser) {
    uint32_t begin = input_position(parser);
    if (begin == 0 && parser->cursor[1] == '!')
        return true;
    Range range = {begin, begin + 1};
    if (parser->takes_notes && !parser->layer) {
        const char *start = parser->cursor;
        parser->cursor += strcspn(start, "\n");
        range = input_range(parser, begin);
        parser->cursor = start;
    }
    return consult_feature(parser, FEATURE_COMMENTS, range);
}

static int skip_space(Parser *parser) {
    int c;
    parser->cursor += *parser->cursor == ' ';
    while (is_blank(c = input_peek_joined(parser)))
        parser->cursor++;
    if (c == '#' && starts_comment(parser))
        while ((c = input_peek(parser)) != '\n' && c != END_OF_INPUT)
            parser->cursor += strcspn(parser->cursor, "\n");
    return c;
}

static bool starts_operator(const Parser *parser, int c, LexMode mode) {
    if (is_in_class(c, CLASS_DELIMITER))
        return mode != LEX_REGEX || c != '(';
    if (c == '^')
        return dialect_has(parser->dialect, SET_OPERATORS, OPERATOR_CARET);
    return c == '`' && parser->in_backquotes;
}

static uint64_t reserved_in(const Parser *parser, LexMode mode) {
    if (mode == LEX_HEADER)
        return 1U << KEYWORD_IN | 1U << KEYWORD_DO;
    if (mode == LEX_PATTERN)
        return 1U << KEYWORD_ESAC;
    return mode == LEX_COMMAND ? parser->dialect->sets[SET_KEYWORDS][0] : 0;
}

void lexer_next(Parser *parser, LexMode mode) {
    Token *token = &parser->token;
    for (;;) {
        int c = skip_space(parser);
        bool follows_blank_alias = parser->blank_alias_ended;
        parser->blank_alias_ended = false;
        parser->begun |= c != '\n';
        start_token(token, input_position(parser), parser->line, parser->layer);
        if (c == END_OF_INPUT)
            set_operator(token, TOKEN_END, "end of file");
        else if (starts_operator(parser, c, mode))
            lex_operator(parser, token, c, mode);
        else
            lex_word(parser, token, c, mode);
        token->range = token_so_far(parser, token);
        if (LIKELY(!follows_blank_alias) ||
            !input_push_alias(parser, token, reserved_in(parser, mode)))
            break;
        parser->blank_alias_ended = true;
    }
    if (parser->here_documents && (token->kind == TOKEN_NEWLINE || token->kind == TOKEN_END))
        here_documents_read(parser);
    parser->has_token = true;
}

const Token *token_peek_command(Parser *parser) {
    token_peek(parser, LEX_COMMAND);
    while (parser->hooks.alias &&
           input_push_alias(parser, &parser->token, reserved_in(parser, LEX_COMMAND))) {
        parser->has_token = false;
        lexer_next(parser, LEX_COMMAND);
    }
    return &parser->token;
}

void token_unexpected(Parser *parser) {
    const Token *token = &parser->token;
    Text subject = token->kind == TOKEN_WORD ? token->word->literal : text_of(token->spelling);
    syntax_error(parser, MESSAGE_UNEXPECTED, subject.data ? subject : TEXT("word"), token->range);
}
