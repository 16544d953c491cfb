/* A planner that steers straight to the goal if it can, and else hops to a random pose first.
 * wend/planner.h says what a planner is given and what it owes. */
#include <wend/kit/collision.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>
#include <wend/kit/plain.h>
#include <wend/kit/random.h>
#include <wend/planner.h>

struct settings {
    int32_t samples, hops;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, samples, INTEGER), .preset = "100000", .min = 1, .max = 1e9,
     .help = "random poses to try before giving up"},
    {WEND_FIELD(struct settings, hops, INTEGER), .preset = "4", .min = 1, .max = 1000,
     .help = "after which it goes back to the start and tries afresh"},
};

/* The cheapest curve to the goal that the robot can drive, were nothing in the way. */
static wend_curve curve_to(const wend_steering *steering, wend_pose from, const wend_goal *goal)
{
    wend_steer_query query = {from, goal->pose, goal->flags & WEND_GOAL_ANY_HEADING};
    wend_shortlist shortlist;
    wend_steer_shortlist(steering, &query, 1, INFINITY, &shortlist);
    return shortlist.curves[0];
}

static wend_pose random_pose(const wend_world *world, wend_random *random)
{
    wend_point corner = wend_grid_box(&world->grid).max;
    wend_pose pose = {.x = wend_random_uniform(random, 0, corner.x)};
    pose.y = wend_random_uniform(random, 0, corner.y);
    pose.yaw = wend_random_uniform(random, -WEND_PI, WEND_PI);
    return pose;
}

static wend_status finish(wend_plan_result *result, const wend_curve *rest, wend_error *error)
{
    if (!wend_append_curve(result->path, rest))
        return wend_out_of_memory(error);
    result->cost = wend_path_length(result->path->states, result->path->count);
    return WEND_OK;
}

static wend_status plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                        wend_error *error)
{
    const wend_setup *setup = self;
    const struct settings *settings = setup->settings;
    wend_body body;
    wend_body_init(&body, setup->robot);
    wend_collider collider = wend_planning_collider(request->world, &body);
    wend_steering steering = wend_steering_for(setup->robot);
    wend_random random = {request->seed};

    wend_pose at = request->start;
    for (int32_t sample = 0, hops = 0; sample < settings->samples; sample++) {
        wend_status stop = setup->host->should_stop(setup->host);
        if (stop != WEND_OK)
            return wend_fail(error, stop, "stopped after %d samples", sample);
        if (hops == 0 && !wend_trajectory_start(result->path, at))
            return wend_out_of_memory(error);

        wend_pose next = sample == 0 ? at : random_pose(request->world, &random);
        wend_curve hop = wend_steer(&steering, at, next);
        if (!wend_curve_is_free(&collider, wend_frame_of(at), &hop))
            continue;
        if (!wend_append_curve(result->path, &hop))
            return wend_out_of_memory(error);

        wend_curve rest = curve_to(&steering, next, &request->goal);
        if (wend_curve_is_free(&collider, wend_frame_of(next), &rest))
            return finish(result, &rest, error);
        hops = (hops + 1) % settings->hops;
        at = hops == 0 ? request->start : next;
    }
    return wend_fail(error, WEND_NO_PATH, "%d samples led to no path", settings->samples);
}

static const wend_planner FUNCTIONS = {sizeof FUNCTIONS, .plan = plan};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_PLANNER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_PLANS_ANY_HEADING,
    .name = "@NAME@",
    .version = "0.1.0",
    .vendor = "unknown",
    .summary = "steers straight to the goal, or hops to random poses first",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
