#include "base/io.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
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

static size_t write_until_error(int fd, const char *data, size_t length) {
    size_t done = 0;
    while (done < length) {
        ssize_t written = write(fd, data + done, length - done);
        if (written >= 0)
            done += (size_t)written;
        else if (!worth_retrying(fd, POLLOUT))
            break;
    }
    return done;
}

bool write_all(int fd, const char *data, size_t length) {
    return write_until_error(fd, data, length) == length;
}

size_t write_without_signals(int fd, Text text) {
    sigset_t raised;
    sigset_t before;
    sigemptyset(&raised);
    sigaddset(&raised, SIGPIPE);
    sigaddset(&raised, SIGXFSZ);
    sigprocmask(SIG_BLOCK, &raised, &before);
    size_t done = write_until_error(fd, text.data, text.length);
    while (done < text.length && sigtimedwait(&raised, NULL, &(struct timespec){0}) > 0)
        continue;
    sigprocmask(SIG_SETMASK, &before, NULL);
    return done;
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
