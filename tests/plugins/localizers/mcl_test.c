/* The filter alone on exact scans, then in whole drives. */
#include "support/lifetime.h"
#include "support/room.h"
#include "support/support.h"

#include <malloc.h>

enum { BEAMS = 180 };

static const wend_pose HERE = {4, 3, 0.5}, STILL = {0};
static const double SCAN_PERIOD_S = 0.1;

struct rig {
    struct instance *mcl;
    double now;
    wend_mount mount;
    double hidden_share; /* of the view, by something 1 m away */
    wend_estimate estimate;
};

static void destroy_instance(void *instance)
{
    instance_destroy(instance);
}

/* With no guess, the start is global. */
static struct rig rig_on(const char *map, const char *settings, const wend_pose *guess,
                         uint64_t seed)
{
    wend_stack *stack =
        open_stack(format("robot: " DIFFERENTIAL "\nlocalizer: {plugin: mcl, %s}", settings), map);
    struct rig rig = {0};
    wend_error error;
    assert_ok(instance_create(stack->components[WEND_KIND_LOCALIZER].items, &stack->services,
                              &stack->robot, &rig.mcl, &error),
              error);
    until_test_ends(rig.mcl, destroy_instance);
    wend_localizer_start start = {sizeof start, guess != NULL, world_of(stack),
                                  guess ? *guess : STILL, .seed = seed};
    assert_ok(rig.mcl->plugin.localizer.reset(rig.mcl->self, &start, &error), error);
    return rig;
}

static int32_t show_ranges(struct rig *rig, const float *ranges, wend_pose odometry)
{
    wend_sensor_frame frame = {sizeof frame,    WEND_SENSOR_SCAN,
                               "lidar",         rig->now += SCAN_PERIOD_S,
                               rig->mount,      ranges,
                               BEAMS,           1,
                               .max_range = 30, .angle_step = 2 * WEND_PI / BEAMS};
    instance_begin(rig->mcl, INFINITY, NULL);
    rig->mcl->plugin.localizer.observe(rig->mcl->self, &frame, odometry);
    rig->estimate = (wend_estimate){.size = sizeof rig->estimate};
    rig->mcl->plugin.localizer.estimate(rig->mcl->self, odometry, &rig->estimate);
    return rig->estimate.fix;
}

/* Gives the fix after the last of the scans. */
static int32_t show(struct rig *rig, int scans, wend_pose truth, wend_pose odometry)
{
    float ranges[BEAMS];
    wend_pose lidar = wend_compose(truth, POSE(rig->mount.x, rig->mount.y, rig->mount.yaw));
    for (int i = 0; i < BEAMS; i++) {
        double bearing = cos(rig->mount.roll) * 2 * WEND_PI * i / BEAMS;
        ranges[i] = i < rig->hidden_share * BEAMS ? 1 : (float)room_range(lidar, bearing);
    }
    while (scans-- > 0)
        show_ranges(rig, ranges, odometry);
    return rig->estimate.fix;
}

static void assert_tracks(const struct rig *rig, wend_pose truth)
{
    ck_assert_int_eq(rig->estimate.fix, WEND_FIX_TRACKING);
    ck_assert_double_lt(wend_pose_distance(rig->estimate.pose, truth), 0.06);
    assert_near(wend_wrap(rig->estimate.pose.yaw - truth.yaw), 0, 0.02);
}

static double particle_count(const struct rig *rig)
{
    return rig->mcl->counters.items[0].value;
}

START_TEST(a_rough_start_is_corrected_at_rest_however_the_lidar_is_mounted)
{
    static const wend_mount mounts[] = {{0}, {0.3, -0.2, 0.2, .yaw = 2}, {0.3, .roll = WEND_PI}};
    struct rig rig = rig_on(ROOM_MAP, "", &POSE(4.2, 2.8, 0.6), 1);
    rig.mount = mounts[_i];
    show(&rig, 10, HERE, STILL);
    assert_tracks(&rig, HERE);
}
END_TEST

START_TEST(it_follows_a_robot_whose_odometry_drifts_and_its_heap_stays_as_it_was)
{
    wend_pose start = room_tour(0), odometry = STILL;
    struct rig rig = rig_on(ROOM_MAP, "", &start, 2);
    double worst = 0;
    size_t heap = mallinfo2().uordblks;
    for (int i = 1; i <= 200; i++) {
        wend_pose step = wend_relative(room_tour(0.1 * (i - 1)), room_tour(0.1 * i));
        odometry = wend_compose(odometry, POSE(1.05 * step.x, step.y, 1.1 * step.yaw));
        show(&rig, 1, room_tour(0.1 * i), odometry);
        worst = wend_max(worst, wend_pose_distance(rig.estimate.pose, room_tour(0.1 * i)));
    }
    ck_assert_uint_eq(mallinfo2().uordblks, heap);
    ck_assert_double_lt(worst, 0.08);
    ck_assert_double_gt(wend_pose_distance(wend_compose(start, odometry), room_tour(20)), 1);
}
END_TEST

START_TEST(a_global_search_finds_a_robot_at_rest_and_then_needs_few_particles)
{
    wend_pose truth = room_tour(3.0 * _i);
    struct rig rig = rig_on(ROOM_MAP, "search_particles: 20000", NULL, (uint64_t)_i);
    ck_assert_int_eq(show(&rig, 1, truth, STILL), WEND_FIX_LOST);
    ck_assert_double_eq(particle_count(&rig), 20000);
    show(&rig, 30, truth, STILL);
    assert_tracks(&rig, truth);
    ck_assert_double_lt(particle_count(&rig), 2000);
}
END_TEST

START_TEST(in_a_room_that_looks_the_same_turned_round_a_search_stays_lost)
{
    struct rig rig = rig_on("bounds: [0, 0, 12, 8]", "search_particles: 20000", NULL, (uint64_t)_i);
    float ranges[BEAMS];
    for (int i = 0; i < BEAMS; i++) {
        double x = cos(2 * WEND_PI * i / BEAMS), y = sin(2 * WEND_PI * i / BEAMS);
        ranges[i] = (float)wend_min((x > 0 ? 8 : 4) / fabs(x), (y > 0 ? 5 : 3) / fabs(y));
    }
    for (int i = 0; i < 25; i++)
        ck_assert_int_eq(show_ranges(&rig, ranges, STILL), WEND_FIX_LOST);
}
END_TEST

START_TEST(a_search_of_the_wrong_map_finds_nothing)
{
    struct rig rig = rig_on(write_random_map("other.yaml", (uint64_t)_i, 20),
                            "search_particles: 20000", NULL, 0);
    for (int i = 0; i < 30; i++)
        ck_assert_int_eq(show(&rig, 1, HERE, STILL), WEND_FIX_LOST);
}
END_TEST

START_TEST(half_a_view_is_enough)
{
    struct rig rig = rig_on(ROOM_MAP, "", &POSE(4.1, 2.9, 0.55), 3);
    rig.hidden_share = 0.5;
    show(&rig, 10, HERE, STILL);
    assert_tracks(&rig, HERE);
}
END_TEST

START_TEST(with_no_view_it_coasts_and_widens_until_it_is_lost_and_then_recovers)
{
    struct rig rig = rig_on(ROOM_MAP, "", &HERE, 4);
    show(&rig, 10, HERE, STILL);
    wend_estimate before = rig.estimate;
    wend_pose step = POSE(0.5, 0, 0), there = wend_compose(HERE, step);

    rig.hidden_share = 1;
    ck_assert_int_eq(show(&rig, 21, there, step), WEND_FIX_COASTING);
    assert_near(wend_pose_distance(rig.estimate.pose, wend_compose(before.pose, step)), 0, 1e-9);
    /* Two seconds at 0.1 m for each root of a second. */
    assert_near(rig.estimate.covariance[0] - before.covariance[0], 0.02, 0.006);
    ck_assert_int_eq(show(&rig, 150, there, step), WEND_FIX_LOST);

    rig.hidden_share = 0;
    show(&rig, 15, there, step);
    assert_tracks(&rig, there);
}
END_TEST

START_TEST(scans_with_no_returns_are_coasted_through)
{
    struct rig rig = rig_on(ROOM_MAP, "", &HERE, 0);
    float ranges[BEAMS];
    for (int i = 0; i < BEAMS; i++)
        ranges[i] = (float[]){NAN, INFINITY, -1, 0, 0.1F}[i % 5];
    ck_assert_int_eq(show_ranges(&rig, ranges, POSE(1, 0, 0)), WEND_FIX_COASTING);
    assert_near(wend_pose_distance(rig.estimate.pose, wend_compose(HERE, POSE(1, 0, 0))), 0, 1e-9);
}
END_TEST

START_TEST(a_slip_that_odometry_missed_is_caught_by_widening)
{
    struct rig rig = rig_on(ROOM_MAP, "", &HERE, 5);
    show(&rig, 10, HERE, STILL);
    wend_pose slipped = POSE(HERE.x + 0.4, HERE.y - 0.35, HERE.yaw + 0.1);
    ck_assert_int_eq(show(&rig, 1, slipped, STILL), WEND_FIX_COASTING);
    show(&rig, 60, slipped, STILL);
    ck_assert_int_eq(rig.estimate.fix, WEND_FIX_TRACKING);
    ck_assert_double_lt(wend_pose_distance(rig.estimate.pose, slipped), 0.15);
}
END_TEST

START_TEST(a_robot_that_is_carried_off_is_lost_and_is_searched_for_only_on_request)
{
    struct rig rig =
        rig_on(ROOM_MAP, format("search_particles: 20000, relocalize: %d", _i), &HERE, 6);
    wend_pose there = POSE(10, 2, 2.5);
    show(&rig, 10, HERE, STILL);
    ck_assert_int_eq(show(&rig, 3, there, STILL), WEND_FIX_LOST);
    show(&rig, 40, there, STILL);
    if (_i)
        assert_tracks(&rig, there);
    else
        ck_assert_int_eq(rig.estimate.fix, WEND_FIX_LOST);
}
END_TEST

START_TEST(the_seed_decides_the_estimate)
{
    wend_pose poses[3];
    for (int i = 0; i < 3; i++) {
        struct rig rig = rig_on(ROOM_MAP, "", &HERE, (uint64_t)i / 2);
        show(&rig, 5, HERE, STILL);
        poses[i] = rig.estimate.pose;
    }
    ck_assert(poses[0].x == poses[1].x && poses[0].y == poses[1].y && poses[0].yaw == poses[1].yaw);
    ck_assert(poses[0].x != poses[2].x);
}
END_TEST

START_TEST(it_draws_each_particle_when_watched)
{
    struct rig rig = rig_on(ROOM_MAP, "", &HERE, 0);
    struct sketch sketch = {0};
    show(&rig, 10, HERE, STILL);
    rig.mcl->sketch = &sketch;
    show(&rig, 1, HERE, STILL);
    ck_assert_str_eq(sketch.overlays[0].name, "particles");
    ck_assert_double_eq((double)sketch.overlays[0].count, 2 * particle_count(&rig));
    for (size_t i = 0; i < sketch.overlays[0].count; i++)
        ck_assert_double_lt(wend_distance(sketch.overlays[0].ends[i], wend_position(HERE)), 0.5);
    sketch_free(&sketch);
}
END_TEST

static const wend_pose START = {2, 2, 0}, GOAL = {27, 10.9, 0};

static wend_stack *noisy_stack(const char *robot, const char *lidar, const char *localizer,
                               const char *map)
{
    write_file("robot.yaml", robot);
    write_file("base.yaml", "extends: ackermann\nrobot: robot.yaml");
    return open_stack(format("extends: base.yaml\n"
                             "layers: [static, {plugin: inflation, safety_distance: 0.15}]\n"
                             "tolerance: {position: 0.2, heading: 0.2}\n"
                             "driver: {plugin: sim, reports_pose: false, position_noise: 0.05,\n"
                             "         heading_noise: 0.05, lidar: {beams: 180, noise: 0.02, %s}}\n"
                             "localizer: %s",
                             lidar, localizer),
                      map);
}

static struct trial *drive_in(wend_stack *stack, const char *world, wend_pose goal)
{
    return drive_query(stack, (struct trial_query){START, (wend_goal[]){goal_at(stack, goal)}, 1,
                                                   .world = write_file("world.yaml", world)});
}

static void assert_lost_and_at_rest(const struct trial *trial)
{
    assert_status(trial->status, WEND_LOST, trial->error);
    assert_contains(trial->error.text, "does not know where the robot is");
    wend_twist last = trial->rows.states[trial->rows.count - 1].velocity;
    ck_assert(last.speed == 0 && last.turn_rate == 0);
}

START_TEST(a_robot_arrives_where_odometry_alone_does_not)
{
    const char *robot = (const char *[]){CAR, DIFFERENTIAL, HOLONOMIC}[_i];
    struct trial *trial = drive_to(noisy_stack(robot, "", "mcl", "demo"), START, GOAL);
    assert_ok(trial->status, trial->error);
    trial = drive_to(noisy_stack(robot, "", "null", "demo"), START, GOAL);
    ck_assert(trial->status == WEND_COLLIDED || trial->status == WEND_LOST);
}
END_TEST

START_TEST(a_robot_that_is_told_no_start_finds_itself_and_arrives)
{
    wend_stack *stack = noisy_stack(
        DIFFERENTIAL, "", "{plugin: mcl, global: true, search_particles: 20000}", ROOM_MAP);
    struct trial *trial = drive_to(stack, HERE, POSE(10, 2, 0));
    assert_ok(trial->status, trial->error);
    assert_near(wend_pose_distance(trial->rows.states[5].pose, HERE), 0, 1e-9);
}
END_TEST

START_TEST(unmapped_obstacles_beside_the_way_do_not_lose_it)
{
    const char *world = ROOM_MAP "circles: [[4, 3.6, 0.9], [6.5, 3.4, 0.7], [8, 0.8, 0.5]]";
    struct trial *trial =
        drive_in(noisy_stack(DIFFERENTIAL, "", "mcl", ROOM_MAP), world, POSE(10.5, 2, 0));
    assert_ok(trial->status, trial->error);
    for (uint32_t i = 40; i + 40 < trial->rows.count; i++)
        ck_assert_double_gt(trial->rows.states[i].velocity.speed, 0.3);
}
END_TEST

START_TEST(a_robot_with_the_wrong_map_is_reported_lost_and_stops)
{
    struct trial *trial =
        drive_in(noisy_stack(DIFFERENTIAL, "", "mcl", "demo"), "bounds: [-3, -2, 20, 9]", GOAL);
    assert_lost_and_at_rest(trial);
    ck_assert_double_lt(trial_length(trial), 0.2);
}
END_TEST

START_TEST(a_robot_whose_lidar_falls_silent_stops_within_the_blind_distance_and_its_braking)
{
    struct trial *trial = drive_to(noisy_stack(DIFFERENTIAL, "fails_at: 2", "mcl", ROOM_MAP), START,
                                   POSE(10.5, 2, 0));
    assert_lost_and_at_rest(trial);
    ck_assert_double_lt(wend_pose_distance(trial->rows.states[40].pose, end_of(trial)), 2.8);
}
END_TEST

START_TEST(counts_out_of_order_are_refused)
{
    struct trial *trial = drive_to(
        noisy_stack(DIFFERENTIAL, "", "{plugin: mcl, max_particles: 100}", ROOM_MAP), START, HERE);
    assert_status(trial->status, WEND_BAD_CONFIG, trial->error);
    assert_contains(trial->error.text, "min_particles (500), max_particles (100)");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_rough_start_is_corrected_at_rest_however_the_lidar_is_mounted, 0,
                        3);
    tcase_add_test(tests, it_follows_a_robot_whose_odometry_drifts_and_its_heap_stays_as_it_was);
    tcase_add_loop_test(tests, a_global_search_finds_a_robot_at_rest_and_then_needs_few_particles,
                        0, 4);
    tcase_add_loop_test(tests, in_a_room_that_looks_the_same_turned_round_a_search_stays_lost, 0,
                        4);
    tcase_add_loop_test(tests, a_search_of_the_wrong_map_finds_nothing, 0, 3);
    tcase_add_test(tests, half_a_view_is_enough);
    tcase_add_test(tests, with_no_view_it_coasts_and_widens_until_it_is_lost_and_then_recovers);
    tcase_add_test(tests, scans_with_no_returns_are_coasted_through);
    tcase_add_test(tests, a_slip_that_odometry_missed_is_caught_by_widening);
    tcase_add_loop_test(
        tests, a_robot_that_is_carried_off_is_lost_and_is_searched_for_only_on_request, 0, 2);
    tcase_add_test(tests, the_seed_decides_the_estimate);
    tcase_add_test(tests, it_draws_each_particle_when_watched);
    tcase_add_loop_test(tests, a_robot_arrives_where_odometry_alone_does_not, 0, 3);
    tcase_add_test(tests, a_robot_that_is_told_no_start_finds_itself_and_arrives);
    tcase_add_test(tests, unmapped_obstacles_beside_the_way_do_not_lose_it);
    tcase_add_test(tests, a_robot_with_the_wrong_map_is_reported_lost_and_stops);
    tcase_add_test(
        tests, a_robot_whose_lidar_falls_silent_stops_within_the_blind_distance_and_its_braking);
    tcase_add_test(tests, counts_out_of_order_are_refused);
}
