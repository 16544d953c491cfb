#include "support/support.h"

#include <wend/kit/steering.h>

static const wend_steering_kind KINDS[] = {WEND_STEER_STRAIGHT, WEND_STEER_TURN_DRIVE_TURN,
                                           WEND_STEER_DUBINS, WEND_STEER_REEDS_SHEPP};

static wend_steering steering_of(wend_steering_kind kind, double radius)
{
    return (wend_steering){kind, radius, true, WEND_LENGTH_ONLY};
}

static wend_pose random_pose(wend_random *random, double spread)
{
    wend_pose pose = {.x = wend_random_uniform(random, -spread, spread)};
    pose.y = wend_random_uniform(random, -spread, spread);
    pose.yaw = wend_random_uniform(random, -WEND_PI, WEND_PI);
    return pose;
}

static wend_pose follow(wend_pose pose, const wend_curve *curve)
{
    for (uint32_t i = 0; i < curve->count; i++)
        pose = wend_pose_after(pose, curve->motions[i]);
    return pose;
}

static double error_between(wend_pose a, wend_pose b)
{
    return wend_pose_distance(a, b) + fabs(wend_wrap(a.yaw - b.yaw));
}

START_TEST(every_shortlisted_curve_ends_on_its_goal)
{
    wend_steering steering = steering_of(KINDS[_i], 1.3);
    steering.costs = (wend_motion_costs){1.5, 1.2, 0.1, 0.5, 0.2};
    wend_random random = {1};
    double worst = 0;
    for (int i = 0; i < 20000; i++) {
        wend_steer_query query = {.from = random_pose(&random, 3), .any_heading = i % 4 == 0};
        query.to = random_pose(&random, 3);
        wend_shortlist list;
        wend_steer_shortlist(&steering, &query, WEND_MAX_SHORTLIST, INFINITY, &list);
        worst = list.count ? worst : INFINITY;
        for (uint32_t j = 0; j < list.count; j++) {
            wend_pose end = follow(query.from, &list.curves[j]);
            end.yaw = query.any_heading ? query.to.yaw : end.yaw;
            worst = wend_max(worst, error_between(end, query.to));
        }
    }
    ck_assert_double_lt(worst, 1e-7);
}
END_TEST

START_TEST(known_lengths_come_out)
{
    wend_steering dubins = steering_of(WEND_STEER_DUBINS, 2),
                  reeds_shepp = steering_of(WEND_STEER_REEDS_SHEPP, 2);
    wend_pose zero = POSE(0, 0, 0);
    assert_near(wend_steer(&dubins, zero, zero).cost, 0, 1e-9);
    assert_near(wend_steer(&dubins, zero, POSE(5, 0, 0)).cost, 5, 1e-9);
    assert_near(wend_steer(&dubins, zero, POSE(0, 4, WEND_PI)).cost, 2 * WEND_PI, 1e-9);
    assert_near(wend_steer(&dubins, zero, POSE(2, -2, -WEND_PI / 2)).cost, WEND_PI, 1e-7);
    assert_near(wend_steer(&dubins, zero, POSE(-1, 0, 0)).cost, 4 * WEND_PI + 1, 1e-9);
    /* Turning round on the spot: three arcs on circles that form an equilateral triangle. */
    assert_near(wend_steer(&dubins, zero, POSE(0, 0, WEND_PI)).cost, 2 * 7 * WEND_PI / 3, 1e-9);
    assert_near(wend_steer(&reeds_shepp, zero, POSE(0, 0, WEND_PI)).cost, 2 * WEND_PI, 1e-9);
    assert_near(wend_steer(&reeds_shepp, zero, POSE(-1, 0, 0)).cost, 1, 1e-9);
}
END_TEST

/* The base words of Reeds and Shepp's table 1, and Dubins's. Capitals turn left, right or go
 * straight; then come the gear, and the size: free, a quarter turn, or the same as the last. */
static const char *const WORDS[] = {
    "L+.S+.L+.",    "L+.S+.R+.",    "L+.R+.L+.",       "L+.R-.L+.",    "L+.R-.L-.",
    "L+.R+.L-.",    "L+.R+.L-=R-.", "L+.R-.L-=R+.",    "L+.R-qS-.L-.", "L+.R-qS-.R-.",
    "L+.S+.R+qL-.", "L+.S+.L+qR-.", "L+.R-qS-.L-qR+.",
};
enum { DUBINS_WORDS = 3 };

static wend_curve random_curve(const char *word, bool may_reverse, wend_random *random)
{
    int mirror = wend_random_index(random, 2) ? 1 : -1;
    int flip = may_reverse && wend_random_index(random, 2) ? -1 : 1;
    wend_curve curve = {0};
    for (double size = 0; *word; word += 3) {
        double free = wend_random_uniform(random, 0, may_reverse ? WEND_PI / 2 : 2 * WEND_PI);
        size = word[2] == 'q' ? WEND_PI / 2 : word[2] == '=' ? size : free;
        double forward = size * flip * (word[1] == '+' ? 1 : -1);
        int side = mirror * ((word[0] == 'L') - (word[0] == 'R'));
        curve.motions[curve.count++] = (wend_motion){.forward = forward, .turn = side * forward};
        curve.cost += size;
    }
    return curve;
}

/* With any family missing, some curve of that family would be shorter than the answer. */
START_TEST(no_curve_of_any_family_is_shorter)
{
    wend_random random = {2};
    for (int reverses = _i >= DUBINS_WORDS; reverses <= 1; reverses++) {
        wend_steering steering =
            steering_of(reverses ? WEND_STEER_REEDS_SHEPP : WEND_STEER_DUBINS, 1);
        double worst = -INFINITY;
        for (int i = 0; i < 5000; i++) {
            wend_curve known = random_curve(WORDS[_i], reverses, &random);
            wend_pose goal = follow(POSE(0, 0, 0), &known);
            worst = wend_max(worst, wend_steer(&steering, POSE(0, 0, 0), goal).cost - known.cost);
        }
        ck_assert_double_lt(worst, 1e-6);
        ck_assert_msg(worst > -1e-6 || (reverses && _i == 2), "%s is never the shortest",
                      WORDS[_i]);
    }
}
END_TEST

START_TEST(dubins_never_reverses_and_dear_reversing_is_avoided)
{
    wend_steering dubins = steering_of(WEND_STEER_DUBINS, 1),
                  dear = steering_of(WEND_STEER_REEDS_SHEPP, 1);
    dear.costs.reverse = 1e9;
    wend_random random = {3};
    for (int i = 0; i < 2000; i++) {
        wend_pose goal = random_pose(&random, 4);
        wend_curve curve = wend_steer(&dubins, POSE(0, 0, 0), goal);
        for (uint32_t j = 0; j < curve.count; j++)
            ck_assert_double_gt(curve.motions[j].forward, -1e-9);
        assert_near(wend_steer(&dear, POSE(0, 0, 0), goal).cost, curve.cost, 1e-6);
    }
}
END_TEST

START_TEST(a_cusp_with_the_motion_before_is_paid_for)
{
    wend_steering steering = steering_of(WEND_STEER_REEDS_SHEPP, 1);
    steering.costs.cusp = 0.5;
    wend_shortlist list;
    wend_steer_shortlist(&steering, &(wend_steer_query){.to = POSE(-1, 0, 0), .gear_before = 1}, 1,
                         INFINITY, &list);
    assert_near(list.curves[0].cost, 1.5, 1e-9);
}
END_TEST

START_TEST(sampled_motions_keep_the_spacing_and_undo_each_other)
{
    wend_random random = {4};
    wend_trajectory path = wend_trajectory_new();
    for (int i = 0; i < 200; i++) {
        wend_pose start = random_pose(&random, 5), size = random_pose(&random, 2);
        wend_motion motion = {size.x, size.y, size.yaw, i % 2};
        wend_trajectory_start(&path, start);
        wend_append_motion(&path, motion);
        wend_pose end = path.states[path.count - 1].pose;
        for (uint32_t j = 1; j < path.count; j++)
            ck_assert(wend_pose_distance(path.states[j - 1].pose, path.states[j].pose) <=
                          WEND_MAX_STEP_M &&
                      fabs(wend_wrap(path.states[j - 1].pose.yaw - path.states[j].pose.yaw)) <=
                          WEND_MAX_STEP_RAD);
        ck_assert_double_lt(
            error_between(wend_pose_after(end, wend_motion_reversed(motion)), start), 1e-9);
        ck_assert_double_lt(
            error_between(wend_pose_after(start, wend_arc_between(start, end)), end), 1e-9);
    }
    wend_trajectory_free(&path);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_shortlisted_curve_ends_on_its_goal, 0, WEND_COUNT(KINDS));
    tcase_add_test(tests, known_lengths_come_out);
    tcase_add_loop_test(tests, no_curve_of_any_family_is_shorter, 0, WEND_COUNT(WORDS));
    tcase_add_test(tests, dubins_never_reverses_and_dear_reversing_is_avoided);
    tcase_add_test(tests, a_cusp_with_the_motion_before_is_paid_for);
    tcase_add_test(tests, sampled_motions_keep_the_spacing_and_undo_each_other);
}
