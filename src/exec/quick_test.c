/*
 * Evaluates `[ a op b ]`, `[ -n a ]` and `[ -z a ]` straight from the variables, where every
 * dialect's test would agree. Anything doubtful is left to the real one.
 */
#include "exec/command.h"
#include "expand/expand.h"
#include "expand/primary.h"
#include "expand/separators.h"

/* Fetching these has no effect, so nothing is lost by giving up afterwards. */
static bool is_simple_operand(const Word *word) {
    if (word->literal.data)
        return !(word->flags & WORD_PATTERN) && word->literal.data[0] != '/';
    const Part *part = word->parts;
    if (part->next || part->kind != PART_PARAMETER)
        return false;
    const Parameter *parameter = part->parameter;
    if (parameter->modifier != MODIFIER_NONE || parameter->subscript)
        return false;
    return parameter->kind == PARAMETER_VARIABLE ||
           (parameter->kind == PARAMETER_POSITIONAL && parameter->position) ||
           (parameter->kind == PARAMETER_SPECIAL && is_one_of(parameter->name.text.data[0], "#?"));
}

static int primary_of(const Shell *sh, const Word *word) {
    return word->literal.data ? dialect_find(sh->dialect, SET_PRIMARIES, word->literal) : -1;
}

static void plan_operand(Operand *operand, const Word *word) {
    *operand = (Operand){.quoted = word->flags & WORD_QUOTED};
    if (word->literal.data) {
        value_borrow(&operand->literal, word->literal.data);
        value_find_number(&operand->literal);
    } else {
        operand->parameter = word->parts->parameter;
    }
}

void plan_quick_test(Shell *sh, CommandPlan *plan, Word *words) {
    enum { MOST_WORDS = 4 };
    const Target *target = &plan->target;
    if ((target->kind != TARGET_BUILTIN && target->kind != TARGET_UTILITY) ||
        !shortcut(sh, SHORTCUT_TESTS) ||
        (target->builtin != BUILTIN_TEST && target->builtin != BUILTIN_BRACKET))
        return;
    /* Only with the bracket is the last argument, which $_ gets, known beforehand. */
    if (sh->variables.last_argument && target->builtin == BUILTIN_TEST)
        return;
    const Word *word[MOST_WORDS];
    size_t count = 0;
    for (words = words->next; words && count < MOST_WORDS; words = words->next)
        word[count++] = words;
    if (words || count < 2 || (target->builtin == BUILTIN_BRACKET && !word_is(word[--count], "]")))
        return;
    int primary = count == 2 || count == 3 ? primary_of(sh, word[count - 2]) : -1;
    bool known = count == 2 ? primary == PRIMARY_EMPTY || primary == PRIMARY_NOT_EMPTY
                            : primary == PRIMARY_EQUAL || primary == PRIMARY_NOT_EQUAL ||
                                  primary_is_numeric((Primary)primary);
    if (!known || !is_simple_operand(word[count - 1]) ||
        (count == 3 && !is_simple_operand(word[0])))
        return;
    plan->is_quick_test = true;
    plan->primary = (Primary)primary;
    plan_operand(&plan->left, word[count == 3 ? 0 : 1]);
    plan_operand(&plan->right, word[count - 1]);
}

/* `spare` holds a value that has no other home. NULL if the operand is unset, or has a role. */
static inline Value *fetch(Shell *sh, Operand *operand, Value *spare) {
    Parameter *parameter = operand->parameter;
    if (!parameter)
        return &operand->literal;
    if (parameter->kind == PARAMETER_VARIABLE) {
        Variable *variable = variable_for_reading(sh, &parameter->name);
        return variable && !variable->role && value_is_set(&variable->binding.value)
                   ? &variable->binding.value
                   : NULL;
    }
    *spare = (Value){0};
    if (parameter->kind == PARAMETER_SPECIAL)
        value_set_number(spare, parameter->name.text.data[0] == '#' ? (int64_t)sh->arguments.count
                                                                    : sh->status);
    else if (parameter->position <= sh->arguments.count)
        value_borrow(spare, sh->arguments.items[parameter->position - 1]);
    return value_is_set(spare) ? spare : NULL;
}

static inline bool fetch_number(Shell *sh, Operand *operand, int64_t *number) {
    Value spare;
    Value *value = fetch(sh, operand, &spare);
    if (!value || !value_find_number(value))
        return false;
    *number = value->number;
    return true;
}

static bool fetch_text(Shell *sh, Operand *operand, Text *text) {
    Value spare;
    const Value *value = fetch(sh, operand, &spare);
    if (!value || !value->has_text)
        return false;
    *text = (Text){value->text, value->length};
    if (text->length == 0)
        return operand->quoted;
    /* Some test might take it for an operator, or some shell for a home directory. */
    if (is_one_of(text->data[0], "-!()'=<>|&+*/%:]"))
        return false;
    for (size_t i = 0; !operand->quoted && i < text->length; i++)
        if (sh->separators.kinds[(unsigned char)text->data[i]])
            return false;
    return true;
}

bool run_quick_test(Shell *sh, CommandPlan *plan) {
    Primary primary = plan->primary;
    bool holds;
    if (!separators_of(sh)->standard)
        return false;
    if (primary_is_numeric(primary)) {
        int64_t left;
        int64_t right;
        if (!fetch_number(sh, &plan->left, &left) || !fetch_number(sh, &plan->right, &right))
            return false;
        holds = primary_compare_numbers(primary, left, right);
    } else {
        Text left;
        Text right = TEXT("");
        bool binary = primary >= PRIMARY_EQUAL;
        if (!fetch_text(sh, &plan->left, &left) ||
            (binary && !fetch_text(sh, &plan->right, &right)))
            return false;
        holds = text_equal(left, right) == (primary == PRIMARY_EQUAL || primary == PRIMARY_EMPTY);
    }
    sh->status = !holds;
    return true;
}
