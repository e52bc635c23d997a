/* Findings as a compiler would show them: the place, the line, a caret and the explanation. */
#include "port/tool/report.h"

enum { GUTTER = 6 };

static const char *colour_of(const Palette *palette, Severity severity) {
    if (severity == SEVERITY_NOTE)
        return palette->cyan;
    return severity == SEVERITY_WARNING ? palette->yellow : palette->red;
}

static void add_heading(Report *report, const Finding *finding, const Place *place) {
    const Palette *palette = report->palette;
    Buffer *out = &report->out;
    buffer_add_string(out, palette->strong);
    add_visible(out, text_of(input_name(report->input)));
    buffer_printf(out, ":%u:%u:%s %s%s:%s ", (unsigned)place->begin.line,
                  (unsigned)place->begin.column, palette->plain,
                  colour_of(palette, finding->severity), severity_name(finding->severity),
                  palette->plain);
    add_visible(out, text_of(finding->message));
    buffer_printf(out, " [%s]\n", code_info(finding->code)->name);
}

static void add_excerpt(Report *report, const Place *place) {
    Buffer *out = &report->out;
    int width = snprintf(NULL, 0, "%*u", GUTTER - 1, (unsigned)place->begin.line);
    buffer_printf(out, "%*u | %s", width, (unsigned)place->begin.line,
                  place->cut_before ? "..." : "");
    add_visible(out, place_excerpt(place));
    buffer_printf(out, "%s\n%*s | %s", place->cut_after ? "..." : "", width, "",
                  place->cut_before ? "   " : "");
    add_spacing(out, place->before);
    size_t marked = visible_width(place->marked);
    buffer_add_string(out, report->palette->green);
    buffer_add_char(out, '^');
    buffer_add_repeated(out, '~', marked ? marked - 1 : 0);
    buffer_add_string(out, report->palette->plain);
    buffer_add_char(out, '\n');
}

static void add_detail(Buffer *out, const char *label, const char *text) {
    if (!*text)
        return;
    buffer_add_repeated(out, ' ', GUTTER);
    buffer_add_string(out, "= ");
    add_visible(out, text_of(label));
    buffer_add_string(out, ": ");
    add_visible(out, text_of(text));
    buffer_add_char(out, '\n');
}

static void add_finding(Report *report, const Finding *finding, const Place *place) {
    add_heading(report, finding, place);
    add_excerpt(report, place);
    add_detail(&report->out, report->source, finding->source_does);
    add_detail(&report->out, report->target, finding->target_does);
    add_detail(&report->out, "fix", finding->fix);
}

static void add_summary(Report *report) {
    if (report->flagged_file_count == 0)
        return;
    const char *separator = "";
    for (int severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--) {
        size_t count = report->counts[severity];
        if (count == 0)
            continue;
        buffer_printf(&report->out, "%s%zu %s%s", separator, count,
                      severity_name((Severity)severity), plural(count));
        separator = ", ";
    }
    if (report->file_count > 1)
        buffer_printf(&report->out, " in %zu of %zu scripts", report->flagged_file_count,
                      report->file_count);
    buffer_add_char(&report->out, '\n');
}

const ReportStyle text_style = {.finding = add_finding, .end = add_summary};
