/* Union-find over runs, of which a map has a hundredth as many as cells. No route cuts a corner, so
 * only runs that share an edge are joined. */
#include "regions.h"

struct run {
    int32_t first, end;
    uint32_t parent; /* never a later run; in the end, the first of its region */
};

static bool add_runs(struct regions *regions, const struct floor *floor, int32_t y)
{
    const uint64_t *lane = floor_spot(floor, (struct place){.y = y}, EAST).lane;
    uint64_t carry = 0;
    for (size_t word = 0; word < floor->views[EAST].stride; word++) {
        for (uint64_t edges = lane[word] ^ (lane[word] << 1 | carry); edges; edges &= edges - 1) {
            int bit = __builtin_ctzll(edges);
            int32_t x = (int32_t)word * 64 + bit - 1;
            size_t count = regions->run_count;
            if (!(lane[word] >> bit & 1))
                regions->runs[count - 1].end = x;
            else if (WEND_RESERVE(regions->runs, regions->run_capacity, count + 1))
                regions->runs[regions->run_count++] = (struct run){x, x, (uint32_t)count};
            else
                return false;
        }
        carry = lane[word] >> 63;
    }
    return true;
}

static uint32_t root_of(struct run *runs, uint32_t at)
{
    while (runs[at].parent != at)
        at = runs[at].parent = runs[runs[at].parent].parent;
    return at;
}

static void join_to_row_below(struct regions *regions, int32_t y)
{
    struct run *runs = regions->runs;
    const uint32_t *starts = regions->row_starts;
    for (uint32_t below = starts[y - 1], at = starts[y]; below < starts[y] && at < starts[y + 1];) {
        if (runs[below].first < runs[at].end && runs[at].first < runs[below].end) {
            uint32_t a = root_of(runs, below), b = root_of(runs, at);
            runs[a > b ? a : b].parent = a > b ? b : a;
        }
        if (runs[below].end < runs[at].end)
            below++;
        else
            at++;
    }
}

bool regions_update(struct regions *regions, const struct floor *floor)
{
    if (regions->revision == floor->revision)
        return true;
    if (!WEND_RESERVE(regions->row_starts, regions->row_capacity, (size_t)floor->height + 1))
        return false;
    regions->run_count = regions->row_starts[0] = 0;
    for (int32_t y = 0; y < floor->height; y++) {
        if (!add_runs(regions, floor, y))
            return false;
        regions->row_starts[y + 1] = (uint32_t)regions->run_count;
        if (y > 0)
            join_to_row_below(regions, y);
    }
    for (size_t i = 0; i < regions->run_count; i++)
        regions->runs[i].parent = regions->runs[regions->runs[i].parent].parent;
    regions->revision = floor->revision;
    return true;
}

uint32_t region_of(const struct regions *regions, struct place place)
{
    const struct run *run = &regions->runs[regions->row_starts[place.y]];
    while (run->end <= place.x)
        run++;
    return run->parent;
}

void regions_free(struct regions *regions)
{
    free(regions->runs);
    free(regions->row_starts);
    *regions = (struct regions){0};
}
