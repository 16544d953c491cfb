/* The steps that the rules of the RRT family are made of. */
#include <wend/kit/rrt.h>

/* Most samples are bare positions, reached in whatever heading comes easiest, which makes for
 * straight branches. This share has a heading too, without which tight places stay shut. */
static const double SHARE_WITH_HEADING = 0.25;

/* Of the curves of a robot that has two kinds: arcs lead out of places too narrow to turn in. */
static const double SHARE_OF_ARCS = 0.3;

/* In the guide's cells, which is about how well it knows where a gap is. */
static const double TRAIL_WIDTH_CELLS = 3;

static bool happens(wend_rrt *rrt, double chance)
{
    return wend_random_uniform(&rrt->random, 0, 1) < chance;
}

static const wend_steering *pick_steering(wend_rrt *rrt)
{
    return &rrt->joiner.steerings[rrt->joiner.steering_count > 1 && happens(rrt, SHARE_OF_ARCS)];
}

static wend_ellipse pick_focus(wend_rrt *rrt)
{
    if (rrt->trail_count == 0 || !happens(rrt, rrt->settings->trail_bias))
        return rrt->focus;
    wend_point centre = rrt->trail[wend_random_index(&rrt->random, (uint32_t)rrt->trail_count)];
    return (wend_ellipse){{centre, centre}, TRAIL_WIDTH_CELLS * rrt->guide_map.cell_size};
}

uint32_t wend_rrt_explore(wend_rrt *rrt, wend_tree *tree)
{
    wend_point place;
    if (!wend_sample(&rrt->sampler, pick_focus(rrt), &rrt->random, &place))
        return WEND_NO_NODE;
    wend_tree_extension extension = {.steering = pick_steering(rrt),
                                     .to = {.x = place.x, .y = place.y},
                                     .most_length = rrt->step};
    extension.any_heading = rrt->heading_weight == 0 || !happens(rrt, SHARE_WITH_HEADING);
    if (!extension.any_heading)
        extension.to.yaw = wend_random_uniform(&rrt->random, -WEND_PI, WEND_PI);
    extension.from = wend_nearest_find(&tree->index, wend_frame_of(extension.to),
                                       extension.any_heading ? 0 : rrt->heading_weight);
    uint32_t last = 0;
    wend_tree_extend(tree, &rrt->ground, extension, &last);
    return last == extension.from ? WEND_NO_NODE : last;
}

bool wend_rrt_connect(wend_rrt *rrt, wend_tree *tree, wend_pose to, uint32_t *last)
{
    wend_tree_extension extension = {
        .steering = pick_steering(rrt),
        .from = wend_nearest_find(&tree->index, wend_frame_of(to), rrt->heading_weight),
        .to = to,
        .most_length = INFINITY,
    };
    return wend_tree_extend(tree, &rrt->ground, extension, last);
}

bool wend_rrt_finish(wend_rrt *rrt, uint32_t from, wend_meeting *meeting)
{
    wend_tree_extension extension = {.from = from,
                                     .to = rrt->goal,
                                     .any_heading = rrt->any_heading,
                                     .most_length = INFINITY,
                                     .must_arrive = true};
    meeting->from_goal = WEND_NO_NODE;
    for (uint32_t i = 0; i < rrt->joiner.steering_count; i++) {
        extension.steering = &rrt->joiner.steerings[i];
        if (wend_tree_extend(&rrt->from_start, &rrt->ground, extension, &meeting->from_start))
            return true;
    }
    return false;
}
