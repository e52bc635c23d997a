/*
 * Writes a PWB 1.0 program as a Bourne script. The forms that it uses are those of the oldest
 * Bourne shells, which have no functions and no comments, and where it can they are POSIX too.
 */
#ifndef KINSH_PORT_MASHEY_WRITER_H
#define KINSH_PORT_MASHEY_WRITER_H

#include "port/mashey/program.h"

/* The statements from `offset` on were made from `range`. */
typedef struct Origin {
    size_t offset;
    Range range;
} Origin;

typedef struct Translation {
    Buffer text;
    Origin *origins; /* in order of offset */
    size_t origin_count, origin_capacity;
} Translation;

/* Definitions at the top of the script, for those who use them. */
enum { NEEDS_READ_LINE = 1 << 0, NEEDS_PUMP = 1 << 1, NEEDS_SPARE_SHIFT = 1 << 2 };

typedef struct Writer {
    Program *program;
    Translation *out;
    unsigned indent;
    unsigned loops;    /* that are open in the translation */
    size_t statements; /* so far */
    bool has_jumped;   /* so what comes next cannot be reached from here */
    bool saved_status; /* the latest line left its status in r */
    unsigned needs;

    /* The line in hand. */
    Line *line;
    Buffer text;
    Buffer documents; /* to follow the next newline */
    StringList late_jumps;
    const Command *omitted;
    bool stale[LETTER_COUNT]; /* the line changes these, but goes on to use their old values */
    unsigned subshells;
    bool in_backquotes;

    /* While a command is being written for eval: where in `text` its variables go. */
    bool for_eval;
    size_t eval_start;
    Buffer eval_text;
} Writer;

/* lines.c */
void program_write(Program *program, Translation *out);

/* Each gives a list of commands. `label` is a word. */
NEVER_NULL const char *jump_to_label(Writer *writer, const char *label);
/* NULL if the break, continue or breaksw has no block to act on. */
const char *jump_within_block(Writer *writer, Action action);

/* words.c: all of these add to writer->text. */

PRINTF_LIKE(2, 3) void put(Writer *writer, const char *format, ...);

/* Removes what has been added since `start`, and returns it. */
NEVER_NULL const char *take_since(Writer *writer, size_t start);

/* As exactly one word. */
void put_whole(Writer *writer, const Field *field);
NEVER_NULL const char *whole_word(Writer *writer, const Field *field);

/* With unquoted variables left to be split, and patterns to be expanded if `globs`. */
void put_split(Writer *writer, const Field *field, bool globs);
bool field_globs(const Field *field);

/* Quoted so that it can be the first word of a command, or of a case arm. */
void put_literal(Writer *writer, Text text);

/* A switch's label as a pattern. */
void put_pattern(Writer *writer, Text label);

/* The name that a variable has in the translation, and the one that holds its old value. */
NEVER_NULL const char *letter_name(Writer *writer, char variable);
NEVER_NULL const char *stale_name(Writer *writer, char variable);

/* Adds the redirection, and queues the text. */
void put_here_document(Writer *writer, const Field *document, const char *end);
/* The text as one word. */
void put_document_word(Writer *writer, const Field *document);

/* What is added between these becomes the operand of an eval. */
void eval_begin(Writer *writer);
void eval_end(Writer *writer);

/* commands.c. With `exact`, the status must be right as well as the effect. */
void put_list(Writer *writer, const Command *list, bool exact);
void put_stages(Writer *writer, const Command *first, const Command *end, bool exact);
void put_condition(Writer *writer, const Factor *condition, bool exact);
void put_loop_condition(Writer *writer, const Command *command);

/* Reports a variable in a place where its value cannot be made to act as source text. */
void check_inert(Writer *writer, const Field *field);
/* The same where it is not split either. */
void check_single(Writer *writer, const Field *field);

/* builtins.c. Each returns true if what it wrote is more than one command. */
bool put_builtin(Writer *writer, const Command *command, bool exact);
/* `first | ... | = x` */
bool put_piped_assignment(Writer *writer, const Command *first, const Command *last, bool exact);
void put_pump_filter(Writer *writer, const Pump *pump);

/* Adds what must come before the first command. */
void add_prologue(const Writer *writer, Buffer *out);

#endif
