/* A path as a chain of exact motions. */
#ifndef WEND_KIT_CHAIN_H
#define WEND_KIT_CHAIN_H

#include <wend/kit/steering.h>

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

/* These start at `end`, and move it on. False without memory. */
bool wend_chain_add(wend_chain *chain, wend_motion motion);
bool wend_chain_add_curve(wend_chain *chain, const wend_curve *curve);

/* Adds a link, or lengthens the last if it goes on in the same way. Needs room for one more, and
 * leaves `end` as it is. */
void wend_chain_add_merging(wend_chain *chain, wend_link link);

/* Extends a trajectory that ends where the chain starts. False without memory. */
bool wend_append_chain(wend_trajectory *trajectory, const wend_chain *chain);

double wend_chain_length(const wend_chain *chain);
void wend_chain_free(wend_chain *chain);

#endif
