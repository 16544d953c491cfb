#include "support/support.h"

#include <wend/kit/paint.h>

static wend_bool take_shapes(wend_canvas *canvas, const wend_shape *shapes, uint32_t count)
{
    (void)canvas;
    (void)shapes;
    return count == 0;
}

START_TEST(a_map_raises_every_cost_as_it_would_one_cell_at_a_time)
{
    enum { SIDE = 256 };
    static uint8_t occupancy[SIDE * SIDE], cost[SIDE * SIDE], expected[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++) {
        occupancy[i] = (uint8_t)(i % SIDE);
        expected[i] = cost[i] = (uint8_t)(i / SIDE);
        wend_raise_cost(&expected[i], wend_cost_of_occupancy(occupancy[i]));
    }
    wend_map map = {.grid = {.width = SIDE, .height = SIDE}, .occupancy = occupancy};
    wend_canvas canvas = {
        .area = wend_grid_rect(&map.grid), .cost = cost, .add_shapes = take_shapes};
    wend_error error;
    assert_ok(wend_paint_map(&canvas, &map, &error), error);
    ck_assert(memcmp(cost, expected, sizeof cost) == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_map_raises_every_cost_as_it_would_one_cell_at_a_time);
}
