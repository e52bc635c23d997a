/* Every kind of finding, with its stable code and the text that explains it. */
#ifndef KINSH_PORT_CATALOGUE_H
#define KINSH_PORT_CATALOGUE_H

#include "base/text.h"

typedef enum Severity {
    SEVERITY_NOTE,    /* it depends on the data */
    SEVERITY_WARNING, /* it will silently differ */
    SEVERITY_ERROR,   /* it will fail */
} Severity;

#define CODE(id, ...) CODE_##id,
typedef enum Code {
#include "port/codes.def"
    CODE_COUNT
} Code;
#undef CODE

typedef struct CodeInfo {
    const char *name;  /* the code as users see it, such as "pipeline-subshell" */
    Severity severity; /* a finding may have another */
    const char *title;
    const char *reason;
    const char *example; /* lines of script, each ending in a newline */
    const char *fix;
} CodeInfo;

const CodeInfo *code_info(Code code);

/* CODE_COUNT if there is none of that name. */
Code code_find(Text name);

/* True if a list such as `a,b reason` names the code, or has `all`. */
bool code_is_listed(Text list, Code code);

/* "note", "warning" or "error". */
const char *severity_name(Severity severity);

#endif
