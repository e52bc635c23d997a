/* What the files that build a Script share. */
#ifndef KINSH_PORT_SCRIPT_BUILDER_H
#define KINSH_PORT_SCRIPT_BUILDER_H

#include "base/table.h"
#include "port/script/script.h"

typedef struct Builder {
    Script *script;
    size_t site_capacity, note_capacity, error_capacity, passage_capacity;
    uint32_t next_offset; /* for the next passage */
    unsigned passage_depth;
    Table aliases; /* those that the script has defined so far */
} Builder;

void builder_add_notes(Builder *builder, const Note *notes);
void builder_add_error(Builder *builder, SyntaxError error);

/* Gives each node of the file's list a site, and so on downwards. */
void sites_add_file(Builder *builder, const Node *list);

/* Each parses a passage into `list`, or returns NULL if there is none that can be read. */
const Passage *passage_of_backquotes(Builder *builder, const Part *part, bool in_double_quotes,
                                     Node **list);
const Passage *passage_of_words(Builder *builder, PassageKind kind, const Word *first,
                                const Word *last, Node **list);

#endif
