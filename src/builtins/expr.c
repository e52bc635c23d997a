/* expr, and test where the two are one. */
#include "builtins/expr_eval.h"
#include "builtins/utility.h"
#include "expand/primary.h"

enum { EXPR_ERROR_STATUS = 2 };

static bool locale_is_plain(void *sh) {
    return !program_locale(sh, "LC_CTYPE") && !program_locale(sh, "LC_COLLATE");
}

static bool test_file(void *sh, Primary primary, const char *operand) {
    return primary_unary(sh, primary, text_of(operand));
}

static Expr expr_of(Shell *sh, const Call *call, char *const *end) {
    return (Expr){
        .next = call->operands,
        .end = end,
        .arena = &sh->scratch,
        .context = sh,
        .locale_is_plain = locale_is_plain,
        .dialect = sh->dialect,
        .test_file = test_file,
    };
}

static _Noreturn void fail_expr(Shell *sh, const Call *call, const Expr *expr, int status) {
    complainf(sh, "%s: %s%s%.200s", call->words[0], expr->problem, expr->culprit ? ": " : "",
              expr->culprit ? expr->culprit : "");
    hint_primary(sh, call->operands);
    give_up(sh, status);
}

int test_as_expr(Shell *sh, const Call *call, char *const *end) {
    Expr expr = expr_of(sh, call, end);
    ExprValue value;
    if (!expr_evaluate_typed(&expr, &value))
        fail_expr(sh, call, &expr, shell_feature(sh, FEATURE_TEST_ERROR_STATUS));
    return !expr_is_true(value);
}

typedef struct Answer {
    int status;
    Text line; /* its data is NULL if nothing is printed */
} Answer;

static Answer answer_in(Expr *expr, const Dialect *dialect) {
    bool typed = feature(dialect, FEATURE_TEST_GRAMMAR) == TEST_AS_EXPR;
    ExprValue value;
    if (!(typed ? expr_evaluate_typed : expr_evaluate_standard)(expr, &value))
        return (Answer){.status = EXPR_ERROR_STATUS};
    if (value.kind == EXPR_BOOLEAN && !value.number)
        return (Answer){.status = 1};
    return (Answer){typed ? !expr_is_true(value) : expr_is_null(value), expr_text(expr, value)};
}

OUT_OF_LINE static void compare_languages(Shell *sh, const Call *call, Answer ours) {
    if (!warn_target(sh))
        return;
    Expr expr = expr_of(sh, call, call->words + call->count);
    Answer theirs = answer_in(&expr, warn_target(sh));
    if (theirs.status != ours.status || !text_equal(theirs.line, ours.line))
        depends_on(sh, FEATURE_TEST_GRAMMAR);
}

int builtin_expr(Shell *sh, Call *call) {
    Expr expr = expr_of(sh, call, call->words + call->count);
    Answer answer = answer_in(&expr, sh->dialect);
    if (UNLIKELY(sh->warnings))
        compare_languages(sh, call, answer);
    if (expr.problem && call->as_utility)
        return STATUS_HAND_OVER;
    if (expr.problem)
        fail_expr(sh, call, &expr, EXPR_ERROR_STATUS);
    if (answer.line.data)
        output_line(sh, answer.line);
    return answer.status;
}
