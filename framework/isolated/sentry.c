/* A thread that never waits for the driver or the host, and so is there when either has failed. */
#include "isolated/isolated.h"

#include <math.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

static const struct timespec LOOK_EVERY = {.tv_nsec = 10000000};

/* For a driver's own threads to get the emergency stop out, and for a driver to close. */
static const double LAST_WORD_S = 0.1, CLOSING_S = 5;

/* What a call under way is still allowed when the stop falls due. */
static const double CALL_S = 0.1;

static sigset_t ending_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    return signals;
}

void reserve_signals(void)
{
    sigset_t signals = ending_signals();
    pthread_sigmask(SIG_SETMASK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
}

/* A signal ends the requests, so the control thread stops the vehicle as if the host had gone. */
static bool is_time_to_go(void)
{
    sigset_t signals = ending_signals();
    struct pollfd requests = {FIRST_SOCKET + REQUESTS, POLLRDHUP};
    if (sigtimedwait(&signals, NULL, &LOOK_EVERY) > 0)
        shutdown(requests.fd, SHUT_RD);
    return poll(&requests, 1, 0) > 0;
}

/* The control thread may be stuck in the driver, or in sending to a host that has frozen. Either
 * way the vehicle must not outrun its last command's watchdog. */
static bool is_hung(const struct isolated *isolated)
{
    double now = wall_time(), since = atomic_load(&isolated->busy_since);
    if (!isfinite(since))
        return false;
    double due = fmax(atomic_load(&isolated->stop_at), since + CALL_S);
    return now > fmin(due, since + isolated->watchdog_s);
}

void *stand_sentry(void *isolated)
{
    const struct isolated *own = isolated;
    for (double gone_by = INFINITY; !is_hung(own) && wall_time() < gone_by;)
        if (is_time_to_go())
            gone_by = fmin(gone_by, wall_time() + CLOSING_S);

    /* The emergency stop is the one call that a driver must take during another. If that hangs too,
     * the alarm ends the process. */
    signal(SIGALRM, SIG_DFL);
    alarm(1);
    if (atomic_load(&own->is_open))
        own->driver->plugin.driver.emergency_stop(own->driver->self, true);
    sleep_until(wall_time() + LAST_WORD_S);
    _exit(EXIT_HUNG);
}
