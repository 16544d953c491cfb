/* Replaces stretches of the path by cheaper curves that the robot can drive. */
#include <stdlib.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>
#include <wend/kit/rework.h>
#include <wend/kit/shorten.h>

struct settings {
    double reverse_cost, cusp_cost, soft_cost, turning_radius_scale, least_gain;
    int32_t passes;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, reverse_cost, REAL), .preset = "2", .min = 1, .max = 1e6,
     .help = "factor on length in reverse, except for a robot that moves freely in any direction"},
    {WEND_FIELD(struct settings, cusp_cost, REAL), .preset = "1", .unit = "m", .max = 1e6,
     .help = "for each change between forward and reverse"},
    {WEND_FIELD(struct settings, soft_cost, REAL), .preset = "2", .max = 1000,
     .help = "a metre at the highest soft cost counts as this many metres more"},
    {WEND_FIELD(struct settings, turning_radius_scale, REAL), .preset = "1.1", .min = 1, .max = 100,
     .help = "a car's new arcs have this many of its turning radii"},
    {WEND_FIELD(struct settings, least_gain, REAL), .preset = "0.02", .unit = "m", .max = 1e6,
     .help = "in cost, below which the path is left as it is"},
    {WEND_FIELD(struct settings, passes, INTEGER), .preset = "6", .min = 1, .max = 1000,
     .help = "along the path, at most"},
};

/* New curves start with a jump in curvature. Right in front of a moving robot, run after run, that
 * would keep it braking. */
static const double COMMITTED_S = 3;

struct shortcutter {
    const struct settings *settings;
    wend_reworker reworker;
    wend_joiner joiner;
    wend_chain chain;
    wend_shortener shortener;
};

static wend_motion motion_between(const wend_robot *robot, wend_pose from, wend_pose to)
{
    /* What rounding adds to a turn on the spot would make it free of charge. */
    const double rounding_m = 1e-12;
    if (wend_pose_distance(from, to) < rounding_m)
        return (wend_motion){.turn = wend_wrap(to.yaw - from.yaw)};
    return wend_can_glide(robot) ? wend_glide_between(from, to) : wend_arc_between(from, to);
}

static bool shorten(void *shortcutter, const wend_world *world, wend_stretch stretch,
                    int gear_before, wend_trajectory *output)
{
    struct shortcutter *self = shortcutter;
    const wend_state *states = stretch.states;
    self->joiner.collider = wend_planning_collider(world, &self->reworker.body);
    wend_chain_restart(&self->chain, states[0].pose);
    for (uint32_t i = 1; i < stretch.count; i++)
        if (!wend_chain_add(&self->chain, motion_between(self->reworker.robot, states[i - 1].pose,
                                                         states[i].pose)))
            return false;

    double before = wend_chain_cost(&self->joiner, &self->chain, gear_before);
    wend_shorten_options options = {.spacing = 2 * WEND_MAX_STEP_M,
                                    .passes = (uint32_t)self->settings->passes,
                                    .gear_before = gear_before,
                                    .host = self->reworker.host};
    if (wend_shorten(&self->shortener, &self->joiner, options, &self->chain) == WEND_OUT_OF_MEMORY)
        return false;
    if (before - wend_chain_cost(&self->joiner, &self->chain, gear_before) <=
        self->settings->least_gain)
        return wend_trajectory_append(output, states + 1, stretch.count - 1);
    if (!wend_append_chain(output, &self->chain))
        return false;
    output->states[output->count - 1].pose = states[stretch.count - 1].pose;
    return true;
}

static wend_status optimize(void *self, const wend_optimize_request *request,
                            wend_trajectory *output, wend_error *error)
{
    return wend_rework(&((struct shortcutter *)self)->reworker, shorten, self, request, output,
                       error);
}

static wend_joiner joiner_for(const wend_robot *robot, const struct settings *settings)
{
    wend_steering own = wend_steering_for(robot);
    own.radius *= settings->turning_radius_scale;
    if (!wend_can_glide(robot)) {
        own.costs.reverse = settings->reverse_cost;
        own.costs.cusp = settings->cusp_cost;
    }
    wend_joiner joiner = {
        .steerings = {own}, .steering_count = 1, .tries = 2, .soft_weight = settings->soft_cost};
    /* A robot that turns on the spot may also take the tightest arc that it can at full speed. */
    if (own.kind == WEND_STEER_TURN_DRIVE_TURN)
        joiner.steerings[joiner.steering_count++] = (wend_steering){
            WEND_STEER_DUBINS, wend_max(robot->max_speed / robot->max_turn_rate, WEND_MAX_STEP_M),
            false, own.costs};
    return joiner;
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct shortcutter *shortcutter = calloc(1, sizeof *shortcutter);
    if (!shortcutter)
        return wend_out_of_memory(error);
    shortcutter->settings = setup->settings;
    shortcutter->joiner = joiner_for(setup->robot, setup->settings);
    wend_reworker_init(&shortcutter->reworker, setup);
    shortcutter->reworker.committed_s = COMMITTED_S;
    *self = shortcutter;
    return WEND_OK;
}

static void destroy(void *shortcutter)
{
    struct shortcutter *self = shortcutter;
    wend_shortener_free(&self->shortener);
    wend_chain_free(&self->chain);
    wend_reworker_free(&self->reworker);
    free(self);
}

static const wend_optimizer FUNCTIONS = {sizeof FUNCTIONS, optimize};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_OPTIMIZER,
    .drives = WEND_ANY_DRIVE,
    .name = "shortcut",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "replaces detours by cheaper curves that the robot can drive",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)
