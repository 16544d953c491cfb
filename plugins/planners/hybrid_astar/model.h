/* How the robot moves in the search: its moves, its analytic curves and what they cost. */
#ifndef HYBRID_ASTAR_MODEL_H
#define HYBRID_ASTAR_MODEL_H

#include <wend/kit/join.h>

struct settings {
    wend_bool reverse;
    double reverse_cost, turn_cost, cusp_cost, pivot_cost, lateral_cost, soft_cost;
    double turning_radius_scale;
    double heuristic_weight, replan_slack;
    int32_t shortcut_passes;
    int32_t refinements;
};

enum { MAX_MOVES = 12 };

struct model {
    const struct settings *settings;
    wend_body body;
    wend_joiner joiner;
    wend_motion_costs costs;
    bool may_reverse, is_car;

    double resolution; /* of the map that it suits */
    double radius;     /* of the tightest arcs */
    double step;       /* the length of a move near obstacles; in the open they are longer */
    double turn;       /* of the tightest arc of that length */
    wend_motion moves[MAX_MOVES];
    uint32_t move_count;
};

/* The model points into itself, so it must not be moved afterwards. */
void model_init(struct model *model, const struct settings *settings, const wend_robot *robot,
                const wend_grid *grid);

/* One of the moves, stretched to `scale` times its length. It turns no more than is useful. */
wend_motion model_move(const struct model *model, uint32_t index, double scale);

/* What it costs, beyond distance, to get from facing `cosine` off the way to following it. */
double model_turning_cost(const struct model *model, double cosine, double distance);

#endif
