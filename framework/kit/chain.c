#include <stdlib.h>
#include <wend/kit/chain.h>
#include <wend/kit/memory.h>

bool wend_chain_add(wend_chain *chain, wend_motion motion)
{
    if (!WEND_RESERVE(chain->links, chain->capacity, chain->count + 1))
        return false;
    chain->links[chain->count++] = (wend_link){chain->end, motion};
    chain->end = wend_pose_after(chain->end, motion);
    return true;
}

bool wend_chain_add_curve(wend_chain *chain, const wend_curve *curve)
{
    for (uint32_t i = 0; i < curve->count; i++)
        if (!wend_chain_add(chain, curve->motions[i]))
            return false;
    return true;
}

bool wend_append_chain(wend_trajectory *trajectory, const wend_chain *chain)
{
    for (size_t i = 0; i < chain->count; i++)
        if (!wend_append_motion(trajectory, chain->links[i].motion))
            return false;
    return true;
}

void wend_chain_free(wend_chain *chain)
{
    free(chain->links);
    *chain = (wend_chain){0};
}

double wend_link_cost(const wend_joiner *joiner, wend_link link, int gear_before)
{
    const wend_motion_costs *costs = &joiner->steerings[0].costs;
    double cost = wend_motion_cost(costs, link.motion) +
                  wend_cusp_cost(costs, gear_before, wend_motion_gear(link.motion));
    if (joiner->soft_weight > 0)
        cost += wend_soft_cost_along(joiner->collider.world, wend_frame_of(link.from), link.motion,
                                     joiner->soft_weight);
    return cost;
}

double wend_chain_cost(const wend_joiner *joiner, const wend_chain *chain, int gear_before)
{
    double cost = 0;
    for (size_t i = 0; i < chain->count; i++) {
        cost += wend_link_cost(joiner, chain->links[i], gear_before);
        gear_before = wend_motion_gear(chain->links[i].motion);
    }
    return cost;
}

static double soft_cost_of(const wend_joiner *joiner, wend_frame from, const wend_curve *curve)
{
    double cost = 0;
    for (uint32_t i = 0; joiner->soft_weight > 0 && i < curve->count; i++) {
        cost += wend_soft_cost_along(joiner->collider.world, from, curve->motions[i],
                                     joiner->soft_weight);
        from = wend_frame_after(from, curve->motions[i]);
    }
    return cost;
}

bool wend_join(const wend_joiner *joiner, const wend_steer_query *query, double bound,
               wend_curve *curve, double *least)
{
    wend_frame from = wend_frame_of(query->from);
    double cheapest = bound;
    bool is_joined = false;
    for (uint32_t kind = 0; kind < joiner->steering_count; kind++) {
        wend_shortlist list;
        wend_steer_shortlist(&joiner->steerings[kind], query, joiner->tries, bound, &list);
        for (uint32_t i = 0; i < list.count && list.curves[i].cost < bound; i++) {
            wend_curve *candidate = &list.curves[i];
            cheapest = wend_min(cheapest, candidate->cost);
            if (!wend_scout_finds_free(joiner->scout, &joiner->collider, from, candidate))
                continue;
            candidate->cost += soft_cost_of(joiner, from, candidate);
            if (candidate->cost < bound) {
                *curve = *candidate;
                bound = curve->cost;
                is_joined = true;
            }
        }
    }
    if (least)
        *least = cheapest;
    return is_joined;
}
