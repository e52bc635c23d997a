/* The time keyword. */
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "base/io.h"
#include "exec/evaluate.h"

/* In microseconds. */
typedef struct Clocks {
    int64_t real, user, system;
} Clocks;

static int64_t microseconds(struct timeval time) {
    return (int64_t)time.tv_sec * 1000000 + time.tv_usec;
}

static Clocks read_clocks(void) {
    struct timespec now = {0};
    struct rusage own = {0};
    struct rusage children = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    getrusage(RUSAGE_SELF, &own);
    getrusage(RUSAGE_CHILDREN, &children);
    return (Clocks){(int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000,
                    microseconds(own.ru_utime) + microseconds(children.ru_utime),
                    microseconds(own.ru_stime) + microseconds(children.ru_stime)};
}

static void add_line(Buffer *report, const char *label, int64_t elapsed) {
    long long hundredths = elapsed / 10000;
    buffer_printf(report, "%s\t%lldm%lld.%02llds\n", label, hundredths / 6000,
                  hundredths / 100 % 60, hundredths % 100);
}

void execute_timed(Shell *sh, Node *node) {
    shell_need_process(sh);
    Clocks start = node->body ? read_clocks() : (Clocks){0};
    sh->status = node->body ? sh->status : 0;
    execute_list(sh, node->body, false);
    Clocks end = read_clocks();
    Buffer report = {0};
    if (node->body)
        add_line(&report, "\nreal", end.real - start.real);
    add_line(&report, "user", end.user - start.user);
    add_line(&report, "sys", end.system - start.system);
    write_all(STDERR_FILENO, report.data, report.length);
    buffer_free(&report);
}
