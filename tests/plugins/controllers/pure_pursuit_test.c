#include "support/deviation.h"
#include "support/support.h"

static wend_stack *open_with(const char *robot, const char *more)
{
    return open_stack(
        format("robot: %s\nplanner: {plugin: hybrid_astar, turning_radius_scale: 1.2}\n%s", robot,
               more),
        OPEN_FLOOR);
}

static double worst_tracking_error(wend_stack *stack, wend_pose start, wend_pose goal)
{
    struct trial *plan = plan_to(stack, start, goal), *drive = drive_to(stack, start, goal);
    assert_ok(drive->status, drive->error);
    ck_assert_uint_eq(drive->feedback.plans, 1);
    return deviation_of(&drive->rows, &plan->rows);
}

static const char *const ROBOTS[] = {CAR, DIFFERENTIAL, HOLONOMIC};

START_TEST(it_holds_the_path_forward_and_in_reverse_timed_or_not)
{
    wend_stack *stack =
        open_with(ROBOTS[_i / 2], format("controller: pure_pursuit\ndriver: sim\noptimizers: [%s]",
                                         _i % 2 ? "speed_profile" : ""));
    ck_assert_double_lt(worst_tracking_error(stack, POSE(5, 4, 0), POSE(9, 8, 2)), 0.03);
    ck_assert_double_lt(worst_tracking_error(stack, POSE(12, 6, 0), POSE(8, 4, 0.5)), 0.03);
}
END_TEST

START_TEST(the_classic_law_cuts_corners_by_more_with_a_longer_lookahead)
{
    double errors[2];
    for (int i = 0; i < 2; i++) {
        wend_stack *stack = open_with(CAR, format("controller: {plugin: pure_pursuit, cut_corners: "
                                                  "true, lookahead_time: %g}\ndriver: sim\n"
                                                  "tolerance: {position: 0.3, heading: 0.5}",
                                                  0.6 + 0.6 * i));
        errors[i] = worst_tracking_error(stack, POSE(5, 4, 0), POSE(9, 9, 2));
    }
    ck_assert(errors[0] > 0.01 && errors[1] > 1.5 * errors[0]);
}
END_TEST

START_TEST(it_is_slower_in_curves_even_without_a_speed_profile)
{
    wend_stack *stack =
        open_with("{drive: ackermann, min_turning_radius: 1, wheelbase: 0.65, " CAR_BODY
                  ", reverse: false, max_speed: 2.5, max_accel: 2, max_lateral_accel: 0.5}",
                  "controller: pure_pursuit\ndriver: sim");
    struct trial *trial = drive_to(stack, POSE(2, 3, 0), POSE(14, 6, WEND_PI));
    assert_ok(trial->status, trial->error);
    double fastest = 0, hardest = 0;
    for (uint32_t i = 0; i < trial->rows.count; i++) {
        wend_twist velocity = trial->rows.states[i].velocity;
        fastest = wend_max(fastest, velocity.speed);
        hardest = wend_max(hardest, fabs(velocity.speed * velocity.turn_rate));
    }
    ck_assert(fastest > 2.4 && hardest < 0.55);
}
END_TEST

static double cruising_speed(const char *gains, double traction, double *peak)
{
    wend_stack *stack =
        open_with(DIFFERENTIAL, format("optimizers: [{plugin: speed_profile, speed_scale: 0.5}]\n"
                                       "controller: {plugin: pure_pursuit, speed_pid: %s}\n"
                                       "driver: {plugin: flaky, traction: %g}",
                                       gains, traction));
    struct trial *trial = drive_to(stack, POSE(2, 6, 0), POSE(18, 6, 0));
    assert_ok(trial->status, trial->error);
    *peak = 0;
    for (uint32_t i = 0; i < trial->rows.count; i++)
        *peak = wend_max(*peak, trial->rows.states[i].velocity.speed);
    return trial->rows.states[trial->rows.count * 3 / 4].velocity.speed;
}

START_TEST(the_speed_loop_makes_up_for_slip_as_far_as_its_limit)
{
    double peak = 0;
    assert_near(cruising_speed("{p: 0, i: 0}", 0.8, &peak), 0.4, 0.005);
    assert_near(cruising_speed("{}", 0.8, &peak), 0.5, 0.005);
    ck_assert_double_lt(peak, 0.52);
    assert_near(cruising_speed("{limit: 0.05}", 0.8, &peak), 0.8 * 0.55, 0.005);
}
END_TEST

static const wend_pose STARTS[] = {{2, 2, 0}, {3, 2, 0}, {2, 3, 0.3}, {15, 9, 0}, {16, 9, 1}};

/* Such a car strays by more than the shipped stack's 3 cm of padding. */
START_TEST(it_copes_with_late_commands_and_slow_steering_given_room)
{
    wend_stack *stack = open_stack("extends: ackermann\nrobot: {max_steering_rate: 1}\n"
                                   "driver: {latency: 0.1}\nguard: {reaction_time: 0.1}\n"
                                   "layers: [static, {plugin: inflation, safety_distance: 0.15}]",
                                   "demo");
    struct trial *trial = drive_to(stack, STARTS[_i], POSE(25.2, 15.4, -WEND_PI / 2));
    assert_ok(trial->status, trial->error);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_holds_the_path_forward_and_in_reverse_timed_or_not, 0,
                        2 * WEND_COUNT(ROBOTS));
    tcase_add_test(tests, the_classic_law_cuts_corners_by_more_with_a_longer_lookahead);
    tcase_add_test(tests, it_is_slower_in_curves_even_without_a_speed_profile);
    tcase_add_test(tests, the_speed_loop_makes_up_for_slip_as_far_as_its_limit);
    tcase_add_loop_test(tests, it_copes_with_late_commands_and_slow_steering_given_room, 0,
                        WEND_COUNT(STARTS));
}
