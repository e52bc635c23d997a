/* The text that the parser reads: all in memory, or arriving a line or a block at a time. */
#ifndef KINSH_SYNTAX_SOURCE_H
#define KINSH_SYNTAX_SOURCE_H

#include "base/buffer.h"

typedef struct Source Source;

/*
 * Adds one or more whole lines to source->window, and returns false at the end of the input.
 * `continuing` says that a command has been begun. It may throw, but not past a protected call
 * that the parser's caller made.
 */
typedef bool SourceFill(Source *source, bool continuing);

struct Source {
    Text text;       /* what has been read and not yet dropped; a NUL follows it */
    uint32_t offset; /* of text.data[0] in the whole input */
    Buffer window;   /* holds `text` when there is a `fill` */
    SourceFill *fill;
    void *context;
    bool ended;
};

/* `text` must be followed by a NUL, and outlive the source. */
static inline Source source_of_text(Text text) {
    return (Source){.text = text, .ended = true};
}

Source source_of_reader(SourceFill *fill, void *context);
void source_free(Source *source);

/* Extends `text`, which may move. False at the end of the input. */
bool source_read_more(Source *source, bool continuing);

/* Forgets the first `count` bytes of `text`, if that is worth while. Returns how many it did. */
size_t source_drop(Source *source, size_t count);

/* Reads a script file in blocks, in whatever way it was saved. */
typedef struct ScriptFile {
    int fd;
    bool started;
    Buffer unfinished;   /* read, but not yet up to a newline */
    const char *problem; /* why reading ended early, or NULL */
} ScriptFile;

/* A SourceFill whose context is a ScriptFile. */
bool script_file_fill(Source *source, bool continuing);
void script_file_close(ScriptFile *file);

#endif
