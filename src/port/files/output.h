/* Saves a converted script as its original was saved, and puts it where the user asked. */
#ifndef KINSH_PORT_FILES_OUTPUT_H
#define KINSH_PORT_FILES_OUTPUT_H

#include "base/encoding.h"
#include "base/table.h"

/*
 * Adds the file that decodes to `converted`. Whatever that has in common with the text of `raw`
 * keeps its bytes: the byte-order mark, each line's own end, a final ^Z and any binary data.
 */
void output_encode(Text raw, TextFormat format, Text converted, Buffer *out);

typedef enum OutputMode { OUTPUT_STANDARD, OUTPUT_DIFF, OUTPUT_PATH, OUTPUT_IN_PLACE } OutputMode;

/* Set the first five members and zero the rest. */
typedef struct Destination {
    OutputMode mode;
    const char *path;      /* for OUTPUT_PATH */
    char *const *operands; /* the files and folders being converted, which -o must not overwrite */
    size_t operand_count;
    bool keeps_replaced; /* for OUTPUT_PATH: a file with other contents is backed up first */

    const char *backup; /* what the latest delivery kept the original as, or NULL */
    Table written;
    Arena arena;
} Destination;

typedef struct ConvertedFile {
    const char *path;     /* "-" for standard input */
    const char *relative; /* its path within the folder that was named, or NULL if it was named */
    Text original, converted; /* both as they are saved */
} ConvertedFile;

/* Returns NULL, or what went wrong. Either way no original is damaged. */
const char *output_deliver(Destination *destination, const ConvertedFile *file);
void output_finish(Destination *destination);

/* True for name.orig and name.orig.2, so that a search of a folder can pass backups by. */
bool output_is_backup(const char *path);

#endif
