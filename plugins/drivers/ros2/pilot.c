#include "pilot.h"

#include <time.h>
#include <wend/kit/geometry.h>

/* A stop is said this often, for a robot that reads best-effort. Then cmd_vel falls silent, and is
 * free for a joystick. */
enum { STOP_REPEATS = 10 };
static const double REPEAT_PERIOD_S = 0.05;

static const dds_duration_t LAST_STOP_WAIT = DDS_MSECS(500);

static void publish(struct pilot *pilot, wend_twist twist)
{
    const struct situation *situation = newest_situation(&pilot->situation);
    ros_TwistStamped message = {
        .header = {clock_stamp(&situation->clock, pilot->host->now(pilot->host), 0),
                   (char *)situation->base_frame},
        .twist = {.linear = {twist.speed, twist.lateral_speed, 0}, .angular.z = twist.turn_rate},
    };
    if (pilot->writer.message == MESSAGE_TWIST_STAMPED)
        dds_write(pilot->writer.entity, &message);
    else
        dds_write(pilot->writer.entity, &message.twist);
}

static void doze(struct pilot *pilot, double seconds)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    long nanoseconds = until.tv_nsec + (long)(wend_clamp(seconds, 0, REPEAT_PERIOD_S) * 1e9);
    until.tv_sec += nanoseconds / 1000000000;
    until.tv_nsec = nanoseconds % 1000000000;
    sem_clockwait(&pilot->wake, CLOCK_MONOTONIC, &until);
}

static bool is_in_force(struct pilot *pilot, const struct motion *motion, double now)
{
    return now < motion->expiry && !atomic_load(&pilot->is_stopped_hard) &&
           motion->hard_stops == atomic_load(&pilot->hard_stops);
}

static void *fly(void *argument)
{
    struct pilot *pilot = argument;
    int stops_owed = STOP_REPEATS;
    double stop_due = 0;
    while (!atomic_load(&pilot->must_quit)) {
        bool is_new = wend_rota_collect(&pilot->motions.rota);
        const struct motion *motion = &WEND_COLLECTED(pilot->motions);
        double now = pilot->host->now(pilot->host);
        if (is_in_force(pilot, motion, now)) {
            if (is_new)
                publish(pilot, motion->twist);
            stops_owed = STOP_REPEATS;
            stop_due = now;
            doze(pilot, motion->expiry - now);
            continue;
        }
        if (atomic_load(&pilot->is_stopped_hard))
            stops_owed = STOP_REPEATS;
        if (stops_owed > 0 && now >= stop_due) {
            publish(pilot, (wend_twist){0});
            stops_owed--;
            stop_due = now + REPEAT_PERIOD_S;
        }
        doze(pilot, stops_owed > 0 ? stop_due - now : REPEAT_PERIOD_S);
    }
    publish(pilot, (wend_twist){0});
    dds_wait_for_acks(pilot->writer.entity, LAST_STOP_WAIT);
    return NULL;
}

void pilot_init(struct pilot *pilot, const wend_host *host)
{
    pilot->host = host;
    wend_rota_reset(&pilot->situation.rota);
    wend_rota_reset(&pilot->motions.rota);
    sem_init(&pilot->wake, 0, 0);
}

void pilot_free(struct pilot *pilot)
{
    sem_destroy(&pilot->wake);
}

wend_status pilot_start(struct pilot *pilot, const struct link *link,
                        const struct settings *settings, wend_error *error)
{
    /* With a depth of one, an old command is never sent again once there is a newer. */
    struct channel channel = {settings->topics.cmd_vel,
                              settings->stamped_cmd_vel ? MESSAGE_TWIST_STAMPED : MESSAGE_TWIST,
                              RELIABLE, 1};
    wend_status status = link_advertise(link, channel, &pilot->writer, error);
    if (status != WEND_OK || !pilot->writer.entity)
        return status;
    pilot_command(pilot, (wend_twist){0}, 0);
    atomic_store(&pilot->must_quit, false);
    pilot->has_thread = pthread_create(&pilot->thread, NULL, fly, pilot) == 0;
    return pilot->has_thread ? WEND_OK
                             : wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a thread");
}

void pilot_finish(struct pilot *pilot)
{
    if (!pilot->has_thread)
        return;
    atomic_store(&pilot->must_quit, true);
    sem_post(&pilot->wake);
    pthread_join(pilot->thread, NULL);
    pilot->has_thread = false;
}

void pilot_command(struct pilot *pilot, wend_twist twist, double watchdog_s)
{
    uint32_t hard_stops = atomic_load(&pilot->hard_stops);
    bool holds = watchdog_s > 0 && !atomic_load(&pilot->is_stopped_hard);
    double expiry = holds ? pilot->host->now(pilot->host) + watchdog_s : -INFINITY;
    WEND_DRAFT(pilot->motions) = (struct motion){twist, expiry, hard_stops};
    wend_rota_post(&pilot->motions.rota);
    if (pilot->has_thread)
        sem_post(&pilot->wake);
}

void pilot_stop_hard(struct pilot *pilot, bool engaged)
{
    atomic_store(&pilot->is_stopped_hard, engaged);
    if (engaged)
        atomic_fetch_add(&pilot->hard_stops, 1);
    sem_post(&pilot->wake);
}
