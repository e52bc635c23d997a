#include "syntax/expression.h"

#include "base/number.h"
#include "base/stack.h"
#include "syntax/parser.h"

/* After the first error the cursor stays at the end, so every rule returns at once. */
typedef struct Compiler {
    const Dialect *dialect;
    Text text;
    size_t at;
    size_t token; /* where the latest token starts */
    Holes holes;
    size_t next_hole;
    Arena *arena;
    Expression *expression;
    size_t count, capacity;
    size_t stacked;
    unsigned nesting;
    bool failed;
} Compiler;

typedef struct Binary {
    char spelling[3];
    unsigned char precedence;
    bool assigns; /* it has a form that ends in = */
    Operation operation;
    ArithmeticForm form;
} Binary;

#define ALWAYS ARITHMETIC_COUNT

/* Where one spelling starts another, the longer comes first. */
static const Binary binaries[] = {
    {"+", 9, true, STEP_ADD, ALWAYS},
    {"-", 9, true, STEP_SUBTRACT, ALWAYS},
    {"**", 11, false, STEP_POWER, ARITHMETIC_POWER},
    {"*", 10, true, STEP_MULTIPLY, ALWAYS},
    {"/", 10, true, STEP_DIVIDE, ALWAYS},
    {"%", 10, true, STEP_REMAINDER, ALWAYS},
    {"<<", 8, true, STEP_SHIFT_LEFT, ARITHMETIC_BITWISE},
    {">>", 8, true, STEP_SHIFT_RIGHT, ARITHMETIC_BITWISE},
    {"<=", 7, false, STEP_LESS_EQUAL, ALWAYS},
    {">=", 7, false, STEP_GREATER_EQUAL, ALWAYS},
    {"<", 7, false, STEP_LESS, ALWAYS},
    {">", 7, false, STEP_GREATER, ALWAYS},
    {"==", 6, false, STEP_EQUAL, ALWAYS},
    {"!=", 6, false, STEP_NOT_EQUAL, ALWAYS},
    {"&&", 2, false, STEP_AND_THEN, ARITHMETIC_LOGICAL},
    {"||", 1, false, STEP_OR_ELSE, ARITHMETIC_LOGICAL},
    {"&", 5, true, STEP_BIT_AND, ARITHMETIC_BITWISE},
    {"^", 4, true, STEP_BIT_XOR, ARITHMETIC_BITWISE},
    {"|", 3, true, STEP_BIT_OR, ARITHMETIC_BITWISE},
};

static void fail(Compiler *compiler, Message message) {
    if (!compiler->failed)
        compiler->expression->error = message;
    compiler->failed = true;
    compiler->at = compiler->text.length;
}

static bool has_form(const Compiler *compiler, ArithmeticForm form) {
    return dialect_has(compiler->dialect, SET_ARITHMETIC, form);
}

static void use_form(Compiler *compiler, ArithmeticForm form) {
    if (form == ALWAYS || compiler->failed)
        return;
    compiler->expression->forms |= 1U << form;
    if (!has_form(compiler, form))
        fail(compiler, MESSAGE_BAD_NUMBER);
}

static int look(const Compiler *compiler, size_t ahead) {
    size_t at = compiler->at + ahead;
    return at < compiler->text.length ? (unsigned char)compiler->text.data[at] : 0;
}

static int next_token(Compiler *compiler) {
    while (is_blank(look(compiler, 0)) || look(compiler, 0) == '\n')
        compiler->at++;
    compiler->token = compiler->at;
    return look(compiler, 0);
}

static bool take(Compiler *compiler, char c) {
    if (next_token(compiler) != c)
        return false;
    compiler->at++;
    return true;
}

static void expect(Compiler *compiler, char c) {
    if (!take(compiler, c))
        fail(compiler, MESSAGE_BAD_NUMBER);
}

static Range token_range(const Compiler *compiler) {
    return (Range){(uint32_t)compiler->token, (uint32_t)compiler->at};
}

/* `growth` is what the step does to the height of the stack. Returns the step's index. */
static size_t emit(Compiler *compiler, Step step, int growth) {
    Expression *expression = compiler->expression;
    if (compiler->count == compiler->capacity)
        expression->steps =
            arena_grow_array(compiler->arena, expression->steps, &compiler->capacity, sizeof step);
    expression->steps[compiler->count] = step;
    compiler->stacked += (size_t)growth;
    if (!compiler->failed && compiler->stacked > expression->depth)
        expression->depth = compiler->stacked;
    return compiler->count++;
}

static size_t emit_plain(Compiler *compiler, Operation operation, Range range, int growth) {
    return emit(compiler, (Step){.operation = operation, .range = range}, growth);
}

static void emit_number(Compiler *compiler, Operation operation, int64_t number) {
    emit(compiler, (Step){.operation = operation, .range = token_range(compiler), .number = number},
         1);
}

static void land_jump(Compiler *compiler, size_t jump) {
    compiler->expression->steps[jump].number = (int64_t)compiler->count;
}

static uint64_t read_digits(Compiler *compiler, unsigned base) {
    uint64_t value = 0;
    if (!is_name_char(look(compiler, 0)))
        fail(compiler, MESSAGE_BAD_NUMBER);
    while (is_name_char(look(compiler, 0))) {
        unsigned digit = digit_value(look(compiler, 0));
        compiler->at++;
        if (digit >= base)
            fail(compiler, MESSAGE_BAD_NUMBER);
        value = value * base + digit;
    }
    return value;
}

static uint64_t read_after_base(Compiler *compiler, uint64_t base) {
    compiler->at++;
    use_form(compiler, ARITHMETIC_BASE);
    if (base < 2 || base > 36) {
        fail(compiler, MESSAGE_BAD_NUMBER);
        return 0;
    }
    compiler->expression->base = (unsigned)base;
    return read_digits(compiler, (unsigned)base);
}

static void compile_number(Compiler *compiler) {
    unsigned base = 10;
    if (look(compiler, 0) == '0' && is_one_of(look(compiler, 1), "xX")) {
        compiler->at += 2;
        use_form(compiler, ARITHMETIC_HEX);
        base = 16;
    } else if (look(compiler, 0) == '0' && is_digit(look(compiler, 1))) {
        size_t zeros = 1;
        while (look(compiler, zeros) == '0')
            zeros++;
        compiler->expression->leading_zero |=
            is_one_of(look(compiler, zeros), "89") ||
            (is_digit(look(compiler, zeros)) && is_digit(look(compiler, zeros + 1)));
        base = feature(compiler->dialect, FEATURE_LEADING_ZERO) == LEADING_ZERO_OCTAL ? 8 : 10;
    }
    uint64_t value = look(compiler, 0) == '.' ? 0 : read_digits(compiler, base);
    if (look(compiler, 0) == '#')
        value = read_after_base(compiler, value);
    if (look(compiler, 0) == '.') {
        for (compiler->at++; is_digit(look(compiler, 0));)
            compiler->at++;
        use_form(compiler, ARITHMETIC_FRACTION);
    }
    emit_number(compiler, STEP_NUMBER, (int64_t)value);
}

static const Binary *binary_at(Compiler *compiler) {
    int first = next_token(compiler);
    for (const Binary *binary = binaries; first && binary < binaries + COUNT_OF(binaries); binary++)
        if (binary->spelling[0] == first &&
            (!binary->spelling[1] || binary->spelling[1] == look(compiler, 1)))
            return binary;
    return NULL;
}

static size_t spelling_length(const Binary *binary) {
    return binary->spelling[1] ? 2 : 1;
}

static void compile_comma(Compiler *compiler);
static void compile_conditional(Compiler *compiler);

/* A variable, or an element whose subscript is on the stack. */
typedef struct Place {
    Name *name;
    Range range;
    bool element;
} Place;

static Place read_place(Compiler *compiler) {
    Text rest = text_from(compiler->text, compiler->at);
    Place place = {.name = ARENA_NEW(compiler->arena, Name)};
    place.name->text = arena_text(compiler->arena, text_slice(rest, 0, text_name_length(rest)));
    compiler->at += place.name->text.length;
    place.range = token_range(compiler);
    place.element =
        look(compiler, 0) == '[' && dialect_has(compiler->dialect, SET_FORMS, FORM_ARRAY);
    if (place.element) {
        compiler->at++;
        compile_comma(compiler);
        expect(compiler, ']');
    }
    return place;
}

static void emit_load(Compiler *compiler, Place place) {
    Operation operation = place.element ? STEP_LOAD_ELEMENT : STEP_LOAD;
    emit(compiler, (Step){.operation = operation, .range = place.range, .name = place.name},
         !place.element);
}

static void emit_load_for_update(Compiler *compiler, Place place) {
    if (place.element)
        emit_plain(compiler, STEP_DUPLICATE, place.range, 1);
    emit_load(compiler, place);
}

static void emit_store(Compiler *compiler, Place place) {
    Operation operation = place.element ? STEP_STORE_ELEMENT : STEP_STORE;
    emit(compiler, (Step){.operation = operation, .range = place.range, .name = place.name},
         -(int)place.element);
}

static void emit_add(Compiler *compiler, int64_t amount) {
    emit_number(compiler, STEP_NUMBER, amount);
    emit_plain(compiler, STEP_ADD, token_range(compiler), -1);
}

static void emit_increment(Compiler *compiler, Place place, int64_t amount) {
    emit_load_for_update(compiler, place);
    emit_add(compiler, amount);
    emit_store(compiler, place);
}

/* Takes ++ or -- and returns 1 or -1. Where the dialect lacks them they are two signs. */
static int take_increment(Compiler *compiler, bool prefix) {
    int c = next_token(compiler);
    if ((c != '+' && c != '-') || look(compiler, 1) != c)
        return 0;
    size_t after = 2;
    while (is_blank(look(compiler, after)))
        after++;
    int next = look(compiler, after);
    if (prefix ? !is_name_start(next) : is_name_char(next) || is_one_of(next, "($"))
        return 0;
    compiler->expression->forms |= 1U << ARITHMETIC_INCREMENT;
    if (!has_form(compiler, ARITHMETIC_INCREMENT))
        return 0;
    compiler->at += 2;
    return c == '+' ? 1 : -1;
}

static void compile_call(Compiler *compiler) {
    use_form(compiler, ARITHMETIC_FLOATING);
    compile_comma(compiler);
    expect(compiler, ')');
}

static void compile_variable(Compiler *compiler) {
    Place place = read_place(compiler);
    int amount = take_increment(compiler, false);
    const Binary *binary = binary_at(compiler);
    if (amount) {
        emit_increment(compiler, place, amount);
        emit_add(compiler, -amount);
    } else if (binary && binary->assigns && look(compiler, spelling_length(binary)) == '=') {
        compiler->at += spelling_length(binary) + 1;
        Range range = token_range(compiler);
        use_form(compiler, ARITHMETIC_COMPOUND);
        emit_load_for_update(compiler, place);
        compile_conditional(compiler);
        emit_plain(compiler, binary->operation, range, -1);
        emit_store(compiler, place);
    } else if (!binary && take(compiler, '=')) {
        compile_conditional(compiler);
        emit_store(compiler, place);
    } else if (!place.element && take(compiler, '(')) {
        compile_call(compiler);
    } else {
        emit_load(compiler, place);
    }
}

static bool take_hole(Compiler *compiler) {
    size_t hole = compiler->next_hole;
    if (hole == compiler->holes.count || compiler->holes.positions[hole] != compiler->at)
        return false;
    compiler->at++;
    compiler->next_hole++;
    emit_number(compiler, STEP_OPERAND, (int64_t)hole);
    return true;
}

static void compile_unary(Compiler *compiler);

static void compile_prefixed(Compiler *compiler, int sign) {
    compiler->at++;
    Range range = token_range(compiler);
    if (sign == '~')
        use_form(compiler, ARITHMETIC_BITWISE);
    compile_unary(compiler);
    if (sign != '+')
        emit_plain(compiler,
                   sign == '-'   ? STEP_NEGATE
                   : sign == '!' ? STEP_NOT
                                 : STEP_COMPLEMENT,
                   range, 0);
}

static void compile_operand(Compiler *compiler) {
    int amount = take_increment(compiler, true);
    int c = next_token(compiler);
    if (amount) {
        emit_increment(compiler, read_place(compiler), amount);
    } else if (take_hole(compiler)) {
        return;
    } else if (is_name_start(c)) {
        compile_variable(compiler);
    } else if (is_digit(c) || (c == '.' && is_digit(look(compiler, 1)))) {
        compile_number(compiler);
    } else if (is_one_of(c, "+-!~")) {
        compile_prefixed(compiler, c);
    } else if (take(compiler, '(')) {
        compile_comma(compiler);
        expect(compiler, ')');
    } else {
        fail(compiler, MESSAGE_BAD_NUMBER);
    }
}

static void nested(Compiler *compiler, void (*compile)(Compiler *compiler)) {
    if (++compiler->nesting > NESTING_LIMIT || stack_is_low())
        fail(compiler, MESSAGE_TOO_DEEP);
    else
        compile(compiler);
    compiler->nesting--;
}

static void compile_unary(Compiler *compiler) {
    nested(compiler, compile_operand);
}

static void compile_binary(Compiler *compiler, unsigned loosest);

static void compile_exponent(Compiler *compiler) {
    enum { POWER_PRECEDENCE = 11 };
    compile_binary(compiler, POWER_PRECEDENCE);
}

static void compile_binary(Compiler *compiler, unsigned loosest) {
    compile_unary(compiler);
    for (const Binary *binary; (binary = binary_at(compiler)) && binary->precedence >= loosest;) {
        compiler->at += spelling_length(binary);
        Range range = token_range(compiler);
        use_form(compiler, binary->form);
        if (binary->form == ARITHMETIC_LOGICAL) {
            size_t jump = emit_plain(compiler, binary->operation, range, -1);
            compile_binary(compiler, binary->precedence + 1U);
            land_jump(compiler, jump);
            emit_plain(compiler, STEP_TRUTH, range, 0);
            continue;
        }
        if (binary->operation == STEP_POWER)
            nested(compiler, compile_exponent);
        else
            compile_binary(compiler, binary->precedence + 1U);
        emit_plain(compiler, binary->operation, range, -1);
    }
}

static void compile_choices(Compiler *compiler) {
    size_t to_else = emit_plain(compiler, STEP_JUMP_IF_ZERO, token_range(compiler), -1);
    use_form(compiler, ARITHMETIC_CONDITIONAL);
    compile_comma(compiler);
    expect(compiler, ':');
    size_t to_end = emit_plain(compiler, STEP_JUMP, token_range(compiler), -1);
    land_jump(compiler, to_else);
    compile_conditional(compiler);
    land_jump(compiler, to_end);
}

static void compile_conditional(Compiler *compiler) {
    compile_binary(compiler, 1);
    if (take(compiler, '?'))
        nested(compiler, compile_choices);
}

static void compile_comma(Compiler *compiler) {
    compile_conditional(compiler);
    while (take(compiler, ',')) {
        emit_plain(compiler, STEP_DISCARD, token_range(compiler), -1);
        use_form(compiler, ARITHMETIC_COMMA);
        compile_conditional(compiler);
    }
}

bool expression_compile(const Dialect *dialect, Text text, Holes holes, Arena *arena,
                        Expression *expression) {
    Compiler compiler = {
        .dialect = dialect, .text = text, .holes = holes, .arena = arena, .expression = expression};
    *expression = (Expression){0};
    if (next_token(&compiler))
        compile_comma(&compiler);
    else
        emit_number(&compiler, STEP_NUMBER, 0);
    next_token(&compiler);
    if (compiler.at < text.length || compiler.next_hole < holes.count)
        fail(&compiler, MESSAGE_BAD_NUMBER);
    emit_plain(&compiler, STEP_END, token_range(&compiler), 0);
    if (compiler.failed)
        expression->steps = NULL;
    return !compiler.failed;
}
