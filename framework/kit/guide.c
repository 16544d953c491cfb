/* The flood is an A* from the goal towards the focus that can be resumed (Silver, 2005). Its
 * estimate is consistent, so the cost of every settled cell is exact wherever the search asks. A
 * cell beside one is at most two steps out, and taking that answer spares the flood a ring. */
#include "guide_cells.h"

#include <stdlib.h>
#include <string.h>

/* From its low bits up, a mark holds the direction of the goal, two flags, how far the cost lies
 * below the greatest there can be, and the generation. So one comparison tells whether a cost is an
 * improvement, whether or not this flood has been there. */
enum { IS_SOURCE = 8, IS_SETTLED = 16, COST_SHIFT = 5, GENERATION_SHIFT = 37 };
static const uint64_t FLAGS = (1 << COST_SHIFT) - 1;
static const uint32_t LAST_GENERATION = UINT64_MAX >> GENERATION_SHIFT;

/* Costs are measured to a cell this far along the way, which smooths out the grid. */
enum { LOOK_AHEAD_CELLS = 2 };

static uint32_t cost_of(uint64_t mark)
{
    return ~(uint32_t)(mark >> COST_SHIFT);
}

static bool is_reached(const wend_guide *guide, uint64_t mark)
{
    return mark >> GENERATION_SHIFT == guide->generation;
}

static uint32_t octile_cost(int32_t x, int32_t y)
{
    uint32_t across = (uint32_t)abs(x), up = (uint32_t)abs(y);
    uint32_t shorter = across < up ? across : up;
    return STRAIGHT_COST * (across + up - 2 * shorter) + DIAGONAL_COST * shorter;
}

static uint32_t estimate(const wend_guide *guide, int32_t x, int32_t y)
{
    return octile_cost(x - guide->focus_x, y - guide->focus_y);
}

static int32_t coarse(const wend_guide_map *map, double coordinate, int32_t size)
{
    return (int32_t)wend_clamp(coordinate / map->cell_size + 1, 1, size - 1.5);
}

static size_t index_of(const wend_guide_map *map, int32_t x, int32_t y)
{
    return (size_t)y * (size_t)map->width + (size_t)x;
}

/* Queue items are coordinates, which saves a division for each cell. Maps fit in 16 bits a side. */
static inline void open_cell(wend_guide *guide, int32_t x, int32_t y, uint32_t cost)
{
    if (!wend_buckets_push(&guide->open, cost + estimate(guide, x, y),
                           (uint32_t)y << 16 | (uint32_t)x))
        guide->ran_out_of_memory = true;
}

/* The cell that one was reached from, and the two beside both, have had a better offer. */
static inline uint32_t ways_onward(uint64_t mark)
{
    const uint32_t three_ways_twice = 0x707;
    return mark & IS_SOURCE
               ? UINT32_MAX
               : ~(three_ways_twice >> (DIRECTIONS + 1 - mark % DIRECTIONS) % DIRECTIONS);
}

static inline void settle_next(wend_guide *guide)
{
    const wend_guide_map *map = guide->map;
    uint32_t item = wend_buckets_pop(&guide->open);
    int32_t x = (int32_t)(item & 0xffff), y = (int32_t)(item >> 16);
    uint64_t *mark = &guide->marks[index_of(map, x, y)];
    if (*mark & IS_SETTLED)
        return;
    *mark |= IS_SETTLED;
    guide->settled_count++;

    const struct wend_guide_cell *cell = &map->cells[index_of(map, x, y)];
    const uint64_t so_far = *mark & ~FLAGS, links = cell->links & ways_onward(*mark),
                   weight = cell->weight;
    const ptrdiff_t row = map->width;
#pragma GCC unroll 8
    for (uint32_t direction = 0; direction < DIRECTIONS; direction++) {
        if (!(links >> direction & 1))
            continue;
        ptrdiff_t next = STEP_Y[direction] * row + STEP_X[direction];
        uint32_t step = (uint32_t)weight + cell[next].weight;
        uint64_t offer =
            so_far - ((direction & 1 ? step * DIAGONAL_COST / STRAIGHT_COST : step) << COST_SHIFT);
        if (offer <= mark[next])
            continue;
        mark[next] = offer | (direction ^ WEST);
        open_cell(guide, x + STEP_X[direction], y + STEP_Y[direction], cost_of(offer));
    }
}

static bool next_generation(wend_guide *guide, size_t cell_count)
{
    if (cell_count > guide->capacity || guide->generation == LAST_GENERATION) {
        free(guide->marks);
        guide->marks = calloc(cell_count, sizeof *guide->marks);
        guide->capacity = guide->marks ? cell_count : 0;
        guide->generation = 0;
    }
    guide->generation++;
    return guide->marks != NULL;
}

static void open_sources(wend_guide *guide)
{
    /* Sources must lie within one span of the queue. Only a disc far off the base comes near. */
    const double most_cells = 6;
    const wend_guide_map *map = guide->map;
    double radius = wend_min(guide->goal_radius, most_cells * map->cell_size);
    wend_rect area = {coarse(map, guide->goal.x - radius, map->width),
                      coarse(map, guide->goal.y - radius, map->height),
                      coarse(map, guide->goal.x + radius, map->width) + 1,
                      coarse(map, guide->goal.y + radius, map->height) + 1};
    wend_buckets_restart(&guide->open,
                         estimate(guide, wend_clamp_int(guide->focus_x, area.x0, area.x1 - 1),
                                  wend_clamp_int(guide->focus_y, area.y0, area.y1 - 1)));
    uint64_t source = (uint64_t)guide->generation << GENERATION_SHIFT |
                      (uint64_t)UINT32_MAX << COST_SHIFT | IS_SOURCE;
    for (int32_t y = area.y0; y < area.y1; y++)
        for (int32_t x = area.x0; x < area.x1; x++) {
            guide->marks[index_of(map, x, y)] = source;
            open_cell(guide, x, y, 0);
        }
}

bool wend_guide_aim(wend_guide *guide, const wend_guide_map *map, wend_point goal,
                    double goal_radius, wend_point focus)
{
    if (guide->is_aimed && !guide->ran_out_of_memory && guide->map == map &&
        guide->revision == map->revision && guide->goal.x == goal.x && guide->goal.y == goal.y &&
        guide->goal_radius == goal_radius)
        return true;

    guide->is_aimed = next_generation(guide, (size_t)map->width * (size_t)map->height);
    if (!guide->is_aimed)
        return false;
    guide->map = map;
    guide->revision = map->revision;
    guide->goal = goal;
    guide->goal_radius = goal_radius;
    guide->focus_x = coarse(map, focus.x, map->width);
    guide->focus_y = coarse(map, focus.y, map->height);
    guide->ran_out_of_memory = false;
    open_sources(guide);
    return !guide->ran_out_of_memory;
}

bool wend_guide_aim_at(wend_guide *guide, const wend_guide_map *map, wend_pose goal,
                       bool any_heading, wend_pose start)
{
    wend_point focus = wend_guide_point(map, wend_frame_of(start));
    if (any_heading)
        return wend_guide_aim(guide, map, wend_position(goal),
                              wend_norm(map->core.centre.x, map->core.centre.y), focus);
    return wend_guide_aim(guide, map, wend_guide_point(map, wend_frame_of(goal)), 0, focus);
}

bool wend_guide_has_reached(const wend_guide *guide, wend_point point)
{
    const wend_guide_map *map = guide->map;
    size_t cell =
        index_of(map, coarse(map, point.x, map->width), coarse(map, point.y, map->height));
    return is_reached(guide, guide->marks[cell]);
}

double wend_guide_cost(wend_guide *guide, wend_point point, wend_point *towards)
{
    const wend_guide_map *map = guide->map;
    int32_t x = coarse(map, point.x, map->width), y = coarse(map, point.y, map->height);
    const uint64_t *own = &guide->marks[index_of(map, x, y)], *ahead = own;
    while (!is_reached(guide, *own) && guide->open.count > 0)
        settle_next(guide);
    if (!is_reached(guide, *own))
        return INFINITY;

    uint32_t plain = 0;
    for (int i = 0; i < LOOK_AHEAD_CELLS && !(*ahead & IS_SOURCE); i++) {
        uint32_t direction = *ahead % DIRECTIONS;
        plain += direction & 1 ? DIAGONAL_COST : STRAIGHT_COST;
        x += STEP_X[direction];
        y += STEP_Y[direction];
        ahead = &guide->marks[index_of(map, x, y)];
    }
    wend_point target = {(x - 0.5) * map->cell_size, (y - 0.5) * map->cell_size};
    if (*ahead & IS_SOURCE)
        target = guide->goal;
    if (towards)
        *towards = target;
    /* The plain length of the steps looked over gives way to the true distance. */
    return (cost_of(*own) - plain) * (map->cell_size / STRAIGHT_COST) +
           wend_distance(point, target);
}

wend_status wend_guide_find_way(wend_guide *guide, const wend_guide_map *map, wend_pose goal,
                                bool any_heading, wend_pose start)
{
    if (!wend_guide_aim_at(guide, map, goal, any_heading, start))
        return WEND_OUT_OF_MEMORY;
    if (isfinite(wend_guide_cost(guide, wend_guide_point(map, wend_frame_of(start)), NULL)))
        return WEND_OK;
    return guide->ran_out_of_memory ? WEND_OUT_OF_MEMORY : WEND_NO_PATH;
}

/* Beyond the last opening on it, a way costs what it did. The flood has been wherever one could be
 * better than that to its focus, so the openings that it has not reached are of no use. */
double wend_guide_cost_by_openings(const wend_guide *guide, uint64_t revision, wend_point point)
{
    const wend_guide_map *map = guide->map;
    if (revision == map->revision)
        return INFINITY;
    if (revision != map->openings_since)
        return 0;
    int32_t x = coarse(map, point.x, map->width), y = coarse(map, point.y, map->height);
    double least = INFINITY;
    for (size_t i = 0; i < map->opening_count; i++) {
        struct wend_guide_opening opening = map->openings[i];
        uint64_t mark = guide->marks[index_of(map, opening.x, opening.y)];
        if (is_reached(guide, mark))
            least =
                wend_min(least, (double)cost_of(mark) + octile_cost(opening.x - x, opening.y - y));
    }
    return least * map->cell_size / STRAIGHT_COST;
}

void wend_guide_free(wend_guide *guide)
{
    free(guide->marks);
    wend_buckets_free(&guide->open);
    memset(guide, 0, sizeof *guide);
}
