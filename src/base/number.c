#include "base/number.h"

static uint64_t magnitude_of(int64_t number) {
    return number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
}

static inline char *digits_before(char *end, uint64_t magnitude, unsigned base) {
    do {
        *--end = "0123456789abcdefghijklmnopqrstuvwxyz"[magnitude % base];
        magnitude /= base;
    } while (magnitude);
    return end;
}

static Text with_sign(int64_t number, char *start, char *end) {
    if (number < 0)
        *--start = '-';
    *end = '\0';
    return (Text){start, (size_t)(end - start)};
}

Text number_format(int64_t number, char room[NUMBER_SIZE]) {
    char *end = room + NUMBER_SIZE - 1;
    return with_sign(number, digits_before(end, magnitude_of(number), 10), end);
}

Text number_format_based(int64_t number, unsigned base, char room[NUMBER_SIZE]) {
    if (base < 2 || base == 10)
        return number_format(number, room);
    char *end = room + NUMBER_SIZE - 1;
    char *start = digits_before(end, magnitude_of(number), base);
    *--start = '#';
    return with_sign(number, digits_before(start, base, 10), end);
}

static bool take_sign(Text *text) {
    *text = text_trim(*text);
    bool negative = text->length && text->data[0] == '-';
    if (negative || (text->length && text->data[0] == '+'))
        *text = text_from(*text, 1);
    return negative;
}

bool number_parse(Text text, int64_t *number) {
    bool negative = take_sign(&text);
    if (!text_is_digits(text))
        return false;
    uint64_t limit = (uint64_t)INT64_MAX + negative;
    uint64_t magnitude = 0;
    for (size_t i = 0; i < text.length; i++) {
        unsigned digit = digit_value(text.data[i]);
        if (magnitude > (limit - digit) / 10)
            return false;
        magnitude = magnitude * 10 + digit;
    }
    *number = (int64_t)(negative ? 0 - magnitude : magnitude);
    return true;
}

int64_t number_parse_prefix(Text text) {
    bool negative = take_sign(&text);
    uint64_t magnitude = 0;
    for (size_t i = 0; i < text.length && is_digit(text.data[i]); i++)
        magnitude = magnitude * 10 + digit_value(text.data[i]);
    return (int64_t)(negative ? 0 - magnitude : magnitude);
}

unsigned digit_value(int c) {
    if (is_digit(c))
        return (unsigned)(c - '0');
    if (c >= 'a' && c <= 'z')
        return (unsigned)(c - 'a' + 10);
    if (c >= 'A' && c <= 'Z')
        return (unsigned)(c - 'A' + 10);
    return 36;
}
