/* All of a planner in the RRT family but its rule for growing trees: settings, sampling, limits,
 * the test for a walled-in goal, and shortcuts. */
#ifndef WEND_KIT_RRT_H
#define WEND_KIT_RRT_H

#include <wend/kit/guide.h>
#include <wend/kit/sampler.h>
#include <wend/kit/shorten.h>
#include <wend/kit/tree.h>
#include <wend/planner.h>

/* The first member of a plugin's settings, or all of them. */
typedef struct wend_rrt_settings {
    double step;
    wend_polygon sampling_polygon;
    double trail_bias;
    int32_t attempts, shortcut_passes;
    double reverse_cost, cusp_cost, soft_cost;
    int32_t soft_cost_patience;
    double turning_radius_scale;
} wend_rrt_settings;

#define WEND_RRT_FIELD(name, type) WEND_FIELD(wend_rrt_settings, name, type)

/* Their entries, for the plugin's table of parameters. */
/* clang-format off */
#define WEND_RRT_PARAMETERS \
    {WEND_RRT_FIELD(step, REAL), .unit = "m", .max = 1e6, .preset = "0", \
     .help = "the most that a tree grows towards one sample; 0 suits it to robot and map"}, \
    {WEND_RRT_FIELD(sampling_polygon, POLYGON), \
     .help = "where to draw samples, in the map frame; the path itself may leave it"}, \
    {WEND_RRT_FIELD(trail_bias, REAL), .preset = "0.5", .max = 0.99, \
     .help = "the share of a long search's samples that lie near the way a disc would take"}, \
    {WEND_RRT_FIELD(attempts, INTEGER), .preset = "1", .min = 1, .max = 1e6, \
     .help = "searches to keep the cheapest path of; later ones sample only where it could gain"}, \
    {WEND_RRT_FIELD(shortcut_passes, INTEGER), .preset = "3", .max = 100, \
     .help = "of shortcuts over the path that was found; 0 leaves it as the trees grew"}, \
    {WEND_RRT_FIELD(reverse_cost, REAL), .preset = "1.1", .min = 1, .max = 1e9, \
     .help = "factor on the length driven backward; not for holonomic robots"}, \
    {WEND_RRT_FIELD(cusp_cost, REAL), .preset = "0.3", .unit = "m", .max = 1e9, \
     .help = "for each change between forward and reverse"}, \
    {WEND_RRT_FIELD(soft_cost, REAL), .preset = "2", .max = 15, \
     .help = "a metre at the highest soft cost counts as this many metres more"}, \
    {WEND_RRT_FIELD(soft_cost_patience, INTEGER), .preset = "300", .min = 1, .max = 1e9, \
     .help = "motions refused for their soft cost before the trees enter even the highest"}, \
    {WEND_RRT_FIELD(turning_radius_scale, REAL), .preset = "1", .min = 1, .max = 100, \
     .help = "plans wider arcs than the robot's tightest, to leave the controller some steering"}
/* clang-format on */

typedef struct wend_rrt wend_rrt;

/* Where a path leaves the tree from the start, and where it joins the tree from the goal:
 * WEND_NO_NODE if it is at the goal already. */
typedef struct wend_meeting {
    uint32_t from_start, from_goal;
} wend_meeting;

/* Grows the trees for one sample. True once they hold a path. */
typedef bool (*wend_rrt_rule)(wend_rrt *rrt, wend_meeting *meeting);

struct wend_rrt {
    /* For the rule. The goal's tree has a root for each heading in which the leg may end. */
    const wend_rrt_settings *settings;
    wend_tree from_start, from_goal;
    wend_pose goal;
    bool any_heading;
    wend_random random;
    double step;

    wend_rrt_rule rule;
    const wend_host *host;
    const wend_robot *robot;
    wend_body body;
    wend_joiner joiner;
    wend_tree_ground ground;
    wend_scout scout;
    double heading_weight;
    wend_sampler sampler;
    wend_ellipse focus;
    wend_guide_map guide_map;
    wend_guide guide;
    wend_point *trail; /* the guide's way to the goal, once a search has proved hard */
    size_t trail_count, trail_capacity;
    wend_chain chain, best;
    wend_shortener shortener;
};

/* Grows a tree one step from its nearest node towards a random sample. Returns the node at the end
 * of that step, or WEND_NO_NODE if it got nowhere. */
uint32_t wend_rrt_explore(wend_rrt *rrt, wend_tree *tree);

/* Grows a tree from its nearest node towards a pose for as far as it is free, and returns whether
 * it arrived. `last` gets the farthest node. */
bool wend_rrt_connect(wend_rrt *rrt, wend_tree *tree, wend_pose to, uint32_t *last);

/* Grows the start's tree from a node right to the goal, or not at all. */
bool wend_rrt_finish(wend_rrt *rrt, uint32_t from, wend_meeting *meeting);

/* For the plugin's descriptor and its table of functions. */
wend_status wend_rrt_create(const wend_setup *setup, wend_rrt_rule rule, void **self,
                            wend_error *error);
void wend_rrt_destroy(void *self);
wend_status wend_rrt_prepare(void *self, const wend_world *world, wend_rect changed,
                             wend_error *error);
wend_status wend_rrt_plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                          wend_error *error);

#endif
