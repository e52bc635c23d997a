/* echo in each flavour, and its relatives print and nlecho. */
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

#include "builtins/escapes.h"
#include "builtins/utility.h"

typedef struct Manner {
    unsigned escapes; /* 0 leaves backslashes alone */
    bool newline;
} Manner;

static void add_words(Buffer *out, char *const *words, Manner manner) {
    for (char *const *word = words; *word; word++) {
        if (word != words)
            buffer_add_char(out, ' ');
        if (!manner.escapes)
            buffer_add_string(out, *word);
        else if (escape_add_all(out, *word, manner.escapes) == ESCAPES_STOPPED)
            return;
    }
    if (manner.newline)
        buffer_add_char(out, '\n');
}

static unsigned escapes_of(const Dialect *dialect) {
    return ESCAPE_STOP | ESCAPE_ZERO_OCTAL |
           (feature(dialect, FEATURE_BELL_ESCAPE) ? ESCAPE_BELL : 0);
}

static bool is_flag(const char *word, char letter) {
    return word && word[0] == '-' && word[1] == letter && !word[2];
}

static char *const *read_gnu_flags(char *const *words, Manner *manner) {
    unsigned escapes = manner->escapes | ESCAPE_GNU;
    manner->escapes = 0;
    for (; *words && (*words)[0] == '-' && (*words)[1]; words++) {
        const char *letter = *words + 1;
        if (letter[strspn(letter, "neE")])
            break;
        for (; *letter; letter++) {
            if (*letter == 'n')
                manner->newline = false;
            else
                manner->escapes = *letter == 'e' ? escapes : 0;
        }
    }
    return words;
}

/* Returns the words that are left. */
static char *const *read_echo_flags(int32_t flavour, char *const *words, Manner *manner) {
    switch (flavour) {
    case ECHO_SYSV:
        return words;
    case ECHO_GNU:
        return read_gnu_flags(words, manner);
    case ECHO_BSD:
        manner->escapes = 0;
        manner->newline = !*words || strncmp(*words, "-n", 2) != 0;
        return words + !manner->newline;
    default:
        manner->newline = !is_flag(*words, 'n');
        return words + (!manner->newline || (flavour == ECHO_HYBRID_E && is_flag(*words, 'e')));
    }
}

static inline void echo(Buffer *out, int32_t flavour, unsigned escapes, char *const *words) {
    Manner manner = {escapes, true};
    words = read_echo_flags(flavour, words, &manner);
    add_words(out, words, manner);
}

/* Blames `which` if the words come out differently with that flavour and those escapes. */
static void compare_echo(Shell *sh, char *const *words, Feature which, int32_t flavour,
                         unsigned escapes) {
    Buffer theirs = {0};
    echo(&theirs, flavour, escapes, words);
    bool same = text_equal(buffer_text(&theirs), buffer_text(&sh->output));
    buffer_free(&theirs);
    if (!same)
        depends_on(sh, which);
}

int builtin_echo(Shell *sh, Call *call) {
    int32_t flavour = shell_feature(sh, FEATURE_ECHO);
    unsigned escapes = escapes_of(sh->dialect);
    echo(&sh->output, flavour, escapes, call->operands);
    if (UNLIKELY(sh->warnings) && warn_target(sh)) {
        const Dialect *target = warn_target(sh);
        compare_echo(sh, call->operands, FEATURE_ECHO, feature(target, FEATURE_ECHO), escapes);
        compare_echo(sh, call->operands, FEATURE_BELL_ESCAPE, flavour, escapes_of(target));
    }
    return 0;
}

int builtin_nlecho(Shell *sh, Call *call) {
    for (char **word = call->operands; *word; word++)
        output_line(sh, text_of(*word));
    return 0;
}

/* The digit of -u may be a word of its own. */
static int read_descriptor(Shell *sh, FlagReader *flags) {
    const char *digits = flags->argument;
    const char *next = *flags->call->operands;
    if (!digits && !*flags->rest && next && is_digit(next[0]) && !next[1])
        digits = *flags->call->operands++;
    if (!digits)
        return STDOUT_FILENO;
    int64_t fd;
    if (!number_parse(text_of(digits), &fd) || fd > INT_MAX ||
        (fd > STDERR_FILENO && (descriptor_holder(sh, (int)fd) || fcntl((int)fd, F_GETFD) < 0)))
        fail(sh, MESSAGE_BAD_DESCRIPTOR, text_of(digits));
    return (int)fd;
}

static int coprocess_input(Shell *sh) {
    if (sh->descriptors.to_coprocess < 0)
        fail(sh, MESSAGE_NO_COPROCESS, TEXT("print"));
    return sh->descriptors.to_coprocess;
}

enum { TO_HISTORY = -1 };

/* Returns where the text goes. After the word with -R, only -n is a flag. */
static int read_print_flags(Shell *sh, Call *call, Manner *manner) {
    FlagReader flags = {.call = call};
    bool like_bsd = false;
    int fd = STDOUT_FILENO;
    for (char flag; !(like_bsd && !*flags.rest) && (flag = flag_next(sh, &flags));) {
        like_bsd |= flag == 'R';
        if (flag == 'R' || flag == 'r')
            manner->escapes = 0;
        else if (flag == 'n')
            manner->newline = false;
        else if (flag == 'u' || flag == 'p')
            fd = flag == 'u' ? read_descriptor(sh, &flags) : coprocess_input(sh);
        else if (flag == 's')
            fd = TO_HISTORY;
    }
    bool after_double_dash = flags.rest && *flags.rest;
    if (like_bsd && is_flag(*call->operands, 'n')) {
        manner->newline = false;
        call->operands++;
    } else if (!like_bsd && !after_double_dash && *call->operands &&
               strcmp(*call->operands, "-") == 0) {
        call->operands++;
    }
    return fd;
}

static void print_to_history(Shell *sh, char *const *words, unsigned escapes) {
    shell_need_process(sh);
    add_words(&sh->output, words, (Manner){escapes, false});
    Text entry = arena_text(&sh->scratch, buffer_text(&sh->output));
    sh->output.length = 0;
    if (sh->services.add_history)
        sh->services.add_history(sh, entry);
}

int builtin_print(Shell *sh, Call *call) {
    Manner manner = {escapes_of(sh->dialect), true};
    int fd = read_print_flags(sh, call, &manner);
    if (fd == TO_HISTORY) {
        print_to_history(sh, call->operands, manner.escapes);
        return 0;
    }
    output_divert(sh, fd);
    add_words(&sh->output, call->operands, manner);
    if (UNLIKELY(sh->warnings) && warn_target(sh) && manner.escapes && manner.newline)
        compare_echo(sh, call->operands, FEATURE_BELL_ESCAPE, ECHO_SYSV,
                     escapes_of(warn_target(sh)));
    return 0;
}
