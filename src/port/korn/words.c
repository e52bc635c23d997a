/* Words: pattern groups, tildes, $(<file), file names in redirections, and the shell's variables.
 */
#include "port/korn/korn.h"

static const Helper extglob_setting = {NULL, "Recognise pattern groups such as @(a|b).",
                                       "shopt -s extglob\n", NULL};

static const Helper seconds_setting = {NULL, "Count whole seconds.", "typeset -i SECONDS\n", NULL};

static const Helper matching_helper = {
    "only_match", "Prints the one file that matches a pattern, or else the pattern itself.",
    "only_match() (\n"
    "    IFS=\n"
    "    set -- \"$1\" $1\n"
    "    [ $# -ne 2 ] || shift\n"
    "    printf '%s\\n' \"$1\"\n"
    ")\n",
    NULL};

static bool is_matched(const WordSite *at) {
    if (at->role == WORD_IS_MODIFIER)
        return at->part->parameter->modifier > MODIFIER_ALTERNATIVE ||
               (at->part->quote == QUOTE_NONE && is_matched(at->outer));
    return at->role == WORD_IS_PATTERN || at->role == WORD_IS_ARGUMENT ||
           at->role == WORD_IS_ITEM || at->role == WORD_IS_TARGET;
}

static bool is_in_brackets(const WordSite *at) {
    return at->role == WORD_IS_PATTERN && at->site->node->kind == NODE_CONDITION;
}

/* A whole pattern @(a|b) is a|b in a case arm. */
static void unwrap_group(Port *port, Finding *finding, const WordSite *at) {
    const char *text = port_text(port, at->word->range);
    size_t length = strlen(text);
    if (at->role == WORD_IS_PATTERN && text_starts_with(text_of(text), TEXT("@(")) &&
        strpbrk(text + 2, "()") == text + length - 1 && !strpbrk(text, " \t") &&
        !strstr(text, "(|") && !strstr(text, "||") && !strstr(text, "|)") &&
        at->site->node->kind == NODE_CASE)
        port_replace(port, finding, at->word->range, "%.*s", (int)length - 3, text + 2);
}

static void check_groups(Port *port, const WordSite *at) {
    bool lost = port_loses(port, SET_PATTERNS, PATTERN_GROUPS);
    if (!dialect_has(port->from, SET_PATTERNS, PATTERN_GROUPS) ||
        (!lost && (!port_adds(port, FEATURE_PATTERN_GROUPS) || is_in_brackets(at))))
        return;
    for (const Part *part = at->word->parts; part; part = part->next) {
        if (part->quote != QUOTE_NONE || (part->kind != PART_TEXT && !is_matched(at)) ||
            at->role == WORD_IS_SUBSCRIPT ||
            (part->kind == PART_TEXT && !strchr(part->text.data, '(')) ||
            !(flow_part_shape(port->flow, at->site, part) & SHAPE_GROUP))
            continue;
        Finding *finding = port_report(
            port, CODE_PATTERN_GROUP,
            lost ? word_trait(SET_PATTERNS, PATTERN_GROUPS) : feature_trait(FEATURE_PATTERN_GROUPS),
            at->word->range, "%s does not know this pattern group", dialect_name(port->to));
        if (lost)
            unwrap_group(port, finding, at);
        else
            port_need(port, finding, &extglob_setting);
        return;
    }
}

static Finding *report_new_tilde(Port *port, const WordSite *at, Range range) {
    int builtin = at->site->builtin;
    bool declares =
        builtin == BUILTIN_EXPORT || builtin == BUILTIN_READONLY || builtin == BUILTIN_TYPESET;
    if (declares ? !port_adds(port, FEATURE_DECLARATION_ASSIGNMENTS)
                 : !port_adds(port, FEATURE_ARGUMENT_TILDE))
        return NULL;
    if (declares && !(at->word->flags & WORD_SPLITS))
        return REPORT(port, TILDE_TIME, DECLARATION_ASSIGNMENTS, range,
                      "This tilde is now expanded");
    return REPORT(port, TILDE_TIME, ARGUMENT_TILDE, range, "This tilde is now expanded");
}

static void check_argument_tilde(Port *port, const WordSite *at) {
    const Part *part = at->word->parts;
    if ((at->role != WORD_IS_ARGUMENT && at->role != WORD_IS_ITEM) ||
        at->word->flags & WORD_DECLARATION || !is_bare_text(part) ||
        !dialect_has(port->from, SET_FORMS, FORM_TILDE))
        return;
    Text text = script_text(port->script, part->range);
    size_t length = text_name_length(text);
    for (size_t i = length + 1; length && i < text.length && text.data[length] == '='; i++) {
        uint32_t offset = part->range.begin + (uint32_t)i;
        bool expands = text.data[i] == '~' && (i == length + 1 || text.data[i - 1] == ':');
        Finding *finding = expands ? report_new_tilde(port, at, (Range){offset, offset + 1}) : NULL;
        if (finding)
            escape_character(port, finding, offset);
    }
}

static void check_note(Port *port, const Note *note) {
    if (trait_is(note->trait, SET_COUNT, FEATURE_TILDE_WHEN_READ) &&
        feature(port->from, FEATURE_TILDE_WHEN_READ) &&
        source_char(port, note->range.begin) == '~' && target_has(port, SET_FORMS, FORM_TILDE))
        escape_character(
            port,
            REPORT(port, TILDE_TIME, TILDE_WHEN_READ, note->range, "This tilde is now expanded"),
            note->range.begin);
}

static void check_braces(Port *port, const WordSite *at) {
    static const Helper setting = {NULL, "Leave {a,b} in the values of variables alone.",
                                   "set +B\n", NULL};
    if (!port_adds(port, FEATURE_SUBSTITUTED_BRACES) || !(at->word->flags & WORD_SPLITS) ||
        !is_split(at))
        return;
    for (const Part *part = at->word->parts; part; part = part->next)
        if (part->kind != PART_TEXT && part->quote == QUOTE_NONE &&
            flow_part_shape(port->flow, at->site, part) & SHAPE_BRACES)
            port_need(port,
                      REPORT(port, NEW_SYNTAX, SUBSTITUTED_BRACES, part->range,
                             "Braces in this value become a list of words"),
                      &setting);
}

static void check_word(Port *port, const WordSite *at) {
    check_groups(port, at);
    check_argument_tilde(port, at);
    check_braces(port, at);
}

/* The tilde took the value that HOME had when its line was read. */
static void check_tilde_time(Port *port, const WordSite *at, const Part *part) {
    const char *user = part->tilde.user.data;
    const char *name = !*user                   ? "HOME"
                       : strcmp(user, "+") == 0 ? "PWD"
                       : strcmp(user, "-") == 0 ? "OLDPWD"
                                                : NULL;
    if (!name || !port_drops(port, FEATURE_TILDE_WHEN_READ) || at->site->role == ROLE_EVAL ||
        at->site->in_trap)
        return;
    const Site *first = first_read_with(port, at->site);
    uint32_t end = at->site->function ? (uint32_t)port->script->site_count : at->site->index;
    for (const Site *loop = at->site->loop; loop && !at->site->function; loop = loop->loop)
        end = loop->end;
    const Symbol *home = *user ? NULL : flow_symbol(port->flow, TEXT("HOME"));
    bool changes = home && uses_before(home->writes, home->write_count, end) >
                               uses_before(home->writes, home->write_count, first->index);
    Sites moves = commands_spelling(port, BUILTIN_CD);
    for (size_t i = 0; *user && i < moves.count && !changes; i++)
        changes = moves.items[i]->index >= first->index && moves.items[i]->index < end;
    if (!changes)
        return;
    Finding *finding = REPORT(port, TILDE_TIME, TILDE_WHEN_READ, part->range,
                              "%s changes between the reading of this tilde and its use", name);
    const char *saved = fresh_name(
        port,
        COMPOSE(port, "%s_at_%u", name,
                script_line_of(port->script, script_origin(port->script, part->range).begin)));
    port_replace(port, finding, part->range, "\"$%s\"", saved);
    port_wrap(port, finding, first->node->range, COMPOSE(port, "%s=$%s; ", saved, name), "");
}

static void check_tilde(Port *port, const WordSite *at, const Part *part) {
    check_tilde_time(port, at, part);
    Text user = part->tilde.user;
    if (!(text_is(user, "+") || text_is(user, "-")) ||
        !port_loses(port, SET_FORMS, FORM_TILDE_SIGN))
        return;
    Finding *finding =
        port_report(port, CODE_MISSING_SYNTAX, word_trait(SET_FORMS, FORM_TILDE_SIGN), part->range,
                    "%s lacks `~%s`", dialect_name(port->to), user.data);
    if (target_has(port, SET_SPECIAL_VARIABLES, SPECIAL_OLDPWD))
        port_replace(port, finding, part->range, "\"$%s\"", text_is(user, "+") ? "PWD" : "OLDPWD");
}

static void check_part(Port *port, const WordSite *at, const Part *part) {
    if (part->kind == PART_TILDE)
        check_tilde(port, at, part);
    if (part->kind != PART_SUBSTITUTION || source_char(port, part->range.begin) != '(' ||
        !port_loses(port, SET_FORMS, FORM_BARE_PROCESS))
        return;
    Finding *finding =
        port_report(port, CODE_MISSING_SYNTAX, word_trait(SET_FORMS, FORM_BARE_PROCESS),
                    part->range, "%s lacks `(command)` as an argument", dialect_name(port->to));
    if (target_has(port, SET_FORMS, FORM_PROCESS))
        port_wrap(port, finding, part->range, "<", "");
}

static void check_file_reading(Port *port, const Site *site) {
    const Node *node = site->node;
    if (!site->host || site->previous || site->next || node->kind != NODE_SIMPLE || site->name ||
        node->simple.assignments || !node->redirects || node->redirects->next ||
        node->redirects->kind != REDIRECT_INPUT || !port_loses(port, SET_FORMS, FORM_READ_FILE))
        return;
    Finding *finding =
        port_report(port, CODE_READ_FILE, word_trait(SET_FORMS, FORM_READ_FILE), node->range,
                    "$(<file) yields nothing in %s", dialect_name(port->to));
    port_cover(port, word_trait(SET_FORMS, FORM_READ_FILE), site->host->word->range);
    port_wrap(port, finding, node->range, "cat ", "");
}

static void check_open_document(Port *port, const Redirect *redirect) {
    Text text = port->script->text;
    if (redirect->closer.begin != redirect->closer.end || !port_adds(port, FEATURE_ODDITIES) ||
        redirect->range.end > text.length)
        return;
    Finding *finding = REPORT(port, NEW_WARNING, ODDITIES, redirect->range,
                              "The here-document has no closing line");
    if (text.data[text.length - 1] == '\n')
        insert_text(port, finding, (uint32_t)text.length,
                    COMPOSE(port, "%s\n", redirect->delimiter.data));
}

/* A target that splits the name refuses several arguments, where the source joined them. */
static void check_joined_name(Port *port, const Word *name) {
    for (const Part *part = name->parts; part; part = part->next) {
        if (part->kind != PART_PARAMETER || part->quote == QUOTE_NONE || !part->parameter->at ||
            part->parameter->modifier == MODIFIER_LENGTH)
            continue;
        Finding *finding = REPORT(port, REDIRECTION_NAME, REDIRECTION_FIELDS, part->range,
                                  "Several words are no longer joined into one file name");
        if (strcmp(port_source(port, part->range), "$@") == 0 &&
            !flow_symbol(port->flow, TEXT("IFS")))
            port_replace(port, finding, part->range, "$*");
    }
}

static void check_default_descriptor(Port *port, const Redirect *redirect) {
    if (source_char(port, redirect->range.begin) == '<' &&
        feature(port->from, FEATURE_LESS_GREATER_WRITES) &&
        port_adds(port, FEATURE_READ_WRITE_DEFAULT))
        port_replace(port,
                     REPORT(port, READ_DIFFERENTLY, READ_WRITE_DEFAULT, redirect->range,
                            "<> without a number may open standard output"),
                     (Range){redirect->range.begin, redirect->range.begin + 1}, "0<");
}

static void check_file_name(Port *port, const Site *site, const Redirect *redirect) {
    const Word *name = redirect->target;
    if (redirect->kind == REDIRECT_HERE_DOCUMENT)
        check_open_document(port, redirect);
    if (redirect->kind == REDIRECT_READ_WRITE)
        check_default_descriptor(port, redirect);
    if (redirect->kind > REDIRECT_READ_WRITE || word_is_single(name))
        return;
    if (port_adds(port, FEATURE_REDIRECTION_FIELDS))
        check_joined_name(port, name);
    Shape shape = 0;
    for (const Part *part = name->parts; part; part = part->next)
        shape |= part->quote == QUOTE_NONE ? flow_part_shape(port->flow, site, part) : 0;
    bool splits = port_adds(port, FEATURE_REDIRECTION_FIELDS),
         globbed = feature(port->from, FEATURE_REDIRECTION_GLOBS);
    if (shape & SHAPE_PATTERN && globbed &&
        (splits || !feature(port->to, FEATURE_REDIRECTION_GLOBS))) {
        Finding *finding = port_report(
            port, CODE_REDIRECTION_NAME,
            feature_trait(splits ? FEATURE_REDIRECTION_FIELDS : FEATURE_REDIRECTION_GLOBS),
            name->range, "A pattern in a redirection is treated in another way");
        need_helper(port, finding,
                    name->flags & WORD_QUOTED && text_parts_hold(name, "\\") ? NULL
                                                                             : &matching_helper);
        port_replace(port, finding, name->range, "\"$(only_match %s)\"", as_one_word(port, name));
    } else if (splits && shape & (SHAPE_BLANK | SHAPE_PATTERN | SHAPE_UNKNOWN)) {
        Finding *finding = REPORT(port, REDIRECTION_NAME, REDIRECTION_FIELDS, name->range,
                                  "A blank in this file name is an error");
        port_replace(port, unless_evident(shape & (SHAPE_BLANK | SHAPE_PATTERN), finding),
                     name->range, "%s", as_one_word(port, name));
    }
}

static bool mentions_descriptor(const char *text, int fd) {
    for (const char *c = text; (c = strchr(c, '0' + fd)); c++)
        if (c - text >= 2 && (c[-1] == '&' || (c[-1] == '/' && c[-2] == 'd')) && !is_digit(c[1]))
            return true;
    return false;
}

static bool is_opened_around(const Site *site, int fd) {
    for (; site; site = site->parent)
        if (last_redirection_of(site->node, fd))
            return true;
    return false;
}

/* A program whose arguments name a descriptor that exec opened would now find it open. */
static void check_private_descriptors(Port *port) {
    Sites execs = commands_spelling(port, BUILTIN_EXEC);
    for (int fd = 3; fd <= 9 && port_drops(port, FEATURE_EXEC_DESCRIPTORS_PRIVATE); fd++) {
        size_t opener = 0;
        while (opener < execs.count && !last_redirection_of(execs.items[opener]->node, fd))
            opener++;
        for (size_t i = 0; opener < execs.count && i < port->script->site_count; i++) {
            const Site *site = port->script->sites[i];
            if (!runs_program(port, site) || is_opened_around(site, fd) ||
                !mentions_descriptor(port_source(port, command_range(site)), fd))
                continue;
            Finding *finding =
                REPORT(port, PRIVATE_DESCRIPTOR, EXEC_DESCRIPTORS_PRIVATE, site->name->range,
                       "The program now inherits descriptor %d", fd);
            port_wrap(port, finding, site->node->range, "", COMPOSE(port, " %d>&-", fd));
        }
    }
}

static void check_script(Port *port) {
    check_private_descriptors(port);
    const Symbol *seconds = flow_symbol(port->flow, TEXT("SECONDS"));
    if (seconds && port_adds(port, FEATURE_SECONDS) &&
        dialect_has(port->from, SET_SPECIAL_VARIABLES, SPECIAL_SECONDS))
        port_need(
            port,
            REPORT(port, FRACTION, SECONDS, seconds->uses[0]->range, "SECONDS has a fraction"),
            &seconds_setting);
}

const Rule korn_word_rule = {.begin = check_script,
                             .note = check_note,
                             .part = check_part,
                             .word = check_word,
                             .redirect = check_file_name,
                             .node = check_file_reading};
