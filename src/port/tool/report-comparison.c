#include "port/tool/report-comparison.h"

#include <sys/stat.h>

#include "port/files/diff.h"
#include "port/files/path.h"
#include "port/tool/json.h"

enum { SHOWN_LINES = 40, SHOWN_BYTES = 400 };

static const char *change_name(const FileState *change) {
    if (!change->mode)
        return "deleted";
    return change->created ? "created" : "changed";
}

static const char *kind_name(mode_t mode) {
    if (S_ISREG(mode))
        return "file";
    if (S_ISDIR(mode))
        return "folder";
    return S_ISLNK(mode) ? "link" : "special";
}

/* Text. Each later group is set against the first. */

typedef struct Page {
    Buffer *out;
    const Palette *palette;
    const Comparison *comparison;
    const char *script;
    const Run *first, *later;
} Page;

static void add_group(const Page *page, const Run *leader) {
    const char *separator = "";
    buffer_add_string(page->out, page->palette->strong);
    for (size_t i = 0; i < page->comparison->run_count; i++) {
        if (page->comparison->runs[i].leader != leader)
            continue;
        buffer_add_string(page->out, separator);
        add_visible(page->out, text_of(page->comparison->runs[i].name));
        separator = ", ";
    }
    buffer_add_string(page->out, page->palette->plain);
}

static void add_ending(Buffer *out, const Outcome *outcome) {
    if (outcome->ending == ENDING_EXIT)
        buffer_printf(out, "status %d", outcome->code);
    else if (outcome->ending == ENDING_SIGNAL)
        buffer_printf(out, "killed by signal %d", outcome->code);
    else
        buffer_printf(out, "stopped at the %s limit",
                      outcome->ending == ENDING_TIME_LIMIT ? "time" : "output");
}

static void add_diff_line(const Page *page, Text line) {
    const Palette *palette = page->palette;
    const char *colour = line.data[0] == '-' ? palette->red : palette->green;
    bool coloured = is_one_of(line.data[0], "+-");
    bool cut = line.length > SHOWN_BYTES;
    buffer_printf(page->out, "    %s", coloured ? colour : "");
    add_visible(page->out, cut ? text_slice(line, 0, SHOWN_BYTES) : line);
    buffer_printf(page->out, "%s%s\n", cut ? "..." : "", coloured ? palette->plain : "");
}

static void add_diff(const Page *page, Text first, Text later) {
    enum { HEADER_LINES = 2 };
    Buffer diff = {0};
    size_t count = 0;
    diff_add_unified(&diff, "first", first, "later", later);
    for (Text rest = buffer_text(&diff), line; text_next_piece(&rest, '\n', &line) && line.length;)
        if (++count > HEADER_LINES && count <= HEADER_LINES + SHOWN_LINES)
            add_diff_line(page, line);
    if (count > HEADER_LINES + SHOWN_LINES)
        buffer_printf(page->out, "    (%zu more; --format json has it all)\n",
                      count - HEADER_LINES - SHOWN_LINES);
    buffer_free(&diff);
}

static void contrast_stream(const Page *page, const char *name, Text first, Text later) {
    if (text_equal(first, later))
        return;
    buffer_printf(page->out, "  %s:\n", name);
    add_diff(page, first, later);
}

static void add_change(Buffer *out, const FileState *change) {
    buffer_add_string(out, change ? change_name(change) : "not written");
    if (change && change->mode)
        buffer_printf(out, " (%s, mode %03o, %llu byte%s)", kind_name(change->mode),
                      (unsigned)(change->mode & ALL_MODE_BITS), (unsigned long long)change->size,
                      plural((size_t)change->size));
}

static bool has_text(const FileState *change) {
    return change && change->contents.data &&
           !memchr(change->contents.data, '\0', change->contents.length);
}

static void contrast_file(const Page *page, const char *path) {
    const FileState *first = file_state_find(&page->first->changes, path);
    const FileState *later = file_state_find(&page->later->changes, path);
    if (file_states_agree(first, later))
        return;
    buffer_add_string(page->out, "  file ");
    add_visible(page->out, text_of(path));
    buffer_add_string(page->out, ": ");
    add_change(page->out, first);
    buffer_add_string(page->out, ", against ");
    add_change(page->out, later);
    buffer_add_char(page->out, '\n');
    if (has_text(first) && has_text(later))
        add_diff(page, first->contents, later->contents);
}

static void contrast_files(const Page *page) {
    const FileStates *first = &page->first->changes;
    const FileStates *later = &page->later->changes;
    for (size_t i = 0; i < first->count; i++)
        contrast_file(page, first->items[i].path);
    for (size_t i = 0; i < later->count; i++)
        if (!file_state_find(first, later->items[i].path))
            contrast_file(page, later->items[i].path);
}

static void add_parting(const Page *page, const Parting *parting) {
    Buffer line = {0};
    buffer_printf(&line, "  %s and %s part at %s:%lld: %s [%s]", parting->first, parting->second,
                  parting->file ? parting->file : page->script, (long long)parting->line,
                  parting->message, parting->feature);
    add_visible(page->out, buffer_text(&line));
    buffer_add_char(page->out, '\n');
    buffer_free(&line);
}

static void contrast_groups(const Page *page) {
    Buffer *out = page->out;
    const Outcome *first = &page->first->outcome;
    const Outcome *later = &page->later->outcome;
    buffer_add_char(out, '\n');
    add_group(page, page->first);
    buffer_add_string(out, " (-) against ");
    add_group(page, page->later);
    buffer_add_string(out, " (+)\n");
    if (page->later->parting.first)
        add_parting(page, &page->later->parting);
    if (!outcomes_end_alike(first, later)) {
        buffer_add_string(out, "  ");
        add_ending(out, first);
        buffer_add_string(out, ", against ");
        add_ending(out, later);
        buffer_add_char(out, '\n');
    }
    contrast_stream(page, "standard output", first->output, later->output);
    contrast_stream(page, "standard error", first->errors, later->errors);
    contrast_files(page);
}

static void add_group_summary(const Page *page, const Run *leader) {
    buffer_add_string(page->out, "  ");
    add_group(page, leader);
    buffer_add_string(page->out, ": ");
    add_ending(page->out, &leader->outcome);
    if (leader->outcome.errors.length)
        buffer_add_string(page->out, ", wrote to standard error");
    if (leader->changes.count)
        buffer_printf(page->out, ", %zu file%s touched", leader->changes.count,
                      plural(leader->changes.count));
    buffer_add_char(page->out, '\n');
}

void comparison_add_text(Buffer *out, const Comparison *comparison, const char *script,
                         const Palette *palette) {
    const Run *runs = comparison->runs;
    Page page = {out, palette, comparison, script, .first = runs};
    add_visible(out, text_of(script));
    if (comparison->group_count == 1)
        buffer_printf(out, ": all %zu runs agree\n", comparison->run_count);
    else
        buffer_printf(out, ": the runs differ, in %zu groups\n", comparison->group_count);
    for (size_t i = 0; i < comparison->run_count; i++)
        if (runs[i].leader == &runs[i])
            add_group_summary(&page, &runs[i]);
    for (page.later = runs + 1; page.later < runs + comparison->run_count; page.later++)
        if (page.later->leader == page.later)
            contrast_groups(&page);
}

/* JSON. Each group has all that its runs did. */

static void add_json_change(Json *json, const FileState *change) {
    char mode[sizeof "07777"];
    json_begin_object(json, NULL);
    json_bytes(json, "path", text_of(change->path));
    json_string(json, "change", change_name(change));
    if (change->mode) {
        snprintf(mode, sizeof mode, "%03o", (unsigned)(change->mode & ALL_MODE_BITS));
        json_string(json, "kind", kind_name(change->mode));
        json_string(json, "mode", mode);
        json_number(json, "size", (int64_t)change->size);
    }
    if (change->contents.data)
        json_bytes(json, "contents", change->contents);
    json_end_object(json);
}

static void add_json_parting(Json *json, const Parting *parting, const char *script) {
    if (!parting->first) {
        json_string(json, "parting", NULL);
        return;
    }
    json_begin_object(json, "parting");
    json_begin_array(json, "dialects");
    json_string(json, NULL, parting->first);
    json_string(json, NULL, parting->second);
    json_end_array(json);
    json_bytes(json, "path", text_of(parting->file ? parting->file : script));
    json_number(json, "line", parting->line);
    json_string(json, "feature", parting->feature);
    json_string(json, "message", parting->message);
    json_end_object(json);
}

static void add_json_outcome(Json *json, const Outcome *outcome) {
    static const char *const endings[] = {"exit", "signal", "time-limit", "output-limit"};
    json_string(json, "ending", endings[outcome->ending]);
    if (outcome->ending == ENDING_EXIT || outcome->ending == ENDING_SIGNAL)
        json_number(json, outcome->ending == ENDING_EXIT ? "status" : "signal", outcome->code);
    json_bytes(json, "stdout", outcome->output);
    json_bytes(json, "stderr", outcome->errors);
}

static void add_json_group(Json *json, const Comparison *comparison, const Run *leader,
                           const char *script) {
    json_begin_object(json, NULL);
    json_begin_array(json, "shells");
    for (size_t i = 0; i < comparison->run_count; i++)
        if (comparison->runs[i].leader == leader)
            json_string(json, NULL, comparison->runs[i].name);
    json_end_array(json);
    add_json_outcome(json, &leader->outcome);
    json_begin_array(json, "files");
    for (size_t i = 0; i < leader->changes.count; i++)
        add_json_change(json, &leader->changes.items[i]);
    json_end_array(json);
    add_json_parting(json, &leader->parting, script);
    json_end_object(json);
}

void comparison_add_json(Buffer *out, const Comparison *comparison, const char *script) {
    Json json = {.out = out};
    json_begin_object(&json, NULL);
    json_number(&json, "format", JSON_FORMAT);
    json_bytes(&json, "path", text_of(script));
    json_boolean(&json, "agree", comparison->group_count == 1);
    json_begin_array(&json, "groups");
    for (size_t i = 0; i < comparison->run_count; i++)
        if (comparison->runs[i].leader == &comparison->runs[i])
            add_json_group(&json, comparison, &comparison->runs[i], script);
    json_end_array(&json);
    json_end_object(&json);
}
