/* Writing for people: colour, and text that cannot upset a terminal. */
#ifndef KINSH_PORT_TOOL_TERMINAL_H
#define KINSH_PORT_TOOL_TERMINAL_H

#include <stdio.h>

#include "port/tool/tool.h"

/* The escape sequences, which are all empty when there is no colour. */
typedef struct Palette {
    const char *strong, *red, *yellow, *cyan, *green, *plain;
} Palette;

bool is_capable_terminal(FILE *stream);

const Palette *palette_for(FILE *stream, Colouring colouring);

/* Adds `text` with control characters and stray bytes spelt as \xHH. Tabs stay. */
void add_visible(Buffer *out, Text text);

/* Adds blank space as wide as add_visible makes `text`. */
void add_spacing(Buffer *out, Text text);

/* The columns that add_visible makes `text` fill, with a tab counted as one. */
size_t visible_width(Text text);

#endif
