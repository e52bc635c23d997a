#include "expand/regex.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <unistd.h>

#include "base/library.h"
#include "base/memory.h"
#include "base/stack.h"

enum {
    CACHE_SIZE = 32,
    HOT_USES = 500, /* by then, compiling to machine code has paid for itself */
    MOST_HOT = CACHE_SIZE / 2,
    HEAP_LIMIT_KIB = 64 << 10,
    DEEPEST_PARENTHESES = 32, /* compiling recurses, and must fit in the stack's reserve */
};

typedef struct Pcre2 {
    pcre2_code *(*compile)(PCRE2_SPTR, PCRE2_SIZE, uint32_t, int *, PCRE2_SIZE *,
                           pcre2_compile_context *);
    void (*code_free)(pcre2_code *);
    int (*jit_compile)(pcre2_code *, uint32_t);
    int (*match)(const pcre2_code *, PCRE2_SPTR, PCRE2_SIZE, PCRE2_SIZE, uint32_t,
                 pcre2_match_data *, pcre2_match_context *);
    pcre2_match_data *(*match_data_create)(uint32_t, pcre2_general_context *);
    PCRE2_SIZE *(*get_ovector_pointer)(pcre2_match_data *);
    pcre2_compile_context *(*compile_context_create)(pcre2_general_context *);
    pcre2_match_context *(*match_context_create)(pcre2_general_context *);
    int (*set_parens_nest_limit)(pcre2_compile_context *, uint32_t);
    int (*set_match_limit)(pcre2_match_context *, uint32_t);
    int (*set_heap_limit)(pcre2_match_context *, uint32_t);
    int (*get_error_message)(int, PCRE2_UCHAR *, PCRE2_SIZE);
} Pcre2;

#define SYMBOL(name)                                                                               \
    { "pcre2_" #name "_8", offsetof(Pcre2, name) }
static const LibrarySymbol symbols[] = {
    SYMBOL(compile),
    SYMBOL(code_free),
    SYMBOL(jit_compile),
    SYMBOL(match),
    SYMBOL(match_data_create),
    SYMBOL(get_ovector_pointer),
    SYMBOL(compile_context_create),
    SYMBOL(match_context_create),
    SYMBOL(set_parens_nest_limit),
    SYMBOL(set_match_limit),
    SYMBOL(set_heap_limit),
    SYMBOL(get_error_message),
};

typedef struct Compiled {
    Buffer source;
    pcre2_code *code;
    uint64_t uses;
    bool hot; /* it has machine code */
} Compiled;

/* One for the process, as the library is. */
static struct {
    Pcre2 pcre2;
    Buffer load_failure;
    pcre2_compile_context *compiling;
    pcre2_match_context *matching;
    pcre2_match_data *results;
    Compiled cache[CACHE_SIZE];
    size_t next_victim;
    size_t hot_count;
    pid_t hot_owner; /* the process that has made machine code, or 0 */
    const char *problem;
} engine;

static RegexResult give_up(const char *problem) {
    engine.problem = problem;
    return REGEX_GAVE_UP;
}

static RegexResult give_up_with_code(int code) {
    static PCRE2_UCHAR message[128];
    engine.pcre2.get_error_message(code, message, sizeof message);
    return give_up((const char *)message);
}

static bool load_library(void) {
    if (engine.results || engine.load_failure.length)
        return engine.results != NULL;
    Pcre2 *pcre2 = &engine.pcre2;
    const char *failure = library_load(PCRE2_LIBRARY, symbols, COUNT_OF(symbols), pcre2);
    if (failure) {
        buffer_printf(&engine.load_failure, "cannot load pcre2 (%s)", failure);
        return false;
    }
    engine.compiling = pcre2->compile_context_create(NULL);
    engine.matching = pcre2->match_context_create(NULL);
    engine.results = pcre2->match_data_create(2, NULL);
    if (!engine.compiling || !engine.matching || !engine.results)
        out_of_memory();
    pcre2->set_parens_nest_limit(engine.compiling, DEEPEST_PARENTHESES);
    pcre2->set_heap_limit(engine.matching, HEAP_LIMIT_KIB);
    return true;
}

static Compiled *free_entry(void) {
    Compiled *entry;
    do
        entry = &engine.cache[engine.next_victim++ % CACHE_SIZE];
    while (entry->hot);
    engine.pcre2.code_free(entry->code);
    buffer_free(&entry->source);
    return entry;
}

static Compiled *find_or_compile(Text source, int *error) {
    for (Compiled *entry = engine.cache; entry < engine.cache + CACHE_SIZE && entry->code; entry++)
        if (text_equal(buffer_text(&entry->source), source))
            return entry;
    PCRE2_SIZE error_offset;
    pcre2_code *code =
        engine.pcre2.compile((PCRE2_SPTR)source.data, source.length, PCRE2_ANCHORED | PCRE2_DOTALL,
                             error, &error_offset, engine.compiling);
    if (!code)
        return NULL;
    Compiled *entry = free_entry();
    *entry = (Compiled){.code = code};
    buffer_add(&entry->source, source);
    return entry;
}

/*
 * A pcre2 that was built for SELinux keeps machine code in memory that a fork leaves shared. So
 * only one process adds any, and none frees it. Without it the interpreter simply carries on.
 */
static void make_hot(Compiled *compiled) {
    if (!engine.hot_owner)
        engine.hot_owner = getpid();
    if (engine.hot_count == MOST_HOT || engine.hot_owner != getpid())
        return;
    compiled->hot = engine.pcre2.jit_compile(compiled->code, PCRE2_JIT_COMPLETE) == 0;
    engine.hot_count += compiled->hot;
}

static int run(const Compiled *compiled, Text subject, uint32_t options) {
    return engine.pcre2.match(compiled->code, (PCRE2_SPTR)subject.data, subject.length, 0, options,
                              engine.results, engine.matching);
}

/* A count of 0 means that there were more groups than room for them. */
static RegexMatch read_match(Text subject, int count) {
    const PCRE2_SIZE *offsets = engine.pcre2.get_ovector_pointer(engine.results);
    bool has_group = count != 1 && offsets[2] != PCRE2_UNSET;
    return (RegexMatch){offsets[1],
                        has_group ? text_slice(subject, offsets[2], offsets[3]) : TEXT("")};
}

RegexResult regex_match(Text source, Text subject, uint32_t effort, RegexMatch *match) {
    if (stack_is_low())
        return give_up("the stack is full");
    if (!load_library())
        return give_up(buffer_string(&engine.load_failure));
    int error;
    Compiled *compiled = find_or_compile(source, &error);
    if (!compiled)
        return give_up_with_code(error);
    if (++compiled->uses == HOT_USES)
        make_hot(compiled);
    engine.pcre2.set_match_limit(engine.matching, effort);
    int count = run(compiled, subject, 0);
    /* Machine code has a small stack and counts effort in its own way; that must lose no answer. */
    if (compiled->hot && count < 0 && count != PCRE2_ERROR_NOMATCH)
        count = run(compiled, subject, PCRE2_NO_JIT);
    if (count < 0)
        return count == PCRE2_ERROR_NOMATCH ? REGEX_NO_MATCH : give_up_with_code(count);
    if (match)
        *match = read_match(subject, count);
    return REGEX_MATCH;
}

const char *regex_problem(void) {
    return engine.problem;
}

void regex_add_literal(Buffer *out, char c) {
    static const char digits[] = "0123456789abcdef";
    unsigned char byte = (unsigned char)c;
    if (is_name_char(byte))
        buffer_add_char(out, c);
    else
        buffer_add(out, (Text){(char[]){'\\', 'x', digits[byte >> 4], digits[byte & 15]}, 4});
}
