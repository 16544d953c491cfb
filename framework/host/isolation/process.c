#include "host/isolation/process.h"

#include "host/locations.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* A console that takes nothing for this long is given up. */
static const struct timeval SENDING_PATIENCE = {.tv_sec = 5};

/* Leaves the far end above the numbers that the far ends are about to be given. */
static bool connect_socket(struct process *process, int index, int *far_end)
{
    int pair[2], *own = &process->sockets[index];
    int type = index == REQUESTS ? SOCK_SEQPACKET : SOCK_STREAM;
    if (socketpair(AF_UNIX, type | SOCK_CLOEXEC, 0, pair) != 0)
        return false;
    setsockopt(pair[0], SOL_SOCKET, SO_SNDTIMEO, &SENDING_PATIENCE, sizeof SENDING_PATIENCE);
    *far_end = fcntl(pair[1], F_DUPFD_CLOEXEC, FIRST_SOCKET + SOCKET_COUNT);
    close(pair[1]);
    if (*own < 0) {
        *own = pair[0];
        return *far_end >= 0;
    }
    bool is_connected = dup3(pair[0], *own, O_CLOEXEC) >= 0;
    close(pair[0]);
    return is_connected && *far_end >= 0;
}

/* In a session of its own, Ctrl-C reaches only the host, which then stops the vehicle in order.
 * What a driver prints is a message, so it must not land among the host's results. */
static int spawn(pid_t *id, char *program, const int *far_ends)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    for (int i = 0; i < SOCKET_COUNT; i++)
        posix_spawn_file_actions_adddup2(&actions, far_ends[i], FIRST_SOCKET + i);
    char *words[] = {program, (char *)shipped_plugin_folder(), (char *)shipped_config_folder(),
                     NULL};
    int failure = posix_spawn(id, program, &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

wend_status process_start(struct process *process, wend_error *error)
{
    char program[PATH_MAX];
    snprintf(program, sizeof program, "%s/wend-driver", shipped_plugin_folder());
    int far_ends[SOCKET_COUNT] = {-1, -1, -1}, failure = 0;
    for (int i = 0; i < SOCKET_COUNT && !failure; i++)
        failure = connect_socket(process, i, &far_ends[i]) ? 0 : errno;
    if (!failure)
        failure = spawn(&process->id, program, far_ends);
    for (int i = 0; i < SOCKET_COUNT; i++)
        if (far_ends[i] >= 0)
            close(far_ends[i]);
    if (!failure)
        return WEND_OK;
    process->id = 0;
    return wend_fail(error, WEND_DEVICE_FAULT, "%s cannot be started: %s", program,
                     strerror(failure));
}

void process_end(struct process *process, wend_error *how)
{
    /* If the program that embeds us reaps every child, nothing more can be known. */
    wend_fail(how, WEND_OK, "ended");
    if (process->id == 0)
        return;
    int status = 0;
    pid_t ended;
    kill(-process->id, SIGKILL);
    do
        ended = waitpid(process->id, &status, 0);
    while (ended < 0 && errno == EINTR);
    process->id = 0;
    if (ended > 0 && WIFSIGNALED(status))
        wend_fail(how, WEND_OK, "crashed (%s)", strsignal(WTERMSIG(status)));
    else if (ended > 0 && WEXITSTATUS(status) == EXIT_HUNG)
        wend_fail(how, WEND_OK, "hung");
}

void process_free(struct process *process)
{
    process_end(process, &(wend_error){""});
    for (int i = 0; i < SOCKET_COUNT; i++)
        if (process->sockets[i] >= 0)
            close(process->sockets[i]);
    *process = process_new();
}
