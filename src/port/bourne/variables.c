/* Variables that the shell presets or inherits, the environment, and unset. */
#include "port/bourne/rules.h"

/* Variables that a script is likely to inherit. The first two always are. */
#define ALWAYS_INHERITED "HOME PATH"
#define OFTEN_INHERITED                                                                            \
    ALWAYS_INHERITED " DISPLAY EDITOR LANG LC_ALL LC_COLLATE LC_CTYPE LOGNAME MAIL PAGER SHELL "   \
                     "TERM TMPDIR TZ USER"

/* How many commands after an assignment are searched for one that would notice it. */
enum { SEARCH_LIMIT = 500 };

static bool mentions(Port *port, Text text, Text name) {
    return strstr(text.data, COMPOSE(port, "$%s", name.data)) ||
           strstr(text.data, COMPOSE(port, "${%s", name.data)) || strstr(text.data, "env");
}

bool reads_environment(Port *port, const Site *site, Text name) {
    if (!runs_program(port, site))
        return false;
    const Word *first = arguments_of(site);
    if (is_named(site, "env printenv") && !first)
        return true;
    for (const Word *word = first; word; word = word->next)
        if (word->literal.data &&
            (is_named(site, "printenv")
                 ? text_equal(word->literal, name)
                 : is_named(site, "sh /bin/sh") && mentions(port, word->literal, name)))
            return true;
    for (const Word *word = first; word && is_named(site, "awk"); word = word->next)
        if (word->literal.data && strstr(word->literal.data, "ENVIRON") &&
            strstr(word->literal.data, name.data))
            return true;
    if (is_named(site, "date"))
        return text_is(name, "TZ");
    const FileFacts *file = site->name->literal.data ? file_facts(port, site->name->literal) : NULL;
    Text text;
    return file && file->writers.count &&
           known_output_of_command(port, file->writers.items[0], &text) &&
           mentions(port, text, name);
}

static const Site *next_reader(Port *port, const Site *after, const Site *limit, Text name) {
    size_t end = limit->index + SEARCH_LIMIT;
    end = end < port->script->site_count ? end : port->script->site_count;
    for (const Site *site = after; (site = site_at(port, site->index + 1, end));)
        if (reads_environment(port, site, name))
            return site;
    return NULL;
}

static bool sets_for_itself(const Site *site, Text name) {
    for (const Assignment *each = site->node->simple.assignments; each; each = each->next)
        if (text_equal(each->name.text, name))
            return true;
    return false;
}

static void pass_inherited_value(Port *port, const Use *write, Text name) {
    Finding *finding =
        REPORT(port, NOT_EXPORTED, IMPORTS_ARE_EXPORTED, write->range,
               "Programs now get the new value of %s, though it is not exported", name.data);
    const char *saved = fresh_name(port, COMPOSE(port, "inherited_%s", name.data));
    bool evident = false;
    for (const Site *site = write->site; (site = next_reader(port, site, write->site, name));) {
        if (sets_for_itself(site, name))
            continue;
        evident = true;
        if (!text_has_word(TEXT(ALWAYS_INHERITED), name))
            break;
        port_need(port, finding,
                  setting(port,
                          "Programs get the inherited value of a variable that is not exported.",
                          COMPOSE(port, "%s=$%s\n", saved, name.data)));
        port_wrap(port, finding, site->name->range, COMPOSE(port, "%s=$%s ", name.data, saved), "");
    }
    unless_evident(evident, finding);
}

static void export_inherited(Port *port, const Use *write, Text name) {
    const char *text =
        text_has_word(TEXT(ALWAYS_INHERITED), name)
            ? COMPOSE(port, "export %s\n", name.data)
            : COMPOSE(port, "case ${%s+set} in set) export %s ;; esac\n", name.data, name.data);
    port_need(port,
              REPORT(port, NOT_EXPORTED, IMPORTS_ARE_EXPORTED, write->range,
                     "Programs no longer get the new value of %s unless it is exported", name.data),
              setting(port, NULL, text));
}

static void check_inherited(Port *port) {
    Text names = TEXT(OFTEN_INHERITED);
    for (Text name; text_next_word(&names, &name);) {
        const Symbol *symbol = flow_symbol(port->flow, name);
        const Dialect *older =
            port_adds(port, FEATURE_IMPORTS_ARE_EXPORTED) ? port->from : port->to;
        if (!symbol || !symbol->write_count || symbol->declared & DECLARED_EXPORT ||
            (text_is(name, "PATH") && feature(older, FEATURE_PATH_FILE)))
            continue;
        if (older == port->from)
            pass_inherited_value(port, symbol->writes[0], entry_name(&symbol->entry));
        else
            export_inherited(port, symbol->writes[0], entry_name(&symbol->entry));
    }
}

static void check_export_of_unset(Port *port, const Use *use) {
    Text name = entry_name(&use->symbol->entry);
    if (use->kind != USE_DECLARE || !is_named(use->site, "export") ||
        (use->symbol->write_count && use->symbol->writes[0]->site->index <= use->site->index))
        return;
    bool was_null = feature(port->from, FEATURE_EXPORTS_UNSET_AS_NULL);
    for (const Site *site = use->site; (site = next_reader(port, site, use->site, name));) {
        if (sets_for_itself(site, name) || flow_reaching_write(port->flow, use->symbol, site))
            continue;
        Finding *finding = REPORT(port, NOT_EXPORTED, EXPORTS_UNSET_AS_NULL, use->range,
                                  "While %s is unset, programs %s get it as null", name.data,
                                  was_null ? "no longer" : "now");
        if (was_null)
            port_wrap(port, finding, site->name->range,
                      COMPOSE(port, "%s=${%s-} ", name.data, name.data), "");
    }
}

/* Replaces a variable's name where it is used. False if the place does not show the name. */
static bool rename_use(Port *port, Finding *finding, const Use *use, const char *name) {
    Text old = entry_name(&use->symbol->entry);
    Range range = use->kind == USE_LOOP ? use->site->node->range : use->range;
    const char *text = port_source(port, range);
    const char *found = strstr(use->kind == USE_LOOP ? text + strlen("for") : text, old.data);
    if (!found)
        return false;
    range.begin += (uint32_t)(found - text);
    range.end = range.begin + (uint32_t)old.length;
    port_replace(port, finding, range, "%s", name);
    return true;
}

static void rename_variable(Port *port, Finding *finding, const Symbol *symbol, const char *name) {
    for (size_t i = 0; i < symbol->use_count; i++)
        if (!rename_use(port, finding, symbol->uses[i], name))
            port_give_up(port, finding);
}

static const Use *first_exposed_read(const Symbol *symbol, bool any) {
    for (size_t i = 0; i < symbol->use_count; i++)
        if (symbol->uses[i]->kind == USE_READ && (any || symbol->uses[i]->exposed))
            return symbol->uses[i];
    return NULL;
}

/* The script keeps its own variable under another name. `changes` if the target keeps setting it.
 */
static void check_preset(Port *port, Text name, Trait trait, bool changes) {
    const Symbol *symbol = flow_symbol(port->flow, name);
    const Use *read = symbol ? first_exposed_read(symbol, changes) : NULL;
    if (!read || (text_is(name, "OPTIND") && port->flow->uses_builtin[BUILTIN_GETOPTS]))
        return;
    name = entry_name(&symbol->entry);
    Finding *finding = port_report(port, CODE_PRESET_VARIABLE, trait, read->range,
                                   "The target gives %s a value of its own", name.data);
    const char *own = fresh_name(port, COMPOSE(port, "script_%s", name.data));
    const char *value = definition_find(port->from->variables, name);
    if (symbol->declared & DECLARED_EXPORT)
        return;
    if (value)
        port_need(
            port, finding,
            setting(port, NULL, COMPOSE(port, "%s=%s\n", own, port_quote(port, text_of(value)))));
    rename_variable(port, finding, symbol, own);
}

static bool same_default(const Port *port, Text name) {
    const char *from = definition_find(port->from->variables, name);
    const char *to = definition_find(port->to->variables, name);
    return from && to && strcmp(from, to) == 0;
}

static void check_lost_default(Port *port, const Definition *variable) {
    const Symbol *symbol = flow_symbol(port->flow, text_of(variable->name));
    const Use *read = symbol ? first_exposed_read(symbol, false) : NULL;
    if (!read || text_has_word(TEXT("PATH PS1 OPTIND"), text_of(variable->name)) ||
        definition_find(port->to->variables, text_of(variable->name)))
        return;
    port_need(port,
              port_report(port, CODE_MISSING_VARIABLE, NO_TRAIT, read->range,
                          "The target does not preset %s", variable->name),
              setting(port, NULL,
                      COMPOSE(port, ": ${%s=%s}\n", variable->name,
                              port_quote(port, text_of(variable->value)))));
}

static void check_presets(Port *port) {
    for (int i = 0; i < SPECIAL_VARIABLES_COUNT; i++)
        if (port_gains(port, SET_SPECIAL_VARIABLES, i) && i != SPECIAL_EDITOR &&
            i != SPECIAL_VISUAL && i != SPECIAL_TMOUT)
            check_preset(port, text_of(set_word(SET_SPECIAL_VARIABLES, i)),
                         word_trait(SET_SPECIAL_VARIABLES, i), true);
    Definitions defaults = port->to->variables;
    for (size_t i = 0; i < defaults.count; i++) {
        Text name = text_of(defaults.items[i].name);
        if (!text_is(name, "PATH") && !text_is(name, "PS1") && !same_default(port, name))
            check_preset(port, name, NO_TRAIT, false);
    }
    /* A shell that presets PS2 presets PS1, but tables leave that out if it depends on the user. */
    const char *prompt = definition_find(port->from->variables, TEXT("PS1"));
    bool had_none =
        !prompt && (!same_default(port, TEXT("PS2")) || port_differs(port, FEATURE_STARTUP));
    if (definition_find(defaults, TEXT("PS2")) && !same_default(port, TEXT("PS1")) &&
        (had_none || (prompt && strcmp(prompt, "$ ") != 0)))
        check_preset(port, TEXT("PS1"), NO_TRAIT, false);
    for (size_t i = 0; i < port->from->variables.count; i++)
        check_lost_default(port, &port->from->variables.items[i]);
}

static void replace_short_name(Port *port, const Symbol *symbol, const char *modern) {
    bool assignable = is_name_start(modern[0]);
    for (size_t i = 0; i < symbol->use_count; i++) {
        const Use *use = symbol->uses[i];
        Finding *finding = REPORT(port, SHORT_NAME, SHORT_PARAMETER_NAMES, use->range,
                                  "$%s is now called $%s", symbol->entry.name, modern);
        if (assignable || !symbol->write_count)
            (void)rename_use(port, finding, use, modern);
    }
}

static void check_short_names(Port *port) {
    static const char *const names[][2] = {{"n", "#"},   {"p", "PATH"}, {"r", "?"},
                                           {"pid", "$"}, {"pcs", "!"},  {"h", "HOME"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const Symbol *symbol = flow_symbol(port->flow, text_of(names[i][0]));
        if (symbol)
            replace_short_name(port, symbol, names[i][1]);
    }
}

static void check_script(Port *port) {
    if (port_drops(port, FEATURE_SHORT_PARAMETER_NAMES))
        check_short_names(port);
    check_presets(port);
    if (port_differs(port, FEATURE_IMPORTS_ARE_EXPORTED))
        check_inherited(port);
    for (size_t i = 0;
         i < port->flow->use_count && port_differs(port, FEATURE_EXPORTS_UNSET_AS_NULL); i++)
        check_export_of_unset(port, &port->flow->uses[i]);
}

static void check_last_job(Port *port, const WordSite *at, const Part *part) {
    (void)at;
    const Parameter *parameter = part->kind == PART_PARAMETER ? part->parameter : NULL;
    if (!parameter || !port_differs(port, FEATURE_LAST_JOB_STARTS_NULL) || parameter->colon ||
        !text_is(parameter->name.text, "!") || !parameter->operand)
        return;
    Finding *finding = REPORT(port, PRESET_VARIABLE, LAST_JOB_STARTS_NULL, part->range,
                              "Before any background command, this takes the other branch");
    if (port_adds(port, FEATURE_LAST_JOB_STARTS_NULL))
        insert_text(port, finding, part->range.begin + 3, ":");
    else if (parameter->modifier == MODIFIER_DEFAULT)
        port_replace(port, finding, part->range, "${!-}");
}

static void check_unset(Port *port, const Site *site) {
    if (!port_differs(port, FEATURE_UNSET_REMOVES_FUNCTION) ||
        !port_runs(port, site, BUILTIN_UNSET))
        return;
    Flags flags = command_flags(port->script, site);
    for (const Word *word = flags.operands; word; word = word->next) {
        if (!word->literal.data || !flow_routine(port->flow, word->literal) ||
            flags_have(&flags, 'f'))
            continue;
        bool removed = feature(port->from, FEATURE_UNSET_REMOVES_FUNCTION);
        Finding *finding = REPORT(port, FUNCTION_LOOKUP, UNSET_REMOVES_FUNCTION, word->range,
                                  "This %s removes the function %s", removed ? "no longer" : "now",
                                  word->literal.data);
        if (removed)
            surround(port, finding, site, "", COMPOSE(port, "; unset -f %s", word->literal.data));
    }
}

/* A search of the listing for something else does not notice two more names. */
static void check_listed_environment(Port *port, const Site *site) {
    if (!port_gains(port, SET_SPECIAL_VARIABLES, SPECIAL_PWD) || !is_named(site, "env printenv") ||
        !target_is_modern(port) ||
        (site->role == ROLE_STAGE && is_named(site->next, "grep egrep fgrep sed") &&
         !strstr(port_source(port, site->next->node->range), "PWD")) ||
        !(reads_environment(port, site, TEXT("PWD")) ||
          reads_environment(port, site, TEXT("OLDPWD"))))
        return;
    parenthesise(port,
                 port_report(port, CODE_PRESET_VARIABLE,
                             word_trait(SET_SPECIAL_VARIABLES, SPECIAL_PWD), site->name->range,
                             "The target adds PWD and OLDPWD to the environment"),
                 site->node->range, "unset PWD OLDPWD; ", "");
}

static void check_node(Port *port, const Site *site) {
    check_unset(port, site);
    check_listed_environment(port, site);
}

const Rule variable_rule = {.begin = check_script, .part = check_last_job, .node = check_node};
