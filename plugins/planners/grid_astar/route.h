/* Ways over the grid, as both searches give them. Lengths and costs are in cells. */
#ifndef GRID_ASTAR_ROUTE_H
#define GRID_ASTAR_ROUTE_H

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>
#include <wend/planner.h>

/* Counter-clockwise from +x, so the odd ones are diagonal. They serve as headings too. */
enum { EAST = 0, NORTH = 2, WEST = 4, SOUTH = 6, DIRECTIONS = 8 };

static const int32_t STEP_X[DIRECTIONS] = {1, 1, 0, -1, -1, -1, 0, 1};
static const int32_t STEP_Y[DIRECTIONS] = {0, 1, 1, 1, 0, -1, -1, -1};

/* Sums of the same steps in another order differ by less than this. */
static const double COST_ROUNDING = 1e-9;

enum { EXPANSIONS_BETWEEN_POLLS = 64 };

/* The heading is 0 in a search that has none. */
struct place {
    int32_t x, y, heading;
};

/* Each place lies straight or diagonally on from the last, or is the last in another heading. */
struct route {
    struct place *places;
    size_t count, capacity;
    double cost;
};

struct limits {
    const wend_host *host;
    uint64_t memory; /* 0 for none */
};

static inline int turned(int direction, int eighths)
{
    return (direction + eighths + DIRECTIONS) % DIRECTIONS;
}

static inline struct place moved(struct place place, int direction, int32_t steps)
{
    return (struct place){place.x + steps * STEP_X[direction], place.y + steps * STEP_Y[direction],
                          place.heading};
}

static inline double octile_distance(struct place a, struct place b)
{
    double across = abs(a.x - b.x), up = abs(a.y - b.y);
    return wend_max(across, up) + (WEND_SQRT2 - 1) * wend_min(across, up);
}

/* False without memory. */
static inline bool route_add(struct route *route, struct place place)
{
    if (!WEND_RESERVE(route->places, route->capacity, route->count + 1))
        return false;
    route->places[route->count++] = place;
    return true;
}

static inline void route_reverse(struct route *route)
{
    for (size_t i = 0; i < route->count / 2; i++) {
        struct place spare = route->places[i];
        route->places[i] = route->places[route->count - 1 - i];
        route->places[route->count - 1 - i] = spare;
    }
}

static inline wend_status check_limits(struct limits limits, size_t memory)
{
    if (limits.memory && memory > limits.memory)
        return WEND_OUT_OF_MEMORY;
    return limits.host->should_stop(limits.host);
}

#endif
