/* Tells the user about jobs. */
#include <stdlib.h>

#include "exec/job_control.h"
#include "state/error.h"
#include "state/signals.h"

/* A subshell that has no jobs of its own can still list its parent's. */
static Job *visible_jobs(const Shell *sh) {
    for (const Job *job = sh->jobs.first; job; job = job->next)
        if (job->number)
            return sh->jobs.first;
    return sh->jobs.inherited;
}

Job *job_ranked(Shell *sh, unsigned rank) {
    int rounds = shell_feature(sh, FEATURE_JOB_STYLE) == JOBS_BY_PROCESS ? 1 : 2;
    /* Stopped jobs come before the others. */
    for (int round = 0; round < rounds; round++)
        for (Job *job = visible_jobs(sh); job; job = job->next)
            if (job->number && (job_state(job) == JOB_STOPPED) == (round == 0) && rank-- == 0)
                return job;
    return NULL;
}

static int compare_numbers(const void *a, const void *b) {
    return (int)(*(Job *const *)a)->number - (int)(*(Job *const *)b)->number;
}

Job **jobs_in_order(Shell *sh) {
    size_t count = 0;
    for (const Job *job = visible_jobs(sh); job; job = job->next)
        count++;
    Job **jobs = arena_alloc(&sh->scratch, (count + 1) * sizeof(Job *));
    count = 0;
    for (Job *job = visible_jobs(sh); job; job = job->next)
        if (job->number)
            jobs[count++] = job;
    qsort(jobs, count, sizeof(Job *), compare_numbers);
    jobs[count] = NULL;
    return jobs;
}

static const char *signal_text(Shell *sh, const Process *process) {
    return arena_printf(&sh->scratch, "%s%s",
                        process->signal == SIGSEGV ? "Memory fault" : strsignal(process->signal),
                        process->dumped_core ? " - core dumped" : "");
}

void report_death(Shell *sh, const Process *process) {
    bool ordinary = process->signal == SIGINT || process->signal == SIGPIPE;
    if (ordinary && shell_feature(sh, FEATURE_REPORTS_EVERY_DEATH))
        write_message(sh, TEXT("\n"));
    if (!process->signal || ordinary)
        return;
    if (shell_is_interactive(sh) || shell_feature(sh, FEATURE_JOB_STYLE) == JOBS_BY_PROCESS)
        write_message(sh, text_of(arena_printf(&sh->scratch, "%s\n", signal_text(sh, process))));
    else
        complainf(sh, "%ld %s", (long)process->pid, signal_text(sh, process));
}

static const char *state_text(Shell *sh, const Job *job, bool by_process) {
    const Process *last = job_last_process(job);
    if (job_state(job) == JOB_RUNNING)
        return by_process ? "" : "Running";
    while (job_state(job) == JOB_STOPPED && last->state != JOB_STOPPED)
        last--;
    if (last->signal)
        return signal_text(sh, last);
    if (by_process)
        return arena_printf(&sh->scratch, "Exit %d", last->status);
    return last->status ? arena_printf(&sh->scratch, "Done(%d)", last->status) : "Done";
}

void job_describe(Shell *sh, const Job *job, JobDetail detail, Buffer *out) {
    long leader = job->processes[0].pid;
    if (detail == JOB_DETAIL_PID) {
        buffer_printf(out, "%ld\n", leader);
    } else if (shell_feature(sh, FEATURE_JOB_STYLE) == JOBS_BY_PROCESS) {
        buffer_printf(out, "[%u] %ld %-20s %s\n", job->number, leader, state_text(sh, job, true),
                      job->group ? job->text : "");
    } else {
        int mark = job == job_ranked(sh, 0) ? '+' : job == job_ranked(sh, 1) ? '-' : ' ';
        buffer_printf(out, "[%u] %c ", job->number, mark);
        if (detail == JOB_DETAIL_LONG)
            buffer_printf(out, "%ld ", leader);
        buffer_printf(out, "%-20s %s\n", state_text(sh, job, false), job->text);
    }
}

void job_announce(Shell *sh, const Job *job) {
    int32_t style = shell_feature(sh, FEATURE_JOB_STYLE);
    long pid = job_last_process(job)->pid;
    if (!shell_is_interactive(sh) || style == JOBS_BY_PROCESS)
        return;
    write_message(sh, text_of(style == JOBS_PID_ONLY
                                  ? arena_printf(&sh->scratch, "%ld\n", pid)
                                  : arena_printf(&sh->scratch, "[%u] %ld\n", job->number, pid)));
}

bool jobs_have_news(Shell *sh) {
    reap_children(sh);
    for (const Job *job = sh->jobs.first; sh->jobs.controlled && job; job = job->next)
        if (job->number && job->changed)
            return true;
    return false;
}

void jobs_report_changes(Shell *sh) {
    ArenaMark mark = arena_mark(&sh->scratch);
    Buffer report = {0};
    reap_children(sh);
    Job **jobs = jobs_in_order(sh);
    for (Job **job = jobs; sh->jobs.controlled && *job; job++)
        if ((*job)->changed)
            job_describe(sh, *job, JOB_DETAIL_PLAIN, &report);
    for (Job **job = jobs; sh->jobs.controlled && *job; job++) {
        (*job)->changed = false;
        if (job_state(*job) == JOB_DONE)
            job_free(&sh->jobs, *job);
    }
    write_message(sh, buffer_text(&report));
    buffer_free(&report);
    arena_release(&sh->scratch, mark);
}

void jobs_before_prompt(Shell *sh) {
    sh->jobs.exit_warning -= sh->jobs.exit_warning > 0;
    job_control_note_modes(sh);
    jobs_report_changes(sh);
}

bool jobs_allow_exit(Shell *sh) {
    if (!shell_is_interactive(sh) || sh->jobs.exit_warning)
        return true;
    reap_children(sh);
    const Job *current = job_ranked(sh, 0);
    if (!current || job_state(current) != JOB_STOPPED)
        return true;
    write_message(sh, TEXT("You have stopped jobs.\n"));
    sh->jobs.exit_warning = 2;
    return false;
}
