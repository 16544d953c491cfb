#include "support/support.h"

#include <wend/kit/ros_map.h>

static const char CHANGING[] =
    "robot: " DISC "\nlayers:\n  - static\n  - {plugin: blocks, blocks: ["
    "{min: [3, 3], max: [4, 4], from: 1, until: 4}, {min: [15, 8], max: [16, 9], from: 2},"
    "{min: [9, 0], max: [9.5, 1], from: 3}]}\n  - inflation\n";

static const wend_world *world_at(wend_stack *stack, double now)
{
    wend_error error;
    assert_ok(world_builder_update(&stack->builder, now, POSE(0, 0, 0), &error), error);
    return world_of(stack);
}

static bool have_same_planes(const wend_world *a, const wend_world *b)
{
    size_t cells = wend_cell_count(&a->grid);
    return memcmp(a->cost, b->cost, cells) == 0 &&
           memcmp((const char *)a->distance, (const char *)b->distance,
                  cells * sizeof *a->distance) == 0 &&
           memcmp(a->solid, b->solid,
                  (size_t)a->grid.height * a->solid_stride * sizeof *a->solid) == 0;
}

START_TEST(held_snapshots_never_change_and_updates_equal_one_big_repaint)
{
    const char *map = write_random_map("cells.yaml", 1, 30);
    wend_stack *stack = open_stack(CHANGING, map);
    const wend_world *held[6];
    for (int now = 0; now < 6; now++) {
        held[now] = world_hold(world_at(stack, now));
        ck_assert(have_same_planes(held[now], world_at(open_stack(CHANGING, map), now)));
        if (now < 2)
            continue;
        ck_assert(have_same_planes(held[now - 2], world_at(open_stack(CHANGING, map), now - 2)));
        world_release(held[now - 2]);
    }
    ck_assert_ptr_eq(held[4], held[5]);
    world_release(held[4]);
    world_release(held[5]);
}
END_TEST

START_TEST(many_scattered_changes_end_in_the_same_world_as_a_fresh_one)
{
    const char *map = write_random_map("cells.yaml", (uint64_t)_i, 10 * _i), *blocks = "",
               *lasting = "";
    wend_random random = {(uint64_t)_i};
    for (int i = 0; i < 60; i++) {
        double x = wend_random_uniform(&random, 0, 20), y = wend_random_uniform(&random, 0, 12);
        const char *box =
            format("min: [%g, %g], max: [%g, %g]", x, y, x + i % 3 * 0.1, y + i % 5 * 0.1);
        blocks = format("%s{%s, from: %d, until: %d}, ", blocks, box, i % 20,
                        i % 2 ? 99 : i % 20 + 1 + i % 7);
        lasting = i % 2 ? format("%s{%s}, ", lasting, box) : lasting;
    }
    wend_stack *stacks[2];
    for (int i = 0; i < 2; i++)
        stacks[i] = open_stack(
            format("robot: " DISC "\nlayers: [static, {plugin: blocks, blocks: [%s]}, inflation]",
                   i ? lasting : blocks),
            map);
    for (int now = 1; now < 30; now++)
        world_at(stacks[0], now);
    ck_assert(have_same_planes(world_of(stacks[0]), world_of(stacks[1])));
}
END_TEST

START_TEST(a_small_change_repaints_a_small_area)
{
    wend_stack *stack = open_stack(CHANGING, "bounds: [0, 0, 60, 60]");
    uint64_t revision = world_of(stack)->revision;
    const wend_world *world = world_at(stack, 1);
    ck_assert_uint_eq(world->revision, revision + 1);
    double side = (world->changed.x1 - world->changed.x0) * world->grid.resolution;
    ck_assert_double_le(side, 1 + 2 * (world->distance_limit + TILE_CELLS * 0.05));
}
END_TEST

START_TEST(a_map_that_fails_to_load_leaves_the_earlier_one)
{
    wend_stack *stack = open_stack("extends: ackermann", "demo");
    wend_error error;
    assert_status(
        wend_stack_load_map(stack, write_file("bad.yaml", "bounds: [0, 0, 1e6, 1e6]"), &error),
        WEND_BAD_FILE, error);
    assert_contains(error.text, "bad.yaml: the map would have 20000000 x 20000000 cells");
    assert_status(wend_stack_load_map(stack, write_file("notes.doc", "hello"), &error),
                  WEND_BAD_FILE, error);
    assert_contains(error.text, "notes.doc: is not a map that any reader knows");
    struct trial *trial = plan_to(stack, POSE(2, 2, 0), POSE(15, 9, 0));
    assert_ok(trial->status, trial->error);
}
END_TEST

START_TEST(the_solid_bits_are_the_cells_whose_cost_blocks)
{
    enum { WIDTH = 139, HEIGHT = 40 };
    static uint8_t cells[WIDTH * HEIGHT];
    wend_random random = {1};
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        uint32_t draw = wend_random_index(&random, 300);
        cells[i] = draw < 100   ? (uint8_t)draw
                   : draw < 200 ? WEND_OCCUPANCY_FULL
                                : WEND_OCCUPANCY_UNKNOWN;
    }
    wend_error error;
    wend_grid grid = {.resolution = 0.05, WIDTH, HEIGHT};
    assert_ok(wend_save_ros_map("cells.yaml", &grid, cells, &error), error);
    const wend_world *world = world_of(open_stack(
        format("robot: " DISC "\nworld: {unknown: %s}", _i ? "free" : "solid"), "cells.yaml"));
    int wrong = 0;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < 64 * (int)world->solid_stride; x++) {
            uint8_t cell = x < WIDTH ? cells[y * WIDTH + x] : WEND_OCCUPANCY_FREE;
            wrong += wend_is_solid(world, x, y) !=
                     (cell == WEND_OCCUPANCY_FULL || (cell == WEND_OCCUPANCY_UNKNOWN && !_i));
        }
    }
    ck_assert_int_eq(wrong, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_solid_bits_are_the_cells_whose_cost_blocks, 0, 2);
    tcase_add_test(tests, held_snapshots_never_change_and_updates_equal_one_big_repaint);
    tcase_add_loop_test(tests, many_scattered_changes_end_in_the_same_world_as_a_fresh_one, 0, 6);
    tcase_add_test(tests, a_small_change_repaints_a_small_area);
    tcase_add_test(tests, a_map_that_fails_to_load_leaves_the_earlier_one);
}
