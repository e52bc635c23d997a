#include "state/commands.h"

#include <stdlib.h>

#include "base/memory.h"

Function *function_declare(Shell *sh, Text name) {
    Function *function = function_find(sh, name);
    if (function)
        return function;
    sh->generation++;
    return table_add(&sh->functions, name, sizeof *function);
}

void function_define(Shell *sh, const Node *definition, Unit *unit) {
    Function *function = function_declare(sh, definition->function->name);
    unit_hold(unit);
    if (function->unit)
        unit_release(sh, function->unit);
    function->unit = unit;
    function->definition = definition;
}

void function_remove(Shell *sh, Function *function) {
    if (function->unit)
        unit_release(sh, function->unit);
    table_remove(&sh->functions, &function->entry);
    free(function);
    sh->generation++;
}

void function_add_text(const Function *function, Buffer *out) {
    const Node *definition = function->definition;
    const Redirect *document = definition->function->last_document;
    buffer_add(out, unit_text(function->unit, definition->range));
    if (!document || document->closer.end <= definition->range.end) {
        buffer_add_char(out, '\n');
        return;
    }
    /* The text of a here-document on the last line starts on the line after it. */
    Text rest = unit_text(function->unit, (Range){definition->range.end, document->closer.end});
    const char *newline = memchr(rest.data, '\n', rest.length);
    buffer_add(out, newline ? text_from(rest, (size_t)(newline - rest.data)) : TEXT("\n"));
}

Alias *alias_define(Shell *sh, Text name, Text text) {
    Alias *alias = alias_find(sh, name);
    if (!alias)
        alias = table_add(&sh->aliases, name, sizeof *alias);
    free(alias->text);
    alias->text = xstrndup(text.data, text.length);
    return alias;
}

void alias_remove(Shell *sh, Alias *alias) {
    table_remove(&sh->aliases, &alias->entry);
    free(alias->text);
    free(alias);
}

Location *location_remember(Shell *sh, Text name, const char *path) {
    Location *location = location_find(sh, name);
    if (!location)
        location = table_add(&sh->locations, name, sizeof *location);
    char *copy = path ? xstrdup(path) : NULL;
    free(location->path);
    location->path = copy;
    location->builtin = !path;
    location->unchecked = false;
    return location;
}

void location_forget(Shell *sh, Location *location) {
    table_remove(&sh->locations, &location->entry);
    free(location->path);
    free(location);
    sh->generation++;
}

/* `keep` points to whether the name itself stays. */
static bool drop_path(Entry *entry, void *keep) {
    Location *location = (Location *)entry;
    free(location->path);
    location->path = NULL;
    return *(bool *)keep;
}

static void drop_paths(Shell *sh, bool keep_names) {
    if (sh->locations.count)
        table_filter(&sh->locations, drop_path, &keep_names);
    sh->generation++;
}

void locations_forget_all(Shell *sh) {
    drop_paths(sh, false);
}

void locations_expire(Shell *sh) {
    drop_paths(sh, shell_feature(sh, FEATURE_COMMAND_HASHING) == HASHING_TRACKED);
}

static bool mark_unchecked(Entry *entry, void *context) {
    (void)context;
    ((Location *)entry)->unchecked = true;
    return true;
}

void locations_doubt(Shell *sh) {
    table_filter(&sh->locations, mark_unchecked, NULL);
}
