/* kinsh: reads the long options, chooses the dialect, and starts the shell. */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/encoding.h"
#include "base/io.h"
#include "base/stack.h"
#include "builtins/builtin.h"
#include "dialect/load.h"
#include "dialect/shipped.h"
#include "exec/capture.h"
#include "exec/evaluate.h"
#include "exec/image.h"
#include "exec/script.h"
#include "exec/startup.h"
#include "exec/substitute.h"
#include "expand/arithmetic.h"
#include "interactive/session.h"

extern char **environ; // NOLINT(readability-redundant-declaration): POSIX has no header for it

enum { USAGE_STATUS = 2 };

static const char help[] =
    "Usage: kinsh [LONG-OPTION...] [the dialect's own flags] [script [argument...]]\n"
    "A shell that becomes any of its ancestors.\n"
    "\n"
    "  --dialect=SPEC       a dialect's name or a table's path, then any ,feature=value\n"
    "  --inherit            also run children reached through sh or ksh in this dialect\n"
    "  --warn-for=SPEC      report where the run depends on what SPEC does differently\n"
    "  --warn-log=FILE      append those reports to FILE, not to standard error\n"
    "  --list-dialects      list the dialects and the names that select them\n"
    "  --show-dialect=SPEC  print a dialect as a table that can be edited and loaded\n"
    "  --help, --version\n"
    "\n"
    "Without --dialect, the name under which the shell is called chooses the dialect.\n"
    "Under the name kinsh, the script's #! line does; the default is posix.\n";

/* What the command line asks for, before there is a shell. */
typedef struct Request {
    const char *program;
    Text name; /* without its folder or a login shell's minus sign */
    const char *dialect;
    const char *warn_for;
    const char *warn_log;
    bool inherit;
    StringList carried;
    char **words; /* those after the long options */
    Invocation invocation;
    Arena arena;
    Shell shell;
} Request;

static _Noreturn void finish_with(int fd, Buffer *text, int status) {
    bool written = write_all(fd, text->data, text->length);
    if (!written && fd == STDOUT_FILENO) {
        text->length = 0;
        buffer_printf(text, "kinsh: write error: %s\n", strerror(errno));
        write_all(STDERR_FILENO, text->data, text->length);
    }
    _exit(written ? status : USAGE_STATUS);
}

PRINTF_LIKE(1, 2) static _Noreturn void refuse(const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_add_string(&message, "kinsh: ");
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    buffer_add_char(&message, '\n');
    finish_with(STDERR_FILENO, &message, USAGE_STATUS);
}

static const Dialect *load(Request *request, const char *spec) {
    Buffer error = {0};
    const Dialect *dialect = dialect_from_spec(spec, &request->arena, &error);
    if (!dialect)
        refuse("%s", buffer_string(&error));
    return dialect;
}

static void add_links(const Dialect *dialect, Buffer *out) {
    const char *restricted = dialect_string(dialect, STRING_RESTRICTED_LINKS);
    buffer_printf(out, "%s%s%s", dialect_string(dialect, STRING_LINKS), *restricted ? " " : "",
                  restricted);
}

static void list_dialects(Buffer *out) {
    for (size_t i = 0; i < shipped_dialect_count; i++) {
        const Dialect *dialect = &shipped_dialects[i];
        if (feature(dialect, FEATURE_DESCRIBED_ONLY))
            continue;
        Buffer links = {0};
        add_links(dialect, &links);
        buffer_printf(out, "%-9s %-15s %s\n", dialect_name(dialect), buffer_string(&links),
                      dialect_string(dialect, STRING_SUMMARY));
        buffer_free(&links);
    }
}

/* The value of --name=value or --name value, or NULL if the next word is another option. */
static const char *take_value(Request *request, const char *name) {
    const char *word = *request->words;
    size_t length = strlen(name);
    if (strncmp(word, name, length) != 0 || (word[length] && word[length] != '='))
        return NULL;
    if (!word[length] && !*++request->words)
        refuse("%s needs a value", name);
    return word[length] ? word + length + 1 : *request->words;
}

static void answer_question(Request *request) {
    static const char *const names[] = {"--dialect",  "--inherit",       "--warn-for",
                                        "--warn-log", "--list-dialects", "--show-dialect",
                                        "--help",     "--version"};
    const char *word = *request->words;
    const char *spec = take_value(request, "--show-dialect");
    Buffer out = {0};
    if (spec) {
        dialect_show(load(request, spec), &out);
    } else if (strcmp(word, "--help") == 0) {
        buffer_add_string(&out, help);
    } else if (strcmp(word, "--version") == 0) {
        buffer_add_string(&out, PACKAGE_STRING "\n");
    } else if (strcmp(word, "--list-dialects") == 0) {
        list_dialects(&out);
    } else {
        Nearest nearest = {.wanted = {word, strcspn(word, "=")}};
        for (size_t i = 0; i < COUNT_OF(names); i++)
            nearest_consider(&nearest, names[i]);
        refuse("unknown option %s; the nearest is %s", word, nearest.best);
    }
    finish_with(STDOUT_FILENO, &out, 0);
}

static void read_long_option(Request *request) {
    const char *value;
    if ((value = take_value(request, "--dialect")))
        request->dialect = value;
    else if ((value = take_value(request, "--warn-for")))
        request->warn_for = value;
    else if ((value = take_value(request, "--warn-log")))
        request->warn_log = value;
    else if (strcmp(*request->words, "--inherit") == 0)
        request->inherit = true;
    /* With these two, one kinsh hands a script over to the next. */
    else if ((value = take_value(request, "--called")))
        request->invocation.called = value;
    else if ((value = take_value(request, "--carry")))
        string_list_add(&request->arena, &request->carried, (char *)value);
    else
        answer_question(request);
}

/* On a #! line the system passes everything after the program's name as one word. */
static void split_first_word(Request *request) {
    Text rest = text_of(*request->words);
    struct stat status;
    if (!request->words[1] || !strstr(rest.data, " -") || stat(request->words[1], &status) != 0)
        return;
    StringList words = {0};
    for (Text word; text_next_word(&rest, &word);)
        string_list_add(&request->arena, &words, arena_string(&request->arena, word));
    for (char **word = request->words + 1; *word; word++)
        string_list_add(&request->arena, &words, *word);
    request->words = words.items;
}

static bool is_long_option(const char *word) {
    return word && word[0] == '-' && word[1] == '-' && word[2];
}

static void read_long_options(Request *request) {
    if (is_long_option(*request->words))
        split_first_word(request);
    for (; is_long_option(*request->words) && !request->invocation.called; request->words++) {
        bool harmless =
            strcmp(*request->words, "--help") == 0 || strcmp(*request->words, "--version") == 0;
        if (request->invocation.restricted && !harmless)
            refuse("%s: restricted", *request->words);
        read_long_option(request);
    }
}

/* The script's name, supposing that the flags are like POSIX's; NULL if there is none. */
static const char *likely_script(char **words) {
    for (; *words && is_one_of((*words)[0], "-+"); words++) {
        if (strcmp(*words, "--") == 0 || strcmp(*words, "-") == 0)
            return words[1];
        if (strpbrk(*words, "cs"))
            return NULL;
        words += strchr(*words, 'o') && words[1];
    }
    return *words;
}

static const Dialect *dialect_of_script(Request *request, const char *path) {
    Interpreter interpreter;
    bool plain;
    if (!path || !interpreter_of(read_file_head(path, &request->arena, &plain), &interpreter))
        return NULL;
    for (Text word;
         text_is(interpreter.name, "kinsh") && text_next_word(&interpreter.arguments, &word);) {
        if (text_starts_with(word, TEXT("--dialect="))) {
            request->dialect = arena_string(&request->arena, text_from(word, strlen("--dialect=")));
            return load(request, request->dialect);
        }
    }
    const Dialect *dialect = dialect_of_link(interpreter.name, &request->invocation.restricted);
    return dialect && !feature(dialect, FEATURE_DESCRIBED_ONLY) ? dialect : NULL;
}

static _Noreturn void refuse_name(const Request *request) {
    Buffer links = {0};
    for (size_t i = 0; i < shipped_dialect_count; i++) {
        if (!feature(&shipped_dialects[i], FEATURE_DESCRIBED_ONLY)) {
            buffer_add_char(&links, ' ');
            add_links(&shipped_dialects[i], &links);
        }
    }
    refuse("the name `%.*s` selects no dialect; use --dialect, or one of the names kinsh%s",
           TEXT_ARGS(request->name), buffer_string(&links));
}

static const Dialect *choose_dialect(Request *request, const Dialect *linked) {
    if (request->dialect) {
        const Dialect *dialect = load(request, request->dialect);
        Buffer why = {0};
        bool shipped =
            dialect >= shipped_dialects && dialect < shipped_dialects + shipped_dialect_count;
        if ((!shipped || feature(dialect, FEATURE_DESCRIBED_ONLY)) &&
            !dialect_is_runnable(dialect, &why))
            refuse("%s", buffer_string(&why));
        return dialect;
    }
    if (linked && !feature(linked, FEATURE_DESCRIBED_ONLY))
        return linked;
    if (!text_starts_with(request->name, TEXT("kinsh")))
        refuse_name(request);
    const Dialect *named = dialect_of_script(request, likely_script(request->words));
    return named ? named : &shipped_dialects[0];
}

/* A path in the value has to work from any directory. */
static void pass_on(Request *request, const char *option, const char *value, bool is_path) {
    Shell *sh = &request->shell;
    const char *here = is_path && value[0] != '/' ? shell_directory(sh) : NULL;
    Buffer word = {0};
    buffer_add_string(&word, option);
    if (here)
        buffer_printf(&word, "%s/", here);
    buffer_add_string(&word, value);
    string_list_add(&request->arena, &sh->passed_options,
                    arena_string(&request->arena, buffer_text(&word)));
    buffer_free(&word);
}

static bool spec_is_path(const char *spec) {
    Text base = {spec, spec_base_length(spec)};
    for (size_t i = 0; i < shipped_dialect_count; i++)
        if (text_is(base, dialect_name(&shipped_dialects[i])))
            return false;
    return true;
}

static void record_options(Request *request) {
    const char *spec = request->dialect ? request->dialect : dialect_name(request->shell.dialect);
    pass_on(request, "--dialect=", spec, spec_is_path(spec));
    if (request->inherit)
        pass_on(request, "--inherit", "", false);
    if (request->warn_for)
        pass_on(request, "--warn-for=", request->warn_for, spec_is_path(request->warn_for));
    if (request->warn_log)
        pass_on(request, "--warn-log=", request->warn_log, true);
}

static void run_shell(void *data) {
    Request *request = data;
    Shell *sh = &request->shell;
    Invocation *invocation = &request->invocation;
    invocation_read(sh, request->words, invocation);
    if (request->warn_for)
        warnings_start(sh, load(request, request->warn_for), request->warn_log);
    for (size_t i = 0; i < request->carried.count; i++)
        image_receive(sh, request->carried.items[i]);
    if (option(sh, OPTION_INTERACTIVE))
        session_prepare(sh);
    startup_run(sh, invocation);
    if (invocation->command) {
        Source source = source_of_text(text_of(invocation->command));
        run_main_script(sh, &source, !invocation->reads_input);
    }
    if (invocation->script)
        run_script_file(sh, invocation->script, invocation->called);
    else if (invocation->reads_input && option(sh, OPTION_INTERACTIVE))
        session_run(sh);
    else if (invocation->reads_input)
        run_standard_input(sh);
}

int main(int argc, char **argv) {
    Request request = {.program = argc > 0 ? argv[0] : "kinsh", .words = argv + (argc > 0)};
    const char *name = base_name(request.program);
    stack_guard_start(argv);
    request.invocation.login = request.program[0] == '-' || name[0] == '-';
    request.name = text_of(name + (name[0] == '-'));
    const Dialect *linked = dialect_of_link(request.name, &request.invocation.restricted);
    read_long_options(&request);

    Shell *sh = &request.shell;
    shell_start(sh, choose_dialect(&request, linked), environ);
    sh->zero = sh->program = request.program;
    sh->inherit = request.inherit;
    sh->services = (Services){.evaluate = arithmetic_evaluate_based,
                              .substitute = substitute,
                              .leave_capture = leave_capture,
                              .builtins = builtin_table,
                              .add_history = session_add_history,
                              .history_builtin = session_history_builtin};
    record_options(&request);
    shell_exit(sh, shell_protect(sh, run_shell, &request));
}
