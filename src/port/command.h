/* Reads the words of a simple command as the built-in that it names would. */
#ifndef KINSH_PORT_COMMAND_H
#define KINSH_PORT_COMMAND_H

#include "port/script.h"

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
