#include "interactive/candidates.h"

#include <dirent.h>
#include <fcntl.h>
#include <pwd.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "state/commands.h"

enum { WANT_DIRECTORIES = 1 << 0, WANT_PROGRAMS = 1 << 1, WANT_OTHER_FILES = 1 << 2 };

typedef struct Search {
    Shell *sh;
    Text prefix;
    bool ignores_case;
    StringList names;
} Search;

static bool fits(const Search *search, const char *name) {
    return (search->ignores_case ? strncasecmp : strncmp)(name, search->prefix.data,
                                                          search->prefix.length) == 0;
}

static void offer(Search *search, const char *name, const char *suffix) {
    Arena *arena = &search->sh->scratch;
    if (fits(search, name))
        string_list_add(arena, &search->names, arena_printf(arena, "%s%s", name, suffix));
}

static unsigned kind_of_file(int directory, const char *name) {
    struct stat status;
    if (fstatat(directory, name, &status, 0) != 0)
        return WANT_OTHER_FILES;
    if (S_ISDIR(status.st_mode))
        return WANT_DIRECTORIES;
    return S_ISREG(status.st_mode) && faccessat(directory, name, X_OK, AT_EACCESS) == 0
               ? WANT_PROGRAMS
               : WANT_OTHER_FILES;
}

/* As in patterns, a leading dot has to be typed. */
static bool is_hidden(const Search *search, const char *name) {
    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
        return !text_is(search->prefix, "..");
    return name[0] == '.' && search->prefix.length == 0;
}

static void offer_files(Search *search, Text folder, unsigned wanted) {
    DIR *directory = opendir(folder.length ? arena_string(&search->sh->scratch, folder) : ".");
    if (!directory)
        return;
    for (const struct dirent *entry; (entry = readdir(directory));) {
        if (!fits(search, entry->d_name) || is_hidden(search, entry->d_name))
            continue;
        unsigned kind = kind_of_file(dirfd(directory), entry->d_name);
        if (kind & wanted)
            offer(search, entry->d_name, kind == WANT_DIRECTORIES ? "/" : "");
    }
    closedir(directory);
}

static void offer_words(Search *search, WordSet set, int count) {
    for (int i = 0; i < count; i++)
        if (shell_has(search->sh, set, i))
            offer(search, set_word(set, i), "");
}

static void offer_table(Search *search, const Table *table) {
    for (Entry **entry = table_sorted(table, &search->sh->scratch); *entry; entry++)
        offer(search, (*entry)->name, "");
}

static void offer_variables(Search *search) {
    Shell *sh = search->sh;
    for (Entry **entry = table_sorted(&sh->variables.table, &sh->scratch); *entry; entry++) {
        const Variable *variable = (const Variable *)*entry;
        if (value_is_set(&variable->binding.value) || variable->binding.count ||
            variable->role >= ROLE_RANDOM)
            offer(search, (*entry)->name, "");
    }
}

static void offer_users(Search *search) {
    setpwent();
    for (const struct passwd *account; (account = getpwent());)
        offer(search, account->pw_name, "/");
    endpwent();
}

static void offer_commands(Search *search) {
    Shell *sh = search->sh;
    offer_words(search, SET_KEYWORDS, KEYWORDS_COUNT);
    offer_words(search, SET_BUILTINS, BUILTINS_COUNT);
    offer_table(search, &sh->functions);
    offer_table(search, &sh->aliases);
    for (Text rest = text_of(shell_path(sh)), folder; text_next_piece(&rest, ':', &folder);)
        offer_files(search, folder, WANT_PROGRAMS);
}

static void offer_in_command_position(Search *search, Text folder) {
    if (folder.length == 0)
        offer_commands(search);
    /* A restricted shell runs nothing whose name has a slash. */
    if (search->names.count == 0 && !shell_is_restricted(search->sh))
        offer_files(search, folder, WANT_DIRECTORIES | (folder.length ? WANT_PROGRAMS : 0));
}

static void sort_uniquely(StringList *names) {
    if (names->count == 0)
        return;
    size_t kept = 1;
    sort_strings(names->items, names->count);
    for (size_t i = 1; i < names->count; i++)
        if (strcmp(names->items[i], names->items[kept - 1]) != 0)
            names->items[kept++] = names->items[i];
    names->items[names->count = kept] = NULL;
}

Completions completions_of(Shell *sh, const TypedWord *word, bool ignores_case) {
    Text value = buffer_text(&word->value);
    Text folder = value;
    while (folder.length && folder.data[folder.length - 1] != '/')
        folder.length--;
    if (word->names_user)
        folder = TEXT("~");
    Search search = {sh, text_from(value, folder.length), ignores_case, {0}};
    if (word->names_user)
        offer_users(&search);
    else if (word->expected == EXPECT_COMMAND)
        offer_in_command_position(&search, folder);
    else if (word->expected == EXPECT_DIRECTORY)
        offer_files(&search, folder, WANT_DIRECTORIES);
    else if (word->expected == EXPECT_FILE || folder.length)
        offer_files(&search, folder, WANT_DIRECTORIES | WANT_PROGRAMS | WANT_OTHER_FILES);
    else
        offer_variables(&search);
    sort_uniquely(&search.names);
    return (Completions){search.names, folder.length};
}
