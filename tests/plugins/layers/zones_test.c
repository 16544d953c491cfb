/* The keepout and speed_zones layers. */
#include "support/support.h"

#include <wend/kit/dynamics.h>
#include <wend/kit/polygon.h>

static const wend_pose LEFT = {3, 6, 0}, RIGHT = {17, 6, 0};

/* One metre a cell: 100 at (0, 0), 50 at (1, 0), and 0 in the row above. */
static const char *write_mask(const char *origin)
{
    write_file("masks/mask.pgm", "P2 2 2 255  0 0  100 50");
    return write_file("masks/mask.yaml",
                      format("{image: mask.pgm, mode: raw, resolution: 1, origin: %s}", origin));
}

static uint8_t cost_at(const wend_world *world, double x, double y)
{
    return world->cost[wend_cell_at(&world->grid, (wend_point){x, y})];
}

START_TEST(the_whole_footprint_stays_out_of_a_zone)
{
    /* The zone would only graze the body on the straight way. */
    const wend_point zone[] = {{9, 6.28}, {11, 6.28}, {11, 9}, {9, 9}};
    wend_stack *stack =
        open_stack("extends: ackermann\nlayers: [static, {plugin: keepout, zones: [[[9, 6.28], "
                   "[11, 6.28], [11, 9], [9, 9]]]},"
                   "{plugin: inflation, safety_distance: 0.03, inflation_radius: 0}]",
                   "bounds: [-5, -3, 20, 12]");
    struct trial *trial = drive_to(stack, LEFT, RIGHT);
    assert_ok(trial->status, trial->error);
    for (uint32_t i = 0; i < trial->rows.count; i++) {
        wend_point body[4];
        for (int corner = 0; corner < 4; corner++)
            body[corner] = wend_out_of(wend_frame_of(trial->rows.states[i].pose),
                                       stack->robot.footprint.points[corner]);
        ck_assert_double_gt(
            wend_convex_gap((wend_polygon){body, 4}, (wend_polygon){zone, 4}, INFINITY), 0);
    }
}
END_TEST

START_TEST(a_mask_has_its_own_origin_and_resolution)
{
    const wend_world *world =
        world_of(open_stack(format("robot: " DISC "\nlayers: [static, {plugin: keepout, mask: %s}]",
                                   write_mask("[4, 5, 0]")),
                            OPEN_FLOOR));
    size_t lethal = 0;
    for (size_t i = 0; i < wend_cell_count(&world->grid); i++)
        lethal += world->cost[i] == WEND_COST_LETHAL;
    ck_assert(lethal == 400 && cost_at(world, 4.01, 5.01) == WEND_COST_LETHAL &&
              cost_at(world, 5.5, 5.5) == 127);

    /* Turned by 45 degrees, its forbidden cell is a diamond with a tip at (4, 6.41). */
    world = world_of(open_stack(format("robot: " DISC "\nlayers: [{plugin: keepout, mask: %s}]",
                                       write_mask("[4, 5, 0.785398]")),
                                OPEN_FLOOR));
    ck_assert(cost_at(world, 4.001, 6.41) == WEND_COST_LETHAL &&
              cost_at(world, 4.6, 5.2) == WEND_COST_FREE);
}
END_TEST

START_TEST(a_free_mask_cell_never_frees_unknown_space)
{
    static const uint8_t cells[] = {WEND_OCCUPANCY_UNKNOWN, WEND_OCCUPANCY_UNKNOWN,
                                    WEND_OCCUPANCY_UNKNOWN, WEND_OCCUPANCY_FULL};
    const wend_world *world =
        world_of(open_stack(format("robot: " DISC "\nlayers: [static, {plugin: keepout, mask: %s}]",
                                   write_mask("[0, 0, 0]")),
                            write_cell_map("m.yaml", 1, 2, 2, cells)));
    ck_assert_mem_eq(
        world->cost,
        ((uint8_t[]){WEND_COST_LETHAL, WEND_COST_UNKNOWN, WEND_COST_UNKNOWN, WEND_COST_LETHAL}), 4);
}
END_TEST

static const struct {
    const char *keys;
    double at_100, at_50;
} SPEED_MASKS[] = {{"", 1, 0.5},
                   {"base: 100, multiplier: -0.8", 0.2, 0.6},
                   {"unit: m/s, base: 0.1, multiplier: 0.002", 0.3, 0.2}};

START_TEST(a_speed_mask_follows_nav2)
{
    const wend_world *world =
        world_of(open_stack(format("robot: " DISC "\nlayers: [{plugin: speed_zones, mask: %s, %s}]",
                                   write_mask("[4, 5, 0]"), SPEED_MASKS[_i].keys),
                            OPEN_FLOOR));
    assert_near(wend_speed_limit_at(world, (wend_point){4.5, 5.5}), SPEED_MASKS[_i].at_100, 1e-6);
    assert_near(wend_speed_limit_at(world, (wend_point){5.5, 5.5}), SPEED_MASKS[_i].at_50, 1e-6);
    ck_assert(isinf(wend_speed_limit_at(world, (wend_point){4.5, 6.5})) &&
              isinf(wend_speed_limit_at(world, (wend_point){1, 1})));
}
END_TEST

START_TEST(the_robot_is_already_slow_on_entering_a_zone)
{
    wend_stack *stack = open_stack(
        format(
            "extends: ackermann\noptimizers: [%s]\nlayers: [static, {plugin: speed_zones, zones: "
            "[{outline: [[9, 0], [11, 0], [11, 12], [9, 12]], max_speed: 0.3}]}]",
            _i ? "speed_profile" : ""),
        OPEN_FLOOR);
    struct trial *trial = drive_to(stack, LEFT, RIGHT);
    assert_ok(trial->status, trial->error);
    double fastest[3] = {0};
    for (const wend_state *at = trial->rows.states; at < trial->rows.states + trial->rows.count;
         at++) {
        int part = (at->pose.x >= 9) + (at->pose.x > 11);
        fastest[part] = wend_max(fastest[part], wend_twist_speed(at->velocity));
    }
    ck_assert(fastest[0] > 0.99 && fastest[1] < 0.301 && fastest[2] > 0.99);
}
END_TEST

START_TEST(a_mask_that_cannot_be_used_is_refused)
{
    wend_stack *stack = NULL;
    wend_error error;
    assert_status(
        try_stack("robot: " DISC "\nlayers: [{plugin: keepout, mask: gone.yaml}]", &stack, &error),
        WEND_BAD_FILE, error);
    assert_contains(error.text, "stack.yaml:2:19: layer \"keepout\": gone.yaml: cannot be read");
    write_file("shapes.yaml", OPEN_FLOOR);
    assert_status(try_stack("robot: " DISC "\nlayers: [{plugin: speed_zones, mask: shapes.yaml}]",
                            &stack, &error),
                  WEND_BAD_FILE, error);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_whole_footprint_stays_out_of_a_zone);
    tcase_add_test(tests, a_mask_has_its_own_origin_and_resolution);
    tcase_add_test(tests, a_free_mask_cell_never_frees_unknown_space);
    tcase_add_loop_test(tests, a_speed_mask_follows_nav2, 0, WEND_COUNT(SPEED_MASKS));
    tcase_add_loop_test(tests, the_robot_is_already_slow_on_entering_a_zone, 0, 2);
    tcase_add_test(tests, a_mask_that_cannot_be_used_is_refused);
}
