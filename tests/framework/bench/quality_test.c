#include "bench/quality.h"
#include "support/support.h"

#include <wend/kit/motion.h>

static wend_trajectory path_of(wend_pose start, const wend_motion *motions, size_t count)
{
    wend_trajectory path = wend_trajectory_new();
    ck_assert(wend_trajectory_start(&path, start));
    for (size_t i = 0; i < count; i++)
        ck_assert(wend_append_motion(&path, motions[i]));
    return path;
}

static const struct {
    wend_motion motions[3];
    double curvature;
} SHAPES[] = {
    {{{.forward = 4, .turn = 2}, {.forward = 4, .turn = -2}, {.forward = 4, .turn = 2}}, 0.5},
    {{{.forward = 3}, {.forward = -2}, {.forward = 1}}, 0},
    {{{.forward = 2}, {.turn = 2}, {.forward = 2}}, 0.5},
    {{{.forward = 2}, {.forward = 2, .turn = 3, .glides = true}, {.turn = 1}}, 0},
};

START_TEST(curvature_is_the_turning_of_the_line_of_travel)
{
    wend_trajectory path = path_of(POSE(0, 0, 3), SHAPES[_i].motions, 3);
    assert_near(mean_curvature(&path), SHAPES[_i].curvature, 0.02);
    wend_trajectory_free(&path);
}
END_TEST

START_TEST(jerk_is_the_second_derivative_of_velocity)
{
    wend_trajectory trace = wend_trajectory_new();
    for (int i = 0; i < 50; i++) {
        double time = 0.05 * i;
        wend_twist velocity = {.speed = 1.5 * time * time, .lateral_speed = time - 2 * time * time};
        ck_assert(wend_trajectory_push(&trace, (wend_state){.velocity = velocity, .time = time}));
    }
    assert_near(rms_jerk(&trace), hypot(3, 4), 1e-6);
    wend_trajectory_free(&trace);
}
END_TEST

START_TEST(clearance_is_the_least_gap_to_the_footprint)
{
    wend_stack *stack =
        open_stack("robot: " CAR, "bounds: [90, 0, 110, 12]\ncircles: [[100, 7.7, 1]]");
    wend_trajectory path = path_of(POSE(92, 6, 0), &(wend_motion){.forward = 15}, 1);
    assert_near(least_clearance(&path, world_of(stack), &stack->planning.body), 0.4, 1e-6);
    assert_near(distance_from_path(&path, 30, (wend_point){95.53, 6.25}), 0.25, 1e-9);
    wend_trajectory_free(&path);
}
END_TEST

START_TEST(tracking_error_is_nil_on_a_line_and_small_round_a_post)
{
    wend_stack *stack = open_stack(
        "robot: " DIFFERENTIAL "\nplanner: hybrid_astar\ncontroller: "
        "pure_pursuit\ndriver: sim\nlayers: [static, {plugin: inflation, safety_distance: 0.2}]",
        "bounds: [90, 0, 110, 12]\ncircles: [[100, 6, 1]]");
    const struct trial *straight = drive_to(stack, POSE(92, 2, 0), POSE(98, 2, 0));
    ck_assert_double_lt(straight->tracking_rms_m, 0.005);
    const struct trial *bent = drive_to(stack, POSE(97, 6, 0), POSE(103, 6, 0));
    ck_assert(bent->tracking_rms_m > 1e-4 && bent->tracking_max_m > bent->tracking_rms_m);
    ck_assert_double_lt(bent->tracking_max_m, 0.2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, curvature_is_the_turning_of_the_line_of_travel, 0,
                        WEND_COUNT(SHAPES));
    tcase_add_test(tests, jerk_is_the_second_derivative_of_velocity);
    tcase_add_test(tests, clearance_is_the_least_gap_to_the_footprint);
    tcase_add_test(tests, tracking_error_is_nil_on_a_line_and_small_round_a_post);
}
