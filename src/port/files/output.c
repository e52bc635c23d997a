#include "port/files/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "port/files/diff.h"
#include "port/files/path.h"

#define BACKUP_SUFFIX ".orig"

enum { PERMISSIONS = 0777, ALL_MODE_BITS = 07777, NEW_FILE_MODE = 0666 };

static const char *failure(Destination *destination, const char *verb, const char *path) {
    return arena_printf(&destination->arena, "cannot %s %s: %s", verb, path, strerror(errno));
}

static bool is_standard_input(const ConvertedFile *file) {
    return strcmp(file->path, "-") == 0;
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static const char *write_to_standard_output(Destination *destination, Text text) {
    if (fflush(stdout) != 0 || !write_all(STDOUT_FILENO, text.data, text.length))
        return failure(destination, "write", "standard output");
    return NULL;
}

static const char *write_diff(Destination *destination, const ConvertedFile *file) {
    Buffer diff = {0};
    diff_add_unified(&diff, file->path, file->original, file->path, file->converted);
    const char *problem = write_to_standard_output(destination, buffer_text(&diff));
    buffer_free(&diff);
    return problem;
}

static void remove_quietly(const char *path) {
    int reason = errno;
    (void)unlink(path);
    errno = reason;
}

/* A set-ID bit must not pass to a file that belongs to someone else. */
static bool copy_attributes(int fd, const struct stat *model) {
    bool same_owner = fchown(fd, model->st_uid, model->st_gid) == 0;
    if (!same_owner && fchown(fd, (uid_t)-1, model->st_gid) != 0 && errno != EPERM &&
        errno != EINVAL)
        return false;
    return fchmod(fd, model->st_mode & (same_owner ? ALL_MODE_BITS : PERMISSIONS)) == 0;
}

/* Fills and closes a file that was just created, or else removes it. */
static bool fill_new_file(int fd, const char *path, Text contents, const struct stat *model) {
    /* Only a file that stands in for an original has an owner to keep, and is worth waiting for. */
    bool is_copy = model->st_uid == (uid_t)-1;
    bool filled = write_all(fd, contents.data, contents.length) && copy_attributes(fd, model) &&
                  (is_copy || fsync(fd) == 0);
    int reason = errno;
    if (close(fd) == 0 && filled)
        return true;
    if (!filled)
        errno = reason;
    remove_quietly(path);
    return false;
}

/* Writes a temporary file in the folder of `path`, and returns its name or NULL. */
static const char *write_beside(Arena *arena, const char *path, Text contents,
                                const struct stat *model) {
    char *name = arena_printf(arena, "%.*s.kinport-XXXXXX", (int)(base_name(path) - path), path);
    int fd = mkstemp(name);
    return fd >= 0 && fill_new_file(fd, name, contents, model) ? name : NULL;
}

static const char *move_into_place(Destination *destination, const char *temporary,
                                   const char *path) {
    if (rename(temporary, path) == 0)
        return NULL;
    remove_quietly(temporary);
    return failure(destination, "replace", path);
}

/* A second link keeps the original's dates and attributes, but not every file system has them. */
static bool keep_as(const char *backup, const char *path, Text contents, const struct stat *model) {
    if (model->st_nlink == 1 && link(path, backup) == 0)
        return true;
    int fd = open(backup, O_WRONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
    return fd >= 0 && fill_new_file(fd, backup, contents, model);
}

static const char *back_up(Arena *arena, const char *path, Text contents,
                           const struct stat *model) {
    const char *backup = arena_printf(arena, "%s" BACKUP_SUFFIX, path);
    for (unsigned number = 2; !keep_as(backup, path, contents, model); number++) {
        if (errno != EEXIST)
            return NULL;
        backup = arena_printf(arena, "%s" BACKUP_SUFFIX ".%u", path, number);
    }
    return backup;
}

static bool still_holds(const char *path, Text contents) {
    Buffer now = {0};
    bool same = read_file(path, &now) && text_equal(buffer_text(&now), contents);
    buffer_free(&now);
    return same;
}

static const char *replace_original(Destination *destination, const ConvertedFile *file,
                                    const char *path, const struct stat *status) {
    Arena *arena = &destination->arena;
    if (!still_holds(path, file->original))
        return arena_printf(arena, "%s changed while it was being converted", path);
    const char *temporary = write_beside(arena, path, file->converted, status);
    if (!temporary)
        return failure(destination, "write a new copy of", path);
    destination->backup = back_up(arena, path, file->original, status);
    if (destination->backup)
        return move_into_place(destination, temporary, path);
    remove_quietly(temporary);
    return failure(destination, "make a backup of", path);
}

/* A symbolic link stays as it is, and the file that it leads to is replaced. */
static const char *write_in_place(Destination *destination, const ConvertedFile *file) {
    if (is_standard_input(file))
        return "--in-place needs a file, not standard input";
    if (text_equal(file->original, file->converted))
        return NULL;
    const char *path = file->path;
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISLNK(status.st_mode))
        path = path_resolve(&destination->arena, path);
    if (!path || stat(path, &status) != 0)
        return failure(destination, "replace", file->path);
    if (!S_ISREG(status.st_mode))
        return arena_printf(&destination->arena, "%s is not a regular file", file->path);
    return replace_original(destination, file, path, &status);
}

static bool make_parents(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        bool present = is_folder(path) || mkdir(path, PERMISSIONS) == 0;
        *slash = '/';
        if (!present)
            return false;
    }
    return true;
}

static bool is_within(const char *path, const char *folder) {
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 &&
           (path[length] == '\0' || path[length] == '/' || folder[length - 1] == '/');
}

static bool is_an_original(Destination *destination, const ConvertedFile *file, const char *real) {
    const char *own = path_resolve(&destination->arena, is_standard_input(file) ? "" : file->path);
    bool found = own && strcmp(own, real) == 0;
    for (size_t i = 0; i < destination->operand_count && !found; i++) {
        char *operand = realpath(destination->operands[i], NULL);
        found = operand && is_within(real, operand);
        free(operand);
    }
    return found;
}

static bool is_standard_input_file(const struct stat *status) {
    struct stat input;
    return fstat(STDIN_FILENO, &input) == 0 && input.st_dev == status->st_dev &&
           input.st_ino == status->st_ino;
}

/* Why an existing regular file may not be overwritten, or NULL. */
static const char *objection_to(Destination *destination, const ConvertedFile *file,
                                const char *real, const struct stat *status) {
    if (table_find(&destination->written, text_of(real)))
        return "already holds the conversion of another script";
    if (is_an_original(destination, file, real) ||
        (is_standard_input(file) && is_standard_input_file(status)))
        return "is one of the originals; choose another place, or use --in-place";
    return NULL;
}

/* A copy belongs to whoever makes it, and has the original's permissions. */
static struct stat model_for_copy(const ConvertedFile *file) {
    struct stat model = {0};
    if (is_standard_input(file) || stat(file->path, &model) != 0 || !S_ISREG(model.st_mode)) {
        mode_t mask = umask(0);
        (void)umask(mask);
        model.st_mode = NEW_FILE_MODE & ~mask;
    }
    model.st_mode &= PERMISSIONS;
    model.st_uid = (uid_t)-1;
    model.st_gid = (gid_t)-1;
    return model;
}

static const char *write_copy(Destination *destination, const ConvertedFile *file,
                              const char *path) {
    struct stat model = model_for_copy(file);
    const char *temporary = write_beside(&destination->arena, path, file->converted, &model);
    if (!temporary)
        return failure(destination, "write", path);
    const char *problem = move_into_place(destination, temporary, path);
    const char *real = problem ? NULL : path_resolve(&destination->arena, path);
    if (real)
        (void)table_add(&destination->written, text_of(real), sizeof(Entry));
    return problem;
}

/* A device or a pipe is written to, and never replaced. */
static const char *write_through(Destination *destination, const char *path, Text text) {
    int fd = open(path, O_WRONLY);
    if (fd < 0)
        return failure(destination, "write", path);
    const char *problem =
        write_all(fd, text.data, text.length) ? NULL : failure(destination, "write", path);
    (void)close(fd);
    return problem;
}

static bool names_a_folder(const Destination *destination, const ConvertedFile *file) {
    return file->relative || destination->operand_count > 1 || is_folder(destination->path) ||
           *base_name(destination->path) == '\0';
}

static bool keep_replaced(Destination *destination, const ConvertedFile *file, const char *path,
                          const struct stat *status) {
    Buffer old = {0};
    bool kept = read_file(path, &old);
    if (kept && !text_equal(buffer_text(&old), file->converted))
        kept =
            (destination->backup = back_up(&destination->arena, path, buffer_text(&old), status));
    buffer_free(&old);
    return kept;
}

static const char *write_to_path(Destination *destination, const ConvertedFile *file) {
    Arena *arena = &destination->arena;
    if (*destination->path == '\0')
        return "-o needs a name";
    char *path = arena_string(arena, text_of(destination->path));
    if (names_a_folder(destination, file)) {
        if (is_standard_input(file))
            return "standard input has no name to be saved under; give -o a file";
        path = arena_printf(arena, "%s%s%s", path, *base_name(path) ? "/" : "",
                            file->relative ? file->relative : base_name(file->path));
        if (!make_parents(path))
            return failure(destination, "make the folder for", path);
    }
    struct stat status;
    if (stat(path, &status) != 0)
        return write_copy(destination, file, path);
    const char *real = path_resolve(arena, path);
    if (!S_ISREG(status.st_mode) || !real)
        return write_through(destination, path, file->converted);
    const char *objection = objection_to(destination, file, real, &status);
    if (objection)
        return arena_printf(arena, "%s %s", path, objection);
    if (destination->keeps_replaced && !keep_replaced(destination, file, real, &status))
        return failure(destination, "make a backup of", path);
    return write_copy(destination, file, real);
}

const char *output_deliver(Destination *destination, const ConvertedFile *file) {
    arena_reset(&destination->arena);
    destination->backup = NULL;
    switch (destination->mode) {
    case OUTPUT_DIFF:
        return write_diff(destination, file);
    case OUTPUT_PATH:
        return write_to_path(destination, file);
    case OUTPUT_IN_PLACE:
        return write_in_place(destination, file);
    default:
        return write_to_standard_output(destination, file->converted);
    }
}

void output_finish(Destination *destination) {
    table_free(&destination->written);
    arena_free(&destination->arena);
}

bool output_is_backup(const char *path) {
    Text name = text_of(base_name(path));
    const char *dot = strrchr(name.data, '.');
    if (dot && text_is_digits(text_of(dot + 1)))
        name.length = (size_t)(dot - name.data);
    size_t length = strlen(BACKUP_SUFFIX);
    return name.length > length && text_is(text_from(name, name.length - length), BACKUP_SUFFIX);
}
