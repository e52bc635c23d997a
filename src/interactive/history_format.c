#include "interactive/history_format.h"

#include <inttypes.h>

#include "base/number.h"

#define KEEP "keep\t"

/* There must be room to go on counting. */
static bool parse_count(Text text, int64_t *number) {
    return number_parse_canonical(text, number) && *number >= 0 && *number < INT64_MAX / 2;
}

/* Takes a number and the tab after it off `rest`. */
static bool take_field(Text *rest, int64_t *number) {
    const char *tab = memchr(rest->data, '\t', rest->length);
    if (!tab)
        return false;
    Text field = {rest->data, (size_t)(tab - rest->data)};
    *rest = text_from(*rest, field.length + 1);
    return parse_count(field, number);
}

Record record_parse(Text line) {
    Record record = {.kind = RECORD_UNKNOWN, .escaped = line};
    int64_t time;
    if (line.length && line.data[line.length - 1] == HISTORY_CANCEL[0])
        record.kind = RECORD_CANCELLED;
    else if (text_starts_with(line, TEXT(KEEP)))
        record.kind = parse_count(text_from(line, strlen(KEEP)), &record.number) ? RECORD_KEEP
                                                                                 : RECORD_UNKNOWN;
    else if (take_field(&record.escaped, &record.number) && record.number > 0 &&
             take_field(&record.escaped, &time))
        record.kind = RECORD_COMMAND;
    return record;
}

/* Decodes the byte that `text` starts with, and returns how long its spelling is. */
static size_t decode_byte(Text text, char *byte) {
    const char *c = text.data;
    *byte = c[0];
    if (c[0] != '\\' || text.length < 2)
        return 1;
    if (c[1] == 'n' || c[1] == '\\') {
        *byte = c[1] == 'n' ? '\n' : '\\';
        return 2;
    }
    if (text.length < 4 || c[1] != 'x' || digit_value(c[2]) >= 16 || digit_value(c[3]) >= 16)
        return 1;
    *byte = (char)(digit_value(c[2]) * 16 + digit_value(c[3]));
    return 4;
}

void record_unescape(Text escaped, Buffer *out) {
    for (char byte; escaped.length;) {
        escaped = text_from(escaped, decode_byte(escaped, &byte));
        if (byte)
            buffer_add_char(out, byte);
    }
}

void record_add_command(Buffer *out, int64_t number, int64_t time, Text command) {
    buffer_printf(out, "%" PRId64 "\t%" PRId64 "\t", number, time < 0 ? 0 : time);
    for (size_t i = 0; i < command.length; i++) {
        unsigned char byte = (unsigned char)command.data[i];
        if (byte == '\n' || byte == '\\')
            buffer_add_string(out, byte == '\n' ? "\\n" : "\\\\");
        else if ((byte < ' ' && byte != '\t') || byte == 0x7F)
            buffer_printf(out, "\\x%02x", byte);
        else
            buffer_add_char(out, (char)byte);
    }
    buffer_add_char(out, '\n');
}

void record_add_keep(Buffer *out, size_t count) {
    buffer_printf(out, KEEP "%zu\n", count);
}
