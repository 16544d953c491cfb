#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>
#include <wend/kit/tree.h>

void wend_tree_restart(wend_tree *tree, bool grows_backward)
{
    tree->count = 0;
    tree->grows_backward = grows_backward;
    tree->ran_out_of_memory = false;
    wend_nearest_clear(&tree->index);
}

static bool add_node(wend_tree *tree, wend_tree_node node)
{
    if (!WEND_RESERVE(tree->nodes, tree->capacity, tree->count + 1)) {
        tree->ran_out_of_memory = true;
        return false;
    }
    tree->nodes[tree->count++] = node;
    return true;
}

static bool is_pivot(const wend_tree_node *node)
{
    return node->parent != WEND_NO_NODE && node->motion.forward == 0 && node->motion.sideways == 0;
}

/* A turn on the spot reaches no new place, so nothing needs to grow from its end. */
static void index_from(wend_tree *tree, size_t first)
{
    for (size_t i = first; i < tree->count; i++)
        if (!is_pivot(&tree->nodes[i]) &&
            !wend_nearest_add(&tree->index, wend_frame_of(tree->nodes[i].pose), (uint32_t)i))
            tree->ran_out_of_memory = true;
}

void wend_tree_add_root(wend_tree *tree, wend_pose pose)
{
    if (add_node(tree, (wend_tree_node){.pose = pose, .parent = WEND_NO_NODE}))
        index_from(tree, tree->count - 1);
}

/* To a curve between two poses this is the same as facing each the other way, and it is exact. */
static wend_pose turned_about_zero(wend_pose pose)
{
    return (wend_pose){-pose.x, -pose.y, pose.yaw, pose.z};
}

/* A robot that drives forward looks, with time reversed, like one that faces the other way and
 * drives forward too. Steering that twin keeps a backward tree's gears and costs right. */
static wend_curve steer_outward(const wend_tree *tree, const wend_tree_extension *extension)
{
    const wend_tree_node *node = &tree->nodes[extension->from];
    wend_steer_query query = {node->pose, extension->to, extension->any_heading,
                              .gear_before = wend_motion_gear(node->motion)};
    if (tree->grows_backward) {
        query.from = turned_about_zero(query.from);
        query.to = turned_about_zero(query.to);
        query.gear_before = -query.gear_before;
    }
    wend_shortlist list;
    wend_steer_shortlist(extension->steering, &query, 1, INFINITY, &list);
    if (list.count == 0)
        return (wend_curve){.cost = INFINITY};
    wend_curve *curve = &list.curves[0];
    for (uint32_t i = 0; tree->grows_backward && i < curve->count; i++) {
        curve->motions[i].forward *= -1;
        curve->motions[i].sideways *= -1;
    }
    return *curve;
}

static bool is_affordable(wend_tree_ground *ground, wend_frame from, wend_motion motion,
                          wend_point end)
{
    const double rounding = 1e-9;
    const wend_world *world = ground->collider.world;
    double length = wend_motion_length(motion);
    if (ground->ceiling >= 1 || length == 0)
        return true;
    double level = wend_max(wend_soft_cost_along(world, from, motion, 1) / length,
                            wend_soft_cost_at(world, end));
    double allowed =
        wend_max(ground->ceiling, wend_soft_cost_at(world, (wend_point){from.x, from.y}));
    if (level <= allowed + rounding)
        return true;
    ground->ceiling += ground->rise;
    return false;
}

/* Grows the tree from `*last` along a motion, a node at a time. False if it stopped short. */
static bool follow(wend_tree *tree, wend_tree_ground *ground, wend_motion motion, uint32_t *last)
{
    /* A full step is a whole number of spacings, and rounding must not decide how many. */
    const double for_rounding = 0.999;
    double spacings = for_rounding * wend_motion_length(motion) / ground->node_spacing;
    uint32_t parts = 1 + (uint32_t)spacings;
    wend_motion part = wend_motion_scaled(motion, 1.0 / parts);
    wend_frame from = wend_frame_of(tree->nodes[*last].pose);
    for (uint32_t i = 0; i < parts; i++) {
        wend_frame to = wend_frame_after(from, part);
        wend_point end = {to.x, to.y};
        if (wend_cell_at(&ground->collider.world->grid, end) == WEND_OFF_GRID ||
            !wend_scout_finds_free(ground->scout, &ground->collider, from,
                                   &(wend_curve){{part}, .count = 1}) ||
            !is_affordable(ground, from, part, end))
            return false;
        wend_pose before = tree->nodes[*last].pose;
        wend_pose pose = {to.x, to.y, wend_wrap(before.yaw + part.turn), before.z};
        if (!add_node(tree, (wend_tree_node){pose, part, *last}))
            return false;
        *last = (uint32_t)tree->count - 1;
        if (part.glides && part.turn != 0) {
            /* The next part keeps its direction in the world, which the robot has turned from. */
            wend_point way = wend_into(to, (wend_point){2 * to.x - from.x, 2 * to.y - from.y});
            part = (wend_motion){way.x, way.y, part.turn, true};
        }
        from = to;
    }
    return true;
}

bool wend_tree_extend(wend_tree *tree, wend_tree_ground *ground, wend_tree_extension extension,
                      uint32_t *last)
{
    size_t first = tree->count;
    wend_curve curve = steer_outward(tree, &extension);
    double left = extension.most_length;
    bool arrives = isfinite(curve.cost);
    *last = extension.from;
    for (uint32_t i = 0; i < curve.count && arrives; i++) {
        double length = wend_motion_length(curve.motions[i]);
        double share = length > left ? left / length : 1;
        arrives =
            follow(tree, ground, wend_motion_scaled(curve.motions[i], share), last) && share == 1;
        left -= length;
    }
    while (!arrives && tree->count > first &&
           (extension.must_arrive || is_pivot(&tree->nodes[*last])))
        *last = tree->nodes[--tree->count].parent;
    index_from(tree, first);
    return arrives;
}

bool wend_tree_trace(const wend_tree *tree, uint32_t node, wend_chain *chain)
{
    const wend_tree_node *nodes = tree->nodes;
    size_t depth = 0;
    for (uint32_t at = node; nodes[at].parent != WEND_NO_NODE; at = nodes[at].parent)
        depth++;
    if (!WEND_RESERVE(chain->links, chain->capacity, chain->count + depth))
        return false;

    wend_link *links = chain->links + chain->count;
    uint32_t at = node;
    for (size_t i = 0; i < depth; i++, at = nodes[at].parent) {
        if (tree->grows_backward)
            links[i] = (wend_link){nodes[at].pose, wend_motion_reversed(nodes[at].motion)};
        else
            links[depth - 1 - i] = (wend_link){nodes[nodes[at].parent].pose, nodes[at].motion};
    }
    chain->count += depth;
    chain->end = nodes[tree->grows_backward ? at : node].pose;
    return true;
}

void wend_tree_draw(const wend_tree *tree, const wend_host *host, const char *overlay)
{
    const double chord_turn = 0.3;
    for (const wend_tree_node *node = tree->nodes; node < tree->nodes + tree->count; node++) {
        if (node->parent == WEND_NO_NODE || is_pivot(node))
            continue;
        wend_pose from = tree->nodes[node->parent].pose;
        int chords = node->motion.glides ? 1 : 1 + (int)(fabs(node->motion.turn) / chord_turn);
        wend_point ends[2] = {[1] = wend_position(from)};
        for (int i = 1; i <= chords; i++) {
            ends[0] = ends[1];
            ends[1] = wend_position(
                wend_pose_after(from, wend_motion_scaled(node->motion, (double)i / chords)));
            host->draw(host, overlay, WEND_DRAW_SEGMENTS, ends, 2);
        }
    }
}

size_t wend_tree_memory(const wend_tree *tree)
{
    return tree->count * sizeof *tree->nodes + wend_nearest_memory(&tree->index);
}

void wend_tree_free(wend_tree *tree)
{
    free(tree->nodes);
    wend_nearest_free(&tree->index);
    *tree = (wend_tree){0};
}
