/* getopts. */
#include "builtins/names.h"

typedef struct Scan {
    Shell *sh;
    int32_t style;
    const char *letters;
    const char *name;
    bool silent;
    char **words;
    size_t count;
    size_t word;   /* the number of words that have been started */
    size_t letter; /* where the next flag is in the latest of them, or 0 */
} Scan;

static void load_place(Scan *scan) {
    Shell *sh = scan->sh;
    if (scan->style == GETOPTS_PRIVATE) {
        scan->word = sh->arguments.option_word;
        scan->letter = sh->arguments.option_letter;
        return;
    }
    Value *index = variable_value(sh, variable_find(sh, TEXT("OPTIND")), 0);
    int64_t number = index && value_find_number(index) ? index->number : 1;
    scan->letter = sh->variables.option_letter;
    scan->word = number < 1 ? 0 : (size_t)number - (scan->letter == 0);
    /* The arguments may have been changed in the middle of a word. */
    if (scan->letter && (scan->word == 0 || scan->word > scan->count ||
                         scan->letter >= strlen(scan->words[scan->word - 1])))
        scan->letter = 0;
}

static void store_place(const Scan *scan, bool ended) {
    Shell *sh = scan->sh;
    variable_put_number(sh, "OPTIND", (int64_t)scan->word + (scan->letter == 0));
    sh->variables.option_letter = scan->letter;
    if (scan->style == GETOPTS_PRIVATE) {
        sh->arguments.option_word = ended ? 0 : scan->word;
        sh->arguments.option_letter = scan->letter;
    }
}

/* False at the end of the flags. */
static bool reach_flag(Scan *scan) {
    if (scan->letter)
        return true;
    const char *word = scan->word < scan->count ? scan->words[scan->word] : "";
    bool plus = word[0] == '+' && word[1] && decided_by(scan->sh, FEATURE_GETOPTS) == GETOPTS_PLUS;
    if ((word[0] != '-' && !plus) || !word[1])
        return false;
    scan->word++;
    scan->letter = strcmp(word, "--") != 0;
    return scan->letter;
}

static void report(const Scan *scan, Text result, const char *argument) {
    Shell *sh = scan->sh;
    Variable *variable = variable_make(sh, TEXT("OPTARG"));
    if (argument)
        variable_assign(sh, variable, 0, text_of(argument));
    else if (scan->style == GETOPTS_OPTIND || scan->style == GETOPTS_PLUS)
        variable_unset(sh, variable);
    assign_by_name(sh, scan->name, result);
}

static void report_problem(const Scan *scan, char letter, const char *problem, Text silent_result) {
    char flag[] = {letter, '\0'};
    if (!scan->silent && scan->style == GETOPTS_PRIVATE)
        buffer_printf(&scan->sh->output, "getopts: -%c: %s\n", letter, problem);
    else if (!scan->silent)
        complainf(scan->sh, "getopts: -%c: %s", letter, problem);
    report(scan, scan->silent ? silent_result : TEXT("?"), scan->silent ? flag : NULL);
}

static void take_flag(Scan *scan) {
    const char *word = scan->words[scan->word - 1];
    char letter = word[scan->letter++];
    const char *rest = word + scan->letter;
    const char *found = letter == ':' ? NULL : strchr(scan->letters, letter);
    bool wants_argument = found && found[1] == ':';
    const char *argument = NULL;
    if (!*rest || wants_argument)
        scan->letter = 0;
    if (wants_argument && (*rest || scan->word < scan->count))
        argument = *rest ? rest : scan->words[scan->word++];
    store_place(scan, false);
    if (!found)
        report_problem(scan, letter, "unknown option", TEXT("?"));
    else if (wants_argument && !argument)
        report_problem(scan, letter, "argument expected", TEXT(":"));
    else
        report(scan, text_from((Text){(char[]){'+', letter}, 2}, word[0] != '+'), argument);
}

int builtin_getopts(Shell *sh, Call *call) {
    Scan scan = {.sh = sh,
                 .style = shell_feature(sh, FEATURE_GETOPTS),
                 .words = sh->arguments.items,
                 .count = sh->arguments.count};
    flags_skip_double_dash(sh, call);
    size_t count = operand_count(call);
    if (count < 2 || (count > 2 && decided_by(sh, FEATURE_GETOPTS) == GETOPTS_PRIVATE))
        fail(sh, MESSAGE_ARGUMENT_COUNT, TEXT("getopts"));
    scan.letters = call->operands[0];
    scan.silent = scan.letters[0] == ':';
    scan.name = call->operands[1];
    if (count > 2) {
        scan.words = call->operands + 2;
        scan.count = count - 2;
    }
    load_place(&scan);
    if (reach_flag(&scan)) {
        take_flag(&scan);
        return 0;
    }
    store_place(&scan, true);
    if (scan.style != GETOPTS_PLUS)
        report(&scan, TEXT("?"), NULL);
    return 1;
}
