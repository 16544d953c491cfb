/* The settings, and what follows from them for one robot in one world. */
#ifndef TPS_ASTAR_MODEL_H
#define TPS_ASTAR_MODEL_H

#include <wend/kit/collision.h>
#include <wend/parameter.h>

enum generator { FORWARD_ARCS, REVERSE_ARCS, SPIN, BLEND, GENERATOR_COUNT };
extern const char *const GENERATOR_NAMES[];

enum { MAX_WAYPOINTS = 15, MAX_STEERINGS = 4 };

struct waypoint {
    wend_point at;
    double radius, reward;
};

struct settings {
    wend_list generators, preferred_waypoints;
    double horizon, blend_time, accel_scale;
    int32_t even_samples, speed_levels, headings, refinements, shortcut_passes;
    wend_bool informed_samples;
    double cell_size, heuristic_weight;
    double length_cost, reverse_cost, soft_cost, proximity_cost, proximity_range;
    double mover_clearance, longest_wait;
};

struct model {
    const struct settings *settings;
    const wend_robot *robot;
    wend_body body;
    bool uses[GENERATOR_COUNT], may_reverse;
    double reach;       /* the length of a whole trajectory */
    double radius;      /* of the tightest arc */
    double wide_radius; /* of the tightest arc that can be driven at full speed */
    double cell_size, cell_turn;

    /* The inverse of the generators: they find the arcs, spins and glides between two poses. */
    wend_steering steerings[MAX_STEERINGS];
    uint32_t steering_count;

    /* These hold for one request. */
    wend_collider collider;
    struct waypoint waypoints[MAX_WAYPOINTS]; /* in the local frame */
    uint32_t waypoint_count;
    double mover_clearance;
};

/* WEND_BAD_CONFIG if the settings do not suit the robot. */
wend_status model_init(struct model *model, const struct settings *settings,
                       const wend_robot *robot, wend_error *error);

void model_enter_world(struct model *model, const wend_world *world);

/* The rewards of the waypoints whose bits are set. */
double model_rewards(const struct model *model, uint32_t waypoints);

#endif
