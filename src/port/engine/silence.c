/*
 * Reads the directions in a script: `# kinport: ignore CODE,CODE`, the same with `ignore-file`,
 * and the marks `# kinport: review CODE`. A `:` command can stand for the comment.
 */
#include "port/engine/state.h"

struct Silence {
    Range range; /* in the file */
    Text codes;
    const struct Silence *wider; /* the latest earlier one that is still in force at its start */
};

typedef struct Direction {
    Text verb, rest;
    uint32_t begin; /* of the # or : */
    bool stands_alone;
} Direction;

static bool direction_of(const Script *script, uint32_t line, Direction *direction) {
    Text text = script_line(script, line);
    for (const char *at = text.data, *end = at + text.length;
         (at = memchr(at, 'k', (size_t)(end - at))); at++) {
        Text rest = {at, (size_t)(end - at)}, name;
        if (!text_starts_with(rest, TEXT("kinport")) || !text_next_word(&rest, &name) ||
            !(text_is(name, "kinport") || text_is(name, "kinport:")) ||
            !text_next_word(&rest, &direction->verb))
            continue;
        size_t start = (size_t)(at - text.data);
        while (start && is_one_of(text.data[start - 1], " \t'\""))
            start--;
        if (!start || !is_one_of(text.data[--start], "#:"))
            continue;
        direction->rest = rest;
        direction->begin = script->line_starts[line - 1] + (uint32_t)start;
        direction->stands_alone = text_trim(text_slice(text, 0, start)).length == 0;
        return true;
    }
    return false;
}

static uint32_t line_end(const Script *script, uint32_t line) {
    return line < script->line_count ? script->line_starts[line]
                                     : (uint32_t)script->text.length + 1;
}

/* The end of the last command that starts on each line, with its here-documents; or 0. */
static uint32_t *find_command_ends(Port *port) {
    const Script *script = port->script;
    uint32_t *ends = arena_zeroed(port->arena, (script->line_count + 1) * sizeof *ends);
    for (size_t i = 0; i < script->site_count; i++) {
        const Site *site = script->sites[i];
        if (site->passage)
            continue;
        uint32_t *end = &ends[script_line_of(script, site->node->range.begin)];
        if (site->node->range.end > *end)
            *end = site->node->range.end;
        for (const Redirect *redirect = site->node->redirects; redirect; redirect = redirect->next)
            if (redirect->closer.end > *end)
                *end = redirect->closer.end;
    }
    return ends;
}

/* The line after `line`, past any further comments and directions, and all that starts on it. */
static Range next_command(const Script *script, uint32_t line, const uint32_t *command_ends) {
    uint32_t begin = script->line_starts[line - 1];
    for (Direction other; line < script->line_count;) {
        Text text = text_trim(script_line(script, ++line));
        if (text.length && text.data[0] != '#' &&
            !(direction_of(script, line, &other) && other.stands_alone))
            break;
    }
    uint32_t end = line_end(script, line);
    return (Range){begin, command_ends[line] > end ? command_ends[line] : end};
}

static void mark_range(const Script *script, bool *bytes, Range range, bool value) {
    if (range.begin < range.end && range.end <= script->text.length)
        memset(bytes + range.begin, value, range.end - range.begin);
}

/* For each byte of the file, whether it is quoted text or a here-document, and not commands. */
static const bool *find_quoted_text(Port *port) {
    const Script *script = port->script;
    bool *quoted = arena_zeroed(port->arena, script->text.length * sizeof *quoted);
    for (size_t i = 0; i < script->site_count; i++)
        for (const WordSite *at = script->sites[i]->words; at; at = at->next)
            for (const Part *part = at->word->parts; part; part = part->next)
                if (part->kind == PART_TEXT &&
                    (part->quote != QUOTE_NONE || at->role == WORD_IS_DOCUMENT))
                    mark_range(script, quoted, part->range, true);
    for (size_t i = 0; i < script->passage_count; i++)
        mark_range(script, quoted, script->passages[i]->host, false);
    return quoted;
}

static void add_silence(Port *port, size_t *capacity, Range range, Text codes) {
    struct PortState *state = port->state;
    if (state->silence_count == *capacity)
        state->silences = arena_grow_array(port->arena, state->silences, capacity, sizeof(Silence));
    size_t at = state->silence_count++;
    for (; at && state->silences[at - 1].range.begin > range.begin; at--)
        state->silences[at] = state->silences[at - 1];
    state->silences[at] = (Silence){range, codes, NULL};
}

static void link_silences(struct PortState *state) {
    for (size_t i = 1; state->silences && i < state->silence_count; i++) {
        const Silence *wider = &state->silences[i - 1];
        while (wider && wider->range.end <= state->silences[i].range.begin)
            wider = wider->wider;
        state->silences[i].wider = wider;
    }
}

void silences_read(Port *port) {
    const Script *script = port->script;
    const uint32_t *command_ends = NULL;
    const bool *quoted = NULL;
    size_t capacity = 0;
    for (uint32_t line = 1;
         line <= script->line_count && script->line_starts[line - 1] < script->code_end; line++) {
        Direction direction;
        if (!direction_of(script, line, &direction))
            continue;
        if (!quoted)
            quoted = find_quoted_text(port);
        /* A mark counts anywhere, since convert also works on scripts within a script. */
        if (quoted[direction.begin] && !text_is(direction.verb, "review"))
            continue;
        Range range = {script->line_starts[line - 1], line_end(script, line)};
        if (text_is(direction.verb, "review") && direction.stands_alone) {
            port_report(port, CODE_LEFT_FOR_REVIEW, NO_TRAIT,
                        (Range){direction.begin, range.end - 1},
                        "an earlier conversion left the next command for review");
        } else if (text_is(direction.verb, "ignore-file")) {
            add_silence(port, &capacity, (Range){0, UINT32_MAX}, direction.rest);
        } else if (text_is(direction.verb, "ignore")) {
            if (direction.stands_alone && !command_ends)
                command_ends = find_command_ends(port);
            add_silence(port, &capacity,
                        direction.stands_alone ? next_command(script, line, command_ends) : range,
                        direction.rest);
        }
    }
    link_silences(port->state);
}

bool is_silenced(const Port *port, Code code, Range range) {
    const struct PortState *state = port->state;
    if (!state->silence_count)
        return false;
    uint32_t offset = script_origin(port->script, range).begin;
    size_t low = 0, high = state->silence_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (state->silences[middle].range.begin <= offset)
            low = middle;
        else
            high = middle;
    }
    for (const Silence *silence = &state->silences[low]; silence; silence = silence->wider)
        if (offset >= silence->range.begin && offset < silence->range.end &&
            code_is_listed(silence->codes, code))
            return true;
    return false;
}
