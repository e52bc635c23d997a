/* The lines of a history file. docs/terminal.md describes them; they are a lasting promise. */
#ifndef KINSH_INTERACTIVE_HISTORY_FORMAT_H
#define KINSH_INTERACTIVE_HISTORY_FORMAT_H

#include "base/buffer.h"

#define HISTORY_HEADER "#kinsh-history 1\n"

/* Ends a line that a killed shell left unfinished, so that half a command is never recalled. */
#define HISTORY_CANCEL "\030\n"

typedef enum RecordKind {
    RECORD_COMMAND,
    RECORD_KEEP, /* `number` is the HISTSIZE of some shell that uses the file */
    RECORD_CANCELLED,
    RECORD_UNKNOWN,
} RecordKind;

typedef struct Record {
    RecordKind kind;
    int64_t number;
    Text escaped; /* the command */
} Record;

/* `line` is without its newline. */
Record record_parse(Text line);
void record_unescape(Text escaped, Buffer *out);

void record_add_command(Buffer *out, int64_t number, int64_t time, Text command);
void record_add_keep(Buffer *out, size_t count);

#endif
