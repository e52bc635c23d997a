#include "state/output.h"

#include <errno.h>
#include <unistd.h>

#include "base/io.h"
#include "state/error.h"
#include "state/warn.h"

bool output_flush(Shell *sh) {
    Text text = buffer_text(&sh->output);
    sh->output.length = 0;
    if (text.length == 0)
        return true;
    if (sh->capture && sh->output_fd == STDOUT_FILENO) {
        buffer_add(&sh->captured, text);
        return true;
    }
    if (LIKELY(write_all(sh->output_fd, text.data, text.length)))
        return true;
    sh->last_errno = errno;
    complainf(sh, "write error: %s", strerror(errno));
    return false;
}

void output_divert(Shell *sh, int fd) {
    if (fd > STDERR_FILENO) {
        /* A broken pipe must kill only the substitution. */
        shell_need_process(sh);
        reader_sync(sh);
    }
    sh->output_fd = fd;
}

void output_begin_listing(Shell *sh) {
    if (decided_by(sh, FEATURE_OWN_OUTPUT_TO_STDERR))
        sh->output_fd = sh->descriptors.messages;
}
