/* The grammar of simple commands, redirections and function definitions. */
#include "syntax/grammar.h"

static void check_duplicate_target(Parser *parser, const Word *target) {
    if (word_is(target, "p")) {
        consult_word(parser, SET_OPERATORS, OPERATOR_MOVE_COPROCESS, target->range);
        if (feature(parser->dialect, FEATURE_DUPLICATE_EXPANDS))
            return;
    }
    bool plain =
        target->literal.data && (text_is_digits(target->literal) || text_is(target->literal, "-"));
    if (!plain && !consult_feature(parser, FEATURE_DUPLICATE_EXPANDS, target->range))
        syntax_error(parser, MESSAGE_SYNTAX, TEXT("bad fd number"), target->range);
}

static int default_descriptor(RedirectKind kind) {
    return kind == REDIRECT_OUTPUT || kind == REDIRECT_APPEND || kind == REDIRECT_CLOBBER ||
           kind == REDIRECT_DUPLICATE_OUTPUT || kind == REDIRECT_BOTH_OUTPUTS;
}

/* Parses one redirection, links it in at `*link`, and returns the link after it. */
static Redirect **parse_redirect(Parser *parser, Redirect **link) {
    const Token *token = token_take(parser);
    Redirect *redirect = arena_alloc(parser->arena, sizeof *redirect);
    *redirect = (Redirect){.next = *link,
                           .range = token->range,
                           .kind = token->redirect,
                           .fd = token->fd >= 0 ? token->fd : default_descriptor(token->redirect),
                           .strips_tabs = token->strips_tabs};
    *link = redirect;
    bool document = redirect->kind == REDIRECT_HERE_DOCUMENT;
    bool raw =
        document && feature(parser->dialect, FEATURE_HERE_DELIMITER) == HERE_DELIMITER_LITERAL;
    redirect->target = expect_word(parser, raw ? LEX_DELIMITER : LEX_ARGUMENT);
    redirect->range.end = parser->previous_end;
    if (document)
        here_document_begin(parser, redirect);
    else if (redirect->kind == REDIRECT_DUPLICATE_INPUT ||
             redirect->kind == REDIRECT_DUPLICATE_OUTPUT)
        check_duplicate_target(parser, redirect->target);
    return &redirect->next;
}

/* Adds the redirections that follow a compound command, after any that it has. */
static Node *parse_trailing_redirects(Parser *parser, Node *node) {
    Redirect **link = &node->redirects;
    while (*link)
        link = &(*link)->next;
    while (token_peek(parser, LEX_ARGUMENT)->kind == TOKEN_REDIRECT)
        link = parse_redirect(parser, link);
    return node_finish(parser, node);
}

static Node *parse_function_body(Parser *parser, bool keyword) {
    const Token *token = skip_newlines(parser, LEX_COMMAND);
    bool braces = token_keyword(parser, token) == KEYWORD_OPEN_BRACE;
    int32_t rule = braces ? FUNCTION_BODY_BRACES
                          : consult_feature(parser, FEATURE_FUNCTION_BODY, token->range);
    if (rule == FUNCTION_BODY_ANY && !keyword)
        return parse_command(parser);
    Node *body = braces || rule == FUNCTION_BODY_COMPOUND ? parse_compound(parser) : NULL;
    if (!body)
        token_unexpected(parser);
    return parse_trailing_redirects(parser, body);
}

/* After the header; `node` starts where that does. */
static Node *finish_function(Parser *parser, Node *node, const Word *name, bool keyword) {
    if (!word_is_bare(name))
        syntax_error(parser, MESSAGE_SYNTAX, TEXT("bad function name"), name->range);
    FunctionDefinition *function = ARENA_NEW(parser->arena, FunctionDefinition);
    function->name = name->literal;
    function->header = (Range){node->range.begin, parser->previous_end};
    function->keyword = keyword;
    nesting_enter(parser);
    const Redirect *latest = parser->latest_document;
    function->body = parse_function_body(parser, keyword);
    if (parser->latest_document != latest)
        function->last_document = parser->latest_document;
    nesting_leave(parser);
    node->kind = NODE_FUNCTION;
    node->function = function;
    return node_finish(parser, node);
}

/* They are an error if `which` has the value `refusing`. */
static void take_empty_parentheses(Parser *parser, Feature which, int32_t refusing) {
    if (consult_feature(parser, which, parser->token.range) == refusing)
        token_unexpected(parser);
    token_take(parser);
    if (!token_take_if(parser, TOKEN_CLOSE))
        token_unexpected(parser);
}

/* 'function' name body */
static Node *parse_keyword_function(Parser *parser) {
    Node *node = node_start(parser, NODE_FUNCTION);
    token_take(parser);
    const Word *name = expect_word(parser, LEX_ARGUMENT);
    if (token_peek(parser, LEX_COMMAND)->kind == TOKEN_OPEN)
        take_empty_parentheses(parser, FEATURE_KEYWORD_FUNCTION_PARENS, false);
    return finish_function(parser, node, name, true);
}

/* A simple command that is being read. */
typedef struct Gathering {
    Node *node;
    Assignment **assignments;
    Word **words;
    Redirect **redirects;
    bool name_due;  /* the next word may name a declaration command */
    bool declaring; /* the command takes name=value operands */
} Gathering;

static bool opens_list(Parser *parser, const Word *word) {
    const Part *last = word->parts;
    while (last && last->next)
        last = last->next;
    return *parser->cursor == '(' && last && last->kind == PART_TEXT && last->quote == QUOTE_NONE &&
           last->text.data[last->text.length - 1] == '=' &&
           consult_word(parser, SET_OPERATORS, OPERATOR_LIST_ASSIGN, word->range);
}

/* '(' word* ')' */
static void parse_list_value(Parser *parser, Assignment *assignment) {
    Word **tail = &assignment->value;
    *tail = NULL;
    assignment->list = true;
    token_take_if(parser, TOKEN_OPEN);
    while (skip_newlines(parser, LEX_ARGUMENT)->kind != TOKEN_CLOSE) {
        *tail = expect_word(parser, LEX_ARGUMENT);
        tail = &(*tail)->next;
    }
    assignment->range.end = token_take(parser)->range.end;
}

static bool gather_assignment(Parser *parser, Gathering *command, Word *word) {
    bool list = *parser->cursor == '(' && opens_list(parser, word);
    if (command->node->simple.words && !parser->keyword_assignments &&
        !(list && command->declaring))
        return false;
    Assignment *assignment = word_to_assignment(parser, word);
    if (!assignment)
        return false;
    token_take(parser);
    if (list)
        parse_list_value(parser, assignment);
    *command->assignments = assignment;
    command->assignments = &assignment->next;
    return true;
}

static void classify_name(Gathering *command, const Parser *parser, const Word *word) {
    static const BuiltinId declarations[] = {BUILTIN_EXPORT, BUILTIN_READONLY, BUILTIN_TYPESET,
                                             BUILTIN_LOCAL, BUILTIN_DECLARE};
    enum { SHORTEST_NAME = 5 };
    command->name_due = false;
    if (word->literal.length < SHORTEST_NAME || !is_one_of(word->literal.data[0], "cdelrt"))
        return;
    command->name_due = text_equal(word->literal, TEXT("command"));
    for (size_t i = 0; i < COUNT_OF(declarations) && !command->declaring; i++) {
        const char *name = set_word(SET_BUILTINS, declarations[i]);
        command->declaring = name[0] == word->literal.data[0] && text_is(word->literal, name) &&
                             dialect_has(parser->dialect, SET_BUILTINS, declarations[i]);
    }
}

static void gather_word(Parser *parser, Gathering *command, Word *word) {
    if (command->declaring)
        word_mark_declaration(parser, word);
    else if (command->name_due)
        classify_name(command, parser, word);
    *command->words = word;
    command->words = &word->next;
    if (feature(parser->dialect, FEATURE_REDIRECTION_ORDER) == REDIRECT_GROUPS_REVERSED)
        command->redirects = &command->node->redirects;
}

static bool is_function_header(const Parser *parser, const Node *node) {
    const Word *words = node->simple.words;
    if (!words || words->next || node->simple.assignments || node->redirects)
        return false;
    return !dialect_has(parser->dialect, SET_FORMS, FORM_BARE_PROCESS) ||
           parser->cursor[strspn(parser->cursor, " \t")] == ')';
}

static bool gather_process(Parser *parser, Gathering *command) {
    Range opener = parser->token.range;
    if (!command->node->simple.words || !consult_word(parser, SET_FORMS, FORM_BARE_PROCESS, opener))
        return false;
    token_take(parser);
    Word *word = read_process(parser, SUBSTITUTION_PROCESS_INPUT, opener.begin);
    parser->previous_end = word->range.end;
    gather_word(parser, command, word);
    return true;
}

/* So far there have been only redirections. */
static Node *try_compound_after_redirects(Parser *parser, const Node *start) {
    const Token *token = token_peek_command(parser);
    int keyword = token_keyword(parser, token);
    if ((keyword < 0 && token->kind != TOKEN_OPEN) ||
        !consult_feature(parser, FEATURE_REDIRECTION_BEFORE_COMPOUND, start->redirects->range))
        return NULL;
    Node *node = parse_compound(parser);
    if (!node)
        return NULL;
    node->range.begin = start->range.begin;
    node->redirects = start->redirects;
    return parse_trailing_redirects(parser, node);
}

static const Token *peek_within(Parser *parser, const Gathering *command) {
    if (!command->node->simple.words)
        return token_peek_command(parser);
    return token_peek(parser, command->declaring ? LEX_COMMAND : LEX_OPERAND);
}

/* simple: (assignment | redirection)* [word (word | redirection)*] | name '(' ')' body */
static Node *parse_simple(Parser *parser) {
    Node *node = node_start(parser, NODE_SIMPLE);
    Simple *simple = &node->simple;
    Gathering command = {node, &simple->assignments, &simple->words, &node->redirects, true, false};
    for (const Token *token = &parser->token;; token = peek_within(parser, &command)) {
        if (token->kind == TOKEN_WORD) {
            Word *word = token->word;
            if (!gather_assignment(parser, &command, word))
                gather_word(parser, &command, token_take(parser)->word);
        } else if (token->kind == TOKEN_REDIRECT) {
            if (node->redirects && simple->words &&
                simple->words->range.end > node->redirects->range.end)
                consult_feature(parser, FEATURE_REDIRECTION_ORDER, token->range);
            command.redirects = parse_redirect(parser, command.redirects);
            Node *compound = simple->words || simple->assignments
                                 ? NULL
                                 : try_compound_after_redirects(parser, node);
            if (compound)
                return compound;
        } else if (token->kind == TOKEN_OPEN && is_function_header(parser, node)) {
            take_empty_parentheses(parser, FEATURE_FUNCTION_BODY, FUNCTION_BODY_NONE);
            return finish_function(parser, node, simple->words, false);
        } else if (token->kind != TOKEN_OPEN || !gather_process(parser, &command)) {
            return node_finish(parser, node);
        }
    }
}

Node *parse_command(Parser *parser) {
    const Token *token = token_peek_command(parser);
    if (token->keyword >= KEYWORD_CONDITION && token->keyword != KEYWORD_TIME)
        consult_word(parser, SET_KEYWORDS, token->keyword, token->range);
    int keyword = token_keyword(parser, token);
    bool is_plain_word = token->kind == TOKEN_WORD && (keyword < 0 || keyword == KEYWORD_TIME);
    if (is_plain_word || token->kind == TOKEN_REDIRECT)
        return parse_simple(parser);
    if (keyword == KEYWORD_FUNCTION)
        return parse_keyword_function(parser);
    Node *node = parse_compound(parser);
    if (!node)
        token_unexpected(parser);
    return parse_trailing_redirects(parser, node);
}
