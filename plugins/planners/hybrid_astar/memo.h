/* The last path that was found, which answers the next request for its goal unless a search could
 * do clearly better. A navigator asks again whenever the world has changed, and mostly in vain. */
#ifndef HYBRID_ASTAR_MEMO_H
#define HYBRID_ASTAR_MEMO_H

#include "search.h"

/* Starts out zero. */
struct memo {
    bool holds_path;
    wend_pose goal;
    bool any_heading;
    wend_priced_chain stations;
    wend_rect changed;       /* in the world, since the path was found */
    uint64_t guide_revision; /* of the guide's map, when the path was last known to be good */
};

/* `guide` has to lead to the leg's goal, and must be left so while the memo holds the path. */
void memo_keep(struct memo *memo, const struct leg *leg, const wend_chain *chain,
               const wend_guide *guide);

/* Makes a chain from the leg's start onto the kept path and along it, and returns its cost. If a
 * search is called for instead, it drops the path and returns infinity. */
double memo_recall(struct memo *memo, const struct leg *leg, wend_guide *guide, wend_chain *chain);

#endif
