/* The navigator in lockstep. */
#include "support/missions.h"

#include <wend/kit/dynamics.h>

static const char *const ROBOTS[] = {CAR, DIFFERENTIAL, HOLONOMIC};
static const wend_pose LEFT = {3, 6, 0}, RIGHT = {17, 6, 0};

static wend_stack *open_for(const char *robot, const char *more, const char *map)
{
    write_file("robot.yaml", robot);
    write_file("base.yaml", "extends: ackermann\nrobot: robot.yaml");
    return open_stack(format("extends: base.yaml\n%s", more), map);
}

static const char *with_blocks(const char *blocks)
{
    return format(
        "layers: [static, {plugin: blocks, %s}, {plugin: inflation, safety_distance: 0.03}]",
        blocks);
}

static struct trial *arrived(struct trial *trial)
{
    assert_ok(trial->status, trial->error);
    return trial;
}

static double speed_at(const struct trial *trial, double time)
{
    return wend_twist_speed(trial->rows.states[lround(time / 0.05)].velocity);
}

/* Leaves out the first and last two seconds. */
static double least_speed_under_way(const struct trial *trial)
{
    double least = INFINITY;
    for (uint32_t i = 40; i + 40 < trial->rows.count; i++)
        least = wend_min(least, wend_twist_speed(trial->rows.states[i].velocity));
    return least;
}

static wend_navigator *set_off(wend_stack *stack, wend_pose start, wend_pose end)
{
    wend_navigator *navigator = open_navigator(stack, WEND_NAVIGATOR_LOCKSTEP, start);
    send_to(navigator, stack, end);
    return navigator;
}

static void cross_untouched(wend_stack *stack, uint64_t seed)
{
    wend_random random = {seed};
    for (int i = 0; i < 4; i++) {
        wend_pose start = random_free_pose(stack, &random, 0.4),
                  goal = random_free_pose(stack, &random, 0.4);
        ck_assert_double_gt(least_gap(stack, arrived(drive_to(stack, start, goal))), 0.005);
    }
}

START_TEST(every_kind_of_robot_crosses_random_maps_untouched)
{
    wend_stack *stack =
        open_for(ROBOTS[_i % 3], "", write_random_map("cells.yaml", (uint64_t)_i, 30));
    cross_untouched(stack, (uint64_t)_i);
}
END_TEST

START_TEST(a_car_with_slow_steering_and_latency_crosses_them_too)
{
    wend_stack *stack = open_for(
        "{drive: ackermann, min_turning_radius: 1, wheelbase: 0.65, max_steering_rate: 1, " CAR_BODY
        ", " LIMITS "}",
        "driver: {latency: 0.1}\nguard: {reaction_time: 0.1}",
        write_random_map("cells.yaml", (uint64_t)_i, 30));
    cross_untouched(stack, (uint64_t)_i);
}
END_TEST

START_TEST(the_same_seed_gives_the_same_drive)
{
    wend_stack *stack =
        open_for(CAR, "driver: {position_noise: 0.002, reports_pose: false}", "demo");
    wend_goal goal = goal_at(stack, POSE(15, 9, 0));
    struct trial *trials[3];
    for (uint64_t i = 0; i < 3; i++)
        trials[i] = arrived(
            drive_query(stack, (struct trial_query){POSE(2, 2, 0), &goal, 1, .seed = i / 2}));
    ck_assert_uint_eq(trials[0]->rows.count, trials[1]->rows.count);
    ck_assert_mem_eq(trials[0]->rows.states, trials[1]->rows.states,
                     trials[0]->rows.count * sizeof(wend_state));
    ck_assert(end_of(trials[0]).x != end_of(trials[2]).x);
}
END_TEST

START_TEST(a_plan_arrives_after_its_latency)
{
    wend_navigator *navigator =
        set_off(open_for(CAR, "navigator: {plan_latency: 1}", OPEN_FLOOR), LEFT, RIGHT);
    ck_assert_int_eq(after(navigator, 1).phase, WEND_PLANNING);
    wend_feedback feedback = after(navigator, 0.05);
    ck_assert_int_eq(feedback.phase, WEND_DRIVING);
    assert_near(feedback.distance_left, 14, 0.01);
    assert_near(feedback.time_left, 14 + 1 / 0.8, 0.1);
}
END_TEST

START_TEST(a_rotated_map_is_driven_in_the_map_frame)
{
    write_random_map("cells.yaml", 1, 10);
    wend_stack *stack =
        open_for(CAR, "", "{image: cells.yaml.pgm, resolution: 0.05, origin: [1e9, -50, 2]}");
    wend_random random = {1};
    wend_pose start = random_free_pose(stack, &random, 0.5),
              goal = random_free_pose(stack, &random, 0.5);
    ck_assert_double_lt(wend_pose_distance(end_of(arrived(drive_to(stack, start, goal))), goal),
                        0.1);
}
END_TEST

START_TEST(a_three_point_turn_stops_at_each_cusp)
{
    wend_stack *stack = open_for(CAR, "", "bounds: [0, 0, 10, 2.4]");
    struct trial *plan = arrived(plan_to(stack, POSE(5, 1.2, 0), POSE(5, 1.2, WEND_PI)));
    struct trial *drive = arrived(drive_to(stack, POSE(5, 1.2, 0), POSE(5, 1.2, WEND_PI)));
    ck_assert(trial_cusps(plan) >= 2 && trial_cusps(drive) == trial_cusps(plan) &&
              drive->feedback.plans == 1);
    for (uint32_t stop = 0; (stop = wend_next_stop(plan->rows.states, plan->rows.count, stop)) + 1 <
                            plan->rows.count;) {
        double nearest = INFINITY;
        for (uint32_t i = 0; i < drive->rows.count; i++)
            if (fabs(drive->rows.states[i].velocity.speed) < 0.05)
                nearest = wend_min(nearest, wend_pose_distance(drive->rows.states[i].pose,
                                                               plan->rows.states[stop].pose));
        ck_assert_double_lt(nearest, 0.03);
    }
}
END_TEST

START_TEST(a_path_that_crosses_itself_and_its_goal_is_driven_to_its_end)
{
    wend_stack *stack = open_for(CAR, "planner: {reverse: false}", OPEN_FLOOR);
    wend_goal goals[] = {goal_at(stack, POSE(12, 6, 0)), goal_at(stack, POSE(8, 9, -WEND_PI / 2)),
                         goal_at(stack, POSE(8, 6, NAN))};
    struct trial *plan = arrived(plan_query(stack, (struct trial_query){LEFT, goals, 3}));
    struct trial *drive = arrived(drive_query(stack, (struct trial_query){LEFT, goals, 3}));
    assert_near(trial_length(drive), trial_length(plan), 0.2);
    ck_assert_double_gt(least_speed_under_way(drive), 0.5);
}
END_TEST

START_TEST(a_long_mission_is_planned_ahead_and_skips_what_it_may)
{
    wend_stack *stack = open_for(ROBOTS[_i], "", "bounds: [0, 0, 40, 12]\ncircles: [[20, 9, 1]]");
    wend_goal goals[7];
    for (int i = 0; i < 7; i++)
        goals[i] = goal_at(stack, POSE(8 + 4 * i, 6 + 0.3 * (i % 2), NAN));
    ck_assert_double_gt(
        least_speed_under_way(arrived(drive_query(stack, (struct trial_query){LEFT, goals, 7}))),
        0.3);

    goals[3].pose.y = 9;
    ck_assert_int_eq(drive_query(stack, (struct trial_query){LEFT, goals, 7})->status,
                     WEND_GOAL_BLOCKED);
    goals[3].flags |= WEND_GOAL_SKIPPABLE;
    struct trial *trial = arrived(drive_query(stack, (struct trial_query){LEFT, goals, 7}));
    ck_assert(trial->feedback.goals_skipped == 1 && trial->feedback.goals_done == 7);
    ck_assert_double_gt(least_speed_under_way(trial), 0.3);
}
END_TEST

START_TEST(pose_noise_at_the_goal_starts_no_hunting)
{
    wend_stack *stack =
        open_for(DIFFERENTIAL, "driver: {plugin: flaky, pose_noise: 0.02}", OPEN_FLOOR);
    struct trial *trial = arrived(drive_to(stack, LEFT, POSE(6, 6, 2.5)));
    ck_assert(trial->feedback.plans == 1 && trial_duration(trial) < 10);
    /* Once it is well into its last turn, the robot neither backs up nor turns back. */
    uint32_t row = 0;
    while (trial->rows.states[row].pose.yaw < 1.5)
        row++;
    for (; row < trial->rows.count; row++) {
        wend_twist velocity = trial->rows.states[row].velocity;
        ck_assert(velocity.speed >= 0 && velocity.turn_rate >= 0);
    }
}
END_TEST

START_TEST(a_new_obstacle_is_passed_without_stopping)
{
    const char *layers = with_blocks("blocks: [{min: [10, 5.5], max: [10.5, 6.5], from: 3}]");
    wend_stack *stack =
        open_for(ROBOTS[_i], format("%s\noptimizers: [gradient_smoother, speed_profile]", layers),
                 OPEN_FLOOR);
    struct trial *trial = arrived(drive_to(stack, LEFT, RIGHT));
    ck_assert(least_gap(stack, trial) > 0.01 && trial_length(trial) < 15);
    ck_assert_double_gt(least_speed_under_way(trial), 0.2);
}
END_TEST

#define TWO_WAYS OPEN_FLOOR "obstacles: [[[7, 2.5], [13, 2.5], [13, 9], [7, 9]]]"

START_TEST(a_blocked_corridor_is_rerouted)
{
    wend_stack *stack = open_for(
        ROBOTS[_i], with_blocks("blocks: [{min: [11, 0], max: [11.2, 2.5], from: 5}]"), TWO_WAYS);
    struct trial *trial = arrived(drive_to(stack, POSE(3, 2, 0), POSE(17, 2, 0)));
    ck_assert(least_gap(stack, trial) > 0.005 && trial_length(trial) > 24);
}
END_TEST

START_TEST(a_route_is_left_only_for_a_clearly_better_one)
{
    const char *opens = with_blocks("blocks: [{min: [11, 0], max: [11.2, 2.5], until: 0.5}]");
    for (int is_clearly_better = 0; is_clearly_better <= 1; is_clearly_better++) {
        double y = is_clearly_better ? 2 : 5.4, lowest = INFINITY;
        struct trial *trial =
            arrived(drive_to(open_for(HOLONOMIC, opens, TWO_WAYS), POSE(1, y, 0), POSE(19, y, 0)));
        for (uint32_t i = 0; i < trial->rows.count; i++)
            if (fabs(trial->rows.states[i].pose.x - 10) < 1)
                lowest = wend_min(lowest, trial->rows.states[i].pose.y);
        ck_assert_int_eq(lowest < 2.5, is_clearly_better);
        ck_assert_uint_gt(trial->feedback.plans, 1);
    }
}
END_TEST

START_TEST(silence_stops_the_robot_until_the_data_is_back)
{
    const char *silence = _i ? with_blocks("deaf_from: 3, deaf_until: 8")
                             : "driver: {plugin: flaky, silent_from: 3, silent_until: 8}";
    struct trial *trial =
        arrived(drive_to(open_for(DIFFERENTIAL, silence, OPEN_FLOOR), LEFT, RIGHT));
    ck_assert(speed_at(trial, 2.9) > 0.9 && speed_at(trial, 5.5) == 0 && speed_at(trial, 7.9) == 0);
}
END_TEST

static const struct {
    const char *settings;
    wend_status status;
    const char *sentence;
} ENDINGS[] = {
    {"driver: {plugin: flaky, silent_from: 3}", WEND_STALE_DATA, "no odometry has come for"},
    {"driver: {plugin: flaky, fault_at: 3}", WEND_DEVICE_FAULT, "driver \"flaky\" reports a fault"},
    {"driver: {plugin: flaky, traction: 0}", WEND_STUCK, "has hardly moved"},
    {"driver: {plugin: flaky, traction: 0, forced_turn_rate: 1}", WEND_STUCK, "going in circles"},
    {"driver: {plugin: flaky, traction: 0.05}\nnavigator: {overrun_factor: 1}", WEND_STUCK,
     "as long as expected"},
    {"driver: {position_noise: 0.2, reports_pose: false}", WEND_LOST,
     "believes that it has arrived"},
};

START_TEST(trouble_ends_in_a_named_state)
{
    wend_stack *stack = open_for(DIFFERENTIAL, ENDINGS[_i].settings, OPEN_FLOOR);
    if (ENDINGS[_i].status == WEND_STUCK)
        stack->settings.navigator.max_attempts = 0;
    struct trial *trial = drive_to(stack, LEFT, RIGHT);
    assert_status(trial->status, ENDINGS[_i].status, trial->error);
    assert_contains(trial->error.text, ENDINGS[_i].sentence);
    ck_assert_double_eq(trial->feedback.command.speed, 0);
}
END_TEST

START_TEST(malformed_frames_are_counted_and_dropped)
{
    wend_stack *stack =
        open_for(DIFFERENTIAL, "driver: {plugin: flaky, bad_frames: true}", OPEN_FLOOR);
    ck_assert_uint_eq(arrived(drive_to(stack, LEFT, RIGHT))->feedback.frames_dropped, 5);
}
END_TEST

START_TEST(it_pauses_resumes_is_preempted_and_cancels)
{
    wend_stack *stack = open_for(ROBOTS[_i], "", OPEN_FLOOR);
    wend_navigator *navigator = set_off(stack, LEFT, RIGHT);
    after(navigator, 3);
    wend_navigator_pause(navigator, true);
    wend_feedback paused = after(navigator, 60);
    ck_assert(paused.phase == WEND_PAUSED && paused.velocity.speed == 0 && paused.pose.x < 6.5);
    wend_navigator_pause(navigator, false);
    ck_assert_double_gt(after(navigator, 2).velocity.speed, 0.9);

    send_to(navigator, stack, POSE(12, 9, 1));
    wend_feedback elsewhere = after(navigator, 30);
    ck_assert(elsewhere.phase == WEND_ARRIVED &&
              wend_pose_distance(elsewhere.pose, POSE(12, 9, 1)) < 0.1);

    send_to(navigator, stack, LEFT);
    after(navigator, 3);
    wend_navigator_cancel(navigator);
    ck_assert(after(navigator, 0).status == WEND_CANCELLED &&
              wend_twist_speed(after(navigator, 2).velocity) == 0);
}
END_TEST

START_TEST(an_emergency_stop_ends_the_mission_however_brief)
{
    wend_navigator *navigator = set_off(open_for(CAR, "", OPEN_FLOOR), LEFT, RIGHT);
    after(navigator, 3);
    wend_navigator_emergency_stop(navigator, true);
    wend_navigator_emergency_stop(navigator, false);
    wend_feedback feedback = after(navigator, 2);
    ck_assert(feedback.phase == WEND_FAILED && feedback.velocity.speed == 0);
    assert_contains(feedback.reason.text, "emergency stop");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_kind_of_robot_crosses_random_maps_untouched, 0, 9);
    tcase_add_loop_test(tests, a_car_with_slow_steering_and_latency_crosses_them_too, 0, 3);
    tcase_add_test(tests, the_same_seed_gives_the_same_drive);
    tcase_add_test(tests, a_plan_arrives_after_its_latency);
    tcase_add_test(tests, a_rotated_map_is_driven_in_the_map_frame);
    tcase_add_test(tests, a_three_point_turn_stops_at_each_cusp);
    tcase_add_test(tests, a_path_that_crosses_itself_and_its_goal_is_driven_to_its_end);
    tcase_add_loop_test(tests, a_long_mission_is_planned_ahead_and_skips_what_it_may, 0,
                        WEND_COUNT(ROBOTS));
    tcase_add_test(tests, pose_noise_at_the_goal_starts_no_hunting);
    tcase_add_loop_test(tests, a_new_obstacle_is_passed_without_stopping, 0, WEND_COUNT(ROBOTS));
    tcase_add_loop_test(tests, a_blocked_corridor_is_rerouted, 0, WEND_COUNT(ROBOTS));
    tcase_add_test(tests, a_route_is_left_only_for_a_clearly_better_one);
    tcase_add_loop_test(tests, silence_stops_the_robot_until_the_data_is_back, 0, 2);
    tcase_add_loop_test(tests, trouble_ends_in_a_named_state, 0, WEND_COUNT(ENDINGS));
    tcase_add_test(tests, malformed_frames_are_counted_and_dropped);
    tcase_add_loop_test(tests, it_pauses_resumes_is_preempted_and_cancels, 0, WEND_COUNT(ROBOTS));
    tcase_add_test(tests, an_emergency_stop_ends_the_mission_however_brief);
}
