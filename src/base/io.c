#include "base/io.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum { READ_BLOCK = 4000 };

void wait_until_ready(int fd, short poll_events) {
    struct pollfd wanted = {.fd = fd, .events = poll_events};
    (void)poll(&wanted, 1, -1);
}

static bool worth_retrying(int fd, short poll_events) {
    if (errno != EAGAIN)
        return errno == EINTR;
    wait_until_ready(fd, poll_events);
    return true;
}

ssize_t write_some(int fd, Text text) {
    ssize_t written = write(fd, text.data, text.length);
    return written < 0 && worth_retrying(fd, POLLOUT) ? 0 : written;
}

bool write_all(int fd, const char *data, size_t length) {
    for (Text rest = {data, length}; rest.length;) {
        ssize_t written = write_some(fd, rest);
        if (written < 0)
            return false;
        rest = text_from(rest, (size_t)written);
    }
    return true;
}

ssize_t read_some(int fd, char *data, size_t length) {
    for (;;) {
        ssize_t got = read(fd, data, length);
        if (got >= 0 || !worth_retrying(fd, POLLIN))
            return got;
    }
}

static bool read_up_to(int fd, Buffer *into, size_t limit) {
    for (;;) {
        if (into->length > limit) {
            errno = EFBIG;
            return false;
        }
        char *end = buffer_reserve(into, READ_BLOCK);
        ssize_t got = read_some(fd, end, into->capacity - into->length - 1);
        if (got <= 0)
            return got == 0;
        into->length += (size_t)got;
    }
}

bool read_to_end(int fd, Buffer *into) {
    return read_up_to(fd, into, SIZE_MAX);
}

bool read_file(const char *path, Buffer *into) {
    return read_file_up_to(path, into, SIZE_MAX);
}

bool read_file_up_to(const char *path, Buffer *into, size_t limit) {
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return false;
    bool whole = read_up_to(fd, into, limit);
    int cause = errno;
    close(fd);
    errno = cause;
    return whole;
}
