/* Turns words into fields, strings and patterns. Every function throws on an error. */
#ifndef KINSH_EXPAND_EXPAND_H
#define KINSH_EXPAND_EXPAND_H

#include "expand/pattern.h"
#include "state/shell.h"

/* Adds the fields of a chain of words to `fields`. They last as long as the scratch arena's mark
 * and the running unit, and must not be changed. */
void expand_words(Shell *sh, Word *words, StringList *fields);
void expand_word(Shell *sh, Word *word, StringList *fields);

/* The parts before `end` as one text, which is good only until the next expansion. */
Text expand_parts(Shell *sh, const Part *parts, const Part *end);

/* Without splitting or globbing. It ends in a NUL, and is good only until the next expansion. */
static inline Text expand_briefly(Shell *sh, const Word *word) {
    return word->literal.data ? word->literal : expand_parts(sh, word->parts, NULL);
}

/* The same, kept in the scratch arena. */
static inline Text expand_text(Shell *sh, const Word *word) {
    return word->literal.data ? word->literal
                              : arena_text(&sh->scratch, expand_parts(sh, word->parts, NULL));
}

/* The name of a file to redirect to, which some dialects take as a pattern. */
Text expand_file_name(Shell *sh, Word *word);

/* Parses `text` like a here-document and expands it, as for a prompt. In the scratch arena. */
Text expand_template(Shell *sh, Text text);

/* The directory for ~user, good until a variable changes; or NULL. */
const char *home_directory(Shell *sh, Text user);

/* match.c */

/* With `or_text`, a subject that is spelt like the pattern matches too. */
bool word_matches(Shell *sh, Word *pattern, Text subject, bool or_text);
Text word_trim(Shell *sh, Word *pattern, Text subject, Trim trim);

/* condition.c */

bool condition_holds(Shell *sh, const Condition *condition);

#endif
