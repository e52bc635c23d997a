/* Evaluates [[ ]]. */
#include "base/stack.h"
#include "expand/arithmetic.h"
#include "expand/expand.h"
#include "expand/primary.h"
#include "state/error.h"

static bool binary_holds(Shell *sh, const Condition *condition) {
    Primary primary = condition->primary;
    if (primary_is_numeric(primary)) {
        int64_t left = arithmetic_of_word(sh, condition->left, NULL);
        return primary_compare_numbers(primary, left,
                                       arithmetic_of_word(sh, condition->right, NULL));
    }
    Text left = expand_text(sh, condition->left);
    if (primary == PRIMARY_EQUAL || primary == PRIMARY_DOUBLE_EQUAL || primary == PRIMARY_NOT_EQUAL)
        return word_matches(sh, condition->right, left, false) != (primary == PRIMARY_NOT_EQUAL);
    const char *right = expand_text(sh, condition->right).data;
    if (primary == PRIMARY_BEFORE)
        return strcmp(left.data, right) < 0;
    if (primary == PRIMARY_AFTER)
        return strcmp(left.data, right) > 0;
    return primary_compare_files(sh, primary, left.data, right);
}

bool condition_holds(Shell *sh, const Condition *condition) {
    if (condition->kind == CONDITION_BINARY)
        return binary_holds(sh, condition);
    if (condition->kind == CONDITION_UNARY)
        return primary_unary(sh, condition->primary, expand_text(sh, condition->left));
    if (stack_is_low())
        check_depth(sh, TEXT("[["));
    if (condition->kind == CONDITION_NOT || condition->kind == CONDITION_GROUP)
        return condition_holds(sh, condition->operands) == (condition->kind == CONDITION_GROUP);
    bool decisive = condition->kind == CONDITION_OR;
    for (const Condition *operand = condition->operands; operand; operand = operand->next)
        if (condition_holds(sh, operand) == decisive)
            return decisive;
    return !decisive;
}
