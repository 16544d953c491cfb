#include "ride.h"

bool heeds_slopes(const struct settings *settings)
{
    return settings->slope_metric != SLOPE_NONE || !settings->forward_downhill ||
           settings->incline_heading < WEND_PI / 2;
}

struct ride ride_from(const struct model *model, const wend_collider *collider, wend_pose pose)
{
    return (struct ride){model, collider, wend_patch_at(collider->world, pose), pose.z, pose.z};
}

/* The heading may stray from the line of steepest ascent by a right angle where an incline begins,
 * and by ever less up to the robot's steepest slope. */
static bool may_face(const struct model *model, const wend_patch *ground, double slope,
                     wend_frame frame, wend_motion motion)
{
    const struct settings *settings = model->settings;
    if (slope <= settings->incline)
        return true;
    double rise_ahead = ground->rise_x * frame.cos + ground->rise_y * frame.sin;
    double rise_left = ground->rise_y * frame.cos - ground->rise_x * frame.sin;
    if (!settings->forward_downhill && motion.forward > 0 && atan(-rise_ahead) > settings->incline)
        return false;
    double span = model->robot.max_slope - settings->incline;
    double share = span > 0 ? wend_min((slope - settings->incline) / span, 1) : 1;
    double widest = WEND_PI / 2 + share * (settings->incline_heading - WEND_PI / 2);
    return atan2(fabs(rise_left), fabs(rise_ahead)) <= widest;
}

static bool feel_slopes(struct ride *ride, wend_frame from, wend_motion motion)
{
    const wend_world *world = ride->collider->world;
    double length = wend_motion_length(motion), z = ride->z;
    int samples = 1 + (int)wend_max(length / wend_min(world->grid.resolution, WEND_MAX_STEP_M),
                                    fabs(motion.turn) / WEND_MAX_STEP_RAD);
    for (int i = 1; i <= samples; i++) {
        wend_frame at = wend_frame_after(from, wend_motion_scaled(motion, (double)i / samples));
        uint32_t patch = wend_patch_at(world, (wend_pose){at.x, at.y, .z = z});
        if (patch == WEND_NO_PATCH)
            return false;
        const wend_patch *ground = wend_patch_of(world->surface, patch);
        double slope = atan(wend_norm(ground->rise_x, ground->rise_y));
        if (!may_face(ride->model, ground, slope, at, motion))
            return false;
        z = ground->z;
        ride->slope_by_length += slope * length / samples;
        ride->steepest = wend_max(ride->steepest, slope);
    }
    return true;
}

void ride_on(struct ride *ride, wend_frame from, wend_motion motion)
{
    if (ride->patch != WEND_NO_PATCH && heeds_slopes(ride->model->settings) &&
        !feel_slopes(ride, from, motion))
        ride->patch = WEND_NO_PATCH;
    ride->patch = wend_patch_after(ride->collider, ride->patch, from, motion);
    if (ride->patch == WEND_NO_PATCH)
        return;
    wend_frame to = wend_frame_after(from, motion);
    ride->z = wend_ground_height(ride->collider->world, ride->patch, (wend_point){to.x, to.y});
    ride->length += wend_motion_length(motion);
}

double ride_factor(const struct ride *ride, double z)
{
    const struct settings *settings = ride->model->settings;
    if (ride->patch == WEND_NO_PATCH || fabs(ride->z - z) >= ride->model->robot.height)
        return INFINITY;
    if (settings->slope_metric == SLOPE_MAXIMUM)
        return 1 + settings->slope_cost * ride->steepest;
    if (settings->slope_metric == SLOPE_NONE || ride->length == 0)
        return 1;
    if (settings->slope_metric == SLOPE_AVERAGE)
        return 1 + settings->slope_cost * ride->slope_by_length / ride->length;
    return wend_norm(ride->length, ride->z - ride->first_z) / ride->length;
}
