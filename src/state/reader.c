#include "state/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "state/shell.h"
#include "state/signals.h"

enum { FIRST_BLOCK = 256, LARGEST_BLOCK = 32768, PEEK_SIZE = 4096 };

void reader_sync(Shell *sh) {
    Reader *reader = &sh->reader;
    if (reader->fd >= 0 && reader->method == READ_BLOCKS && reader->ahead.length)
        lseek(reader->fd, -(off_t)reader->ahead.length, SEEK_CUR);
    reader->fd = -1;
}

void reader_detach(Shell *sh) {
    Reader *reader = &sh->reader;
    if (reader->has_spy) {
        descriptor_drop(sh, &reader->spy[0]);
        descriptor_drop(sh, &reader->spy[1]);
    }
    reader->has_spy = false;
}

static bool can_peek(Shell *sh) {
#ifdef HAVE_TEE
    Reader *reader = &sh->reader;
    if (!reader->has_spy && pipe2(reader->spy, O_CLOEXEC) == 0) {
        bool first = descriptor_keep(sh, &reader->spy[0]);
        reader->has_spy = true;
        if (!descriptor_keep(sh, &reader->spy[1]) || !first)
            reader_detach(sh);
    }
#endif
    return sh->reader.has_spy;
}

static void choose_method(Shell *sh, int fd) {
    Reader *reader = &sh->reader;
    struct stat status;
    reader_sync(sh);
    reader->fd = fd;
    reader->ahead = TEXT("");
    reader->block_size = FIRST_BLOCK;
    reader->method = READ_BYTES;
    if (!shortcut(sh, SHORTCUT_READ_AHEAD) || fstat(fd, &status) != 0)
        return;
    /* The files of /proc have no size, and some of them cannot seek. */
    if (S_ISREG(status.st_mode) && status.st_size > 0)
        reader->method = READ_BLOCKS;
    else if (S_ISFIFO(status.st_mode) && can_peek(sh))
        reader->method = READ_PEEKED;
    reader->device = status.st_dev;
    reader->inode = status.st_ino;
    reader->checked = false;
}

/* A trapped signal cuts short only a read that would wait, so that no line is torn for nothing. */
static bool must_give_up(Shell *sh) {
    struct pollfd input = {.fd = sh->reader.fd, .events = POLLIN};
    return signals_interrupt_reading(sh) && (signals_pending[SIGINT] || poll(&input, 1, 0) <= 0);
}

/* Like read, but gives up with EINTR only for a signal that the shell has to act on. */
static ssize_t read_attentively(Shell *sh, char *data, size_t size, bool peek) {
    Reader *reader = &sh->reader;
    for (;;) {
        if (must_give_up(sh)) {
            errno = EINTR;
            return -1;
        }
        ssize_t got = -1;
#ifdef HAVE_TEE
        if (peek && (got = tee(reader->fd, reader->spy[1], size, 0)) > 0)
            return read_some(reader->spy[0], data, size);
#endif
        if (!peek)
            got = read(reader->fd, data, size);
        if (got >= 0 || (errno != EINTR && errno != EAGAIN))
            return got;
        if (errno == EAGAIN)
            wait_until_ready(reader->fd, POLLIN);
    }
}

static ssize_t refill(Shell *sh) {
    Reader *reader = &sh->reader;
    size_t size = reader->method == READ_BYTES    ? 1
                  : reader->method == READ_PEEKED ? PEEK_SIZE
                                                  : reader->block_size;
    if (reader->block_size < LARGEST_BLOCK)
        reader->block_size *= 2;
    char *data = buffer_reserve(&reader->block, size);
    ssize_t got = read_attentively(sh, data, size, reader->method == READ_PEEKED);
    if (got < 0 && errno != EINTR && reader->method == READ_PEEKED) {
        reader->method = READ_BYTES;
        got = read_attentively(sh, data, 1, false);
    }
    reader->ahead = (Text){data, got > 0 ? (size_t)got : 0};
    return got;
}

/* Really takes bytes that were peeked at. If another reader was quicker, others come instead. */
static ssize_t take_peeked(Shell *sh, Text *piece) {
    Reader *reader = &sh->reader;
    char taken[PEEK_SIZE];
    ssize_t got = read_attentively(sh, taken, piece->length, false);
    if (got != (ssize_t)piece->length || memcmp(taken, piece->data, piece->length) != 0) {
        *piece = (Text){reader->block.data, got > 0 ? (size_t)got : 0};
        memcpy(reader->block.data, taken, piece->length);
        reader->ahead = *piece;
    }
    return got;
}

static bool is_same_file(const Reader *reader, int fd) {
    struct stat status;
    return fstat(fd, &status) == 0 && status.st_dev == reader->device &&
           status.st_ino == reader->inode;
}

/* A block may be kept between commands only if nothing can touch the file behind our back. */
static bool may_stay_ahead(Shell *sh) {
    Reader *reader = &sh->reader;
    if (sh->jobs.first && jobs_any_running(&sh->jobs))
        return false;
    if (!reader->checked)
        reader->checked =
            !is_same_file(reader, STDOUT_FILENO) && !is_same_file(reader, STDERR_FILENO);
    return reader->checked;
}

static ReadResult read_pieces(Shell *sh, char delimiter, Buffer *line) {
    Reader *reader = &sh->reader;
    for (;;) {
        ssize_t got = reader->ahead.length ? 1 : refill(sh);
        Text piece = reader->ahead;
        const char *end = memchr(piece.data, delimiter, piece.length);
        if (end)
            piece.length = (size_t)(end - piece.data) + 1;
        if (got > 0 && reader->method == READ_PEEKED)
            got = take_peeked(sh, &piece);
        if (got <= 0)
            return got == 0 ? READ_END : errno == EINTR ? READ_INTERRUPTED : READ_FAILED;
        reader->ahead = text_from(reader->ahead, piece.length);
        bool ended = piece.data[piece.length - 1] == delimiter;
        buffer_add(line, text_slice(piece, 0, piece.length - ended));
        if (ended)
            return READ_LINE;
    }
}

static ReadResult read_supplied(Text *supplied, char delimiter, Buffer *line) {
    const char *end = memchr(supplied->data, delimiter, supplied->length);
    size_t length = end ? (size_t)(end - supplied->data) : supplied->length;
    buffer_add(line, text_slice(*supplied, 0, length));
    *supplied = text_from(*supplied, length + (end != NULL));
    return end ? READ_LINE : READ_END;
}

ReadResult reader_line(Shell *sh, int fd, char delimiter, Buffer *line) {
    Reader *reader = &sh->reader;
    size_t start = line->length;
    if (reader->supplied.data && fd == STDIN_FILENO)
        return read_supplied(&reader->supplied, delimiter, line);
    shell_may_linger(sh);
    if (reader->fd != fd)
        choose_method(sh, fd);
    ReadResult result = read_pieces(sh, delimiter, line);
    int cause = errno;
    if (reader->method == READ_BLOCKS && reader->ahead.length && !may_stay_ahead(sh))
        reader_sync(sh);
    buffer_drop_nuls(line, start);
    errno = cause;
    return result;
}
