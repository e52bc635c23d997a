#include "builtins/format.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

#include "base/number.h"
#include "builtins/escapes.h"

enum { CHUNK = 1 << 16, WIDEST_FLOAT = 1 << 20 };
enum { FORMAT_ESCAPES = ESCAPE_BELL | ESCAPE_OCTAL };

typedef struct Conversion {
    bool left, plus, space, alternate, zero;
    int width, precision; /* -1 for no precision */
    int position;         /* the n of %n$, or 0 */
    char letter;
} Conversion;

static void complain(Formatter *formatter, Text subject, const char *problem) {
    formatter->unportable = true;
    formatter->complain(formatter->context, subject, problem);
}

static void drain(Formatter *formatter) {
    if (UNLIKELY(formatter->out->length >= CHUNK) && !formatter->drain(formatter->context))
        formatter->stopped = true;
}

static inline void pad(Formatter *formatter, char filler, size_t length, int width) {
    while (width > 0 && length < (size_t)width && !formatter->stopped) {
        size_t count = (size_t)width - length < CHUNK ? (size_t)width - length : CHUNK;
        buffer_add_repeated(formatter->out, filler, count);
        length += count;
        drain(formatter);
    }
}

/* NULL once they have run out. */
static const char *take_operand(Formatter *formatter, int position) {
    size_t index = position ? formatter->first + (size_t)position - 1 : formatter->next;
    formatter->next = index + 1;
    if (formatter->next > formatter->used)
        formatter->used = formatter->next;
    return index < formatter->count ? formatter->operands[index] : NULL;
}

static bool is_character_constant(const char *operand) {
    return operand[0] == '\'' || operand[0] == '"';
}

static uint32_t character_constant(Formatter *formatter, const char *operand) {
    Text text = text_of(operand + 1);
    unsigned char first = (unsigned char)text.data[0];
    formatter->unportable |= text.length != 1 || first >= 0x80;
    return first < 0x80 ? first : formatter->character_code(formatter->context, text);
}

/* Follows a call of strtoimax or its kin. */
static void check_number(Formatter *formatter, const char *operand, const char *end) {
    if (errno == ERANGE)
        complain(formatter, text_of(operand), "number out of range");
    else if (*end)
        complain(formatter, text_of(operand), "bad number");
    formatter->unportable |= !*operand;
}

/* The bits of the value, signed or not. */
static uint64_t take_integer(Formatter *formatter, int position, bool is_signed) {
    const char *operand = take_operand(formatter, position);
    int64_t number = 0;
    if (!operand || number_parse_canonical(text_of(operand), &number))
        return (uint64_t)number;
    if (is_character_constant(operand))
        return character_constant(formatter, operand);
    char *end;
    errno = 0;
    uint64_t bits = is_signed ? (uint64_t)strtoimax(operand, &end, 0) : strtoumax(operand, &end, 0);
    check_number(formatter, operand, end);
    return bits;
}

static long double take_float(Formatter *formatter, int position) {
    const char *operand = take_operand(formatter, position);
    if (!operand)
        return 0;
    if (is_character_constant(operand))
        return character_constant(formatter, operand);
    char *end;
    errno = 0;
    long double number = strtold(operand, &end);
    check_number(formatter, operand, end);
    return number;
}

static void add_text(Formatter *formatter, const Conversion *conversion, Text text) {
    if (conversion->precision >= 0 && text.length > (size_t)conversion->precision)
        text.length = (size_t)conversion->precision;
    if (!conversion->left)
        pad(formatter, ' ', text.length, conversion->width);
    buffer_add(formatter->out, text);
    if (conversion->left)
        pad(formatter, ' ', text.length, conversion->width);
}

static void convert_escaped(Formatter *formatter, const Conversion *conversion, Text operand) {
    Buffer text = {0};
    EscapeResult result =
        escape_add_all(&text, operand.data, FORMAT_ESCAPES | ESCAPE_ZERO_OCTAL | ESCAPE_STOP);
    add_text(formatter, conversion, buffer_text(&text));
    buffer_free(&text);
    formatter->unportable |= result != ESCAPES_KNOWN;
    formatter->stopped |= result == ESCAPES_STOPPED;
}

static void convert_string(Formatter *formatter, Conversion *conversion) {
    const char *operand = take_operand(formatter, conversion->position);
    Text text = text_of(operand ? operand : "");
    formatter->unportable |= conversion->zero || conversion->alternate;
    if (conversion->letter == 'b') {
        convert_escaped(formatter, conversion, text);
        return;
    }
    if (conversion->letter == 'c') {
        formatter->unportable |= conversion->precision >= 0 || text.length == 0;
        conversion->precision = -1;
        text.length = 1;
    }
    add_text(formatter, conversion, text);
}

/* Writes backward from `end`. Zero has no digits. */
static inline Text write_digits(char *end, uint64_t magnitude, unsigned base, const char *digits) {
    char *start = end;
    for (; magnitude; magnitude /= base)
        *--start = digits[magnitude % base];
    return (Text){start, (size_t)(end - start)};
}

static Text digits_for(char letter, uint64_t magnitude, char *end) {
    if (letter == 'x' || letter == 'X')
        return write_digits(end, magnitude, 16,
                            letter == 'x' ? "0123456789abcdef" : "0123456789ABCDEF");
    return letter == 'o' ? write_digits(end, magnitude, 8, "01234567")
                         : write_digits(end, magnitude, 10, "0123456789");
}

static void add_integer(Formatter *formatter, const Conversion *conversion, Text prefix,
                        Text digits) {
    int least = conversion->precision < 0 ? 1 : conversion->precision;
    if (conversion->alternate && conversion->letter == 'o' && (size_t)least <= digits.length)
        least = (int)digits.length + 1;
    if (conversion->zero && !conversion->left && conversion->precision < 0 &&
        conversion->width - (int)prefix.length > least)
        least = conversion->width - (int)prefix.length;
    size_t length = prefix.length + (digits.length > (size_t)least ? digits.length : (size_t)least);
    if (!conversion->left)
        pad(formatter, ' ', length, conversion->width);
    buffer_add(formatter->out, prefix);
    pad(formatter, '0', digits.length, least);
    buffer_add(formatter->out, digits);
    if (conversion->left)
        pad(formatter, ' ', length, conversion->width);
}

static void convert_integer(Formatter *formatter, const Conversion *conversion) {
    char letter = conversion->letter;
    bool is_signed = letter == 'd' || letter == 'i';
    uint64_t magnitude = take_integer(formatter, conversion->position, is_signed);
    Text prefix = TEXT("");
    if (is_signed && magnitude > INT64_MAX) {
        magnitude = 0 - magnitude;
        prefix = TEXT("-");
    } else if (is_signed && (conversion->plus || conversion->space)) {
        prefix = conversion->plus ? TEXT("+") : TEXT(" ");
    } else if (conversion->alternate && magnitude && (letter == 'x' || letter == 'X')) {
        prefix = letter == 'x' ? TEXT("0x") : TEXT("0X");
    }
    formatter->unportable |= conversion->alternate && (is_signed || letter == 'u');
    char room[NUMBER_SIZE];
    add_integer(formatter, conversion, prefix, digits_for(letter, magnitude, room + sizeof room));
}

/* The C library does the digits, from a format that holds only what has been checked. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
static void convert_float(Formatter *formatter, const Conversion *conversion) {
    char format[sizeof "%-+ #0*.*Lf"] = "%";
    char *end = format + 1;
    const bool flags[] = {conversion->left, conversion->plus, conversion->space,
                          conversion->alternate, conversion->zero};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (flags[i])
            *end++ = "-+ #0"[i];
    *stpcpy(end, "*.*L") = conversion->letter;
    formatter->has_floats = true;
    buffer_printf(formatter->out, format, conversion->width, conversion->precision,
                  take_float(formatter, conversion->position));
}
#pragma GCC diagnostic pop

/* Gives INT_MAX for anything that large. */
static int read_decimal(const char **cursor) {
    int64_t number = 0;
    for (; is_digit(**cursor); ++*cursor)
        if (number < INT_MAX)
            number = number * 10 + (**cursor - '0');
    return number < INT_MAX ? (int)number : INT_MAX;
}

static inline int read_position(Formatter *formatter, const char **cursor) {
    const char *end = *cursor;
    int position = read_decimal(&end);
    if (position == 0 || *end != '$')
        return 0;
    *cursor = end + 1;
    formatter->unportable = true;
    return position;
}

/* A width or a precision. */
static inline int read_size(Formatter *formatter, const char **cursor) {
    if (**cursor != '*')
        return read_decimal(cursor);
    ++*cursor;
    int64_t size = (int64_t)take_integer(formatter, read_position(formatter, cursor), true);
    return size >= INT_MAX ? INT_MAX : size <= -INT_MAX ? -INT_MAX : (int)size;
}

static const char *read_flags(Formatter *formatter, const char *cursor, Conversion *conversion) {
    for (;; cursor++) {
        if (*cursor == '-')
            conversion->left = true;
        else if (*cursor == '0')
            conversion->zero = true;
        else if (*cursor == '+')
            conversion->plus = true;
        else if (*cursor == ' ')
            conversion->space = true;
        else if (*cursor == '#')
            conversion->alternate = true;
        else if (*cursor == '\'')
            formatter->unportable = true;
        else
            return cursor;
    }
}

/* Returns where its letter is. C's length modifiers are passed over. */
static const char *read_conversion(Formatter *formatter, const char *cursor,
                                   Conversion *conversion) {
    conversion->position = read_position(formatter, &cursor);
    cursor = read_flags(formatter, cursor, conversion);
    conversion->width = read_size(formatter, &cursor);
    if (conversion->width < 0) {
        conversion->left = true;
        conversion->width = -conversion->width;
    }
    if (*cursor == '.') {
        cursor++;
        conversion->precision = read_size(formatter, &cursor);
    }
    while (*cursor == 'l' || *cursor == 'h' || *cursor == 'L' || *cursor == 'j' || *cursor == 'z' ||
           *cursor == 't')
        cursor++;
    conversion->letter = *cursor;
    return cursor;
}

static const char *apply_conversion(Formatter *formatter, Conversion *conversion) {
    int size =
        conversion->width > conversion->precision ? conversion->width : conversion->precision;
    if (size == INT_MAX)
        return "field is too wide";
    switch (conversion->letter) {
    case 's':
    case 'b':
    case 'c':
        convert_string(formatter, conversion);
        return NULL;
    case 'd':
    case 'i':
    case 'o':
    case 'u':
    case 'x':
    case 'X':
        convert_integer(formatter, conversion);
        return NULL;
    default:
        if (!is_one_of(conversion->letter, "aAeEfFgG"))
            return "bad conversion";
        if (size > WIDEST_FLOAT)
            return "field is too wide";
        convert_float(formatter, conversion);
        return NULL;
    }
}

/* Returns what follows the conversion that starts at `percent`. */
static const char *convert(Formatter *formatter, const char *percent) {
    if (percent[1] == '%') {
        buffer_add_char(formatter->out, '%');
        return percent + 2;
    }
    Conversion conversion = {.precision = -1};
    const char *letter = read_conversion(formatter, percent + 1, &conversion);
    const char *end = letter + (*letter != '\0');
    formatter->unportable |= *letter == 'b' && letter > percent + 1;
    const char *problem = apply_conversion(formatter, &conversion);
    if (problem) {
        complain(formatter, (Text){percent, (size_t)(end - percent)}, problem);
        formatter->stopped = true;
    }
    return end;
}

static void format_once(Formatter *formatter, const char *cursor) {
    while (*cursor && !formatter->stopped) {
        if (*cursor == '%')
            cursor = convert(formatter, cursor);
        else if (*cursor != '\\')
            buffer_add_char(formatter->out, *cursor++);
        else if (escape_add_one(formatter->out, &cursor, FORMAT_ESCAPES) != ESCAPES_KNOWN)
            formatter->unportable = true;
    }
}

void format_operands(Formatter *formatter, const char *format) {
    do {
        formatter->first = formatter->next = formatter->used;
        format_once(formatter, format);
        drain(formatter);
    } while (formatter->used > formatter->first && formatter->used < formatter->count &&
             !formatter->stopped);
    formatter->unportable |= formatter->used < formatter->count;
}
