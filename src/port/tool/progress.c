#include "port/tool/progress.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include "base/utf8.h"
#include "port/compare/clock.h"
#include "port/tool/terminal.h"

enum {
    QUIET_MILLISECONDS = 500,
    REDRAW_MILLISECONDS = 100,
    SLOW_FILE_SIZE = 2 << 20,
    USUAL_COLUMNS = 80,
};

static struct {
    bool wanted, visible;
    int64_t due; /* 0 until the first item */
    size_t done, total;
    const char *name;
    bool slow;      /* the item is sure to take long, so every step is shown */
    size_t percent; /* the latest that was heard */
} progress;

static size_t terminal_columns(void) {
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col
                                                                       : USUAL_COLUMNS;
}

static bool is_due(void) {
    int64_t now = milliseconds_now();
    if (now < progress.due && !progress.slow)
        return false;
    progress.due = now + REDRAW_MILLISECONDS;
    return true;
}

/* The name comes last, since a line that would wrap is cut. */
static void draw(const char *stage) {
    Buffer line = {0};
    buffer_printf(&line, "[%zu/%zu] %s", progress.done + 1, progress.total, stage);
    add_visible(&line, text_of(progress.name));
    Text shown = buffer_text(&line);
    size_t room = terminal_columns() - 1;
    while (visible_width(shown) > room)
        shown.length = utf8_prefix_length(shown, utf8_count(shown) - 1);
    fflush(stdout);
    fprintf(stderr, "\r%.*s\033[K", TEXT_ARGS(shown));
    progress.visible = true;
    buffer_free(&line);
}

void progress_start(size_t done, size_t total, const char *name, size_t size) {
    if (!progress.due) {
        progress.due = milliseconds_now() + QUIET_MILLISECONDS;
        progress.wanted = is_capable_terminal(stderr);
    }
    progress.done = done;
    progress.total = total;
    progress.name = name;
    progress.slow = size >= SLOW_FILE_SIZE;
    if (progress.wanted && is_due())
        draw("");
}

void progress_within(const char *pass, const Dialect *dialect, size_t done, size_t total) {
    if (!progress.wanted || done >= total)
        return;
    size_t percent = (size_t)((uint64_t)done * 100 / total);
    if (percent == progress.percent)
        return;
    progress.percent = percent;
    if (!is_due())
        return;
    char stage[USUAL_COLUMNS];
    snprintf(stage, sizeof stage, "%s as %s, %2zu%%: ", pass, dialect_name(dialect), percent);
    draw(stage);
}

void progress_clear(void) {
    if (progress.visible)
        fputs("\r\033[K", stderr);
    progress.visible = false;
}

void progress_end(void) {
    progress_clear();
    progress.wanted = false;
}

void write_under_progress(FILE *stream, Buffer *buffer) {
    if (buffer->length == 0)
        return;
    progress_clear();
    if (stream == stderr)
        fflush(stdout);
    fwrite(buffer->data, 1, buffer->length, stream);
    buffer->length = 0;
}
