#include "bench/pool.h"

#include "host/runtime.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* The parent sends a job's number. The worker sends a size of zero when it starts the clock, and
 * then the size of its answer and the answer. */
struct pool_line {
    int socket;
};

static const double SETUP_LIMIT_S = 600;

struct process {
    pid_t id; /* 0 while there is none */
    int socket;
    bool is_busy;
    size_t job;
    double deadline;
};

static bool send_all(int socket, const void *bytes, size_t size)
{
    for (const char *at = bytes; size > 0;) {
        ssize_t sent = send(socket, at, size, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        at += sent > 0 ? sent : 0;
        size -= sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

static bool receive_all(int socket, void *bytes, size_t size)
{
    for (char *at = bytes; size > 0;) {
        ssize_t got = recv(socket, at, size, 0);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        at += got > 0 ? got : 0;
        size -= got > 0 ? (size_t)got : 0;
    }
    return true;
}

void pool_start_clock(struct pool_line *line)
{
    send_all(line->socket, &(size_t){0}, sizeof(size_t));
}

static _Noreturn void serve(const struct pool *pool, int socket)
{
    /* A signal to the whole process group is for the parent, and must not look like a crash. */
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (size_t job = 0; receive_all(socket, &job, sizeof job);) {
        wend_bytes answer = {0};
        FILE *stream = open_memstream(&answer.data, &answer.size);
        if (!stream)
            _exit(EXIT_FAILURE);
        pool->work(pool->context, job, &(struct pool_line){socket}, stream);
        if (fclose(stream) != 0 || !send_all(socket, &answer.size, sizeof answer.size) ||
            !send_all(socket, answer.data, answer.size))
            _exit(EXIT_FAILURE);
        free(answer.data);
    }
    _exit(EXIT_SUCCESS);
}

static wend_status spawn(const struct pool *pool, struct process *process, wend_error *error)
{
    int sockets[2];
    fflush(NULL);
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a worker: %s", strerror(errno));
    pid_t id = fork();
    int cause = errno;
    if (id == 0) {
        close(sockets[0]);
        serve(pool, sockets[1]);
    }
    close(sockets[1]);
    if (id < 0) {
        close(sockets[0]);
        return wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a worker: %s", strerror(cause));
    }
    *process = (struct process){.id = id, .socket = sockets[0]};
    return WEND_OK;
}

static void end(struct process *process)
{
    if (process->id == 0)
        return;
    kill(process->id, SIGKILL);
    waitpid(process->id, NULL, 0);
    close(process->socket);
    *process = (struct process){0};
}

static wend_status give_up_on(const struct pool *pool, struct process *process, wend_status fate,
                              wend_error *error)
{
    size_t job = process->job;
    end(process);
    return pool->take(pool->context, job, fate, (wend_bytes){0}, error);
}

static wend_status assign(const struct pool *pool, struct process *process, size_t job,
                          wend_error *error)
{
    if (process->id == 0)
        TRY(spawn(pool, process, error));
    process->is_busy = true;
    process->job = job;
    process->deadline = wall_time() + SETUP_LIMIT_S;
    return send_all(process->socket, &job, sizeof job)
               ? WEND_OK
               : give_up_on(pool, process, WEND_CRASHED, error);
}

static wend_status listen_to(const struct pool *pool, struct process *process, wend_error *error)
{
    wend_bytes answer = {0};
    if (!receive_all(process->socket, &answer.size, sizeof answer.size) ||
        answer.size > WEND_MAX_FILE_BYTES)
        return give_up_on(pool, process, WEND_CRASHED, error);
    if (answer.size == 0) {
        process->deadline = wall_time() + pool->time_limit;
        return WEND_OK;
    }
    answer.data = calloc(answer.size + 1, 1);
    if (!answer.data)
        return wend_out_of_memory(error);
    if (!receive_all(process->socket, answer.data, answer.size)) {
        free(answer.data);
        return give_up_on(pool, process, WEND_CRASHED, error);
    }
    process->is_busy = false;
    wend_status status = pool->take(pool->context, process->job, WEND_OK, answer, error);
    free(answer.data);
    return status;
}

/* A worker has a process for each group, of which at most one is busy. */
struct crew {
    struct process *processes; /* worker by worker */
    struct process **current;
    struct pollfd *polls;
    size_t next_job;
};

static wend_status keep_busy(const struct pool *pool, struct crew *crew, size_t worker,
                             wend_error *error)
{
    struct process **current = &crew->current[worker];
    while (!(*current && (*current)->is_busy) && crew->next_job < pool->job_count) {
        uint32_t group = pool->group_of(pool->context, crew->next_job);
        *current = &crew->processes[worker * pool->group_count + group];
        TRY(assign(pool, *current, crew->next_job++, error));
    }
    if (*current && !(*current)->is_busy)
        *current = NULL;
    crew->polls[worker] = (struct pollfd){*current ? (*current)->socket : -1, POLLIN, 0};
    return WEND_OK;
}

static wend_status supervise(const struct pool *pool, struct crew *crew, wend_error *error)
{
    const int tick_ms = 100;
    while (!*pool->interrupted) {
        bool is_any_busy = false;
        for (uint32_t i = 0; i < pool->worker_count; i++) {
            TRY(keep_busy(pool, crew, i, error));
            is_any_busy |= crew->current[i] != NULL;
        }
        if (!is_any_busy)
            return WEND_OK;
        if (poll(crew->polls, pool->worker_count, tick_ms) < 0 && errno == EINTR)
            continue;
        for (uint32_t i = 0; i < pool->worker_count; i++) {
            struct process *process = crew->current[i];
            if (process && crew->polls[i].revents)
                TRY(listen_to(pool, process, error));
            else if (process && wall_time() > process->deadline)
                TRY(give_up_on(pool, process, WEND_TIMEOUT, error));
        }
    }
    return wend_fail(error, WEND_CANCELLED, "interrupted");
}

/* Each process takes a socket, and a wide sweep has more than the usual soft limit. */
static void allow_all_files(void)
{
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
}

wend_status pool_run(const struct pool *pool, wend_error *error)
{
    size_t count = (size_t)pool->worker_count * pool->group_count;
    struct crew crew = {calloc(count, sizeof *crew.processes),
                        calloc(pool->worker_count, sizeof *crew.current),
                        calloc(pool->worker_count, sizeof *crew.polls), 0};
    allow_all_files();
    wend_status status = crew.processes && crew.current && crew.polls
                             ? supervise(pool, &crew, error)
                             : wend_out_of_memory(error);
    for (size_t i = 0; crew.processes && i < count; i++)
        end(&crew.processes[i]);
    free(crew.processes);
    free(crew.current);
    free(crew.polls);
    return status;
}
