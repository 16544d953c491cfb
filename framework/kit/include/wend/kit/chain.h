/* A path as a chain of exact motions, and shortcuts across it. */
#ifndef WEND_KIT_CHAIN_H
#define WEND_KIT_CHAIN_H

#include <wend/host.h>
#include <wend/kit/scout.h>

typedef struct wend_link {
    wend_pose from;
    wend_motion motion;
} wend_link;

/* Starts out zero. */
typedef struct wend_chain {
    wend_link *links;
    size_t count, capacity;
    wend_pose end;
} wend_chain;

static inline void wend_chain_restart(wend_chain *chain, wend_pose start)
{
    chain->count = 0;
    chain->end = start;
}

/* These return false without memory. */
bool wend_chain_add(wend_chain *chain, wend_motion motion);
bool wend_chain_add_curve(wend_chain *chain, const wend_curve *curve);

/* Adds a link, or lengthens the last if it goes on in the same way. Needs room for one more, and
 * leaves `end` as it is. */
void wend_chain_add_merging(wend_chain *chain, wend_link link);

/* Extends a trajectory that ends where the chain starts. */
bool wend_append_chain(wend_trajectory *trajectory, const wend_chain *chain);

double wend_chain_length(const wend_chain *chain);
void wend_chain_free(wend_chain *chain);

/* The ways in which a robot may join two poses, and what they cost it. */
typedef struct wend_joiner {
    wend_collider collider;
    wend_steering steerings[2]; /* with the same costs */
    uint32_t steering_count;
    uint32_t tries;     /* curves of each steering to test, at most WEND_MAX_SHORTLIST */
    double soft_weight; /* as in wend_soft_cost_along */
    const wend_scout *scout; /* may be NULL */
} wend_joiner;

/* With soft costs, and the cusp if `gear_before` is the other one. */
double wend_link_cost(const wend_joiner *joiner, wend_link link, int gear_before);
double wend_chain_cost(const wend_joiner *joiner, const wend_chain *chain, int gear_before);

/* Finds a free curve that costs less than `bound`, soft costs included. If `least` is not NULL it
 * gets the cost of the cheapest curve, free or not, or else `bound`. */
bool wend_join(const wend_joiner *joiner, const wend_steer_query *query, double bound,
               wend_curve *curve, double *least);

/* A chain cut into short links. Starts out zero. */
typedef struct wend_stations {
    wend_chain chain;
    double *costs; /* up to the start of each link, and to the end; a link pays for its cusp */
    size_t cost_capacity;
} wend_stations;

/* A very long chain gets wider spacing. False without memory. */
bool wend_lay_stations(wend_stations *stations, const wend_joiner *joiner, const wend_chain *chain,
                       double spacing, int gear_before);
void wend_stations_free(wend_stations *stations);

/* Working memory for wend_shorten. Starts out zero. */
typedef struct wend_shortener {
    wend_stations stations;
    struct wend_shortcut *shortcuts;
    size_t shortcut_capacity;
} wend_shortener;

typedef struct wend_shorten_options {
    double spacing;   /* between the places where a shortcut may start or end, roughly */
    uint32_t passes;  /* at most; they alternate in direction, and end once they gain little */
    bool any_heading; /* at the chain's end */
    int gear_before;
    const wend_host *host; /* whose `should_stop` ends the work; may be NULL */
} wend_shorten_options;

/* Replaces stretches of a free chain by cheaper free curves. If the status is not WEND_OK the work
 * ended early, and the chain is still whole. */
wend_status wend_shorten(wend_shortener *shortener, const wend_joiner *joiner,
                         wend_shorten_options options, wend_chain *chain);

void wend_shortener_free(wend_shortener *shortener);

#endif
