/* Ways of reporting and editing that several of the Bourne family's rules share. */
#ifndef KINSH_PORT_BOURNE_REWRITE_H
#define KINSH_PORT_BOURNE_REWRITE_H

#include "port/bourne/survey.h"

#define COMPOSE(port, ...) arena_printf((port)->arena, __VA_ARGS__)

/* Reports a difference in a feature. */
#define REPORT(port, code, which, range, ...)                                                      \
    port_report(port, CODE_##code, feature_trait(FEATURE_##which), range, __VA_ARGS__)

/* How likely a difference is to show: not at all, with some data, or with what the script holds. */
typedef enum Risk { RISK_NONE, RISK_UNKNOWN, RISK_EVIDENT } Risk;

/* Makes a note of a finding for which the script holds no evidence. */
static inline Finding *unless_evident(bool evident, Finding *finding) {
    if (!evident)
        finding->severity = SEVERITY_NOTE;
    return finding;
}

/* Convert cannot vouch for a place that depends on the data, if it has no rewrite for it. */
static inline void require_rewrite(const Port *port, Finding *finding) {
    if (port->converting && !finding->rewritten)
        finding->severity = SEVERITY_WARNING;
}

static inline bool source_is(const Port *port, Feature which, int32_t value) {
    return feature(port->from, which) == value && port_differs(port, which);
}

static inline bool target_is(const Port *port, Feature which, int32_t value) {
    return feature(port->to, which) == value && port_differs(port, which);
}

/* The target has the flag and the source does not. */
static inline bool port_adds(const Port *port, Feature flag) {
    return !feature(port->from, flag) && feature(port->to, flag);
}

static inline bool trait_is(Trait trait, WordSet set, int member) {
    return trait.set == set && trait.member == member;
}

/* True if the target has what the helper functions are written in. */
bool target_is_modern(const Port *port);

/* The parser may note a place more than once. */
bool note_repeats(const Port *port, const Note *note);

/* The innermost command around an offset in the file itself, or NULL. */
const Site *site_around(const Port *port, uint32_t offset);

static inline Range point(uint32_t offset) {
    return (Range){offset, offset};
}

static inline char source_char(const Port *port, uint32_t offset) {
    return *script_text(port->script, point(offset)).data;
}

static inline bool is_bare_text(const Part *part) {
    return part && part->kind == PART_TEXT && part->quote == QUOTE_NONE;
}

void insert_text(Port *port, Finding *finding, uint32_t offset, const char *text);

void escape_character(Port *port, Finding *finding, uint32_t offset);

/* Adds an argument straight after a command's name. */
void insert_first_argument(Port *port, Finding *finding, const Site *site, const char *word);

/* `text` to go at `offset`, with a space in front if it would make `((` there. */
const char *spaced(Port *port, uint32_t offset, const char *text);

/* Puts a range in a subshell, between `first` and `last`, which may be empty. */
void parenthesise(Port *port, Finding *finding, Range range, const char *first, const char *last);

/* Makes a command part of a list, with braces if only one command may stand there. */
void surround(Port *port, Finding *finding, const Site *site, const char *before,
              const char *after);

/* Puts a list in the place of a command's name and arguments. */
void replace_with_list(Port *port, Finding *finding, const Site *site, const char *list);

/* Runs `command` first. */
void run_before(Port *port, Finding *finding, const Site *site, const char *command);

/* Gives the command the status 0. */
void make_succeed(Port *port, Finding *finding, const Site *site);

/* A command that has `status`, and that set -e passes over. */
const char *status_command(Port *port, const Site *site, const char *status);

/* Runs `command` afterwards, but leaves the site's own status if that matters. */
void run_after(Port *port, Finding *finding, const Site *site, const char *before,
               const char *command);

/* True if the target would split the plain text of a new command here. */
bool splits_new_text(Port *port, const Site *site);

/* A colon, or `true` where splitting would take the colon away. */
const char *null_command(Port *port, const Site *site);

/* `wanted`, or a variation on it if the script uses that name. */
const char *fresh_name(Port *port, const char *wanted);

/* The word as it stands, but quoted so that it is always one argument. */
const char *as_one_word(Port *port, const Word *word);

/* What follows the operator in a parameter, as one word of its own. */
const char *operand_word(Port *port, const Part *part);

/* `list` as a command substitution of the target's, to stand in the place of `part`. */
const char *as_substitution(Port *port, const char *list, bool in_double_quotes);

/* The first command of a substitution, or NULL; and the range of all its commands. */
const Site *first_inside(const Port *port, const Site *site, const Part *part);
Range inside_of(const Port *port, const Site *site, const Part *part);

/* Saves a substitution's value before its command, and uses the variable in its place. */
void hoist_substitution(Port *port, Finding *finding, const Site *site, const Part *part,
                        const char *then);

/* A helper that is not a function. */
const Helper *setting(Port *port, const char *purpose, const char *text);

bool has_here_document(const Port *port, const Site *site);

#endif
