/* Spells a pattern with groups as a regular expression. */
#include "expand/pattern_atoms.h"
#include "expand/regex.h"

enum { DEEPEST_GROUP = 16, LONGEST_REGEX = 2048 };

typedef struct Translation {
    Buffer out;
    char groups[DEEPEST_GROUP];
    size_t depth;
} Translation;

static bool add_atom(Translation *translation, const Atom *atom) {
    Buffer *out = &translation->out;
    switch (atom->kind) {
    case ATOM_LITERAL:
        for (size_t i = 0; i < atom->literal.length; i++)
            regex_add_literal(out, atom->literal.data[i]);
        break;
    case ATOM_ANY:
        buffer_add_char(out, '.');
        break;
    case ATOM_BRACKET:
        bracket_add_regex(atom->bracket, out);
        break;
    case ATOM_STAR:
        buffer_add(out, TEXT(".*"));
        break;
    case ATOM_OPEN:
        translation->groups[translation->depth++] = atom->group;
        buffer_add(out, TEXT("(?:"));
        return atom->group != '!';
    case ATOM_BAR:
        buffer_add_char(out, '|');
        break;
    case ATOM_CLOSE:
        buffer_add_char(out, ')');
        if (translation->groups[--translation->depth] != '@')
            buffer_add_char(out, translation->groups[translation->depth]);
        break;
    }
    return true;
}

Text pattern_to_regex(const Atoms *atoms, Arena *arena) {
    Translation translation = {0};
    bool possible = !atoms->negated && atoms->depth <= DEEPEST_GROUP;
    for (size_t i = 0; possible && i < atoms->count; i++)
        possible =
            add_atom(&translation, &atoms->items[i]) && translation.out.length <= LONGEST_REGEX;
    buffer_add(&translation.out, TEXT("\\z"));
    Text regex = possible ? arena_text(arena, buffer_text(&translation.out)) : TEXT("");
    buffer_free(&translation.out);
    return regex;
}
