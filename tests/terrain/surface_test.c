#include "terrain/scenes.h"

#include <wend/kit/footing.h>
#include <wend/kit/terrain.h>

static const wend_robot ROBOT = {
    .size = sizeof ROBOT, .radius = 0.3, .height = 0.5, .max_slope = 0.45, .max_step = 0.1};
static const wend_grid GRID = {.resolution = 0.1, .width = 120, .height = 80};

static wend_terrain *terrain_of(const struct scene *scene)
{
    wend_map map = {sizeof map, .grid = GRID, .cloud = scene->xyz, .cloud_count = scene->count};
    wend_terrain *terrain = NULL;
    wend_error error;
    assert_ok(wend_terrain_new(&map, &ROBOT, WEND_USUAL_TERRAIN, &terrain, &error), error);
    return terrain;
}

static const wend_patch *patch_at(const wend_terrain *terrain, double x, double y, double z)
{
    wend_world world = {.grid = GRID, .surface = wend_terrain_surface(terrain)};
    uint32_t patch = wend_patch_at(&world, AT(x, y, z, 0));
    return patch == WEND_NO_PATCH ? NULL : wend_patch_of(world.surface, patch);
}

START_TEST(patches_are_classed_and_measured)
{
    struct scene *scene = bridge(1);
    add_point(scene, 1.05, 1.05, 3);
    wend_terrain *terrain = terrain_of(scene);
    ck_assert_uint_eq(patch_at(terrain, 6, 4, 0)->kind, WEND_PATCH_TRAVERSABLE);
    ck_assert_uint_eq(patch_at(terrain, 6, 3.05, 1)->kind, WEND_PATCH_OBSTACLE);
    ck_assert_uint_eq(patch_at(terrain, 6, 0.05, 0)->kind, WEND_PATCH_FRONTIER);
    ck_assert_uint_eq(patch_at(terrain, 1.05, 1.05, 3)->kind, WEND_PATCH_UNKNOWN);
    assert_near(patch_at(terrain, 6, 4, 0)->headroom, 1, 1e-5);
    assert_near(patch_at(terrain, 4, 4, 0.7)->rise_x, 1 / 3.5, 1e-3);
    assert_near(patch_at(terrain, 6, 0.55, 0)->distance, 0.55 * 0.96, 0.55 * 0.04);
    wend_terrain_free(terrain);
}
END_TEST

START_TEST(a_lone_missing_cell_is_filled_and_a_trench_is_not)
{
    struct scene *scene = new_scene();
    for (int y = 0; y < 20; y++)
        for (int x = 0; x < 20; x++)
            if (x != 15 && (x != 5 || y != 5))
                add_point(scene, 0.1 * x + 0.05, 0.1 * y + 0.05, 0);
    wend_terrain *terrain = terrain_of(scene);
    ck_assert_uint_eq(patch_at(terrain, 0.55, 0.55, 0)->kind, WEND_PATCH_TRAVERSABLE);
    ck_assert_ptr_null(patch_at(terrain, 1.55, 0.55, 0));
    wend_terrain_free(terrain);
}
END_TEST

START_TEST(a_local_update_gives_what_a_whole_build_does)
{
    struct scene *scene = bridge(1);
    wend_terrain *updated = terrain_of(scene);
    size_t before = scene->count;
    wend_box box = {{2.5 + 3 * _i, 2.5}, {3.3 + 3 * _i, 3.5}};
    add_slab(scene, box, 0.3 + _i, 0.4 + _i);
    ck_assert(wend_terrain_update(updated, wend_cells_under(&GRID, box), scene->xyz + 3 * before,
                                  scene->count - before));
    wend_terrain *whole = terrain_of(scene);
    const wend_surface *a = wend_terrain_surface(updated), *b = wend_terrain_surface(whole);
    ck_assert_uint_eq(a->patch_count, b->patch_count);
    for (uint32_t i = 0; i < a->patch_count; i++) {
        const wend_patch *p = wend_patch_of(a, i), *q = wend_patch_of(b, i);
        if (p->kind != q->kind || p->cell != q->cell || fabsf(p->distance - q->distance) > 1e-4 ||
            memcmp(p->neighbours, q->neighbours, sizeof p->neighbours) != 0)
            ck_abort_msg("patch %u differs", i);
    }
    wend_terrain_free(updated);
    wend_terrain_free(whole);
}
END_TEST

START_TEST(the_planes_show_the_level_that_the_robot_is_on)
{
    wend_stack *stack = open_stack(ROVER, write_scene("scene.pcd", bridge(1)));
    wend_pose origin = world_of(stack)->grid.origin;
    size_t beside_deck = wend_cell_at(&world_of(stack)->grid,
                                      wend_position(wend_relative(origin, POSE(6, 3.07, 0))));
    for (int turn = 0; turn < 3; turn++) {
        wend_error error;
        assert_ok(world_builder_update(&stack->builder, 0,
                                       wend_relative(origin, AT(6, 4, turn % 2, 0)), &error),
                  error);
        ck_assert_uint_eq(world_of(stack)->cost[beside_deck],
                          turn % 2 ? WEND_COST_LETHAL : WEND_COST_FREE);
    }
}
END_TEST

START_TEST(an_initial_patch_covers_the_blind_spot)
{
    struct scene *scene = new_scene();
    SLAB(scene, 0, 0, 6, 1.4, 0, 0);
    SLAB(scene, 0, 2.6, 6, 4, 0, 0);
    SLAB(scene, 0, 1.4, 1.4, 2.6, 0, 0);
    SLAB(scene, 2.6, 1.4, 6, 2.6, 0, 0);
    wend_stack *stack = open_stack(
        format(ROVER PLANNER("") "layers: [{plugin: traversability, initial_patch: %d}]", _i),
        write_scene("scene.pcd", scene));
    struct trial *trial = plan_on(stack, AT(2, 2, 0, 0), AT(5, 2, 0, 0));
    assert_status(trial->status, _i ? WEND_OK : WEND_START_BLOCKED, trial->error);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, patches_are_classed_and_measured);
    tcase_add_test(tests, a_lone_missing_cell_is_filled_and_a_trench_is_not);
    tcase_add_loop_test(tests, a_local_update_gives_what_a_whole_build_does, 0, 3);
    tcase_add_test(tests, the_planes_show_the_level_that_the_robot_is_on);
    tcase_add_loop_test(tests, an_initial_patch_covers_the_blind_spot, 0, 2);
}
