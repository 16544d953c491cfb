#include "clock.h"

#include <wend/kit/geometry.h>

/* Seconds a second by which two clocks may part: twice the most that NTP slews. */
static const double DRIFT = 1e-3;

/* No network holds a message for this long, so the robot's clock must have been set back. */
static const double STEP_S = 10;

/* The driver's clock waits this long for a simulator's, then runs on so that data goes stale. */
static const double PATIENCE_S = 0.25;

/* How far a simulator's topics may run apart. */
static const double DISORDER_S = 1;

/* How far a stamp may lie ahead of the clock, and behind it. The faults name the second. */
static const double EARLIEST_S = 0.25, LATEST_S = 2;

static double seconds_of(ros_Time time)
{
    return time.sec + time.nanosec * 1e-9;
}

struct clock clock_start(int32_t source, double wall, double calendar)
{
    return (struct clock){.source = source,
                          .started_at = wall,
                          .offset = source == STAMPS_SIMULATED ? 0 : -calendar,
                          .latest_at = wall};
}

double clock_now(const struct clock *clock, double wall)
{
    if (clock->source != STAMPS_SIMULATED)
        return wall - clock->started_at;
    return clock->latest + clock->offset + wend_max(wall - clock->latest_at - PATIENCE_S, 0);
}

static void settle(struct clock *clock, double offset, double time, double wall)
{
    clock->offset = offset;
    clock->latest = time;
    clock->latest_at = wall;
    clock->is_set = true;
}

void clock_tick(struct clock *clock, ros_Time time, double wall)
{
    double seconds = seconds_of(time), least_offset = clock_now(clock, wall) - seconds;
    if (!clock->is_set)
        settle(clock, least_offset, seconds, wall);
    else if (seconds > clock->latest || seconds < clock->latest - DISORDER_S)
        settle(clock, wend_max(clock->offset, least_offset), seconds, wall);
}

/* The quickest message shows the offset best. A slower one keeps its age. */
void clock_follow(struct clock *clock, ros_Time stamp, double wall)
{
    double seconds = seconds_of(stamp), advance = seconds - clock->latest;
    if (clock->source == STAMPS_SIMULATED) {
        if (clock->is_set && advance > 0 && advance < DISORDER_S)
            clock_tick(clock, stamp, wall);
        return;
    }
    if (seconds == 0 || advance == 0)
        return;
    double seen = clock_now(clock, wall) - seconds;
    double expected = clock->offset + DRIFT * (wall - clock->latest_at);
    bool has_stepped = !clock->is_set || advance < 0 || seen > expected + STEP_S;
    settle(clock, has_stepped ? seen : wend_min(seen, expected), seconds, wall);
}

const char *clock_place(const struct clock *clock, ros_Time stamp, double wall, double *time)
{
    double now = clock_now(clock, wall), seconds = seconds_of(stamp);
    double placed = clock->source == STAMPS_ARRIVAL || seconds == 0 ? now : seconds + clock->offset;
    if (placed > now + EARLIEST_S)
        return "its stamp is ahead of the robot's clock; synchronize the machines, or set `clock`";
    if (placed < now - LATEST_S)
        return "its stamp is over 2 s old; if it was not held up, synchronize the machines, or "
               "set `clock`";
    *time = wend_min(placed, now);
    return NULL;
}

ros_Time clock_stamp(const struct clock *clock, double wall, double ahead)
{
    double now =
        clock->source == STAMPS_SIMULATED ? clock->latest : clock_now(clock, wall) - clock->offset;
    double seconds = wend_clamp(now + ahead, 0, INT32_MAX), whole = floor(seconds);
    return (ros_Time){(int32_t)whole, (uint32_t)((seconds - whole) * 1e9)};
}
