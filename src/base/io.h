/* Reading and writing that carries on after signals and short transfers. */
#ifndef KINSH_BASE_IO_H
#define KINSH_BASE_IO_H

#include <sys/types.h>

#include "base/buffer.h"

/* These return false, or -1, with errno set. */
bool write_all(int fd, const char *data, size_t length);
ssize_t read_some(int fd, char *data, size_t length);
bool read_to_end(int fd, Buffer *into);
bool read_file(const char *path, Buffer *into);
/* Fails with EFBIG once `into` holds more than `limit` bytes. */
bool read_file_up_to(const char *path, Buffer *into, size_t limit);

/* One step of write_all. It gives 0 if a signal came, or if it only waited for room. */
ssize_t write_some(int fd, Text text);

/* After EAGAIN: waits until a descriptor that another program made non-blocking is ready. */
void wait_until_ready(int fd, short poll_events);

#endif
