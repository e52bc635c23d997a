/* Findings as a SARIF 2.1.0 log, for editors and code-scanning services. */
#include "port/tool/report.h"

#define SCHEMA                                                                                     \
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

/* In a message a lone brace would start a placeholder. */
static void add_message(Json *json, const char *key, const char *text) {
    Buffer escaped = {0};
    for (const char *c = text; *c; c++)
        buffer_add_repeated(&escaped, *c, is_one_of(*c, "{}") ? 2 : 1);
    json_begin_object(json, key);
    json_text(json, "text", buffer_text(&escaped));
    json_end_object(json);
    buffer_free(&escaped);
}

static void add_rule(Json *json, const CodeInfo *info) {
    json_begin_object(json, NULL);
    json_string(json, "id", info->name);
    add_message(json, "shortDescription", info->title);
    add_message(json, "fullDescription", info->reason);
    add_message(json, "help", info->fix);
    json_begin_object(json, "defaultConfiguration");
    json_string(json, "level", severity_name(info->severity));
    json_end_object(json);
    json_end_object(json);
}

static void add_tool(Json *json) {
    json_begin_object(json, "tool");
    json_begin_object(json, "driver");
    json_string(json, "name", "kinport");
    json_string(json, "version", PACKAGE_VERSION);
    json_begin_array(json, "rules");
    for (Code code = 0; code < CODE_COUNT; code++)
        add_rule(json, code_info(code));
    json_end_array(json);
    json_end_object(json);
    json_end_object(json);
}

static void begin(Report *report) {
    Json *json = &report->json;
    json_begin_object(json, NULL);
    json_string(json, "$schema", SCHEMA);
    json_string(json, "version", "2.1.0");
    json_begin_array(json, "runs");
    json_begin_object(json, NULL);
    add_tool(json);
    json_string(json, "columnKind", "unicodeCodePoints");
    json_begin_array(json, "results");
}

static void add_artifact(Json *json, const Input *input) {
    Buffer uri = {0};
    const char *name = input_name(input);
    if (*name == '/')
        buffer_add_string(&uri, "file://");
    for (const char *c = name; *c; c++) {
        if (is_name_char(*c) || is_one_of(*c, "/.-~"))
            buffer_add_char(&uri, *c);
        else
            buffer_printf(&uri, "%%%02X", (unsigned char)*c);
    }
    json_begin_object(json, "artifactLocation");
    json_text(json, "uri", buffer_text(&uri));
    json_end_object(json);
    buffer_free(&uri);
}

/* `place` is NULL for the file as a whole. */
static void add_location(Json *json, const Input *input, const Place *place) {
    json_begin_array(json, "locations");
    json_begin_object(json, NULL);
    json_begin_object(json, "physicalLocation");
    add_artifact(json, input);
    if (place) {
        json_begin_object(json, "region");
        json_number(json, "startLine", place->begin.line);
        json_number(json, "startColumn", place->begin.column);
        json_number(json, "endLine", place->end.line);
        json_number(json, "endColumn", place->end.column);
        json_end_object(json);
    }
    json_end_object(json);
    json_end_object(json);
    json_end_array(json);
}

static void add_explanation(Report *report, const Finding *finding) {
    Buffer text = {0};
    buffer_printf(&text, "%s.", finding->message);
    if (*finding->source_does)
        buffer_printf(&text, "\n%s: %s.", report->source, finding->source_does);
    if (*finding->target_does)
        buffer_printf(&text, "\n%s: %s.", report->target, finding->target_does);
    if (*finding->fix)
        buffer_printf(&text, "\nFix: %s", finding->fix);
    add_message(&report->json, "message", buffer_string(&text));
    buffer_free(&text);
}

static void add_result(Report *report, const Finding *finding, const Place *place) {
    Json *json = &report->json;
    json_begin_object(json, NULL);
    json_string(json, "ruleId", code_info(finding->code)->name);
    json_number(json, "ruleIndex", finding->code);
    json_string(json, "level", severity_name(finding->severity));
    add_explanation(report, finding);
    add_location(json, report->input, place);
    json_end_object(json);
}

static void add_invocation(Json *json, const Problems *problems) {
    json_begin_object(json, NULL);
    json_boolean(json, "executionSuccessful", problems->count == 0);
    json_begin_array(json, "toolExecutionNotifications");
    for (size_t i = 0; i < problems->count; i++) {
        json_begin_object(json, NULL);
        json_string(json, "level", "error");
        add_message(json, "message", problems->items[i].message);
        add_location(json, problems->items[i].input, NULL);
        json_end_object(json);
    }
    json_end_array(json);
    json_end_object(json);
}

static void end(Report *report) {
    Json *json = &report->json;
    json_end_array(json);
    json_begin_array(json, "invocations");
    add_invocation(json, &report->problems);
    json_end_array(json);
    json_end_object(json);
    json_end_array(json);
    json_end_object(json);
}

const ReportStyle sarif_style = {.begin = begin, .finding = add_result, .end = end};
