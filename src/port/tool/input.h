/* Turns PATH operands into scripts: a file, the scripts in a folder, or standard input. */
#ifndef KINSH_PORT_TOOL_INPUT_H
#define KINSH_PORT_TOOL_INPUT_H

#include "base/encoding.h"
#include "port/tool/tool.h"

typedef struct Input {
    const char *path;     /* "-" for standard input */
    const char *relative; /* its path within the folder that was named, or NULL if it was named */
    const char *problem;  /* why it could not be read, in which case the rest is not set */
    Text raw;
    TextFormat format;
    Text text; /* decoded */
} Input;

typedef Status InputVisitor(const Input *input, void *context);

/* Visits each script in turn, under the progress line. Returns the worst status. */
Status inputs_visit(const StringList *operands, InputVisitor *visit, void *context);

/* What to call the input in a message. */
const char *input_name(const Input *input);

/* Reads a file, or standard input for "-". False, with errno set, on failure or past `limit`. */
bool read_operand(const char *path, Buffer *into, size_t limit);

#endif
