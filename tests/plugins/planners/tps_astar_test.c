#include "planning.h"

#include <wend/kit/collision.h>
#include <wend/kit/dynamics.h>

/* All have a speed of 1 m/s and accelerations of 1 m/s^2, of which plans use this much. */
static const char *const ROBOTS[] = {DIFFERENTIAL, CAR, HOLONOMIC};
static const double ACCEL = 0.8;

/* Two rooms, and between them a corridor 1.1 m wide from x = 8 to 12. */
#define CORRIDOR \
    OPEN_FLOOR "obstacles: [[[8, 0], [12, 0], [12, 5.45], [8, 5.45]], [[8, 6.55], [12, 6.55], " \
               "[12, 12], [8, 12]]]\n"

static const wend_pose WEST = {4, 6, 0}, EAST = {16, 6, 0};

static wend_stack *open_among(const char *robot, const char *keys, const char *traffic,
                              const char *map)
{
    const char *layers =
        *traffic ? format("layers: [static, {plugin: traffic, %s}]", traffic) : "layers: [static]";
    return open_planner((struct set_up){"tps_astar", robot, keys, layers}, map);
}

static wend_stack *open_with(const char *robot, const char *keys, const char *map)
{
    return open_among(robot, keys, "", map);
}

static struct trial *succeeded(struct trial *trial)
{
    assert_ok(trial->status, trial->error);
    ck_assert(trial->rows.flags & WEND_TRAJECTORY_TIMED);
    return trial;
}

static struct trial *timed(wend_stack *stack, wend_pose start, wend_pose goal)
{
    return succeeded(plan_to(stack, start, goal));
}

static const wend_state *last_of(const struct trial *trial)
{
    return &trial->rows.states[trial->rows.count - 1];
}

static double nearest_pass(const struct trial *trial, wend_point point)
{
    double least = INFINITY;
    for (const wend_state *at = trial->rows.states + 1; at <= last_of(trial); at++)
        least = wend_min(least, wend_segment_distance(wend_position(at[-1].pose),
                                                      wend_position(at->pose), point));
    return least;
}

/* Speeds within the limits, and times that agree with them and with the poses. */
static void assert_drivable(const struct trial *trial)
{
    for (const wend_state *at = trial->rows.states + 1; at <= last_of(trial); at++) {
        double seconds = at->time - at[-1].time;
        double before = wend_twist_speed(at[-1].velocity), after = wend_twist_speed(at->velocity);
        ck_assert_double_le(after, 1 + 1e-9);
        ck_assert_double_le(fabs(at->velocity.turn_rate), 1.5 + 1e-9);
        ck_assert_double_le(fabs(after - before), ACCEL * seconds + 1e-6);
        assert_near(wend_pose_distance(at[-1].pose, at->pose), (before + after) / 2 * seconds,
                    ACCEL * seconds * seconds / 4 + 5e-4);
    }
    uint32_t last = trial->rows.count - 1;
    for (uint32_t stop = 0; (stop = wend_next_stop(trial->rows.states, last + 1, stop)) < last;)
        ck_assert_double_lt(wend_twist_speed(trial->rows.states[stop].velocity), 1e-6);
}

/* Measured at twenty moments of each step. */
static double least_gap_to_movers(const wend_stack *stack, const struct trial *trial)
{
    const wend_world *world = world_of(stack);
    double least = INFINITY;
    for (const wend_mover *mover = world->movers; mover < world->movers + world->mover_count;
         mover++)
        for (const wend_state *at = trial->rows.states + 1; at <= last_of(trial); at++)
            for (int i = 0; i <= 20; i++) {
                double time = at[-1].time + (at->time - at[-1].time) * i / 20;
                wend_frame robot = wend_frame_of(wend_interpolate(at[-1].pose, at->pose, i / 20.0));
                wend_point there = {mover->position.x + time * mover->velocity.x,
                                    mover->position.y + time * mover->velocity.y};
                double gap = wend_polygon_distance(stack->planning.robot->footprint,
                                                   wend_into(robot, there));
                least = wend_min(least, gap - mover->radius);
            }
    return least;
}

START_TEST(it_ends_exactly_on_the_goal_with_drivable_speeds)
{
    wend_stack *stack = open_with(ROBOTS[_i], "", write_random_map("cells.yaml", 5, 40));
    wend_random random = {5};
    double by_table = 0, by_sweep = 0;
    for (int i = 0; i < 12; i++) {
        wend_pose start = random_free_pose(stack, &random, 0.2);
        wend_pose goal = random_free_pose(stack, &random, 0.2);
        struct trial *trial = timed(stack, start, goal);
        wend_pose end = end_of(trial);
        ck_assert_double_lt(wend_pose_distance(end, goal) + fabs(wend_wrap(end.yaw - goal.yaw)),
                            1e-6);
        ck_assert_double_lt(wend_twist_speed(last_of(trial)->velocity), 1e-6);
        assert_drivable(trial);
        by_table += counter(trial->plan, "cleared_by_table");
        by_sweep += counter(trial->plan, "cleared_by_sweep");
    }
    ck_assert_double_gt(by_table, 2 * by_sweep);
}
END_TEST

START_TEST(a_straight_drive_takes_and_costs_its_time)
{
    struct trial *trial = timed(open_with(ROBOTS[_i], "length_cost: 0", OPEN_FLOOR), WEST, EAST);
    assert_near(trial_duration(trial), 12 + 1 / ACCEL, 1e-6);
    assert_near(trial->plan->cost, 12 + 1 / ACCEL, 1e-6);
}
END_TEST

START_TEST(it_passes_a_gap_that_the_tables_blur_shut)
{
    wend_stack *stack = open_with(
        DIFFERENTIAL, "",
        OPEN_FLOOR "obstacles: [[[8, 0], [10, 0], [10, 5.7], [8, 5.7]], [[8, 6.3], [10, 6.3], [10, "
                   "12], [8, 12]]]");
    struct trial *trial = timed(stack, POSE(4, 3, 1), POSE(14, 9, 2));
    ck_assert_double_gt(counter(trial->plan, "cleared_by_sweep"), 0);
    ck_assert_double_gt(least_gap(stack, trial), 0);
}
END_TEST

START_TEST(each_generator_adds_its_own_motions)
{
    const wend_pose behind = {3, 6, 0}, turned = {4, 6, 2}, beside = {4, 7, 0};
    wend_stack *stack = open_with(HOLONOMIC, "generators: [forward_arcs]", OPEN_FLOOR);
    ck_assert_double_eq(makeup_of(timed(stack, WEST, behind)).reversed, 0);
    ck_assert_double_eq(makeup_of(timed(stack, WEST, turned)).pivoted, 0);
    ck_assert_double_lt(makeup_of(timed(stack, WEST, beside)).strafed, 1e-6);

    stack =
        open_with(HOLONOMIC, "generators: [forward_arcs, reverse_arcs, spin, blend]", OPEN_FLOOR);
    assert_near(makeup_of(timed(stack, WEST, behind)).reversed, 1, 1e-6);
    assert_near(makeup_of(timed(stack, WEST, turned)).pivoted, 2, 1e-6);
    assert_near(makeup_of(timed(stack, WEST, beside)).strafed, 1, 1e-6);
}
END_TEST

START_TEST(one_search_grows_edges_of_all_its_generators)
{
    wend_stack *stack =
        open_with(HOLONOMIC, "generators: [forward_arcs, reverse_arcs, spin, blend]", WALL);
    struct sketch sketch = {0};
    stack->planning.planner->sketch = &sketch;
    assert_drivable(timed(stack, WEST, EAST));
    ck_assert_uint_eq(sketch.count, 4);
    sketch_free(&sketch);
}
END_TEST

START_TEST(settings_that_cannot_work_are_refused_by_name)
{
    static const char *const cases[][2] = {{"[forward_arcs, spin]", "generator \"spin\""},
                                           {"[blend]", "generator \"blend\""},
                                           {"[reverse_arcs]", "needs \"forward_arcs\""}};
    wend_stack *stack = NULL;
    wend_error error;
    const char *yaml =
        format("robot: " CAR "\nplanner: {plugin: tps_astar, generators: %s}", cases[_i][0]);
    assert_status(try_stack(yaml, &stack, &error), WEND_BAD_CONFIG, error);
    assert_contains(error.text, cases[_i][1]);
}
END_TEST

START_TEST(shortcuts_and_the_last_stretch_pay_a_huge_reverse_cost)
{
    const wend_pose behind = {2.5, 6, 0};
    assert_near(makeup_of(timed(open_with(ROBOTS[_i], "", WALL), WEST, behind)).reversed, 1.5,
                1e-6);
    wend_stack *stack = open_with(ROBOTS[_i], "reverse_cost: 1e6", WALL);
    ck_assert_double_lt(makeup_of(timed(stack, WEST, behind)).reversed, 1e-4);
    ck_assert_double_lt(makeup_of(timed(stack, POSE(4, 3, 3), POSE(16, 3, 2))).reversed, 1e-4);
}
END_TEST

START_TEST(shortcuts_never_cost_more_and_mostly_save)
{
    const char *map = write_random_map("cells.yaml", 2, 30);
    wend_stack *raw = open_with(ROBOTS[_i], "shortcut_passes: 0", map);
    wend_stack *cut = open_with(ROBOTS[_i], "", map);
    wend_random random = {2};
    double saved = 0;
    for (int i = 0; i < 10; i++) {
        wend_pose start = random_free_pose(raw, &random, 0.3);
        wend_pose goal = random_free_pose(raw, &random, 0.3);
        struct trial *before = timed(raw, start, goal), *after = timed(cut, start, goal);
        ck_assert_double_le(after->plan->cost, before->plan->cost);
        saved += trial_duration(before) - trial_duration(after);
    }
    ck_assert_double_gt(saved, 1);
}
END_TEST

START_TEST(it_detours_to_a_waypoint_only_if_the_reward_pays_for_it)
{
    /* The map's origin is far from zero. The detour is 2.4 m, which costs about 4 s. */
    const char *map = "bounds: [100, -50, 120, -38]";
    const wend_point at = {110, -40};
    for (int reward = 1; reward < 10; reward += 7) {
        wend_stack *stack = open_with(
            ROBOTS[_i], format("preferred_waypoints: [{at: [110, -40], reward: %d}]", reward), map);
        double nearest = nearest_pass(timed(stack, POSE(104, -44, 0), POSE(116, -44, 0)), at);
        ck_assert(reward == 1 ? nearest > 3.9 : nearest <= 0.51);
    }
}
END_TEST

START_TEST(it_collects_several_waypoints_and_ignores_those_out_of_reach)
{
    wend_stack *stack =
        open_with(ROBOTS[_i],
                  "preferred_waypoints: [{at: [6, 9]}, {at: [10, 2]}, {at: [-5, 0]}, "
                  "{at: [14, 3], reward: 30}]",
                  CORRIDOR);
    struct trial *trial = timed(stack, WEST, EAST);
    ck_assert_double_le(nearest_pass(trial, (wend_point){6, 9}), 0.51);
    ck_assert_double_le(nearest_pass(trial, (wend_point){14, 3}), 0.51);
}
END_TEST

START_TEST(the_proximity_cost_widens_the_berth)
{
    const char *map = OPEN_FLOOR "circles: [[10, 6.2, 1]]";
    wend_stack *close = open_with(ROBOTS[_i], "", map);
    wend_stack *wary = open_with(ROBOTS[_i], "proximity_cost: 20, proximity_range: 0.6", map);
    ck_assert_double_lt(least_gap(close, timed(close, WEST, EAST)), 0.25);
    ck_assert_double_ge(least_gap(wary, timed(wary, WEST, EAST)), 0.3);
}
END_TEST

START_TEST(it_arrives_at_the_speed_asked_for)
{
    /* The second goal is too near to reach its speed without backing off first. */
    const wend_pose poses[] = {{16, 3, 1}, {4.2, 6, 0}, {6, 9, 2}, {16, 6, NAN}};
    const double speeds[] = {0.6, 1, -0.5, 0.7};
    wend_stack *stack = open_with(ROBOTS[_i], "", WALL);
    for (size_t i = 0; i < WEND_COUNT(poses); i++) {
        wend_goal goal = goal_at(stack, poses[i]);
        goal.speed = speeds[i];
        struct trial *trial = succeeded(plan_query(stack, (struct trial_query){WEST, &goal, 1}));
        wend_twist velocity = last_of(trial)->velocity;
        assert_near(isnan(poses[i].yaw) ? wend_twist_speed(velocity) : velocity.speed, speeds[i],
                    1e-3);
        assert_drivable(trial);
    }
}
END_TEST

START_TEST(it_carries_on_from_the_start_velocity)
{
    wend_stack *stack = open_with(ROBOTS[_i], "", WALL);
    stack->plan.start_velocity = (wend_twist){.speed = 1};
    struct trial *ahead = timed(stack, WEST, POSE(8, 6, 0));
    assert_near(trial_duration(ahead), 4 + 0.5 / ACCEL, 1e-6);

    /* To a goal behind it, the robot first has to run on. */
    struct trial *behind = timed(stack, WEST, POSE(2, 6, 0));
    ck_assert_double_gt(behind->rows.states[0].velocity.speed, 0.8);
    ck_assert_double_gt(behind->rows.states[3].pose.x, WEST.x + 0.1);
    assert_drivable(behind);
}
END_TEST

START_TEST(it_keeps_its_speed_through_a_via_point)
{
    wend_stack *stack = open_with(ROBOTS[_i], "", OPEN_FLOOR);
    wend_goal goals[] = {goal_at(stack, POSE(10, 6, 0)), goal_at(stack, EAST)};
    struct trial *trial = succeeded(plan_query(stack, (struct trial_query){WEST, goals, 2}));
    assert_near(trial_duration(trial), 12 + 1 / ACCEL, 1e-6);
}
END_TEST

START_TEST(it_is_already_slow_on_entering_a_speed_zone)
{
    wend_stack *stack = open_among(
        ROBOTS[_i], "", "zones: [{min: [9, 0], max: [11, 12], limit: 0.25}]", OPEN_FLOOR);
    struct trial *trial = timed(stack, WEST, EAST);
    for (const wend_state *at = trial->rows.states; at <= last_of(trial); at++)
        if (fabs(at->pose.x - 10) <= 1)
            ck_assert_double_le(wend_twist_speed(at->velocity), 0.25 + 1e-6);
    assert_drivable(trial);
    assert_near(trial_duration(trial), 10 + 2 / 0.25 + (1 + 0.75 * 0.75) / ACCEL, 1);
}
END_TEST

START_TEST(it_goes_round_a_zone_where_that_is_quicker)
{
    wend_stack *stack =
        open_among(ROBOTS[_i], "", "zones: [{min: [8, 5], max: [12, 7], limit: 0.1}]", OPEN_FLOOR);
    struct trial *trial = timed(stack, WEST, EAST);
    ck_assert_double_gt(nearest_pass(trial, (wend_point){10, 6}), 1);
    ck_assert_double_lt(trial_duration(trial), 16);
}
END_TEST

START_TEST(a_mover_counts_where_it_will_be_and_not_where_it_is)
{
    /* The robot would be at x = 10 after 6.6 s. One mover has left by then, one gets there. */
    wend_stack *leaving =
        open_among(ROBOTS[_i], "", "movers: [{position: [10, 6], velocity: [0, 1]}]", OPEN_FLOOR);
    wend_stack *coming = open_among(
        ROBOTS[_i], "", "movers: [{position: [10, 2.7], velocity: [0, 0.5]}]", OPEN_FLOOR);
    struct trial *straight = timed(leaving, WEST, EAST), *dodging = timed(coming, WEST, EAST);
    assert_near(trial_duration(straight), 12 + 1 / ACCEL, 1e-6);
    ck_assert_double_lt(least_gap_to_movers(coming, straight), 0);
    ck_assert_double_ge(least_gap_to_movers(coming, dodging), 0.1);
    assert_drivable(dodging);
}
END_TEST

START_TEST(it_crosses_a_random_crowd)
{
    wend_random random = {7};
    for (int trial = 0; trial < 3; trial++) {
        const char *crowd = "movers: [";
        for (int i = 0; i < 15; i++) {
            /* Each crosses the straight way at about the time that the robot would. */
            double x = wend_random_uniform(&random, 7, 14);
            double time = x - WEST.x + wend_random_uniform(&random, -1, 3);
            double along = wend_random_uniform(&random, -0.5, 0.5);
            double across = wend_random_uniform(&random, 0.4, 1.5) * (i % 2 ? 1 : -1);
            crowd = format("%s{position: [%f, %f], velocity: [%f, %f]}, ", crowd, x - along * time,
                           WEST.y - across * time, along, across);
        }
        wend_stack *stack = open_among(ROBOTS[_i], "", format("%s]", crowd), OPEN_FLOOR);
        struct trial *crossing = timed(stack, WEST, EAST);
        ck_assert_double_ge(least_gap_to_movers(stack, crossing), 0.1);
        assert_drivable(crossing);
    }
}
END_TEST

START_TEST(it_trims_its_speed_behind_a_slow_mover_in_a_corridor)
{
    const char *map = "bounds: [0, 0, 20, 1.1]";
    wend_stack *stack = open_among(DIFFERENTIAL, "longest_wait: 0",
                                   "movers: [{position: [4, 0.55], velocity: [0.5, 0]}]", map);
    struct trial *trial = timed(stack, POSE(2, 0.55, 0), POSE(14, 0.55, 0));
    ck_assert_double_ge(least_gap_to_movers(stack, trial), 0.1);
    /* The mover's centre has to be 0.8 m beyond the goal. */
    ck_assert_double_ge(trial_duration(trial), 10.8 / 0.5);
    ck_assert_double_lt(trial_duration(trial), 10.8 / 0.5 + 3);
    ck_assert_double_lt(trial_length(trial), 12.2);
    ck_assert_double_eq(makeup_of(trial).waited, 0);
    assert_drivable(trial);
}
END_TEST

START_TEST(it_lets_an_oncoming_mover_out_of_the_corridor_first)
{
    wend_stack *stack =
        open_among(ROBOTS[_i], "", "movers: [{position: [13, 6], velocity: [-0.7, 0]}]", CORRIDOR);
    struct trial *trial = timed(stack, POSE(5, 4.5, 0.5), EAST);
    ck_assert_double_ge(least_gap_to_movers(stack, trial), 0.1);
    ck_assert_double_gt(least_gap(stack, trial), 0);
    ck_assert_double_gt(trial_duration(trial), 5 / 0.7 + 8);
    ck_assert_double_lt(counter(trial->plan, "expansions"), 10000);
    assert_drivable(trial);
}
END_TEST

START_TEST(it_waits_where_it_has_no_room_to_do_anything_else)
{
    /* A wide mover drifts out of a lane that is hardly longer than the drive. */
    wend_stack *stack =
        open_among(CAR, "", "movers: [{position: [2.2, 0.4], velocity: [0, 0.1], radius: 0.6}]",
                   "bounds: [0, 0, 4, 0.8]");
    struct trial *trial = timed(stack, POSE(0.3, 0.4, 0), POSE(3, 0.4, 0));
    ck_assert_double_gt(makeup_of(trial).waited, 3);
    ck_assert_double_ge(least_gap_to_movers(stack, trial), 0.1);
}
END_TEST

START_TEST(a_lane_that_a_mover_blocks_for_good_is_no_path)
{
    wend_stack *stack = open_among(CAR, "refinements: 0", "movers: [{position: [3, 0.4]}]",
                                   "bounds: [0, 0, 6, 0.8]");
    struct trial *trial = plan_to(stack, POSE(0.5, 0.4, 0), POSE(5, 0.4, 0));
    assert_status(trial->status, WEND_NO_PATH, trial->error);
    assert_contains(trial->error.text, "moving obstacles");
}
END_TEST

START_TEST(a_controller_can_follow_its_trajectories)
{
    wend_stack *stack = open_stack(
        format(
            "robot: %s\nplanner: tps_astar\nlayers: [static, {plugin: inflation, "
            "safety_distance: 0.05, inflation_radius: 0.6}]\ncontroller: pure_pursuit\n"
            "driver: sim\nplanning: {time_limit: 100}\ntolerance: {position: 0.1, heading: 0.15}",
            ROBOTS[_i]),
        WALL);
    struct trial *trial = drive_to(stack, POSE(4, 3, 2.5), POSE(16, 3, 0));
    assert_ok(trial->status, trial->error);
    ck_assert_double_lt(trial_duration(trial), 35);
}
END_TEST

void add_tests(TCase *tests)
{
    const int robots = WEND_COUNT(ROBOTS);
    tcase_add_loop_test(tests, it_ends_exactly_on_the_goal_with_drivable_speeds, 0, robots);
    tcase_add_loop_test(tests, a_straight_drive_takes_and_costs_its_time, 0, robots);
    tcase_add_test(tests, it_passes_a_gap_that_the_tables_blur_shut);
    tcase_add_test(tests, each_generator_adds_its_own_motions);
    tcase_add_test(tests, one_search_grows_edges_of_all_its_generators);
    tcase_add_loop_test(tests, settings_that_cannot_work_are_refused_by_name, 0, 3);
    tcase_add_loop_test(tests, shortcuts_and_the_last_stretch_pay_a_huge_reverse_cost, 0, robots);
    tcase_add_loop_test(tests, shortcuts_never_cost_more_and_mostly_save, 0, robots);
    tcase_add_loop_test(tests, it_detours_to_a_waypoint_only_if_the_reward_pays_for_it, 0, robots);
    tcase_add_loop_test(tests, it_collects_several_waypoints_and_ignores_those_out_of_reach, 0,
                        robots);
    tcase_add_loop_test(tests, the_proximity_cost_widens_the_berth, 0, robots);
    tcase_add_loop_test(tests, it_arrives_at_the_speed_asked_for, 0, robots);
    tcase_add_loop_test(tests, it_carries_on_from_the_start_velocity, 0, robots);
    tcase_add_loop_test(tests, it_keeps_its_speed_through_a_via_point, 0, robots);
    tcase_add_loop_test(tests, it_is_already_slow_on_entering_a_speed_zone, 0, robots);
    tcase_add_loop_test(tests, it_goes_round_a_zone_where_that_is_quicker, 0, robots);
    tcase_add_loop_test(tests, a_mover_counts_where_it_will_be_and_not_where_it_is, 0, robots);
    tcase_add_loop_test(tests, it_crosses_a_random_crowd, 0, robots);
    tcase_add_test(tests, it_trims_its_speed_behind_a_slow_mover_in_a_corridor);
    tcase_add_loop_test(tests, it_lets_an_oncoming_mover_out_of_the_corridor_first, 0, robots);
    tcase_add_test(tests, it_waits_where_it_has_no_room_to_do_anything_else);
    tcase_add_test(tests, a_lane_that_a_mover_blocks_for_good_is_no_path);
    tcase_add_loop_test(tests, a_controller_can_follow_its_trajectories, 0, robots);
}
