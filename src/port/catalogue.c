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

const char *severity_name(Severity severity) {
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}
