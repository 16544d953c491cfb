#include <stdlib.h>
#include <wend/kit/join.h>
#include <wend/kit/memory.h>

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

static bool split_link(wend_priced_chain *priced, const wend_joiner *joiner, wend_link link,
                       size_t parts, int gear_before)
{
    wend_chain *chain = &priced->chain;
    if (!WEND_RESERVE(chain->links, chain->capacity, chain->count + parts) ||
        !WEND_RESERVE(priced->costs, priced->cost_capacity, chain->count + parts + 1))
        return false;
    const wend_motion piece = wend_motion_scaled(link.motion, 1 / (double)parts);
    bool spins = piece.glides && piece.turn != 0;
    wend_frame frame = wend_frame_of(link.from);
    double cost = 0;
    for (size_t i = 0; i < parts; i++) {
        wend_motion done = wend_motion_scaled(piece, (double)i);
        wend_frame at = wend_frame_after(frame, done);
        wend_link part = {{at.x, at.y, wend_wrap(link.from.yaw + done.turn), link.from.z}, piece};
        if (spins)
            part.motion = wend_glide_after_turn(piece, done.turn);
        /* On plain ground, all the parts after the first cost the same. */
        if (i < 2 || spins || joiner->soft_weight > 0)
            cost = wend_link_cost(joiner, part, i == 0 ? gear_before : 0);
        priced->costs[chain->count + 1] = priced->costs[chain->count] + cost;
        chain->links[chain->count++] = part;
    }
    return true;
}

bool wend_price_chain(wend_priced_chain *priced, const wend_joiner *joiner, const wend_chain *chain,
                      double spacing, int gear_before)
{
    const double most_links = 400;
    spacing = wend_max(spacing, wend_chain_length(chain) / most_links);

    wend_chain_restart(&priced->chain, chain->end);
    if (!WEND_RESERVE(priced->costs, priced->cost_capacity, 1))
        return false;
    priced->costs[0] = 0;
    for (size_t i = 0; i < chain->count; i++) {
        wend_link link = chain->links[i];
        size_t parts = 1 + (size_t)(wend_motion_length(link.motion) / spacing);
        if (!split_link(priced, joiner, link, parts, gear_before))
            return false;
        gear_before = wend_motion_gear(link.motion);
    }
    return true;
}

void wend_priced_chain_free(wend_priced_chain *priced)
{
    wend_chain_free(&priced->chain);
    free(priced->costs);
    *priced = (wend_priced_chain){0};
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
