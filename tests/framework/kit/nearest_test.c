#include "support/support.h"

#include <wend/kit/nearest.h>

enum { SCATTERED, IN_A_LINE, IN_A_FEW_PLACES, ALL_BUT_COINCIDENT, LAYOUTS };

static wend_pose random_pose(wend_random *random, double size)
{
    double x = wend_random_uniform(random, 0, size), y = wend_random_uniform(random, 0, size);
    return POSE(x, y, wend_random_uniform(random, -WEND_PI, WEND_PI));
}

static wend_pose pose_in(int layout, wend_random *random, uint32_t number)
{
    wend_pose pose = random_pose(random, 20);
    if (layout == IN_A_LINE)
        return POSE(0.01 * number, 3, pose.yaw);
    if (layout == IN_A_FEW_PLACES)
        return POSE(floor(pose.x / 10), floor(pose.y / 10), pose.yaw);
    if (layout == ALL_BUT_COINCIDENT)
        return POSE(1, number % 16 == 15 ? nextafter(1, 0) : 1, pose.yaw);
    return pose;
}

static double distance_between(wend_pose a, wend_pose b, double heading_weight)
{
    return hypot(wend_pose_distance(a, b), heading_weight * 2 * sin((a.yaw - b.yaw) / 2));
}

START_TEST(it_agrees_with_brute_force_as_it_grows)
{
    static wend_pose poses[1500];
    wend_random random = {1};
    wend_nearest index = {0};
    for (uint32_t count = 0; count < WEND_COUNT(poses); count++) {
        poses[count] = pose_in(_i, &random, count);
        ck_assert(wend_nearest_add(&index, wend_frame_of(poses[count]), count));
        wend_pose query = random_pose(&random, 30);
        double weight = count % 3, least = INFINITY;
        for (uint32_t i = 0; i <= count; i++)
            least = wend_min(least, distance_between(poses[i], query, weight));
        uint32_t found = wend_nearest_find(&index, wend_frame_of(query), weight);
        assert_near(distance_between(poses[found], query, weight), least, 1e-9);
    }
    wend_nearest_clear(&index);
    ck_assert(wend_nearest_add(&index, wend_frame_of(POSE(99, 99, 0)), 7));
    ck_assert_uint_eq(wend_nearest_find(&index, wend_frame_of(poses[0]), 1), 7);
    wend_nearest_free(&index);
}
END_TEST

START_TEST(a_query_measures_a_few_dozen_of_many_poses)
{
    enum { POSES = 50000, QUERIES = 1000 };
    wend_random random = {2};
    wend_nearest index = {0};
    bool has_memory = true;
    for (uint32_t i = 0; i < POSES; i++)
        has_memory &= wend_nearest_add(&index, wend_frame_of(random_pose(&random, 100)), i);
    ck_assert(has_memory);
    for (int i = 0; i < QUERIES; i++)
        wend_nearest_find(&index, wend_frame_of(random_pose(&random, 200)), 0.5);
    ck_assert_uint_lt(index.compared_count / QUERIES, 100);
    wend_nearest_free(&index);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_agrees_with_brute_force_as_it_grows, 0, LAYOUTS);
    tcase_add_test(tests, a_query_measures_a_few_dozen_of_many_poses);
}
