#include "port/tool/terminal.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/utf8.h"
#include "port/compare/clock.h"

enum {
    ESCAPED_WIDTH = 4,
    QUIET_MILLISECONDS = 500,
    REDRAW_MILLISECONDS = 100,
    SLOW_FILE_SIZE = 2 << 20,
    USUAL_COLUMNS = 80,
};

static bool is_capable_terminal(FILE *stream) {
    const char *type = getenv("TERM");
    return isatty(fileno(stream)) && !(type && strcmp(type, "dumb") == 0);
}

const Palette *palette_for(FILE *stream, Colouring colouring) {
    static const Palette none = {"", "", "", "", "", ""};
    static const Palette ansi = {"\033[1m",    "\033[1;31m", "\033[1;33m",
                                 "\033[1;36m", "\033[1;32m", "\033[0m"};
    if (colouring != COLOUR_AUTO)
        return colouring == COLOUR_ALWAYS ? &ansi : &none;
    const char *refusal = getenv("NO_COLOR");
    return !(refusal && *refusal) && is_capable_terminal(stream) ? &ansi : &none;
}

static bool within(uint32_t character, uint32_t first, uint32_t last) {
    return character >= first && character <= last;
}

/* The marks that reverse the direction of writing could disguise a line too. */
static bool needs_escape(uint32_t c) {
    return (c < ' ' && c != '\t') || within(c, 0x7F, 0x9F) || within(c, 0x202A, 0x202E) ||
           within(c, 0x2066, 0x2069) || within(c, UTF8_STRAY_BYTE, UTF8_STRAY_BYTE + 0xFF);
}

/* Combining accents, the East Asian scripts and pictographs; no locale is needed for those. */
static size_t character_width(uint32_t c, size_t length) {
    if (needs_escape(c))
        return ESCAPED_WIDTH * length;
    if (within(c, 0x300, 0x36F))
        return 0;
    bool wide = within(c, 0x2E80, 0xA4CF) || within(c, 0xAC00, 0xD7A3) ||
                within(c, 0xFF01, 0xFF60) || within(c, 0x1F300, 0x1FAFF);
    return wide ? 2 : 1;
}

void add_visible(Buffer *out, Text text) {
    for (size_t at = 0, length; at < text.length; at += length) {
        uint32_t character = (unsigned char)text.data[at];
        length = character < 0x80 ? 1 : utf8_decode(text_from(text, at), &character);
        for (size_t i = at; i < at + length; i++) {
            if (needs_escape(character))
                buffer_printf(out, "\\x%02X", (unsigned char)text.data[i]);
            else
                buffer_add_char(out, text.data[i]);
        }
    }
}

size_t visible_width(Text text) {
    size_t width = 0;
    for (size_t at = 0, length; at < text.length; at += length) {
        uint32_t character;
        length = utf8_decode(text_from(text, at), &character);
        width += character_width(character, length);
    }
    return width;
}

void add_spacing(Buffer *out, Text text) {
    for (Text piece; text_next_piece(&text, '\t', &piece);) {
        buffer_add_repeated(out, ' ', visible_width(piece));
        if (text.data)
            buffer_add_char(out, '\t');
    }
}

void terminal_write(FILE *stream, Buffer *buffer) {
    if (buffer->length == 0)
        return;
    progress_clear();
    if (stream == stderr)
        fflush(stdout);
    fwrite(buffer->data, 1, buffer->length, stream);
    buffer->length = 0;
}

static bool progress_visible;

static size_t terminal_columns(void) {
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col
                                                                       : USUAL_COLUMNS;
}

static void draw_progress(size_t done, size_t total, const char *path) {
    Buffer line = {0};
    buffer_printf(&line, "[%zu/%zu] ", done + 1, total);
    add_visible(&line, text_of(path));
    Text shown = buffer_text(&line);
    size_t room = terminal_columns() - 1;
    while (visible_width(shown) > room)
        shown.length = utf8_prefix_length(shown, utf8_count(shown) - 1);
    fflush(stdout);
    fprintf(stderr, "\r%.*s\033[K", TEXT_ARGS(shown));
    progress_visible = true;
    buffer_free(&line);
}

void progress_show(size_t done, size_t total, const char *path, size_t size) {
    static int64_t due;
    int64_t now = milliseconds_now();
    if (!due)
        due = now + QUIET_MILLISECONDS;
    if ((now < due && size < SLOW_FILE_SIZE) || !is_capable_terminal(stderr))
        return;
    due = now + REDRAW_MILLISECONDS;
    draw_progress(done, total, path);
}

void progress_clear(void) {
    if (progress_visible)
        fputs("\r\033[K", stderr);
    progress_visible = false;
}
