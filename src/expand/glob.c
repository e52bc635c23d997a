/* Works through a pattern one component at a time, keeping the paths that have matched so far. */
#include "expand/glob.h"

#include <dirent.h>
#include <limits.h>
#include <sys/stat.h>

#include "expand/pattern_atoms.h"

#ifndef PATH_MAX
#define PATH_MAX 4096
#endif

typedef struct Glob {
    const Dialect *dialect;
    GlobOptions options;
    Arena scratch;
    StringList directories; /* that match the components so far; each is empty or ends in a slash */
    Buffer literal;         /* the components without wildcards that have followed those */
    Buffer path;
    Arena *arena;
    StringList *names;
} Glob;

typedef struct Component {
    Pattern *pattern;
    bool explicit_dot;
    bool last;
} Component;

/* False if no file can have so long a name. */
static bool start_path(Glob *glob, const char *directory) {
    glob->path.length = 0;
    if (glob->literal.length >= PATH_MAX)
        return false;
    buffer_add_string(&glob->path, directory);
    buffer_add(&glob->path, buffer_text(&glob->literal));
    return true;
}

static void add_name(Glob *glob) {
    Buffer *path = &glob->path;
    struct stat status;
    if (glob->options.mark_directories && path->data[path->length - 1] != '/' &&
        stat(buffer_string(path), &status) == 0 && S_ISDIR(status.st_mode))
        buffer_add_char(path, '/');
    string_list_add(glob->arena, glob->names, arena_string(glob->arena, buffer_text(path)));
}

static void add_directory(Glob *glob) {
    buffer_add_char(&glob->path, '/');
    string_list_add(&glob->scratch, &glob->directories,
                    arena_string(&glob->scratch, buffer_text(&glob->path)));
}

static bool may_be_directory(const struct dirent *entry) {
#ifdef DT_DIR
    return entry->d_type == DT_DIR || entry->d_type == DT_LNK || entry->d_type == DT_UNKNOWN;
#else
    return entry != NULL;
#endif
}

static bool is_hidden(const Glob *glob, const Component *component, Text name) {
    if (name.data[0] != '.')
        return false;
    return !component->explicit_dot || (!feature(glob->dialect, FEATURE_GLOB_DOT_ENTRIES) &&
                                        (text_is(name, ".") || text_is(name, "..")));
}

/* A directory that cannot be read has no matches. */
static void scan_directory(Glob *glob, const Component *component) {
    size_t length = glob->path.length;
    DIR *directory = opendir(length ? buffer_string(&glob->path) : ".");
    if (!directory)
        return;
    for (const struct dirent *entry; (entry = readdir(directory));) {
        Text name = text_of(entry->d_name);
        if ((!component->last && !may_be_directory(entry)) || is_hidden(glob, component, name) ||
            !pattern_matches(component->pattern, name))
            continue;
        glob->path.length = length;
        buffer_add(&glob->path, name);
        if (component->last)
            add_name(glob);
        else
            add_directory(glob);
    }
    closedir(directory);
}

static void match_component(Glob *glob, const Atoms *atoms, bool last) {
    const Atom *first = atoms->items;
    Component component = {
        .pattern = pattern_from_atoms(atoms, &glob->scratch),
        .explicit_dot =
            !atoms->negated && first->kind == ATOM_LITERAL && first->literal.data[0] == '.',
        .last = last,
    };
    StringList parents = glob->directories;
    glob->directories = (StringList){0};
    for (size_t i = 0; i < parents.count; i++)
        if (start_path(glob, parents.items[i]))
            scan_directory(glob, &component);
    glob->literal.length = 0;
}

static bool has_wildcard(const Atoms *atoms) {
    for (size_t i = 0; i < atoms->count; i++)
        if (atoms->items[i].kind != ATOM_LITERAL)
            return true;
    return atoms->negated;
}

static void add_literal_component(Glob *glob, const Atoms *atoms, bool last) {
    for (size_t i = 0; i < atoms->count; i++)
        buffer_add(&glob->literal, atoms->items[i].literal);
    if (!last)
        buffer_add_char(&glob->literal, '/');
}

static void add_existing_names(Glob *glob) {
    struct stat status;
    for (size_t i = 0; i < glob->directories.count; i++)
        if (start_path(glob, glob->directories.items[i]) &&
            lstat(buffer_string(&glob->path), &status) == 0)
            add_name(glob);
}

/* A slash separates components even if a backslash quotes it. */
static MarkedText component_between(const Glob *glob, MarkedText source, size_t begin, size_t end) {
    if (end < source.text.length && feature(glob->dialect, FEATURE_PATTERN_BACKSLASH)) {
        size_t run = 0;
        while (end - run > begin && is_unquoted(source, end - run - 1, '\\'))
            run++;
        end -= run % 2;
    }
    return (MarkedText){text_slice(source.text, begin, end),
                        source.quoted ? source.quoted + begin : NULL};
}

static void match_components(Glob *glob, MarkedText source) {
    bool wild = false;
    for (size_t begin = 0; begin <= source.text.length && glob->directories.count;) {
        const char *slash = memchr(source.text.data + begin, '/', source.text.length - begin);
        size_t end = slash ? (size_t)(slash - source.text.data) : source.text.length;
        Atoms atoms = pattern_parse(glob->dialect, component_between(glob, source, begin, end),
                                    glob->options.utf8, &glob->scratch);
        if (has_wildcard(&atoms)) {
            wild = true;
            match_component(glob, &atoms, !slash);
        } else {
            add_literal_component(glob, &atoms, !slash);
        }
        begin = end + 1;
    }
    if (wild)
        add_existing_names(glob);
}

size_t glob_expand(const Dialect *dialect, MarkedText source, GlobOptions options, Arena *arena,
                   StringList *names) {
    if (source.text.length == 0 || (source.text.data[source.text.length - 1] == '/' &&
                                    !feature(dialect, FEATURE_GLOB_TRAILING_SLASH)))
        return 0;
    size_t before = names->count;
    Glob glob = {.dialect = dialect, .options = options, .arena = arena, .names = names};
    string_list_add(&glob.scratch, &glob.directories, arena_string(&glob.scratch, TEXT("")));
    match_components(&glob, source);
    arena_free(&glob.scratch);
    buffer_free(&glob.literal);
    buffer_free(&glob.path);
    if (names->count > before)
        sort_strings(names->items + before, names->count - before);
    return names->count - before;
}
