/* Conversions between 64-bit integers and their text. */
#ifndef KINSH_BASE_NUMBER_H
#define KINSH_BASE_NUMBER_H

#include <stdint.h>

#include "base/text.h"

/* Room for any number in any base, as in -2#1000...0, and a NUL. */
enum { NUMBER_SIZE = 72 };

/* Both write at the end of `room`, and end the text with a NUL. */
Text number_format(int64_t number, char room[NUMBER_SIZE]);
Text number_format_based(int64_t number, unsigned base, char room[NUMBER_SIZE]);

/* Accepts only what number_format writes, so the text means the same in every dialect. */
static inline bool number_parse_canonical(Text text, int64_t *number) {
    enum { SAFE_DIGITS = 18 };
    size_t first = text.length > 1 && text.data[0] == '-';
    if (text.length == 0 || text.length - first > SAFE_DIGITS)
        return false;
    if (text.data[first] == '0' && text.length > 1)
        return false;
    int64_t value = 0;
    for (size_t i = first; i < text.length; i++) {
        if (!is_digit(text.data[i]))
            return false;
        value = value * 10 + (text.data[i] - '0');
    }
    *number = first ? -value : value;
    return true;
}

/* Accepts blanks, a sign, decimal digits and blanks; refuses a value that does not fit. */
bool number_parse(Text text, int64_t *number);

/* Reads as atoi does: the leading digits, or 0. Overflow wraps. */
int64_t number_parse_prefix(Text text);

/* The value of a digit in bases up to 36, or 36 for any other character. */
unsigned digit_value(int c);

#endif
