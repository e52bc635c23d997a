/* Runs simple commands. */
#include <unistd.h>

#include "exec/capture.h"
#include "exec/command.h"
#include "exec/job_control.h"

#include "exec/trace.h"
#include "expand/expand.h"
#include "expand/separators.h"
#include "state/error.h"
#include "state/output.h"
#include "state/warn.h"

static inline void undo_command(void *data) {
    Command *command = data;
    Shell *sh = command->sh;
    sh->reader.supplied.data = NULL;
    if (sh->variables.temporaries.count > command->first_temporary)
        variables_restore(sh, &sh->variables.temporaries, command->first_temporary);
    if (sh->descriptors.saved_count > command->redirections.first)
        redirections_undo(&command->redirections);
}

void command_begin(Command *command, Shell *sh, Node *node, bool last) {
    command->sh = command->redirections.sh = sh;
    command->node = node;
    command->fields = (StringList){0};
    command->search = 0;
    command->ordinary = false;
    command->last = last;
    command->job = NULL;
    command->output = -1;
    command->culprit = CULPRIT_SHELL;
    command->redirections.first = sh->descriptors.saved_count;
    command->first_temporary = sh->variables.temporaries.count;
    cleanup_push(&sh->unwind, &command->redirections.cleanup, undo_command, command);
}

void command_end(Command *command) {
    command->sh->unwind.cleanups = command->redirections.cleanup.outer;
    undo_command(command);
}

/* True if the first field is the text of the first word, so that a plan can be kept for it. */
static bool has_literal_name(const Command *command) {
    const Word *first = command->node->simple.words;
    return command->words == command->fields.items && command->words[0] == first->literal.data;
}

static void remember_target(Command *command) {
    Shell *sh = command->sh;
    Simple *simple = &command->node->simple;
    if (!command->target.settled || !has_literal_name(command) || !shortcut(sh, SHORTCUT_COMMANDS))
        return;
    if (!simple->cache)
        simple->cache = arena_alloc(&sh->unit->arena, sizeof *simple->cache);
    *simple->cache = (CommandPlan){.generation = sh->generation, .target = command->target};
    simple->cache->target.path = NULL;
    if (!simple->assignments && !command->node->redirects)
        plan_quick_test(sh, simple->cache, simple->words);
}

void command_search_path(Command *command, unsigned how) {
    unsigned generation = command->sh->generation;
    command->target = search_path(command->sh, text_of(command->words[0]), command->search | how);
    if (!command->node->simple.assignments && generation == command->sh->generation)
        remember_target(command);
}

/* The number of words that `command` and its flags take up, or 0 if it is to run itself. */
static size_t command_prefix_length(Command *command) {
    size_t length = 1;
    for (; length < command->count && command->words[length][0] == '-' && command->words[length][1];
         length++) {
        const char *flags = command->words[length] + 1;
        if (strcmp(flags, "-") == 0)
            return length + 1 < command->count ? length + 1 : 0;
        if (flags[strspn(flags, "p")])
            return 0;
        command->search |= SEARCH_STANDARD_PATH;
    }
    return length < command->count ? length : 0;
}

static OUT_OF_LINE void skip_prefixes(Command *command) {
    Shell *sh = command->sh;
    while (command->target.kind == TARGET_BUILTIN) {
        BuiltinId prefix = command->target.builtin;
        size_t length = prefix == BUILTIN_COMMAND ? command_prefix_length(command)
                                                  : prefix == BUILTIN_BLTIN && command->count > 1;
        int builtin =
            length ? dialect_find(sh->dialect, SET_BUILTINS, text_of(command->words[length])) : -1;
        if (!length || (prefix == BUILTIN_BLTIN && builtin < 0))
            return;
        depends_on_word(sh, SET_BUILTINS, prefix);
        command->words += length;
        command->count -= length;
        command->search |= SEARCH_NO_FUNCTIONS;
        command->ordinary |= prefix == BUILTIN_COMMAND;
        command->target = (Target){.kind = builtin < 0 ? TARGET_UNKNOWN : TARGET_BUILTIN,
                                   .builtin = (BuiltinId)builtin};
    }
}

void command_expand(Command *command) {
    Shell *sh = command->sh;
    expand_words(sh, command->node->simple.words, &command->fields);
    command->words = command->fields.items;
    command->count = command->fields.count;
    if (command->count == 0)
        return;
    const CommandPlan *plan = command->node->simple.cache;
    if (plan && plan->generation == sh->generation && has_literal_name(command)) {
        command->target = plan->target;
    } else {
        command->target = search_shell(sh, text_of(command->words[0]), 0);
        remember_target(command);
    }
    if (command->target.kind == TARGET_BUILTIN &&
        (command->target.builtin == BUILTIN_COMMAND || command->target.builtin == BUILTIN_BLTIN))
        skip_prefixes(command);
}

static inline void assign_and_trace(Command *command, AssignMode mode) {
    Shell *sh = command->sh;
    Assignment *assignments = command->node->simple.assignments;
    bool tracing = option(sh, OPTION_XTRACE);
    StringList traced = assignments ? assign_all(sh, assignments, mode) : (StringList){0};
    if (UNLIKELY(tracing))
        trace_command(sh, redirections_message_descriptor(&command->redirections), traced,
                      command->fields);
}

bool command_set_up(Command *command, AssignMode mode) {
    Shell *sh = command->sh;
    const Redirect *redirects = command->node->redirects;
    bool in_child = command->count == 0 || (command->culprit == CULPRIT_PROGRAM &&
                                            !shell_feature(sh, FEATURE_READONLY_PREFIX_FATAL));
    if (redirects && !(in_child ? redirect_apart : redirect_all)(sh, redirects))
        return false;
    assign_and_trace(command, mode);
    return true;
}

typedef struct Running {
    Shell *sh;
    Call call;
    int result;
    int messages; /* the shell's descriptor for them */
} Running;

static void run_builtin(void *data) {
    Running *running = data;
    running->result =
        running->sh->services.builtins[running->call.id].run(running->sh, &running->call);
}

/* After a failure, what the built-in had produced is still written. */
static void finish_output(void *data) {
    Running *running = data;
    Shell *sh = running->sh;
    if (sh->output.length && !output_flush(sh) && running->result <= 0)
        running->result = error_status(sh);
    sh->output_fd = STDOUT_FILENO;
}

static void restore_messages(void *data) {
    const Running *running = data;
    running->sh->descriptors.messages = running->messages;
}

int command_call_builtin(Command *command, bool fatal) {
    Shell *sh = command->sh;
    BuiltinId id = command->target.builtin;
    if (!sh->services.builtins[id].contained)
        shell_need_process(sh);
    Running running = {.sh = sh,
                       .call = {id, command->words, command->count, command->words + 1,
                                command->target.kind == TARGET_UTILITY}};
    /* Only the special built-ins of old shells write to an earlier standard error. */
    running.messages = sh->descriptors.messages;
    bool follows_stderr = UNLIKELY(running.messages != STDERR_FILENO) && !fatal;
    Cleanup restoring;
    if (follows_stderr) {
        cleanup_push(&sh->unwind, &restoring, restore_messages, &running);
        sh->descriptors.messages = STDERR_FILENO;
    }
    Cleanup cleanup;
    cleanup_push(&sh->unwind, &cleanup, finish_output, &running);
    Thrown thrown = THROWN_NOTHING;
    if (fatal)
        run_builtin(&running);
    else if ((thrown = shell_protect(sh, run_builtin, &running)))
        running.result = sh->status;
    sh->unwind.cleanups = cleanup.outer;
    finish_output(&running);
    if (follows_stderr)
        cleanup_pop(&sh->unwind, &restoring);
    if (UNLIKELY(thrown) && thrown != THROWN_ERROR)
        shell_throw(sh, thrown);
    if (UNLIKELY(thrown) && sh->warnings)
        depends_on_word(sh, SET_FATAL_BUILTINS, id);
    return running.result;
}

static void refuse_redirection(Command *command, bool special) {
    Shell *sh = command->sh;
    if (special || decided_by(sh, FEATURE_FATAL_REDIRECTIONS) == FATAL_REDIRECT_ALL)
        give_up(sh, sh->status);
}

static AssignMode mode_for_builtin(const Command *command, bool special) {
    Shell *sh = command->sh;
    BuiltinId id = command->target.builtin;
    depends_on_word(sh, SET_SPECIAL_BUILTINS, id);
    if (id == BUILTIN_EXEC && command->count > 1)
        return ASSIGN_TEMPORARY_EXPORTED;
    if (special)
        return ASSIGN_LASTING;
    if (dialect_has_any(sh->dialect, SET_SPECIAL_BUILTINS))
        return ASSIGN_TEMPORARY_EXPORTED;
    /* With no rule for special built-ins, each looks only at the variables that concern it. */
    if (id == BUILTIN_EXPORT || id == BUILTIN_READONLY || id == BUILTIN_BLTIN)
        return ASSIGN_LASTING;
    return id == BUILTIN_READ || id == BUILTIN_CD ? ASSIGN_TEMPORARY : ASSIGN_DISCARDED;
}

/* `read <<END` needs no descriptor at all. */
static bool reads_from_memory(const Command *command) {
    const Redirect *redirect = command->node->redirects;
    if (command->target.builtin != BUILTIN_READ || redirect->next || redirect->fd != STDIN_FILENO ||
        redirect->kind != REDIRECT_HERE_DOCUMENT || !shortcut(command->sh, SHORTCUT_HERE_MEMORY))
        return false;
    for (const Assignment *each = command->node->simple.assignments; each; each = each->next)
        if (each->value->flags & WORD_EFFECTS)
            return false;
    return true;
}

/* False if the built-in is not to run. */
static OUT_OF_LINE bool set_up_builtin(Command *command, bool special, bool *illegal) {
    Shell *sh = command->sh;
    BuiltinId id = command->target.builtin;
    const Redirect *redirects = command->node->redirects;
    AssignMode mode =
        command->node->simple.assignments ? mode_for_builtin(command, special) : ASSIGN_DISCARDED;
    if (redirects && special && id != BUILTIN_EXEC &&
        !decided_by(sh, FEATURE_BUILTIN_REDIRECTION)) {
        *illegal = id != BUILTIN_COLON;
        assign_and_trace(command, mode);
    } else if (redirects && reads_from_memory(command)) {
        Text text = document_text(sh, redirects);
        assign_and_trace(command, mode);
        sh->reader.supplied = text;
    } else if (!command_set_up(command, mode)) {
        bool fatal = shell_has(sh, SET_FATAL_BUILTINS, id) && !command->ordinary;
        refuse_redirection(command,
                           fatal || (special && shell_feature(sh, FEATURE_FATAL_REDIRECTIONS) ==
                                                    FATAL_REDIRECT_SPECIAL));
        return false;
    }
    return true;
}

/* True if the status of the command's last substitution becomes that of the built-in. */
static bool shows_substitution(Shell *sh, BuiltinId id, int result) {
    int32_t rule = shell_feature(sh, FEATURE_SUBSTITUTION_STATUS);
    bool immediate = rule == SUBSTITUTION_STATUS_IMMEDIATE;
    if (result != STATUS_UNSET &&
        (immediate ? id != BUILTIN_COLON : id != BUILTIN_ECHO && id != BUILTIN_PRINT))
        return false;
    status_depends_on(sh, FEATURE_SUBSTITUTION_STATUS);
    return immediate || rule == SUBSTITUTION_STATUS_BUILTIN ||
           (rule == SUBSTITUTION_STATUS_SET && id == BUILTIN_SET);
}

static void execute_builtin(Command *command) {
    Shell *sh = command->sh;
    BuiltinId id = command->target.builtin;
    const Node *node = command->node;
    bool illegal = false;
    if (UNLIKELY(sh->warnings))
        warn_about_builtin(sh, id);
    if (id == BUILTIN_EXEC)
        shell_need_process(sh);
    if ((node->redirects || node->simple.assignments || option(sh, OPTION_XTRACE)) &&
        !set_up_builtin(command, shell_has(sh, SET_SPECIAL_BUILTINS, id) && !command->ordinary,
                        &illegal))
        return;
    if (id == BUILTIN_EXEC && command->count == 1)
        redirections_keep_for_exec(&command->redirections);
    bool substituted = sh->substituted;
    int result =
        command_call_builtin(command, shell_has(sh, SET_FATAL_BUILTINS, id) && !command->ordinary);
    if (UNLIKELY(substituted) && result <= 0 && sh->substitution_status &&
        shows_substitution(sh, id, result))
        result = sh->substitution_status;
    sh->status = result < 0 ? 0 : result;
    if (illegal)
        fail_lacking(sh, MESSAGE_ILLEGAL_IO, text_of(command->words[0]),
                     feature_trait(FEATURE_BUILTIN_REDIRECTION));
}

static void execute_function(Command *command) {
    Shell *sh = command->sh;
    const Node *node = command->node;
    Function *function = command->target.function;
    if (UNLIKELY(node->redirects || node->simple.assignments || option(sh, OPTION_XTRACE))) {
        bool exported = shell_feature(sh, FEATURE_FUNCTION_PREFIX) == FUNCTION_PREFIX_EXPORTED;
        if (!command_set_up(command, exported ? ASSIGN_TEMPORARY_EXPORTED : ASSIGN_TEMPORARY)) {
            refuse_redirection(command, false);
            return;
        }
        redirections_keep_if_whole(&command->redirections, node);
        /* A substitution that acts on the shell itself may have removed it. */
        function = function_find(sh, text_of(command->words[0]));
    }
    if (UNLIKELY(!function || !function->definition))
        function = load_function(sh, text_of(command->words[0]), command->target.path);
    call_function(sh, function, command->words, command->count);
}

static inline void finish_nameless(Shell *sh) {
    if (!sh->substituted) {
        finish_idle(sh);
        if (UNLIKELY(any_signal_pending || sh->traps.traps[TRAP_DEBUG].action))
            attend_to_signals(sh);
        return;
    }
    sh->status = sh->substitution_status;
    finish_command(sh, CULPRIT_SHELL);
}

static inline void set_last_argument(Shell *sh, Text word) {
    Variable *variable = sh->variables.last_argument;
    if (UNLIKELY(sh->variables.journal))
        variable_will_change(sh, variable);
    value_set_text(&variable->binding.value, word);
}

static void dispatch(Command *command) {
    /* PATH may hold %builtin. */
    while (command->target.kind == TARGET_UNKNOWN) {
        command_search_path(command, 0);
        skip_prefixes(command);
    }
    TargetKind kind = command->target.kind;
    if (kind != TARGET_BUILTIN && kind != TARGET_FUNCTION && kind != TARGET_FUNCTION_FILE) {
        command_start_external(command);
        return;
    }
    if (command->target.kind == TARGET_BUILTIN)
        execute_builtin(command);
    else
        execute_function(command);
}

static OUT_OF_LINE void execute_words(Shell *sh, Node *node, bool last) {
    ArenaMark mark = arena_mark(&sh->scratch);
    Command command;
    command_begin(&command, sh, node, last);
    command_expand(&command);
    bool nameless = command.count == 0;
    if (!nameless) {
        dispatch(&command);
    } else if (!command_set_up(&command, ASSIGN_LASTING)) {
        refuse_redirection(&command, false);
        nameless = false;
    }
    command_end(&command);
    if (command.job) {
        if (last && capture_adopt(sh, command.job)) {
            arena_release(&sh->scratch, mark);
            return;
        }
        sh->status = job_wait_in_foreground(sh, command.job, unit_text(sh->unit, node->range));
    }
    if (sh->variables.last_argument && command.count)
        set_last_argument(sh, text_of(command.words[command.count - 1]));
    arena_release(&sh->scratch, mark);
    if (nameless)
        finish_nameless(sh);
    else
        finish_command(sh, command.culprit);
}

void execute_simple(Shell *sh, Node *node, bool last) {
    const Simple *simple = &node->simple;
    CommandPlan *plan = simple->cache;
    sh->substituted = false;
    bool untraced = LIKELY(!option(sh, OPTION_XTRACE));
    if (untraced && plan && plan->is_quick_test && plan->generation == sh->generation &&
        run_quick_test(sh, plan)) {
        if (sh->variables.last_argument)
            set_last_argument(sh, TEXT("]"));
        finish_command(sh, plan->target.kind == TARGET_UTILITY ? CULPRIT_PROGRAM : CULPRIT_SHELL);
    } else if (untraced && !simple->words && !node->redirects) {
        ArenaMark mark = arena_mark(&sh->scratch);
        if (simple->assignments->next)
            assign_all(sh, simple->assignments, ASSIGN_LASTING);
        else
            assign_one(sh, simple->assignments);
        arena_release(&sh->scratch, mark);
        finish_nameless(sh);
    } else {
        execute_words(sh, node, last);
    }
}
