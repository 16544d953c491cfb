/* What every optimizer that reshapes a path must do, for every kind of robot. */
#include "optimizing.h"

static const char *const NAMES[] = {"gradient_smoother", "elastic_band", "shortcut",
                                    "speed_profile"};
static const char *const ROBOTS[] = {
    CAR,
    DIFFERENTIAL,
    HOLONOMIC,
    DISC,
    "{drive: holonomic, reverse: false, radius: 0.3, centre: [0.1, 0.05], " LIMITS "}",
    "{drive: differential, reverse: false, " LIMITS ", footprint: [[-0.2, -0.3], [0.6, -0.3], "
    "[0.6, -0.2], [0.1, -0.2], [0.1, 0.2], [0.6, 0.2], [0.6, 0.3], [-0.2, 0.3]]}",
    "{drive: ackermann, reverse: false, min_turning_radius: 0.3, wheelbase: 0.2, radius: "
    "0.2, " LIMITS "}",
};
enum { RESHAPERS = 3, DRIVES = 3, PAIRINGS = RESHAPERS * DRIVES, RANDOM_STACKS = 42 };

static wend_stack *open_pairing(int index, const char *more, const char *map)
{
    return open_chain(ROBOTS[index % DRIVES], NAMES[index / DRIVES], more, map);
}

/* A wavy path, which each of them wants to change all along. */
static wend_trajectory *waves(void)
{
    wend_trajectory *path = PATH(POSE(2, 6, 0.6), LINE(0.05));
    for (int i = 0; i < 7; i++)
        ck_assert(wend_append_motion(path, ARC(1.5, i % 2 ? 1.2 : -1.2)));
    return path;
}

static const char *random_chain(wend_random *random)
{
    const char *chain = NAMES[wend_random_index(random, RESHAPERS)];
    for (uint32_t more = wend_random_index(random, 4); more > 0; more--)
        chain = format("%s, %s", NAMES[wend_random_index(random, WEND_COUNT(NAMES))], chain);
    return chain;
}

static wend_stack *open_random(wend_random *random, const char *robot, const char *chain)
{
    const char *layers = wend_random_index(random, 2) ? PADDED : "";
    return open_chain(robot, chain, layers,
                      write_random_map("cells.yaml", wend_random_bits(random), 35));
}

START_TEST(no_chain_is_ever_passed_over)
{
    wend_random random = {(uint64_t)_i};
    const char *chain = random_chain(&random);
    wend_stack *stack = open_random(&random, ROBOTS[_i % (int)WEND_COUNT(ROBOTS)], chain);
    int solved = 0;
    for (int query = 0; query < 4; query++) {
        wend_pose start = random_free_pose(stack, &random, query ? 0.3 : 0.02);
        wend_goal goals[] = {goal_at(stack, random_free_pose(stack, &random, 0.6)),
                             goal_at(stack, random_free_pose(stack, &random, 0.6))};
        struct trial *trial =
            plan_query(stack, (struct trial_query){start, goals, query % 2 ? 2 : 1});
        ck_assert_msg(!*warnings(), "%s: %s", chain, warnings());
        solved += trial->status == WEND_OK;
    }
    ck_assert_int_gt(solved, 0);
}
END_TEST

static wend_motion random_motion(const wend_robot *robot, wend_random *random)
{
    double length = pow(10, wend_random_uniform(random, -3, 0.4));
    double turn = wend_random_uniform(random, -1, 1);
    length *= robot->reverse && wend_random_index(random, 6) == 0 ? -1 : 1;
    uint32_t kind = wend_random_index(random, 4);
    if (robot->drive == WEND_ACKERMANN)
        return ARC(length, (kind ? wend_sign(turn) : turn) * length / robot->min_turning_radius);
    if (kind == 0 && robot->drive == WEND_HOLONOMIC && robot->reverse)
        return (wend_motion){length * turn, length, turn, true};
    return kind == 1 ? PIVOT(3 * turn) : ARC(length, kind == 2 ? turn : 0);
}

/* No planner makes paths this bad: steps of a millimetre, many stops, and brushes with walls. */
START_TEST(a_random_walk_stays_valid)
{
    wend_random random = {(uint64_t)_i};
    wend_stack *stack =
        open_random(&random, ROBOTS[_i % (int)WEND_COUNT(ROBOTS)], NAMES[_i % RESHAPERS]);
    wend_collider collider = wend_planning_collider(world_of(stack), &stack->planning.body);
    int changed = 0;
    for (int walk = 0; walk < 8; walk++) {
        wend_trajectory *path = path_of(random_free_pose(stack, &random, 0.3), NULL, 0);
        for (int i = 0; i < 40; i++) {
            uint32_t before = path->count;
            ck_assert(wend_append_motion(path, random_motion(&stack->robot, &random)));
            path->count = before - 1 +
                          wend_first_collision(&collider, path->states + before - 1,
                                               path->count - before + 1);
        }
        changed += !same_path(optimized(stack, path), path);
    }
    ck_assert_int_gt(changed, 0);
}
END_TEST

START_TEST(nothing_outside_the_window_moves)
{
    wend_stack *stack = open_pairing(_i, "", OPEN_FLOOR);
    const wend_trajectory *input = waves();
    wend_optimize_request request = request_for(stack, input);
    request.window_first = 20;
    request.window_last = 60;
    wend_trajectory *path = valid_answer_to(stack, request);
    uint32_t tail = input->count - 60;
    ck_assert(!same_path(path, input) && same_poses(path->states, input->states, 21));
    ck_assert(same_poses(path->states + path->count - tail, input->states + 60, tail));
}
END_TEST

START_TEST(via_points_are_still_passed)
{
    wend_stack *stack = open_pairing(_i, "", OPEN_FLOOR);
    wend_optimize_request request = request_for(stack, waves());
    wend_goal crest = {.pose = request.input->states[25].pose, .position_tolerance = 0.005};
    ck_assert_double_gt(distance_to_path(valid_answer_to(stack, request), crest.pose), 0.02);
    request.via = &crest;
    request.via_count = 1;
    ck_assert(!same_path(valid_answer_to(stack, request), request.input));
}
END_TEST

START_TEST(a_moving_robot_keeps_what_it_is_about_to_drive)
{
    wend_stack *stack = open_pairing(_i, "", OPEN_FLOOR);
    wend_optimize_request request = request_for(stack, waves());
    request.start_velocity.speed = 1;
    wend_trajectory *path = valid_answer_to(stack, request);
    ck_assert(same_poses(path->states, request.input->states, 5));
    ck_assert_uint_eq(stops_of(path), 0);
}
END_TEST

START_TEST(it_keeps_out_of_soft_costs)
{
    /* A hump over a post, at the edge of its soft padding. The first run is blind to costs. */
    const char *map = OPEN_FLOOR "circles: [[4.5, 5.9, 0.2]]";
    wend_trajectory *input = PATH(POSE(2, 6, 0), ARC(1.25 * 0.93, 0.93), ARC(1.875 * 1.86, -1.86),
                                  ARC(1.25 * 0.93, 0.93));
    double distances[2];
    for (int weight = 0; weight < 2; weight++) {
        wend_stack *stack = open_chain(
            ROBOTS[_i % DRIVES],
            format("{plugin: %s, soft_cost: %d}", NAMES[_i / DRIVES], 10 * weight),
            "layers: [static, {plugin: inflation, inflation_radius: 1, decay: linear}]", map);
        distances[weight] = distance_to_path(optimized(stack, input), POSE(4.5, 5.9, 0));
    }
    ck_assert_double_gt(distances[1], distances[0] + 0.1);
    ck_assert_double_gt(distances[1], distance_to_path(input, POSE(4.5, 5.9, 0)) - 0.1);
}
END_TEST

START_TEST(after_the_deadline_it_answers_with_the_input)
{
    wend_stack *stack = open_pairing(_i, "", OPEN_FLOOR);
    wend_optimize_request request = request_for(stack, waves());
    request.deadline = 0;
    ck_assert(same_path(valid_answer_to(stack, request), request.input));
}
END_TEST

static int polls_left;

static wend_status stop_after_polls(const wend_host *host)
{
    (void)host;
    return polls_left-- > 0 ? WEND_OK : WEND_TIMEOUT;
}

START_TEST(a_deadline_at_any_moment_leaves_a_valid_path)
{
    wend_stack *stack = open_pairing(_i, PADDED, OPEN_FLOOR "circles: [[4.2, 6.7, 0.4]]");
    stack->planning.optimizers[0]->host.should_stop = stop_after_polls;
    for (int polls = 0; polls < 20; polls++) {
        polls_left = polls;
        optimized(stack, waves());
        ck_assert_int_gt(polls_left, -8);
    }
}
END_TEST

START_TEST(the_answer_owes_nothing_to_earlier_calls)
{
    wend_stack *stack = open_pairing(_i, "", OPEN_FLOOR);
    wend_trajectory *first = optimized(stack, waves());
    optimized(stack, PATH(POSE(5, 5, 1), ARC(3, 2), ARC(-4, 1), LINE(1)));
    ck_assert(same_path(optimized(stack, waves()), first));
}
END_TEST

START_TEST(the_shortest_paths_pass_through)
{
    wend_stack *stack = open_pairing(_i, "", OPEN_FLOOR);
    wend_trajectory *input = path_of(POSE(5, 5, 1), NULL, 0);
    for (int copies = 0; copies < 6; copies++) {
        ck_assert(same_path(optimized(stack, input), input));
        ck_assert(wend_trajectory_push(input, input->states[0]));
    }
}
END_TEST

START_TEST(times_last_only_as_long_as_the_shape)
{
    wend_stack *stack = open_pairing(_i, "", OPEN_FLOOR);
    wend_stack *timer = open_chain(ROBOTS[_i % DRIVES], "speed_profile", "", OPEN_FLOOR);
    wend_trajectory *line = optimized(stack, optimized(timer, PATH(POSE(2, 6, 0), LINE(5))));
    ck_assert(line->flags & WEND_TRAJECTORY_TIMED && line->states[line->count - 1].time > 5);
    wend_optimize_request request = request_for(stack, optimized(timer, waves()));
    ck_assert_uint_eq(valid_answer_to(stack, request)->flags, 0);

    /* Among moving obstacles the times may be all that keeps the path free. */
    wend_world busy = *request.world;
    busy.movers = &(wend_mover){{10, 2}, {0, 1}, 0.3, 1};
    busy.mover_count = 1;
    request.world = &busy;
    wend_trajectory *path = valid_answer_to(stack, request);
    ck_assert(path->flags & WEND_TRAJECTORY_TIMED && same_path(path, request.input));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, no_chain_is_ever_passed_over, 0, RANDOM_STACKS);
    tcase_add_loop_test(tests, a_random_walk_stays_valid, 0, RANDOM_STACKS);
    tcase_add_loop_test(tests, nothing_outside_the_window_moves, 0, PAIRINGS);
    tcase_add_loop_test(tests, via_points_are_still_passed, 0, PAIRINGS);
    tcase_add_loop_test(tests, a_moving_robot_keeps_what_it_is_about_to_drive, 0, PAIRINGS);
    tcase_add_loop_test(tests, it_keeps_out_of_soft_costs, 0, PAIRINGS);
    tcase_add_loop_test(tests, after_the_deadline_it_answers_with_the_input, 0, PAIRINGS);
    tcase_add_loop_test(tests, a_deadline_at_any_moment_leaves_a_valid_path, 0, PAIRINGS);
    tcase_add_loop_test(tests, the_answer_owes_nothing_to_earlier_calls, 0, PAIRINGS);
    tcase_add_loop_test(tests, the_shortest_paths_pass_through, 0, PAIRINGS);
    tcase_add_loop_test(tests, times_last_only_as_long_as_the_shape, 0, PAIRINGS);
}
