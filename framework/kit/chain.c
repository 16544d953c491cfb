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

static bool continues(wend_motion last, wend_motion next)
{
    return !last.glides && !next.glides && last.sideways == 0 && next.sideways == 0 &&
           last.forward * next.forward > 0 &&
           fabs(last.turn * next.forward - next.turn * last.forward) < 1e-13;
}

void wend_chain_add_merging(wend_chain *chain, wend_link link)
{
    if (chain->count == 0 || !continues(chain->links[chain->count - 1].motion, link.motion)) {
        chain->links[chain->count++] = link;
        return;
    }
    chain->links[chain->count - 1].motion.forward += link.motion.forward;
    chain->links[chain->count - 1].motion.turn += link.motion.turn;
}

bool wend_append_chain(wend_trajectory *trajectory, const wend_chain *chain)
{
    for (size_t i = 0; i < chain->count; i++)
        if (!wend_append_motion(trajectory, chain->links[i].motion))
            return false;
    return true;
}

double wend_chain_length(const wend_chain *chain)
{
    double length = 0;
    for (size_t i = 0; i < chain->count; i++)
        length += wend_motion_length(chain->links[i].motion);
    return length;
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

static bool split_link(wend_stations *stations, const wend_joiner *joiner, wend_link link,
                       size_t parts, int gear_before)
{
    wend_chain *chain = &stations->chain;
    if (!WEND_RESERVE(chain->links, chain->capacity, chain->count + parts) ||
        !WEND_RESERVE(stations->costs, stations->cost_capacity, chain->count + parts + 1))
        return false;
    const wend_motion piece = wend_motion_scaled(link.motion, 1 / (double)parts);
    bool spins = piece.glides && piece.turn != 0;
    wend_frame frame = wend_frame_of(link.from);
    double cost = 0;
    for (size_t i = 0; i < parts; i++) {
        wend_motion done = wend_motion_scaled(piece, (double)i);
        wend_frame at = wend_frame_after(frame, done);
        wend_link part = {{at.x, at.y, wend_wrap(link.from.yaw + done.turn), link.from.z}, piece};
        if (spins) {
            wend_point way = wend_into(wend_frame_of((wend_pose){.yaw = done.turn}),
                                       (wend_point){piece.forward, piece.sideways});
            part.motion = (wend_motion){way.x, way.y, piece.turn, true};
        }
        /* On plain ground, all the parts after the first cost the same. */
        if (i < 2 || spins || joiner->soft_weight > 0)
            cost = wend_link_cost(joiner, part, i == 0 ? gear_before : 0);
        stations->costs[chain->count + 1] = stations->costs[chain->count] + cost;
        chain->links[chain->count++] = part;
    }
    return true;
}

bool wend_lay_stations(wend_stations *stations, const wend_joiner *joiner, const wend_chain *chain,
                       double spacing, int gear_before)
{
    const double most_stations = 400;
    spacing = wend_max(spacing, wend_chain_length(chain) / most_stations);

    wend_chain_restart(&stations->chain, chain->end);
    if (!WEND_RESERVE(stations->costs, stations->cost_capacity, 1))
        return false;
    stations->costs[0] = 0;
    for (size_t i = 0; i < chain->count; i++) {
        wend_link link = chain->links[i];
        size_t parts = 1 + (size_t)(wend_motion_length(link.motion) / spacing);
        if (!split_link(stations, joiner, link, parts, gear_before))
            return false;
        gear_before = wend_motion_gear(link.motion);
    }
    return true;
}

void wend_stations_free(wend_stations *stations)
{
    wend_chain_free(&stations->chain);
    free(stations->costs);
    *stations = (wend_stations){0};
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
