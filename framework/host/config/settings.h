/* The keys of a stack file, apart from the robot's and the plugins' own. */
#ifndef HOST_CONFIG_SETTINGS_H
#define HOST_CONFIG_SETTINGS_H

#include "host/config/parameters.h"

struct tolerance_settings {
    double position, heading;
};

enum { SPACE_IS_SOLID, SPACE_IS_FREE };

struct world_settings {
    double resolution;
    int32_t unknown, off_map;
    double distance_limit;
};

struct planning_settings {
    double time_limit, optimize_time_limit;
    int32_t memory_limit;
    double move_goal, escape_length;
};

struct navigator_settings {
    double control_rate, optimize_rate, plan_latency;
    int32_t blocked_cycles;
    double replan_period, better_by, max_deviation;
    double stall_speed, stall_time, circling_turn, overrun_factor, outage_time;
    int32_t max_attempts;
};

struct guard_settings {
    double margin, reaction_time;
    double pose_timeout, sensor_timeout, control_timeout, watchdog;
};

/* Keys that every driver takes, beside its own. */
struct driver_settings {
    wend_bool isolate;
};

enum { RECORD_NEVER, RECORD_FAILED, RECORD_ALWAYS };

struct record_settings {
    const char *folder;
    int32_t plans, max_plans;
    wend_bool drives;
    int32_t buffer;
};

struct stack_settings {
    const wend_node *robot, *planner, *optimizers, *controller, *layers, *driver, *localizer,
        *recoveries, *maps;
    wend_list plugin_path;
    struct tolerance_settings tolerance;
    struct world_settings world;
    struct planning_settings planning;
    struct navigator_settings navigator;
    struct guard_settings guard;
    struct record_settings record;
};

extern const wend_parameter_table STACK_PARAMETERS, TOLERANCE_PARAMETERS, DRIVER_PARAMETERS;

#endif
