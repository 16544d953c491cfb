/* A controller that drives along the arc to a point a little way ahead on the trajectory.
 * wend/controller.h says what a controller is given and what it owes. */
#include <wend/kit/course.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/path.h>
#include <wend/kit/plain.h>

/* The share of the robot's braking to count on. */
static const double BRAKING = 0.5;

struct settings {
    double lookahead, speed;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, lookahead, REAL), .preset = "0.25", .unit = "m", .min = 0.1,
     .max = 10, .help = "how far ahead to aim; more is smoother, and cuts corners"},
    {WEND_FIELD(struct settings, speed, REAL), .preset = "0.4", .unit = "m/s", .min = 0.05,
     .max = 100, .help = "to cruise at"},
};

/* The first state that is far enough away, or else the next stop. */
static uint32_t find_target(const wend_control_request *request, double lookahead)
{
    uint32_t target = 0;
    while (target < request->next_stop &&
           wend_pose_distance(request->pose, request->states[target].pose) < lookahead)
        target++;
    return target;
}

static wend_status control(void *self, const wend_control_request *request, wend_twist *command,
                           wend_error *error)
{
    (void)error;
    const wend_setup *setup = self;
    const struct settings *settings = setup->settings;
    const wend_robot *robot = setup->robot;
    if (wend_command_on_the_spot(robot, request, BRAKING, command))
        return WEND_OK;

    uint32_t target = find_target(request, settings->lookahead);
    wend_pose aim = wend_relative(request->pose, request->states[target].pose);
    double distance = wend_max(wend_norm(aim.x, aim.y), 1e-6);
    double to_stop =
        distance + wend_path_length(request->states + target, request->next_stop - target + 1);
    double speed = wend_min(
        settings->speed, wend_stopping_speed(to_stop, BRAKING * robot->max_decel, request->period));
    if (request->flags & WEND_CONTROL_STOP_GENTLY)
        speed = 0;

    wend_twist wanted = {.speed = copysign(speed, aim.x)};
    if (robot->drive == WEND_HOLONOMIC)
        wanted = wend_twist_scaled((wend_twist){aim.x, aim.y, aim.yaw}, speed / distance);
    else
        wanted.turn_rate = wanted.speed * 2 * aim.y / (distance * distance);
    *command = wend_limit_twist(robot, wanted, request->speed_limit);
    return WEND_OK;
}

static const wend_controller FUNCTIONS = {sizeof FUNCTIONS, .control = control};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_CONTROLLER,
    .drives = WEND_ANY_DRIVE,
    .name = "@NAME@",
    .version = "0.1.0",
    .vendor = "unknown",
    .summary = "drives towards a point a little way ahead",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
