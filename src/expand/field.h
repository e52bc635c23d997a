/* Collects the pieces of a word and cuts them into fields. Private to expansion. */
#ifndef KINSH_EXPAND_FIELD_H
#define KINSH_EXPAND_FIELD_H

#include "expand/expand.h"
#include "syntax/expression.h"

/* The text so far is at the end of sh->field. */
typedef struct Collector {
    Shell *sh;
    StringList *fields; /* NULL if the word is to stay in one piece */
    size_t start;
    bool records_quoting;
    bool present;         /* the field counts even if it is empty */
    bool may_be_pattern;  /* it has an unquoted pattern character */
    bool after_white;     /* white space ended the previous field */
    bool after_separator; /* nothing has come since a separator */
    bool substituted;     /* the word has had an unquoted substitution, or an empty "$@" */
} Collector;

/* What is compiled from a word the first time that it is used. */
typedef struct WordCache {
    Pattern *patterns[2]; /* for bytes, and for UTF-8 */
    bool has_expression;
    Expression expression; /* with a hole for each part that is not text */
    size_t holes;
    Text text;
} WordCache;

WordCache *word_cache(Shell *sh, Word *word);

/* field.c */
void collect_marked(Collector *collector, Text text, bool quoted);

static inline void collect_quoted(Collector *collector, Text text) {
    if (collector->records_quoting)
        collect_marked(collector, text, true);
    else
        buffer_add(&collector->sh->field, text);
    collector->present = true;
    collector->after_white = collector->after_separator = false;
}

void collect_literal(Collector *collector, Text text, bool in_braces);
void collect_split(Collector *collector, Text text);

/* The result of a substitution. */
static inline void collect_value(Collector *collector, Text text, bool quoted) {
    if (quoted || !(collector->fields || collector->records_quoting))
        collect_quoted(collector, text);
    else
        collect_split(collector, text);
}

/* Ends the field, if there is one so far. */
void collect_break(Collector *collector);
void collect_finish(Collector *collector);

/* Ends a word that is in one piece. The result is good only until the next expansion. */
MarkedText collect_whole(Collector *collector);

/* expand.c */
void collect_parts(Collector *collector, const Part *parts, const Part *end, bool in_braces);

/* match.c */
/* Without splitting or globbing. The result is good only until the next expansion. */
MarkedText expand_marked(Shell *sh, const Word *word);
/* Loads the locale if the pattern names a class. Returns whether characters are UTF-8. */
bool prepare_locale_for(Shell *sh, MarkedText pattern);

/* parameter.c */
void collect_parameter(Collector *collector, Parameter *parameter, bool quoted);

#endif
