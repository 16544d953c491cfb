#include "support/support.h"

static const struct {
    const char *name;
    double halfway; /* with a steepness of 3 */
} DECAYS[] = {{"linear", 0.5}, {"exponential", 0.18243}, {"reciprocal", 0.2}};

static int cost_at(const wend_world *world, double x)
{
    return world->cost[wend_cell_at(&world->grid, (wend_point){x, 6})];
}

START_TEST(cost_falls_from_the_hard_padding_by_the_chosen_law)
{
    const wend_world *world = world_of(
        open_stack(format("robot: " DISC "\nlayers: [static, {plugin: inflation, safety_distance: "
                          "0.125, inflation_radius: 1, decay: %s}]",
                          DECAYS[_i].name),
                   OPEN_FLOOR));
    ck_assert(world->padding == 0.125 && world->flags & WEND_HAS_SOFT_COSTS);
    ck_assert_int_eq(cost_at(world, 0.325), WEND_COST_PADDING);
    assert_near(cost_at(world, 0.875), WEND_COST_MAX_SOFT * DECAYS[_i].halfway, 1);
    ck_assert_int_eq(cost_at(world, 1.425), WEND_COST_FREE);
    for (int cell = 0; cell < 40; cell++)
        ck_assert_int_ge(cost_at(world, 0.025 + cell * 0.05), cost_at(world, 0.075 + cell * 0.05));
}
END_TEST

START_TEST(it_leaves_lethal_and_unknown_cells_alone)
{
    static const uint8_t cells[] = {WEND_OCCUPANCY_FULL, 0, WEND_OCCUPANCY_UNKNOWN};
    const wend_world *world =
        world_of(open_stack("robot: " DISC "\nlayers: [static, inflation]\nworld: {unknown: free}",
                            write_cell_map("m.yaml", 0.1, 3, 1, cells)));
    ck_assert_mem_eq(world->cost,
                     ((uint8_t[]){WEND_COST_LETHAL, WEND_COST_PADDING, WEND_COST_UNKNOWN}), 3);
    ck_assert(wend_is_solid(world, 0, 0) && !wend_is_solid(world, 1, 0) &&
              !wend_is_solid(world, 2, 0));
}
END_TEST

START_TEST(padding_beyond_the_distance_field_is_refused)
{
    wend_stack *stack = open_stack(
        "robot: " DISC "\nlayers: [static, {plugin: inflation, inflation_radius: 5}]", NULL);
    wend_error error;
    assert_status(wend_stack_load_map(stack, "demo", &error), WEND_BAD_CONFIG, error);
    assert_contains(error.text, "raise world.distance_limit");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, cost_falls_from_the_hard_padding_by_the_chosen_law, 0,
                        WEND_COUNT(DECAYS));
    tcase_add_test(tests, it_leaves_lethal_and_unknown_cells_alone);
    tcase_add_test(tests, padding_beyond_the_distance_field_is_refused);
}
