/* The generators, tables, sampling and heuristic, which no path shows on their own. The plugin
 * hides its symbols, so their sources are compiled in here. */
#include "support/support.h"

// NOLINTBEGIN(bugprone-suspicious-include)
#include "../../../plugins/planners/tps_astar/generators.c"
#include "../../../plugins/planners/tps_astar/heuristic.c"
#include "../../../plugins/planners/tps_astar/model.c"
#include "../../../plugins/planners/tps_astar/obstacles.c"
#include "../../../plugins/planners/tps_astar/route.c"
#include "../../../plugins/planners/tps_astar/sampling.c"
#include "../../../plugins/planners/tps_astar/tables.c"
#include "../../../plugins/planners/tps_astar/timing.c"
// NOLINTEND(bugprone-suspicious-include)

static const struct settings SETTINGS = {.horizon = 2,
                                         .blend_time = 1,
                                         .accel_scale = 1,
                                         .even_samples = 3,
                                         .headings = 16,
                                         .informed_samples = true,
                                         .reverse_cost = 1};

struct rig {
    wend_stack *stack;
    const wend_world *world;
    struct model model;
    struct family families[DIRECTIONS + 2];
    struct table table;
    struct obstacles obstacles;
    struct nearby nearby;
};

static struct rig *open_rig(const char *robot, const char *more, const char *map)
{
    struct rig *rig = wend_arena_array(test_arena(), 1, sizeof *rig);
    wend_error error;
    rig->stack = open_stack(format("robot: %s\nplanner: hybrid_astar\n%s", robot, more), map);
    rig->world = world_of(rig->stack);
    assert_ok(model_init(&rig->model, &SETTINGS, rig->stack->planning.robot, &error), error);
    model_enter_world(&rig->model, rig->world);
    generators_fill(&rig->model, rig->families);
    ck_assert(obstacles_update(&rig->obstacles, rig->world, wend_grid_rect(&rig->world->grid)));
    return rig;
}

static void close_rig(struct rig *rig)
{
    free(rig->table.cells);
    free(rig->obstacles.tiles);
    free(rig->nearby.points);
}

static void build_table(struct rig *rig, const struct family *family)
{
    ck_assert(table_build(&rig->table, &rig->model, family, table_margin(rig->world)));
}

static struct free_ticks look_from(struct rig *rig, wend_pose pose)
{
    ck_assert(obstacles_near(&rig->obstacles, wend_frame_of(pose), rig->table.range, &rig->nearby));
    return table_look_up(&rig->table, &rig->nearby);
}

START_TEST(arcs_are_circles_from_straight_to_the_turning_radius_in_both_gears)
{
    struct rig *rig = open_rig(CAR, "", OPEN_FLOOR);
    for (int reverses = 0; reverses < 2; reverses++) {
        const struct family *family = &rig->families[reverses];
        double gear = reverses ? -1 : 1;
        const struct trajectory *left = &family->trajectories[family->count - 1];
        for (int tick = 1; tick <= TICKS; tick++) {
            wend_frame straight = family->trajectories[family->count / 2].frames[tick];
            assert_near(straight.x, gear * 2 * tick / TICKS, 1e-9);
            assert_near(straight.y, 0, 1e-9);
            assert_near(wend_norm(left->frames[tick].x, left->frames[tick].y - 1), 1, 1e-9);
            ck_assert_double_gt(gear * left->frames[tick].x, 0);
        }
    }
    close_rig(rig);
}
END_TEST

START_TEST(a_blend_ramps_linearly_from_the_velocity_that_it_finds)
{
    struct rig *rig = open_rig(HOLONOMIC, "", OPEN_FLOOR);
    uint32_t following = 0;
    for (uint32_t i = 0; i < generators_family_count(&rig->model); i++) {
        const struct family *family = &rig->families[i];
        if (!family_follows(family, (wend_twist){.lateral_speed = 1}))
            continue;
        following++;
        /* A second at the mean of the two velocities, then a second at the new one. */
        for (uint32_t k = 0; k < family->count; k++) {
            wend_frame end = family->trajectories[k].frames[TICKS];
            double angle = WEND_PI / 2 + ((int)(k % 7) - 3) * WEND_PI / 8;
            assert_near(end.x, 1.5 * cos(angle), 1e-9);
            assert_near(end.y, 0.5 + 1.5 * sin(angle), 1e-9);
        }
    }
    ck_assert_uint_eq(following, 1);
    close_rig(rig);
}
END_TEST

/* The first tick at which the exact gap is this small, or one past the last. */
static int first_tick_within(const struct rig *rig, wend_pose from, const struct trajectory *way,
                             double gap)
{
    int tick = 0;
    for (; tick <= TICKS; tick++) {
        wend_frame at = way->frames[tick];
        wend_pose pose = wend_compose(from, POSE(at.x, at.y, atan2(at.sin, at.cos)));
        if (wend_gap(rig->world, &rig->model.body, pose, 2 * gap) < gap)
            break;
    }
    return tick;
}

START_TEST(tables_never_overstate_the_free_distance_and_are_good_to_their_blur)
{
    static const char *const robots[] = {CAR, DIFFERENTIAL, HOLONOMIC, DISC};
    const double padding = 0.04, blur = 0.13;
    struct rig *rig =
        open_rig(robots[_i], "layers: [static, {plugin: inflation, safety_distance: 0.04}]",
                 write_random_map("cells.yaml", 3, 40));
    wend_random random = {3};
    int cut_short = 0;
    for (uint32_t i = 0; i < generators_family_count(&rig->model); i += 1 + i / 2 * 4) {
        const struct family *family = &rig->families[i];
        build_table(rig, family);
        for (int trial = 0; trial < 5; trial++) {
            wend_pose pose = random_free_pose(rig->stack, &random, 0.2);
            struct free_ticks ticks = look_from(rig, pose);
            for (uint32_t k = 0; k < family->count; k += 2) {
                const struct trajectory *way = &family->trajectories[k];
                ck_assert_int_lt(ticks.of[k], first_tick_within(rig, pose, way, padding));
                ck_assert_int_ge(ticks.of[k] + 1,
                                 first_tick_within(rig, pose, way, padding + blur));
                cut_short += ticks.of[k] < TICKS;
            }
        }
    }
    ck_assert_int_gt(cut_short, 10);
    close_rig(rig);
}
END_TEST

START_TEST(the_index_lists_only_nearby_outlines_and_follows_changes)
{
    struct rig *rig = open_rig(DISC,
                               "layers: [static, {plugin: blocks, blocks: [{min: [10.01, 6.01], "
                               "max: [10.39, 6.39], from: 1, until: 2}]}]",
                               write_random_map("cells.yaml", 0, 0));
    for (int now = 0; now < 3; now++) {
        wend_error error;
        assert_ok(world_builder_update(&rig->stack->builder, now, POSE(1, 1, 0), &error), error);
        const wend_world *world = world_of(rig->stack);
        ck_assert(obstacles_update(&rig->obstacles, world, world->changed));
        ck_assert(obstacles_near(&rig->obstacles, (wend_frame){9, 6, 1, 0}, 2, &rig->nearby));
        /* The block is 8 cells a side. */
        ck_assert_uint_eq(rig->nearby.count, now == 1 ? 4 * 8 : 0);
        ck_assert(obstacles_near(&rig->obstacles, (wend_frame){7, 6, 1, 0}, 2, &rig->nearby));
        ck_assert_uint_eq(rig->nearby.count, 0);
    }
    close_rig(rig);
}
END_TEST

START_TEST(sampling_adds_the_arc_to_the_target_and_those_that_clear_a_post)
{
    struct rig *rig = open_rig(CAR, "", OPEN_FLOOR "circles: [[12, 6, 0.1]]");
    const struct family *family = &rig->families[0];
    build_table(rig, family);
    struct settings even = SETTINGS;
    even.informed_samples = false;

    wend_point target = {1.5, 0.5};
    struct free_ticks open = look_from(rig, POSE(5, 6, 0));
    uint32_t spread = sample_trajectories(&even, family, &open, target);
    uint32_t aimed = sample_trajectories(&SETTINGS, family, &open, target) & ~spread;
    ck_assert_int_eq(__builtin_popcount(spread), 3);
    ck_assert_int_eq(__builtin_popcount(aimed), 1);
    wend_motion arc = family->trajectories[__builtin_ctz(aimed)].motions[0];
    assert_near(arc.turn / arc.forward, 2 * 0.5 / (1.5 * 1.5 + 0.5 * 0.5), 0.06);

    struct free_ticks cut = look_from(rig, POSE(10, 6, 0));
    uint32_t edges = sample_trajectories(&SETTINGS, family, &cut, (wend_point){2, 0}) & ~spread;
    ck_assert_int_eq(__builtin_popcount(edges), 2);
    int right = __builtin_ctz(edges), left = 31 - __builtin_clz(edges);
    ck_assert(cut.of[right] == TICKS && cut.of[right + 1] < TICKS);
    ck_assert(cut.of[left] == TICKS && cut.of[left - 1] < TICKS);
    close_rig(rig);
}
END_TEST

START_TEST(the_heuristic_is_the_seconds_of_a_straight_drive)
{
    const double speed = _i ? 2 : 0.5, accel = 0.5, length = 12;
    struct rig *rig = open_rig(
        format("{drive: differential, radius: 0.25, max_speed: %g, max_accel: %g}", speed, accel),
        "", OPEN_FLOOR);
    struct heuristic heuristic = {0};
    ck_assert(
        heuristic_prepare(&heuristic, &rig->model, rig->world, wend_grid_rect(&rig->world->grid)));
    struct moment moment = {POSE(3, 6.1, 0), {.speed = 1}};
    wend_goal goal = {POSE(3 + length, 6.1, 0)};
    ck_assert(heuristic_aim(&heuristic, &rig->model, moment.pose, &goal, 0));
    struct outlook outlook = heuristic_outlook(&heuristic, wend_frame_of(moment.pose), 0);
    double from_rest = heuristic_seconds(&heuristic, &outlook, &moment);
    assert_near(from_rest, length / speed + speed / accel, 0.4 / speed);
    moment.speed = speed;
    assert_near(from_rest - heuristic_seconds(&heuristic, &outlook, &moment), speed / accel / 2,
                0.01);
    heuristic_free(&heuristic);
    close_rig(rig);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, arcs_are_circles_from_straight_to_the_turning_radius_in_both_gears);
    tcase_add_test(tests, a_blend_ramps_linearly_from_the_velocity_that_it_finds);
    tcase_add_loop_test(tests, tables_never_overstate_the_free_distance_and_are_good_to_their_blur,
                        0, 4);
    tcase_add_test(tests, the_index_lists_only_nearby_outlines_and_follows_changes);
    tcase_add_test(tests, sampling_adds_the_arc_to_the_target_and_those_that_clear_a_post);
    tcase_add_loop_test(tests, the_heuristic_is_the_seconds_of_a_straight_drive, 0, 2);
}
