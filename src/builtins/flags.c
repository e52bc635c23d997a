/* Reads a built-in's flags as its entry in the table describes them. */
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

#include "builtins/builtin.h"

static bool start_word(FlagReader *flags, const char *accepted) {
    Call *call = flags->call;
    const char *word = *call->operands;
    if (flags->ended || !word || !(word[0] == '-' || (word[0] == '+' && flags->takes_plus)) ||
        !word[1])
        return false;
    call->operands++;
    flags->plus = word[0] == '+';
    flags->rest = word + 1;
    return accepted[0] != '-' || strcmp(word, "--") != 0;
}

static void read_argument(Shell *sh, FlagReader *flags, char kind) {
    Call *call = flags->call;
    if (kind == ':') {
        flags->argument = *flags->rest ? flags->rest : *call->operands;
        if (!flags->argument)
            fail(sh, MESSAGE_ARGUMENT_EXPECTED, text_of(call->words[0]));
        call->operands += !*flags->rest;
        flags->rest = "";
    } else if (kind == '#' && is_digit(*flags->rest)) {
        size_t length = strspn(flags->rest, "0123456789");
        flags->argument = arena_string(&sh->scratch, (Text){flags->rest, length});
        flags->rest += length;
    }
}

static _Noreturn void fail_unknown(Shell *sh, const FlagReader *flags, char letter) {
    const Call *call = flags->call;
    complain(sh, MESSAGE_BAD_OPTION,
             text_of(arena_printf(&sh->scratch, "%s %c%c", call->words[0], flags->plus ? '+' : '-',
                                  letter)));
    hint_flag(sh, call->id, letter);
    give_up(sh, error_status(sh));
}

char flag_next(Shell *sh, FlagReader *flags) {
    const char *accepted = dialect_flags(sh->dialect, flags->call->id);
    flags->argument = NULL;
    if (!flags->rest || !*flags->rest)
        flags->ended = !*accepted || !start_word(flags, accepted);
    if (flags->ended)
        return 0;
    char letter = *flags->rest++;
    const char *found =
        letter == ':' || letter == '#' || letter == '-' ? NULL : strchr(accepted, letter);
    if (!found)
        fail_unknown(sh, flags, letter);
    depends_on_flag(sh, flags->call->id, letter);
    read_argument(sh, flags, found[1]);
    return letter;
}

void flags_skip(Shell *sh, Call *call) {
    FlagReader flags = {.call = call};
    while (flag_next(sh, &flags))
        continue;
}

int flag_descriptor(Shell *sh, const char *digits) {
    int64_t fd;
    if (!number_parse(text_of(digits), &fd) || fd < 0 || fd > INT_MAX ||
        (fd > STDERR_FILENO && (descriptor_holder(sh, (int)fd) || fcntl((int)fd, F_GETFD) < 0)))
        fail(sh, MESSAGE_BAD_DESCRIPTOR, text_of(digits));
    return (int)fd;
}
