#include "planning.h"

#define POINT "{drive: holonomic, radius: 0, max_speed: 1}"

/* Over two words of bits each way, and a multiple of neither. */
enum { WIDTH = 150, HEIGHT = 131, CELLS = WIDTH * HEIGHT, SOLID = 100 };

static wend_stack *open_with(const char *robot, const char *keys, const char *map)
{
    return open_planner((struct set_up){"grid_astar", robot, keys, .tolerance = 0.001}, map);
}

/* Cells of one metre: boxes, half of them soft if asked, under a sprinkling of solid cells. */
static const char *write_clutter(wend_random *random, double sprinkling, bool has_soft_costs)
{
    static char image[32 + CELLS];
    int head = sprintf(image, "P5 %d %d %d\n", WIDTH, HEIGHT, SOLID);
    memset(image + head, 0, CELLS);
    for (int box = 0; box < 60; box++) {
        uint32_t x = wend_random_index(random, WIDTH - 20), wide = wend_random_index(random, 20);
        uint32_t y = wend_random_index(random, HEIGHT - 20), tall = wend_random_index(random, 20);
        int grey = has_soft_costs && box % 2 ? (int)wend_random_index(random, SOLID) : SOLID;
        for (size_t row = y; row <= y + tall; row++)
            memset(image + head + row * WIDTH + x, grey, wide + 1);
    }
    for (int i = 0; i < sprinkling * CELLS; i++)
        image[head + (int)wend_random_index(random, CELLS)] = SOLID;
    write_bytes("clutter.pgm", image, (size_t)head + CELLS);
    return "{image: clutter.pgm, resolution: 1, origin: [0, 0, 0], mode: scale, negate: 1, "
           "free_thresh: 0, occupied_thresh: 1}";
}

static bool is_free(const wend_world *world, int x, int y)
{
    return x >= 0 && y >= 0 && x < WIDTH && y < HEIGHT && !wend_is_solid(world, x, y);
}

/* Dijkstra's algorithm, with the frontier in a plain list. Soft costs weigh the default, 2. */
static void find_costs(const wend_world *world, int source, double costs[CELLS])
{
    static int frontier[CELLS];
    for (int i = 0; i < CELLS; i++)
        costs[i] = i == source ? 0 : INFINITY;
    frontier[0] = source;
    for (int count = 1; count > 0;) {
        int least = 0;
        for (int i = 1; i < count; i++)
            least = costs[frontier[i]] < costs[frontier[least]] ? i : least;
        int from = frontier[least], x = from % WIDTH, y = from / WIDTH;
        frontier[least] = frontier[--count];
        for (int i = 0; i < 9; i++) {
            int to_x = x + i % 3 - 1, to_y = y + i / 3 - 1, to = to_y * WIDTH + to_x;
            if (!is_free(world, to_x, to_y) || !is_free(world, x, to_y) || !is_free(world, to_x, y))
                continue;
            double factor = 1 + wend_soft_cost(world->cost[from]) + wend_soft_cost(world->cost[to]);
            if (isinf(costs[to]))
                frontier[count++] = to;
            costs[to] = wend_min(costs[to], costs[from] + factor * hypot(to_x - x, to_y - y));
        }
    }
}

static int random_free_cell(const wend_world *world, wend_random *random)
{
    for (;;) {
        int cell = (int)wend_random_index(random, CELLS);
        if (is_free(world, cell % WIDTH, cell / WIDTH))
            return cell;
    }
}

static wend_pose centre_of(int cell, double yaw)
{
    int x = cell % WIDTH, y = cell / WIDTH;
    return POSE(x + 0.5, y + 0.5, yaw);
}

enum { JUMPING, BOTH_WAYS, WITH_SOFT_COSTS, SEARCHES };

START_TEST(a_point_gets_the_cost_that_dijkstra_finds)
{
    static const double sprinklings[] = {0, 0.01, 0.1, 0.3};
    static double costs[CELLS];
    wend_random random = {(uint64_t)_i};
    int walled_in_count = 0;
    for (size_t map = 0; map < WEND_COUNT(sprinklings); map++) {
        wend_stack *stack =
            open_with(POINT, _i == BOTH_WAYS ? "jump_points: false" : "",
                      write_clutter(&random, sprinklings[map], _i == WITH_SOFT_COSTS));
        int start = random_free_cell(world_of(stack), &random);
        find_costs(world_of(stack), start, costs);
        for (int query = 0; query < 60; query++) {
            int goal = random_free_cell(world_of(stack), &random);
            struct trial *trial = plan_to(stack, centre_of(start, 0), centre_of(goal, NAN));
            assert_status(trial->status, isinf(costs[goal]) ? WEND_NO_PATH : WEND_OK, trial->error);
            walled_in_count += isinf(costs[goal]) != 0;
            if (isinf(costs[goal]))
                ck_assert_double_eq(counter(trial->plan, "expansions"), 0);
            else
                assert_near(_i == WITH_SOFT_COSTS ? trial->plan->cost : trial_length(trial),
                            costs[goal], 1e-6);
        }
    }
    ck_assert(walled_in_count > 0 && walled_in_count < 120);
}
END_TEST

START_TEST(jumping_expands_a_small_share_of_the_cells)
{
    const char *map = write_random_map("cells.yaml", 3, 40);
    wend_stack *jumping = open_with(DISC, "", map);
    wend_stack *stepping = open_with(DISC, "jump_points: false", map);
    wend_random random = {3};
    double jumps = 0, steps = 0;
    for (int i = 0; i < 10; i++) {
        wend_pose start = random_free_pose(jumping, &random, 0.5);
        wend_pose goal = random_free_pose(jumping, &random, 0.5);
        jumps += counter(solved(jumping, start, goal)->plan, "expansions");
        steps += counter(solved(stepping, start, goal)->plan, "expansions");
    }
    ck_assert(jumps > 0 && 20 * jumps < steps);
}
END_TEST

START_TEST(line_of_sight_straightens_all_but_a_point_unless_told_otherwise)
{
    const double straight = hypot(12, 5), on_grid = 7 + 5 * WEND_SQRT2;
    const struct {
        const char *robot, *keys;
        double length;
    } cases[] = {{DISC, "", straight},
                 {DIFFERENTIAL, "", straight},
                 {DISC, "smoothing: never", on_grid},
                 {POINT, "", on_grid},
                 {POINT, "smoothing: always", straight}};
    for (size_t i = 0; i < WEND_COUNT(cases); i++) {
        wend_stack *stack = open_with(cases[i].robot, cases[i].keys, OPEN_FLOOR);
        assert_near(trial_length(solved(stack, POSE(3.025, 3.025, 0), POSE(15.025, 8.025, 1))),
                    cases[i].length, 1e-6);
    }
}
END_TEST

static const char *const OBLONGS[] = {
    DIFFERENTIAL, HOLONOMIC, "{drive: differential, reverse: false, " BOX_BODY ", " LIMITS "}",
    "{drive: holonomic, reverse: false, " BOX_BODY ", " LIMITS "}"};

START_TEST(it_squeezes_through_a_gap_too_narrow_to_turn_in)
{
    const char *map = "bounds: [0, 0, 6, 4]\nobstacles: [[[2.5, 0], [3.5, 0], [3.5, 2], [2.5, 2]],"
                      " [[2.5, 2.65], [3.5, 2.65], [3.5, 4], [2.5, 4]]]";
    const wend_pose start = POSE(1, 1, 2), goal = POSE(5, 1, -1);
    for (int i = 0; i < 2; i++) {
        wend_stack *stack = open_with(OBLONGS[_i], i ? "smoothing: never" : "", map);
        ck_assert_double_gt(least_gap(stack, solved(stack, start, goal)), 0);
    }
    struct trial *trial = plan_to(open_with(OBLONGS[_i], "squeeze: false", map), start, goal);
    assert_status(trial->status, WEND_NO_PATH, trial->error);
}
END_TEST

START_TEST(it_leaves_and_reaches_poses_alongside_a_wall)
{
    wend_stack *stack = open_with(OBLONGS[_i], "", OPEN_FLOOR);
    struct trial *trial = solved(stack, POSE(3, 0.3, 0), POSE(15, 11.7, WEND_PI));
    ck_assert_double_gt(least_gap(stack, trial), 0);
}
END_TEST

START_TEST(it_refuses_a_car_by_name)
{
    wend_stack *stack = NULL;
    wend_error error;
    assert_status(try_stack("robot: " CAR "\nplanner: grid_astar", &stack, &error),
                  WEND_UNSUPPORTED, error);
    assert_contains(error.text, "\"grid_astar\" does not support ackermann robots");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_point_gets_the_cost_that_dijkstra_finds, 0, SEARCHES);
    tcase_add_test(tests, jumping_expands_a_small_share_of_the_cells);
    tcase_add_test(tests, line_of_sight_straightens_all_but_a_point_unless_told_otherwise);
    tcase_add_loop_test(tests, it_squeezes_through_a_gap_too_narrow_to_turn_in, 0,
                        WEND_COUNT(OBLONGS));
    tcase_add_loop_test(tests, it_leaves_and_reaches_poses_alongside_a_wall, 0,
                        WEND_COUNT(OBLONGS));
    tcase_add_test(tests, it_refuses_a_car_by_name);
}
