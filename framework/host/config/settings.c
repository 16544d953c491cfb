#include "host/config/settings.h"

#include <wend/kit/geometry.h>

#define POSITIVE .flags = WEND_PARAMETER_ABOVE_MIN

static const wend_parameter TOLERANCE[] = {
    {WEND_FIELD(struct tolerance_settings, position, REAL), .preset = "0.1", .unit = "m",
     .max = INFINITY, .help = "how near the goal counts as there"},
    {WEND_FIELD(struct tolerance_settings, heading, REAL), .preset = "0.2", .unit = "rad",
     .max = 2 * WEND_PI, .help = "likewise, for a goal with a heading"},
};

const wend_parameter_table TOLERANCE_PARAMETERS =
    WEND_PARAMETER_TABLE(TOLERANCE, struct tolerance_settings);

static const char *const SPACES[] = {"solid", "free", NULL};

static const wend_parameter WORLD[] = {
    {WEND_FIELD(struct world_settings, resolution, REAL), .preset = "0.05", .unit = "m",
     .min = 0.001, .max = 100, .help = "cell size for a map that has no cells of its own"},
    {WEND_FIELD(struct world_settings, unknown, CHOICE), .preset = "solid", .choices = SPACES,
     .help = "whether the robot may enter unknown space"},
    {WEND_FIELD(struct world_settings, off_map, CHOICE), .preset = "solid", .choices = SPACES,
     .help = "whether its body may hang over the map's edge; its base never leaves the map"},
    {WEND_FIELD(struct world_settings, distance_limit, REAL), .preset = "2", .unit = "m",
     .min = 0.1, .max = 100,
     .help = "how far beyond the robot's reach distances are kept; bounds padding and updates"},
};

static const wend_parameter_table WORLD_TABLE = WEND_PARAMETER_TABLE(WORLD, struct world_settings);

static const wend_parameter PLANNING[] = {
    {WEND_FIELD(struct planning_settings, time_limit, REAL), .preset = "5", .unit = "s", POSITIVE,
     .max = INFINITY, .help = "for one plan"},
    {WEND_FIELD(struct planning_settings, optimize_time_limit, REAL), .preset = "0.5", .unit = "s",
     POSITIVE, .max = INFINITY, .help = "for each optimizer, each time it runs"},
    {WEND_FIELD(struct planning_settings, memory_limit, INTEGER), .preset = "1024", .unit = "MiB",
     .min = 1, .max = INFINITY, .help = "for one search"},
    {WEND_FIELD(struct planning_settings, move_goal, REAL), .preset = "0", .unit = "m", .max = 100,
     .help = "how far a blocked goal may be moved to the nearest free pose"},
    {WEND_FIELD(struct planning_settings, escape_length, REAL), .preset = "3", .unit = "m",
     .max = 100, .help = "the longest way out for a start that is inside padding or just touching"},
};

static const wend_parameter_table PLANNING_TABLE =
    WEND_PARAMETER_TABLE(PLANNING, struct planning_settings);

static const wend_parameter NAVIGATOR[] = {
    {WEND_FIELD(struct navigator_settings, control_rate, REAL), .preset = "20", .unit = "Hz",
     .min = 1, .max = 1000, .help = "of the control cycle"},
    {WEND_FIELD(struct navigator_settings, optimize_rate, REAL), .preset = "5", .unit = "Hz",
     POSITIVE, .max = 1000, .help = "of optimizers that run throughout a drive"},
    {WEND_FIELD(struct navigator_settings, plan_latency, REAL), .preset = "0.1", .unit = "s",
     .max = 60, .help = "how long a plan takes to arrive, in lockstep"},
    {WEND_FIELD(struct navigator_settings, max_deviation, REAL), .preset = "0.5", .unit = "m",
     POSITIVE, .max = INFINITY, .help = "from the path, beyond which it plans again"},
    {WEND_FIELD(struct navigator_settings, blocked_cycles, INTEGER), .preset = "3", .min = 1,
     .max = INFINITY, .help = "for which the path must stay blocked before it plans again"},
    {WEND_FIELD(struct navigator_settings, replan_period, REAL), .preset = "1", .unit = "s",
     POSITIVE, .max = INFINITY,
     .help = "between looks for a better route, while the world is changing"},
    {WEND_FIELD(struct navigator_settings, better_by, REAL), .preset = "0.1", .max = 1,
     .help = "the share by which such a route must be shorter, to be taken"},
    {WEND_FIELD(struct navigator_settings, stall_speed, REAL), .preset = "0.02", .unit = "m/s",
     .max = INFINITY, .help = "below which the robot is getting nowhere"},
    {WEND_FIELD(struct navigator_settings, stall_time, REAL), .preset = "3", .unit = "s", POSITIVE,
     .max = INFINITY, .help = "for which it may get nowhere before it counts as stalled"},
    {WEND_FIELD(struct navigator_settings, circling_turn, REAL), .preset = "540deg", .unit = "rad",
     POSITIVE, .max = INFINITY,
     .help = "turning one way with no progress, which counts as stalled"},
    {WEND_FIELD(struct navigator_settings, overrun_factor, REAL), .preset = "3", .min = 1,
     .max = INFINITY, .help = "taking this many times the expected time counts as stalled"},
    {WEND_FIELD(struct navigator_settings, outage_time, REAL), .preset = "10", .unit = "s",
     .max = INFINITY, .help = "how long it waits at rest for a pose or a sensor to come back"},
    {WEND_FIELD(struct navigator_settings, max_attempts, INTEGER), .preset = "5", .min = 1,
     .max = INFINITY,
     .help = "stalls with no progress before it gives up; at least one for each recovery"},
};

static const wend_parameter_table NAVIGATOR_TABLE =
    WEND_PARAMETER_TABLE(NAVIGATOR, struct navigator_settings);

static const wend_parameter GUARD[] = {
    {WEND_FIELD(struct guard_settings, margin, REAL), .preset = "0.01", .unit = "m", .max = 1,
     .help = "left between robot and obstacle after braking"},
    {WEND_FIELD(struct guard_settings, reaction_time, REAL), .preset = "0", .unit = "s", .max = 5,
     .help = "from a command to its effect, on top of one control period"},
    {WEND_FIELD(struct guard_settings, pose_timeout, REAL), .preset = "0.5", .unit = "s", POSITIVE,
     .max = INFINITY, .help = "age of odometry or pose at which the robot stops"},
    {WEND_FIELD(struct guard_settings, sensor_timeout, REAL), .preset = "1", .unit = "s", POSITIVE,
     .max = INFINITY, .help = "silence of a layer's sensor at which the robot stops"},
    {WEND_FIELD(struct guard_settings, control_timeout, REAL), .preset = "0.25", .unit = "s",
     POSITIVE, .max = INFINITY, .help = "a command that took longer to compute is dropped"},
    {WEND_FIELD(struct guard_settings, watchdog, REAL), .preset = "0.3", .unit = "s", POSITIVE,
     .max = 10, .help = "silence after which the driver itself stops the vehicle"},
};

static const wend_parameter_table GUARD_TABLE = WEND_PARAMETER_TABLE(GUARD, struct guard_settings);

static const wend_parameter DRIVER[] = {
    {WEND_FIELD(struct driver_settings, isolate, BOOL),
     .help = "whether it runs in a process of its own; true unless it is a simulator"},
};

const wend_parameter_table DRIVER_PARAMETERS = WEND_PARAMETER_TABLE(DRIVER, struct driver_settings);

static const char *const OCCASIONS[] = {"never", "failed", "always", NULL};

static const wend_parameter RECORD[] = {
    {WEND_FIELD(struct record_settings, folder, PATH), .preset = "recordings",
     .help = "where the files go; it is made if it is missing"},
    {WEND_FIELD(struct record_settings, plans, CHOICE), .preset = "never", .choices = OCCASIONS,
     .help = "which plans are dumped, each as a file of its own"},
    {WEND_FIELD(struct record_settings, max_plans, INTEGER), .preset = "1000", .min = 1,
     .max = INFINITY, .help = "the most that one stack dumps, so as not to fill the disk"},
    {WEND_FIELD(struct record_settings, drives, BOOL), .preset = "false",
     .help = "whether each drive is recorded"},
    {WEND_FIELD(struct record_settings, buffer, INTEGER), .preset = "16", .unit = "MB", .min = 1,
     .max = 1024, .help = "how far the disk may fall behind a drive in real time"},
};

static const wend_parameter_table RECORD_TABLE =
    WEND_PARAMETER_TABLE(RECORD, struct record_settings);

#define STACK_FIELD(field, kind) WEND_FIELD(struct stack_settings, field, kind)

static const wend_parameter STACK[] = {
    {STACK_FIELD(robot, NODE), .flags = WEND_PARAMETER_REQUIRED,
     .help = "a robot file, a shipped robot's name, or the robot's keys"},
    {STACK_FIELD(layers, NODE), .preset = "[]", .help = "a list of layers, painted in order"},
    {STACK_FIELD(planner, NODE), .help = "a plugin's name, or {plugin: NAME, KEY: VALUE, ...}"},
    {STACK_FIELD(optimizers, NODE), .preset = "[]", .help = "a list of optimizers, run in order"},
    {STACK_FIELD(controller, NODE), .help = "needed to drive"},
    {STACK_FIELD(driver, NODE), .help = "needed to drive; in a list, the first moves the vehicle"},
    {STACK_FIELD(localizer, NODE), .help = "without one, the driver's pose or odometry is used"},
    {STACK_FIELD(recoveries, NODE), .preset = "[]", .help = "a list of recoveries, tried in order"},
    {STACK_FIELD(maps, NODE), .help = "NAME: FILE for each map that may then be asked for by name"},
    {STACK_FIELD(plugin_path, PATH), .flags = WEND_PARAMETER_LIST,
     .help = "folders to search after WEND_PLUGIN_PATH and before the installed one"},
    {STACK_FIELD(tolerance, GROUP), .group = &TOLERANCE_PARAMETERS, .help = "at the goal"},
    {STACK_FIELD(world, GROUP), .group = &WORLD_TABLE, .help = "how the map is taken"},
    {STACK_FIELD(planning, GROUP), .group = &PLANNING_TABLE, .help = "for every planner"},
    {STACK_FIELD(navigator, GROUP), .group = &NAVIGATOR_TABLE, .help = "while driving"},
    {STACK_FIELD(guard, GROUP), .group = &GUARD_TABLE, .help = "the last check on each command"},
    {STACK_FIELD(record, GROUP), .group = &RECORD_TABLE, .help = "files for \"wend replay\""},
};

const wend_parameter_table STACK_PARAMETERS = WEND_PARAMETER_TABLE(STACK, struct stack_settings);
