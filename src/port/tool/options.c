/* Reads a verb's options and operands. */
#include <stdio.h>

#include "port/tool/tool.h"

typedef struct Arguments {
    const Verb *verb;
    const char *command;
    char **next;
    Options options;
    bool wants_help, wants_version;
} Arguments;

static bool choose(Text name, const char *value, const char *choices, int *chosen) {
    *chosen = 0;
    for (Text rest = text_of(choices), word; text_next_word(&rest, &word); ++*chosen)
        if (text_is(word, value))
            return true;
    complain("--%.*s cannot be `%s`; it is one of: %s", TEXT_ARGS(name), value, choices);
    return false;
}

static bool *switch_named(Arguments *arguments, Text name) {
    if (text_is(name, "help"))
        return &arguments->wants_help;
    if (text_is(name, "version"))
        return &arguments->wants_version;
    if (text_is(name, "diff"))
        return &arguments->options.diff;
    return text_is(name, "in-place") ? &arguments->options.in_place : NULL;
}

static void set_string(Options *options, Text name, const char *value) {
    const struct {
        const char *name;
        const char **value;
    } strings[] = {
        {"from", &options->from},  {"to", &options->to},       {"output", &options->output},
        {"dir", &options->folder}, {"input", &options->input}, {"timeout", &options->timeout},
    };
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        if (text_is(name, strings[i].name))
            *strings[i].value = value;
}

static bool set_value(Arguments *arguments, Text name, char *value) {
    Options *options = &arguments->options;
    int chosen = 0;
    if (text_is(name, "format")) {
        if (!choose(name, value, arguments->verb->formats, &chosen))
            return false;
        options->format = (Format)chosen;
    } else if (text_is(name, "color")) {
        if (!choose(name, value, "auto always never", &chosen))
            return false;
        options->colouring = (Colouring)chosen;
    } else if (text_is(name, "dialects")) {
        string_list_add(&options->arena, &options->dialects, value);
    } else if (text_is(name, "shell")) {
        string_list_add(&options->arena, &options->shells, value);
    } else {
        set_string(options, name, value);
    }
    return true;
}

static bool refuse_option(Arguments *arguments, const char *written, Text name) {
    Nearest nearest = {.wanted = name};
    for (Text rest = text_of(arguments->verb->options), word; text_next_word(&rest, &word);)
        nearest_consider(&nearest, arena_string(&arguments->options.arena, word));
    if (likely_meant(&nearest))
        complain("unknown option %s; did you mean --%s?", written, nearest.best);
    else
        complain("unknown option %s; see `%s --help`", written, arguments->command);
    return false;
}

/* `value` is what was attached to the option, or NULL. */
static bool take_option(Arguments *arguments, const char *written, Text name, char *value) {
    if (!text_has_word(TEXT("help version"), name) &&
        !text_has_word(text_of(arguments->verb->options), name))
        return refuse_option(arguments, written, name);
    bool *flag = switch_named(arguments, name);
    if (flag && value) {
        complain("--%.*s takes no value", TEXT_ARGS(name));
        return false;
    }
    if (flag)
        return *flag = true;
    if (!value && !*arguments->next) {
        complain("%s needs a value", written);
        return false;
    }
    return set_value(arguments, name, value ? value : *arguments->next++);
}

static bool read_option(Arguments *arguments, char *word) {
    if (strcmp(word, "-h") == 0)
        return take_option(arguments, word, TEXT("help"), NULL);
    if (word[1] == 'o')
        return take_option(arguments, word, TEXT("output"), word[2] ? word + 2 : NULL);
    if (word[1] != '-')
        return refuse_option(arguments, word, text_of(word + 1));
    char *equals = strchr(word, '=');
    return take_option(arguments, word, (Text){word + 2, strcspn(word + 2, "=")},
                       equals ? equals + 1 : NULL);
}

static bool read_arguments(Arguments *arguments) {
    bool options_ended = false;
    while (*arguments->next) {
        char *word = *arguments->next++;
        if (options_ended || word[0] != '-' || !word[1]) {
            string_list_add(&arguments->options.arena, &arguments->options.operands, word);
            options_ended |= arguments->verb->operands_end_options;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!read_option(arguments, word)) {
            return false;
        }
    }
    return true;
}

Status verb_run(const Verb *verb, const char *command, const char *invoked_as, char **words) {
    Arguments arguments = {verb, command, words, .options = {.invoked_as = invoked_as}};
    Status status = STATUS_CLEAN;
    if (!read_arguments(&arguments))
        status = STATUS_TROUBLE;
    else if (arguments.wants_help)
        printf("usage: %s %s\n\n%s", command, verb->usage, verb->help);
    else if (arguments.wants_version)
        status = print_version();
    else
        status = verb->run(&arguments.options);
    arena_free(&arguments.options.arena);
    return status;
}
