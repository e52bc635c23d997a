/* Reads the words of a simple command as the built-in that it names would. */
#ifndef KINSH_PORT_SCRIPT_COMMAND_H
#define KINSH_PORT_SCRIPT_COMMAND_H

#include "port/script/script.h"

enum { FLAG_LIMIT = 16 };

typedef struct Flag {
    char letter;
    bool plus;        /* +x rather than -x */
    const Word *word; /* NULL if it comes from a preset alias such as `integer` */
    Text argument;    /* its digits or its argument; data is NULL if that is substituted */
} Flag;

typedef struct Flags {
    Flag items[FLAG_LIMIT];
    size_t count;
    const Word *operands;
    bool ended;     /* by - or -- */
    bool uncertain; /* a flag word holds a substitution, or there are too many */
} Flags;

/* Letters that the script's dialect lacks are listed too. */
Flags command_flags(const Script *script, const Site *site);

/* The last -letter or +letter, or NULL. */
const Flag *flags_find(const Flags *flags, char letter);

/* True for -letter, but not for +letter. */
bool flags_have(const Flags *flags, char letter);

/* True if every flag is one of `letters`. */
bool flags_within(const Flags *flags, const char *letters);

/* An operand of typeset, export, read or unset: name, name[subscript] or name=value. */
typedef struct Operand {
    Text name; /* empty if the word does not start with one */
    bool subscripted;
    bool assigns;
    Range value; /* what follows =; unusable if `quoted_name` */
    bool quoted_name;
} Operand;

Operand operand_of(const Script *script, const Word *word);

typedef struct SetFlag {
    char letter;
    bool plus;
    const Word *word;
    const Word *argument; /* of -o and -A, or NULL */
} SetFlag;

/* The words of the set built-in, which has a syntax of its own. */
typedef struct SetCommand {
    SetFlag flags[FLAG_LIMIT];
    size_t count;
    SetFlag array; /* -A or +A; its `word` is NULL if there is none */
    const Word *operands;
    bool ended; /* by -, + or -- */
} SetCommand;

SetCommand set_command(const Site *site);

/* The Option that a letter or -o names, or -1. */
int set_flag_option(const Dialect *dialect, const SetFlag *flag);

/* One primary of test or [ with its operands. A unary one has only `left`. */
typedef struct TestTerm {
    Primary primary;
    const Word *operator_word, *left, *right;
    /* The rest is private. */
    const Word *rest, *end;
    bool after_connective;
} TestTerm;

/* Start from a zeroed term. False when there are no more. */
bool test_next(const Site *site, TestTerm *term);

/* The literal text that a word starts with. */
Text word_start(const Word *word);

/* Where the [subscript] that opens at `at` ends, or `at` if none opens there. */
size_t subscript_end(Text text, size_t at);

/* From a command's name to its last argument. Redirections may lie in between. */
Range command_range(const Site *site);

size_t word_count(const Word *words);
const Word *last_word(const Word *words);

/* True if the word is `text` once its quotes are removed. */
static inline bool word_spells(const Word *word, const char *text) {
    return word && word->literal.data && text_is(word->literal, text);
}

/* The parameter that is the whole of a word, quoted or not, or NULL. */
const Parameter *word_parameter(const Word *word);

/* True if the word always yields exactly one argument. */
static inline bool word_is_single(const Word *word) {
    return !(word->flags & (WORD_SPLITS | WORD_PATTERN));
}

#endif
