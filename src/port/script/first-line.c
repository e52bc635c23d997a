#include "port/script/first-line.h"

static bool chooses_the_shell(Text program, Text word) {
    if (text_is(program, PACKAGE_NAME))
        return word.length > 2 && text_starts_with(word, TEXT("--"));
    return text_is(program, "busybox") && text_is_name(word);
}

bool first_line_read(Text script, Interpreter *line) {
    if (!interpreter_of(script, line))
        return false;
    for (Text rest = line->arguments, word;
         text_next_word(&rest, &word) && chooses_the_shell(line->name, word);)
        line->arguments = text_trim(rest);
    return true;
}

bool first_line_next_flags(Text *arguments, Text *letters) {
    for (Text word; text_next_word(arguments, &word);) {
        *letters = text_from(word, 1);
        if (word.data[0] == '-' && text_is_name(*letters))
            return true;
    }
    return false;
}
