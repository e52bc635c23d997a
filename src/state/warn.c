/* Writes the reports of --warn-for, and makes those that need no memory of earlier commands. */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/io.h"
#include "base/memory.h"
#include "state/error.h"
#include "state/warn_private.h"

enum { RECORD_COUNT = 1 << 17, MOST_PROBES = 64 };

void warnings_start(Shell *sh, const Dialect *target, const char *log) {
    int fd = log ? open(log, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY, 0666)
                 : descriptor_private_copy(STDERR_FILENO);
    if (fd < 0)
        fail_errno(sh, MESSAGE_CANNOT_CREATE, text_of(log ? log : "standard error"));
    void *records = mmap(NULL, RECORD_COUNT * sizeof(Record), PROT_READ | PROT_WRITE,
                         MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (records == MAP_FAILED)
        out_of_memory();
    Warnings *warnings = sh->warnings = xmalloc(sizeof *warnings);
    *warnings = (Warnings){.own = *sh->dialect, .target = target, .fd = fd, .records = records};
    descriptor_keep(sh, &warnings->fd);
    warnings->own.sets[SET_SHORTCUTS][0] &= 1U << SHORTCUT_READ_AHEAD | 1U << SHORTCUT_HERE_MEMORY |
                                            1U << SHORTCUT_VFORK | 1U << SHORTCUT_UTILITIES;
    sh->dialect = &warnings->own;
    sh->variables.watched = true;
}

const Dialect *warn_target(const Shell *sh) {
    return sh->warnings->target;
}

uint64_t record_key(uint64_t key, Text piece) {
    for (size_t i = 0; i < piece.length; i++)
        key = (key ^ (unsigned char)piece.data[i]) * UINT64_C(1099511628211);
    return key | 1;
}

Record *record_find(const Shell *sh, uint64_t key) {
    for (uint64_t probe = 0; probe < MOST_PROBES; probe++) {
        Record *record = &sh->warnings->records[((key >> 20) + probe) % RECORD_COUNT];
        if (record->key == key || record->key == 0)
            return record;
    }
    return NULL;
}

bool warn_differs(const Shell *sh, Trait trait) {
    /* A string has no value to compare, so the caller has compared the letter in hand. */
    if (trait_is_feature(trait, FEATURE_OPTION_LETTERS))
        return true;
    return trait_value(sh->dialect, trait) != trait_value(warn_target(sh), trait);
}

static bool is_first_time(Shell *sh, uint32_t line, const char *name) {
    uint64_t key =
        record_key(record_key(RECORD_SEED + line, text_of(shell_file(sh))), text_of(name));
    Record *record = record_find(sh, key);
    if (record && record->key)
        return false;
    if (record)
        record->key = key;
    return true;
}

static void report(Shell *sh, uint32_t line, const char *text, const char *name) {
    const char *report = arena_printf(&sh->scratch, "%s:%u: warning: %s [%s]\n", shell_file(sh),
                                      (unsigned)line, text, name);
    write_all(sh->warnings->fd, report, strlen(report));
}

static void add_difference(const Shell *sh, Trait trait, Buffer *text) {
    const Dialect *target = warn_target(sh);
    const FeatureInfo *info = trait.set == SET_COUNT ? feature_info((Feature)trait.member) : NULL;
    if (!info) {
        buffer_printf(text, "%s %s ", dialect_name(target),
                      trait_value(target, trait) ? "has" : "lacks");
        trait_add_name(trait, text);
        if (trait.set == SET_SPECIAL_BUILTINS || trait.set == SET_FATAL_BUILTINS)
            buffer_printf(text, " among its %s", set_info(trait.set)->name);
    } else if (info->kind == KIND_FLAG) {
        bool ours = trait_value(sh->dialect, trait);
        buffer_printf(text, "%s: so in %s, but not in %s", info->meaning,
                      dialect_name(ours ? sh->dialect : target),
                      dialect_name(ours ? target : sh->dialect));
    } else {
        buffer_printf(text, "in %s: ", dialect_name(target));
        trait_add_behaviour(target, trait, text);
    }
}

void warn_at(Shell *sh, uint32_t line, Trait trait, const char *detail) {
    const char *name = trait.set == SET_COUNT
                           ? feature_info((Feature)trait.member)->name
                           : arena_printf(&sh->scratch, "%s %s", set_info(trait.set)->name,
                                          set_word(trait.set, trait.member));
    if (!is_first_time(sh, line, name))
        return;
    Buffer text = {0};
    add_difference(sh, trait, &text);
    if (*detail)
        buffer_printf(&text, "; %s", detail);
    report(sh, line, buffer_string(&text), name);
    buffer_free(&text);
}

void warn_about_trait(Shell *sh, Trait trait) {
    if (warn_differs(sh, trait))
        warn_at(sh, sh->line, trait, "");
}

void warn_about_flag(Shell *sh, BuiltinId builtin, char letter) {
    const Dialect *target = warn_target(sh);
    const char *ours = strchr(dialect_flags(sh->dialect, builtin), letter);
    const char *theirs = strchr(dialect_flags(target, builtin), letter);
    if (!ours || !dialect_has(target, SET_BUILTINS, builtin) ||
        (theirs && (theirs[1] == ':') == (ours[1] == ':')))
        return;
    /* A digit straight after the flag is read alike either way. */
    if (theirs && ours[1] == '#')
        return;
    const char *command = set_word(SET_BUILTINS, builtin);
    const char *name = arena_printf(&sh->scratch, "flags %s", command);
    if (is_first_time(sh, sh->line, name))
        report(sh, sh->line,
               arena_printf(&sh->scratch, "%s %s `%s -%c`", dialect_name(target),
                            theirs ? "gives another meaning to" : "lacks", command, letter),
               name);
}

void warn_about_scope(Shell *sh, Feature which) {
    if (sh->frame && frame_has(sh, sh->frame, which) !=
                         feature_holds_in_function(warn_target(sh), which, sh->frame->keyword))
        warn_at(sh, sh->line, feature_trait(which), "");
}

static bool is_program_too(Shell *sh, const char *name) {
    return access(arena_printf(&sh->scratch, "/usr/bin/%s", name), X_OK) == 0 ||
           access(arena_printf(&sh->scratch, "/bin/%s", name), X_OK) == 0;
}

void warn_about_builtin(Shell *sh, BuiltinId builtin) {
    const Dialect *target = warn_target(sh);
    const char *name = set_word(SET_BUILTINS, builtin);
    if (!dialect_has(target, SET_BUILTINS, builtin) &&
        !definition_find(target->aliases, text_of(name)) && !is_program_too(sh, name))
        warn_at(sh, sh->line, word_trait(SET_BUILTINS, builtin), "");
    warn_if_in_region(sh, builtin);
}

static bool has_unexported_change(Variable *variable) {
    Binding *binding = &variable->binding;
    return binding->inherited && !(binding->attributes & ATTRIBUTE_EXPORT) &&
           value_is_set(&binding->value) &&
           strcmp(binding->inherited + variable->entry.length + 1,
                  value_text(&binding->value, 10).data) != 0;
}

void warn_about_program(Shell *sh, Text name) {
    int builtin = dialect_find(warn_target(sh), SET_BUILTINS, name);
    if (builtin >= 0 && !shell_has(sh, SET_UTILITIES, builtin) && !is_program_too(sh, name.data))
        warn_at(sh, sh->line, word_trait(SET_BUILTINS, builtin), "");
    for (size_t i = 0; i < sh->variables.passed_count; i++) {
        Variable *variable = sh->variables.passed[i];
        if (warn_differs(sh, feature_trait(FEATURE_IMPORTS_ARE_EXPORTED)) &&
            has_unexported_change(variable) && is_first_time(sh, 0, variable->entry.name))
            warn_at(sh, sh->line, feature_trait(FEATURE_IMPORTS_ARE_EXPORTED),
                    arena_printf(&sh->scratch, "%s has been changed", variable->entry.name));
    }
}
