#include "expand/separators.h"

#include "base/utf8.h"
#include "state/warn.h"

static Text current_ifs(Shell *sh) {
    Text ifs = variable_text(sh, sh->variables.ifs, 0);
    if (ifs.data)
        return ifs;
    return decided_by(sh, FEATURE_UNSET_IFS_SPLITS) ? TEXT(" \t\n") : TEXT("");
}

static bool is_white(char c) {
    return c == ' ' || c == '\t' || c == '\n';
}

void separators_learn(Shell *sh) {
    static const unsigned char without_ifs[256] = {
        ['*'] = MAKES_PATTERN, ['?'] = MAKES_PATTERN, ['['] = MAKES_PATTERN,
        ['!'] = MAKES_PATTERN, ['('] = MAKES_PATTERN, ['\\'] = MAKES_PATTERN,
    };
    Separators *separators = &sh->separators;
    Text ifs = current_ifs(sh);
    memcpy(separators->kinds, without_ifs, sizeof without_ifs);
    separators->known = separators->standard = true;
    separators->space_first = ifs.length && ifs.data[0] == ' ';
    for (size_t i = 0; i < ifs.length;) {
        unsigned char c = (unsigned char)ifs.data[i];
        size_t length = c >= 0x80 ? shell_prefix_length(sh, text_from(ifs, i), 1) : 1;
        separators->kinds[c] |= length > 1          ? STARTS_WIDE_SEPARATOR
                                : is_white((char)c) ? SEPARATES_AS_WHITE
                                                    : SEPARATES_ALWAYS;
        separators->standard &= is_white((char)c);
        i += length;
    }
}

size_t separator_wide_length(Shell *sh, Text text) {
    Text character = text_slice(text, 0, utf8_prefix_length(text, 1));
    for (Text rest = current_ifs(sh); rest.length; rest = text_from(rest, 1))
        if (character.length > 1 && text_starts_with(rest, character))
            return character.length;
    return 0;
}

Text separator_first(Shell *sh) {
    Text ifs = variable_text(sh, sh->variables.ifs, 0);
    if (!ifs.data || (ifs.length && ifs.data[0] == ' ') ||
        !decided_by(sh, FEATURE_STAR_JOINS_WITH_IFS))
        return TEXT(" ");
    return text_slice(ifs, 0, shell_prefix_length(sh, ifs, 1));
}
