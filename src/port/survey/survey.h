/* What the rules need to know about a script, beyond its data flow. */
#ifndef KINSH_PORT_SURVEY_SURVEY_H
#define KINSH_PORT_SURVEY_SURVEY_H

#include "port/survey/tables.h"

/* Each table is made, in the port's arena, when a rule first asks for it. */
typedef struct Survey {
    struct StatusFacts *statuses; /* by site */
    struct Separators *separators;
    struct FileIndex *files;
    struct CommandIndex *commands;
    struct CommentIndex *comments;
    struct FunctionPlan *functions;
    const char *run_ahead; /* commands for the front of the one that is being visited */
    Finding *run_ahead_finding;
    const Use *marked_ifs; /* the latest assignment that has been given an extra separator */
    bool names_searched, computes_commands;
    bool knows_plus_options, has_plus_options;
    unsigned opened_descriptors, copied_descriptors; /* a bit for each */
    unsigned temporaries;
} Survey;

NEVER_NULL Survey *survey_of(Port *port);

/* A zeroed array with an element for each site. */
NEVER_NULL void *table_by_site(Port *port, size_t element_size);

/* The tree. */

/* Runs the loop's body with `child` set to each site that stands directly in `site`. */
#define FOR_EACH_CHILD(port, site, child)                                                          \
    for (const Site *child = site_at(port, (site)->index + 1, (site)->end); child;                 \
         child = site_at(port, child->end, (site)->end))

#define FOR_EACH_SITE_IN(port, site, inner)                                                        \
    for (const Site *inner = (site); inner; inner = site_at(port, inner->index + 1, (site)->end))

static inline const Site *site_at(const Port *port, size_t index, size_t limit) {
    return index < limit ? port->script->sites[index] : NULL;
}

static inline bool is_kind(const Site *site, NodeKind kind) {
    return site && site->node->kind == kind;
}

/* The arguments of a simple command. */
static inline const Word *arguments_of(const Site *site) {
    return site->name ? site->name->next : NULL;
}

/* True for a simple command whose name is one of the blank-separated `names`, and no alias. */
bool is_named(const Site *site, const char *names);

/* True if a list may stand in the place of this command. */
bool stands_alone(const Site *site);

/* True if it is sure to run a program, counting the period utilities. */
bool runs_program(const Port *port, const Site *site);

/* The first part that `wanted` accepts in the word or in the operands of its parameters. */
const Part *find_part(const Word *word, bool (*wanted)(const Part *part));
bool is_substitution(const Part *part);
bool is_status_parameter(const Part *part);
bool is_argument(const Part *part); /* $1, $# and their kin */

/* True if the word's unquoted substitutions are split into fields where it stands. */
bool is_split(const WordSite *at);

/* True for ${name?text}. */
bool is_requirement(const Part *part);

/* True if a part of the word that is itself text holds one of `characters`. */
bool text_parts_hold(const Word *word, const char *characters);

/* The first command of a loop's body, or NULL. */
const Site *loop_body(const Port *port, const Site *loop);

/* The first top-level command of those that the shell reads together with this one. */
const Site *first_read_with(const Port *port, const Site *site);

static inline Range point(uint32_t offset) {
    return (Range){offset, offset};
}

static inline char source_char(const Port *port, uint32_t offset) {
    return *script_text(port->script, point(offset)).data;
}

static inline bool is_bare_text(const Part *part) {
    return part && part->kind == PART_TEXT && part->quote == QUOTE_NONE;
}

/* The parser may note a place more than once. */
bool note_repeats(const Port *port, const Note *note);

/* The innermost command around an offset in the file itself, or NULL. */
const Site *site_around(const Port *port, uint32_t offset);

/* The first command of a substitution, or NULL; and the range of all its commands. */
const Site *first_inside(const Port *port, const Site *site, const Part *part);
Range inside_of(const Port *port, const Site *site, const Part *part);

bool has_here_document(const Port *port, const Site *site);

/* True for a word that a dialect with comments would take for the start of one. */
bool starts_with_hash(const Word *word);

/* Where the name stands in a definition, unless it is quoted. */
Range function_name_range(const Port *port, const FunctionDefinition *function);

/* NULL for an empty word. */
const Part *last_part(const Word *word);

/* Commands. */

typedef struct Sites {
    const Site **items;
    size_t count, capacity;
} Sites;

void sites_add(Arena *arena, Sites *sites, const Site *site);

/* The commands that spell a built-in's name, and those that end in &, in order. */
Sites commands_spelling(Port *port, BuiltinId builtin);
Sites background_commands(Port *port);

/* Goes by the nearest `set` before the site. */
bool option_is_on(Port *port, const Site *site, Option option);

/* The operands of a `set` that is sure to have made the arguments at `site`, or NULL. */
const Word *known_arguments(const Port *port, const Site *site);

/* The flags as the source reads them: some take only their first argument, and only with a minus.
 */
SetCommand read_set(const Port *port, const Site *site);

/* The sign that a `set` gives an option, or 0. */
char sign_of(const Port *port, const Site *site, Option option);

/* True if a set command turns some option on or off. */
bool sets_options(const Port *port, const Site *site);

/* The action and the conditions of a trap command. */
typedef struct TrapCommand {
    const Word *action; /* NULL if it only resets */
    const Word *conditions;
    bool on_exit, on_error, on_signal;
} TrapCommand;

TrapCommand trap_command(const Site *site);

static inline bool is_exit_condition(const Word *word) {
    return word_spells(word, "EXIT") || word_spells(word, "0");
}

/* True for a command that sends a signal to the script's own process. */
bool signals_itself(Port *port, const Site *site);

/* True if some trap runs commands on a signal. */
bool catches_signals(Port *port);

/* Descriptors. */

typedef enum Destination { TO_USER, TO_NOWHERE, TO_SCRIPT } Destination;

/* Where descriptor 1 or 2 of a command leads, by the redirections on it and around it. */
Destination destination_of(const Site *site, int fd);

/* True if the script hides the errors of the site, which may be NULL, and so seems to expect them.
 */
static inline bool hides_errors(const Site *site) {
    return destination_of(site, 2) != TO_USER;
}

/* The redirection of a descriptor that is in force when the node runs, or NULL. */
const Redirect *last_redirection_of(const Node *node, int fd);

static inline bool is_duplication(const Redirect *redirect) {
    return redirect->kind == REDIRECT_DUPLICATE_INPUT ||
           redirect->kind == REDIRECT_DUPLICATE_OUTPUT;
}

/* True for 0, 1 and 2, and for those that the script redirects anywhere. */
bool opens_descriptor(Port *port, int fd);

/* A descriptor that the script leaves alone, passing over `skipped` others; or -1. */
int spare_descriptor(Port *port, unsigned skipped);

/* Statuses. */

typedef enum StatusUse {
    STATUS_IGNORED,
    STATUS_OF_SCRIPT, /* it may become the script's own */
    STATUS_TESTED,    /* for success or failure */
    STATUS_READ,      /* as a number */
} StatusUse;

/* What becomes of the status that a command leaves. */
StatusUse status_use(Port *port, const Site *site);

static inline bool status_matters(Port *port, const Site *site) {
    return status_use(port, site) >= STATUS_TESTED;
}

/* True if the command looks at the status of the one before it. */
bool reads_earlier_status(Port *port, const Site *site);

/* False if $? is sure to be 0 when the command starts. */
bool may_follow_failure(const Port *port, const Site *site);

/* True for a command that prints or sets something, and has no ordinary way of failing. */
bool always_succeeds(const Port *port, const Site *site);

/* The built-in that is all there is in a command substitution, or NULL. */
const Site *lone_builtin(const Port *port, const Site *host, const Part *part);

/* Values. */

enum { VALUE_LIMIT = 16 };

typedef struct Values {
    Text items[VALUE_LIMIT]; /* each ends in a NUL */
    size_t count;
    bool open; /* there may be others, which the script does not show */
} Values;

/* What a word, before splitting, or one of its parts may be at `site`. */
Values word_values(Port *port, const Site *site, const Word *word);
Values part_values(Port *port, const Site *site, const Part *part);

/* True if one of the values that are known holds `text`. */
bool values_hold(const Values *values, const char *text);

/* True if the script shows a way for the word to be null. */
bool is_evidently_null(Port *port, const Site *site, const Word *word);

/* What a list of plain echo, printf and cat commands prints. False if that is not known. */
bool known_output(Port *port, const Site *first, Text *output);
bool known_output_of_command(Port *port, const Site *site, Text *output);

/* What a command's standard input holds. False if that is not known. */
bool known_input(Port *port, const Site *site, Text *input);

/* IFS. */

typedef struct Separators {
    bool may_be_default; /* or unset */
    bool may_be_unknown;
    bool varies;        /* `custom` gathers the characters of several values */
    const char *custom; /* or NULL */
} Separators;

/* What IFS may be when a command's words are expanded. */
Separators separators_at(Port *port, const Site *site);

static inline bool separators_are_default(Separators separators) {
    return !separators.custom && !separators.may_be_unknown;
}

static inline bool separators_are_exact(Separators separators) {
    return separators.custom && !separators.varies && !separators.may_be_default &&
           !separators.may_be_unknown;
}

/* Files. */

/* What the script does with the files that have one base name. */
typedef struct FileFacts {
    Entry entry;
    Sites writers; /* by redirection, cp, mv, ln or touch */
    Sites runs;    /* as a command */
    bool sourced, made_executable, is_folder;
} FileFacts;

/* NULL if the script never names such a file. */
const FileFacts *file_facts(Port *port, Text path);

bool makes_symbolic_links(Port *port);

/* The file that a command's standard output goes to, or NULL. */
const FileFacts *file_written_by(Port *port, const Site *site);

#endif
