#include "port/tool/terminal.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/utf8.h"

enum { ESCAPED_WIDTH = 4 };

bool is_capable_terminal(FILE *stream) {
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
