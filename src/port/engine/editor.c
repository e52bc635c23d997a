#include "port/engine/editor.h"

#include <stdlib.h>

#include "base/memory.h"

/* At one offset they are written in this order. */
typedef enum ChangeKind { CHANGE_AFTER, CHANGE_BEFORE, CHANGE_REPLACE } ChangeKind;

typedef struct Change {
    struct Change *next; /* at the same offset */
    Range range;
    Text text;
    ChangeKind kind;
    bool is_insertion;
    bool copied; /* it has been rendered, presumably into the text of a later change */
} Change;

struct Editor {
    const Script *script;
    uint32_t size;
    Change **changes; /* by the offset at which their text is written */
    bool *replaced;   /* by offset: it lies strictly inside a replacement */
    Arena arena;
};

Editor *editor_new(const Script *script) {
    Editor *editor = xcalloc(1, sizeof *editor);
    editor->script = script;
    editor->size = script->passage_count ? script->passages[script->passage_count - 1]->range.end
                                         : (uint32_t)script->text.length;
    editor->changes = xcalloc((size_t)editor->size + 1, sizeof(Change *));
    editor->replaced = xcalloc((size_t)editor->size + 1, sizeof *editor->replaced);
    return editor;
}

void editor_free(Editor *editor) {
    if (!editor)
        return;
    free((void *)editor->changes);
    free(editor->replaced);
    arena_free(&editor->arena);
    free(editor);
}

static bool holds_hole(const Script *script, Range range) {
    const Passage *passage = script_passage_at(script, range.begin);
    if (!passage || !passage->hole_count)
        return false;
    for (Text text = script_text(script, range); text.length; text = text_from(text, 1))
        if (text_starts_with(text, TEXT(HOLE_TEXT)))
            return true;
    return false;
}

static bool has_free_ends(const Editor *editor, Range range) {
    return range.begin <= range.end && range.end <= editor->size &&
           !editor->replaced[range.begin] && !editor->replaced[range.end] &&
           script_passage_at(editor->script, range.begin) ==
               script_passage_at(editor->script, range.end);
}

bool editor_allows(const Editor *editor, Range range) {
    return has_free_ends(editor, range) && !holds_hole(editor->script, range);
}

/* Of two wrappings, the wider or else the newer goes outside. */
static bool comes_first(const Change *newer, const Change *older) {
    if (newer->kind != older->kind)
        return newer->kind < older->kind;
    if (newer->kind == CHANGE_AFTER)
        return newer->range.begin > older->range.begin;
    return newer->range.end >= older->range.end;
}

static Change *add_change(Editor *editor, ChangeKind kind, Range range, Text text) {
    Change *change = ARENA_NEW(&editor->arena, Change);
    *change = (Change){.range = range, .text = text, .kind = kind};
    Change **link = &editor->changes[kind == CHANGE_AFTER ? range.end : range.begin];
    while (*link && !comes_first(change, *link))
        link = &(*link)->next;
    change->next = *link;
    *link = change;
    return change;
}

static bool same_range(Range a, Range b) {
    return a.begin == b.begin && a.end == b.end;
}

/* An insertion belongs with the text that it touches, and to the earlier if it touches two. */
static void insert(Editor *editor, uint32_t offset, Text text) {
    Text before = offset ? script_text(editor->script, (Range){offset - 1, offset}) : TEXT("");
    bool follows = before.length && !is_one_of(before.data[0], " \t\n;&|(");
    Range range = follows ? (Range){offset - 1, offset} : (Range){offset, offset};
    add_change(editor, follows ? CHANGE_AFTER : CHANGE_BEFORE, range, text)->is_insertion = true;
}

static bool survives(const Change *change, Range range, uint32_t offset) {
    if (!range_contains(range, change->range) || change->range.begin == range.end)
        return true;
    bool at_edge = offset == range.begin || offset == range.end;
    return change->kind != CHANGE_REPLACE && !change->copied &&
           (same_range(change->range, range) || (change->is_insertion && at_edge));
}

bool editor_replace(Editor *editor, Range range, Text text) {
    if (!editor_allows(editor, range))
        return false;
    if (range.begin == range.end) {
        insert(editor, range.begin, text);
        return true;
    }
    for (const Change *old = editor->changes[range.begin]; old; old = old->next)
        if (old->kind == CHANGE_REPLACE && same_range(old->range, range) && !old->copied)
            return text_equal(old->text, text);
    for (uint32_t offset = range.begin; offset <= range.end; offset++) {
        for (Change **link = &editor->changes[offset]; *link;) {
            if (survives(*link, range, offset))
                link = &(*link)->next;
            else
                *link = (*link)->next;
        }
        editor->replaced[offset] = offset != range.begin && offset != range.end;
    }
    add_change(editor, CHANGE_REPLACE, range, text);
    return true;
}

bool editor_wrap(Editor *editor, Range range, Text before, Text after) {
    if (!has_free_ends(editor, range))
        return false;
    bool quotes =
        memchr(before.data, '"', before.length) || memchr(before.data, '\'', before.length);
    if (quotes && after.length && holds_hole(editor->script, range))
        return false;
    if (range.begin == range.end) {
        const char *both = arena_printf(&editor->arena, "%s%s", before.data, after.data);
        insert(editor, range.begin, text_of(both));
        return true;
    }
    if (before.length)
        add_change(editor, CHANGE_BEFORE, range, before);
    if (after.length)
        add_change(editor, CHANGE_AFTER, range, after);
    return true;
}

bool editor_insert_lines(Editor *editor, uint32_t offset, Text lines) {
    if (editor->replaced[offset])
        return false;
    add_change(editor, CHANGE_BEFORE, (Range){offset, (uint32_t)editor->script->text.length},
               lines);
    return true;
}

typedef void EditSink(void *context, Edit edit);

static void each_edit(Editor *editor, Range range, bool whole, EditSink *sink, void *context) {
    for (uint32_t offset = range.begin; offset <= range.end; offset++) {
        for (Change *change = editor->changes[offset]; change; change = change->next) {
            if (!range_contains(range, change->range) ||
                (change->range.begin == range.end && !whole))
                continue;
            change->copied = true;
            uint32_t end = change->kind == CHANGE_REPLACE ? change->range.end : offset;
            sink(context, (Edit){{offset, end}, change->text});
        }
    }
}

typedef struct Rendering {
    const Script *script;
    Buffer *out;
    uint32_t done;
    bool edited;
} Rendering;

static void render_edit(void *context, Edit edit) {
    Rendering *rendering = context;
    buffer_add(rendering->out,
               script_text(rendering->script, (Range){rendering->done, edit.range.begin}));
    buffer_add(rendering->out, edit.text);
    rendering->done = edit.range.end;
    rendering->edited = true;
}

bool editor_render(Editor *editor, Range range, Buffer *out) {
    Rendering rendering = {editor->script, out, range.begin, false};
    if (range.end <= editor->size)
        each_edit(editor, range, false, render_edit, &rendering);
    buffer_add(out, script_text(editor->script, (Range){rendering.done, range.end}));
    return rendering.edited;
}

typedef struct Flattening {
    Verdict *verdict;
    size_t capacity;
} Flattening;

static void keep_edit(void *context, Edit edit) {
    Flattening *flattening = context;
    Verdict *verdict = flattening->verdict;
    if (verdict->edit_count == flattening->capacity)
        verdict->edits =
            arena_grow_array(&verdict->arena, verdict->edits, &flattening->capacity, sizeof(Edit));
    edit.text = arena_text(&verdict->arena, edit.text);
    verdict->edits[verdict->edit_count++] = edit;
}

void editor_flatten(Editor *editor, Verdict *verdict) {
    verdict->edits = NULL;
    verdict->edit_count = 0;
    each_edit(editor, (Range){0, (uint32_t)editor->script->text.length}, true, keep_edit,
              &(Flattening){verdict, 0});
}
