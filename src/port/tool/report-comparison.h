/* Shows the result of a comparison. */
#ifndef KINSH_PORT_TOOL_REPORT_COMPARISON_H
#define KINSH_PORT_TOOL_REPORT_COMPARISON_H

#include "port/compare/compare.h"
#include "port/tool/terminal.h"

/* `script` is the name that the user gave. */
void comparison_add_text(Buffer *out, const Comparison *comparison, const char *script,
                         const Palette *palette);
void comparison_add_json(Buffer *out, const Comparison *comparison, const char *script);

#endif
