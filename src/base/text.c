#include "base/text.h"

#include <stdlib.h>

size_t text_name_length(Text text) {
    if (text.length == 0 || !is_name_start(text.data[0]))
        return 0;
    size_t length = 1;
    while (length < text.length && is_name_char(text.data[length]))
        length++;
    return length;
}

bool text_is_name(Text text) {
    return text.length > 0 && text_name_length(text) == text.length;
}

bool text_is_digits(Text text) {
    for (size_t i = 0; i < text.length; i++)
        if (!is_digit(text.data[i]))
            return false;
    return text.length > 0;
}

bool text_is_ascii(Text text) {
    unsigned char all = 0;
    for (size_t i = 0; i < text.length; i++)
        all |= (unsigned char)text.data[i];
    return all < 0x80;
}

static int to_lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool text_equal_ignoring_case(Text a, Text b) {
    if (a.length != b.length)
        return false;
    for (size_t i = 0; i < a.length; i++)
        if (to_lower(a.data[i]) != to_lower(b.data[i]))
            return false;
    return true;
}

Text text_trim(Text text) {
    while (text.length && is_blank(text.data[0]))
        text = text_from(text, 1);
    while (text.length && is_blank(text.data[text.length - 1]))
        text.length--;
    return text;
}

bool text_next_piece(Text *rest, char separator, Text *piece) {
    if (!rest->data)
        return false;
    const char *found = memchr(rest->data, separator, rest->length);
    *piece = (Text){rest->data, found ? (size_t)(found - rest->data) : rest->length};
    *rest = found ? text_from(*rest, piece->length + 1) : (Text){NULL, 0};
    return true;
}

bool text_next_word(Text *rest, Text *word) {
    size_t begin = 0;
    while (begin < rest->length && is_blank(rest->data[begin]))
        begin++;
    size_t end = begin;
    while (end < rest->length && !is_blank(rest->data[end]))
        end++;
    if (end == begin)
        return false;
    *word = text_slice(*rest, begin, end);
    *rest = text_from(*rest, end);
    return true;
}

bool text_has_word(Text words, Text word) {
    for (Text each; text_next_word(&words, &each);)
        if (text_equal(each, word))
            return true;
    return false;
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static int compare_strings(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

void sort_strings(char **strings, size_t count) {
    if (count > 1)
        qsort(strings, count, sizeof *strings, compare_strings);
}

enum { COMPARED_LENGTH = 64 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t edit_distance(Text a, Text b) {
    size_t row[COMPARED_LENGTH + 1];
    a.length = smaller(a.length, COMPARED_LENGTH);
    b.length = smaller(b.length, COMPARED_LENGTH);
    for (size_t j = 0; j <= b.length; j++)
        row[j] = j;
    for (size_t i = 0; i < a.length; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b.length; j++) {
            size_t replaced = diagonal + (a.data[i] != b.data[j]);
            diagonal = row[j + 1];
            row[j + 1] = smaller(replaced, smaller(row[j], row[j + 1]) + 1);
        }
    }
    return row[b.length];
}

void nearest_consider(Nearest *nearest, const char *candidate) {
    size_t distance = edit_distance(nearest->wanted, text_of(candidate));
    if (!nearest->best || distance < nearest->distance) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}
