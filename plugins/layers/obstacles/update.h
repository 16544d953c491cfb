/* How frames and time change the evidence. */
#ifndef OBSTACLES_UPDATE_H
#define OBSTACLES_UPDATE_H

#include "evidence.h"
#include "known.h"
#include "sight.h"

#include <wend/kit/roster.h>

struct settings {
    wend_list sensors;
    double mark_range, min_height, max_height, body_margin, range_noise;
    double hit_probability, miss_probability, mark_probability;
    double fade_time, keep_range;
};

struct layer {
    const struct settings *settings;
    const wend_robot *robot;
    double reach; /* of the robot's body */
    wend_roster roster;
    struct evidence evidence;
    struct known_shapes known;
    struct panorama panorama;
    uint32_t frame_count;
    double faded_at;
    wend_pose pose; /* of the robot, at the last update */
    bool is_out_of_memory;
};

void take_frame(struct layer *layer, const wend_sensor_frame *frame, uint32_t sensor,
                wend_pose pose);

/* Weakens what is not committed, and drops what the robot stands on. */
void fade(struct layer *layer, double seconds);

/* Drops what lies in an area, unless it is beside the robot and in a blind spot. */
void forget(struct layer *layer, wend_rect area);

#endif
