/* What a controller that looks ahead needs of a request: the way to the next stop as evenly spaced
 * stations, and the movers that matter. Places are relative to the robot's position, along the axes
 * of the local frame, so floats hold them well. Nothing here allocates. */
#ifndef WEND_KIT_COURSE_H
#define WEND_KIT_COURSE_H

#include <wend/kit/body.h>
#include <wend/kit/control.h>

enum { WEND_MAX_STATIONS = 128, WEND_MAX_COURSE_MOVERS = 8 };

typedef struct wend_station {
    float x, y;
    float way_x, way_y; /* the direction of travel */
    float cos, sin;     /* of the robot's heading */
    float bend, turn;   /* radians a metre, of the direction and of the heading */
    float speed;        /* slow enough for all that lies ahead, but for the stop itself */

    /* The footprint here has at least `gap`. That is all it is asked to keep, so that doorways do
     * not put a controller off, unless the course is blocked nearby. */
    float gap, wanted_gap;
} wend_station;

typedef struct wend_course_options {
    double horizon;   /* seconds to cover at full speed */
    double braking;   /* the share of the robot's accelerations to count on */
    double clearance; /* the gap to keep from solid things where there is a choice; positive */
} wend_course_options;

typedef struct wend_course {
    wend_station stations[WEND_MAX_STATIONS];
    uint32_t count; /* at least 2 */
    double spacing;
    double here, stop; /* metres from the first station; the stop may lie beyond the last */
    double end_speed;  /* at the stop */
    double top_speed;  /* anywhere */
    int gear;          /* -1 if a robot that cannot strafe goes in reverse, else 1 */

    /* A body that is nowhere farther than this from a station's counts as having its gap. Else no
     * tight path would seem possible; whether a command is safe is the guard's to say. */
    double slack;

    /* The first run of stations at which the footprint is not free. Both are `count` if none. */
    uint32_t blocked_from, blocked_until;

    /* Those that can come nearest within the horizon, as they are at the request's `now`. */
    wend_mover movers[WEND_MAX_COURSE_MOVERS];
    uint32_t mover_count;
} wend_course;

/* Needs a request for which wend_command_on_the_spot is false. */
void wend_course_lay(wend_course *course, const wend_robot *robot, const wend_body *body,
                     const wend_control_request *request, wend_course_options options);

/* The station nearest to a distance along the course. */
static inline uint32_t wend_station_index(const wend_course *course, double along)
{
    return (uint32_t)wend_clamp(along / course->spacing + 0.5, 0, course->count - 1);
}

#endif
