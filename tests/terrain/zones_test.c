#include "terrain/scenes.h"

#include <wend/kit/dynamics.h>
#include <wend/kit/footing.h>

/* Across the middle of the bridge's deck, and the floor under it. */
#define ZONE "[[5.5, 2.5], [6.5, 2.5], [6.5, 5.5], [5.5, 5.5]]"

static wend_stack *open_with(const char *layer)
{
    uint8_t mask[16 * 24] = {0};
    for (int y = 5; y < 11; y++)
        mask[24 * y + 11] = mask[24 * y + 12] = 100;
    write_cell_map("mask.yaml", 0.5, 24, 16, mask);
    return open_stack(format(ROVER PLANNER("") "layers: [traversability, %s]", layer),
                      write_scene("scene.pcd", bridge(1)));
}

/* The rover's narrow side is 0.25 m from its base. */
static void assert_keeps_out(const struct trial *trial, wend_box zone)
{
    assert_ok(trial->status, trial->error);
    for (uint32_t i = 0; i < trial->rows.count; i++) {
        wend_pose at = trial->rows.states[i].pose;
        if (wend_norm(at.x - wend_clamp(at.x, zone.min.x, zone.max.x),
                      at.y - wend_clamp(at.y, zone.min.y, zone.max.y)) < 0.25)
            ck_abort_msg("(%g, %g, %g) is in the zone", at.x, at.y, at.z);
    }
}

static const char *const KEEPOUTS[] = {
    "{plugin: keepout, zones: [" ZONE "]}", "{plugin: keepout, mask: mask.yaml}",
    "{plugin: keepout, zones: [" ZONE "]}, {plugin: keepout, zones: [[[0, 0], [1, 0], [0, 1]]]}"};

START_TEST(plans_keep_out_on_every_storey)
{
    const wend_box zone = {{5.5, 2.5}, {6.5, 5.5}};
    wend_stack *stack = open_with(KEEPOUTS[_i]);
    assert_keeps_out(plan_on(stack, AT(4.5, 4, 0.86, 0), AT(7.5, 4, 0.86, 0)), zone);
    assert_keeps_out(plan_on(stack, AT(6, 1, 0, 1.57), AT(6, 7, 0, 1.57)), zone);
    for (int z = 0; z < 2; z++) {
        struct trial *inside = plan_on(stack, AT(1, 1, 0, 0), AT(6, 4, z, 0));
        assert_status(inside->status, WEND_GOAL_BLOCKED, inside->error);
        assert_contains(inside->error.text, "keep-out zone");
    }
}
END_TEST

START_TEST(links_stay_mutual_and_no_distance_reaches_into_a_zone)
{
    const wend_world *world =
        world_of(open_with("{plugin: keepout, zones: [[[8, 0.8], [10, 1.3], [8.6, 2.2]]]}"));
    const wend_surface *surface = world->surface;
    wend_point corner = wend_position(wend_relative(world->grid.origin, POSE(10, 1.3, 0)));
    for (uint32_t i = 0, width = (uint32_t)world->grid.width; i < surface->patch_count; i++) {
        const wend_patch *patch = wend_patch_of(surface, i);
        wend_point centre = wend_cell_centre(&world->grid, (int32_t)(patch->cell % width),
                                             (int32_t)(patch->cell / width));
        if (patch->distance > wend_distance(centre, corner))
            ck_abort_msg("patch %u overstates its room", i);
        for (uint32_t way = 0; way < 8; way++) {
            uint32_t next = patch->neighbours[way];
            if (next != WEND_NO_PATCH &&
                (!wend_patch_is_drivable(patch) ||
                 wend_patch_of(surface, next)->neighbours[(way + 4) % 8] != i ||
                 (way % 2 && patch->neighbours[way - 1] == WEND_NO_PATCH)))
                ck_abort_msg("patch %u has a bad link", i);
        }
    }
}
END_TEST

START_TEST(a_keepout_layer_before_the_surface_is_refused)
{
    wend_stack *stack =
        open_stack(ROVER "layers: [{plugin: keepout, zones: [" ZONE "]}, traversability]", NULL);
    wend_error error;
    assert_status(wend_stack_load_map(stack, write_scene("scene.pcd", bridge(1)), &error),
                  WEND_BAD_CONFIG, error);
    assert_contains(error.text, "\"keepout\": on a 3D map, list it after");
}
END_TEST

START_TEST(soft_values_in_a_mask_draw_a_warning)
{
    open_with(KEEPOUTS[1]);
    ck_assert_str_eq(warnings(), "");
    write_file("soft.pgm", "P2 2 1 255 50 0\n");
    write_file("soft.yaml", "{image: soft.pgm, mode: raw, resolution: 1, origin: [0, 0, 0]}");
    open_with("{plugin: keepout, mask: soft.yaml}");
    assert_contains(warnings(), "not its lesser values");
}
END_TEST

/* The lidar finds a box on the way, so the surface changes under the zones. */
START_TEST(a_drive_keeps_to_both_kinds_of_zone_on_either_storey)
{
    double z = 2.5 * _i;
    wend_stack *stack = open_stack(
        format(
            "extends: rover\nlayers: [traversability, {plugin: inflation, safety_distance: 0.05},"
            " {plugin: keepout, zones: [[[12.5, 0], [13.2, 0], [13.2, 1.2], [12.5, 1.2]]]},"
            " {plugin: speed_zones, zones: [{outline: [[10, 0], [11, 0], [11, 9], [10, 9]],"
            " max_speed: 0.3}]}]\n"
            "driver: {obstacles: [{at: [9.5, 1], radius: 0.2, bottom: %g, top: %g}]}",
            z, z + 1),
        "garage");
    wend_goal goal = wend_stack_goal(stack, AT(14.8, 1, z, 0), WEND_GOAL_HAS_Z);
    struct trial *trial = drive_query(
        stack, (struct trial_query){.start = AT(8.2, 1, z, 0), .goals = &goal, .goal_count = 1});
    assert_keeps_out(trial, (wend_box){{12.5, 0}, {13.2, 1.2}});
    double inside = 0, outside = 0;
    for (uint32_t i = 0; i < trial->rows.count; i++) {
        const wend_state *state = &trial->rows.states[i];
        double *fastest = fabs(state->pose.x - 10.5) < 0.5 ? &inside : &outside;
        *fastest = wend_max(*fastest, wend_twist_speed(state->velocity));
    }
    ck_assert_msg(inside < 0.31 && outside > 0.5, "%g m/s inside, %g outside", inside, outside);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, plans_keep_out_on_every_storey, 0, WEND_COUNT(KEEPOUTS));
    tcase_add_test(tests, links_stay_mutual_and_no_distance_reaches_into_a_zone);
    tcase_add_test(tests, a_keepout_layer_before_the_surface_is_refused);
    tcase_add_test(tests, soft_values_in_a_mask_draw_a_warning);
    tcase_add_loop_test(tests, a_drive_keeps_to_both_kinds_of_zone_on_either_storey, 0, 2);
}
