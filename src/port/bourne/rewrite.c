#include "port/bourne/rewrite.h"

bool target_is_modern(const Port *port) {
    return feature(port->to, FEATURE_FUNCTION_BODY) == FUNCTION_BODY_COMPOUND &&
           target_has(port, SET_FORMS, FORM_DOLLAR_PAREN) &&
           target_has(port, SET_FORMS, FORM_ARITHMETIC) && target_has(port, SET_FORMS, FORM_TRIM);
}

bool note_repeats(const Port *port, const Note *note) {
    for (const Note *other = note; other > port->script->notes;) {
        if ((--other)->range.begin != note->range.begin)
            return false;
        if (trait_is(other->trait, note->trait.set, note->trait.member))
            return true;
    }
    return false;
}

static const Site *outermost(const Site *site) {
    while (site->parent)
        site = site->parent;
    return site;
}

const Site *site_around(const Port *port, uint32_t offset) {
    size_t low = 0;
    for (size_t high = port->script->site_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (outermost(port->script->sites[middle])->node->range.begin <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == 0)
        return NULL;
    const Site *top = outermost(port->script->sites[low - 1]);
    const Site *found = NULL;
    for (const Site *site = top; site;) {
        bool inside = site->node->range.begin <= offset && offset < site->node->range.end;
        found = inside ? site : found;
        site = site_at(port, inside ? site->index + 1 : site->end, top->end);
    }
    return found;
}

void insert_text(Port *port, Finding *finding, uint32_t offset, const char *text) {
    port_replace(port, finding, point(offset), "%s", text);
}

void escape_character(Port *port, Finding *finding, uint32_t offset) {
    port_wrap(port, finding, (Range){offset, offset + 1}, "\\", "");
}

void insert_first_argument(Port *port, Finding *finding, const Site *site, const char *word) {
    port_wrap(port, finding, site->name->range, "", COMPOSE(port, " %s", word));
}

const char *spaced(Port *port, uint32_t offset, const char *text) {
    return *text == '(' && offset > 0 && source_char(port, offset - 1) == '('
               ? COMPOSE(port, " %s", text)
               : text;
}

void parenthesise(Port *port, Finding *finding, Range range, const char *first, const char *last) {
    bool opens = !*first && source_char(port, range.begin) == '(';
    port_wrap(port, finding, range,
              spaced(port, range.begin, COMPOSE(port, "(%s%s", opens ? " " : "", first)),
              COMPOSE(port, "%s)", last));
}

void surround(Port *port, Finding *finding, const Site *site, const char *before,
              const char *after) {
    if (!stands_alone(site)) {
        before = COMPOSE(port, "{ %s", before);
        after = COMPOSE(port, "%s; }", after);
    }
    port_wrap(port, finding, site->node->range, spaced(port, site->node->range.begin, before),
              after);
}

void replace_with_list(Port *port, Finding *finding, const Site *site, const char *list) {
    const Node *node = site->node;
    bool prefixed = node->range.begin < site->name->range.begin;
    if (!prefixed) {
        bool bare = stands_alone(site) && !node->redirects;
        port_replace_command(port, finding, site, bare ? "%s" : "{ %s; }", list);
    } else {
        /* Nothing may come before a brace. */
        port_replace_command(port, finding, site, "eval %s", port_quote(port, text_of(list)));
    }
}

void run_before(Port *port, Finding *finding, const Site *site, const char *command) {
    surround(port, finding, site, COMPOSE(port, "%s; ", command), "");
}

void make_succeed(Port *port, Finding *finding, const Site *site) {
    surround(port, finding, site, "", COMPOSE(port, "; %s", null_command(port, site)));
}

const char *status_command(Port *port, const Site *site, const char *status) {
    return COMPOSE(port, "(exit %s)%s", status,
                   option_is_on(port, site, OPTION_ERREXIT) ? " && :" : "");
}

void run_after(Port *port, Finding *finding, const Site *site, const char *before,
               const char *command) {
    const char *after = COMPOSE(port, "; %s", command);
    if (status_matters(port, site) ||
        (status_use(port, site) == STATUS_OF_SCRIPT && !always_succeeds(port, site))) {
        const char *saved = fresh_name(port, "saved_status");
        after = COMPOSE(port, "; %s=$?%s; %s", saved, after,
                        status_command(port, site, COMPOSE(port, "$%s", saved)));
    }
    surround(port, finding, site, *before ? COMPOSE(port, "%s; ", before) : "", after);
}

bool splits_new_text(Port *port, const Site *site) {
    return feature(port->to, FEATURE_LITERAL_SPLITTING) == LITERAL_SPLIT_ALWAYS &&
           !separators_are_default(separators_at(port, site));
}

const char *null_command(Port *port, const Site *site) {
    return site && splits_new_text(port, site) ? "true" : ":";
}

const char *fresh_name(Port *port, const char *wanted) {
    const char *name = wanted;
    for (unsigned number = 2;
         flow_symbol(port->flow, text_of(name)) || flow_routine(port->flow, text_of(name));
         number++)
        name = COMPOSE(port, "%s%u", wanted, number);
    return name;
}

static void add_escaped(Buffer *out, const char *text, const char *special) {
    for (; *text; text++) {
        if (is_one_of(*text, special))
            buffer_add_char(out, '\\');
        buffer_add_char(out, *text);
    }
}

static void add_in_double_quotes(Port *port, Buffer *out, const Part *part) {
    if (part->kind == PART_TEXT) {
        add_escaped(out, part->text.data, "$`\"\\");
        return;
    }
    const char *text = port_text(port, part->range);
    const Part *next = part->next;
    bool runs_on = next && next->kind == PART_TEXT && is_name_char(next->text.data[0]);
    if (part->kind == PART_TILDE)
        buffer_printf(out, "\"%s\"", text);
    else if (runs_on && text[0] == '$' && is_name_start(text[1]))
        buffer_printf(out, "${%s}", text + 1);
    else
        buffer_add_string(out, text);
}

const char *as_one_word(Port *port, const Word *word) {
    if (!word || !word->parts)
        return "''";
    if (word_is_single(word))
        return port_text(port, word->range);
    if (word->literal.data)
        return port_quote(port, word->literal);
    Buffer out = {0};
    for (const Part *part = word->parts; part; part = part->next)
        add_in_double_quotes(port, &out, part);
    const char *quoted = COMPOSE(port, "\"%s\"", buffer_string(&out));
    buffer_free(&out);
    return quoted;
}

const char *operand_word(Port *port, const Part *part) {
    const Word *operand = part->parameter->operand;
    if (operand->literal.data)
        return port_quote(port, operand->literal);
    Word whole = *operand;
    whole.flags |= WORD_SPLITS;
    return as_one_word(port, &whole);
}

const char *as_substitution(Port *port, const char *list, bool in_double_quotes) {
    if (target_has(port, SET_FORMS, FORM_DOLLAR_PAREN))
        return COMPOSE(port, "$(%s%s)", *list == '(' ? " " : "", list);
    Buffer out = {0};
    for (const char *c = list; *c; c++) {
        bool is_eaten = c[1] == '\0' || is_one_of(c[1], in_double_quotes ? "$`\\\n\"" : "$`\\\n");
        if (*c == '`' || (*c == '\\' && is_eaten) || (*c == '"' && in_double_quotes))
            buffer_add_char(&out, '\\');
        buffer_add_char(&out, *c);
    }
    const char *text = COMPOSE(port, "`%s`", buffer_string(&out));
    buffer_free(&out);
    return text;
}

const Site *first_inside(const Port *port, const Site *site, const Part *part) {
    const Node *body = part->substitution.body;
    return body ? site_child(port->script, site, body) : NULL;
}

Range inside_of(const Port *port, const Site *site, const Part *part) {
    const Site *first = first_inside(port, site, part);
    if (first && first->passage != site->passage)
        return first->passage->range;
    uint32_t opener = part->substitution.kind == SUBSTITUTION_BACKQUOTES ? 1 : 2;
    return (Range){part->range.begin + opener, part->range.end - 1};
}

void hoist_substitution(Port *port, Finding *finding, const Site *site, const Part *part,
                        const char *then) {
    const char *name = fresh_name(port, "output");
    const char *quote = part->quote == QUOTE_NONE ? "" : "\"";
    const char *first =
        COMPOSE(port, "%s=%s%s%s%s", name, quote, port_text(port, part->range), quote, then);
    port_replace(port, finding, part->range, part->next ? "${%s}" : "$%s", name);
    run_before(port, finding, site, first);
}

const Helper *setting(Port *port, const char *purpose, const char *text) {
    Helper *helper = ARENA_NEW(port->arena, Helper);
    *helper = (Helper){.purpose = purpose, .text = text};
    return helper;
}

bool has_here_document(const Port *port, const Site *site) {
    FOR_EACH_SITE_IN(port, site, inner) {
        for (const Redirect *redirect = inner->node->redirects; redirect; redirect = redirect->next)
            if (redirect->kind == REDIRECT_HERE_DOCUMENT)
                return true;
    }
    return false;
}
