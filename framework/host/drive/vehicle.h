/* The vehicle as the navigator knows it: its driver, and where the driver's reports put it. */
#ifndef HOST_DRIVE_VEHICLE_H
#define HOST_DRIVE_VEHICLE_H

#include "host/drive/drivers.h"
#include "host/drive/reckoning.h"
#include "host/drive/watcher.h"
#include "host/record/recorder.h"

enum { ODOMETRY_HISTORY = 128 };

/* A map with nothing painted over it. Starts out zero. */
struct bare_world {
    struct map *own_map;
    struct world_builder builder;
};

struct vehicle {
    wend_stack *stack;
    struct drivers drivers;
    struct instance *driver; /* the first of them, which takes the commands */
    struct instance *localizer;
    bool is_open;
    struct recorder *recorder; /* may be NULL */
    struct watcher *watcher;   /* may be NULL */
    wend_simulator simulator;  /* all zero for a real vehicle */
    struct bare_world true_world, known_world;

    double now;
    wend_pose pose; /* local frame */
    wend_twist velocity;
    wend_command command; /* the last that was sent */
    wend_twist commanded; /* the velocity that it leads to: after a stop, the braking */
    wend_pose lead_pose;  /* where the robot will be when the next command takes effect */
    uint32_t frames_dropped;

    bool has_start, is_placed;
    wend_pose start;
    uint64_t seed;
    wend_pose odometry_frame; /* in the local frame */
    double fix_stamp;         /* of the driver's own pose; NaN if it gives none */
    struct odometry_sample {
        double stamp;
        wend_pose pose;
    } history[ODOMETRY_HISTORY];
    uint64_t sample_count;
    struct reckoning reckoning;

    /* The odometry frame by which the layers last placed a sensor frame, and when that was. */
    wend_pose painted_frame;
    double painted_at;
};

/* Needs a vehicle that is all zero. Whether or not it succeeds, vehicle_close undoes it. */
wend_status vehicle_open(struct vehicle *vehicle, wend_stack *stack,
                         const wend_navigator_options *options, wend_error *error);
void vehicle_close(struct vehicle *vehicle);

/* Starts over at a pose in the map frame. A simulator is put there. */
wend_status vehicle_place(struct vehicle *vehicle, wend_pose pose, wend_error *error);

/* Starts over on the stack's new map, at a pose in the map frame if one is known. */
wend_status vehicle_relocate(struct vehicle *vehicle, bool has_pose, wend_pose pose,
                             wend_error *error);

/* Takes in the driver's report, and hands its frames to the localizer and the layers. Unless the
 * answer is WEND_OK, the pose is not fit to drive on. */
wend_status vehicle_sense(struct vehicle *vehicle, wend_error *error);

/* Called once a cycle. A twist of zero stops the vehicle. */
wend_status vehicle_command(struct vehicle *vehicle, wend_command command, wend_error *error);
void vehicle_stop(struct vehicle *vehicle);

#endif
