/* printf. Standing in for the program, it holds its output back until it is sure of all of it. */
#include <langinfo.h>
#include <locale.h>

#include "base/utf8.h"
#include "builtins/format.h"
#include "builtins/utility.h"

enum { MOST_HELD_BACK = 16 << 20 };

typedef struct Printing {
    Shell *sh;
    bool as_utility;
    bool failed;
} Printing;

static void complain_of(void *context, Text subject, const char *problem) {
    Printing *printing = context;
    printing->failed = true;
    if (printing->as_utility)
        return;
    output_flush(printing->sh);
    complainf(printing->sh, "printf: %.*s: %s", TEXT_ARGS(subject), problem);
}

static bool drain(void *context) {
    Printing *printing = context;
    Shell *sh = printing->sh;
    bool going = printing->as_utility ? sh->output.length < MOST_HELD_BACK : output_flush(sh);
    printing->failed |= !going;
    return going;
}

static uint32_t character_code(void *context, Text text) {
    const Printing *printing = context;
    uint32_t code = (unsigned char)text.data[0];
    uint32_t wide;
    return shell_is_utf8(printing->sh) && utf8_decode(text, &wide) > 1 ? wide : code;
}

static bool programs_use_decimal_dot(Shell *sh) {
    const char *name = program_locale(sh, "LC_NUMERIC");
    locale_t locale = name ? newlocale(LC_NUMERIC_MASK, name, (locale_t)0) : (locale_t)0;
    if (!locale)
        return true;
    bool dot = strcmp(nl_langinfo_l(RADIXCHAR, locale), ".") == 0;
    freelocale(locale);
    return dot;
}

int builtin_printf(Shell *sh, Call *call) {
    bool dashes = *call->operands && strncmp(*call->operands, "--", 2) == 0;
    if (dashes && !(*call->operands)[2])
        call->operands++;
    else if (dashes && call->as_utility && is_name_start((*call->operands)[2]))
        return STATUS_HAND_OVER;
    if (!*call->operands && call->as_utility)
        return STATUS_HAND_OVER;
    if (!*call->operands)
        fail(sh, MESSAGE_ARGUMENT_EXPECTED, TEXT("printf"));
    Printing printing = {.sh = sh, .as_utility = call->as_utility};
    Formatter formatter = {
        .out = &sh->output,
        .operands = call->operands + 1,
        .count = operand_count(call) - 1,
        .context = &printing,
        .complain = complain_of,
        .drain = drain,
        .character_code = character_code,
    };
    format_operands(&formatter, *call->operands);
    if (call->as_utility && (printing.failed || formatter.unportable ||
                             (formatter.has_floats && !programs_use_decimal_dot(sh)))) {
        sh->output.length = 0;
        return STATUS_HAND_OVER;
    }
    return printing.failed;
}
