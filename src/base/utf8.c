#include "base/utf8.h"

static bool is_valid(uint32_t character, size_t length) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    return character >= smallest[length] && character <= 0x10FFFF &&
           (character < 0xD800 || character > 0xDFFF);
}

size_t utf8_decode(Text text, uint32_t *character) {
    const unsigned char *bytes = (const unsigned char *)text.data;
    *character = text.length ? bytes[0] : 0;
    if (*character < 0x80)
        return text.length > 0;
    *character = UTF8_STRAY_BYTE + bytes[0];
    size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8 || length > text.length)
        return 1;
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 1;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (!is_valid(value, length))
        return 1;
    *character = value;
    return length;
}

size_t utf8_count(Text text) {
    size_t count = 0;
    for (uint32_t character; text.length; count++)
        text = text_from(text, utf8_decode(text, &character));
    return count;
}

size_t utf8_prefix_length(Text text, size_t count) {
    size_t length = 0;
    for (uint32_t character; count > 0 && length < text.length; count--)
        length += utf8_decode(text_from(text, length), &character);
    return length;
}

void utf8_encode(Buffer *out, uint32_t character) {
    if (character < 0x80) {
        buffer_add_char(out, (char)character);
        return;
    }
    unsigned trailing = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    buffer_add_char(out, (char)(0xFF80U >> trailing | character >> 6 * trailing));
    while (trailing-- > 0)
        buffer_add_char(out, (char)(0x80 | (character >> 6 * trailing & 0x3F)));
}
