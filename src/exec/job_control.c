/* Process groups and the terminal. */
#include "exec/job_control.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "state/error.h"
#include "state/signals.h"

/* A process outside the foreground would be stopped for trying, unless it blocks TTOU. */
static void give_terminal(Shell *sh, pid_t group, const struct termios *modes) {
    SignalBlock block;
    if (sh->jobs.terminal < 0)
        return;
    signals_block(sh, &block, true);
    tcsetpgrp(sh->jobs.terminal, group);
    if (modes)
        tcsetattr(sh->jobs.terminal, TCSADRAIN, modes);
    signals_unblock(&block);
}

void job_control_note_modes(Shell *sh) {
    if (sh->jobs.terminal >= 0)
        tcgetattr(sh->jobs.terminal, &sh->jobs.modes);
}

static bool wait_for_foreground(const Shell *sh) {
    enum { MOST_TRIES = 16 };
    /* The stop is ignored if the group is an orphan, so this must not go on for ever. */
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        pid_t foreground = tcgetpgrp(sh->jobs.terminal);
        if (foreground == getpgrp())
            return true;
        if (foreground < 0 || !option(sh, OPTION_INTERACTIVE))
            break;
        kill(0, SIGTTIN);
    }
    return false;
}

static void claim_terminal(Shell *sh) {
    Jobs *jobs = &sh->jobs;
    jobs->terminal = open("/dev/tty", O_RDWR | O_CLOEXEC);
    if (jobs->terminal < 0 || !descriptor_keep(sh, &jobs->terminal))
        return;
    if (!wait_for_foreground(sh)) {
        descriptor_drop(sh, &jobs->terminal);
        return;
    }
    jobs->outer_group = getpgrp();
    if (shell_is_interactive(sh))
        setpgid(0, 0);
    jobs->group = getpgrp();
    give_terminal(sh, jobs->group, NULL);
    job_control_note_modes(sh);
}

static void release_terminal(Shell *sh) {
    Jobs *jobs = &sh->jobs;
    if (jobs->terminal < 0)
        return;
    give_terminal(sh, jobs->outer_group, NULL);
    setpgid(0, jobs->outer_group);
    descriptor_drop(sh, &jobs->terminal);
}

void job_control_update(Shell *sh) {
    bool wanted = option(sh, OPTION_MONITOR);
    if (wanted == sh->jobs.controlled)
        return;
    if (wanted)
        claim_terminal(sh);
    else
        release_terminal(sh);
    sh->jobs.controlled = wanted;
    signals_update_own(sh);
}

void job_control_end(Shell *sh) {
    if (sh->jobs.controlled)
        reap_children(sh);
    jobs_hang_up(sh, JOB_STOPPED);
    release_terminal(sh);
}

void job_control_place(Shell *sh, Job *job, pid_t pid, bool foreground) {
    bool first = !job->group;
    if (first)
        job->group = pid ? pid : getpid();
    setpgid(pid, job->group);
    if (foreground && (first || !pid))
        give_terminal(sh, job->group, NULL);
}

/* A loop would otherwise go on to start the next round's job, and could never be suspended. */
static void attend_to_stop(Shell *sh, Job *job) {
    job->has_modes = tcgetattr(sh->jobs.terminal, &job->modes) == 0;
    if (shell_is_interactive(sh) && sh->loops) {
        sh->flow = FLOW_BREAK;
        sh->flow_loops = sh->loops;
    }
}

static bool was_killed(const Job *job) {
    for (size_t i = 0; i < job->count; i++)
        if (job->processes[i].signal && job->processes[i].signal != SIGPIPE)
            return true;
    return false;
}

void job_control_take_terminal(Shell *sh, Job *job) {
    Jobs *jobs = &sh->jobs;
    if (!job->group || jobs->terminal < 0)
        return;
    bool stopped = job_state(job) == JOB_STOPPED;
    if (stopped)
        attend_to_stop(sh, job);
    /* A job that ends normally may have been stty, whose changes are meant to last. */
    bool cut_short = stopped || was_killed(job);
    give_terminal(sh, jobs->group, cut_short ? &jobs->modes : NULL);
    job_control_note_modes(sh);
    /* The cursor is still after the ^Z. */
    if (stopped && shell_is_interactive(sh))
        write_message(sh, TEXT("\n"));
}

bool job_signal(const Job *job, int signal) {
    if (job->group)
        return kill(-job->group, signal) == 0;
    bool sent = false;
    errno = ESRCH;
    for (size_t i = 0; i < job->count; i++)
        if (job->processes[i].state != JOB_DONE)
            sent |= kill(job->processes[i].pid, signal) == 0;
    return sent;
}

int job_continue(Shell *sh, Job *job, bool foreground) {
    if (foreground) {
        job_control_note_modes(sh);
        give_terminal(sh, job->group, job->has_modes ? &job->modes : NULL);
    }
    for (size_t i = 0; i < job->count; i++)
        if (job->processes[i].state == JOB_STOPPED)
            job->processes[i] = (Process){job->processes[i].pid, JOB_RUNNING, .status = 0};
    job->changed = false;
    job_publish(&sh->jobs, job, TEXT(""));
    job_signal(job, SIGCONT);
    return foreground ? job_wait_in_foreground(sh, job, TEXT("")) : 0;
}
