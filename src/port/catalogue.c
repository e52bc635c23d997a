#include "port/catalogue.h"

#define CODE(id, name, severity, ...) {name, SEVERITY_##severity, __VA_ARGS__},
static const CodeInfo codes[CODE_COUNT] = {
#include "port/codes.def"
};
#undef CODE

const CodeInfo *code_info(Code code) {
    return &codes[code];
}

Code code_find(Text name) {
    Code code = 0;
    while (code < CODE_COUNT && !text_is(name, codes[code].name))
        code++;
    return code;
}

bool code_is_listed(Text list, Code code) {
    for (size_t i = 0, end; i < list.length; i = end + 1) {
        for (end = i; end < list.length && !is_one_of(list.data[end], " \t,;'\"");)
            end++;
        Text word = text_slice(list, i, end);
        if (text_is(word, code_info(code)->name) || text_is(word, "all"))
            return true;
        /* The list may be followed by a reason. */
        if (word.length && code_find(word) == CODE_COUNT)
            break;
    }
    return false;
}

const char *severity_name(Severity severity) {
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}
