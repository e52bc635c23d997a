/* Turns offsets into lines and columns, in time proportional to the distance between them. */
#ifndef KINSH_PORT_TOOL_LOCATE_H
#define KINSH_PORT_TOOL_LOCATE_H

#include "port/script/script.h"

/* Both count from 1. A column counts UTF-8 characters. */
typedef struct Position {
    uint32_t line, column;
} Position;

typedef struct Locator {
    Text text;
    size_t offset;
    size_t line_start;
    Position position;
} Locator;

/* Where a range is, with enough of its first line to show. */
typedef struct Place {
    Position begin, end;
    Text before, marked, after; /* these follow each other in the text */
    bool cut_before, cut_after; /* the line is too long to show whole */
} Place;

static inline Locator locator_of(Text text) {
    return (Locator){.text = text, .position = {1, 1}};
}

Place locate(Locator *locator, Range range);

static inline Text place_excerpt(const Place *place) {
    return (Text){place->before.data,
                  place->before.length + place->marked.length + place->after.length};
}

#endif
