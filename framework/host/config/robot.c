#include "host/config/robot.h"

#include "host/runtime.h"

#include <wend/kit/polygon.h>

const char *const DRIVE_NAMES[] = {"differential", "holonomic", "ackermann", NULL};

/* Far beyond any ground robot, yet small enough to catch millimetres given for metres. */
static const double LARGEST_M = 50;

static const double DEFAULT_TURN_RATE = 1;
static const double DEFAULT_TURN_ACCEL = 2;

#define POSITIVE(field, units, most) \
    WEND_FIELD(wend_robot, field, REAL), .unit = (units), .max = (most), \
                                         .flags = WEND_PARAMETER_ABOVE_MIN

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(wend_robot, drive, CHOICE), .choices = DRIVE_NAMES,
     .flags = WEND_PARAMETER_REQUIRED, .help = "how it moves"},
    {WEND_FIELD(wend_robot, footprint, POLYGON), .unit = "m",
     .help = "its outline, convex or not, with x forward from the driven or rear axle"},
    {WEND_FIELD(wend_robot, radius, REAL), .unit = "m", .max = LARGEST_M,
     .help = "of a round robot, instead of a footprint"},
    {WEND_FIELD(wend_robot, centre, POINT), .preset = "[0, 0]", .unit = "m",
     .help = "of a round robot"},
    {WEND_FIELD(wend_robot, reverse, BOOL), .preset = "true", .help = "whether it may back up"},
    {POSITIVE(max_speed, "m/s", 100), .preset = "0.5", .help = "in any direction"},
    {POSITIVE(max_reverse_speed, "m/s", 100), .help = "max_speed if left out, and never more"},
    {POSITIVE(max_turn_rate, "rad/s", 100),
     .help = "1 if left out; for a car, all that its speed and turning radius allow"},
    {POSITIVE(max_accel, "m/s^2", 100), .preset = "0.5", .help = "when speeding up"},
    {POSITIVE(max_decel, "m/s^2", 100), .help = "when braking; max_accel if left out"},
    {POSITIVE(max_turn_accel, "rad/s^2", 1000), .help = "2 if left out; for a car, no limit"},
    {POSITIVE(max_lateral_accel, "m/s^2", 100), .help = "in a bend; max_accel if left out"},
    {POSITIVE(min_turning_radius, "m", 1000), .help = "of a car, at the middle of its rear axle"},
    {POSITIVE(wheelbase, "m", LARGEST_M), .help = "of a car"},
    {POSITIVE(max_steering_rate, "rad/s", 100), .help = "of a car's wheels; no limit if left out"},
    {POSITIVE(height, "m", LARGEST_M), .preset = "0.5", .help = "the headroom it needs on terrain"},
    {WEND_FIELD(wend_robot, base_height, REAL), .preset = "0", .unit = "m", .max = LARGEST_M,
     .help = "of its own frame above the ground"},
    {POSITIVE(max_slope, "rad", 1.5), .preset = "0.3", .help = "that it can climb"},
    {POSITIVE(max_step, "m", LARGEST_M), .preset = "0.05", .help = "that it can get over"},
};

const wend_parameter_table ROBOT_PARAMETERS = WEND_PARAMETER_TABLE(PARAMETERS, wend_robot);

static bool is_given(const wend_node *mapping, const char *key)
{
    const wend_node *node = wend_node_find(mapping, key);
    return node && node->kind != WEND_NODE_EMPTY;
}

static wend_status check_body(const wend_node *mapping, const wend_robot *robot, wend_error *error)
{
    if (is_given(mapping, "footprint") == is_given(mapping, "radius"))
        return wend_fail_at(error, WEND_BAD_CONFIG, mapping->place,
                            "the robot needs either a \"footprint\" or a \"radius\"");
    if (robot->footprint.count == 0)
        return WEND_OK;

    wend_place place = wend_node_find(mapping, "footprint")->place;
    wend_box box = wend_polygon_bounds(robot->footprint);
    if (robot->footprint.count > WEND_MAX_FOOTPRINT_CORNERS)
        return wend_fail_at(error, WEND_BAD_CONFIG, place,
                            "the footprint has %u corners; at most %d are allowed",
                            robot->footprint.count, WEND_MAX_FOOTPRINT_CORNERS);
    if (wend_max(wend_max(-box.min.x, box.max.x), wend_max(-box.min.y, box.max.y)) > LARGEST_M)
        return wend_fail_at(error, WEND_BAD_CONFIG, place,
                            "the footprint reaches beyond %g m; give it in metres", LARGEST_M);
    if (!wend_polygon_is_simple(robot->footprint))
        return wend_fail_at(error, WEND_BAD_CONFIG, place,
                            "the footprint's edges cross, or enclose nothing; list its corners in "
                            "order round the robot");
    return WEND_OK;
}

static void default_to(double *limit, double value)
{
    if (*limit == 0)
        *limit = value;
}

wend_status robot_read(const struct parameter_reader *reader, const wend_node *mapping,
                       wend_robot *robot)
{
    *robot = (wend_robot){.size = sizeof *robot};
    TRY(parameters_read(reader, (struct section){"the robot", &ROBOT_PARAMETERS, false}, mapping,
                        robot));
    TRY(check_body(mapping, robot, reader->error));

    default_to(&robot->max_reverse_speed, robot->max_speed);
    robot->max_reverse_speed = wend_min(robot->max_reverse_speed, robot->max_speed);
    default_to(&robot->max_decel, robot->max_accel);
    default_to(&robot->max_lateral_accel, robot->max_accel);
    if (robot->drive != WEND_ACKERMANN) {
        robot->min_turning_radius = robot->wheelbase = robot->max_steering_rate = 0;
        default_to(&robot->max_turn_rate, DEFAULT_TURN_RATE);
        default_to(&robot->max_turn_accel, DEFAULT_TURN_ACCEL);
        return WEND_OK;
    }
    if (robot->min_turning_radius == 0 || robot->wheelbase == 0)
        return wend_fail_at(reader->error, WEND_BAD_CONFIG, mapping->place,
                            "an ackermann robot needs \"%s\"",
                            robot->min_turning_radius == 0 ? "min_turning_radius" : "wheelbase");
    default_to(&robot->max_turn_rate, robot->max_speed / robot->min_turning_radius);
    default_to(&robot->max_turn_accel, INFINITY);
    default_to(&robot->max_steering_rate, INFINITY);
    return WEND_OK;
}
