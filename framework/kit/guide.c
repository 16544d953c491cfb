/* The flood is an A* from the goal towards the focus that can be resumed (Silver, 2005). Its
 * estimate is consistent, so the cost of every settled cell is exact wherever the search asks. */
#include "guide_cells.h"

#include <stdlib.h>
#include <string.h>

/* A mark's stamp holds the direction of the goal in its low bits, then two flags. */
enum { IS_SOURCE = 8, IS_SETTLED = 16, GENERATION_STEP = 32 };

/* Costs are measured to a cell this far along the way, which smooths out the grid. */
enum { LOOK_AHEAD_CELLS = 2 };

static bool is_marked(const wend_guide *guide, uint32_t stamp)
{
    return stamp >= guide->generation;
}

static bool is_settled(const wend_guide *guide, uint32_t stamp)
{
    return is_marked(guide, stamp) && stamp & IS_SETTLED;
}

static uint32_t estimate(const wend_guide *guide, int32_t x, int32_t y)
{
    uint32_t across = (uint32_t)abs(x - guide->focus_x), up = (uint32_t)abs(y - guide->focus_y);
    uint32_t shorter = across < up ? across : up;
    return STRAIGHT_COST * (across + up - 2 * shorter) + DIAGONAL_COST * shorter;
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
static void open_cell(wend_guide *guide, int32_t x, int32_t y, uint32_t cost, uint32_t way)
{
    guide->marks[index_of(guide->map, x, y)] =
        (struct wend_guide_mark){cost, guide->generation | way};
    if (!wend_buckets_push(&guide->open, cost + estimate(guide, x, y),
                           (uint32_t)y << 16 | (uint32_t)x))
        guide->ran_out_of_memory = true;
}

static void settle_next(wend_guide *guide)
{
    const wend_guide_map *map = guide->map;
    uint32_t item = wend_buckets_pop(&guide->open);
    int32_t x = (int32_t)(item & 0xffff), y = (int32_t)(item >> 16);
    size_t index = index_of(map, x, y);
    if (guide->marks[index].stamp & IS_SETTLED)
        return;
    guide->marks[index].stamp |= IS_SETTLED;
    guide->settled_count++;

    struct wend_guide_cell cell = map->cells[index];
    uint32_t so_far = guide->marks[index].cost;
    for (unsigned links = cell.links; links; links &= links - 1) {
        uint32_t direction = (uint32_t)__builtin_ctz(links);
        int32_t next_x = x + STEP_X[direction], next_y = y + STEP_Y[direction];
        size_t next = index_of(map, next_x, next_y);
        uint32_t step = (uint32_t)cell.weight + map->cells[next].weight;
        uint32_t cost = so_far + (direction & 1 ? step * DIAGONAL_COST / STRAIGHT_COST : step);
        if (!is_marked(guide, guide->marks[next].stamp) || cost < guide->marks[next].cost)
            open_cell(guide, next_x, next_y, cost, direction ^ WEST);
    }
}

static bool next_generation(wend_guide *guide, size_t cell_count)
{
    if (cell_count > guide->capacity || guide->generation > UINT32_MAX - 2 * GENERATION_STEP) {
        free(guide->marks);
        guide->marks = calloc(cell_count, sizeof *guide->marks);
        guide->capacity = guide->marks ? cell_count : 0;
        guide->generation = 0;
    }
    guide->generation += GENERATION_STEP;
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
    for (int32_t y = area.y0; y < area.y1; y++)
        for (int32_t x = area.x0; x < area.x1; x++)
            open_cell(guide, x, y, 0, IS_SOURCE);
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

double wend_guide_cost(wend_guide *guide, wend_point point, wend_point *towards)
{
    const wend_guide_map *map = guide->map;
    int32_t x = coarse(map, point.x, map->width), y = coarse(map, point.y, map->height);
    const struct wend_guide_mark *own = &guide->marks[index_of(map, x, y)], *ahead = own;
    while (!is_settled(guide, own->stamp) && guide->open.count > 0)
        settle_next(guide);
    if (!is_settled(guide, own->stamp))
        return INFINITY;

    uint32_t plain = 0;
    for (int i = 0; i < LOOK_AHEAD_CELLS && !(ahead->stamp & IS_SOURCE); i++) {
        uint32_t direction = ahead->stamp % DIRECTIONS;
        plain += direction & 1 ? DIAGONAL_COST : STRAIGHT_COST;
        x += STEP_X[direction];
        y += STEP_Y[direction];
        ahead = &guide->marks[index_of(map, x, y)];
    }
    wend_point target = {(x - 0.5) * map->cell_size, (y - 0.5) * map->cell_size};
    if (ahead->stamp & IS_SOURCE)
        target = guide->goal;
    if (towards)
        *towards = target;
    /* The plain length of the steps looked over gives way to the true distance. */
    return (own->cost - plain) * (map->cell_size / STRAIGHT_COST) + wend_distance(point, target);
}

void wend_guide_free(wend_guide *guide)
{
    free(guide->marks);
    wend_buckets_free(&guide->open);
    memset(guide, 0, sizeof *guide);
}
