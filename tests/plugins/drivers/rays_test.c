#include "support/support.h"

/* NOLINTNEXTLINE(bugprone-suspicious-include) */
#include "../../../plugins/drivers/sim/rays.c"

enum { RAYS = 2 * BUNDLE_RAYS + 23 };

static const wend_world *random_world(int seed)
{
    const char *map = seed % 3 ? write_random_map("cells.yaml", (uint64_t)seed, 40) : "demo";
    return world_of(open_stack(
        format("robot: " DISC "\nworld: {off_map: %s}", seed % 2 ? "free" : "solid"), map));
}

START_TEST(a_fan_equals_its_rays_cast_one_by_one)
{
    const wend_world *world = random_world(_i);
    wend_random random = {(uint64_t)_i};
    wend_point directions[RAYS];
    struct fan fan = {.step = 2 * WEND_PI / RAYS, RAYS, directions, .range = 9};
    for (int i = 0; i < RAYS; i++)
        directions[i] = (wend_point){cos(i * fan.step), sin(i * fan.step)};
    int hits = 0, wrong = 0;
    for (int place = 0; place < 30; place++) {
        float lengths[RAYS];
        fan.origin.x = wend_random_uniform(&random, 0, 20);
        fan.origin.y = wend_random_uniform(&random, 0, 12);
        cast_fan(world, &fan, lengths);
        for (int i = 0; i < RAYS; i++) {
            double alone = cast_ray(world, wend_position(fan.origin), directions[i], fan.range);
            wrong += lengths[i] != alone && !(fabs(lengths[i] - alone) < 1e-5);
            hits += isfinite(alone) != 0;
        }
    }
    ck_assert(wrong == 0 && hits > 1000 && hits < 30 * RAYS);
}
END_TEST

START_TEST(a_ray_along_a_border_between_cells_does_not_crawl)
{
    static uint8_t cells[100 * 100];
    memset(cells + 1000, WEND_OCCUPANCY_FULL, 100);
    const wend_world *world =
        world_of(open_stack("robot: " DISC, write_cell_map("wall.yaml", 0.125, 100, 100, cells)));
    struct walk walk = {{cos(1.5 * WEND_PI), -1}, 0, 30};
    int steps = 0;
    while (steps < 100 && walk_on(world, (wend_point){8, 5}, &walk))
        steps++;
    assert_near(walk.length, 5 - 11 * 0.125, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fan_equals_its_rays_cast_one_by_one, 0, 6);
    tcase_add_test(tests, a_ray_along_a_border_between_cells_does_not_crawl);
}
