#include "builtins/escapes.h"

#include "base/number.h"

static const char *add_code(Buffer *out, const char *digits, unsigned base, int most) {
    unsigned code = 0;
    for (; most > 0 && digit_value(*digits) < base; most--)
        code = code * base + digit_value(*digits++);
    buffer_add_char(out, (char)code);
    return digits;
}

static char control_character(char letter, unsigned escapes) {
    static const char controls[256] = {
        ['b'] = '\b', ['f'] = '\f', ['n'] = '\n',  ['r'] = '\r',
        ['t'] = '\t', ['v'] = '\v', ['\\'] = '\\',
    };
    if (letter == 'a' && (escapes & ESCAPE_BELL))
        return '\a';
    if (letter == 'e' && (escapes & ESCAPE_GNU))
        return '\033';
    return controls[(unsigned char)letter];
}

EscapeResult escape_add_one(Buffer *out, const char **cursor, unsigned escapes) {
    const char *letter = ++*cursor;
    char control = control_character(*letter, escapes);
    if (control) {
        buffer_add_char(out, control);
        ++*cursor;
    } else if (*letter == '0' && (escapes & ESCAPE_ZERO_OCTAL)) {
        *cursor = add_code(out, letter + 1, 8, 3);
    } else if (digit_value(*letter) < 8 && (escapes & ESCAPE_OCTAL)) {
        *cursor = add_code(out, letter, 8, 3);
    } else if (*letter == 'x' && (escapes & ESCAPE_GNU) && digit_value(letter[1]) < 16) {
        *cursor = add_code(out, letter + 1, 16, 2);
    } else if (*letter == 'c' && (escapes & ESCAPE_STOP)) {
        return ESCAPES_STOPPED;
    } else {
        buffer_add_char(out, '\\');
        return ESCAPES_UNKNOWN;
    }
    return ESCAPES_KNOWN;
}

EscapeResult escape_add_all(Buffer *out, const char *string, unsigned escapes) {
    EscapeResult gravest = ESCAPES_KNOWN;
    for (const char *backslash; (backslash = strchr(string, '\\'));) {
        buffer_add(out, (Text){string, (size_t)(backslash - string)});
        string = backslash;
        EscapeResult result = escape_add_one(out, &string, escapes);
        if (result == ESCAPES_STOPPED)
            return result;
        if (result > gravest)
            gravest = result;
    }
    buffer_add_string(out, string);
    return gravest;
}
