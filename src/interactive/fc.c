#include "interactive/fc.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/io.h"
#include "builtins/builtin.h"
#include "exec/job_control.h"
#include "exec/script.h"
#include "interactive/support.h"

enum { DEFAULT_LISTING = 16 };

static void remove_file(void *path) {
    unlink(path);
}

static char *write_temporary(Shell *sh, Text text) {
    const char *directory = setting_or(sh, "TMPDIR", "/tmp");
    char *path = arena_printf(&sh->scratch, "%s%s/kinsh-fc.XXXXXX", *directory == '/' ? "" : "./",
                              directory);
    int fd = mkstemp(path);
    if (fd < 0)
        fail_errno(sh, MESSAGE_CANNOT_CREATE, text_of(path));
    bool written = write_all(fd, text.data, text.length) && write_all(fd, "\n", 1);
    int cause = written ? 0 : errno;
    if (close(fd) != 0 && written)
        cause = errno;
    if (cause) {
        unlink(path);
        failf(sh, "%s: %s", path, strerror(cause));
    }
    return path;
}

static Text read_back(Shell *sh, const char *path) {
    Buffer edited = {0};
    int cause = read_file(path, &edited) ? 0 : errno;
    buffer_drop_nuls(&edited, 0);
    if (edited.length && edited.data[edited.length - 1] != '\n')
        buffer_add_char(&edited, '\n');
    Text text = buffer_move_to_arena(&edited, &sh->scratch);
    errno = cause;
    if (cause)
        fail_errno(sh, MESSAGE_CANNOT_OPEN, text_of(path));
    return text;
}

static bool has_just_stopped(Shell *sh, const Job *job) {
    return job && job->changed && job_state(job) == JOB_STOPPED &&
           sh->status == job_status(sh, job);
}

/* Once this returns, nothing is left to run the edited text, so the editor has to finish first. */
static void run_editor(Shell *sh, Text command) {
    run_text(sh, command, TEXT("fc"));
    while (has_just_stopped(sh, sh->jobs.first)) {
        complainf(sh, "the editor of a command cannot be suspended");
        sh->status = job_continue(sh, sh->jobs.first, true);
    }
}

Text edit_in_file(Shell *sh, const char *editor, Text text) {
    /* Its user may not write files, and every editor can run commands. */
    if (shell_is_restricted(sh))
        fail(sh, MESSAGE_RESTRICTED, text_of(editor));
    char *path = write_temporary(sh, text);
    Cleanup cleanup;
    cleanup_push(&sh->unwind, &cleanup, remove_file, path);
    Buffer command = {0};
    buffer_printf(&command, "%s ", editor);
    buffer_add_shell_word(&command, text_of(path));
    run_editor(sh, buffer_move_to_arena(&command, &sh->scratch));
    Text edited = sh->status == 0 ? read_back(sh, path) : TEXT("");
    cleanup_pop(&sh->unwind, &cleanup);
    return edited;
}

static void end_rerun(void *history) {
    ((History *)history)->rerunning = false;
}

static int rerun(Shell *sh, History *history, Text command) {
    Cleanup cleanup;
    history_replace_current(sh, history, command);
    history->rerunning = true;
    cleanup_push(&sh->unwind, &cleanup, end_rerun, history);
    run_text(sh, command, TEXT("fc"));
    cleanup_pop(&sh->unwind, &cleanup);
    return sh->status;
}

/* The entries that an operand can name. */
typedef struct Candidates {
    Shell *sh;
    HistoryView view;
    int64_t current;
    size_t before; /* how many there are up to the previous command; offsets count back from it */
} Candidates;

static Candidates candidates_of(Shell *sh, History *history) {
    history_refresh(sh, history);
    HistoryView view = history_view(sh, history);
    view.count -= view.count && view.entries[view.count - 1].number == history->current;
    size_t before = history_text(view, history->previous)
                        ? history_rank(view, history->previous) + 1
                        : view.count;
    return (Candidates){sh, view, history->current, before};
}

static bool is_number(const char *word) {
    return text_is_digits(text_of(word + is_one_of(word[0], "+-")));
}

static _Noreturn void fail_to_find(const Candidates *candidates, const char *word) {
    failf(candidates->sh, "fc: %s: not in the history", word);
}

/* Unless `exact`, a number that is out of range means the nearest entry. */
static size_t locate_number(const Candidates *candidates, const char *word, bool exact) {
    HistoryView view = candidates->view;
    int64_t number;
    if (!number_parse(text_of(word + is_one_of(word[0], "+-")), &number))
        number = INT64_MAX;
    bool offset = word[0] == '-';
    bool present = offset ? number > 0 && (uint64_t)number <= candidates->before
                          : history_text(view, number) != NULL;
    if (exact && !present)
        fail_to_find(candidates, word);
    size_t index = history_rank(view, number);
    if (offset)
        index = (uint64_t)number < candidates->before ? candidates->before - (size_t)number : 0;
    return index < view.count ? index : view.count - 1;
}

static size_t locate(const Candidates *candidates, const char *word, bool exact) {
    if (candidates->view.count == 0)
        failf(candidates->sh, "fc: the history is empty");
    if (is_number(word))
        return locate_number(candidates, word, exact);
    for (size_t i = candidates->view.count; i-- > 0;) {
        const HistoryEntry *entry = &candidates->view.entries[i];
        const char *text = entry->text + (is_blank(word[0]) ? 0 : strspn(entry->text, " \t"));
        if (entry->number != candidates->current && text_starts_with(text_of(text), text_of(word)))
            return i;
    }
    fail_to_find(candidates, word);
}

typedef struct Request {
    const char *editor;
    bool lists, unnumbered, reversed, repeats;
} Request;

static bool offset_comes_next(const FlagReader *flags) {
    const char *word = *flags->call->operands;
    return (!flags->rest || !*flags->rest) && word && is_number(word);
}

static Request read_request(Shell *sh, Call *call) {
    Request request = {0};
    FlagReader flags = {.call = call};
    for (char flag; !offset_comes_next(&flags) && (flag = flag_next(sh, &flags));) {
        request.editor = flag == 'e' ? flags.argument : request.editor;
        request.lists |= flag == 'l';
        request.unnumbered |= flag == 'n';
        request.reversed |= flag == 'r';
        request.repeats |= flag == 's';
    }
    if (!request.editor)
        request.editor = setting_or(sh, "FCEDIT", "ed");
    request.repeats |= !request.lists && strcmp(request.editor, "-") == 0;
    return request;
}

typedef struct Selection {
    const HistoryEntry *oldest;
    size_t count;
    bool reversed;
} Selection;

static const HistoryEntry *selected(Selection selection, size_t i) {
    return selection.oldest + (selection.reversed ? selection.count - 1 - i : i);
}

static Selection select_range(const Candidates *candidates, const Request *request, char **words) {
    HistoryView view = candidates->view;
    size_t first = view.count > DEFAULT_LISTING ? view.count - DEFAULT_LISTING : 0;
    if (words[0] || !request->lists)
        first = locate(candidates, words[0] ? words[0] : "-1", false);
    size_t last = request->lists ? view.count - 1 : first;
    if (words[0] && words[1])
        last = locate(candidates, words[1], false);
    return first <= last ? (Selection){view.entries + first, last - first + 1, request->reversed}
                         : (Selection){view.entries + last, first - last + 1, !request->reversed};
}

static void list(Selection selection, bool unnumbered, Buffer *out) {
    for (size_t i = 0; i < selection.count; i++) {
        const HistoryEntry *entry = selected(selection, i);
        if (!unnumbered)
            buffer_printf(out, "%" PRId64, entry->number);
        for (Text rest = text_of(entry->text), line; text_next_piece(&rest, '\n', &line);)
            buffer_printf(out, "\t%.*s\n", TEXT_ARGS(line));
    }
}

static int edit(Shell *sh, History *history, Selection selection, const char *editor) {
    Buffer commands = {0};
    for (size_t i = 0; i < selection.count; i++)
        buffer_printf(&commands, "%s%s", i ? "\n" : "", selected(selection, i)->text);
    Text edited = edit_in_file(sh, editor, buffer_move_to_arena(&commands, &sh->scratch));
    if (edited.length == 0) {
        history_replace_current(sh, history, edited);
        return sh->status;
    }
    write_message(sh, edited);
    return rerun(sh, history, edited);
}

/* Applies old=new to the first place where it fits. */
static const char *substitute_once(Shell *sh, const char *command, const char *change) {
    size_t length = strcspn(change, "=");
    const char *place = strstr(command, arena_string(&sh->scratch, (Text){change, length}));
    if (!place)
        return command;
    return arena_printf(&sh->scratch, "%.*s%s%s", (int)(place - command), command,
                        change + length + 1, place + length);
}

static int repeat(Shell *sh, History *history, const Candidates *candidates, char **words) {
    const char *change = *words && strchr(*words, '=') ? *words++ : NULL;
    if (words[0] && words[1])
        fail(sh, MESSAGE_ARGUMENT_COUNT, TEXT("fc"));
    size_t index = locate(candidates, *words ? *words : "-1", true);
    const char *command = candidates->view.entries[index].text;
    if (change)
        command = substitute_once(sh, command, change);
    Text line = text_of(arena_printf(&sh->scratch, "%s\n", command));
    write_message(sh, line);
    return rerun(sh, history, line);
}

static void refuse_nesting(Shell *sh, const History *history, const Call *call) {
    if (history->rerunning)
        failf(sh, "%s: a command from the history cannot repeat another", call->words[0]);
}

int run_fc(Shell *sh, History *history, Call *call) {
    Request request = read_request(sh, call);
    Candidates candidates = candidates_of(sh, history);
    if (operand_count(call) > 2)
        fail(sh, MESSAGE_ARGUMENT_COUNT, TEXT("fc"));
    if (request.repeats || !request.lists)
        refuse_nesting(sh, history, call);
    if (request.repeats)
        return repeat(sh, history, &candidates, call->operands);
    if (request.lists && candidates.view.count == 0)
        return 0;
    Selection selection = select_range(&candidates, &request, call->operands);
    if (!request.lists)
        return edit(sh, history, selection, request.editor);
    list(selection, request.unnumbered, &sh->output);
    return 0;
}

int run_lc(Shell *sh, History *history, Call *call) {
    const char *name = *call->operands;
    const char *command = history_text(history_view(sh, history), history->previous);
    if (!option(sh, OPTION_INTERACTIVE))
        failf(sh, "lc: the shell is not interactive");
    if (!command || !history->has_previous)
        failf(sh, "lc: there is no earlier command");
    refuse_nesting(sh, history, call);
    if (!name)
        return rerun(sh, history, arena_text(&sh->scratch, text_of(command)));
    if (!text_is_name(text_of(name)))
        fail(sh, MESSAGE_BAD_NAME, text_of(name));
    const char *definition = arena_printf(&sh->scratch, "%s() {\n%s\n}", name, command);
    history_replace_current(sh, history, TEXT(""));
    run_text(sh, text_of(definition), TEXT("lc"));
    return sh->status;
}
