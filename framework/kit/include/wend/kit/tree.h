/* A tree of free motions, grown outward from a start or backward in time from a goal. */
#ifndef WEND_KIT_TREE_H
#define WEND_KIT_TREE_H

#include <wend/host.h>
#include <wend/kit/chain.h>
#include <wend/kit/nearest.h>
#include <wend/kit/scout.h>

#define WEND_NO_NODE UINT32_MAX

typedef struct wend_tree_node {
    wend_pose pose;
    wend_motion motion; /* from its parent; a backward tree's are driven the other way */
    uint32_t parent;
} wend_tree_node;

/* Starts out zero. */
typedef struct wend_tree {
    wend_tree_node *nodes;
    size_t count, capacity;
    wend_nearest index;
    bool grows_backward;
    bool ran_out_of_memory; /* since the last restart; growth then fails as if blocked */
} wend_tree;

/* Restarting empties it. A root that there is no memory for sets `ran_out_of_memory`. */
void wend_tree_restart(wend_tree *tree, bool grows_backward);
void wend_tree_add_root(wend_tree *tree, wend_pose pose);

/* What the trees of one search may grow through. A motion may always keep to the soft cost at its
 * start, and may climb as far as `ceiling`. Each one that is refused lifts the ceiling by `rise`,
 * so cheap ground is explored first and dear ground in the end. */
typedef struct wend_tree_ground {
    wend_collider collider;
    double node_spacing;
    double ceiling, rise;    /* as wend_soft_cost; a ceiling of 1 allows everything */
    const wend_scout *scout; /* may be NULL */
} wend_tree_ground;

typedef struct wend_tree_extension {
    const wend_steering *steering;
    uint32_t from;
    wend_pose to;
    bool any_heading;
    double most_length; /* may be infinite */
    bool must_arrive;   /* otherwise the part before an obstacle is kept */
} wend_tree_extension;

/* Adds nodes along the cheapest curve from a node to a pose, or in a backward tree from the pose to
 * the node, and returns whether it arrived. `last` gets the farthest: `from` if none was added. */
bool wend_tree_extend(wend_tree *tree, wend_tree_ground *ground, wend_tree_extension extension,
                      uint32_t *last);

/* Adds the motions between a node and its root to a chain, in the order and direction in which they
 * are driven. False without memory. */
bool wend_tree_trace(const wend_tree *tree, uint32_t node, wend_chain *chain);

void wend_tree_draw(const wend_tree *tree, const wend_host *host, const char *overlay);
/* In bytes. */
size_t wend_tree_memory(const wend_tree *tree);
void wend_tree_free(wend_tree *tree);

#endif
