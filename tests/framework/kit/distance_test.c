#include "support/support.h"

#include <wend/kit/distance.h>
#include <wend/kit/kernel.h>
#include <wend/kit/polygon.h>

enum { WIDTH = 117, HEIGHT = 75 };

/* In cells: a reach that takes several bands, the longest that is tried column by column, and two
 * that take the envelope. */
static const double LIMITS_IN_CELLS[] = {9, 86.5, 88, 1000};

static double gap_along(int a, int b)
{
    return fmax(abs(a - b) - 0.5, 0);
}

/* Squares of whole and half cells are exact, so this has the roundings of the real thing. */
static float by_brute_force(const wend_world *world, const uint32_t *cells, int count, int x, int y)
{
    double least = INFINITY;
    if (!(world->flags & WEND_OFF_MAP_IS_FREE))
        least = pow(fmin(fmin(x, WIDTH - 1 - x), fmin(y, HEIGHT - 1 - y)) + 0.5, 2);
    for (int i = 0; i < count; i++) {
        double across = gap_along((int)cells[i] % WIDTH, x),
               up = gap_along((int)cells[i] / WIDTH, y);
        if (wend_cost_blocks(world, world->cost[cells[i]]))
            least = wend_min(least, across * across + up * up);
    }
    return fminf(sqrtf((float)least) * (float)world->grid.resolution, (float)world->distance_limit);
}

START_TEST(with_any_instructions_it_equals_brute_force_to_the_bit)
{
    enum { MOST = 400 };
    static uint8_t cost[WIDTH * HEIGHT];
    static float distance[2][WIDTH * HEIGHT];
    uint32_t cells[MOST];
    wend_random random = {(uint64_t)_i};
    int count = (int[]){0, 1, 2, 30, MOST}[_i % 5];
    for (int i = 0; i < count; i++) {
        cells[i] = wend_random_index(&random, WIDTH * HEIGHT);
        cost[cells[i]] = i % 3 == 1 ? WEND_COST_UNKNOWN : WEND_COST_LETHAL;
    }
    wend_world world = {.flags = (uint32_t)_i / 20 % 4,
                        .grid = {.resolution = 0.1, .width = WIDTH, .height = HEIGHT},
                        .cost = cost,
                        .distance_limit = 0.1 * LIMITS_IN_CELLS[_i % 4]};
    wend_rect area = _i % 3 ? wend_grid_rect(&world.grid) : (wend_rect){20, 18, 41, 30};
    for (int32_t form = WEND_INSTRUCTIONS_BEST; form <= WEND_INSTRUCTIONS_PORTABLE; form++) {
        wend_distance_scratch scratch = {.instructions = form};
        ck_assert(wend_distance_transform(&scratch, &world, area, distance[form]));
        wend_distance_scratch_free(&scratch);
    }
    int wrong = 0;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            bool is_inside = x >= area.x0 && x < area.x1 && y >= area.y0 && y < area.y1;
            float expected = is_inside ? by_brute_force(&world, cells, count, x, y) : 0;
            wrong +=
                distance[0][y * WIDTH + x] != expected || distance[1][y * WIDTH + x] != expected;
        }
    }
    ck_assert_int_eq(wrong, 0);
}
END_TEST

START_TEST(areas_done_together_are_all_done_and_nothing_is_spoilt)
{
    enum { SIDE = 500, AREAS = 150 };
    static uint8_t cost[SIDE * SIDE];
    static float whole[SIDE * SIDE], mended[SIDE * SIDE];
    wend_world world = {
        .grid = {.resolution = 0.1, SIDE, SIDE}, .cost = cost, .distance_limit = 1.5};
    wend_random random = {1};
    for (int i = 0; i < 1000; i++)
        cost[wend_random_index(&random, SIDE * SIDE)] = WEND_COST_LETHAL;
    wend_distance_scratch scratch = {0};
    ck_assert(wend_distance_transform(&scratch, &world, wend_grid_rect(&world.grid), whole));

    wend_rect areas[AREAS];
    memcpy(mended, whole, sizeof whole);
    for (int i = 0; i < AREAS; i++) {
        int32_t x = (int32_t)wend_random_index(&random, SIDE - 20), y = 3 * i;
        areas[i] = (wend_rect){x, y, x + 1 + i % 19, y + 1 + i % 13};
        for (; y < areas[i].y1; y++)
            memset(&mended[y * SIDE + x], 0, (size_t)(areas[i].x1 - x) * sizeof(float));
    }
    ck_assert(wend_distance_transform_areas(&scratch, &world, areas, AREAS, mended));
    wend_distance_scratch_free(&scratch);
    ck_assert(memcmp((const char *)mended, (const char *)whole, sizeof whole) == 0);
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
    tcase_add_loop_test(tests, with_any_instructions_it_equals_brute_force_to_the_bit, 0, 80);
    tcase_add_test(tests, areas_done_together_are_all_done_and_nothing_is_spoilt);
    tcase_add_test(tests, for_shapes_it_is_short_by_at_most_a_diagonal);
}
