/* Works out which files a script makes, runs and reads. Files are known by their base names. */
#include "port/survey/survey.h"

typedef struct FileIndex {
    Table by_name;
    bool symbolic_links;
} FileIndex;

static Text base_of(Text path) {
    size_t start = path.length;
    while (start > 0 && path.data[start - 1] != '/')
        start--;
    return text_from(path, start);
}

static FileFacts *facts_for(FileIndex *index, Text path) {
    FileFacts *facts = table_find(&index->by_name, base_of(path));
    return facts ? facts : table_add(&index->by_name, base_of(path), sizeof *facts);
}

/* The last component of a word such as $HOME/bin/job is known even if the whole is not. */
static Values names_of(Port *port, const Site *site, const Word *word) {
    const Part *last = last_part(word);
    if (last && last->kind == PART_TEXT && strchr(last->text.data, '/'))
        return (Values){{last->text}, 1, false};
    return word_values(port, site, word);
}

static bool writes_file(const Redirect *redirect) {
    return redirect->kind == REDIRECT_OUTPUT || redirect->kind == REDIRECT_APPEND ||
           redirect->kind == REDIRECT_CLOBBER;
}

static bool grants_execution(const Site *site) {
    const char *mode = is_named(site, "chmod") ? arguments_of(site)->literal.data : NULL;
    return mode && (is_digit(mode[0]) ? strpbrk(mode, "57") : strchr(mode, 'x')) &&
           !strstr(mode, "-x");
}

static void record_operands(Port *port, FileIndex *index, const Site *site) {
    for (const Word *word = arguments_of(site); word; word = word->next) {
        Values names = names_of(port, site, word);
        for (size_t i = 0; i < names.count; i++) {
            FileFacts *facts = facts_for(index, names.items[i]);
            facts->is_folder |= is_named(site, "mkdir");
            facts->made_executable |= grants_execution(site);
            facts->sourced |= is_named(site, ".") && word == arguments_of(site);
            if (is_named(site, "cp mv ln touch"))
                sites_add(port->arena, &facts->writers, site);
            index->symbolic_links |= is_named(site, "ln") && names.items[i].data[0] == '-' &&
                                     strchr(names.items[i].data, 's');
        }
    }
}

static void record_site(Port *port, FileIndex *index, const Site *site) {
    for (const Redirect *redirect = site->node->redirects; redirect; redirect = redirect->next) {
        if (!writes_file(redirect))
            continue;
        Values names = names_of(port, site, redirect->target);
        for (size_t i = 0; i < names.count; i++)
            sites_add(port->arena, &facts_for(index, names.items[i])->writers, site);
    }
    if (site->name && site->name->literal.data)
        sites_add(port->arena, &facts_for(index, site->name->literal)->runs, site);
    if (is_named(site, ". chmod mkdir cp mv ln touch"))
        record_operands(port, index, site);
}

/* Moves the table into the arena, where nothing has to free it. */
static Table settle(Arena *arena, Table *table) {
    Table settled = *table;
    settled.buckets = (Entry **)arena_zeroed(arena, (table->size + 1) * sizeof(Entry *));
    for (size_t i = 0; i < table->size; i++) {
        for (const Entry *entry = table->buckets[i]; entry; entry = entry->next) {
            FileFacts *copy = ARENA_NEW(arena, FileFacts);
            *copy = *(const FileFacts *)entry;
            copy->entry.name = arena_string(arena, entry_name(entry));
            copy->entry.next = settled.buckets[i];
            settled.buckets[i] = &copy->entry;
        }
    }
    table_free(table);
    return settled;
}

static const FileIndex *file_index(Port *port) {
    Survey *survey = survey_of(port);
    if (survey->files)
        return survey->files;
    FileIndex *index = survey->files = ARENA_NEW(port->arena, FileIndex);
    for (size_t i = 0; i < port->script->site_count; i++)
        record_site(port, index, port->script->sites[i]);
    index->by_name = settle(port->arena, &index->by_name);
    return index;
}

const FileFacts *file_facts(Port *port, Text path) {
    return table_find(&file_index(port)->by_name, base_of(path));
}

bool makes_symbolic_links(Port *port) {
    return file_index(port)->symbolic_links;
}

const FileFacts *file_written_by(Port *port, const Site *site) {
    for (const Redirect *redirect = site->node->redirects; redirect; redirect = redirect->next) {
        if (redirect->fd != 1 || !writes_file(redirect))
            continue;
        Values names = names_of(port, site, redirect->target);
        return names.count ? file_facts(port, names.items[0]) : NULL;
    }
    return NULL;
}

static bool redirected_input(Port *port, const Redirect *redirect, Text *input) {
    if (redirect->body) {
        *input = redirect->body->literal;
        return input->data != NULL;
    }
    if (redirect->kind != REDIRECT_INPUT || !redirect->target->literal.data)
        return false;
    const FileFacts *file = file_facts(port, redirect->target->literal);
    return file && file->writers.count == 1 &&
           known_output_of_command(port, file->writers.items[0], input);
}

/* The script's only `exec <file`, if that is sure to have run before `site`. */
static const Redirect *standing_input(Port *port, const Site *site) {
    Sites execs = commands_spelling(port, BUILTIN_EXEC);
    const Site *exec = execs.count == 1 ? execs.items[0] : NULL;
    return exec && !exec->parent && exec->index < site->index ? last_redirection_of(exec->node, 0)
                                                              : NULL;
}

bool known_input(Port *port, const Site *site, Text *input) {
    bool in_function = site->function != NULL;
    for (const Site *around = site; around; around = around->parent) {
        if (last_redirection_of(around->node, 0))
            return redirected_input(port, last_redirection_of(around->node, 0), input);
        if (around->role == ROLE_STAGE && around->previous)
            return known_output_of_command(port, around->previous, input);
    }
    const Redirect *standing = in_function ? NULL : standing_input(port, site);
    return standing && redirected_input(port, standing, input);
}
