/* The rapidly-exploring random tree (LaValle, 1998): one tree, from the start. */
#include <wend/kit/rrt.h>

struct settings {
    wend_rrt_settings shared;
    double goal_bias, goal_range;
};

static const wend_parameter PARAMETERS[] = {
    WEND_RRT_PARAMETERS,
    {WEND_FIELD(struct settings, goal_bias, REAL), .preset = "0.05", .max = 0.99,
     .help = "the share of samples that are the goal itself"},
    {WEND_FIELD(struct settings, goal_range, REAL), .preset = "4", .unit = "steps", .min = 1,
     .max = 1e9, .help = "a new node this near the goal tries to reach it in one curve"},
};

static bool head_for_goal(wend_rrt *rrt, wend_meeting *meeting)
{
    const wend_tree *ends = &rrt->from_goal;
    wend_pose end = ends->nodes[wend_random_index(&rrt->random, (uint32_t)ends->count)].pose;
    meeting->from_goal = WEND_NO_NODE;
    return wend_rrt_connect(rrt, &rrt->from_start, end, &meeting->from_start);
}

static bool grow(wend_rrt *rrt, wend_meeting *meeting)
{
    const struct settings *settings = (const struct settings *)rrt->settings;
    if (wend_random_uniform(&rrt->random, 0, 1) < settings->goal_bias)
        return head_for_goal(rrt, meeting);
    uint32_t tip = wend_rrt_explore(rrt, &rrt->from_start);
    return tip != WEND_NO_NODE &&
           wend_pose_distance(rrt->from_start.nodes[tip].pose, rrt->goal) <=
               settings->goal_range * rrt->step &&
           wend_rrt_finish(rrt, tip, meeting);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    return wend_rrt_create(setup, grow, self, error);
}

static const wend_planner FUNCTIONS = {sizeof FUNCTIONS, wend_rrt_plan, wend_rrt_prepare, NULL};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_PLANNER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_PLANS_ANY_HEADING | WEND_PLANS_VIA_POINTS | WEND_PLANS_SOFT_COSTS,
    .name = "rrt",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "one random tree from the start, biased towards the goal, then shortcuts",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = wend_rrt_destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)
