/* What mppi and dwa both promise. The navigator may not plan again, so it is all their own work. */
#include "host/drive/navigator.h"
#include "support/deviation.h"
#include "support/missions.h"

#include <wend/kit/dynamics.h>

#define LONG_BODY "footprint: [[-0.4, -0.25], [1.2, -0.25], [1.2, 0.25], [-0.4, 0.25]]"

/* A quarter of the default rollouts, to be quick. */
#define MPPI "{plugin: mppi, rollouts: 128}"

static const struct pairing {
    const char *controller, *drive;
} PAIRINGS[] = {
    {MPPI, "differential"},
    {"dwa", "differential"},
    {MPPI, "holonomic"},
    {"dwa", "holonomic"},
    {MPPI, "ackermann, min_turning_radius: 1, wheelbase: 0.65, max_steering_rate: 2"},
};

enum { CAR_PAIRING = 4 };

static const wend_pose LEFT = {3, 6, 0}, RIGHT = {13, 6, 0};

struct scene {
    const char *body, *layer, *map, *more; /* each may be NULL */
};

static wend_stack *open_scene(int pairing, struct scene scene)
{
    return open_stack(format("robot: {drive: %s, %s, max_turn_accel: 3, " LIMITS "}\n"
                             "layers: [static, %s%s {plugin: inflation, safety_distance: 0.02}]\n"
                             "planner: {plugin: hybrid_astar, turning_radius_scale: 1.2}\n"
                             "navigator: {blocked_cycles: 1000000, replan_period: 1e9}\n"
                             "controller: %s\n%s",
                             PAIRINGS[pairing].drive, scene.body ? scene.body : BOX_BODY,
                             scene.layer ? scene.layer : "", scene.layer ? "," : "",
                             PAIRINGS[pairing].controller, scene.more ? scene.more : "driver: sim"),
                      scene.map ? scene.map : OPEN_FLOOR);
}

static struct trial *drive_one_plan(wend_stack *stack, wend_pose start, wend_pose goal)
{
    struct trial *trial = drive_to(stack, start, goal);
    assert_ok(trial->status, trial->error);
    ck_assert_uint_eq(trial->feedback.plans, 1);
    return trial;
}

static double gap_to_disc(const wend_stack *stack, wend_pose pose, wend_point centre, double radius)
{
    return wend_polygon_distance(stack->robot.footprint, wend_into(wend_frame_of(pose), centre)) -
           radius;
}

START_TEST(a_free_path_is_held_to_its_very_end_timed_or_not)
{
    wend_stack *stack = open_scene(
        _i / 2, (struct scene){.more = format("driver: sim\noptimizers: [%s]\n"
                                              "tolerance: {position: 0.03, heading: 0.05}",
                                              _i % 2 ? "speed_profile" : "")});
    const wend_pose ends[][2] = {{{5, 4, 0}, {9, 8, 2}}, {{12, 6, 0}, {8, 4, 0.5}}};
    for (size_t i = 0; i < WEND_COUNT(ends); i++) {
        struct trial *plan = plan_to(stack, ends[i][0], ends[i][1]);
        struct trial *drive = drive_one_plan(stack, ends[i][0], ends[i][1]);
        ck_assert_double_lt(deviation_of(&drive->rows, &plan->rows), 0.05);
    }
}
END_TEST

START_TEST(an_obstacle_dropped_on_the_path_is_steered_round)
{
    static const wend_box boxes[] = {
        {{8, 5.7}, {8.6, 6.3}}, {{7, 5.9}, {7.1, 6.0}}, {{9, 5.4}, {9.3, 6.6}}};
    for (size_t i = 0; i < WEND_COUNT(boxes); i++) {
        wend_box box = boxes[i];
        const char *layer =
            format("{plugin: blocks, blocks: [{min: [%g, %g], max: [%g, %g], from: 2}]}", box.min.x,
                   box.min.y, box.max.x, box.max.y);
        wend_stack *stack = open_scene(_i, (struct scene){.layer = layer});
        struct trial *trial = drive_one_plan(stack, LEFT, RIGHT);
        /* The world still holds the box, and the straight way takes 11 s. */
        ck_assert_double_gt(least_gap(stack, trial), 0.05);
        ck_assert_double_lt(trial_duration(trial), 17);
    }
}
END_TEST

START_TEST(it_stops_short_of_a_wall_that_has_no_way_round)
{
    wend_stack *stack = open_scene(
        _i, (struct scene){
                .layer = "{plugin: blocks, blocks: [{min: [8, 0], max: [8.05, 12], from: 1}]}"});
    struct trial *trial =
        drive_query(stack, (struct trial_query){LEFT, (wend_goal[]){goal_at(stack, RIGHT)}, 1,
                                                .time_limit = 10});
    ck_assert(end_of(trial).x > 5 && end_of(trial).x < 8);
    ck_assert_double_gt(least_gap(stack, trial), 0.1);
}
END_TEST

/* Each mover is timed to meet a robot that drives straight on, which is at x = 9 after 6.6 s. */
START_TEST(movers_are_avoided_from_whichever_side_they_come)
{
    static const wend_point velocities[] = {{0, 1}, {0, -0.4}, {-0.7, 0.7}, {-0.8, 0}};
    for (size_t i = 0; i < WEND_COUNT(velocities); i++) {
        wend_point velocity = velocities[i], from = {9 - 6.6 * velocity.x, 6 - 6.6 * velocity.y};
        const char *layer =
            format("{plugin: foretold, discs: [{position: [%g, %g], velocity: [%g, %g]}]}", from.x,
                   from.y, velocity.x, velocity.y);
        wend_stack *stack = open_scene(_i, (struct scene){.layer = layer});
        struct trial *trial = drive_one_plan(stack, LEFT, RIGHT);
        double gap = INFINITY;
        for (uint32_t row = 0; row < trial->rows.count; row++) {
            const wend_state *at = &trial->rows.states[row];
            wend_point centre = {from.x + velocity.x * at->time, from.y + velocity.y * at->time};
            gap = wend_min(gap, gap_to_disc(stack, at->pose, centre, 0.3));
        }
        ck_assert_msg(gap > 0.2, "mover %zu came within %g m", i, gap);
    }
}
END_TEST

START_TEST(a_long_robot_passes_a_doorway_with_five_centimetres_to_spare)
{
    wend_stack *stack = open_scene(
        _i, (struct scene){.body = LONG_BODY,
                           .map = OPEN_FLOOR "obstacles: [[[9, 0], [9.3, 0], [9.3, 5.7], [9, 5.7]],"
                                             " [[9, 6.3], [9.3, 6.3], [9.3, 12], [9, 12]]]"});
    struct trial *trial = drive_one_plan(stack, POSE(4, 3, 1), POSE(14, 9, 1));
    ck_assert(least_gap(stack, trial) > 0.005 && trial_duration(trial) < 25);
}
END_TEST

START_TEST(it_leaves_a_start_inside_the_padding)
{
    wend_stack *stack = open_scene(_i, (struct scene){0});
    drive_one_plan(stack, POSE(3, 0.268, 0.01), POSE(8, 3, 0));
}
END_TEST

START_TEST(a_three_point_turn_stops_at_its_cusps)
{
    wend_stack *stack = open_scene(CAR_PAIRING, (struct scene){.map = "bounds: [0, 0, 8, 2.2]"});
    wend_pose start = {4, 0.6, 0}, goal = {3, 1.6, WEND_PI};
    const wend_trajectory *plan = &plan_to(stack, start, goal)->rows;
    const wend_trajectory *trace = &drive_one_plan(stack, start, goal)->rows;
    uint32_t cusp = 0, cusps = 0;
    int gear = 0;
    for (const wend_state *at = trace->states; at < trace->states + trace->count; at++) {
        if (gear * at->velocity.speed < 0) {
            cusp = wend_next_stop(plan->states, plan->count, cusp);
            ck_assert_double_lt(wend_pose_distance(at->pose, plan->states[cusp].pose), 0.03);
            cusps++;
        }
        gear = at->velocity.speed == 0 ? gear : wend_sign(at->velocity.speed);
    }
    ck_assert_uint_ge(cusps, 2);
    ck_assert_uint_eq(wend_next_stop(plan->states, plan->count, cusp), plan->count - 1);
}
END_TEST

START_TEST(it_turns_on_the_spot_where_the_path_does)
{
    struct trial *trial =
        drive_one_plan(open_scene(_i, (struct scene){0}), POSE(5, 5, 0), POSE(5, 5, 2.5));
    ck_assert_double_lt(trial_length(trial), 0.01);
}
END_TEST

START_TEST(it_is_already_slow_on_entering_a_speed_zone)
{
    wend_stack *stack = open_scene(
        _i,
        (struct scene){
            .layer = "{plugin: foretold, slow_min: [8, 0], slow_max: [9, 12], slow_speed: 0.3}"});
    struct trial *trial = drive_one_plan(stack, LEFT, RIGHT);
    double fastest[2] = {0, 0};
    for (const wend_state *at = trial->rows.states; at < trial->rows.states + trial->rows.count;
         at++) {
        double *record = &fastest[at->pose.x >= 8 && at->pose.x <= 9];
        *record = wend_max(*record, wend_twist_speed(at->velocity));
    }
    assert_near(fastest[0], 1, 0.02);
    assert_near(fastest[1], 0.29, 0.011);
}
END_TEST

START_TEST(it_copes_with_late_commands_among_obstacles)
{
    wend_stack *stack =
        open_scene(_i, (struct scene){.map = write_random_map("cells.yaml", (uint64_t)_i, 30),
                                      .more = "driver: {plugin: sim, latency: 0.1}\n"
                                              "guard: {reaction_time: 0.1}"});
    wend_random random = {(uint64_t)_i};
    for (int i = 0; i < 2; i++) {
        wend_pose start = random_free_pose(stack, &random, 0.4);
        struct trial *trial = drive_to(stack, start, random_free_pose(stack, &random, 0.4));
        assert_ok(trial->status, trial->error);
    }
}
END_TEST

static wend_navigator *at_full_speed(int pairing)
{
    wend_stack *stack = open_scene(pairing, (struct scene){0});
    wend_navigator_options options = {sizeof options,
                                      WEND_NAVIGATOR_LOCKSTEP | WEND_NAVIGATOR_HAS_START, LEFT};
    wend_navigator *navigator = NULL;
    wend_error error;
    assert_ok(wend_navigator_open(stack, &options, &navigator, &error), error);
    assert_ok(wend_navigator_send(navigator, (wend_goal[]){goal_at(stack, RIGHT)}, 1, &error),
              error);
    assert_near(after(navigator, 3).velocity.speed, 1, 0.02);
    return navigator;
}

/* From 1 m/s, with 0.8 of its 1 m/s^2, braking takes 1 / 1.6 m. */
START_TEST(a_pause_is_a_gentle_stop_on_the_path)
{
    wend_navigator *navigator = at_full_speed(_i);
    double from = after(navigator, 0).pose.x;
    wend_navigator_pause(navigator, true);
    wend_feedback paused = after(navigator, 3);
    ck_assert(wend_twist_speed(paused.velocity) == 0 && paused.velocity.turn_rate == 0);
    assert_near(paused.pose.x - from, 1 / 1.6, 0.05);
    assert_near(paused.pose.y, LEFT.y, 0.01);
    wend_navigator_pause(navigator, false);
    ck_assert_int_eq(after(navigator, 15).phase, WEND_ARRIVED);
    wend_navigator_close(navigator);
}
END_TEST

START_TEST(it_draws_its_rollouts_and_its_choice_when_watched)
{
    wend_navigator *navigator = at_full_speed(_i);
    struct sketch sketch = {0};
    wend_pose pose = after(navigator, 0).pose;
    navigator->controller->sketch = &sketch;
    after(navigator, 0.05);
    navigator->controller->sketch = NULL;

    const struct overlay *rollouts = &sketch.overlays[0], *chosen = &sketch.overlays[1];
    ck_assert_str_eq(rollouts->name, "rollouts");
    ck_assert_str_eq(chosen->name, "chosen");
    ck_assert_uint_gt(rollouts->count, 20 * chosen->count);
    ck_assert_double_lt(wend_distance(chosen->ends[0], wend_position(pose)), 0.15);
    ck_assert_double_gt(chosen->ends[chosen->count - 1].x, pose.x + 0.4);
    assert_near(chosen->ends[chosen->count - 1].y, LEFT.y, 0.01);
    sketch_free(&sketch);
    wend_navigator_close(navigator);
}
END_TEST

void add_tests(TCase *tests)
{
    const int all = WEND_COUNT(PAIRINGS);
    tcase_add_loop_test(tests, a_free_path_is_held_to_its_very_end_timed_or_not, 0, 2 * all);
    tcase_add_loop_test(tests, an_obstacle_dropped_on_the_path_is_steered_round, 0, all);
    tcase_add_loop_test(tests, it_stops_short_of_a_wall_that_has_no_way_round, 0, all);
    tcase_add_loop_test(tests, movers_are_avoided_from_whichever_side_they_come, 0, all);
    tcase_add_loop_test(tests, a_long_robot_passes_a_doorway_with_five_centimetres_to_spare, 0,
                        all);
    tcase_add_loop_test(tests, it_leaves_a_start_inside_the_padding, 0, all);
    tcase_add_test(tests, a_three_point_turn_stops_at_its_cusps);
    tcase_add_loop_test(tests, it_turns_on_the_spot_where_the_path_does, 0, CAR_PAIRING);
    tcase_add_loop_test(tests, it_is_already_slow_on_entering_a_speed_zone, 0, all);
    tcase_add_loop_test(tests, it_copes_with_late_commands_among_obstacles, 0, all);
    tcase_add_loop_test(tests, a_pause_is_a_gentle_stop_on_the_path, 0, all);
    tcase_add_loop_test(tests, it_draws_its_rollouts_and_its_choice_when_watched, 0, all);
}
