/* The verbs that move scripts from one dialect toward another: check, convert and shcvt. */
#include "port/detect/detect.h"
#include "port/engine/judge.h"
#include "port/files/encode.h"
#include "port/files/output.h"
#include "port/files/path.h"
#include "port/mashey/mashey.h"
#include "port/tool/progress.h"
#include "port/tool/report.h"

typedef struct Job {
    Options *options;
    const Dialect *from; /* NULL for the PWB 1.0 language, and if it is to be detected */
    const Dialect *to;
    bool converting;
    /* Of the scripts in folders: */
    size_t guesses;           /* the dialect is no more than a guess */
    size_t converted_earlier; /* so they are left alone */
    /* Of all those that were saved: */
    size_t changed, unchanged;
    Report report;
    Destination destination;
} Job;

/* The language that one script is read in. */
typedef struct Language {
    const char *name;
    const Dialect *dialect; /* NULL for the PWB 1.0 language */
} Language;

static bool detect_language(Job *job, const Input *input, Language *language) {
    Text interpreter;
    if (first_line_claim(input->text, &interpreter) == CLAIM_FOREIGN) {
        problems_add(&job->report.problems, input,
                     arena_printf(&job->options->arena,
                                  "is a %.*s script; to read it as shell anyway, give --from",
                                  TEXT_ARGS(interpreter)));
        return false;
    }
    Detection detection = detect_best(input->text, progress_within);
    const Candidate *best = &detection.candidates[0];
    *language = (Language){best->name, best->dialect};
    /* Silence would suggest that a script for the old sh was checked, when it was taken as new. */
    bool guessed = !best->claimed || best->dialect == job->to;
    job->guesses += guessed && input->relative;
    if (guessed && !input->relative)
        remark("%s: read as %s; if it was written for another dialect, give --from",
               input_name(input), best->name);
    detection_free(&detection);
    return true;
}

static Verdict judge(const Job *job, Text text, const Dialect *from, Buffer *converted) {
    Script *script = script_parse_watched(text, from ? from : job->to, progress_within);
    if (!from && !script_is_converted(script, job->to)) {
        script_free(script);
        return job->converting ? mashey_convert(text, job->to, converted) : mashey_check(text);
    }
    Verdict verdict = job->converting ? port_convert(script, job->to) : port_check(script, job->to);
    if (job->converting)
        verdict_apply(&verdict, text, converted);
    script_free(script);
    return verdict;
}

static Status deliver(Job *job, const Input *input, Text converted) {
    Buffer encoded = {0};
    encode_like(input->raw, input->format, converted, &encoded);
    ConvertedFile file = {input->path, input->relative, input->raw, buffer_text(&encoded)};
    if (job->destination.mode == OUTPUT_STANDARD || job->destination.mode == OUTPUT_DIFF)
        progress_clear();
    const char *problem = output_deliver(&job->destination, &file);
    if (!problem)
        ++*(text_equal(file.original, file.converted) ? &job->unchanged : &job->changed);
    if (job->destination.caveat)
        remark("%s: %s", input_name(input), job->destination.caveat);
    buffer_free(&encoded);
    return problem ? problems_add(&job->report.problems, input, problem) : STATUS_CLEAN;
}

static Status port_input(const Input *input, void *context) {
    Job *job = context;
    Language language = {job->options->from, job->from};
    if (input->problem)
        return problems_add(&job->report.problems, input, input->problem);
    if (!language.name && !detect_language(job, input, &language))
        return STATUS_TROUBLE;
    Buffer converted = {0};
    Verdict verdict = judge(job, input->text, language.dialect, &converted);
    Status status = verdict_is_clean(&verdict) ? STATUS_CLEAN : STATUS_FINDINGS;
    if (job->converting)
        status = worse_status(status, deliver(job, input, buffer_text(&converted)));
    job->converted_earlier += verdict.was_converted && input->relative;
    if (verdict.was_converted && !input->relative)
        remark("%s: has the heading of a conversion to %s, so it is taken as it is",
               input_name(input), dialect_name(job->to));
    report_file(&job->report, input, language.name, &verdict);
    verdict_free(&verdict);
    buffer_free(&converted);
    return status;
}

static bool load_dialects(Job *job) {
    Options *options = job->options;
    if (options->from && strcmp(options->from, MASHEY_NAME) != 0 &&
        !(job->from = load_dialect(options->from, &options->arena)))
        return false;
    job->to = load_dialect(options->to, &options->arena);
    return job->to != NULL;
}

static void summarise(const Job *job) {
    OutputMode mode = job->destination.mode;
    size_t saved = job->changed + job->unchanged;
    if (job->guesses)
        remark("the dialect of %zu script%s was a guess; see `kinport detect`, or give --from",
               job->guesses, plural(job->guesses));
    if (job->converted_earlier)
        remark("%zu script%s had the heading of a conversion to %s, and went unchecked",
               job->converted_earlier, plural(job->converted_earlier), dialect_name(job->to));
    if (saved && mode == OUTPUT_IN_PLACE && output_takes_several(&job->destination))
        remark("changed %zu of %zu script%s", job->changed, saved, plural(saved));
    if (saved && mode == OUTPUT_PATH && output_takes_several(&job->destination))
        remark("wrote %zu script%s to %s, %zu with changes", saved, plural(saved),
               job->destination.path, job->changed);
}

static Status visit_inputs(Job *job, InputVisitor *visit) {
    report_begin(&job->report, job->options, job->converting ? stderr : stdout);
    Status status = inputs_visit(&job->options->operands, visit, job);
    report_end(&job->report);
    summarise(job);
    return status;
}

static Status run_job(Job *job, InputVisitor *visit) {
    Options *options = job->options;
    if (!options->to)
        return complain("name the target dialect with --to, as in --to posix");
    if (options->operands.count == 0)
        return complain("name a file, a folder, or - for standard input");
    if (!load_dialects(job))
        return STATUS_TROUBLE;
    job->destination.operands = options->operands.items;
    job->destination.operand_count = options->operands.count;
    const char *problem = job->converting ? output_open(&job->destination) : NULL;
    Status status = problem ? complain("%s", problem) : visit_inputs(job, visit);
    output_close(&job->destination);
    return status;
}

static Status check(Options *options) {
    return run_job(&(Job){.options = options}, port_input);
}

static OutputMode output_mode(const Options *options) {
    if (options->output)
        return path_is_standard(options->output) ? OUTPUT_STANDARD : OUTPUT_PATH;
    if (options->in_place)
        return OUTPUT_IN_PLACE;
    return options->diff ? OUTPUT_DIFF : OUTPUT_STANDARD;
}

static Status convert(Options *options) {
    if (options->diff + options->in_place + (options->output != NULL) > 1)
        return complain("give only one of --diff, -o and --in-place");
    Job job = {.options = options,
               .converting = true,
               .destination = {.mode = output_mode(options), .path = options->output}};
    return run_job(&job, port_input);
}

static Status shcvt_input(const Input *input, void *context) {
    Job *job = context;
    Status status = port_input(input, job);
    if (job->destination.backup)
        remark("the earlier %s is kept as %s", job->destination.path,
               base_name(job->destination.backup));
    return status;
}

static Status shcvt(Options *options) {
    if (options->operands.count != 1)
        return complain("name one PWB 1.0 shell file");
    const char *path = options->operands.items[0];
    if (path_is_standard(path) || path_is_folder(path))
        return complain("%s is not a file; use `kinport convert --from " MASHEY_NAME "`", path);
    options->from = MASHEY_NAME;
    options->to = MASHEY_SUCCESSOR;
    Job job = {.options = options,
               .converting = true,
               .destination = {.mode = OUTPUT_PATH, .keeps_replaced = true}};
    job.destination.path = arena_printf(&options->arena, "%s.b", base_name(path));
    if (path_is_folder(job.destination.path))
        return complain("%s is a folder", job.destination.path);
    return run_job(&job, shcvt_input);
}

#define DIALECT_HELP                                                                               \
    "  --from SPEC      the dialect that the scripts are in; by default it is detected\n"          \
    "  --to SPEC        the dialect that they are moving to\n"
#define PATH_HELP                                                                                  \
    "  --color WHEN     auto, always or never\n\n"                                                 \
    "A PATH is a file, a folder to search for scripts, or - for standard input.\n"                 \
    "A SPEC is a dialect's name or a table's path, then any ,feature=value.\n"

const Verb check_verb = {
    .name = "check",
    .usage = "[--from SPEC] --to SPEC [--format text|json|sarif] PATH...",
    .help = "Reports what would fail, or silently differ, in another dialect. Nothing is run.\n"
            "\n" DIALECT_HELP "  --format FORMAT  text, json or sarif\n" PATH_HELP
            "Status: 0 if there are at most notes, 1 for errors or warnings, 2 for trouble.\n",
    .options = "from to format color",
    .formats = "text json sarif",
    .run = check,
};

const Verb convert_verb = {
    .name = "convert",
    .usage = "[--from SPEC] --to SPEC [--diff | -o PATH | --in-place] PATH...",
    .help = "Rewrites scripts for another dialect, to standard output unless told otherwise.\n"
            "What has no faithful form is marked in the script and reported.\n"
            "\n" DIALECT_HELP "  --diff           print the changes as a unified diff\n"
            "  -o PATH          write to a file, or to a folder if there are several scripts\n"
            "  --in-place       replace each script, and keep the old one as NAME.orig\n" PATH_HELP
            "Status: 0 if all was converted, 1 if places are left for review, 2 for trouble.\n",
    .options = "from to diff output in-place color",
    .run = convert,
};

const Verb shcvt_verb = {
    .name = "shcvt",
    .usage = "FILE",
    .help = "Converts a PWB 1.0 (Mashey) shell file for bsh, as FILE.b in the current folder.\n"
            "For other targets, use `kinport convert --from " MASHEY_NAME "`.\n\n"
            "Status: 0 if all was converted, 1 if places are left for review, 2 for trouble.\n",
    .options = "color",
    .run = shcvt,
};
