#include "state/output.h"

#include <errno.h>
#include <unistd.h>

#include "base/io.h"
#include "state/error.h"
#include "state/warn.h"

/* The signal that a failed write raises is meant for the subshell, which has to be a process to
 * take it. Returns what that process is left to write. */
static OUT_OF_LINE Text write_for_subshell(Shell *sh, Text text) {
    shell_may_linger(sh);
    if (!sh->capture)
        return text;
    text = text_from(text, write_without_signals(sh->output_fd, text));
    if (text.length)
        shell_need_process(sh);
    return text;
}

bool output_flush(Shell *sh) {
    Text text = buffer_text(&sh->output);
    sh->output.length = 0;
    if (text.length == 0)
        return true;
    if (sh->capture && sh->capture->collects && sh->output_fd == STDOUT_FILENO) {
        buffer_add(&sh->captured, text);
        return true;
    }
    if (UNLIKELY(sh->capture))
        text = write_for_subshell(sh, text);
    if (LIKELY(write_all(sh->output_fd, text.data, text.length)))
        return true;
    sh->last_errno = errno;
    complainf(sh, "write error: %s", strerror(errno));
    return false;
}

void output_divert(Shell *sh, int fd) {
    if (fd > STDERR_FILENO)
        reader_sync(sh);
    sh->output_fd = fd;
}

void output_begin_listing(Shell *sh) {
    if (decided_by(sh, FEATURE_OWN_OUTPUT_TO_STDERR))
        sh->output_fd = sh->descriptors.messages;
}
