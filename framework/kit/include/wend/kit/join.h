/* Free curves between two poses, and what curves and chains cost a robot in one world. */
#ifndef WEND_KIT_JOIN_H
#define WEND_KIT_JOIN_H

#include <wend/kit/chain.h>
#include <wend/kit/scout.h>

/* The ways in which a robot may join two poses, and what they cost it. */
typedef struct wend_joiner {
    wend_collider collider;
    wend_steering steerings[2]; /* with the same costs */
    uint32_t steering_count;
    uint32_t tries;          /* curves of each steering to test, at most WEND_MAX_SHORTLIST */
    double soft_weight;      /* as in wend_soft_cost_along */
    const wend_scout *scout; /* may be NULL */
} wend_joiner;

/* With soft costs, and the cusp if `gear_before` is the other one. */
double wend_link_cost(const wend_joiner *joiner, wend_link link, int gear_before);
double wend_chain_cost(const wend_joiner *joiner, const wend_chain *chain, int gear_before);

/* Finds a free curve that costs less than `bound`, soft costs included. If `least` is not NULL it
 * gets the cost of the cheapest curve, free or not, or else `bound`. */
bool wend_join(const wend_joiner *joiner, const wend_steer_query *query, double bound,
               wend_curve *curve, double *least);

/* A chain cut into short links, with the cost up to each. Starts out zero. */
typedef struct wend_priced_chain {
    wend_chain chain;
    double *costs; /* up to the start of each link, and to the end; a link pays for its cusp */
    size_t cost_capacity;
} wend_priced_chain;

/* Cuts `chain` into links no longer than `spacing`, or than a 400th of it if that is more. False
 * without memory. */
bool wend_price_chain(wend_priced_chain *priced, const wend_joiner *joiner, const wend_chain *chain,
                      double spacing, int gear_before);
void wend_priced_chain_free(wend_priced_chain *priced);

#endif
