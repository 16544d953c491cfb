#include "optimizing.h"

#include <wend/kit/dynamics.h>

static struct trial *timed(const char *robot, const char *map, wend_pose start, wend_pose goal)
{
    wend_stack *stack = open_stack(format("robot: %s\nplanner: hybrid_astar\noptimizers: [{plugin: "
                                          "speed_profile, accel_scale: 1}]",
                                          robot),
                                   map);
    struct trial *trial = plan_to(stack, start, goal);
    assert_ok(trial->status, trial->error);
    ck_assert_str_eq(warnings(), "");
    return trial;
}

START_TEST(a_straight_run_is_a_trapezoid)
{
    /* 1 s and 0.5 m to reach full speed, the same to stop, and 9 m in between. */
    assert_near(trial_duration(timed(CAR, OPEN_FLOOR, POSE(3, 6, 0), POSE(13, 6, 0))), 11, 0.02);
}
END_TEST

START_TEST(a_turn_on_the_spot_is_one_too)
{
    wend_stack *stack =
        open_chain(DIFFERENTIAL, "{plugin: speed_profile, accel_scale: 1}", "", OPEN_FLOOR);
    wend_trajectory *path = optimized(stack, PATH(POSE(3, 6, 0), PIVOT(3)));
    assert_near(path->states[path->count - 1].time, 3 / 1.5 + 1.5 / 3, 0.02);
}
END_TEST

static const char *const ROBOTS[] = {
    "{drive: ackermann, min_turning_radius: 1, wheelbase: 0.65, " CAR_BODY
    ", max_speed: 3, max_reverse_speed: 0.7, "
    "max_turn_rate: 1.2, max_accel: 1, max_decel: 2, max_lateral_accel: 0.8}",
    DIFFERENTIAL, HOLONOMIC};

START_TEST(every_limit_holds_and_it_rests_at_cusps)
{
    const char *map = write_random_map("cells.yaml", 3, 25);
    wend_stack *stack = open_stack(format("robot: %s", ROBOTS[_i]), map);
    const wend_robot *robot = &stack->robot;
    wend_random random = {1};
    uint32_t cusps = 0;
    for (int query = 0; query < 12; query++) {
        wend_pose start = random_free_pose(stack, &random, 0.3);
        struct trial *trial = timed(ROBOTS[_i], map, start, random_free_pose(stack, &random, 0.3));
        cusps += trial_cusps(trial);
        for (const wend_state *at = trial->rows.states + 1;
             at < trial->rows.states + trial->rows.count; at++) {
            double speed = wend_twist_speed(at->velocity),
                   before = wend_twist_speed(at[-1].velocity);
            double accel = (speed - before) / (at->time - at[-1].time);
            ck_assert(speed <= robot->max_speed + 1e-9 &&
                      -at->velocity.speed <= robot->max_reverse_speed + 1e-9);
            ck_assert(fabs(at->velocity.turn_rate) <= robot->max_turn_rate + 1e-9);
            ck_assert(accel <= robot->max_accel + 1e-6 && -accel <= robot->max_decel + 1e-6);
            ck_assert(robot->drive == WEND_HOLONOMIC ||
                      (speed * fabs(at->velocity.turn_rate) <= robot->max_lateral_accel + 1e-6 &&
                       at->velocity.speed * at[-1].velocity.speed >= 0));
        }
        ck_assert_double_eq(wend_twist_speed(trial->rows.states[trial->rows.count - 1].velocity),
                            0);
    }
    ck_assert(cusps > 0 || robot->drive != WEND_ACKERMANN);
}
END_TEST

START_TEST(spinning_along_a_line_is_paid_for_in_speed)
{
    /* At 1 rad/m and speed v, the velocity in the robot's frame changes by v^2 a second. */
    wend_trajectory *path = optimized(open_chain(HOLONOMIC, "speed_profile", "", OPEN_FLOOR),
                                      PATH(POSE(3, 6, 0), {3, 0, 3, true}));
    assert_near(wend_twist_speed(path->states[path->count / 2].velocity), sqrt(0.6), 0.01);
}
END_TEST

START_TEST(a_timed_path_is_never_made_faster)
{
    /* At 0.4 m/s, with a wait of 3 s halfway. */
    wend_trajectory *input = PATH(POSE(3, 6, 0), LINE(2));
    uint32_t wait = input->count;
    ck_assert(wend_trajectory_push(input, input->states[wait - 1]) &&
              wend_append_motion(input, LINE(2)));
    input->flags = WEND_TRAJECTORY_TIMED;
    for (uint32_t i = 0; i < input->count; i++) {
        input->states[i].velocity.speed = i == wait || i + 1 == wait ? 0 : 0.4;
        input->states[i].time = (input->states[i].pose.x - 3) / 0.4 + (i >= wait ? 3 : 0);
    }
    wend_trajectory *path = optimized(open_chain(CAR, "speed_profile", "", OPEN_FLOOR), input);
    for (uint32_t i = 1; i < path->count; i++) {
        const wend_state *given = &input->states[i], *state = &path->states[i];
        ck_assert_double_le(state->velocity.speed, given->velocity.speed);
        ck_assert_double_ge(state->time - state[-1].time, given->time - given[-1].time - 1e-9);
    }
    assert_near(path->states[wait / 2].velocity.speed, 0.4, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_straight_run_is_a_trapezoid);
    tcase_add_test(tests, a_turn_on_the_spot_is_one_too);
    tcase_add_test(tests, spinning_along_a_line_is_paid_for_in_speed);
    tcase_add_test(tests, a_timed_path_is_never_made_faster);
    tcase_add_loop_test(tests, every_limit_holds_and_it_rests_at_cusps, 0, WEND_COUNT(ROBOTS));
}
