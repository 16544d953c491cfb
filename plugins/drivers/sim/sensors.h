/* The simulated sensors. Each is a bundle of rays, and the kinds differ in how they report them. */
#ifndef SIM_SENSORS_H
#define SIM_SENSORS_H

#include "props.h"
#include "sensor_settings.h"

#include <wend/kit/memory.h>
#include <wend/kit/random.h>

/* Frames that are not read in time are lost, oldest first. */
enum { FRAMES_KEPT = 8 };

/* A frame is cast only when it is read, from the pose and the time at which it was taken. */
struct sensor {
    const struct sensor_settings *settings;
    wend_sensor_frame frame; /* the parts that never change */
    uint32_t ray_count;
    wend_vector *rays; /* in its own frame */
    wend_point *fan;   /* a level scan's rays again, as cast_fan takes them; else NULL */
    float *lengths;    /* in multiples of each ray */
    float *points;     /* of a cloud */
    struct exposure {
        double stamp;
        wend_pose pose;
    } exposures[FRAMES_KEPT];
    uint64_t taken, read;
};

/* Starts out zero. */
struct rig {
    struct sensor *sensors;
    uint32_t count;
    wend_random random;
    wend_arena arena;
};

wend_status rig_init(struct rig *rig, const struct rig_settings *settings, wend_error *error);
void rig_free(struct rig *rig);

/* Drops every frame, and starts again from time zero. */
void rig_restart(struct rig *rig, uint64_t seed);

/* Takes the frames that are due. */
void rig_tick(struct rig *rig, double now, wend_pose pose);

/* Hands over the oldest. It arranges the props for that frame's time. */
bool rig_next_frame(struct rig *rig, const wend_world *world, struct props *props,
                    wend_sensor_frame *frame);

#endif
