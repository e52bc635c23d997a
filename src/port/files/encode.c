#include "port/files/encode.h"

#include "base/utf8.h"
#include "port/files/diff.h"

typedef struct Encoder {
    Text raw, decoded;
    TextFormat format;
    size_t width;              /* of a code unit */
    size_t raw_at, decoded_at; /* the same place in each */
    size_t raw_done;           /* bytes before this have been copied or replaced */
    Buffer *out;
} Encoder;

static bool is_unit_at(const Encoder *encoder, size_t at, char c) {
    const char *raw = encoder->raw.data;
    if (at + encoder->width > encoder->raw.length)
        return false;
    if (encoder->width == 1)
        return raw[at] == c;
    size_t low = encoder->format.encoding == ENCODING_UTF16_BE;
    return raw[at + low] == c && raw[at + 1 - low] == '\0';
}

static void pass_character(Encoder *encoder) {
    if (encoder->format.line_end != LINE_END_LF && is_unit_at(encoder, encoder->raw_at, '\r') &&
        is_unit_at(encoder, encoder->raw_at + encoder->width, '\n'))
        encoder->raw_at += encoder->width;
    uint32_t character = 0;
    Text rest = text_from(encoder->decoded, encoder->decoded_at);
    encoder->decoded_at += encoder->width == 1 ? 1 : utf8_decode(rest, &character);
    encoder->raw_at += character > 0xFFFF ? 2 * encoder->width : encoder->width;
}

static size_t raw_offset(Encoder *encoder, size_t decoded_offset) {
    while (encoder->decoded_at < decoded_offset)
        pass_character(encoder);
    return encoder->raw_at;
}

static void add_unit(const Encoder *encoder, uint32_t unit) {
    if (encoder->format.encoding == ENCODING_UTF16_BE)
        buffer_add_char(encoder->out, (char)(unit >> 8));
    buffer_add_char(encoder->out, (char)unit);
    if (encoder->format.encoding == ENCODING_UTF16_LE)
        buffer_add_char(encoder->out, (char)(unit >> 8));
}

static void add_character(const Encoder *encoder, uint32_t character) {
    if (character > 0xFFFF) {
        add_unit(encoder, 0xD800 + ((character - 0x10000) >> 10));
        add_unit(encoder, 0xDC00 + (character & 0x3FF));
        return;
    }
    if (character == '\n' && encoder->format.line_end != LINE_END_LF)
        add_unit(encoder, '\r');
    if (character != '\n' || encoder->format.line_end != LINE_END_CR)
        add_unit(encoder, character);
}

static void splice(Encoder *encoder, size_t begin, size_t end, Text text) {
    buffer_add(encoder->out,
               text_slice(encoder->raw, encoder->raw_done, raw_offset(encoder, begin)));
    encoder->raw_done = raw_offset(encoder, end);
    while (text.length) {
        uint32_t character = (unsigned char)text.data[0];
        text = text_from(text, encoder->width == 1 ? 1 : utf8_decode(text, &character));
        add_character(encoder, character);
    }
}

static bool continues_character(Text text, size_t at) {
    return at < text.length && ((unsigned char)text.data[at] & 0xC0) == 0x80;
}

/* Replaces only the middle of a line, so that its end stays the one it had. */
static void splice_line(Encoder *encoder, size_t start, Text before, Text after) {
    size_t shorter = before.length < after.length ? before.length : after.length;
    size_t suffix = 0;
    while (suffix < shorter &&
           before.data[before.length - 1 - suffix] == after.data[after.length - 1 - suffix])
        suffix++;
    while (suffix > 0 && continues_character(before, before.length - suffix))
        suffix--;
    size_t prefix = 0;
    while (prefix < shorter - suffix && before.data[prefix] == after.data[prefix])
        prefix++;
    while (prefix > 0 && continues_character(before, prefix))
        prefix--;
    splice(encoder, start + prefix, start + before.length - suffix,
           text_slice(after, prefix, after.length - suffix));
}

/* Lines are paired from the end, as new ones mostly go in front of the line that they serve. */
static void splice_change(Encoder *encoder, const Diff *diff, DiffChange change) {
    size_t old_count = change.old_end - change.old_begin;
    size_t new_count = change.new_end - change.new_begin;
    size_t paired = old_count < new_count ? old_count : new_count;
    size_t x = change.old_end - paired;
    size_t y = change.new_end - paired;
    splice(
        encoder, diff->before.starts[change.old_begin], diff->before.starts[x],
        text_slice(diff->after.text, diff->after.starts[change.new_begin], diff->after.starts[y]));
    for (; x < change.old_end; x++, y++)
        splice_line(encoder, diff->before.starts[x], diff_line(&diff->before, x),
                    diff_line(&diff->after, y));
}

void encode_like(Text raw, TextFormat format, Text converted, Buffer *out) {
    Buffer decoded = {0};
    text_decode(raw, format, &decoded);
    bool wide = format.encoding == ENCODING_UTF16_LE || format.encoding == ENCODING_UTF16_BE;
    Encoder encoder = {raw, buffer_text(&decoded), format, .width = wide ? 2 : 1, .out = out};
    if (format.encoding != ENCODING_BYTES)
        encoder.raw_at = wide ? 2 : 3;
    Diff diff = diff_texts(encoder.decoded, converted);
    for (size_t i = 0; i < diff.count; i++)
        splice_change(&encoder, &diff, diff.changes[i]);
    buffer_add(out, text_from(raw, encoder.raw_done));
    diff_free(&diff);
    buffer_free(&decoded);
}
