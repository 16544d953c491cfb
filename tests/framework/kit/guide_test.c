#include "support/lifetime.h"
#include "support/support.h"

#include <wend/kit/guide.h>

struct flood {
    wend_guide_map map;
    wend_guide guide;
};

static void free_flood(void *flood)
{
    wend_guide_free(&((struct flood *)flood)->guide);
    wend_guide_map_free(&((struct flood *)flood)->map);
}

static void update(struct flood *flood, const wend_stack *stack, wend_rect changed)
{
    ck_assert(wend_guide_map_update(&flood->map, world_of(stack), &stack->planning.body,
                                    (wend_guide_options){0}, changed));
}

static struct flood *flood_for(const wend_stack *stack)
{
    struct flood *flood =
        until_test_ends(wend_arena_array(test_arena(), 1, sizeof *flood), free_flood);
    update(flood, stack, wend_grid_rect(&world_of(stack)->grid));
    return flood;
}

static double cost_between(struct flood *flood, wend_point from, wend_point goal)
{
    ck_assert(wend_guide_aim(&flood->guide, &flood->map, goal, 0, from));
    return wend_guide_cost(&flood->guide, from, NULL);
}

static const char *wall_with_gap(double gap)
{
    return format(OPEN_FLOOR "obstacles: [[[10, 0], [10.01, 0], [10.01, %g], [10, %g]]]", 12 - gap,
                  12 - gap);
}

START_TEST(it_measures_the_way_round_a_wall)
{
    struct flood *flood = flood_for(open_stack("robot: " DISC, wall_with_gap(2)));
    double shortest = 2 * hypot(8, 8.25);
    assert_near(cost_between(flood, (wend_point){2, 2}, (wend_point){18, 2}), shortest,
                0.04 * shortest);
}
END_TEST

START_TEST(it_knows_the_robots_width)
{
    wend_point from = {2, 2}, goal = {18, 2};
    ck_assert(isfinite(
        cost_between(flood_for(open_stack("robot: " DISC, wall_with_gap(0.52))), from, goal)));
    ck_assert(isinf(
        cost_between(flood_for(open_stack("robot: " DISC, wall_with_gap(0.25))), from, goal)));
}
END_TEST

START_TEST(it_floods_lazily_and_is_reused_until_the_map_changes)
{
    wend_stack *stack = open_stack("robot: " DISC "\nlayers: [static, {plugin: blocks, blocks: "
                                   "[{min: [9, 0], max: [9.2, 9], from: 1}]}]",
                                   OPEN_FLOOR);
    struct flood *flood = flood_for(stack);
    wend_point goal = {18, 2};
    assert_near(cost_between(flood, (wend_point){2, 2}, goal), 16, 0.4);
    uint64_t settled = flood->guide.settled_count;
    ck_assert_uint_lt(settled, (uint64_t)(flood->map.width * flood->map.height / 10));
    assert_near(cost_between(flood, (wend_point){6, 2}, goal), 12, 0.4);
    ck_assert_uint_eq(flood->guide.settled_count, settled);

    wend_error error;
    assert_ok(world_builder_update(&stack->builder, 2, POSE(0, 0, 0), &error), error);
    update(flood, stack, world_of(stack)->changed);
    struct flood *fresh = flood_for(stack);
    ck_assert_mem_eq(flood->map.cells, fresh->map.cells,
                     (size_t)(fresh->map.width * fresh->map.height) * sizeof *fresh->map.cells);
    ck_assert_double_gt(cost_between(flood, (wend_point){6, 2}, goal), 18);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_measures_the_way_round_a_wall);
    tcase_add_test(tests, it_knows_the_robots_width);
    tcase_add_test(tests, it_floods_lazily_and_is_reused_until_the_map_changes);
}
