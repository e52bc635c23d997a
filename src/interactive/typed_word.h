/*
 * Works out what the last word of an unfinished line stands for. The parser cannot, since it needs
 * whole commands. Nothing is run: only ~user and plain variables are expanded.
 */
#ifndef KINSH_INTERACTIVE_TYPED_WORD_H
#define KINSH_INTERACTIVE_TYPED_WORD_H

#include "state/shell.h"

/* These end a word. */
#define WORD_BREAKS " \t\n;&|<>()`"

typedef enum Expected {
    EXPECT_COMMAND,
    EXPECT_FILE,
    EXPECT_DIRECTORY,
    EXPECT_VARIABLE,
    EXPECT_BRACED_VARIABLE,
} Expected;

typedef struct TypedWord {
    Expected expected;
    size_t start;    /* in the line; after the = of an assignment or a long option */
    Buffer value;    /* without its quotes */
    Buffer quoted;   /* for each byte of that, whether it was quoted */
    char quote;      /* that is still open, or 0 */
    bool names_user; /* it is a ~ and, so far, part of a user's name */
    bool dangling;   /* it ends in a backslash */
    /* From here on the line is plain text in one kind of quoting, so it can be written anew. */
    size_t tail;
    size_t tail_in_value;
} TypedWord;

TypedWord typed_word_at_end(Shell *sh, Text line);
void typed_word_free(TypedWord *word);

/* Whether the character at `index` ends a word, and is not quoted. */
bool typed_word_breaks_at(Shell *sh, const char *line, size_t index);

/* Adds `text` so that it means itself, when typed inside `quote` or, if that is 0, outside any. */
void typed_word_add_quoted(Buffer *out, Text text, char quote);

#endif
