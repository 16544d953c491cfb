/* One hybrid A* search (Dolgov and others, 2008): nodes hold exact poses, and a grid over them
 * decides which count as the same. It can grow from either end of a leg, a node at a time. */
#ifndef HYBRID_ASTAR_SEARCH_H
#define HYBRID_ASTAR_SEARCH_H

#include "model.h"

#include <wend/kit/guide.h>
#include <wend/kit/heap.h>
#include <wend/kit/table.h>

struct node {
    wend_frame frame;
    double yaw;
    double scale;    /* of the move that led here; below 1 if an obstacle cut it short */
    float cost;      /* from the root */
    float estimate;  /* to the other end */
    uint32_t parent; /* WEND_NO_ITEM for the root */
    uint16_t blocked_moves;
    uint8_t move;
    int8_t gear;
    bool is_closed, was_shot_from;
    bool is_untested; /* its move may yet prove blocked, so it holds no cell */
    bool is_guess;    /* its estimate, until it is tested */
};

/* What is being planned, and the best way found so far. */
struct leg {
    const struct model *model;
    wend_pose start, goal;
    bool any_heading;
    int gear_before;

    /* From the start to a node of the forward tree, along a curve, then down the backward tree. A
     * node is WEND_NO_ITEM where the curve touches that end itself. */
    struct solution {
        double cost;
        uint32_t forward_node, backward_node;
        wend_curve curve;
    } best;
};

/* Starts out zero, and keeps its memory from leg to leg. */
struct search {
    struct leg *leg;
    bool grows_from_goal;
    int fineness; /* halvings of the grid */
    wend_guide guide;

    struct node *nodes;
    size_t count, capacity;
    wend_table cells;     /* the node in each */
    wend_table landmarks; /* a node in each cell of a much coarser grid, for the other search */
    wend_heap open;
    wend_heap cramped; /* nodes with blocked moves, which may yet be made in part */
    uint32_t steps, steps_since_shot;
    float least_estimate; /* of the nodes that have come up */
    uint32_t steps_since_gain;
};

/* Needs the guide aimed. Returns WEND_NO_PATH if the guide knows of no way. */
wend_status search_begin(struct search *search, struct leg *leg, int fineness);

/* Deals with one node. Returns WEND_NO_PATH once there is none left. `other` may be NULL. */
wend_status search_step(struct search *search, const struct search *other);

/* No path that this search has yet to find should cost less. */
double search_least_cost(const struct search *search);

/* The motion of the robot between a node and its parent, in the order that it drives. */
wend_motion search_motion_of(const struct search *search, const struct node *node);

size_t search_memory(const struct search *search);
void search_free(struct search *search);

static inline wend_pose node_pose(const struct node *node)
{
    return (wend_pose){.x = node->frame.x, .y = node->frame.y, .yaw = node->yaw};
}

#endif
