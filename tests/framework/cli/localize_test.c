#include "support/room.h"
#include "support/support.h"

#include <jansson.h>
#include <unistd.h>

enum { SCANS = 120, BEAMS = 180 };

/* Far from zero, as a real log's poses may be. */
static const wend_point SHIFT = {500000, -4000000};

/* Tours the room with odometry that overcounts. The odd scans' reference is `odd_error_m` off. */
static void write_log(double odd_error_m)
{
    FILE *log = fopen("room.clf", "w");
    ck_assert_ptr_nonnull(log);
    wend_pose odometry = POSE(-3, 7, 1);
    for (int i = 0; i < SCANS; i++) {
        wend_pose pose = room_tour(0.25 * i), step = wend_relative(room_tour(0.25 * (i - 1)), pose);
        odometry = wend_compose(odometry, POSE(1.04 * step.x, step.y, 1.08 * step.yaw));
        fprintf(log, "FLASER %d", BEAMS);
        for (int beam = 0; beam < BEAMS; beam++)
            fprintf(log, " %.2f", room_range(pose, (beam - 90) * WEND_PI / 180));
        fprintf(log, " %f %f %f %f %f %f %d host 0\n", SHIFT.x + pose.x + i % 2 * odd_error_m,
                SHIFT.y + pose.y, pose.yaw, odometry.x, odometry.y, odometry.yaw, i);
    }
    ck_assert_int_eq(fclose(log), 0);
    write_file("log.yaml", "robot: " DIFFERENTIAL "\n"
                           "driver: {plugin: carmen_log, file: room.clf}\n"
                           "localizer: {plugin: mcl, search_particles: 20000}");
}

static void build_map(void)
{
    struct run run = run_wend("localize log.yaml --build-map built.yaml --scans even");
    ck_assert_msg(run.exit_status == 0, "%s", run.err);
    assert_contains(run.out, "from 60 scans");
}

static const char *score(const char *options)
{
    struct run run = run_wend("localize log.yaml --map built.yaml --scans odd --json %s", options);
    ck_assert_msg(run.exit_status == 0, "%s", run.err);
    return run.out;
}

static double figure(const char *line, const char *key)
{
    json_t *record = json_loads(line, 0, NULL), *value = json_object_get(record, key);
    ck_assert_msg(value, "no %s in %s", key, line);
    double number = json_is_boolean(value) ? json_is_true(value) : json_number_value(value);
    json_decref(record);
    return number;
}

static uint8_t cost_at(const wend_world *world, double x, double y)
{
    wend_pose local = wend_relative(world->grid.origin, POSE(SHIFT.x + x, SHIFT.y + y, 0));
    return world->cost[wend_cell_at(&world->grid, wend_position(local))];
}

START_TEST(the_map_shows_the_room_as_the_chosen_scans_saw_it)
{
    write_log(3);
    build_map();
    const wend_world *world = world_of(open_stack("robot: " DIFFERENTIAL, "built.yaml"));
    assert_near(world->grid.width * world->grid.resolution, 13, 0.15);
    ck_assert_uint_eq(cost_at(world, 5, 3.5), WEND_COST_FREE);
    ck_assert_uint_eq(cost_at(world, 10, 7), WEND_COST_UNKNOWN);
    for (int i = 0; i < 20; i++) {
        double x = 4.025 + 0.1 * i;
        ck_assert(cost_at(world, x, -0.025) == WEND_COST_LETHAL ||
                  cost_at(world, x, 0.025) == WEND_COST_LETHAL);
        ck_assert_uint_eq(cost_at(world, x, 0.125), WEND_COST_FREE);
    }
}
END_TEST

START_TEST(a_localizer_is_scored_on_scans_that_the_map_was_not_made_from)
{
    write_log(0);
    build_map();
    const char *line = score(_i ? "--global --skip 10" : "--picture track.svg");
    ck_assert(figure(line, "converged") == 1 && figure(line, "wrong_fixes") == 0);
    ck_assert(figure(line, "scans") == (_i ? 50 : 60));
    ck_assert(_i ? figure(line, "first_fix") > 1 : access("track.svg", R_OK) == 0);
    ck_assert_double_lt(figure(line, "p95_m"), 0.1);
    ck_assert_double_gt(figure(line, "odometry_median_m"), 0.5);
}
END_TEST

START_TEST(the_localizer_never_sees_the_reference_that_it_is_judged_by)
{
    write_log(1);
    build_map();
    const char *line = score("--global");
    assert_near(figure(line, "median_m"), 1, 0.05);
    ck_assert(figure(line, "converged") == 0);
    ck_assert(figure(line, "wrong_fixes") == 61 - figure(line, "first_fix"));
}
END_TEST

START_TEST(a_run_without_a_fix_has_not_converged)
{
    write_log(0);
    struct run run = run_wend("localize log.yaml --map %s --global --skip 110 --seeds 2",
                              write_file("cupboard.yaml", "bounds: [0, 0, 1, 1]"));
    assert_contains(run.out, "none");
    assert_contains(run.out, "0 of 2 converged, over 10 scans");
}
END_TEST

static const struct {
    const char *words, *sentence;
} FAILURES[] = {
    {"log.yaml", "needs --map MAP or --build-map FILE"},
    {"log.yaml --build-map m.yaml --global", "--global does not go with --build-map"},
    {"log.yaml --build-map m.png", ".yaml"},
    {"log.yaml --build-map m.yaml --scans third", "--scans must be all, even or odd"},
    {"log.yaml --build-map m.yaml --skip 120", "of the recording's 120 scans, none is"},
    {"log.yaml --build-map m.yaml --set world.resolution=0.001", "raise world.resolution"},
    {"log.yaml --build-map m.yaml --set driver.max_range=0.5", "have no returns"},
    {"log.yaml --build-map m.yaml --set driver.file=log.yaml", "log.yaml:1: a line must start"},
    {"log.yaml --map demo --set localizer=null", "needs a \"localizer\""},
    {"log.yaml --map demo --set driver=null", "needs a \"driver\""},
    {"ackermann --map demo", "this needs one that plays a recording"},
};

START_TEST(bad_input_is_one_sentence_and_writes_no_map)
{
    write_log(0);
    struct run run = run_wend("localize %s", FAILURES[_i].words);
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err, FAILURES[_i].sentence);
    ck_assert(access("m.yaml", F_OK) != 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_map_shows_the_room_as_the_chosen_scans_saw_it);
    tcase_add_loop_test(tests, a_localizer_is_scored_on_scans_that_the_map_was_not_made_from, 0, 2);
    tcase_add_test(tests, the_localizer_never_sees_the_reference_that_it_is_judged_by);
    tcase_add_test(tests, a_run_without_a_fix_has_not_converged);
    tcase_add_loop_test(tests, bad_input_is_one_sentence_and_writes_no_map, 0,
                        WEND_COUNT(FAILURES));
}
