#include "support/support.h"

#include <wend/kit/distance.h>
#include <wend/kit/polygon.h>

enum { WIDTH = 70, HEIGHT = 45 };

static double by_brute_force(const wend_world *world, int x, int y)
{
    double least = world->distance_limit / world->grid.resolution;
    if (!(world->flags & WEND_OFF_MAP_IS_FREE))
        least = fmin(least, fmin(fmin(x + 0.5, WIDTH - x - 0.5), fmin(y + 0.5, HEIGHT - y - 0.5)));
    for (int row = 0; row < HEIGHT; row++)
        for (int column = 0; column < WIDTH; column++)
            if (wend_cost_blocks(world, world->cost[row * WIDTH + column]))
                least =
                    fmin(least, hypot(fmax(abs(column - x) - 0.5, 0), fmax(abs(row - y) - 0.5, 0)));
    return least * world->grid.resolution;
}

START_TEST(it_equals_brute_force_in_any_area)
{
    static uint8_t cost[WIDTH * HEIGHT];
    static float distance[WIDTH * HEIGHT];
    wend_random random = {(uint64_t)_i};
    for (int i = 0; i < _i * _i; i++)
        cost[wend_random_index(&random, WIDTH * HEIGHT)] =
            i % 3 ? WEND_COST_LETHAL : WEND_COST_UNKNOWN;
    wend_world world = {.flags = (uint32_t)_i % 4,
                        .grid = {.resolution = 0.1, .width = WIDTH, .height = HEIGHT},
                        .cost = cost,
                        .distance_limit = _i % 3 ? 0.9 : 100};
    wend_rect area = _i % 5 ? wend_grid_rect(&world.grid) : (wend_rect){20, 12, 41, 30};

    wend_distance_scratch scratch = {0};
    ck_assert(wend_distance_transform(&scratch, &world, area, distance));
    wend_distance_scratch_free(&scratch);
    double worst = 0;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            bool is_inside = x >= area.x0 && x < area.x1 && y >= area.y0 && y < area.y1;
            worst = fmax(worst, fabs(distance[y * WIDTH + x] -
                                     (is_inside ? by_brute_force(&world, x, y) : 0)));
        }
    }
    ck_assert_double_lt(worst, 1e-5);
}
END_TEST

START_TEST(for_shapes_it_is_short_by_at_most_a_diagonal)
{
    const wend_world *world =
        world_of(open_stack("robot: " DISC "\nworld: {off_map: free, distance_limit: 20}",
                            "bounds: [0, 0, 8, 6]\nobstacles: [[[1, 1], [5.03, 1.4], [2.5, 2.2], "
                            "[1.7, 4.9]]]\ncircles: [[6.1, 4.3, 0.77]]"));
    double least = INFINITY, most = -INFINITY;
    for (int32_t y = 0; y < world->grid.height; y++) {
        for (int32_t x = 0; x < world->grid.width; x++) {
            wend_point centre = wend_cell_centre(&world->grid, x, y);
            double exact = fmax(0, fmin(wend_polygon_distance(world->shapes[0].outline, centre),
                                        wend_distance(centre, (wend_point){6.1, 4.3}) - 0.77));
            least = fmin(least, exact - world->distance[wend_cell_index(&world->grid, x, y)]);
            most = fmax(most, exact - world->distance[wend_cell_index(&world->grid, x, y)]);
        }
    }
    ck_assert_double_ge(least, -1e-6);
    ck_assert_double_le(most, 0.05 * WEND_SQRT2 + 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_equals_brute_force_in_any_area, 0, 21);
    tcase_add_test(tests, for_shapes_it_is_short_by_at_most_a_diagonal);
}
