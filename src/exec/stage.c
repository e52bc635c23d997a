/* Saves a pipeline the copies of the shell that would only start a program, or write a line. */
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "exec/capture.h"
#include "exec/command.h"
#include "exec/process.h"
#include "expand/expand.h"

typedef struct Stage {
    Shell *sh;
    Node *node;
    Job *job;
    int input, output;
    int reader; /* the other end of `output`, or -1 for the last stage */
    bool declined;
} Stage;

/* Expanding such a word runs nothing, takes no time, and cannot fail. */
static bool is_harmless(const Word *word) {
    if (word->flags & WORD_EFFECTS)
        return false;
    for (const Part *part = word->parts; part; part = part->next) {
        const Parameter *parameter = part->kind == PART_PARAMETER ? part->parameter : NULL;
        if (parameter &&
            (parameter->modifier == MODIFIER_REQUIRE || parameter->modifier >= MODIFIER_DESCRIBED))
            return false;
    }
    return true;
}

/* The shell still holds the ends of the pipes, under numbers that the script takes to be closed. */
static bool may_see_pipes(const Redirect *redirect) {
    const Word *target = redirect->target;
    bool copies =
        redirect->kind == REDIRECT_DUPLICATE_INPUT || redirect->kind == REDIRECT_DUPLICATE_OUTPUT;
    return copies && !(target->literal.length == 1 && is_one_of(target->literal.data[0], "012-"));
}

static bool is_candidate(const Shell *sh, const Node *node) {
    if (node->kind != NODE_SIMPLE || !node->simple.words || node->simple.assignments ||
        !shortcut(sh, SHORTCUT_PIPELINE) || sh->jobs.controlled || option(sh, OPTION_XTRACE) ||
        option(sh, OPTION_NOUNSET))
        return false;
    for (const Word *word = node->simple.words; word; word = word->next)
        if (!is_harmless(word))
            return false;
    for (const Redirect *redirect = node->redirects; redirect; redirect = redirect->next)
        if (!is_harmless(redirect->body ? redirect->body : redirect->target) ||
            may_see_pipes(redirect))
            return false;
    return true;
}

/* Opening a FIFO waits for the other end, which may be a later stage. */
static bool might_block(Shell *sh, const Redirect *redirect) {
    for (struct stat status; redirect; redirect = redirect->next) {
        if (redirect->kind > REDIRECT_READ_WRITE)
            continue;
        Text name = expand_file_name(sh, redirect->target);
        if (!text_is(name, "/dev/null") && stat(name.data, &status) == 0 &&
            !S_ISREG(status.st_mode))
            return true;
    }
    return false;
}

/* print's other flags send its output elsewhere. */
static bool has_only_raw_flags(char *const *words) {
    for (; *words && (*words)[0] == '-'; words++)
        if ((*words)[strspn(*words, "-nrR")])
            return false;
    return true;
}

static bool only_writes(const Command *command) {
    BuiltinId id = command->target.builtin;
    bool inside = command->target.kind == TARGET_BUILTIN || command->target.kind == TARGET_UTILITY;
    if (!inside || command->node->redirects)
        return false;
    if (id == BUILTIN_PRINT)
        return has_only_raw_flags(command->words + 1);
    return id == BUILTIN_ECHO || id == BUILTIN_PRINTF;
}

/* An empty pipe takes this much without waiting for its reader. */
static bool write_now(Stage *stage, Command *command) {
    Shell *sh = stage->sh;
    size_t start = sh->captured.length;
    Capture capture = capture_shared(sh);
    sh->capture = &capture;
    int result = command_call_builtin(command, false);
    sh->capture = NULL;
    Text text = text_from(buffer_text(&sh->captured), start);
    sh->captured.length = start;
    /* After an error the built-in must not run again, or it would complain twice. */
    if (result == STATUS_HAND_OVER || (text.length > PIPE_BUF && result <= 0))
        return false;
    if (text.length <= PIPE_BUF) {
        write_all(stage->output, text.data, text.length);
        job_add_result(stage->job, result < 0 ? 0 : result);
    } else if (fork_subshell(sh, stage->job, PLACE_FOREGROUND) == 0) {
        close(stage->reader);
        write_all(stage->output, text.data, text.length);
        _exit(result);
    }
    return true;
}

static void start_program_stage(const Stage *stage, Command *command) {
    Shell *sh = stage->sh;
    size_t count = stage->job->count;
    if (stage->input >= 0)
        redirect_copy(sh, stage->input, STDIN_FILENO);
    if (stage->output >= 0)
        redirect_copy(sh, stage->output, STDOUT_FILENO);
    command->job = stage->job;
    command_start_external(command);
    if (stage->job->count == count)
        job_add_result(stage->job, sh->status);
}

static void try_stage(void *data) {
    Stage *stage = data;
    Shell *sh = stage->sh;
    Command command;
    command_begin(&command, sh, stage->node, false);
    command_expand(&command);
    if (command.count && command.target.kind == TARGET_UNKNOWN)
        command.target =
            search_path(sh, text_of(command.words[0]), command.search | SEARCH_NO_MEMORY);
    if (command.count && command.target.kind == TARGET_PROGRAM &&
        !might_block(sh, stage->node->redirects))
        start_program_stage(stage, &command);
    else
        stage->declined = !command.count || stage->reader < 0 || !only_writes(&command) ||
                          !write_now(stage, &command);
    command_end(&command);
}

bool start_stage_directly(Shell *sh, Node *node, Job *job, int input, int output, int reader) {
    if (!is_candidate(sh, node))
        return false;
    Stage stage = {sh, node, job, input, output, reader, false};
    ArenaMark mark = arena_mark(&sh->scratch);
    Journal journal = journal_open(sh);
    Capture *capture = sh->capture;
    int status = sh->status;
    /* The stage has its own standard output, so it is no part of a substitution. */
    sh->capture = NULL;
    sh->line = node->line;
    sh->substituted = false;
    Thrown thrown = shell_protect(sh, try_stage, &stage);
    sh->capture = capture;
    journal_undo(sh, &journal);
    arena_release(&sh->scratch, mark);
    if (thrown)
        shell_throw(sh, thrown);
    sh->status = status;
    return !stage.declined;
}
