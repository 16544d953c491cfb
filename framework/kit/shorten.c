/* Greedy shortcuts. A pass jumps from each place to the farthest it can reach, which overshoots
 * corners; the next pass, from the other end, pulls those in. */
#include <stdlib.h>
#include <wend/kit/memory.h>
#include <wend/kit/shorten.h>

/* A shortcut has to save this much, and this share of what it replaces. A pass has to save that
 * share of the whole for another to follow. */
static const double LEAST_GAIN_M = 1e-3;
static const double LEAST_SHARE = 0.002;

/* What a corner wastes matters less on a long chain, so the spacing follows the length between
 * these multiples of the one asked for. No whole number, or rounding would decide how a line is
 * cut. */
static const double USUAL_STATIONS = 64.3, FINEST = 0.5, COARSEST = 3;

struct wend_shortcut {
    size_t first, last; /* stations */
    wend_curve curve;
};

struct pass {
    wend_shortener *scratch;
    const wend_joiner *joiner;
    wend_shorten_options options;
    bool runs_backward;
    size_t shortcut_count;
    double gain;
};

enum outcome { SHORTER, NO_GAIN, BLOCKED };

/* Tries a shortcut of `span` links from the station `done` links into the pass. */
static enum outcome try_span(const struct pass *pass, size_t done, size_t span,
                             struct wend_shortcut *shortcut, double *gain)
{
    const wend_chain *stations = &pass->scratch->stations.chain;
    const wend_link *links = stations->links;
    size_t first = pass->runs_backward ? stations->count - done - span : done, last = first + span;
    bool is_end = last == stations->count;
    wend_steer_query query = {
        .from = links[first].from,
        .to = is_end ? stations->end : links[last].from,
        .any_heading = is_end && pass->options.any_heading,
        .gear_before =
            first ? wend_motion_gear(links[first - 1].motion) : pass->options.gear_before,
        .gear_after = is_end ? 0 : wend_motion_gear(links[last].motion),
    };
    double cost = pass->scratch->stations.costs[last] - pass->scratch->stations.costs[first] +
                  wend_cusp_cost(&pass->joiner->steerings[0].costs,
                                 wend_motion_gear(links[last - 1].motion), query.gear_after);
    /* One that saves less than a shorter one already does is not worth its collision test. */
    double bound = cost - wend_max(LEAST_GAIN_M + LEAST_SHARE * cost, *gain - LEAST_GAIN_M);
    double least = bound;
    wend_curve curve;
    if (wend_pose_distance(query.from, query.to) >= bound)
        return NO_GAIN;
    if (!wend_join(pass->joiner, &query, bound, &curve, &least))
        return least < bound ? BLOCKED : NO_GAIN;
    *shortcut = (struct wend_shortcut){first, last, curve};
    *gain = cost - curve.cost;
    return SHORTER;
}

/* Halves its way to the longest span that is not blocked. Returns how many links it dealt with. */
static size_t jump(struct pass *pass, size_t done)
{
    struct wend_shortcut *shortcut = &pass->scratch->shortcuts[pass->shortcut_count];
    size_t open = 1, blocked = pass->scratch->stations.chain.count - done + 1;
    double gain = 0;
    for (size_t span = blocked - 1; span > open; span = (open + blocked) / 2) {
        if (try_span(pass, done, span, shortcut, &gain) == BLOCKED)
            blocked = span;
        else
            open = span;
    }
    /* With nothing gained, the place halfway on may yet see round the next corner. */
    if (gain == 0)
        return done + open == pass->scratch->stations.chain.count ? open : (open + 1) / 2;
    pass->shortcut_count++;
    pass->gain += gain;
    return shortcut->last - shortcut->first;
}

static bool splice(const struct pass *pass, wend_chain *chain)
{
    const wend_chain *stations = &pass->scratch->stations.chain;
    if (!WEND_RESERVE(chain->links, chain->capacity,
                      stations->count + WEND_MAX_CURVE_MOTIONS * pass->shortcut_count))
        return false;
    chain->count = 0;
    size_t at = 0;
    for (size_t i = 0; i < pass->shortcut_count; i++) {
        const struct wend_shortcut *shortcut =
            &pass->scratch->shortcuts[pass->runs_backward ? pass->shortcut_count - 1 - i : i];
        for (; at < shortcut->first; at++)
            wend_chain_add_merging(chain, stations->links[at]);
        wend_pose pose = stations->links[at].from;
        for (uint32_t j = 0; j < shortcut->curve.count; j++) {
            wend_chain_add_merging(chain, (wend_link){pose, shortcut->curve.motions[j]});
            pose = wend_pose_after(pose, shortcut->curve.motions[j]);
        }
        at = shortcut->last;
        if (at == stations->count)
            chain->end = pose;
    }
    for (; at < stations->count; at++)
        wend_chain_add_merging(chain, stations->links[at]);
    return true;
}

wend_status wend_shorten(wend_shortener *shortener, const wend_joiner *joiner,
                         wend_shorten_options options, wend_chain *chain)
{
    wend_status status = WEND_OK;
    options.spacing *=
        wend_clamp(wend_chain_length(chain) / (USUAL_STATIONS * options.spacing), FINEST, COARSEST);
    for (uint32_t number = 0; number < options.passes && status == WEND_OK; number++) {
        struct pass pass = {shortener, joiner, options, .runs_backward = number % 2};
        if (!wend_price_chain(&shortener->stations, joiner, chain, options.spacing,
                              options.gear_before) ||
            !WEND_RESERVE(shortener->shortcuts, shortener->shortcut_capacity,
                          shortener->stations.chain.count))
            return WEND_OUT_OF_MEMORY;
        size_t count = shortener->stations.chain.count;
        for (size_t done = 0; done + 1 < count && status == WEND_OK;) {
            done += jump(&pass, done);
            status = options.host ? options.host->should_stop(options.host) : WEND_OK;
        }
        if (pass.shortcut_count > 0 && !splice(&pass, chain))
            return WEND_OUT_OF_MEMORY;
        if (number > 0 && pass.gain <= LEAST_SHARE * shortener->stations.costs[count])
            break;
    }
    return status;
}

void wend_shortener_free(wend_shortener *shortener)
{
    wend_priced_chain_free(&shortener->stations);
    free(shortener->shortcuts);
    *shortener = (wend_shortener){0};
}
