/* The bounds that ara_star reports, against a plain Dijkstra of this file's own over the same
 * graph. The graph is compiled in, since a plugin exports nothing. */
#include "support/support.h"

/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "../../../plugins/planners/ara_star/floor.c"
#include "../../../plugins/planners/ara_star/generate.c"
#include "../../../plugins/planners/ara_star/heuristic.c"
#include "../../../plugins/planners/ara_star/hops.c"
#include "../../../plugins/planners/ara_star/joins.c"
#include "../../../plugins/planners/ara_star/lattice.c"
#include "../../../plugins/planners/ara_star/model.c"
#include "../../../plugins/planners/ara_star/search.c"
#include "../../../plugins/planners/ara_star/spline.c"
/* NOLINTEND(bugprone-suspicious-include) */

enum { MOST_STATES = 1 << 16, SPACING_CELLS = 5 };
static const double COST_ROUNDING = 1e-4;

/* It verifies every edge at once and never steers by the estimate, which it checks on the way. */
static double dijkstra(struct graph graph)
{
    static double costs[MOST_STATES];
    static bool is_done[MOST_STATES];
    for (size_t i = 0; i < MOST_STATES; i++) {
        costs[i] = i == START_STATE ? 0 : INFINITY;
        is_done[i] = false;
    }
    wend_heap open = {0};
    struct edges edges = {0};
    bool is_sound = wend_heap_push(&open, 0, START_STATE), is_consistent = true;
    while (is_sound && open.count > 0 && !is_done[GOAL_STATE]) {
        uint32_t state = wend_heap_pop(&open);
        if (is_done[state])
            continue;
        is_done[state] = true;
        is_sound = graph.list_edges(graph.self, state, &edges);
        for (size_t i = 0; is_sound && i < edges.count; i++) {
            struct edge edge = edges.items[i];
            is_consistent &= graph.estimate(graph.self, state) <=
                             edge.cost + graph.estimate(graph.self, edge.to) + COST_ROUNDING;
            is_sound = edge.to < MOST_STATES;
            if (!is_sound || is_done[edge.to])
                continue;
            double cost = graph.verify(graph.self, state, edge);
            is_sound = edge.is_certain ? cost == edge.cost : cost >= edge.cost - COST_ROUNDING;
            if (costs[state] + cost < costs[edge.to]) {
                costs[edge.to] = costs[state] + cost;
                is_sound &= wend_heap_push(&open, (float)costs[edge.to], edge.to);
            }
        }
    }
    wend_heap_free(&open);
    free(edges.items);
    ck_assert_msg(is_sound, "an edge is not what the graph said it was");
    ck_assert_msg(is_consistent, "the estimate falls by more than an edge costs");
    return costs[GOAL_STATE];
}

static double optimum_of(const wend_stack *stack, wend_pose start, wend_pose goal)
{
    const wend_world *world = world_of(stack);
    struct model model;
    model_init(&model, stack->components[WEND_KIND_PLANNER].items[0].settings, &stack->robot);
    struct lattice lattice = {world->grid.resolution, SPACING_CELLS,
                              SPACING_CELLS * world->grid.resolution};
    struct hops hops = {0};
    wend_error error;
    assert_ok(lattice_generate(&lattice, &model, &error), error);
    ck_assert(hops_build(&hops, &lattice, &model));

    struct floor floor = {0};
    struct graph graph;
    struct floor_query query = {.world = world,
                                .host = &stack->planning.planner->host,
                                .model = &model,
                                .lattice = &lattice,
                                .hops = &hops,
                                .start = start,
                                .goal = goal_at(stack, goal).pose,
                                .any_heading = isnan(goal.yaw)};
    ck_assert(floor_begin(&floor, query, &graph));
    double optimum = dijkstra(graph);
    floor_free(&floor);
    lattice_free(&lattice);
    free(hops.items);
    return optimum;
}

static const char *write_cluttered_room(wend_random *random)
{
    enum { WIDTH = 170, HEIGHT = 120, BOXES = 5, BOX_SIDE = 12 };
    static uint8_t cells[WIDTH * HEIGHT];
    for (int box = 0; box < BOXES; box++) {
        size_t x = wend_random_index(random, WIDTH - BOX_SIDE);
        size_t y = wend_random_index(random, HEIGHT - BOX_SIDE);
        for (size_t row = y; row < y + BOX_SIDE; row++)
            memset(&cells[row * WIDTH + x], 100, BOX_SIDE);
    }
    return write_cell_map("room.yaml", 0.05, WIDTH, HEIGHT, cells);
}

START_TEST(every_reported_cost_is_within_its_bound_of_dijkstra)
{
    static const char *const robots[] = {DIFFERENTIAL, HOLONOMIC, CAR};
    wend_random random = {(uint64_t)_i};
    wend_stack *stack = open_stack(
        format("robot: %s\nplanner: {plugin: ara_star, spacing: %d, refinements: 0, epsilon_step: "
               "0.05}\nplanning: {time_limit: 100}\n%s",
               robots[_i % 3], SPACING_CELLS, _i < 3 ? "" : "layers: [static, inflation]"),
        write_cluttered_room(&random));
    int costlier_paths = 0;
    for (int query = 0; query < 3; query++) {
        wend_pose start = random_free_pose(stack, &random, 0.3), goal = start;
        while (wend_pose_distance(start, goal) < 3)
            goal = random_free_pose(stack, &random, 0.3);
        goal.yaw = query == 2 ? NAN : goal.yaw;
        const struct trial *trial = plan_to(stack, start, goal);
        assert_ok(trial->status, trial->error);
        double optimum = optimum_of(stack, start, goal), last_cost = INFINITY, last_bound = 3;
        for (uint32_t i = 0; i < trial->plan->improvement_count; i++) {
            struct improvement step = trial->plan->improvements[i];
            ck_assert_double_ge(step.cost, optimum * (1 - COST_ROUNDING));
            ck_assert_double_le(step.cost, step.bound * optimum * (1 + COST_ROUNDING));
            ck_assert_double_le(step.cost, last_cost);
            ck_assert_double_le(step.bound, last_bound);
            costlier_paths += step.cost > 1.01 * optimum;
            last_cost = step.cost;
            last_bound = step.bound;
        }
        ck_assert_double_eq(last_bound, 1);
    }
    ck_assert_int_gt(costlier_paths, 0);
}
END_TEST

/* A graph that is no lattice: a grid with random costs, half of whose edges need verifying. */
enum { SIDE = 60 };

struct field {
    float weights[SIDE * SIDE];
    uint16_t expanded_in[SIDE * SIDE];
    const struct search *search;
    int repeats; /* of an expansion within one round */
};

/* The corners at either end of the diagonal are the start and the goal. It is its own inverse. */
static uint32_t renumbered(uint32_t number)
{
    return number == GOAL_STATE ? SIDE * SIDE - 1 : number == SIDE * SIDE - 1 ? GOAL_STATE : number;
}

static bool list_field_edges(void *self, uint32_t state, struct edges *edges)
{
    struct field *field = self;
    if (field->search) {
        field->repeats += field->expanded_in[state] == field->search->round;
        field->expanded_in[state] = field->search->round;
    }
    edges->count = 0;
    if (!WEND_RESERVE(edges->items, edges->capacity, 4))
        return false;
    int32_t cell = (int32_t)renumbered(state);
    for (int32_t way = 0; way < 4; way++) {
        int32_t x = cell % SIDE + (way == 0) - (way == 1),
                y = cell / SIDE + (way == 2) - (way == 3);
        if (x < 0 || y < 0 || x >= SIDE || y >= SIDE)
            continue;
        uint32_t to = renumbered((uint32_t)(y * SIDE + x));
        edges->items[edges->count++] =
            (struct edge){to, 0, to % 2 ? field->weights[to] : 1, to % 2};
    }
    return true;
}

static float verify_field_edge(void *self, uint32_t from, struct edge edge)
{
    (void)from;
    return ((struct field *)self)->weights[edge.to];
}

static float estimate_on_field(void *self, uint32_t state)
{
    (void)self;
    uint32_t cell = renumbered(state), steps = 2 * (SIDE - 1) - cell % SIDE - cell / SIDE;
    return (float)steps;
}

START_TEST(later_rounds_reuse_the_search_and_none_expands_a_state_twice)
{
    static struct field field;
    wend_random random = {(uint64_t)_i};
    for (size_t i = 0; i < WEND_COUNT(field.weights); i++)
        field.weights[i] = (float)(1 + wend_random_index(&random, 6));
    struct graph graph = {&field, list_field_edges, verify_field_edge, estimate_on_field};
    double optimum = dijkstra(graph);

    struct search search = {0}, fresh = {0};
    uint64_t fresh_expansions = 0;
    ck_assert(search_begin(&search, graph, 3));
    for (int tenths = 30; tenths >= 10; tenths--) {
        double epsilon = tenths / 10.0;
        ck_assert(tenths == 30 || search_next_round(&search, epsilon));
        field.search = &search;
        ck_assert_int_eq(search_advance(&search, UINT32_MAX), SEARCH_ROUND_DONE);
        ck_assert_double_le(search_path_cost(&search), epsilon * optimum);
        ck_assert_double_le(search_least_cost(&search), optimum + COST_ROUNDING);

        field.search = NULL;
        ck_assert(search_begin(&fresh, graph, epsilon));
        ck_assert_int_eq(search_advance(&fresh, UINT32_MAX), SEARCH_ROUND_DONE);
        fresh_expansions += fresh.expansions;
    }
    ck_assert_double_eq(search_path_cost(&search), optimum);
    ck_assert_int_eq(field.repeats, 0);
    ck_assert_uint_lt(search.expansions, fresh_expansions / 2);
    search_free(&search);
    search_free(&fresh);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_reported_cost_is_within_its_bound_of_dijkstra, 0, 6);
    tcase_add_loop_test(tests, later_rounds_reuse_the_search_and_none_expands_a_state_twice, 0, 8);
}
