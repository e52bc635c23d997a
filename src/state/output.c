#include "state/output.h"

#include <errno.h>
#include <unistd.h>

#include "base/io.h"
#include "state/error.h"
#include "state/signals.h"
#include "state/warn.h"

/* True once an interrupt has come that will end the running command. */
static bool is_interrupted(const Shell *sh) {
    return signals_pending[SIGINT] && !sh->traps.traps[SIGINT].action;
}

/* Returns what an error or an interrupt has left unwritten. Other signals lose nothing. */
static inline Text write_output(const Shell *sh, Text text) {
    ssize_t written;
    while ((written = write_some(sh->output_fd, text)) >= 0) {
        text = text_from(text, (size_t)written);
        if (LIKELY(text.length == 0) || is_interrupted(sh))
            break;
    }
    return text;
}

static Text write_without_signals(const Shell *sh, Text text) {
    sigset_t raised;
    sigset_t before;
    sigemptyset(&raised);
    sigaddset(&raised, SIGPIPE);
    sigaddset(&raised, SIGXFSZ);
    sigprocmask(SIG_BLOCK, &raised, &before);
    text = write_output(sh, text);
    while (text.length && sigtimedwait(&raised, NULL, &(struct timespec){0}) > 0)
        continue;
    sigprocmask(SIG_SETMASK, &before, NULL);
    return text;
}

/* The signal that a failed write raises is meant for the subshell, so only a process may take it.
 */
static OUT_OF_LINE Text write_for_subshell(Shell *sh, Text text) {
    shell_may_linger(sh);
    if (sh->capture) {
        text = write_without_signals(sh, text);
        if (text.length == 0 || is_interrupted(sh))
            return text;
        shell_need_process(sh);
    }
    return write_output(sh, text);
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
    text = UNLIKELY(sh->capture) ? write_for_subshell(sh, text) : write_output(sh, text);
    if (LIKELY(text.length == 0))
        return true;
    if (is_interrupted(sh))
        return false;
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
