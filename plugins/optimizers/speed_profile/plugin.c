/* The fastest way along a given path: a cap for each state, then a forward and a backward pass for
 * the accelerations. Speeds count along `travel`: metres, or radians during a turn on the spot. */
#include <stdlib.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>
#include <wend/optimizer.h>

struct settings {
    double speed_scale, accel_scale;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, speed_scale, REAL), .preset = "1", .max = 1,
     .flags = WEND_PARAMETER_ABOVE_MIN, .help = "the share of the robot's speeds to use"},
    {WEND_FIELD(struct settings, accel_scale, REAL), .preset = "0.8", .max = 1,
     .flags = WEND_PARAMETER_ABOVE_MIN,
     .help = "the share of its accelerations to use; the rest is the controller's"},
};

/* A holonomic robot that spins on its way has to swing its velocity round in its own frame. That
 * gets this share of the acceleration, which is what is left at right angles to a share of 0.8. */
static const double SWING_SHARE = 0.6;

/* The step that ends at a state, and the speed there. */
struct step {
    wend_motion unit; /* for each unit of travel */
    double travel, top_speed, accel, decel;
    double speed;
};

struct profiler {
    const struct settings *settings;
    const wend_robot *robot;
    struct step *steps;
    size_t capacity;
};

/* A unit of travel moves the robot a whole metre, or next to nothing. */
static bool is_on_the_spot(const struct step *step)
{
    return wend_motion_length(step->unit) < 0.5;
}

static struct step measure_step(const struct profiler *self, const wend_world *world,
                                wend_pose from, wend_pose to)
{
    const wend_robot *robot = self->robot;
    wend_motion motion = wend_arc_between(from, to);
    double travel = wend_is_pivot(from, to) ? fabs(motion.turn) : wend_motion_length(motion);
    if (travel == 0)
        return (struct step){.top_speed = INFINITY, .accel = 1, .decel = 1};

    /* Dividing by a rate of zero gives infinity, which is no limit. */
    wend_motion unit = wend_motion_scaled(motion, 1 / travel);
    double moves = wend_motion_length(unit), turns = fabs(unit.turn);
    double zone = wend_min(wend_speed_limit_at(world, wend_position(from)),
                           wend_speed_limit_at(world, wend_position(to)));
    double own = unit.forward < 0 ? robot->max_reverse_speed : robot->max_speed;
    double scale = self->settings->speed_scale;
    double top =
        wend_min(wend_min(scale * own, zone) / moves, scale * robot->max_turn_rate / turns);
    double spin_up = robot->max_turn_accel / turns;
    return (struct step){unit,
                         travel,
                         top,
                         self->settings->accel_scale * wend_min(robot->max_accel / moves, spin_up),
                         self->settings->accel_scale * wend_min(robot->max_decel / moves, spin_up),
                         0};
}

/* The cap where two steps meet, from the bend in the way and the change in curvature. */
static double cornering_speed(const struct profiler *self, const struct step *in,
                              const struct step *out)
{
    const wend_robot *robot = self->robot;
    if (is_on_the_spot(in) || is_on_the_spot(out))
        return INFINITY;
    double share = self->settings->accel_scale, span = (in->travel + out->travel) / 2;
    double kink = wend_wrap(atan2(out->unit.sideways, out->unit.forward) -
                            atan2(in->unit.sideways, in->unit.forward));
    double bend =
        fabs(kink + (in->unit.turn * in->travel + out->unit.turn * out->travel) / 2) / span;
    if (robot->drive != WEND_HOLONOMIC)
        bend = wend_max(fabs(in->unit.turn), fabs(out->unit.turn));
    double speed = sqrt(share * robot->max_lateral_accel / bend);
    if (robot->drive == WEND_HOLONOMIC)
        speed = wend_min(speed, sqrt(SWING_SHARE * wend_min(robot->max_accel, robot->max_decel) *
                                     span / fabs(kink)));

    return wend_min(speed, wend_speed_at_jump(robot, in->unit.turn, out->unit.turn, share));
}

static double speed_along(const struct step *step, wend_twist velocity)
{
    if (is_on_the_spot(step))
        return wend_max(velocity.turn_rate * step->unit.turn, 0);
    return wend_max(
        velocity.speed * step->unit.forward + velocity.lateral_speed * step->unit.sideways, 0);
}

static void cap_speeds(const struct profiler *self, const wend_optimize_request *request)
{
    const wend_trajectory *path = request->input;
    struct step *steps = self->steps;
    uint32_t last = path->count - 1;
    for (uint32_t i = 1; i <= last; i++)
        steps[i] =
            measure_step(self, request->world, path->states[i - 1].pose, path->states[i].pose);
    steps[0] = steps[1];
    steps[0].speed = wend_min(speed_along(&steps[1], request->start_velocity), steps[1].top_speed);
    for (uint32_t i = 1; i < last; i++)
        steps[i].speed = wend_min(wend_min(steps[i].top_speed, steps[i + 1].top_speed),
                                  cornering_speed(self, &steps[i], &steps[i + 1]));
    for (uint32_t stop = 0; stop < last;) {
        stop = wend_next_stop(path->states, path->count, stop);
        steps[stop].speed = 0;
    }
    steps[last].speed = wend_min(fabs(request->goal.speed), steps[last].top_speed);
}

/* A planner may have timed its path to let something pass, so its speeds are caps too. */
static void keep_given_speeds(struct step *steps, const wend_trajectory *path)
{
    for (uint32_t i = 0; i < path->count; i++) {
        wend_twist given = path->states[i].velocity;
        bool is_pivot = steps[i].travel > 0 && is_on_the_spot(&steps[i]);
        steps[i].speed =
            wend_min(steps[i].speed, is_pivot ? fabs(given.turn_rate) : wend_twist_speed(given));
    }
}

static double speed_after(double speed, double accel, double travel)
{
    return sqrt(speed * speed + 2 * accel * travel);
}

static void limit_accelerations(struct step *steps, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++)
        steps[i].speed = wend_min(steps[i].speed,
                                  speed_after(steps[i - 1].speed, steps[i].accel, steps[i].travel));
    for (uint32_t i = count - 1; i > 0; i--)
        steps[i - 1].speed = wend_min(steps[i - 1].speed,
                                      speed_after(steps[i].speed, steps[i].decel, steps[i].travel));
}

static double duration_of(const struct step *step, double speed_before)
{
    if (speed_before + step->speed > 0)
        return 2 * step->travel / (speed_before + step->speed);
    /* From rest to rest within one step: half of it speeding up, half slowing down. */
    return wend_max(2 * sqrt(step->travel / wend_min(step->accel, step->decel)),
                    2 * step->travel / step->top_speed);
}

static wend_status optimize(void *profiler, const wend_optimize_request *request,
                            wend_trajectory *output, wend_error *error)
{
    struct profiler *self = profiler;
    uint32_t count = request->input->count;
    if (!wend_trajectory_copy(output, request->input) ||
        !WEND_RESERVE(self->steps, self->capacity, (size_t)count))
        return wend_out_of_memory(error);
    output->flags |= WEND_TRAJECTORY_TIMED;
    output->states[0].time = 0;
    if (count == 1)
        return WEND_OK;

    const wend_state *given = request->input->states;
    bool is_timed = request->input->flags & WEND_TRAJECTORY_TIMED;
    cap_speeds(self, request);
    if (is_timed)
        keep_given_speeds(self->steps, request->input);
    limit_accelerations(self->steps, count);
    for (uint32_t i = 0; i < count; i++) {
        const struct step *step = &self->steps[i];
        wend_state *state = &output->states[i];
        wend_motion rates = wend_motion_scaled(step->unit, step->speed);
        state->velocity = (wend_twist){rates.forward, rates.sideways, rates.turn};
        state->curvature =
            fabs(step->unit.forward) > 0.5 ? step->unit.turn / step->unit.forward : 0;
        if (i == 0)
            continue;
        double given_duration = is_timed ? given[i].time - given[i - 1].time : 0;
        state->time = state[-1].time + wend_max(duration_of(step, step[-1].speed), given_duration);
    }
    return WEND_OK;
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct profiler *profiler = calloc(1, sizeof *profiler);
    if (!profiler)
        return wend_out_of_memory(error);
    profiler->settings = setup->settings;
    profiler->robot = setup->robot;
    *self = profiler;
    return WEND_OK;
}

static void destroy(void *self)
{
    free(((struct profiler *)self)->steps);
    free(self);
}

static const wend_optimizer FUNCTIONS = {sizeof FUNCTIONS, optimize};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_OPTIMIZER,
    .drives = WEND_ANY_DRIVE,
    .name = "speed_profile",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "speeds and times within the robot's limits and speed zones, resting at cusps",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)
