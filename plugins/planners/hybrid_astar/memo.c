#include "memo.h"

#include <wend/kit/grid.h>

static const double STATIONS_APART_STEPS = 2;

/* The robot is on a smoothed form of the path, and rejoins it this many turning radii ahead. */
static const double REJOIN_RADII[] = {3, 6};

/* The guide is optimistic, so it misses changes that only the whole robot feels. Those can matter
 * only to a path that costs more than this many times the guide's way, plus a half turn. */
static const double PLAIN_DETOUR = 1.1;

void memo_keep(struct memo *memo, const struct leg *leg, const wend_chain *chain,
               const wend_guide *guide)
{
    const struct model *model = leg->model;
    memo->holds_path = model->settings->replan_slack > 0 && chain->count > 0 &&
                       wend_price_chain(&memo->stations, &model->joiner, chain,
                                        STATIONS_APART_STEPS * model->step, leg->gear_before);
    memo->goal = leg->goal;
    memo->any_heading = leg->any_heading;
    memo->changed = (wend_rect){0};
    memo->guide_revision = guide->map->revision;
}

static bool has_goal_of(const struct memo *memo, const struct leg *leg)
{
    return memo->goal.x == leg->goal.x && memo->goal.y == leg->goal.y &&
           memo->goal.yaw == leg->goal.yaw && memo->any_heading == leg->any_heading;
}

static size_t nearest_station(const wend_chain *chain, const struct leg *leg)
{
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < chain->count; i++) {
        wend_pose pose = chain->links[i].from;
        double apart = wend_pose_distance(pose, leg->start) +
                       leg->model->step * fabs(wend_wrap(pose.yaw - leg->start.yaw));
        nearest = apart < least ? i : nearest;
        least = wend_min(apart, least);
    }
    return nearest;
}

static bool may_have_a_better_way(const struct memo *memo, const struct leg *leg, wend_guide *guide,
                                  double cost, double slack)
{
    wend_point start = wend_guide_point(guide->map, wend_frame_of(leg->start));
    double by_opening = wend_guide_cost_by_openings(guide, memo->guide_revision, start);
    if (by_opening == 0)
        return true;
    double as_before = wend_guide_cost(guide, start, NULL);
    return isinf(as_before) || by_opening < as_before - slack ||
           cost > PLAIN_DETOUR * as_before + WEND_PI * leg->model->radius;
}

static bool is_near_change(const struct memo *memo, const wend_collider *collider, wend_link link)
{
    double reach = wend_motion_length(link.motion) + collider->body->reach + collider->margin;
    wend_box box =
        wend_box_grown((wend_box){wend_position(link.from), wend_position(link.from)}, reach);
    return !wend_rect_is_empty(
        wend_rect_intersection(memo->changed, wend_cells_under(&collider->world->grid, box)));
}

/* From a station to the end, in the world as it is now. Infinite if the way is blocked. */
static double present_cost(const struct memo *memo, const wend_joiner *joiner, size_t first)
{
    const wend_chain *chain = &memo->stations.chain;
    double cost = 0;
    for (size_t i = first; i < chain->count && isfinite(cost); i++) {
        wend_link link = chain->links[i];
        if (!is_near_change(memo, &joiner->collider, link))
            cost += memo->stations.costs[i + 1] - memo->stations.costs[i];
        else if (wend_motion_is_free(&joiner->collider, wend_frame_of(link.from), link.motion))
            cost += wend_link_cost(joiner, link, wend_motion_gear(chain->links[i - 1].motion));
        else
            cost = INFINITY;
    }
    return cost;
}

/* The cost by way of a station after the first, or infinity unless that is below `bound`. */
static double rejoin_at(const struct memo *memo, const struct leg *leg, size_t station,
                        double bound, wend_chain *chain)
{
    const wend_chain *kept = &memo->stations.chain;
    bool is_end = station == kept->count;
    wend_steer_query query = {leg->start, is_end ? kept->end : kept->links[station].from,
                              is_end && leg->any_heading, leg->gear_before,
                              is_end ? 0 : wend_motion_gear(kept->links[station].motion)};
    double rest = present_cost(memo, &leg->model->joiner, station);
    wend_curve curve;
    if (rest >= bound || !wend_join(&leg->model->joiner, &query, bound - rest, &curve, NULL))
        return INFINITY;

    wend_chain_restart(chain, leg->start);
    bool has_memory = wend_chain_add_curve(chain, &curve) &&
                      WEND_RESERVE(chain->links, chain->capacity, chain->count + kept->count);
    for (size_t i = station; has_memory && i < kept->count; i++)
        wend_chain_add_merging(chain, kept->links[i]);
    chain->end = is_end ? chain->end : kept->end;
    return has_memory ? curve.cost + rest : INFINITY;
}

static double follow_again(const struct memo *memo, const struct leg *leg, wend_guide *guide,
                           wend_chain *chain)
{
    const struct model *model = leg->model;
    const double *costs = memo->stations.costs;
    size_t count = memo->stations.chain.count,
           nearest = nearest_station(&memo->stations.chain, leg);
    double left = costs[count] - costs[nearest];
    double slack = model->settings->replan_slack * left + model->step;
    if (may_have_a_better_way(memo, leg, guide, left, slack))
        return INFINITY;

    double cost = INFINITY;
    size_t station = nearest + 1;
    for (size_t i = 0; i < WEND_COUNT(REJOIN_RADII) && isinf(cost); i++) {
        while (station < count && costs[station] - costs[nearest] < REJOIN_RADII[i] * model->radius)
            station++;
        cost = rejoin_at(memo, leg, station, left + slack, chain);
    }
    return cost;
}

double memo_recall(struct memo *memo, const struct leg *leg, wend_guide *guide, wend_chain *chain)
{
    if (!memo->holds_path)
        return INFINITY;
    double cost = has_goal_of(memo, leg) ? follow_again(memo, leg, guide, chain) : INFINITY;
    memo->holds_path = isfinite(cost);
    memo->guide_revision = guide->map->revision;
    return cost;
}
