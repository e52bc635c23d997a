/* Prints findings as text, JSON or SARIF, a file at a time. */
#ifndef KINSH_PORT_TOOL_REPORT_H
#define KINSH_PORT_TOOL_REPORT_H

#include "port/engine/verdict.h"
#include "port/tool/input.h"
#include "port/tool/json.h"
#include "port/tool/locate.h"
#include "port/tool/terminal.h"

/* A file that could not be dealt with. */
typedef struct Problem {
    const Input *input; /* only its path is set */
    const char *message;
} Problem;

typedef struct Problems {
    Problem *items;
    size_t count, capacity;
    Arena arena;
} Problems;

/* Also complains of it, and returns the status for that. */
Status problems_add(Problems *problems, const Input *input, const char *message);
void problems_add_json(const Problems *problems, Json *json);

typedef struct Report Report;

/* Any hook but `finding` may be NULL. */
typedef struct ReportStyle {
    void (*begin)(Report *report);
    void (*begin_file)(Report *report);
    void (*finding)(Report *report, const Finding *finding, const Place *place);
    void (*end_file)(Report *report);
    void (*end)(Report *report);
} ReportStyle;

extern const ReportStyle text_style, json_style, sarif_style;

struct Report {
    const ReportStyle *style;
    FILE *stream;
    const Palette *palette;
    Buffer out;
    Json json;
    const char *target;
    const Input *input; /* the current file */
    const char *source; /* its dialect */
    size_t counts[SEVERITY_ERROR + 1];
    size_t file_count, flagged_file_count;
    bool has_lone_returns; /* some file ends its lines with CR alone */
    Problems problems;
};

void report_begin(Report *report, const Options *options, FILE *stream);
void report_file(Report *report, const Input *input, const char *source, const Verdict *verdict);
void report_end(Report *report);

#endif
