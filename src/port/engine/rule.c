#include "port/engine/rule.h"

#include <stdarg.h>

#include "base/memory.h"
#include "port/engine/state.h"

bool port_runs(const Port *port, const Site *site, BuiltinId builtin) {
    if (site->builtin != (int)builtin || flow_callee(port->flow, site))
        return false;
    return dialect_has(port->from, SET_BUILTINS, (int)builtin) ||
           dialect_has(port->from, SET_UTILITIES, (int)builtin) ||
           definition_find(port->from->aliases, site->name->literal);
}

/* Moves what is in the scratch buffer to the arena. */
static Text take_scratch(Port *port) {
    Text text = arena_text(port->arena, buffer_text(&port->state->scratch));
    port->state->scratch.length = 0;
    return text;
}

const char *port_take(Port *port, Buffer *buffer) {
    const char *text = arena_string(port->arena, buffer_text(buffer));
    buffer_free(buffer);
    return text;
}

void port_cover(Port *port, Trait trait, Range range) {
    struct PortState *state = port->state;
    state->covers =
        grow_array(state->covers, &state->cover_capacity, state->cover_count + 1, sizeof(Cover));
    state->covers[state->cover_count++] = (Cover){trait, range};
}

void port_claim(Port *port, const Site *site) {
    port->state->claimed = site;
}

static void describe(Port *port, Finding *finding, Trait trait) {
    struct PortState *state = port->state;
    if (!state->behaviours[0] || !same_trait(trait, state->described)) {
        state->described = trait;
        for (int side = 0; side < 2; side++) {
            trait_add_behaviour(side ? port->to : port->from, trait, &state->scratch);
            state->behaviours[side] = take_scratch(port).data;
        }
    }
    finding->source_does = state->behaviours[0];
    finding->target_does = state->behaviours[1];
}

Finding *port_report(Port *port, Code code, Trait trait, Range range, const char *format, ...) {
    struct PortState *state = port->state;
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&state->scratch, format, arguments);
    va_end(arguments);
    Finding *finding = ARENA_NEW(port->arena, Finding);
    *finding = finding_of(code, range, take_scratch(port).data);
    finding->silenced = is_silenced(port, code, range);
    finding->stuck = was_given_up(port, finding);
    if (!same_trait(trait, NO_TRAIT)) {
        if (trait_value(port->from, trait) != trait_value(port->to, trait))
            describe(port, finding, trait);
        port_cover(port, trait, range);
    }
    state->findings = grow_array((void *)state->findings, &state->finding_capacity,
                                 state->finding_count + 1, sizeof(Finding *));
    state->findings[state->finding_count++] = finding;
    return finding;
}

const char *port_source(Port *port, Range range) {
    return arena_string(port->arena, script_text(port->script, range));
}

const char *port_text(Port *port, Range range) {
    if (!port->converting)
        return port_source(port, range);
    editor_render(port->state->editor, range, &port->state->scratch);
    return take_scratch(port).data;
}

const char *port_words(Port *port, const Word *words) {
    Buffer text = {0};
    for (const Word *word = words; word; word = word->next)
        buffer_printf(&text, " %s", port_text(port, word->range));
    return port_take(port, &text);
}

const char *port_quote(Port *port, Text text) {
    buffer_add_shell_word(&port->state->scratch, text);
    return take_scratch(port).data;
}

const char *port_indent(Port *port, uint32_t offset) {
    const Script *script = port->script;
    offset = script_origin(script, (Range){offset, offset}).begin;
    const char *line = script_line(script, script_line_of(script, offset)).data;
    return arena_string(port->arena, (Text){line, strspn(line, " \t")});
}

bool port_can_edit(const Port *port, Range range) {
    return port->converting && editor_allows(port->state->editor, range);
}

static bool takes_edits(const Port *port, const Finding *finding) {
    return port->converting && !finding->silenced && !finding->stuck;
}

static void record(Finding *finding, bool made) {
    finding->stuck |= !made;
    finding->rewritten |= made;
}

void port_give_up(Port *port, Finding *finding) {
    if (port->converting)
        record(finding, false);
}

void port_replace(Port *port, Finding *finding, Range range, const char *format, ...) {
    if (!takes_edits(port, finding))
        return;
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&port->state->scratch, format, arguments);
    va_end(arguments);
    record(finding, editor_replace(port->state->editor, range, take_scratch(port)));
}

void port_wrap(Port *port, Finding *finding, Range range, const char *before, const char *after) {
    if (takes_edits(port, finding))
        record(finding,
               editor_wrap(port->state->editor, range, arena_text(port->arena, text_of(before)),
                           arena_text(port->arena, text_of(after))));
}

void port_remove(Port *port, Finding *finding, Range range) {
    while (range.begin) {
        Text before = script_text(port->script, (Range){range.begin - 1, range.begin});
        if (!before.length || !is_blank(before.data[0]))
            break;
        range.begin--;
    }
    port_replace(port, finding, range, "%s", "");
}

void port_replace_command(Port *port, Finding *finding, const Site *site, const char *format, ...) {
    if (!takes_edits(port, finding))
        return;
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    Range range = command_range(site);
    for (const Redirect *redirect = site->node->redirects; redirect; redirect = redirect->next)
        if (range_contains(range, redirect->range))
            buffer_printf(&text, " %s", port_text(port, redirect->range));
    port_replace(port, finding, range, "%s", port_take(port, &text));
}

static bool add_helper(Port *port, const Helper *helper) {
    struct PortState *state = port->state;
    for (size_t i = 0; i < state->helper_count; i++)
        if (state->helpers[i] == helper || strcmp(state->helpers[i]->text, helper->text) == 0)
            return true;
    if (helper->name && (flow_routine(port->flow, text_of(helper->name)) ||
                         feature(port->to, FEATURE_FUNCTION_BODY) == FUNCTION_BODY_NONE))
        return false;
    if (helper->needs && !add_helper(port, helper->needs))
        return false;
    state->helpers = grow_array((void *)state->helpers, &state->helper_capacity,
                                state->helper_count + 1, sizeof(Helper *));
    state->helpers[state->helper_count++] = helper;
    return true;
}

void port_need(Port *port, Finding *finding, const Helper *helper) {
    if (takes_edits(port, finding))
        record(finding, add_helper(port, helper));
}

const char *port_helper_names(Port *port) {
    Buffer names = {0};
    for (size_t i = 0; i < port->state->helper_count; i++)
        if (port->state->helpers[i]->name)
            buffer_printf(&names, " %s", port->state->helpers[i]->name);
    return port_take(port, &names);
}
