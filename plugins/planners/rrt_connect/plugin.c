/* RRT-Connect (Kuffner and LaValle, 2000): one tree steps towards a sample, and the other runs at
 * the new node for as far as it can. */
#include <wend/kit/rrt.h>

static const wend_parameter PARAMETERS[] = {WEND_RRT_PARAMETERS};

/* The smaller tree explores, so the effort goes to the end that is hemmed in. */
static bool grow(wend_rrt *rrt, wend_meeting *meeting)
{
    bool start_explores = rrt->from_start.count <= rrt->from_goal.count;
    wend_tree *explorer = start_explores ? &rrt->from_start : &rrt->from_goal;
    wend_tree *other = start_explores ? &rrt->from_goal : &rrt->from_start;

    uint32_t tip = wend_rrt_explore(rrt, explorer), reply = 0;
    if (tip == WEND_NO_NODE || !wend_rrt_connect(rrt, other, explorer->nodes[tip].pose, &reply))
        return false;
    *meeting = start_explores ? (wend_meeting){tip, reply} : (wend_meeting){reply, tip};
    return true;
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
    .name = "rrt_connect",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "random trees from start and goal that run at each other, then shortcuts",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, wend_rrt_settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = wend_rrt_destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)
