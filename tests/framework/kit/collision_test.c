#include "support/support.h"

#include <wend/kit/escape.h>

static const char *const BODIES[] = {
    "radius: 0.3",
    "radius: 0.2, centre: [0.5, 0.1]",
    "radius: 0",
    CAR_BODY,
    "footprint: [[0.4, -0.1], [0.4, 0.1], [1.0, 0.1], [1.6, 0.1], [1.6, -0.1]]",
    /* A forklift, clockwise. */
    "footprint: [[-0.3, -0.4], [-0.3, 0.4], [1, 0.4], [1, 0.3], [0.2, 0.3], [0.2, -0.3], [1, "
    "-0.3], [1, -0.4]]",
};

static const char SHAPES[] =
    "bounds: [0, 0, 9.02, 6]\n"
    "obstacles: [[[1, 1], [4, 1], [4, 4], [3, 4], [3, 2], [1, 2]], [[6, 1], [8, 4], [6.01, 1]]]\n"
    "circles: [[6, 4.5, 0.6], [2, 4.5, 0.01], [5, 2, 0]]\n";

static wend_stack *stack_with(const char *body, const char *map)
{
    return open_stack(format("robot: {drive: holonomic, %s}", body), map);
}

/* Cases alternate between cells and shapes. */
static wend_stack *stack_for_case(int index)
{
    return stack_with(BODIES[index / 2],
                      index % 2 ? SHAPES : write_random_map("cells.yaml", 7, 60));
}

static wend_pose random_pose(const wend_world *world, wend_random *random)
{
    wend_pose pose = {.x = wend_random_uniform(random, 0, wend_grid_box(&world->grid).max.x)};
    pose.y = wend_random_uniform(random, 0, wend_grid_box(&world->grid).max.y);
    /* Edges along the grid are the delicate case. */
    pose.yaw = wend_random_index(random, 4) ? wend_random_uniform(random, -4, 4)
                                            : wend_random_index(random, 4) * WEND_PI / 2;
    return pose;
}

static const char *one_cell_map(void)
{
    static uint8_t cells[100 * 100];
    cells[50 * 100 + 50] = WEND_OCCUPANCY_FULL;
    return write_cell_map("cell.yaml", 0.1, 100, 100, cells);
}

START_TEST(gaps_match_geometry)
{
    wend_stack *car = stack_with(CAR_BODY, one_cell_map()),
               *disc = stack_with("radius: 0.3", SHAPES);
    const wend_body *box = &car->planning.body, *round = &disc->planning.body;
    assert_near(wend_gap(world_of(car), box, POSE(4, 5, 0), 1), 0.2, 1e-9);
    assert_near(wend_gap(world_of(car), box, POSE(3.9, 4.3, 0), 1), 0.5, 1e-9);
    assert_near(wend_gap(world_of(car), box, POSE(4.28, 5, 0), 1), -0.08, 1e-9);
    assert_near(wend_gap(world_of(car), box, POSE(2, 0.9, -WEND_PI / 2), 1), 0.1, 1e-9);
    assert_near(wend_gap(world_of(disc), round, POSE(7, 4.5, 0), 1), 0.1, 1e-9);
    assert_near(wend_gap(world_of(disc), round, POSE(2.5, 2.6, 0), 1), 0.2, 1e-9);
    assert_near(wend_gap(world_of(disc), round, POSE(8.6, 1, 0), 1), 0.12, 1e-9);
    ck_assert_double_lt(wend_gap(world_of(disc), round, POSE(2, 1.5, 0), 1), -0.3);
}
END_TEST

START_TEST(poses_agree_with_the_exact_gap)
{
    wend_stack *stack = stack_for_case(_i);
    const wend_world *world = world_of(stack);
    wend_random random = {5};
    int blocked = 0, wrong = 0;
    for (int i = 0; i < 4000; i++) {
        wend_collider collider = {world, &stack->planning.body, i % 2 ? 0.07 : 1e-4};
        wend_pose pose = random_pose(world, &random);
        double gap = wend_gap(world, collider.body, pose, 0.2) - collider.margin;
        bool is_free = wend_pose_is_free(&collider, pose);
        blocked += !is_free;
        wrong += fabs(gap) > 1e-9 && is_free != (gap > 0);
    }
    ck_assert_int_eq(wrong, 0);
    ck_assert(blocked > 200 && blocked < 3800);
}
END_TEST

START_TEST(sweeps_agree_with_dense_samples)
{
    wend_stack *stack = stack_for_case(_i);
    wend_collider collider = {world_of(stack), &stack->planning.body, 0.01};
    wend_random random = {6};
    int blocked = 0;
    for (int i = 0; i < 150; i++) {
        wend_pose from = random_free_pose(stack, &random, 0.02);
        wend_motion motion = {.forward = wend_random_uniform(&random, -2, 2), .glides = i % 2};
        motion.sideways = i % 3 ? 0 : wend_random_uniform(&random, -1, 1);
        motion.turn = i % 5 ? wend_random_uniform(&random, -2, 2) : 0;
        double fraction = wend_free_fraction(&collider, wend_frame_of(from), motion);
        ck_assert_int_eq(wend_motion_is_free(&collider, wend_frame_of(from), motion),
                         fraction == 1);

        double least = INFINITY;
        for (int step = 0; step <= 300; step++) {
            wend_pose at = wend_pose_after(from, wend_motion_scaled(motion, fraction * step / 300));
            least = wend_min(least, wend_gap(collider.world, collider.body, at, 0.02));
        }
        ck_assert_double_ge(least, collider.margin - WEND_SWEEP_STEP_M / 2);
        ck_assert(fraction == 1 || least <= collider.margin + WEND_SWEEP_STEP_M);
        blocked += fraction < 1;
    }
    ck_assert(blocked > 10 && blocked < 140);
}
END_TEST

START_TEST(a_cell_inside_the_footprint_or_between_two_poses_collides)
{
    wend_stack *stack =
        stack_with("footprint: [[-1, -1], [1, -1], [1, 1], [-1, 1]]", one_cell_map());
    wend_collider collider = {world_of(stack), &stack->planning.body, 0};
    ck_assert(!wend_pose_is_free(&collider, POSE(5.6, 5.6, 0.3)));

    collider.body = &stack_with("footprint: [[0, -0.01], [3, -0.01], [3, 0.01], [0, 0.01]]", NULL)
                         ->planning.body;
    wend_state swing[] = {{POSE(2.2, 5.05, -0.1)}, {POSE(2.2, 5.05, 0.1)}};
    ck_assert(wend_pose_is_free(&collider, swing[0].pose) &&
              wend_pose_is_free(&collider, swing[1].pose));
    ck_assert_uint_eq(wend_first_collision(&collider, swing, 2), 1);
}
END_TEST

/* The cell spans 5 to 5.1 each way. The disc and the car's left side each cover its lowest 2 cm. */
static const struct {
    const char *body;
    wend_pose from, to;
    bool gains;
} OVERLAPS[] = {
    {"radius: 0.3", {5.05, 4.72}, {5.05, 4.718}, false},
    {"radius: 0.3", {5.05, 4.72}, {5.05, 4.722}, true},
    {"radius: 0.3", {5.05, 4.72}, {5.052, 4.72}, true},
    {CAR_BODY, {4.8, 4.72}, {4.802, 4.72}, false},
    {CAR_BODY, {4.8, 4.72}, {4.8, 4.72, -0.004}, false},
    {CAR_BODY, {4.8, 4.72}, {4.8, 4.72, 0.004}, true},
    {CAR_BODY, {4.25, 4.72}, {4.252, 4.72}, true},
};

START_TEST(only_new_ground_counts_as_a_gain_of_overlap)
{
    wend_stack *stack = stack_with(OVERLAPS[_i].body, one_cell_map());
    ck_assert(wend_gains_overlap(world_of(stack), &stack->robot, OVERLAPS[_i].from,
                                 OVERLAPS[_i].to) == OVERLAPS[_i].gains);
}
END_TEST

START_TEST(a_concave_body_fits_round_a_post)
{
    wend_stack *stack = stack_with(BODIES[5], one_cell_map());
    wend_collider collider = wend_planning_collider(world_of(stack), &stack->planning.body);
    wend_frame before = wend_frame_of(POSE(3, 5.05, 0));
    assert_near(2 * wend_free_fraction(&collider, before, (wend_motion){.forward = 2}),
                1.8 - WEND_SKIN_M, 0.005);
}
END_TEST

START_TEST(the_core_is_the_largest_disc_nearest_the_base)
{
    const wend_body *body = &stack_with(CAR_BODY, NULL)->planning.body;
    assert_near(body->core.radius, 0.3, 1e-9);
    assert_near(body->core.centre.x, 0.1, 0.03);
    assert_near(body->base_radius, 0.2, 1e-9);
    assert_near(body->reach, hypot(0.8, 0.3), 1e-9);
}
END_TEST

START_TEST(a_blocked_goal_moves_no_farther_than_it_must)
{
    wend_stack *stack = stack_with("radius: 0.3", SHAPES);
    wend_collider collider = {world_of(stack), &stack->planning.body, 0};
    wend_goal goal = {.pose = POSE(6.7, 4.5, 0)};
    ck_assert(!wend_move_to_free(&collider, &goal, 0.15));
    ck_assert(wend_move_to_free(&collider, &goal, 1));
    assert_near(wend_pose_distance(goal.pose, POSE(6.7, 4.5, 0)), 0.2, 0.026);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, gaps_match_geometry);
    tcase_add_loop_test(tests, poses_agree_with_the_exact_gap, 0, 2 * WEND_COUNT(BODIES));
    tcase_add_loop_test(tests, sweeps_agree_with_dense_samples, 0, 2 * WEND_COUNT(BODIES));
    tcase_add_test(tests, a_cell_inside_the_footprint_or_between_two_poses_collides);
    tcase_add_loop_test(tests, only_new_ground_counts_as_a_gain_of_overlap, 0,
                        WEND_COUNT(OVERLAPS));
    tcase_add_test(tests, a_concave_body_fits_round_a_post);
    tcase_add_test(tests, the_core_is_the_largest_disc_nearest_the_base);
    tcase_add_test(tests, a_blocked_goal_moves_no_farther_than_it_must);
}
