#include "terrain/scenes.h"

#include <sys/stat.h>

/* A rough bridge with a wall, a table and a shelf, far from zero. */
static const char *cluttered_map(void)
{
    struct scene *scene = bridge(1);
    for (int i = 0; i < 60; i++)
        SLAB(scene, 1, 6, 4, 6.12, 0.03 * i, 0.03 * i);
    SLAB(scene, 8, 0.5, 9, 1.5, 0.4, 0.4);
    SLAB(scene, 8, 6, 11, 7, 0.05, 0.9);
    wend_random random = {1};
    for (size_t i = 0; i < 3 * scene->count; i++)
        scene->xyz[i] += (float)((i % 3 == 0 ? -777.7 : 0) + wend_random_uniform(&random, 0, 0.02));
    return write_scene("scan.pcd", scene);
}

static const char *save(const char *map, double resolution)
{
    struct run run = run_wend("map %s --set world.resolution=%g --out saved.ply", map, resolution);
    ck_assert_msg(run.exit_status == 0, "%s", run.err);
    return "saved.ply";
}

static off_t size_of(const char *path)
{
    struct stat facts;
    ck_assert_int_eq(stat(path, &facts), 0);
    return facts.st_size;
}

#define STACK "robot: {drive: differential, radius: 0.3, %s}\nworld: {resolution: %g}"

static const char *const BODIES[] = {"height: 0.1, max_step: 0.03", "height: 0.35, max_step: 0.1",
                                     "height: 1.5, max_step: 0.3, max_slope: 0.2"};

START_TEST(every_robot_gets_the_surface_of_the_cloud_whatever_cells_its_stack_asks_for)
{
    const char *cloud = cluttered_map(), *saved = save(cloud, 0.2);
    ck_assert_int_lt(size_of(saved), size_of(cloud) / 2);
    const wend_world *before = world_of(open_stack(format(STACK, BODIES[_i], 0.2), cloud));
    const wend_world *after = world_of(open_stack(format(STACK, BODIES[_i], 0.05), saved));
    ck_assert(wend_pose_distance(after->grid.origin, before->grid.origin) == 0 &&
              after->grid.resolution == 0.2 && after->grid.width == before->grid.width);
    ck_assert_uint_eq(after->surface->patch_count, before->surface->patch_count);
    for (uint32_t i = 0; i < before->surface->patch_count; i++) {
        const wend_patch *p = wend_patch_of(before->surface, i);
        const wend_patch *q = wend_patch_of(after->surface, i);
        if (p->cell != q->cell || p->kind != q->kind || p->bottom != q->bottom ||
            p->headroom != q->headroom || p->distance != q->distance ||
            fabsf(p->z - q->z) + fabsf(p->rise_x - q->rise_x) > 1e-5 ||
            memcmp(p->neighbours, q->neighbours, sizeof p->neighbours) != 0)
            ck_abort_msg("patch %u differs", i);
    }
}
END_TEST

START_TEST(a_plan_on_the_saved_map_holds_against_every_point_of_the_cloud)
{
    struct scene *scene = bridge(1);
    wend_stack *stack = open_stack(ROVER PLANNER(""), save(write_scene("scan.pcd", scene), 0.1));
    struct trial *trial = plan_on(stack, AT(6, 4, 0, 0), AT(6, 4, 1, 0));
    assert_drivable(scene, stack, trial);
    assert_near(end_of(trial).z, 1, 0.01);
}
END_TEST

START_TEST(a_flat_map_is_not_saved_as_ply)
{
    struct run run = run_wend("map demo --out flat.ply");
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err, "flat.ply: only a 3D map");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests,
                        every_robot_gets_the_surface_of_the_cloud_whatever_cells_its_stack_asks_for,
                        0, WEND_COUNT(BODIES));
    tcase_add_test(tests, a_plan_on_the_saved_map_holds_against_every_point_of_the_cloud);
    tcase_add_test(tests, a_flat_map_is_not_saved_as_ply);
}
