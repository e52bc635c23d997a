/* test and [, in the three grammars that know only truth. The fourth is expr's. */
#include "base/stack.h"
#include "builtins/utility.h"
#include "expand/arithmetic.h"
#include "expand/primary.h"
#include "expand/primary_name.h"

enum { DEEPEST_PARENTHESES = 1000 };

typedef struct Test {
    Shell *sh;
    char *const *next, *const *end;
    int32_t grammar;
    unsigned depth;
    bool dry;       /* it only finds the shape */
    uint64_t shape; /* a digest of which words were taken for what */
    Message problem;
    const char *culprit; /* NULL until there is a problem */
} Test;

static inline size_t words_left(const Test *test) {
    return (size_t)(test->end - test->next);
}

static inline bool is_symbol(const char *word, char symbol) {
    return word[0] == symbol && !word[1];
}

static inline bool is_connective(const char *word, char letter) {
    return word[0] == '-' && word[1] == letter && !word[2];
}

/* True for a word that can follow a whole primary. */
static bool ends_primary(const char *word) {
    return is_connective(word, 'a') || is_connective(word, 'o') || is_symbol(word, ')');
}

static inline int known_primary(const Test *test, const char *word) {
    int primary = primary_named(word);
    return primary != NO_PRIMARY && shell_has(test->sh, SET_PRIMARIES, primary) ? primary
                                                                                : NO_PRIMARY;
}

/* Keeps the first problem, and ends the parse. */
static bool refuse(Test *test, Message problem, const char *culprit) {
    if (!test->culprit) {
        test->problem = problem;
        test->culprit = culprit;
    }
    test->next = test->end;
    return false;
}

static bool refuse_short(Test *test) {
    return refuse(test, MESSAGE_ARGUMENT_EXPECTED, "test");
}

/* Moves past a primary's words. False if it is not to be evaluated. */
static inline bool take(Test *test, size_t count, int primary) {
    test->next += count;
    test->shape = (test->shape * 31 + count) * 31 + (uintptr_t)test->next;
    if (primary != NO_PRIMARY && !test->dry)
        depends_on_word(test->sh, SET_PRIMARIES, primary);
    return !test->dry;
}

static int64_t convert_number(Test *test, Text text) {
    Shell *sh = test->sh;
    int32_t manner = shell_feature(sh, FEATURE_TEST_NUMBERS);
    int64_t number = 0;
    bool decimal = number_parse(text, &number);
    if (!decimal)
        depends_on(sh, FEATURE_TEST_NUMBERS);
    if (manner == TEST_NUMBERS_ARITHMETIC)
        return arithmetic_evaluate(sh, text);
    if (manner == TEST_NUMBERS_LENIENT)
        return number_parse_prefix(text);
    if (!decimal)
        refuse(test, MESSAGE_BAD_NUMBER, text.data);
    return number;
}

static inline int64_t number_of(Test *test, const char *word) {
    Text text = text_of(word);
    int64_t number;
    return number_parse_canonical(text, &number) ? number : convert_number(test, text);
}

static bool take_string(Test *test) {
    const char *word = *test->next;
    return take(test, 1, NO_PRIMARY) && word[0];
}

static bool take_unary(Test *test, int primary) {
    const char *operand = test->next[1];
    return take(test, 2, primary) && primary_unary(test->sh, (Primary)primary, text_of(operand));
}

static bool take_binary(Test *test, int primary) {
    const char *left = test->next[0];
    const char *right = test->next[2];
    if (!take(test, 3, primary))
        return false;
    if (primary_is_numeric((Primary)primary)) {
        int64_t first = number_of(test, left);
        return primary_compare_numbers((Primary)primary, first, number_of(test, right));
    }
    if (primary >= PRIMARY_NEWER)
        return primary_compare_files(test->sh, (Primary)primary, left, right);
    int order = strcmp(left, right);
    if (primary == PRIMARY_BEFORE || primary == PRIMARY_AFTER)
        return primary == PRIMARY_BEFORE ? order < 0 : order > 0;
    return (order == 0) != (primary == PRIMARY_NOT_EQUAL);
}

/* -l string -eq number */
static bool take_length(Test *test) {
    if (words_left(test) < 4)
        return refuse_short(test);
    char *const *words = test->next;
    int primary = known_primary(test, words[2]);
    if (primary == NO_PRIMARY || !primary_is_numeric((Primary)primary))
        return refuse(test, MESSAGE_UNKNOWN_OPERATOR, words[2]);
    return take(test, 4, PRIMARY_LENGTH) &&
           primary_compare_numbers((Primary)primary, (int64_t)strlen(words[1]),
                                   number_of(test, words[3]));
}

static inline int comparison_ahead(const Test *test) {
    int primary = words_left(test) >= 3 ? known_primary(test, test->next[1]) : NO_PRIMARY;
    return primary_is_binary(primary) ? primary : NO_PRIMARY;
}

/* Where -t may stand without its descriptor, it means standard output. */
static bool lacks_descriptor(const Test *test) {
    return words_left(test) == 1 ||
           (test->grammar == TEST_BY_LOOKAHEAD && ends_primary(test->next[1]));
}

static bool parse_unary(Test *test, int primary) {
    if (primary == PRIMARY_TERMINAL && lacks_descriptor(test)) {
        test->shape++;
        return take(test, 1, primary) && primary_unary(test->sh, PRIMARY_TERMINAL, TEXT("1"));
    }
    if (primary == PRIMARY_LENGTH)
        return take_length(test);
    return words_left(test) > 1 ? take_unary(test, primary) : refuse_short(test);
}

/* At a word that is no operator. */
static bool parse_operand(Test *test) {
    size_t left = words_left(test);
    if (left == 1 || (test->grammar != TEST_BY_POSITION && ends_primary(test->next[1])))
        return take_string(test);
    int primary = known_primary(test, test->next[1]);
    if (primary_is_binary(primary))
        return left > 2 ? take_binary(test, primary) : refuse_short(test);
    if (left == 2 && test->grammar == TEST_BY_POSITION)
        return refuse_short(test);
    bool first_is_to_blame = primary_is_unary(primary_named(test->next[0]));
    return refuse(test, MESSAGE_UNKNOWN_OPERATOR, test->next[!first_is_to_blame]);
}

static bool parse_or(Test *test);

static bool parse_group(Test *test) {
    if (test->depth >= DEEPEST_PARENTHESES || stack_is_low())
        return refuse(test, MESSAGE_TOO_DEEP, "test");
    test->next++;
    test->depth++;
    bool truth = parse_or(test);
    test->depth--;
    if (words_left(test) == 0 || !is_symbol(*test->next, ')'))
        return refuse(test, MESSAGE_SYNTAX, "test: ) expected");
    test->next++;
    return truth;
}

static bool parse_primary(Test *test) {
    if (words_left(test) == 0)
        return refuse_short(test);
    if (words_left(test) == 1 && test->grammar == TEST_BY_COUNT)
        return take_string(test);
    int primary = test->grammar == TEST_BY_POSITION ? NO_PRIMARY : comparison_ahead(test);
    if (primary != NO_PRIMARY)
        return take_binary(test, primary);
    if (is_symbol(*test->next, '('))
        return parse_group(test);
    primary = known_primary(test, *test->next);
    return primary_is_unary(primary) ? parse_unary(test, primary) : parse_operand(test);
}

static bool at_negation(const Test *test, bool first) {
    if (words_left(test) == 0 || !is_symbol(*test->next, '!'))
        return false;
    if (test->grammar == TEST_BY_POSITION)
        return first;
    if (words_left(test) == 1)
        return test->grammar != TEST_BY_COUNT;
    return comparison_ahead(test) == NO_PRIMARY;
}

static bool parse_not(Test *test) {
    size_t negations = 0;
    for (; at_negation(test, negations == 0); test->next++)
        negations++;
    return parse_primary(test) != negations % 2;
}

static bool take_connective(Test *test, char letter) {
    bool found = words_left(test) && is_connective(*test->next, letter);
    test->next += found;
    return found;
}

/* Both sides of a connective are always evaluated. */
static bool parse_and(Test *test) {
    bool truth = parse_not(test);
    while (take_connective(test, 'a'))
        truth &= parse_not(test);
    return truth;
}

static bool parse_or(Test *test) {
    bool truth = parse_and(test);
    while (take_connective(test, 'o'))
        truth |= parse_and(test);
    return truth;
}

static bool take_two_strings(Test *test) {
    bool both = test->next[1][1] == 'a';
    bool left = take_string(test);
    test->next++;
    return both ? take_string(test) && left : take_string(test) || left;
}

/* POSIX's rules for up to four words. */
static bool parse_by_count(Test *test) {
    size_t count = words_left(test);
    if (count == 1 || count > 4)
        return parse_or(test);
    char *const *words = test->next;
    int primary = count == 3 ? comparison_ahead(test) : NO_PRIMARY;
    if (primary != NO_PRIMARY)
        return take_binary(test, primary);
    if (count == 3 && (is_connective(words[1], 'a') || is_connective(words[1], 'o')))
        return take_two_strings(test);
    if (is_symbol(words[0], '!')) {
        test->next++;
        return !parse_by_count(test);
    }
    if (count == 2 || !is_symbol(words[0], '(') || !is_symbol(words[count - 1], ')'))
        return parse_or(test);
    test->next++;
    test->end--;
    return parse_by_count(test);
}

static inline bool parse_words(Test *test) {
    return test->grammar == TEST_BY_COUNT ? parse_by_count(test) : parse_or(test);
}

static uint64_t shape_in(Test test, const Dialect *dialect) {
    test.grammar = feature(dialect, FEATURE_TEST_GRAMMAR);
    test.dry = true;
    /* Like expr's language, this grammar takes a last word as a string. */
    if (test.grammar == TEST_AS_EXPR)
        test.grammar = TEST_BY_COUNT;
    parse_words(&test);
    return test.culprit ? 0 : test.shape;
}

OUT_OF_LINE static void compare_grammars(const Test *test) {
    const Dialect *target = warn_target(test->sh);
    if (target && shape_in(*test, target) != shape_in(*test, test->sh->dialect))
        depends_on(test->sh, FEATURE_TEST_GRAMMAR);
}

static _Noreturn void fail_test(Shell *sh, const Call *call, Message problem, const char *culprit) {
    complain(sh, problem, text_of(culprit));
    if (problem != MESSAGE_BAD_NUMBER)
        hint_primary(sh, call->operands);
    give_up(sh, shell_feature(sh, FEATURE_TEST_ERROR_STATUS));
}

int builtin_test(Shell *sh, Call *call) {
    Test test = {
        .sh = sh,
        .next = call->operands,
        .end = call->words + call->count,
        .grammar = shell_feature(sh, FEATURE_TEST_GRAMMAR),
    };
    if (call->id == BUILTIN_BRACKET && (!words_left(&test) || !is_symbol(*--test.end, ']')))
        fail_test(sh, call, MESSAGE_BRACKET_MISSING, "test");
    if (words_left(&test) == 0)
        return 1;
    if (UNLIKELY(sh->warnings))
        compare_grammars(&test);
    if (test.grammar == TEST_AS_EXPR)
        return test_as_expr(sh, call, test.end);
    bool truth = parse_words(&test);
    if (words_left(&test) && !decided_by(sh, FEATURE_TEST_IGNORES_SURPLUS))
        refuse(&test, MESSAGE_UNKNOWN_OPERATOR, *test.next);
    if (test.culprit)
        fail_test(sh, call, test.problem, test.culprit);
    return !truth;
}
