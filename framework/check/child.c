#include "check/child.h"

#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <wend/kit/geometry.h>

enum { TIME_TO_STOP_S = 3 };

/* Between the parent's looks at the child: as planned, and the most that is believed. */
static const double TICK_S = 0.005, LONGEST_TICK_S = 0.1;

/* The memory that parent and child share. */
struct noticeboard {
    const char *_Atomic doing;
    atomic_uint announcements;
    _Atomic double time_asleep; /* as the parent has seen it */
    atomic_bool is_done;
    max_align_t result[];
};

static struct noticeboard *board;
static volatile sig_atomic_t is_interrupted;

static double time_on(clockid_t clock)
{
    struct timespec time = {0};
    clock_gettime(clock, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

double child_own_time(void)
{
    return time_on(CLOCK_PROCESS_CPUTIME_ID) + atomic_load(&board->time_asleep);
}

void child_announce(const char *doing)
{
    atomic_store(&board->doing, doing);
    atomic_fetch_add(&board->announcements, 1);
}

static void note_signal(int number)
{
    (void)number;
    is_interrupted = true;
    alarm(TIME_TO_STOP_S);
}

void child_defer_signals(void)
{
    signal(SIGINT, note_signal);
    signal(SIGTERM, note_signal);
    signal(SIGHUP, note_signal);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

bool child_is_interrupted(void)
{
    return is_interrupted;
}

static _Noreturn void be_child(struct job job)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    dup2(STDERR_FILENO, STDOUT_FILENO); /* a plugin's printing is no part of the results */
    job.work(job.context, board->result);
    fflush(stdout);
    atomic_store(&board->is_done, true);
    _exit(EXIT_SUCCESS);
}

static bool is_runnable(const char *stat_path)
{
    char line[128] = "";
    FILE *file = fopen(stat_path, "re");
    if (!file)
        return true;
    const char *name_end = fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;
    fclose(file);
    return !name_end || strncmp(name_end, ") R", 3) == 0;
}

static bool is_asleep(pid_t child)
{
    char pattern[64];
    snprintf(pattern, sizeof pattern, "/proc/%d/task/*/stat", (int)child);
    glob_t threads = {0};
    glob(pattern, GLOB_NOSORT, NULL, &threads);
    bool is_any_runnable = false;
    for (size_t i = 0; i < threads.gl_pathc && !is_any_runnable; i++)
        is_any_runnable = is_runnable(threads.gl_pathv[i]);
    globfree(&threads);
    return !is_any_runnable;
}

struct look {
    double wall_time, processor_time;
};

/* A child that is asleep, and has not run since the last look, has slept ever since. */
static struct look look_at(pid_t child, clockid_t clock, struct look last)
{
    struct look look = {time_on(CLOCK_MONOTONIC), time_on(clock)};
    bool has_run = look.processor_time != last.processor_time;
    double slept = has_run ? TICK_S : wend_min(look.wall_time - last.wall_time, LONGEST_TICK_S);
    if (is_asleep(child))
        atomic_store(&board->time_asleep, atomic_load(&board->time_asleep) + slept);
    return look;
}

/* False if it had to be killed. */
static bool await(pid_t child, double hang_limit_s, int *ending)
{
    clockid_t clock = CLOCK_MONOTONIC;
    clock_getcpuclockid(child, &clock);
    struct look look = {time_on(CLOCK_MONOTONIC), time_on(clock)};
    unsigned heard = 0;
    double heard_at = look.processor_time;
    while (waitpid(child, ending, WNOHANG) == 0) {
        nanosleep(&(struct timespec){.tv_nsec = (long)(TICK_S * 1e9)}, NULL);
        look = look_at(child, clock, look);
        double now = look.processor_time + atomic_load(&board->time_asleep);
        unsigned announcements = atomic_load(&board->announcements);
        if (announcements != heard) {
            heard = announcements;
            heard_at = now;
        } else if (now - heard_at > hang_limit_s) {
            kill(child, SIGKILL);
            waitpid(child, ending, 0);
            return false;
        }
    }
    return true;
}

static wend_status supervise(struct job job, double hang_limit_s, wend_error *error)
{
    signal(SIGCHLD, SIG_DFL); /* if it was inherited as ignored, no ending could be collected */
    atomic_store(&board->doing, "loading the library");
    fflush(NULL);
    pid_t child = fork();
    if (child < 0)
        return wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a process: %s", strerror(errno));
    if (child == 0)
        be_child(job);

    int ending = 0;
    if (!await(child, hang_limit_s, &ending))
        return wend_fail(error, WEND_CRASHED, "it hung in %s, and was ended after %g s",
                         atomic_load(&board->doing), hang_limit_s);
    if (WIFSIGNALED(ending))
        return wend_fail(error, WEND_CRASHED, "it crashed in %s: %s", atomic_load(&board->doing),
                         strsignal(WTERMSIG(ending)));
    if (!atomic_load(&board->is_done))
        return wend_fail(error, WEND_CRASHED, "it ended the process in %s, with status %d",
                         atomic_load(&board->doing), WEXITSTATUS(ending));
    memcpy(job.result, board->result, job.result_size);
    return WEND_OK;
}

wend_status child_run(struct job job, double hang_limit_s, wend_error *error)
{
    size_t size = sizeof *board + job.result_size;
    board = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (board == MAP_FAILED)
        return wend_fail(error, WEND_OUT_OF_MEMORY, "cannot share memory: %s", strerror(errno));
    wend_status status = supervise(job, hang_limit_s, error);
    munmap(board, size);
    return status;
}
