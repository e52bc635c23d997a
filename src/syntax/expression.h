/* Compiles the text of an arithmetic expression into steps for a stack machine. */
#ifndef KINSH_SYNTAX_EXPRESSION_H
#define KINSH_SYNTAX_EXPRESSION_H

#include "base/arena.h"
#include "syntax/tree.h"

typedef enum Operation {
    STEP_NUMBER,        /* push `number` */
    STEP_OPERAND,       /* push the value of hole number `number` */
    STEP_LOAD,          /* push `name` */
    STEP_LOAD_ELEMENT,  /* replace a subscript by that element of `name` */
    STEP_STORE,         /* assign the top to `name`, and leave it */
    STEP_STORE_ELEMENT, /* the same with a subscript beneath it, which is removed */
    STEP_DUPLICATE,
    STEP_DISCARD,
    STEP_NEGATE,
    STEP_NOT,
    STEP_COMPLEMENT,
    STEP_TRUTH,        /* replace the top by 0 or 1 */
    STEP_JUMP,         /* to step `number` */
    STEP_JUMP_IF_ZERO, /* pops */
    STEP_AND_THEN,     /* jump if the top is zero, and else pop it */
    STEP_OR_ELSE,      /* jump if the top is not zero, and else pop it */
    STEP_POWER,
    STEP_MULTIPLY,
    STEP_DIVIDE,
    STEP_REMAINDER,
    STEP_ADD,
    STEP_SUBTRACT,
    STEP_SHIFT_LEFT,
    STEP_SHIFT_RIGHT,
    STEP_LESS,
    STEP_LESS_EQUAL,
    STEP_GREATER,
    STEP_GREATER_EQUAL,
    STEP_EQUAL,
    STEP_NOT_EQUAL,
    STEP_BIT_AND,
    STEP_BIT_XOR,
    STEP_BIT_OR,
    STEP_END,
} Operation;

typedef struct Step {
    Operation operation;
    Range range; /* of its token, within the expression's text */
    union {
        int64_t number;
        Name *name;
    };
} Step;

typedef struct Expression {
    Step *steps;       /* ended by STEP_END; NULL after an error */
    size_t depth;      /* the most values that it ever has on the stack */
    unsigned base;     /* of its last base#digits constant, or 0 */
    unsigned forms;    /* a bit for each ArithmeticForm that it uses, or that made it fail */
    bool leading_zero; /* it has a constant whose value depends on the leading-zero feature */
    Message error;     /* MESSAGE_BAD_NUMBER or MESSAGE_TOO_DEEP */
} Expression;

/* Where a substitution stands in the text; it is taken to yield a plain number. */
typedef struct Holes {
    const uint32_t *positions; /* ascending; each hole fills one byte, which is a $ */
    size_t count;
} Holes;

/* An empty text is 0. On an error, returns false and leaves `error` and `forms` set. */
bool expression_compile(const Dialect *dialect, Text text, Holes holes, Arena *arena,
                        Expression *expression);

#endif
