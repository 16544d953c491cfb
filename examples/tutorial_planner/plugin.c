/* A whole planner: a rapidly-exploring random tree (LaValle, 1998), for any robot. The kit supplies
 * the robot's curves and the collision tests. */
#include <wend/kit/collision.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>
#include <wend/kit/plain.h>
#include <wend/kit/random.h>
#include <wend/planner.h>

struct settings {
    int32_t samples;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, samples, INTEGER), .preset = "20000", .min = 1, .max = 1e6,
     .help = "random poses to try before giving up"},
};

struct node {
    wend_pose pose;
    size_t parent;
    wend_curve curve; /* from the parent */
};

struct tree {
    wend_steering steering;
    wend_collider collider;
    struct node *nodes; /* the first is the start */
    size_t count, capacity;
};

static size_t nearest(const struct tree *tree, wend_pose pose)
{
    size_t best = 0;
    for (size_t i = 1; i < tree->count; i++)
        if (wend_pose_distance(tree->nodes[i].pose, pose) <
            wend_pose_distance(tree->nodes[best].pose, pose))
            best = i;
    return best;
}

/* Adds a node if the robot can drive there from `parent`. The tree has room for it. */
static bool join(struct tree *tree, size_t parent, wend_pose to, bool any_heading)
{
    wend_steer_query query = {tree->nodes[parent].pose, to, any_heading};
    wend_shortlist ways;
    wend_steer_shortlist(&tree->steering, &query, 1, INFINITY, &ways);
    if (!wend_curve_is_free(&tree->collider, wend_frame_of(query.from), &ways.curves[0]))
        return false;
    tree->nodes[tree->count++] = (struct node){to, parent, ways.curves[0]};
    return true;
}

/* On success, the last node is the goal. */
static wend_status grow(struct tree *tree, const wend_setup *setup,
                        const wend_plan_request *request, wend_error *error)
{
    const struct settings *settings = setup->settings;
    bool any_heading = request->goal.flags & WEND_GOAL_ANY_HEADING, has_grown = true;
    wend_point corner = wend_grid_box(&request->world->grid).max;
    wend_random random = {request->seed};

    for (int32_t i = 0; i < settings->samples; i++) {
        wend_status stop = setup->host->should_stop(setup->host);
        if (stop != WEND_OK)
            return wend_fail(error, stop, "stopped with %zu nodes", tree->count);
        if (!WEND_RESERVE(tree->nodes, tree->capacity, tree->count + 1))
            return wend_out_of_memory(error);
        if (has_grown && join(tree, tree->count - 1, request->goal.pose, any_heading))
            return WEND_OK;

        wend_pose sample = {.x = wend_random_uniform(&random, 0, corner.x)};
        sample.y = wend_random_uniform(&random, 0, corner.y);
        sample.yaw = wend_random_uniform(&random, -WEND_PI, WEND_PI);
        has_grown = join(tree, nearest(tree, sample), sample, false);
    }
    return wend_fail(error, WEND_NO_PATH, "%d samples led to no path", settings->samples);
}

/* Writes the way from the start to a node. False without memory. */
static bool trace(const struct tree *tree, size_t index, wend_trajectory *path)
{
    const struct node *node = &tree->nodes[index];
    if (index == 0)
        return wend_trajectory_start(path, node->pose);
    return trace(tree, node->parent, path) && wend_append_curve(path, &node->curve);
}

static wend_status plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                        wend_error *error)
{
    const wend_setup *setup = self;
    wend_body body;
    wend_body_init(&body, setup->robot);
    struct tree tree = {wend_steering_for(setup->robot),
                        wend_planning_collider(request->world, &body)};
    if (!WEND_RESERVE(tree.nodes, tree.capacity, 1))
        return wend_out_of_memory(error);
    tree.nodes[tree.count++] = (struct node){request->start};

    wend_status status = grow(&tree, setup, request, error);
    if (status == WEND_OK && !trace(&tree, tree.count - 1, result->path))
        status = wend_out_of_memory(error);
    result->cost = wend_path_length(result->path->states, result->path->count);
    setup->host->count(setup->host, "expansions", (double)tree.count);
    free(tree.nodes);
    return status;
}

static const wend_planner FUNCTIONS = {sizeof FUNCTIONS, .plan = plan};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_PLANNER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_PLANS_ANY_HEADING,
    .name = "tutorial_planner",
    .version = "0.1.0",
    .vendor = "Wend",
    .summary = "a plain random tree",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
