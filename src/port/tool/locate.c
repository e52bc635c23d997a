#include "port/tool/locate.h"

#include "base/utf8.h"

enum { CONTEXT_BYTES = 160, LONGEST_CHARACTER = 4 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static void move_to(Locator *locator, size_t offset) {
    if (offset < locator->offset)
        *locator = locator_of(locator->text);
    const char *data = locator->text.data;
    for (const char *newline;
         (newline = memchr(data + locator->offset, '\n', offset - locator->offset));) {
        locator->offset = locator->line_start = (size_t)(newline - data) + 1;
        locator->position = (Position){locator->position.line + 1, 1};
    }
    Text passed = text_slice(locator->text, locator->offset, offset);
    locator->position.column += (uint32_t)utf8_count(passed);
    locator->offset = offset;
}

/* Moves on past the rest of a character. */
static size_t whole_character(Text text, size_t offset, size_t limit) {
    limit = smaller(limit, offset + LONGEST_CHARACTER - 1);
    while (offset < limit && ((unsigned char)text.data[offset] & 0xC0) == 0x80)
        offset++;
    return offset;
}

static void cut_excerpt(const Locator *locator, size_t end, Place *place) {
    Text text = locator->text;
    size_t begin = locator->offset;
    size_t first = locator->line_start;
    place->cut_before = begin - first > CONTEXT_BYTES;
    if (place->cut_before)
        first = whole_character(text, begin - CONTEXT_BYTES, begin);
    size_t last = whole_character(text, smaller(text.length, begin + CONTEXT_BYTES), text.length);
    const char *newline = memchr(text.data + begin, '\n', last - begin);
    if (newline)
        last = (size_t)(newline - text.data);
    place->cut_after = last < text.length && text.data[last] != '\n';
    end = smaller(end, last);
    place->before = text_slice(text, first, begin);
    place->marked = text_slice(text, begin, end);
    place->after = text_slice(text, end, last);
}

Place locate(Locator *locator, Range range) {
    Text text = locator->text;
    size_t begin = smaller(range.begin, text.length);
    /* The end of the file is shown as the end of its last line. */
    if (begin == text.length && begin > 0 && text.data[begin - 1] == '\n')
        range.end = (uint32_t)--begin;
    size_t end = range.end < begin ? begin : smaller(range.end, text.length);
    move_to(locator, begin);
    Locator ahead = *locator;
    move_to(&ahead, end);
    Place place = {.begin = locator->position, .end = ahead.position};
    cut_excerpt(locator, end, &place);
    return place;
}
