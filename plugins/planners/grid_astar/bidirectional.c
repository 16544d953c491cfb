/* The first place that both searches reach need not lie on the cheapest route. Here each adds to a
 * place's cost half of (distance to go - distance from home), after Ikeda and others (1994). The
 * two additions cancel, so the keys of a place sum to the cost of the route through it, and both
 * searches are Dijkstra's on one graph with no negative edge. His stopping rule then holds: once
 * the two least keys sum to the best route's cost, there is no better. */
#include "bidirectional.h"

#include <string.h>

/* Moves are the eight directions and then these. */
enum { TURN_LEFT = DIRECTIONS, TURN_RIGHT, MOVES, THROUGH_DOOR = MOVES };

enum { PAGE_PLACES = 256 };

/* Keys hold only the excess over the plain distance, which a float keeps well, on top of this. It
 * makes ties round to the same key, so that the heap follows one of many equal routes through. */
static const double KEY_FLOOR = 4;

struct mark {
    double cost[2];
    uint8_t move[2];
    bool is_expanded[2];
};

struct page {
    struct mark marks[PAGE_PLACES];
};

static uint32_t number_of(const struct graph *graph, struct place place)
{
    uint32_t cell = (uint32_t)place.y * (uint32_t)graph->floor->width + (uint32_t)place.x;
    return graph->has_headings ? cell * DIRECTIONS + (uint32_t)place.heading : cell;
}

static struct place place_of(const struct graph *graph, uint32_t number)
{
    uint32_t cell = graph->has_headings ? number / DIRECTIONS : number;
    uint32_t width = (uint32_t)graph->floor->width;
    return (struct place){(int32_t)(cell % width), (int32_t)(cell / width),
                          graph->has_headings ? (int32_t)(number % DIRECTIONS) : 0};
}

static struct mark *known_mark(const struct bidirectional_search *search, uint32_t number)
{
    return &search->pages[search->page_numbers[number / PAGE_PLACES] - 1]
                .marks[number % PAGE_PLACES];
}

/* Good until the next call. NULL without memory. */
static struct mark *mark_of(struct bidirectional_search *search, uint32_t number)
{
    uint32_t *page = &search->page_numbers[number / PAGE_PLACES];
    if (*page == 0) {
        if (!WEND_RESERVE(search->pages, search->page_capacity, search->page_count + 1)) {
            search->ran_out_of_memory = true;
            return NULL;
        }
        for (size_t i = 0; i < PAGE_PLACES; i++)
            search->pages[search->page_count].marks[i] = (struct mark){{INFINITY, INFINITY}};
        *page = (uint32_t)++search->page_count;
    }
    return known_mark(search, number);
}

static void reach(struct bidirectional_search *search, enum side side, struct place place,
                  struct mark *mark, double cost, int move)
{
    mark->cost[side] = cost;
    mark->move[side] = (uint8_t)move;
    mark->is_expanded[side] = false;
    if (cost + mark->cost[!side] < search->best_cost) {
        search->best_cost = cost + mark->cost[!side];
        search->meeting = place;
    }
    struct place home = search->ends[side], away = search->ends[!side];
    double lean =
        octile_distance(place, away) - octile_distance(place, home) - octile_distance(home, away);
    search->ran_out_of_memory |= !wend_heap_push(
        &search->open[side], (float)(KEY_FLOOR + cost + lean / 2), number_of(search->graph, place));
}

static bool may_improve(const struct bidirectional_search *search)
{
    if (search->open[START].count == 0 || search->open[GOAL].count == 0 ||
        search->ran_out_of_memory)
        return false;
    double least = (double)wend_heap_least_key(&search->open[START]) +
                   wend_heap_least_key(&search->open[GOAL]) - 2 * KEY_FLOOR +
                   octile_distance(search->ends[START], search->ends[GOAL]);
    return least < search->best_cost - COST_ROUNDING;
}

/* The place after a move, or with `way` -1 the place before it. */
static struct place after(struct place place, int move, int way)
{
    if (move < DIRECTIONS)
        return moved(place, move, way);
    return (struct place){place.x, place.y, turned(place.heading, move == TURN_LEFT ? way : -way)};
}

/* Whether the robot's drive, or the open floor, has such a move. The goal's side drives them the
 * other way. */
static bool exists(const struct graph *graph, enum side side, struct place from, int move)
{
    if (!graph->has_headings)
        return move < DIRECTIONS && floor_allows(graph->floor, from, move);
    if (move >= DIRECTIONS)
        return true;
    int bearing = turned(move, (side == GOAL ? WEST : EAST) - from.heading);
    return is_on_grid(graph, moved(from, move, 1)) &&
           (graph->robot->reverse || STEP_X[bearing] >= 0) &&
           (graph->robot->drive == WEND_HOLONOMIC || STEP_Y[bearing] == 0);
}

static bool is_free(const struct graph *graph, struct place from, struct place to)
{
    if (!graph->has_headings)
        return true;
    wend_pose pose = pose_of(graph, from);
    return wend_motion_is_free(&graph->joiner.collider, wend_frame_of(pose),
                               wend_glide_between(pose, pose_of(graph, to)));
}

static double cost_of(const struct graph *graph, struct place from, struct place to, int move)
{
    const wend_world *world = world_of(graph);
    if (move >= DIRECTIONS)
        return graph->joiner.steerings[0].costs.pivot * (2 * WEND_PI / DIRECTIONS) /
               world->grid.resolution;
    double soft = wend_soft_cost(world->cost[wend_cell_index(&world->grid, from.x, from.y)]) +
                  wend_soft_cost(world->cost[wend_cell_index(&world->grid, to.x, to.y)]);
    return (move % 2 ? WEND_SQRT2 : 1) * (1 + graph->joiner.soft_weight * soft / 2);
}

/* False if the least entry was a stale one. */
static bool expand_next(struct bidirectional_search *search, enum side side)
{
    const struct graph *graph = search->graph;
    uint32_t number = wend_heap_pop(&search->open[side]);
    struct mark *own = known_mark(search, number);
    if (own->is_expanded[side])
        return false;
    own->is_expanded[side] = true;

    double so_far = own->cost[side];
    struct place from = place_of(graph, number);
    for (int move = 0; move < MOVES; move++) {
        if (!exists(graph, side, from, move))
            continue;
        struct place to = after(from, move, 1);
        struct mark *mark = mark_of(search, number_of(graph, to));
        double cost = so_far + cost_of(graph, from, to, move);
        if (mark && cost < mark->cost[side] - COST_ROUNDING && is_free(graph, from, to))
            reach(search, side, to, mark, cost, move);
    }
    return true;
}

static bool begin(struct bidirectional_search *search, const struct doors doors[2])
{
    const struct graph *graph = search->graph;
    const wend_grid *grid = &world_of(graph)->grid;
    size_t count = wend_cell_count(grid) * (graph->has_headings ? DIRECTIONS : 1) / PAGE_PLACES + 1;
    search->number_count = search->page_count = 0;
    if (!WEND_RESERVE(search->page_numbers, search->number_capacity, count))
        return false;
    memset(search->page_numbers, 0, count * sizeof *search->page_numbers);
    search->number_count = count;
    search->best_cost = INFINITY;
    search->ran_out_of_memory = false;
    search->ends[START] = doors[START].items[0].place;
    search->ends[GOAL] = doors[GOAL].items[0].place;

    for (enum side side = START; side <= GOAL; side++) {
        search->open[side].count = 0;
        for (uint32_t i = 0; i < doors[side].count; i++) {
            const struct door *door = &doors[side].items[i];
            struct mark *mark = mark_of(search, number_of(graph, door->place));
            /* No door may beat the heuristic, or its key would be negative. */
            double cost = wend_max(door->curve.cost / grid->resolution,
                                   octile_distance(door->place, search->ends[side]));
            if (mark)
                reach(search, side, door->place, mark, cost, THROUGH_DOOR);
        }
    }
    return true;
}

/* Adds the places from the meeting back to a door, but for those within a straight run. */
static bool trace(const struct bidirectional_search *search, enum side side, struct route *route)
{
    struct place place = search->meeting;
    for (int last_move = THROUGH_DOOR;; place = after(place, last_move, -1)) {
        int move = known_mark(search, number_of(search->graph, place))->move[side];
        if ((move != last_move || move >= DIRECTIONS) && !route_add(route, place))
            return false;
        if (move == THROUGH_DOOR)
            return true;
        last_move = move;
    }
}

static size_t memory_of(const struct bidirectional_search *search)
{
    return search->page_count * sizeof *search->pages +
           search->number_count * sizeof *search->page_numbers +
           (search->open[START].count + search->open[GOAL].count) * sizeof *search->open->entries;
}

wend_status bidirectional_find(struct bidirectional_search *search, const struct graph *graph,
                               const struct doors doors[2], struct limits limits,
                               struct route *route)
{
    search->graph = graph;
    wend_status status = begin(search, doors) ? WEND_OK : WEND_OUT_OF_MEMORY;
    uint64_t expansions = 0;
    while (status == WEND_OK && may_improve(search)) {
        enum side side = search->open[START].count <= search->open[GOAL].count ? START : GOAL;
        if (expand_next(search, side) && expansions++ % EXPANSIONS_BETWEEN_POLLS == 0)
            status = check_limits(limits, memory_of(search));
    }
    limits.host->count(limits.host, "expansions", (double)expansions);
    if (status != WEND_OK || search->ran_out_of_memory)
        return status != WEND_OK ? status : WEND_OUT_OF_MEMORY;
    if (isinf(search->best_cost))
        return WEND_NO_PATH;

    route->count = 0;
    route->cost = search->best_cost;
    if (!trace(search, START, route))
        return WEND_OUT_OF_MEMORY;
    route_reverse(route);
    return trace(search, GOAL, route) ? WEND_OK : WEND_OUT_OF_MEMORY;
}

void bidirectional_draw(const struct bidirectional_search *search, const wend_host *host)
{
    static const char *const overlays[] = {"from start", "from goal"};
    const struct graph *graph = search->graph;
    uint32_t places_a_cell = graph->has_headings ? DIRECTIONS : 1;
    for (size_t number = 0; number < search->number_count * PAGE_PLACES; number += places_a_cell) {
        if (search->page_numbers[number / PAGE_PLACES] == 0)
            continue;
        const struct mark *marks = known_mark(search, (uint32_t)number);
        wend_point centre = wend_position(pose_of(graph, place_of(graph, (uint32_t)number)));
        for (enum side side = START; side <= GOAL; side++) {
            bool is_expanded = false;
            for (uint32_t i = 0; i < places_a_cell; i++)
                is_expanded |= marks[i].is_expanded[side];
            if (is_expanded)
                host->draw(host, overlays[side], WEND_DRAW_POINTS, &centre, 1);
        }
    }
}

void bidirectional_free(struct bidirectional_search *search)
{
    wend_heap_free(&search->open[START]);
    wend_heap_free(&search->open[GOAL]);
    free(search->pages);
    free(search->page_numbers);
    *search = (struct bidirectional_search){0};
}
