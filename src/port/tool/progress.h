/* The progress line, which appears if standard error is a terminal and the run is proving long. */
#ifndef KINSH_PORT_TOOL_PROGRESS_H
#define KINSH_PORT_TOOL_PROGRESS_H

#include <stdio.h>

#include "port/script/script.h"

/* Starts on one of `total` items. `name` must last until the next, or until progress_end. */
void progress_start(size_t done, size_t total, const char *name, size_t size);

/* Says how far the work on that item is. */
Watcher progress_within;

/* Takes the line away until there is more to show, or for good. */
void progress_clear(void);
void progress_end(void);

/* Writes a buffer out from under the line, and empties it. */
void write_under_progress(FILE *stream, Buffer *buffer);

#endif
