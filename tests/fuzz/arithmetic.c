/* Arithmetic. The evaluator trusts the steps, so on every path they must keep within its stack. */
#include "fuzz.h"
#include "syntax/expression.h"

/* How many values a step needs, and how many it leaves in their place. */
typedef struct Effect {
    size_t takes, gives;
} Effect;

static Effect effect_of(Operation operation) {
    switch (operation) {
    case STEP_NUMBER:
    case STEP_OPERAND:
    case STEP_LOAD:
        return (Effect){0, 1};
    case STEP_DUPLICATE:
        return (Effect){1, 2};
    case STEP_DISCARD:
    case STEP_JUMP_IF_ZERO:
    case STEP_AND_THEN:
    case STEP_OR_ELSE:
        return (Effect){1, 0};
    case STEP_JUMP:
        return (Effect){0, 0};
    case STEP_LOAD_ELEMENT:
    case STEP_STORE:
    case STEP_NEGATE:
    case STEP_NOT:
    case STEP_COMPLEMENT:
    case STEP_TRUTH:
        return (Effect){1, 1};
    default:
        return (Effect){2, 1};
    }
}

/* Heights are kept plus one, so that 0 is a step that has not been reached. */
static void arrive(size_t *heights, size_t step, size_t height) {
    REQUIRE(heights[step] == 0 || heights[step] == height + 1);
    heights[step] = height + 1;
}

static void check_steps(const Expression *expression, size_t length, size_t holes, Arena *arena) {
    size_t end = 0;
    while (expression->steps[end].operation != STEP_END)
        end++;
    size_t *heights = arena_zeroed(arena, (end + 1) * sizeof *heights);
    arrive(heights, 0, 0);
    for (size_t i = 0; i < end; i++) {
        const Step *step = &expression->steps[i];
        Effect effect = effect_of(step->operation);
        REQUIRE(heights[i] > effect.takes);
        size_t height = heights[i] - 1 - effect.takes + effect.gives;
        REQUIRE(height <= expression->depth);
        REQUIRE(step->range.begin <= step->range.end && step->range.end <= length);
        REQUIRE(step->operation != STEP_OPERAND || (size_t)step->number < holes);
        if (step->operation >= STEP_JUMP && step->operation <= STEP_OR_ELSE) {
            REQUIRE((size_t)step->number > i && (size_t)step->number <= end);
            arrive(heights, (size_t)step->number, height + (step->operation >= STEP_AND_THEN));
        }
        if (step->operation != STEP_JUMP)
            arrive(heights, i + 1, height);
    }
    REQUIRE(heights[end] == 2);
}

void fuzz(Text input, Arena *arena) {
    const Dialect *dialect = take_dialect(&input, arena);
    uint32_t *positions = arena_alloc(arena, input.length * sizeof *positions);
    Holes holes = {positions, 0};
    for (uint32_t i = 0; i < input.length; i++)
        if (input.data[i] == '$')
            positions[holes.count++] = i;
    Expression expression;
    if (expression_compile(dialect, input, holes, arena, &expression))
        check_steps(&expression, input.length, holes.count, arena);
    else
        REQUIRE(expression.error == MESSAGE_BAD_NUMBER || expression.error == MESSAGE_TOO_DEEP);
}
