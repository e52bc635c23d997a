/*
 * A PWB 1.0 script, as lines of commands. The shell took one line at a time and found the ends of
 * blocks by searching, so the lines stay a flat list, with links between those that belong
 * together.
 */
#ifndef KINSH_PORT_MASHEY_PROGRAM_H
#define KINSH_PORT_MASHEY_PROGRAM_H

#include "base/table.h"
#include "port/engine/verdict.h"

/* A run of text, or one substitution. */
typedef struct Piece {
    struct Piece *next;
    Text text;
    char variable; /* a letter, a digit, * or $; or NUL for text */
    bool quoted;
} Piece;

/* A word. */
typedef struct Field {
    struct Field *next;
    Piece *pieces;
    const char *literal; /* NULL if it holds a substitution */
    Range range;
} Field;

typedef enum FactorKind { FACTOR_OPERATOR, FACTOR_STRINGS, FACTOR_FILE, FACTOR_COMMAND } FactorKind;

/* A primary or an operator of a condition: the words from `first` up to `end`. */
typedef struct Factor {
    struct Factor *next;
    FactorKind kind;
    const Field *first, *end;
} Factor;

/* One `if condition` in front of a command. */
typedef struct Guard {
    struct Guard *next;
    Factor *condition;
} Guard;

typedef enum Action {
    ACTION_PROGRAM,
    ACTION_SUBSHELL,
    ACTION_PUMP,
    /* The rest ignore pipes and redirections. */
    ACTION_NOTHING,
    ACTION_ASSIGN,
    ACTION_TEST,
    ACTION_SHIFT,
    ACTION_CHDIR,
    ACTION_WAIT,
    ACTION_OPT,
    ACTION_ONINTR,
    ACTION_NEXT,
    ACTION_LOGIN,
    /* These jump, once their line is done. */
    ACTION_GOTO,
    ACTION_EXIT,
    ACTION_BREAK,
    ACTION_CONTINUE,
    ACTION_BREAKSW,
    /* These make blocks. */
    ACTION_THEN,
    ACTION_ELSE,
    ACTION_ENDIF,
    ACTION_WHILE,
    ACTION_END,
    ACTION_SWITCH,
    ACTION_ENDSW,
} Action;

/* What follows a command. */
typedef enum Joint { JOINT_SEQUENCE, JOINT_BACKGROUND, JOINT_OR, JOINT_AND, JOINT_PIPE } Joint;

typedef struct Pump {
    char marker; /* NUL if nothing is substituted */
    bool strips_tabs;
    const char *end;
} Pump;

typedef struct Command {
    struct Command *next;
    Joint joint;
    Range range;
    Field *fields; /* all of them, the guards' too */
    Field *input, *output;
    bool appends;
    struct Command *body; /* of a subshell */

    Action action;
    Guard *guards;
    const Field *name;   /* what follows the guards and fd2; may be NULL */
    const Field *errors; /* fd2 itself, or NULL */
    Factor *condition;   /* of test or while */
    Pump pump;
    bool is_fed;     /* by a pipe or a redirection, its own or its subshell's */
    Field *document; /* the lines of the script that it reads */
} Command;

typedef enum LineKind {
    LINE_BLANK,
    LINE_COMMANDS,
    LINE_KEPT, /* it cannot be translated, so it becomes a comment */
    LINE_IF,
    LINE_ELSE,
    LINE_ENDIF,
    LINE_WHILE,
    LINE_END,
    LINE_SWITCH,
    LINE_ENDSW,
} LineKind;

typedef struct Mark {
    struct Mark *next;
    Finding finding;
} Mark;

typedef struct Line {
    struct Line *next, *previous;
    LineKind kind;
    uint32_t number;
    Range range; /* without its newline or its data */
    Range data;  /* the lines after it that its commands read */
    Command *commands;
    const char *syntax_error; /* or NULL */
    Text label;               /* data is NULL if it has none */
    Mark *marks;
    bool reads_status;

    struct Line *block;  /* the opener of the block around it */
    struct Line *loop;   /* the nearest while around it */
    struct Line *choice; /* the nearest switch around it */
    struct Line *opener; /* of an else, or of a closer */
    bool is_target;      /* of goto or onintr */

    /* The rest is for openers. */
    struct Line *otherwise, *closer;
    bool is_flat;       /* something jumps into it, so it has to be written with jumps */
    bool is_left_early; /* a switch that has a breaksw other than at the end of an arm */
    unsigned depth;     /* the number of loops around its body in the translation */
} Line;

/* What a variable may hold. */
enum {
    HOLDS_BLANKS = 1 << 0,
    HOLDS_SYNTAX = 1 << 1,     /* quotes or operators, which act where it is not quoted */
    HOLDS_NEW_SYNTAX = 1 << 2, /* characters on which eval would act in another way */
    HOLDS_UNKNOWN = 1 << 3,
};

typedef struct Letter {
    unsigned holds;
    uint32_t sources; /* a bit for each letter whose value it may be given */
    bool is_assigned;
    bool is_set;        /* for sure, by the lines that have been traced so far */
    bool is_read_unset; /* so it needs a first value */
    bool is_noted;
} Letter;

enum { LETTER_COUNT = 128 };

typedef struct Program {
    Text text;
    Arena *arena;
    Text interpreter_line; /* with its newline; usually empty */
    Line *first, *last;
    Table labels;
    Letter letters[LETTER_COUNT];
    size_t mark_count;
    bool has_jumps;      /* so the translation is a loop around a case */
    bool may_miss_label; /* at run time */
    bool reads_status;
    const Line *armed; /* from here on an interrupt may have to be caught; or NULL */
    Text silenced;     /* the codes of a `: kinport ignore-file` line */
} Program;

/* program.c */

/* Reads and analyses the whole script. What is wrong with it is marked on its lines. */
void program_read(Program *program, Text text, Arena *arena);
void program_free(Program *program);

/* Reports something that is left for review. Returns NULL if it is a repeat, or silenced. */
PRINTF_LIKE(5, 6)
Finding *line_mark(Program *program, Line *line, Code code, Range range, const char *format, ...);

typedef void CommandVisitor(Program *program, Line *line, Command *command);

/* In order, and into subshells. */
void line_visit(Program *program, Line *line, CommandVisitor *visit);

/* The line's last command, if that is a jump that is always taken; or NULL. */
const Command *line_ending(const Line *line);

/* The nearest line that is not blank, or NULL. */
Line *line_after(const Line *line);
Line *line_before(const Line *line);

/* fields.c: parses from the start of `line->range`, and sets its end. */
void line_parse(Program *program, Line *line);
bool is_variable_name(char c);

/* Builds a Field from pieces. Start from {.arena = ...}. */
typedef struct FieldBuilder {
    Arena *arena;
    Piece *first, *last;
    Buffer text;
    bool has_text, quoted;
} FieldBuilder;

void field_add_text(FieldBuilder *builder, Text text, bool quoted);
void field_add_variable(FieldBuilder *builder, char name, bool quoted);
NEVER_NULL Field *field_finish(FieldBuilder *builder, Range range);

static inline bool field_is(const Field *field, const char *text) {
    return field && field->literal && strcmp(field->literal, text) == 0;
}

static inline bool field_is_among(const Field *field, const char *words) {
    return field && field->literal && text_has_word(text_of(words), text_of(field->literal));
}

/* actions.c: works out what each command is, and with that the line's kind. */
void line_resolve(Program *program, Line *line);

static inline bool action_jumps(Action action) {
    return action >= ACTION_GOTO && action <= ACTION_BREAKSW;
}

/* data.c: gives the line's commands the following lines that they read. */
void line_take_data(Program *program, Line *line);
/* Reports data that a search for a label or a keyword would stop at. */
void line_check_data(Program *program, Line *line);

/* blocks.c: links blocks and labels, and decides which blocks are flat. */
void program_link(Program *program);
bool program_has_target(const Program *program, Text name);

/* The last line that runs when `label`'s switch jumps to it; NULL if that is `label`'s endsw. */
const Line *arm_ending(const Line *label);
/* True if a word that starts with a dot needs an arm of its own. */
bool switch_minds_dots(const Line *opener);

/* letters.c: finds what each variable may hold, and which need a first value. */
void program_trace_letters(Program *program);

/* The letter that an = command assigns, or NUL. */
char assigned_letter(const Command *command);

/* What the field's unquoted variables may hold. */
unsigned field_exposes(const Program *program, const Field *field);

/* True for a program that writes no more than one word. */
bool writes_one_word(const Command *command);

#endif
