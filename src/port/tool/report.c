#include "port/tool/report.h"

#include "port/tool/progress.h"

enum { FLUSH_SIZE = 1 << 16 };

Status problems_add(Problems *problems, const Input *input, const char *message) {
    Arena *arena = &problems->arena;
    if (problems->count == problems->capacity)
        problems->items =
            arena_grow_array(arena, problems->items, &problems->capacity, sizeof *problems->items);
    Input *kept = ARENA_NEW(arena, Input);
    kept->path = arena_string(arena, text_of(input->path));
    problems->items[problems->count++] = (Problem){kept, arena_string(arena, text_of(message))};
    return complain("%s: %s", input_name(input), message);
}

void problems_add_json(const Problems *problems, Json *json) {
    json_begin_array(json, "problems");
    for (size_t i = 0; i < problems->count; i++) {
        json_begin_object(json, NULL);
        json_bytes(json, "path", text_of(problems->items[i].input->path));
        json_string(json, "message", problems->items[i].message);
        json_end_object(json);
    }
    json_end_array(json);
}

static void run_hook(Report *report, void (*hook)(Report *report)) {
    if (hook)
        hook(report);
}

void report_begin(Report *report, const Options *options, FILE *stream) {
    static const ReportStyle *const styles[] = {
        [FORMAT_TEXT] = &text_style, [FORMAT_JSON] = &json_style, [FORMAT_SARIF] = &sarif_style};
    *report = (Report){.style = styles[options->format],
                       .stream = stream,
                       .palette = palette_for(stream, options->colouring),
                       .json = {.out = &report->out},
                       .target = options->to};
    run_hook(report, report->style->begin);
}

void report_file(Report *report, const Input *input, const char *source, const Verdict *verdict) {
    report->input = input;
    report->source = source;
    report->file_count++;
    report->has_lone_returns |= input->format.line_end == LINE_END_CR;
    report->flagged_file_count += verdict->finding_count > 0;
    run_hook(report, report->style->begin_file);
    Locator locator = locator_of(input->text);
    for (size_t i = 0; i < verdict->finding_count; i++) {
        const Finding *finding = &verdict->findings[i];
        Place place = locate(&locator, finding->range);
        report->counts[finding->severity]++;
        report->style->finding(report, finding, &place);
        if (report->out.length >= FLUSH_SIZE)
            write_under_progress(report->stream, &report->out);
    }
    run_hook(report, report->style->end_file);
    /* A complaint may come between two files of text, but should not cut into a document. */
    if (report->json.depth == 0 || report->out.length >= FLUSH_SIZE)
        write_under_progress(report->stream, &report->out);
}

void report_end(Report *report) {
    run_hook(report, report->style->end);
    write_under_progress(report->stream, &report->out);
    buffer_free(&report->out);
    arena_free(&report->problems.arena);
}
