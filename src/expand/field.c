#include "expand/field.h"

#include "expand/glob.h"
#include "expand/separators.h"
#include "state/warn.h"

void collect_marked(Collector *collector, Text text, bool quoted) {
    Shell *sh = collector->sh;
    Buffer *marks = &sh->field_quoted;
    size_t end = sh->field.length + text.length;
    /* It has no length of its own: it lies alongside sh->field. */
    if (UNLIKELY(end >= marks->capacity))
        buffer_grow(marks, end);
    memset(marks->data + sh->field.length, quoted, text.length);
    buffer_add(&sh->field, text);
}

static void add_unquoted(Collector *collector, Text text) {
    if (text.length == 0)
        return;
    if (collector->records_quoting)
        collect_marked(collector, text, false);
    else
        buffer_add(&collector->sh->field, text);
    collector->after_white = collector->after_separator = false;
}

MarkedText collect_whole(Collector *collector) {
    Shell *sh = collector->sh;
    Text text = {buffer_string(&sh->field) + collector->start, sh->field.length - collector->start};
    sh->field.length = collector->start;
    bool marked = collector->records_quoting && text.length;
    return (MarkedText){text, marked ? sh->field_quoted.data + collector->start : NULL};
}

/* Replaces /u/user at the start of the field by that user's directory. */
static void apply_home_prefix(Collector *collector) {
    Shell *sh = collector->sh;
    const char *field = buffer_string(&sh->field) + collector->start;
    if (strncmp(field, "/u/", 3) != 0)
        return;
    size_t length = 3 + strcspn(field + 3, "/");
    const char *home =
        length > 3 ? home_directory(sh, arena_text(&sh->scratch, (Text){field + 3, length - 3}))
                   : NULL;
    if (!home)
        return;
    depends_on(sh, FEATURE_HOME_PREFIX);
    MarkedText old = collect_whole(collector);
    Text rest = arena_text(&sh->scratch, text_from(old.text, length));
    const char *quoted = arena_string(&sh->scratch, (Text){old.quoted + length, rest.length});
    collect_marked(collector, text_of(home), true);
    for (size_t i = 0; i < rest.length; i++)
        collect_marked(collector, text_slice(rest, i, i + 1), quoted[i]);
}

static bool add_file_names(Collector *collector, MarkedText field) {
    Shell *sh = collector->sh;
    if (!pattern_is_active(sh->dialect, field))
        return false;
    GlobOptions options = {prepare_locale_for(sh, field), option(sh, OPTION_MARKDIRS)};
    if (UNLIKELY(sh->warnings)) {
        if (field.text.data[field.text.length - 1] == '/')
            depends_on(sh, FEATURE_GLOB_TRAILING_SLASH);
        if (strcmp(base_name(field.text.data), ".*") == 0)
            depends_on(sh, FEATURE_GLOB_DOT_ENTRIES);
    }
    return glob_expand(sh->dialect, field, options, &sh->scratch, collector->fields) > 0 ||
           option(sh, OPTION_NULLGLOB);
}

static void emit(Collector *collector) {
    Shell *sh = collector->sh;
    if (collector->records_quoting && shell_feature(sh, FEATURE_HOME_PREFIX))
        apply_home_prefix(collector);
    MarkedText field = collect_whole(collector);
    if (!collector->may_be_pattern || !collector->records_quoting ||
        !add_file_names(collector, field))
        string_list_add(&sh->scratch, collector->fields, arena_string(&sh->scratch, field.text));
    collector->present = collector->may_be_pattern = false;
}

static bool is_empty(const Collector *collector) {
    return collector->sh->field.length == collector->start;
}

void collect_break(Collector *collector) {
    if (!is_empty(collector) || collector->present)
        emit(collector);
    collector->after_white = collector->after_separator = false;
}

/* Whether a separator that follows no text makes an empty field. */
static bool makes_empty_field(const Collector *collector, int32_t rule, bool white) {
    if (rule == SPLIT_BY_FIRST)
        return !collector->sh->separators.space_first;
    if (collector->present)
        return true;
    return !white &&
           (rule == SPLIT_SEPARATE || (rule == SPLIT_ABSORBING && !collector->after_white));
}

/* The same question at the end of the word. */
static bool makes_last_field(const Collector *collector, int32_t rule, bool white) {
    (void)white;
    if (rule != SPLIT_BY_FIRST)
        return collector->present;
    if (collector->after_separator)
        return !collector->sh->separators.space_first;
    return collector->present && !collector->substituted;
}

static bool decide(const Collector *collector, bool (*question)(const Collector *, int32_t, bool),
                   bool white) {
    Shell *sh = collector->sh;
    bool answer = question(collector, shell_feature(sh, FEATURE_FIELD_SPLITTING), white);
    if (UNLIKELY(sh->warnings) &&
        answer != question(collector, feature(warn_target(sh), FEATURE_FIELD_SPLITTING), white))
        depends_on(sh, FEATURE_FIELD_SPLITTING);
    return answer;
}

static void separate(Collector *collector, bool white) {
    bool ends_field = !is_empty(collector) || decide(collector, makes_empty_field, white);
    if (ends_field)
        emit(collector);
    collector->present = false;
    collector->after_white = white && (ends_field || collector->after_white);
    collector->after_separator = true;
}

void collect_finish(Collector *collector) {
    if (!is_empty(collector) || decide(collector, makes_last_field, false))
        emit(collector);
}

static void split(Collector *collector, Text text) {
    const unsigned char *kinds = separators_of(collector->sh)->kinds;
    size_t begin = 0;
    for (size_t at = 0; at < text.length; at++) {
        unsigned kind = kinds[(unsigned char)text.data[at]];
        if (LIKELY(!kind))
            continue;
        size_t length = separator_length(collector->sh, text_from(text, at));
        if (length == 0) {
            collector->may_be_pattern = true;
            continue;
        }
        add_unquoted(collector, text_slice(text, begin, at));
        separate(collector, kind & SEPARATES_AS_WHITE);
        begin = at + length;
        at = begin - 1;
    }
    add_unquoted(collector, text_from(text, begin));
}

void collect_split(Collector *collector, Text text) {
    collector->substituted = true;
    if (collector->fields)
        split(collector, text);
    else
        add_unquoted(collector, text);
}

static bool splits_literal(int32_t rule, bool in_braces) {
    return rule == LITERAL_SPLIT_ALWAYS || (rule == LITERAL_SPLIT_IN_BRACES && in_braces);
}

void collect_literal(Collector *collector, Text text, bool in_braces) {
    Shell *sh = collector->sh;
    if (!collector->fields) {
        add_unquoted(collector, text);
        return;
    }
    const unsigned char *kinds = separators_of(sh)->kinds;
    unsigned seen = 0;
    for (size_t i = 0; i < text.length; i++)
        seen |= kinds[(unsigned char)text.data[i]];
    bool splits = splits_literal(shell_feature(sh, FEATURE_LITERAL_SPLITTING), in_braces);
    if (UNLIKELY(sh->warnings) && seen & SEPARATES &&
        splits != splits_literal(feature(warn_target(sh), FEATURE_LITERAL_SPLITTING), in_braces))
        depends_on(sh, FEATURE_LITERAL_SPLITTING);
    if (splits && seen & ~(unsigned)MAKES_PATTERN) {
        split(collector, text);
    } else {
        collector->may_be_pattern |= (seen & MAKES_PATTERN) != 0;
        add_unquoted(collector, text);
    }
}
