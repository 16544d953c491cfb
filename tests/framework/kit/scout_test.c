#include "support/lifetime.h"
#include "support/support.h"

#include <wend/kit/scout.h>

static const char *const ROBOTS[] = {
    DISC, HOLONOMIC, "{drive: holonomic, radius: 0.25, centre: [0.4, 0.2], " LIMITS "}"};

static void free_scout(void *scout)
{
    wend_scout_free(scout);
}

static wend_scout *scout_for(const wend_stack *stack)
{
    wend_scout *scout =
        until_test_ends(wend_arena_array(test_arena(), 1, sizeof *scout), free_scout);
    const wend_world *world = world_of(stack);
    ck_assert(wend_scout_update(scout, world, &stack->planning.body, wend_grid_rect(&world->grid)));
    return scout;
}

/* Sweeps are followed in steps, so two tests of one line may differ where it all but touches. */
static void assert_agreement(const wend_stack *stack, const wend_scout *scout)
{
    const wend_world *world = world_of(stack);
    wend_collider collider = {world, &stack->planning.body, 0.02};
    wend_collider lax = {world, collider.body, collider.margin - WEND_SWEEP_STEP_M};
    wend_collider strict = {world, collider.body, collider.margin + WEND_SWEEP_STEP_M};
    wend_random random = {1};
    int free_count = 0;
    for (int i = 0; i < 1500; i++) {
        wend_frame from = wend_frame_of(random_free_pose(stack, &random, 0.03));
        wend_motion line = {wend_random_uniform(&random, -6, 6), .glides = i % 3 > 0};
        line.sideways = wend_random_uniform(&random, -4, 4);
        line.turn = i % 3 == 2 ? wend_random_uniform(&random, -3, 3) : 0;
        bool is_free = wend_scout_finds_free(scout, &collider, from, &(wend_curve){{line}, 1});
        ck_assert_int_eq(is_free, wend_motion_is_free(is_free ? &lax : &strict, from, line));
        free_count += is_free;
    }
    ck_assert(free_count > 200 && free_count < 1300);
}

START_TEST(it_agrees_with_the_collision_test_on_cells_and_on_thin_shapes)
{
    const char *maps[] = {write_random_map("cells.yaml", 3, 20),
                          OPEN_FLOOR "obstacles: [[[5, 2], [5.01, 2], [9.01, 9], [9, 9]]]\n"
                                     "circles: [[14, 4, 0.01], [15, 8, 1]]"};
    for (size_t i = 0; i < WEND_COUNT(maps); i++) {
        wend_stack *stack = open_stack(format("robot: %s", ROBOTS[_i]), maps[i]);
        assert_agreement(stack, scout_for(stack));
    }
}
END_TEST

START_TEST(it_follows_a_change_in_the_world)
{
    wend_stack *stack = open_stack("robot: " DISC "\nlayers: [static, {plugin: blocks, blocks: "
                                   "[{min: [9, 3], max: [9.2, 7], from: 1}]}]",
                                   OPEN_FLOOR);
    wend_scout *scout = scout_for(stack);
    wend_error error;
    assert_ok(world_builder_update(&stack->builder, 2, POSE(0, 0, 0), &error), error);
    const wend_world *world = world_of(stack);
    ck_assert(wend_scout_update(scout, world, &stack->planning.body, world->changed));
    ck_assert_mem_eq(scout->blocks, scout_for(stack)->blocks,
                     (size_t)scout->width * (size_t)scout->height);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_agrees_with_the_collision_test_on_cells_and_on_thin_shapes, 0,
                        WEND_COUNT(ROBOTS));
    tcase_add_test(tests, it_follows_a_change_in_the_world);
}
