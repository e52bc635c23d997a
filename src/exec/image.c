#include "exec/image.h"

#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

#include "base/encoding.h"
#include "base/io.h"
#include "dialect/shipped.h"
#include "exec/script.h"
#include "exec/search.h"
#include "state/error.h"

static const char *own_path(Shell *sh) {
    char *path = arena_alloc(&sh->scratch, PATH_MAX);
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - 1);
    if (length > 0) {
        path[length] = '\0';
        /* The file may have been replaced since the shell started. */
        return access(path, X_OK) == 0 ? path : "/proc/self/exe";
    }
    return sh->program[0] == '/' ? sh->program : BINDIR "/kinsh";
}

static void add(Shell *sh, StringList *list, const char *word) {
    string_list_add(&sh->scratch, list, (char *)word);
}

static Image finish(Shell *sh, const char *path, StringList *list, char **arguments) {
    for (; *arguments; arguments++)
        add(sh, list, *arguments);
    return (Image){path, list->items, environment_for_program(sh, path), NULL};
}

/* The start of a command line for a shell like this one. */
static StringList own_command(Shell *sh) {
    StringList list = {0};
    add(sh, &list, "kinsh");
    for (size_t i = 0; i < sh->passed_options.count; i++)
        add(sh, &list, sh->passed_options.items[i]);
    return list;
}

/* For a #! line that the system cannot read: `line` is what follows the #!. */
static Image image_of_interpreter(Shell *sh, Text line, const char *path, char **words) {
    StringList list = {0};
    Text program;
    text_next_word(&line, &program);
    add(sh, &list, arena_string(&sh->scratch, program));
    if (text_trim(line).length)
        add(sh, &list, arena_string(&sh->scratch, text_trim(line)));
    add(sh, &list, path);
    return finish(sh, list.items[0], &list, words + 1);
}

static Image image_of_interpreted(Shell *sh, const char *path, char **words, Text head, bool plain,
                                  Interpreter interpreter) {
    Text line = {head.data + 2, strcspn(head.data + 2, "\n")};
    const Dialect *named = dialect_of_link(interpreter.name, NULL);
    StringList list = {0};
    /* Another shell would stumble on the rest of a file that is saved like this. */
    if (inherits_shell(sh, interpreter.name))
        list = own_command(sh);
    else if (!plain && named && !feature(named, FEATURE_DESCRIBED_ONLY))
        add(sh, &list, arena_string(&sh->scratch, interpreter.name));
    if (list.count) {
        for (Text flag; text_next_word(&interpreter.arguments, &flag) && flag.data[0] != '#';)
            add(sh, &list, arena_string(&sh->scratch, flag));
        add(sh, &list, path);
        return finish(sh, own_path(sh), &list, words + 1);
    }
    Image image = plain ? (Image){path, words, environment_for_program(sh, path), NULL}
                        : image_of_interpreter(sh, line, path, words);
    Text program;
    text_next_word(&line, &program);
    image.interpreter = arena_string(&sh->scratch, program);
    return image;
}

Image image_of_program(Shell *sh, const char *path, char **words) {
    if (!shell_is_restricted(sh) && inherits_shell(sh, text_of(base_name(path)))) {
        StringList list = own_command(sh);
        return finish(sh, own_path(sh), &list, words + 1);
    }
    bool plain = true;
    Interpreter interpreter;
    /* The system's own programs need no second look. */
    Text head = !sh->inherit && is_in_system_directory(path)
                    ? TEXT("")
                    : read_file_head(path, &sh->scratch, &plain);
    if (interpreter_of(head, &interpreter) && faccessat(AT_FDCWD, path, X_OK, AT_EACCESS) == 0)
        return image_of_interpreted(sh, path, words, head, plain, interpreter);
    return (Image){path, words, environment_for_program(sh, path), NULL};
}

static void carry(Shell *sh, StringList *list, const char *kind, const char *name,
                  const char *text) {
    add(sh, list, arena_printf(&sh->scratch, "--carry=%s:%s=%s", kind, name, text));
}

/* What the old shells kept when they forked to read a script, instead of starting afresh. */
static void carry_all(Shell *sh, StringList *list) {
    Buffer text = {0};
    for (Entry **each = table_sorted(&sh->aliases, &sh->scratch); *each; each++) {
        const Alias *alias = (const Alias *)*each;
        const char *preset = definition_find(sh->dialect->aliases, entry_name(*each));
        if (alias->exported && (!preset || strcmp(preset, alias->text) != 0))
            carry(sh, list, "alias", alias->entry.name, alias->text);
    }
    for (Entry **each = table_sorted(&sh->functions, &sh->scratch); *each; each++) {
        const Function *function = (const Function *)*each;
        text.length = 0;
        if (function->exported && function->definition)
            function_add_text(function, &text);
        if (function->exported)
            carry(sh, list, "function", function->entry.name, buffer_string(&text));
    }
    if (shell_feature(sh, FEATURE_COMMAND_HASHING) == HASHING_EVERYTHING)
        for (Entry **each = table_sorted(&sh->locations, &sh->scratch); *each; each++)
            if (((const Location *)*each)->path && ((const Location *)*each)->path[0] == '/')
                carry(sh, list, "location", (*each)->name, ((const Location *)*each)->path);
    text.length = 0;
    environment_add_types(sh, &text);
    if (text.length)
        carry(sh, list, "types", "", buffer_string(&text));
    buffer_free(&text);
}

Image image_of_script(Shell *sh, const char *path, char **words) {
    StringList list = own_command(sh);
    carry_all(sh, &list);
    add(sh, &list,
        arena_printf(&sh->scratch, "--called=%s",
                     shell_feature(sh, FEATURE_SCRIPT_ZERO_IS_PATH) ? path : words[0]));
    add(sh, &list, path);
    Image image = finish(sh, own_path(sh), &list, words + 1);
    image.environment = environment_for_program(sh, path);
    return image;
}

void image_receive(Shell *sh, const char *carried) {
    Text text = text_of(carried);
    Text kind;
    Text name;
    if (!text_next_piece(&text, ':', &kind) || !text_next_piece(&text, '=', &name) || !text.data)
        fail(sh, MESSAGE_BAD_OPTION, TEXT("--carry"));
    if (text_is(kind, "alias")) {
        alias_define(sh, name, text)->exported = true;
    } else if (text_is(kind, "function")) {
        run_text(sh, text, name);
        function_declare(sh, name)->exported = true;
    } else if (text_is(kind, "location")) {
        location_remember(sh, name, text.data);
    } else {
        environment_import_types(sh, text.data);
    }
}
