/* What every bundled planner must do, for every robot that it declares. Set WEND_TEST_PLANNER to a
 * name to try just that one. */
#include "host/locations.h"
#include "planning.h"

#include <pthread.h>
#include <wend/kit/collision.h>

static const struct robot {
    int32_t drive;
    const char *yaml;
} ROBOTS[] = {
    {WEND_HOLONOMIC, DISC},
    {WEND_HOLONOMIC, HOLONOMIC},
    {WEND_DIFFERENTIAL, DIFFERENTIAL},
    {WEND_DIFFERENTIAL, "{drive: differential, reverse: false, radius: 0.3, " LIMITS "}"},
    {WEND_ACKERMANN, CAR},
    {WEND_ACKERMANN, "{drive: ackermann, reverse: false, min_turning_radius: 0.6, wheelbase: 0.4, "
                     "radius: 0.3, " LIMITS "}"},
};

static struct pairing {
    char planner[32];
    const struct robot *robot;
} pairings[128];
static int pairing_count;

static const wend_pose LEFT = {4, 3, 0.3}, RIGHT = {16, 3, -0.4};

static wend_stack *open_with(int index, const char *robot, const char *more, const char *map)
{
    return open_planner((struct set_up){pairings[index].planner, robot, .more = more}, map);
}

static wend_stack *open_pairing(int index, const char *more, const char *map)
{
    return open_with(index, pairings[index].robot->yaml, more, map);
}

static struct trial *succeeded(int index, struct trial *trial)
{
    ck_assert_msg(trial->status == WEND_OK, "%s with %s: %s", pairings[index].planner,
                  pairings[index].robot->yaml, trial->error.text);
    return trial;
}

static bool are_identical(const struct trial *a, const struct trial *b)
{
    return a->rows.count == b->rows.count &&
           memcmp((const char *)a->rows.states, (const char *)b->rows.states,
                  a->rows.count * sizeof(wend_state)) == 0;
}

START_TEST(it_solves_random_maps_without_touching_anything)
{
    for (uint64_t seed = 0; seed < 3; seed++) {
        wend_stack *stack = open_pairing(_i, "", write_random_map("cells.yaml", seed, 20));
        wend_random random = {seed};
        for (int query = 0; query < 3; query++) {
            wend_pose start = random_free_pose(stack, &random, 1),
                      goal = random_free_pose(stack, &random, 1);
            goal.yaw = query == 2 ? NAN : goal.yaw;
            ck_assert_double_gt(least_gap(stack, succeeded(_i, plan_to(stack, start, goal))), 0);
        }
    }
}
END_TEST

START_TEST(odd_footprints_stay_clear_whatever_the_inflation)
{
    static const char *const bodies[] = {
        "footprint: [[-0.1, -0.15], [1.5, -0.15], [1.5, 0.15], [-0.1, 0.15]]",
        "radius: 0.25, centre: [0.4, 0.2]",
        "footprint: [[-0.3, -0.4], [1, -0.4], [1, -0.3], [0.2, -0.3], [0.2, 0.3], [1, 0.3], [1, "
        "0.4], [-0.3, 0.4]]"};
    for (size_t i = 0; i < WEND_COUNT(bodies); i++) {
        write_file("robot.yaml", pairings[_i].robot->yaml);
        write_file("odd.yaml", format("{extends: robot.yaml, %s}", bodies[i]));
        wend_stack *stack = open_with(
            _i, "odd.yaml", "layers: [static, {plugin: inflation, inflation_radius: 0.05}]", WALL);
        ck_assert_double_gt(least_gap(stack, succeeded(_i, plan_to(stack, LEFT, RIGHT))), 0);
    }
}
END_TEST

START_TEST(it_keeps_the_hard_padding)
{
    wend_stack *stack = open_pairing(
        _i, "layers: [static, {plugin: inflation, safety_distance: 0.2, inflation_radius: 0}]",
        WALL);
    ck_assert_double_ge(least_gap(stack, succeeded(_i, plan_to(stack, LEFT, RIGHT))), 0.2);
}
END_TEST

START_TEST(a_start_in_the_padding_gets_out_without_going_deeper)
{
    wend_stack *stack =
        open_pairing(_i, "layers: [static, {plugin: inflation, safety_distance: 0.1}]", WALL);
    wend_pose start = POSE(4, stack->planning.body.core.radius + 0.06, 0);
    ck_assert_double_ge(least_gap(stack, succeeded(_i, plan_to(stack, start, RIGHT))), 0.058);
}
END_TEST

START_TEST(a_walled_in_goal_is_no_path_at_once)
{
    wend_stack *stack = open_pairing(_i, "",
                                     "bounds: [0, 0, 60, 60]\nobstacles: [[[50, 0], [50.1, 0], "
                                     "[50.1, 8], [60, 8], [60, 8.1], [50, 8.1]]]");
    struct trial *trial = plan_to(stack, LEFT, POSE(55, 4, 0));
    assert_status(trial->status, WEND_NO_PATH, trial->error);
    ck_assert_double_lt(counter(trial->plan, "expansions"), 5000);
}
END_TEST

START_TEST(a_goal_within_tolerance_needs_no_loop)
{
    wend_stack *stack = open_pairing(_i, "", WALL);
    ck_assert_double_eq(trial_length(succeeded(_i, plan_to(stack, LEFT, LEFT))), 0);
    ck_assert_double_le(
        trial_length(succeeded(_i, plan_to(stack, POSE(4, 3, 0), POSE(4, 3.05, 0)))), 0.06);
}
END_TEST

START_TEST(it_passes_via_points_in_order)
{
    wend_stack *stack = open_pairing(_i, "", WALL);
    wend_goal goals[] = {goal_at(stack, POSE(16, 9, NAN)), goal_at(stack, POSE(4, 9, WEND_PI)),
                         goal_at(stack, RIGHT)};
    struct trial *trial = succeeded(_i, plan_query(stack, (struct trial_query){LEFT, goals, 3}));
    uint32_t next = 0;
    for (uint32_t i = 0; i < trial->rows.count && next < 3; i++)
        next += wend_pose_distance(trial->rows.states[i].pose, goals[next].pose) < 0.1;
    ck_assert_uint_eq(next, 3);
}
END_TEST

START_TEST(it_goes_round_a_patch_of_soft_cost)
{
    enum { WIDTH = 200, HEIGHT = 120 };
    static char image[32 + WIDTH * HEIGHT];
    int head = sprintf(image, "P5 %d %d 100\n", WIDTH, HEIGHT);
    for (int y = 50; y < 70; y++)
        memset(&image[head + y * WIDTH + 60], 99, 80);
    write_bytes("mud.pgm", image, (size_t)head + (size_t)WIDTH * HEIGHT);
    wend_stack *stack = open_pairing(_i, "",
                                     "{image: mud.pgm, resolution: 0.1, origin: [0, 0, 0], mode: "
                                     "scale, negate: 1, free_thresh: 0, occupied_thresh: 1}");
    struct trial *trial = succeeded(_i, plan_to(stack, POSE(2, 6, 0), POSE(18, 6, 0)));
    double in_mud = 0;
    for (uint32_t i = 1; i < trial->rows.count; i++)
        in_mud += wend_path_length(&trial->rows.states[i - 1], 2) *
                  wend_soft_cost_at(world_of(stack), wend_position(trial->rows.states[i].pose));
    ck_assert_msg(in_mud < 2, "%s spends %.1f m of 8 in the mud", pairings[_i].planner, in_mud);
}
END_TEST

START_TEST(far_coordinates_and_wound_up_headings_give_the_same_path)
{
    const double far = 1 << 30;
    wend_stack *near = open_pairing(_i, "", OPEN_FLOOR "circles: [[10, 3, 2]]");
    wend_stack *shifted = open_pairing(_i, "",
                                       format("bounds: [%f, %f, %f, %f]\ncircles: [[%f, %f, 2]]",
                                              far, -far, far + 20, 12 - far, far + 10, 3 - far));
    struct trial *a = succeeded(_i, plan_to(near, LEFT, RIGHT));
    struct trial *b =
        succeeded(_i, plan_to(shifted, POSE(LEFT.x + far, LEFT.y - far, LEFT.yaw + 4 * WEND_PI),
                              POSE(RIGHT.x + far, RIGHT.y - far, RIGHT.yaw - 2 * WEND_PI)));
    ck_assert_uint_eq(a->rows.count, b->rows.count);
    for (uint32_t i = 0; i < a->rows.count; i++) {
        wend_pose there = b->rows.states[i].pose;
        ck_assert_double_lt(
            wend_pose_distance(a->rows.states[i].pose, POSE(there.x - far, there.y + far, 0)),
            1e-4);
    }
}
END_TEST

struct racer {
    wend_stack *stack;
    struct trial trial;
};

static void *race(void *argument)
{
    struct racer *racer = argument;
    wend_goal goal = goal_at(racer->stack, RIGHT);
    trial_plan(&racer->trial, racer->stack, &(struct trial_query){LEFT, &goal, 1, .seed = 7});
    return NULL;
}

START_TEST(four_at_once_give_one_answer_whatever_came_before)
{
    struct racer racers[4];
    pthread_t threads[4];
    for (int i = 0; i < 4; i++)
        racers[i] = (struct racer){open_pairing(_i, "", WALL), trial_new("", "", 0)};
    succeeded(_i, plan_to(racers[0].stack, POSE(17, 9, 2), RIGHT));
    succeeded(_i, plan_to(racers[0].stack, RIGHT, POSE(3, 9, 2)));
    for (int i = 0; i < 4; i++)
        pthread_create(&threads[i], NULL, race, &racers[i]);
    for (int i = 0; i < 4; i++)
        pthread_join(threads[i], NULL);
    for (int i = 3; i >= 0; i--) {
        ck_assert(are_identical(succeeded(_i, &racers[i].trial), &racers[0].trial));
        trial_free(&racers[i].trial);
    }
}
END_TEST

/* Eight walls to wind round, which no search gets through between two looks at the clock. */
static const char *maze(void)
{
    const char *text = "bounds: [0, 0, 45, 30]\nobstacles:\n";
    for (int i = 1; i <= 8; i++)
        text = format("%s  - [[%d, %d], [%d.2, %d], [%d.2, %d], [%d, %d]]\n", text, 5 * i,
                      i % 2 * 4, 5 * i, i % 2 * 4, 5 * i, 26 + i % 2 * 4, 5 * i, 26 + i % 2 * 4);
    return text;
}

START_TEST(it_heeds_the_deadline_and_cancellation)
{
    wend_stack *stack = open_pairing(_i, "planning: {time_limit: 1e-9}", maze());
    struct trial *trial = plan_to(stack, POSE(2.5, 15, 1.5), POSE(42.5, 15, 1.5));
    assert_status(trial->status, WEND_TIMEOUT, trial->error);

    static atomic_bool cancelled = true;
    stack = open_pairing(_i, "", maze());
    stack->plan.cancelled = &cancelled;
    trial = plan_to(stack, POSE(2.5, 15, 1.5), POSE(42.5, 15, 1.5));
    assert_status(trial->status, WEND_CANCELLED, trial->error);
}
END_TEST

START_TEST(it_stops_at_the_memory_limit_and_plans_well_afterwards)
{
    wend_stack *stack = open_pairing(_i, "", maze());
    wend_pose start = POSE(2.5, 15, 1.5), goal = POSE(12.5, 15, 1.5);
    wend_error error;
    assert_status(plan_within_a_byte(stack, start, goal, &error), WEND_OUT_OF_MEMORY, error);
    assert_contains(error.text, "ran out of memory");
    succeeded(_i, plan_to(stack, start, goal));
}
END_TEST

/* Coordinates beyond 15 bits, on a map that is quick to make. */
START_TEST(it_plans_at_the_far_end_of_the_longest_map)
{
    enum { LONG = 65000, SHORT = 12 };
    static uint8_t cells[LONG * SHORT];
    bool is_upright = _i % 2;
    for (int across = 0; across < SHORT / 2; across++)
        cells[is_upright ? (LONG - 20) * SHORT + across : across * LONG + LONG - 20] = 100;
    wend_stack *stack = open_pairing(_i, "",
                                     write_cell_map("long.yaml", 0.5, is_upright ? SHORT : LONG,
                                                    is_upright ? LONG : SHORT, cells));
    double from = LONG * 0.5 - 16, to = from + 12;
    struct trial *trial = is_upright ? plan_to(stack, POSE(1.5, from, 1.5), POSE(1.5, to, 1.5))
                                     : plan_to(stack, POSE(from, 1.5, 0), POSE(to, 1.5, 0));
    ck_assert_double_gt(least_gap(stack, succeeded(_i, trial)), 0);
}
END_TEST

START_TEST(a_lone_cell_on_the_straight_line_is_avoided)
{
    enum { WIDTH = 400, HEIGHT = 200 };
    static uint8_t cells[WIDTH * HEIGHT];
    cells[HEIGHT / 2 * WIDTH + WIDTH / 2] = 100;
    wend_stack *stack =
        open_pairing(_i, "", write_cell_map("speck.yaml", 0.02, WIDTH, HEIGHT, cells));
    struct trial *trial = plan_to(stack, POSE(1, 2.01, 0), POSE(7, 2.01, 0));
    ck_assert_double_gt(least_gap(stack, succeeded(_i, trial)), 0);
}
END_TEST

START_TEST(it_draws_its_search_and_plans_the_same_when_watched)
{
    wend_stack *stack = open_pairing(_i, "", WALL);
    struct trial *unwatched = succeeded(_i, plan_to(stack, LEFT, RIGHT));
    struct sketch sketch = {0};
    stack->planning.planner->sketch = &sketch;
    ck_assert(are_identical(unwatched, succeeded(_i, plan_to(stack, LEFT, RIGHT))));
    ck_assert(sketch.count > 0 && sketch.overlays[0].count > 0);
    sketch_free(&sketch);
}
END_TEST

START_TEST(it_sees_a_change_in_the_world)
{
    wend_stack *stack = open_pairing(_i,
                                     "layers: [static, {plugin: blocks, blocks: [{min: [9.9, 0], "
                                     "max: [10.1, 8], from: 1, until: 2}]}]",
                                     OPEN_FLOOR);
    for (int now = 0; now < 3; now++) {
        wend_error error;
        assert_ok(world_builder_update(&stack->builder, now, LEFT, &error), error);
        ck_assert_int_eq(trial_length(succeeded(_i, plan_to(stack, LEFT, RIGHT))) > 15.5, now == 1);
    }
}
END_TEST

static void list_pairings(void)
{
    const char *folder = shipped_plugin_folder(), *only = getenv("WEND_TEST_PLANNER");
    struct catalog catalog = {0};
    wend_error error;
    catalog_scan(&catalog, &(struct search_path){&folder, 1}, &error);
    for (size_t i = 0; i < catalog.count; i++) {
        const wend_plugin *plugin = &catalog.plugins[i].descriptor;
        if (plugin->kind != WEND_KIND_PLANNER || (only && strcmp(only, plugin->name) != 0))
            continue;
        for (const struct robot *robot = ROBOTS; robot < ROBOTS + WEND_COUNT(ROBOTS); robot++) {
            snprintf(pairings[pairing_count].planner, sizeof pairings[0].planner, "%s",
                     plugin->name);
            pairings[pairing_count].robot = robot;
            pairing_count += (plugin->drives & WEND_DRIVE_BIT(robot->drive)) != 0;
        }
    }
    catalog_free(&catalog);
}

void add_tests(TCase *tests)
{
    list_pairings();
    tcase_add_loop_test(tests, it_solves_random_maps_without_touching_anything, 0, pairing_count);
    tcase_add_loop_test(tests, odd_footprints_stay_clear_whatever_the_inflation, 0, pairing_count);
    tcase_add_loop_test(tests, it_keeps_the_hard_padding, 0, pairing_count);
    tcase_add_loop_test(tests, a_start_in_the_padding_gets_out_without_going_deeper, 0,
                        pairing_count);
    tcase_add_loop_test(tests, a_walled_in_goal_is_no_path_at_once, 0, pairing_count);
    tcase_add_loop_test(tests, a_goal_within_tolerance_needs_no_loop, 0, pairing_count);
    tcase_add_loop_test(tests, it_passes_via_points_in_order, 0, pairing_count);
    tcase_add_loop_test(tests, it_goes_round_a_patch_of_soft_cost, 0, pairing_count);
    tcase_add_loop_test(tests, far_coordinates_and_wound_up_headings_give_the_same_path, 0,
                        pairing_count);
    tcase_add_loop_test(tests, four_at_once_give_one_answer_whatever_came_before, 0, pairing_count);
    tcase_add_loop_test(tests, it_heeds_the_deadline_and_cancellation, 0, pairing_count);
    tcase_add_loop_test(tests, it_draws_its_search_and_plans_the_same_when_watched, 0,
                        pairing_count);
    tcase_add_loop_test(tests, it_stops_at_the_memory_limit_and_plans_well_afterwards, 0,
                        pairing_count);
    tcase_add_loop_test(tests, it_plans_at_the_far_end_of_the_longest_map, 0, pairing_count);
    tcase_add_loop_test(tests, a_lone_cell_on_the_straight_line_is_avoided, 0, pairing_count);
    tcase_add_loop_test(tests, it_sees_a_change_in_the_world, 0, pairing_count);
}
