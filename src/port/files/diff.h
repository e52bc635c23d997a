/* Finds the lines in which two texts differ, and prints them as a unified diff. */
#ifndef KINSH_PORT_FILES_DIFF_H
#define KINSH_PORT_FILES_DIFF_H

#include "base/buffer.h"

/* A text cut into lines. Each keeps its newline, which only the last may lack. */
typedef struct DiffLines {
    Text text;
    size_t *starts; /* `count` offsets, and then the text's length */
    size_t count;
} DiffLines;

/* The old lines [old_begin, old_end) became the new lines [new_begin, new_end). */
typedef struct DiffChange {
    size_t old_begin, old_end;
    size_t new_begin, new_end;
} DiffChange;

typedef struct Diff {
    DiffLines before, after;
    DiffChange *changes; /* in order, with at least one common line between neighbours */
    size_t count;
} Diff;

/* The result refers to both texts. The caller frees it with diff_free. */
Diff diff_texts(Text before, Text after);
void diff_free(Diff *diff);

static inline Text diff_line(const DiffLines *lines, size_t index) {
    return text_slice(lines->text, lines->starts[index], lines->starts[index + 1]);
}

/* Adds what `diff -u` would print, which is nothing if the texts are the same. */
void diff_add_unified(Buffer *out, const char *old_name, Text before, const char *new_name,
                      Text after);

#endif
