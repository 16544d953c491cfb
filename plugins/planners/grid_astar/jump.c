/* Of all equally short routes, the search follows only those that go diagonally first, and so has a
 * choice to make only just past a corner (Harabor and Grastien, 2011). Straight runs are scanned 64
 * cells at a time, and the cells where they leave a diagonal are never queued (the same, 2014). */
#include "jump.h"

enum { EVERY_WAY = DIRECTIONS };

/* A float key that is this factor above a cost is above it whatever the rounding. */
static const double KEY_ROUNDING = 1 + 1e-6;

struct jump_point {
    struct place place;
    uint32_t parent;
    double cost;
    int direction; /* of the step that reached it */
    bool is_expanded;
};

static bool is_goal(const struct jump_search *search, struct place place)
{
    return place.x == search->goal.x && place.y == search->goal.y;
}

static void reach(struct jump_search *search, struct jump_point point)
{
    uint32_t *number =
        wend_table_entry(&search->by_cell, (uint64_t)point.place.y << 32 | (uint32_t)point.place.x);
    if (!number || !WEND_RESERVE(search->points, search->capacity, search->count + 1)) {
        search->ran_out_of_memory = true;
        return;
    }
    if (*number == WEND_NO_ITEM)
        *number = (uint32_t)search->count++;
    else if (search->points[*number].cost <= point.cost + COST_ROUNDING)
        return;
    search->points[*number] = point;
    if (is_goal(search, point.place))
        search->best_cost = point.cost;
    double estimate = point.cost + octile_distance(point.place, search->goal);
    search->ran_out_of_memory |= !wend_heap_push(&search->open, (float)estimate, *number);
}

/* The steps to the goal or to the first cell just past a corner, and 0 if a wall comes before. */
static int32_t scan(const struct jump_search *search, struct place from, int direction)
{
    struct spot spot = floor_spot(search->floor, from, direction);
    struct spot goal = floor_spot(search->floor, search->goal, direction);
    size_t stride = search->floor->views[direction / 2].stride;
    const uint64_t *left = spot.lane - stride, *right = spot.lane + stride;
    uint64_t ahead = ~(uint64_t)1 << spot.bit % 64, left_carry = 0, right_carry = 0;
    for (uint32_t word = spot.bit / 64;; word++) {
        uint64_t openings = (left[word] & ~(left[word] << 1 | left_carry)) |
                            (right[word] & ~(right[word] << 1 | right_carry));
        uint64_t stops = (openings | ~spot.lane[word]) & ahead;
        if (stops) {
            uint32_t stop = word * 64 + (uint32_t)__builtin_ctzll(stops);
            if (goal.lane == spot.lane && goal.bit > spot.bit && goal.bit <= stop)
                return (int32_t)(goal.bit - spot.bit);
            return spot.lane[word] >> stop % 64 & 1 ? (int32_t)(stop - spot.bit) : 0;
        }
        left_carry = left[word] >> 63;
        right_carry = right[word] >> 63;
        ahead = UINT64_MAX;
    }
}

static void jump_straight(struct jump_search *search, uint32_t parent, struct place from,
                          double cost, int direction)
{
    int32_t steps = scan(search, from, direction);
    if (steps > 0)
        reach(search,
              (struct jump_point){moved(from, direction, steps), parent, cost + steps, direction});
}

static void jump_diagonally(struct jump_search *search, uint32_t parent, int direction)
{
    struct place at = search->points[parent].place;
    double cost_before = search->points[parent].cost;
    for (int32_t steps = 1; floor_allows(search->floor, at, direction); steps++) {
        double cost = cost_before + steps * WEND_SQRT2;
        at = moved(at, direction, 1);
        if (is_goal(search, at)) {
            reach(search, (struct jump_point){at, parent, cost, direction});
            return;
        }
        jump_straight(search, parent, at, cost, turned(direction, -1));
        jump_straight(search, parent, at, cost, turned(direction, 1));
    }
}

static void expand(struct jump_search *search, uint32_t number)
{
    struct jump_point point = search->points[number];
    if (point.direction == EVERY_WAY) {
        for (int direction = EAST; direction < DIRECTIONS; direction += 2) {
            jump_straight(search, number, point.place, point.cost, direction);
            jump_diagonally(search, number, direction + 1);
        }
        return;
    }
    jump_straight(search, number, point.place, point.cost, point.direction);
    for (int side = -1; side <= 1; side += 2) {
        struct place corner = moved(point.place, turned(point.direction, 3 * side), 1);
        if (floor_is_open(search->floor, corner))
            continue;
        jump_straight(search, number, point.place, point.cost, turned(point.direction, 2 * side));
        jump_diagonally(search, number, turned(point.direction, side));
    }
}

/* Where a jump leaves its diagonal. */
static struct place elbow_between(struct place from, struct place to)
{
    int32_t steps = (int32_t)wend_min(abs(to.x - from.x), abs(to.y - from.y));
    return (struct place){from.x + steps * wend_sign(to.x - from.x),
                          from.y + steps * wend_sign(to.y - from.y)};
}

static bool trace(const struct jump_search *search, struct route *route)
{
    uint32_t last = wend_table_find(&search->by_cell,
                                    (uint64_t)search->goal.y << 32 | (uint32_t)search->goal.x);
    const struct jump_point *point = &search->points[last];
    route->count = 0;
    route->cost = point->cost;
    for (; point != search->points; point = &search->points[point->parent])
        if (!route_add(route, point->place) ||
            !route_add(route, elbow_between(search->points[point->parent].place, point->place)))
            return false;
    if (!route_add(route, point->place))
        return false;
    route_reverse(route);
    return true;
}

static size_t memory_of(const struct jump_search *search)
{
    return search->count * sizeof *search->points +
           search->by_cell.span * sizeof *search->by_cell.slots +
           search->open.count * sizeof *search->open.entries;
}

/* The heap's keys are floats, so the search goes on past the goal until no rounding could hide a
 * shorter route. */
static bool may_improve(const struct jump_search *search)
{
    return search->open.count > 0 && !search->ran_out_of_memory &&
           wend_heap_least_key(&search->open) < search->best_cost * KEY_ROUNDING;
}

wend_status jump_find(struct jump_search *search, const struct floor *floor, struct place start,
                      struct place goal, struct limits limits, struct route *route)
{
    search->floor = floor;
    search->goal = goal;
    search->count = search->open.count = 0;
    search->best_cost = INFINITY;
    search->ran_out_of_memory = false;
    wend_table_clear(&search->by_cell);
    reach(search, (struct jump_point){start, .direction = EVERY_WAY});

    wend_status status = WEND_OK;
    uint64_t expansions = 0;
    while (status == WEND_OK && may_improve(search)) {
        uint32_t number = wend_heap_pop(&search->open);
        struct jump_point *point = &search->points[number];
        if (point->is_expanded ||
            point->cost + octile_distance(point->place, goal) >= search->best_cost - COST_ROUNDING)
            continue;
        point->is_expanded = true;
        expand(search, number);
        if (expansions++ % EXPANSIONS_BETWEEN_POLLS == 0)
            status = check_limits(limits, memory_of(search));
    }
    limits.host->count(limits.host, "expansions", (double)expansions);
    if (status != WEND_OK || search->ran_out_of_memory)
        return status != WEND_OK ? status : WEND_OUT_OF_MEMORY;
    if (isinf(search->best_cost))
        return WEND_NO_PATH;
    return trace(search, route) ? WEND_OK : WEND_OUT_OF_MEMORY;
}

void jump_draw(const struct jump_search *search, const wend_grid *grid, const wend_host *host)
{
    for (size_t i = 1; i < search->count; i++) {
        struct place to = search->points[i].place;
        struct place from = search->points[search->points[i].parent].place;
        struct place elbow = elbow_between(from, to);
        wend_point bend = wend_cell_centre(grid, elbow.x, elbow.y);
        wend_point ends[] = {wend_cell_centre(grid, from.x, from.y), bend, bend,
                             wend_cell_centre(grid, to.x, to.y)};
        host->draw(host, "jumps", WEND_DRAW_SEGMENTS, ends, WEND_COUNT(ends));
    }
}

void jump_free(struct jump_search *search)
{
    free(search->points);
    wend_table_free(&search->by_cell);
    wend_heap_free(&search->open);
    *search = (struct jump_search){0};
}
