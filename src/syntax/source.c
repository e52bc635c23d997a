#include "syntax/source.h"

#include <errno.h>
#include <unistd.h>

#include "base/encoding.h"
#include "base/io.h"

enum { FIRST_BLOCK = 4000, BLOCK = 32000 };

Source source_of_reader(SourceFill *fill, void *context) {
    return (Source){.text = TEXT(""), .fill = fill, .context = context};
}

void source_free(Source *source) {
    buffer_free(&source->window);
}

static void publish(Source *source) {
    source->text = (Text){buffer_string(&source->window), source->window.length};
}

bool source_read_more(Source *source, bool continuing) {
    if (source->ended)
        return false;
    source->ended = !source->fill(source, continuing);
    publish(source);
    return !source->ended;
}

size_t source_drop(Source *source, size_t count) {
    Buffer *window = &source->window;
    /* Moving no more than is dropped keeps the whole cost linear. */
    if (!source->fill || count == 0 || count < window->length - count)
        return 0;
    memmove(window->data, window->data + count, window->length - count);
    window->length -= count;
    source->offset += (uint32_t)count;
    publish(source);
    return count;
}

/* The number of bytes up to and including the last newline from position `from` on, or 0. */
static size_t whole_lines(const Buffer *text, size_t from) {
    for (size_t end = text->length; end > from; end--)
        if (text->data[end - 1] == '\n')
            return end;
    return 0;
}

/* Reads until there is a newline or the file ends, and returns the length of the whole lines. */
static size_t read_lines(ScriptFile *file) {
    Buffer *text = &file->unfinished;
    for (;;) {
        size_t before = text->length;
        size_t block = file->started || before ? BLOCK : FIRST_BLOCK;
        ssize_t got = read_some(file->fd, buffer_reserve(text, block), block);
        if (got < 0)
            file->problem = strerror(errno);
        if (got <= 0)
            return 0;
        text->length += (size_t)got;
        size_t length = whole_lines(text, before);
        if (length)
            return length;
        if (!file->started && !before && text_format_problem(text_format_detect(buffer_text(text))))
            return 0;
    }
}

/* A file that needs decoding is read whole. */
static bool decode_rest(ScriptFile *file, Buffer *window) {
    if (!read_to_end(file->fd, &file->unfinished)) {
        file->problem = strerror(errno);
        return false;
    }
    Text raw = buffer_text(&file->unfinished);
    text_decode(raw, text_format_detect(raw), window);
    buffer_free(&file->unfinished);
    return true;
}

bool script_file_fill(Source *source, bool continuing) {
    (void)continuing;
    ScriptFile *file = source->context;
    Buffer *text = &file->unfinished;
    size_t length = read_lines(file);
    if (!file->started && !file->problem) {
        file->started = true;
        TextFormat format = text_format_detect(buffer_text(text));
        file->problem = text_format_problem(format);
        if (!file->problem && !text_format_is_plain(format))
            return decode_rest(file, &source->window);
    }
    if (file->problem)
        return false;
    if (length == 0) {
        text->length -= text->length && text->data[text->length - 1] == DOS_END_OF_FILE;
        length = text->length;
    }
    char *data = buffer_string(text);
    buffer_add(&source->window, (Text){data, length});
    memmove(data, data + length, text->length - length);
    text->length -= length;
    return length > 0;
}

void script_file_close(ScriptFile *file) {
    if (file->fd >= 0)
        close(file->fd);
    file->fd = -1;
    buffer_free(&file->unfinished);
}
