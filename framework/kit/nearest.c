/* A k-d tree on position, with a bucket of poses in each leaf. Every branch keeps the tight box
 * round its poses, which prunes well even for a query far outside them all, as an RRT's are. */
#include <stdlib.h>
#include <wend/kit/memory.h>
#include <wend/kit/nearest.h>

enum { LEAF_SIZE = 16 };

struct entry {
    wend_frame frame;
    uint32_t item;
};

struct wend_nearest_leaf {
    struct entry entries[LEAF_SIZE];
};

struct wend_nearest_branch {
    wend_box box;
    uint32_t count;    /* of the poses below it */
    uint32_t children; /* the first of two in a row, or 0 if it has a leaf instead */
    uint32_t leaf;
    bool splits_x;
    double split;
};

static struct wend_nearest_branch empty_branch(uint32_t leaf)
{
    return (struct wend_nearest_branch){{{INFINITY, INFINITY}, {-INFINITY, -INFINITY}},
                                        .leaf = leaf};
}

/* Poses right on the split go to the smaller side, so that many in one place stay balanced. */
static struct wend_nearest_branch *
child_for(const wend_nearest *index, const struct wend_nearest_branch *branch, wend_frame frame)
{
    struct wend_nearest_branch *low = &index->branches[branch->children], *high = low + 1;
    double at = branch->splits_x ? frame.x : frame.y;
    if (at == branch->split)
        return high->count < low->count ? high : low;
    return at > branch->split ? high : low;
}

static void take_in(wend_nearest *index, struct wend_nearest_branch *branch, struct entry entry)
{
    if (!branch->children)
        index->leaves[branch->leaf].entries[branch->count] = entry;
    branch->box = wend_box_with(branch->box, (wend_point){entry.frame.x, entry.frame.y});
    branch->count++;
}

/* Cuts a full leaf across the middle of its longer side, which leaves neither half full. */
static void split(wend_nearest *index, struct wend_nearest_branch *branch)
{
    wend_box box = branch->box;
    branch->splits_x = box.max.x - box.min.x > box.max.y - box.min.y;
    branch->split = (branch->splits_x ? box.min.x + box.max.x : box.min.y + box.max.y) / 2;
    branch->children = (uint32_t)index->branch_count;
    struct wend_nearest_branch *halves = &index->branches[branch->children];
    halves[0] = empty_branch(branch->leaf);
    halves[1] = empty_branch((uint32_t)index->leaf_count++);
    index->branch_count += 2;

    struct wend_nearest_leaf full = index->leaves[branch->leaf];
    for (uint32_t i = 0; i < LEAF_SIZE; i++) {
        struct wend_nearest_branch *half = child_for(index, branch, full.entries[i].frame);
        /* Rounding can put the middle of a tiny box on its edge. */
        if (half->count == LEAF_SIZE - 1)
            half = half == halves ? halves + 1 : halves;
        take_in(index, half, full.entries[i]);
    }
}

bool wend_nearest_add(wend_nearest *index, wend_frame frame, uint32_t item)
{
    if (!WEND_RESERVE(index->branches, index->branch_capacity, index->branch_count + 2) ||
        !WEND_RESERVE(index->leaves, index->leaf_capacity, index->leaf_count + 1) ||
        !WEND_RESERVE(index->pending, index->pending_capacity, index->leaf_count + 1))
        return false;
    if (index->branch_count == 0)
        index->branches[index->branch_count++] = empty_branch((uint32_t)index->leaf_count++);

    struct wend_nearest_branch *branch = index->branches;
    for (; branch->children; branch = child_for(index, branch, frame))
        take_in(index, branch, (struct entry){frame, item});
    take_in(index, branch, (struct entry){frame, item});
    if (branch->count == LEAF_SIZE)
        split(index, branch);
    return true;
}

static double square_to_box(wend_box box, wend_frame frame)
{
    double x = wend_clamp(frame.x, box.min.x, box.max.x) - frame.x;
    double y = wend_clamp(frame.y, box.min.y, box.max.y) - frame.y;
    return x * x + y * y;
}

static double square_between(wend_frame a, wend_frame b, double heading_weight)
{
    double x = a.x - b.x, y = a.y - b.y, cosine = a.cos - b.cos, sine = a.sin - b.sin;
    return x * x + y * y + heading_weight * heading_weight * (cosine * cosine + sine * sine);
}

uint32_t wend_nearest_find(wend_nearest *index, wend_frame frame, double heading_weight)
{
    double least = INFINITY;
    uint32_t nearest = 0;
    size_t pending_count = 1;
    index->pending[0] = 0;
    while (pending_count > 0) {
        const struct wend_nearest_branch *branch =
            &index->branches[index->pending[--pending_count]];
        if (square_to_box(branch->box, frame) >= least)
            continue;
        if (branch->children) {
            uint32_t is_high = (branch->splits_x ? frame.x : frame.y) > branch->split;
            index->pending[pending_count++] = branch->children + 1 - is_high;
            index->pending[pending_count++] = branch->children + is_high;
            continue;
        }
        const struct entry *entries = index->leaves[branch->leaf].entries;
        for (uint32_t i = 0; i < branch->count; i++) {
            double square = square_between(entries[i].frame, frame, heading_weight);
            nearest = square < least ? entries[i].item : nearest;
            least = wend_min(square, least);
        }
        index->compared_count += branch->count;
    }
    return nearest;
}

size_t wend_nearest_memory(const wend_nearest *index)
{
    return index->branch_count * sizeof *index->branches +
           index->leaf_count * (sizeof *index->leaves + sizeof *index->pending);
}

void wend_nearest_free(wend_nearest *index)
{
    free(index->branches);
    free(index->leaves);
    free(index->pending);
    *index = (wend_nearest){0};
}
