/* The formats of printf, where it is a program in one dialect and a built-in in the other. */
#include <stdlib.h>

#include "port/bourne/rules.h"

static Finding *report_format(Port *port, const Word *word, const char *message) {
    return port_report(port, CODE_PRINTF_FORMAT, NO_TRAIT, word->range, "%s", message);
}

static void check_conversions(Port *port, const Word *format) {
    bool takes_operands = false;
    for (const char *at = format->literal.data; (at = strchr(at, '%')) && at[1];) {
        size_t modifiers = strspn(++at, "0123456789$*.-+ #");
        if (memchr(at, '$', modifiers) || (modifiers && at[modifiers] == 'b')) {
            report_format(port, format, "The printf program may refuse this conversion");
            return;
        }
        takes_operands |= *at != '%';
        at += *at == '%';
    }
    if (!takes_operands && format->next)
        report_format(port, format->next, "The printf program may complain of unused operands");
}

static void write_escapes_in_octal(Port *port, const Word *format) {
    Buffer out = {0};
    bool changed = false;
    for (const char *at = format->literal.data; *at;) {
        size_t digits =
            at[0] == '\\' && at[1] == 'x' ? strspn(at + 2, "0123456789abcdefABCDEF") : 0;
        size_t length = digits ? 3U + (digits > 1) : 1U + (at[0] == '\\' && at[1]);
        if (digits)
            buffer_printf(&out, "\\%03lo",
                          strtoul(arena_string(port->arena, (Text){at + 2, length - 2}), NULL, 16));
        else
            buffer_add(&out, (Text){at, length});
        changed |= digits > 0;
        at += length;
    }
    const char *text = port_take(port, &out);
    if (changed)
        port_replace(port, report_format(port, format, "The built-in printf may not know \\x"),
                     format->range, "%s", port_quote(port, text_of(text)));
}

static void check_integer_flags(Port *port, const Word *format) {
    for (const char *at = format->literal.data; (at = strchr(at, '%')) && at[1];) {
        size_t flags = strspn(++at, "-+ #0");
        size_t length = flags + strspn(at + flags, "0123456789.");
        bool has_precision = memchr(at, '.', length);
        if (is_one_of(at[length], "diouxX") &&
            (memchr(at, '#', flags) || (has_precision && memchr(at, '0', flags)))) {
            REPORT(port, PRINTF_FORMAT, PRINTF_INTEGERS, format->range,
                   "%%%.*s may be padded in another way", (int)length + 1, at);
            return;
        }
        at += *at == '%';
    }
}

static void check_command(Port *port, const Site *site) {
    if (site->builtin != BUILTIN_PRINTF || flow_callee(port->flow, site) || is_shadowed(port, site))
        return;
    const Word *format = arguments_of(site);
    if (word_spells(format, "--"))
        format = format->next;
    if (!format || !format->literal.data)
        return;
    if (port_adds(port, FEATURE_PRINTF_INTEGERS))
        check_integer_flags(port, format);
    if (port_loses(port, SET_BUILTINS, BUILTIN_PRINTF))
        check_conversions(port, format);
    /* The Korn shells and their heirs know the escape. */
    else if (port_gains(port, SET_BUILTINS, BUILTIN_PRINTF) &&
             !target_has(port, SET_BUILTINS, BUILTIN_TYPESET))
        write_escapes_in_octal(port, format);
}

const Rule printf_format_rule = {.command = check_command};
