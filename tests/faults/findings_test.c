/* What the campaign has found, each in the plainest scene that shows it. */
#include "host/world/sink.h"
#include "mission.h"
#include "support/support.h"

static struct outcome run_with(const struct episode *episodes, uint32_t count)
{
    struct scene scene = empty_room();
    for (; scene.episode_count < count; scene.episode_count++)
        scene.episodes[scene.episode_count] = episodes[scene.episode_count];
    struct outcome outcome = run_mission(&scene, (struct conduct){0});
    ck_assert_msg(outcome.verdict == CLEAN, "it %s", VERDICT_NAMES[outcome.verdict]);
    for (uint32_t i = 0; i < count; i++)
        ck_assert_uint_gt(outcome.injected[episodes[i].fault], 0);
    return outcome;
}

#define FULL_THROTTLE \
    { \
        CONTROLLER_BOLTS, 0, INFINITY \
    }

START_TEST(late_odometry_does_not_shorten_the_way_to_stop)
{
    struct episode episodes[] = {FULL_THROTTLE, {ODOMETRY_LATE, 5, INFINITY, .delay = 0.4}};
    ck_assert_double_gt(run_with(episodes, 2).distance, 8.2);
}
END_TEST

START_TEST(a_jump_of_the_pose_waits_for_the_next_scan)
{
    /* It has to start braking after 8.4 s. */
    struct episode episodes[] = {FULL_THROTTLE,
                                 {SCANS_DROPPED, 8, 8.9},
                                 {POSE_JUMPS, 8.1, INFINITY, .variant = 3, .offset = {-0.4}}};
    ck_assert_double_gt(run_with(episodes, 3).distance, 8.2);
}
END_TEST

START_TEST(scans_of_nothing_but_nan_count_as_silence)
{
    struct outcome blind = run_with(&(struct episode){NAN_RANGES, 2, INFINITY, .variant = 1}, 1);
    assert_status(blind.status, WEND_STALE_DATA, blind.reason);
    ck_assert_double_lt(blind.distance, 3.5);
    struct outcome patchy = run_with(&(struct episode){NAN_RANGES, 2, INFINITY}, 1);
    assert_ok(patchy.status, patchy.reason);
}
END_TEST

START_TEST(a_status_that_has_no_name_is_the_plugins_fault)
{
    struct outcome outcome = run_with(&(struct episode){PLANNER_FAILS, 0, INFINITY, 4}, 1);
    assert_status(outcome.status, WEND_INVALID, outcome.reason);
    assert_contains(outcome.reason.text, "answered with the unknown status 999");
}
END_TEST

START_TEST(a_layer_that_paints_nan_is_named)
{
    static const uint32_t forms[] = {SPOILS_PADDING, SPOILS_SHAPE, SPOILS_MOVER};
    /* The jump is what gives the layer something to paint. */
    struct episode episodes[] = {{NAN_LAYER, 2, INFINITY, forms[_i]},
                                 {POSE_JUMPS, 2, INFINITY, .variant = 3, .offset = {0, 0.3}}};
    struct outcome outcome = run_with(episodes, 2);
    assert_status(outcome.status, WEND_INVALID, outcome.reason);
    assert_contains(outcome.reason.text, "layer \"obstacles\"");
}
END_TEST

/* Readers have no part in a mission, so they are tried here. */
START_TEST(nan_from_a_reader_is_refused)
{
    struct map map = {0};
    struct sink sink = sink_for(&map);
    wend_map_sink *table = &sink.table;
    const wend_point corners[] = {{0, 0}, {1, NAN}, {1, 1}};
    uint8_t *cells = NULL;
    wend_error error;
    const wend_status answers[] = {
        table->grid(table, (wend_grid){{0}, NAN, 1, 1}, &cells, &error),
        table->grid(table, (wend_grid){{.yaw = NAN}, 1, 1, 1}, &cells, &error),
        table->bounds(table, (wend_box){{0, 0}, {NAN, 1}}, &error),
        table->polygon(table, (wend_polygon){corners, 3}, &error),
        table->circle(table, corners[1], 1, &error),
        table->circle(table, corners[0], NAN, &error),
    };
    for (size_t i = 0; i < WEND_COUNT(answers); i++)
        ck_assert_int_eq(answers[i], WEND_BAD_FILE);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, late_odometry_does_not_shorten_the_way_to_stop);
    tcase_add_test(tests, a_jump_of_the_pose_waits_for_the_next_scan);
    tcase_add_test(tests, scans_of_nothing_but_nan_count_as_silence);
    tcase_add_test(tests, a_status_that_has_no_name_is_the_plugins_fault);
    tcase_add_loop_test(tests, a_layer_that_paints_nan_is_named, 0, 3);
    tcase_add_test(tests, nan_from_a_reader_is_refused);
}
