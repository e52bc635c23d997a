#include "port/tool/input.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "port/detect/detect.h"
#include "port/files/path.h"
#include "port/files/replace.h"
#include "port/tool/progress.h"

enum { BLOCK_SIZE = 1 << 16 };

typedef struct Inputs {
    Input *items;
    size_t count, capacity;
    Arena arena;
} Inputs;

const char *input_name(const Input *input) {
    return path_is_standard(input->path) ? "<stdin>" : input->path;
}

static void add_input(Inputs *inputs, Input input) {
    if (inputs->count == inputs->capacity)
        inputs->items = arena_grow_array(&inputs->arena, inputs->items, &inputs->capacity,
                                         sizeof *inputs->items);
    inputs->items[inputs->count++] = input;
}

static const char *read_failure(Arena *arena) {
    return arena_printf(arena, "cannot be read: %s", strerror(errno));
}

static bool has_script_name(const char *name) {
    const char *extension = strrchr(name, '.');
    return extension &&
           text_has_word(TEXT(".sh .ksh .bsh .ash .bash .profile .kshrc"), text_of(extension));
}

/* Before #!, a Bourne script was any executable text file, and often began with a colon. */
static bool starts_like_script(Text head, const char *name, mode_t mode) {
    Text interpreter;
    Claim claim = first_line_claim(head, &interpreter);
    if (claim != CLAIM_NONE)
        return claim == CLAIM_SHELL;
    if (has_script_name(name))
        return true;
    if (head.length == 0 || memchr(head.data, '\0', head.length))
        return false;
    bool colon = head.length > 1 && head.data[0] == ':' && is_one_of(head.data[1], " \t\n");
    return colon || (!strchr(name, '.') && (mode & (S_IXUSR | S_IXGRP | S_IXOTH)));
}

/* A file that may be a script but cannot be read counts as one, so that it is reported. */
static bool is_script(const char *path, mode_t mode) {
    const char *name = base_name(path);
    if (access(path, R_OK) != 0)
        return has_script_name(name) || !strchr(name, '.');
    Arena scratch = {0};
    bool plain;
    bool found = starts_like_script(read_file_head(path, &scratch, &plain), name, mode);
    arena_free(&scratch);
    return found;
}

static bool holds_history(const char *name) {
    return text_has_word(TEXT(".git .hg .svn CVS RCS SCCS"), text_of(name));
}

/* Symbolic links are not followed, so the search ends, and stays inside the folder. */
static void search_folder(Inputs *inputs, const char *folder, const char *relative) {
    Arena *arena = &inputs->arena;
    StringList names;
    if (!folder_list(folder, arena, &names))
        add_input(inputs, (Input){.path = folder, .problem = read_failure(arena)});
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        Input input = {.path = path_join(arena, folder, name),
                       .relative = path_join(arena, relative, name)};
        struct stat status;
        if (lstat(input.path, &status) != 0)
            add_input(inputs, (Input){.path = input.path, .problem = read_failure(arena)});
        else if (S_ISDIR(status.st_mode) && !holds_history(name))
            search_folder(inputs, input.path, input.relative);
        else if (S_ISREG(status.st_mode) && !is_backup_name(name) &&
                 is_script(input.path, status.st_mode))
            add_input(inputs, input);
    }
}

static void add_operand(Inputs *inputs, const char *operand) {
    if (!path_is_folder(operand)) {
        add_input(inputs, (Input){.path = operand});
        return;
    }
    size_t before = inputs->count;
    search_folder(inputs, operand, "");
    if (inputs->count == before)
        add_input(inputs, (Input){.path = operand, .problem = "holds no shell scripts"});
}

bool read_operand(const char *path, Buffer *into, size_t limit) {
    if (!path_is_standard(path))
        return read_file_up_to(path, into, limit);
    for (ssize_t got = 1; got > 0 && into->length <= limit;) {
        got = read_some(STDIN_FILENO, buffer_reserve(into, BLOCK_SIZE), BLOCK_SIZE);
        if (got < 0)
            return false;
        into->length += (size_t)got;
    }
    errno = EFBIG;
    return into->length <= limit;
}

static const char *load(Input *input, Arena *arena, Buffer *raw, Buffer *decoded) {
    raw->length = decoded->length = 0;
    if (!read_operand(input->path, raw, SCRIPT_SIZE_LIMIT))
        return read_failure(arena);
    input->raw = buffer_text(raw);
    input->format = text_format_detect(input->raw);
    if (text_format_problem(input->format))
        return text_format_problem(input->format);
    text_decode(input->raw, input->format, decoded);
    input->text = buffer_text(decoded);
    errno = EFBIG;
    return decoded->length > SCRIPT_SIZE_LIMIT ? read_failure(arena) : NULL;
}

Status inputs_visit(const StringList *operands, InputVisitor *visit, void *context) {
    Inputs inputs = {0};
    for (size_t i = 0; i < operands->count; i++)
        add_operand(&inputs, operands->items[i]);
    Status status = STATUS_CLEAN;
    Buffer raw = {0};
    Buffer decoded = {0};
    for (size_t i = 0; i < inputs.count; i++) {
        Input *input = &inputs.items[i];
        if (!input->problem)
            input->problem = load(input, &inputs.arena, &raw, &decoded);
        progress_start(i, inputs.count, input_name(input), input->text.length);
        status = worse_status(status, visit(input, context));
    }
    progress_end();
    buffer_free(&raw);
    buffer_free(&decoded);
    arena_free(&inputs.arena);
    return status;
}
