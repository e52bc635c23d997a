/* Edits on a script that may nest: a later one can take in the result of earlier ones. */
#ifndef KINSH_PORT_ENGINE_EDITOR_H
#define KINSH_PORT_ENGINE_EDITOR_H

#include "port/engine/verdict.h"

typedef struct Editor Editor;

/* Texts that are given to the editor must last as long as it does. */
NEVER_NULL Editor *editor_new(const Script *script);
void editor_free(Editor *editor);

/* False if the range would cut into a replacement, or holds a hole of its passage. */
bool editor_allows(const Editor *editor, Range range);

/* Each returns false, and changes nothing, if the edit is refused. */
bool editor_replace(Editor *editor, Range range, Text text);
bool editor_wrap(Editor *editor, Range range, Text before, Text after);

/* Inserts whole lines at the start of a line of the file, ahead of any other edit there. */
bool editor_insert_lines(Editor *editor, uint32_t offset, Text lines);

/* Adds the range as edited. Returns false if it has no edits. */
bool editor_render(Editor *editor, Range range, Buffer *out);

/* Gives the verdict the edits of the whole file, one after another. */
void editor_flatten(Editor *editor, Verdict *verdict);

#endif
