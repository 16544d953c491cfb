#include "support/vehicles.h"

#define LIDAR "lidar: {beams: 720, noise: 0.01}"
#define WALKER "{at: [8, 9], radius: 0.25, velocity: [0, -1]"

static const wend_twist STILL = {0};

static struct vehicle *tracking(const char *driver, const char *map, wend_pose start)
{
    return open_vehicle(open_stack(format("robot: " DISC "\nlayers: [static, moving_obstacles]\n"
                                          "driver: {plugin: sim, %s}",
                                          driver),
                                   map),
                        NULL, start);
}

static const struct {
    const char *sensors;
    wend_point from, velocity;
    wend_twist robot;
} WALKS[] = {
    {LIDAR, {8, 9}, {0, -1}},
    {LIDAR, {11, 6}, {-1, 0}},
    {LIDAR, {6, 6}, {1, 0}},
    {LIDAR, {3, 7.5}, {0, -0.7}},
    {LIDAR, {9, 1}, {1, 2.5}},
    {LIDAR, {7, 7}, {0.3, 0}},
    {LIDAR, {9, 3}, {-0.5, 1}, {1, 0, 0.5}},
    {"lidar: {beams: 720, fov: 270deg, rate: 40, noise: 0.01}", {8, 9}, {0, -1}, {0.5, 0, 0}},
    {"lidar: {beams: 360, noise: 0.02, roll: 180deg, mount: {x: 0.2, y: 0.1, z: 1, yaw: 1}}",
     {8, 9},
     {0, -1}},
    {"lidars: [{name: left, fov: 200deg, mount: [0, 0.2, 90deg]}, {name: right, fov: 200deg, rate: "
     "15, mount: [0, -0.2, -90deg]}]",
     {8, 8},
     {0, -1}},
};

START_TEST(a_walker_is_one_mover_with_its_place_velocity_and_size)
{
    wend_point from = WALKS[_i].from, velocity = WALKS[_i].velocity;
    struct vehicle *vehicle =
        tracking(format("%s, obstacles: [{at: [%g, %g], radius: 0.25, velocity: [%g, %g]}]",
                        WALKS[_i].sensors, from.x, from.y, velocity.x, velocity.y),
                 OPEN_FLOOR, POSE(5, 6, 0));
    const wend_world *world = watch(vehicle, WALKS[_i].robot, 1);
    ck_assert_uint_eq(world->mover_count, 1);
    uint64_t id = world->movers[0].id;
    for (int cycle = 0; cycle < 40; cycle++) {
        world = watch(vehicle, WALKS[_i].robot, 0.05);
        ck_assert(world->mover_count == 1 && world->movers[0].id == id &&
                  world->stamp == vehicle->now);
        wend_point at = {from.x + world->stamp * velocity.x, from.y + world->stamp * velocity.y};
        ck_assert_double_lt(wend_distance(world->movers[0].position, at), 0.1);
        ck_assert_double_lt(wend_distance(world->movers[0].velocity, velocity), 0.2);
        assert_near(world->movers[0].radius, 0.25, 0.05);
    }
}
END_TEST

START_TEST(a_cart_is_tracked_while_it_shows_one_side_after_another)
{
    struct vehicle *vehicle =
        tracking(LIDAR ", obstacles: [{at: [8, 10], velocity: [0, -1], outline: [[-0.3, -0.4], "
                       "[0.3, -0.4], [0.3, 0.4], [-0.3, 0.4]]}]",
                 OPEN_FLOOR, POSE(5, 6, 0));
    watch(vehicle, STILL, 1);
    for (int cycle = 0; cycle < 120; cycle++) {
        const wend_world *world = watch(vehicle, STILL, 0.05);
        ck_assert_uint_eq(world->mover_count, 1);
        ck_assert_double_lt(
            wend_distance(world->movers[0].position, (wend_point){8, 10 - world->stamp}), 0.25);
        ck_assert_double_lt(wend_distance(world->movers[0].velocity, (wend_point){0, -1}), 0.35);
        assert_near(world->movers[0].radius, 0.55, 0.15);
    }
}
END_TEST

START_TEST(nothing_moves_in_a_still_world_however_the_robot_does)
{
    wend_random random = {(uint64_t)_i};
    const char *map = write_random_map("boxes.yaml", (uint64_t)_i, 40);
    if (_i % 2) {
        map = OPEN_FLOOR "circles: [";
        for (int i = 0; i < 150; i++) {
            double x = wend_random_uniform(&random, 0, 20), y = wend_random_uniform(&random, 0, 12);
            map = format("%s[%.2f, %.2f, %.2f], ", map, x, y,
                         wend_random_uniform(&random, 0.03, 0.2));
        }
        map = format("%s]", map);
    }
    wend_pose start = random_free_pose(open_stack("robot: " DISC, map), &random, 0.5);
    struct vehicle *vehicle = tracking(
        LIDAR ", reports_pose: false, position_noise: 0.01, heading_noise: 0.003", map, start);
    double travelled = 0;
    for (int leg = 0; leg < 10; leg++) {
        wend_twist twist = {wend_random_uniform(&random, -1, 1),
                            wend_random_uniform(&random, -1, 1),
                            wend_random_uniform(&random, -1.5, 1.5)};
        for (int cycle = 0; cycle < 40; cycle++) {
            ck_assert_uint_eq(watch(vehicle, twist, 0.05)->mover_count, 0);
            travelled += 0.05 * wend_norm(vehicle->velocity.speed, vehicle->velocity.lateral_speed);
        }
    }
    /* It drives blindly, so a post may end its way early. */
    ck_assert_double_gt(travelled, 2);
}
END_TEST

START_TEST(neither_a_thing_that_appears_nor_what_a_walker_uncovers_is_a_mover)
{
    struct vehicle *vehicle =
        tracking(LIDAR ", obstacles: [" WALKER "}, {at: [3, 4], radius: 0.3, appears_at: 1}]",
                 OPEN_FLOOR "obstacles: [[[10, 5], [11, 5], [11, 6.2], [10, 6.2]]]", POSE(5, 6, 0));
    watch(vehicle, STILL, 1);
    for (int cycle = 0; cycle < 100; cycle++) {
        const wend_world *world = watch(vehicle, STILL, 0.05);
        ck_assert(world->mover_count == 1 && fabs(world->movers[0].position.x - 8) < 0.1);
    }
}
END_TEST

START_TEST(a_walker_is_predicted_behind_a_pillar_and_keeps_its_id)
{
    struct vehicle *vehicle = tracking(LIDAR ", obstacles: [" WALKER "}]",
                                       OPEN_FLOOR "circles: [[6.5, 6, 0.2]]", POSE(5, 6, 0));
    uint64_t id = watch(vehicle, STILL, 1.5)->movers[0].id;
    for (int cycle = 0; cycle < 70; cycle++) {
        const wend_world *world = watch(vehicle, STILL, 0.05);
        ck_assert_msg(world->mover_count == 1 && world->movers[0].id == id, "at %g s",
                      world->stamp);
        assert_near(world->movers[0].position.y, 9 - world->stamp, 0.25);
    }
}
END_TEST

START_TEST(two_walkers_that_pass_each_other_are_kept_apart)
{
    struct vehicle *vehicle =
        tracking(LIDAR ", obstacles: [" WALKER "}, {at: [8.8, 3], radius: 0.25, velocity: [0, 1]}]",
                 OPEN_FLOOR, POSE(5, 6, 0));
    watch(vehicle, STILL, 1);
    for (int cycle = 0; cycle < 80; cycle++) {
        const wend_world *world = watch(vehicle, STILL, 0.05);
        ck_assert_uint_eq(world->mover_count, 2);
        for (uint32_t i = 0; i < 2; i++)
            assert_near(world->movers[i].velocity.y, world->movers[i].position.x < 8.4 ? -1 : 1,
                        0.3);
    }
}
END_TEST

START_TEST(a_walker_that_vanishes_or_stops_is_soon_no_mover_and_no_news)
{
    struct vehicle *vehicle =
        tracking(format(LIDAR ", obstacles: [" WALKER ", vanishes_at: 2}, %s]",
                        _i ? "{at: [8, 7], radius: 0.25, appears_at: 2}" : ""),
                 OPEN_FLOOR, POSE(5, 6, 0));
    ck_assert_uint_eq(watch(vehicle, STILL, 2)->mover_count, 1);
    const wend_world *world = watch(vehicle, STILL, 1.1);
    uint64_t revision = world->revision;
    ck_assert_uint_eq(world->mover_count, 0);
    ck_assert_uint_eq(watch(vehicle, STILL, 1)->revision, revision);
}
END_TEST

START_TEST(clearing_drops_the_movers_in_an_area)
{
    struct vehicle *vehicle =
        tracking(LIDAR ", obstacles: [" WALKER "}]", OPEN_FLOOR, POSE(5, 6, 0));
    const struct instance *layer = vehicle->stack->builder.layers[1];
    watch(vehicle, STILL, 1);
    layer->plugin.layer.clear(layer->self, (wend_rect){0, 0, 150, 240});
    ck_assert_uint_eq(watch(vehicle, STILL, 0.05)->mover_count, 1);
    layer->plugin.layer.clear(layer->self, (wend_rect){150, 0, 400, 240});
    ck_assert_uint_eq(watch(vehicle, STILL, 0.05)->mover_count, 0);
}
END_TEST

START_TEST(without_a_level_scan_its_data_is_stale)
{
    struct vehicle *vehicle =
        tracking("cones: [{}], lidar: {beams: 9, pitch: 0.2}", OPEN_FLOOR, POSE(5, 6, 0));
    watch(vehicle, STILL, 0.5);
    ck_assert(isinf(vehicle->stack->builder.data_age));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_walker_is_one_mover_with_its_place_velocity_and_size, 0,
                        WEND_COUNT(WALKS));
    tcase_add_test(tests, a_cart_is_tracked_while_it_shows_one_side_after_another);
    tcase_add_loop_test(tests, nothing_moves_in_a_still_world_however_the_robot_does, 0, 12);
    tcase_add_test(tests, neither_a_thing_that_appears_nor_what_a_walker_uncovers_is_a_mover);
    tcase_add_test(tests, a_walker_is_predicted_behind_a_pillar_and_keeps_its_id);
    tcase_add_test(tests, two_walkers_that_pass_each_other_are_kept_apart);
    tcase_add_loop_test(tests, a_walker_that_vanishes_or_stops_is_soon_no_mover_and_no_news, 0, 2);
    tcase_add_test(tests, clearing_drops_the_movers_in_an_area);
    tcase_add_test(tests, without_a_level_scan_its_data_is_stale);
}
