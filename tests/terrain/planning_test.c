#include "host/plan/validate.h"
#include "plugins/planners/planning.h"
#include "terrain/scenes.h"

static wend_stack *open_on(const char *yaml, const struct scene *scene)
{
    return open_stack(yaml, write_scene("scene.pcd", scene));
}

static const char *const STACKS[] = {ROVER PLANNER(""),
                                     ROVER PLANNER("") "layers: [traversability]"};

START_TEST(a_bridge_is_driven_under_and_over)
{
    struct scene *scene = bridge(1);
    wend_stack *stack = open_on(STACKS[_i], scene);
    struct trial *under = plan_on(stack, AT(6, 1, 0, 1.57), AT(6, 7, 0, 1.57));
    assert_drivable(scene, stack, under);
    ck_assert(trial_length(under) < 6.5 && highest_of(under) < 0.01);

    struct trial *over = plan_on(stack, AT(6, 4, 0, 0), AT(6, 4, 1, 0));
    assert_drivable(scene, stack, over);
    assert_near(end_of(over).z, 1, 0.01);
    ck_assert_double_gt(trial_length(over), 2 * 3.5);
}
END_TEST

START_TEST(the_search_of_a_surface_stops_at_the_memory_limit)
{
    wend_error error;
    assert_status(plan_within_a_byte(open_on(STACKS[0], bridge(1)), POSE(6, 1, 1.57),
                                     POSE(6, 7, 1.57), &error),
                  WEND_OUT_OF_MEMORY, error);
    assert_contains(error.text, "ran out of memory");
}
END_TEST

/* The way up bends to the right all along, once the robot has turned to face it. */
START_TEST(the_shipped_rover_does_not_weave_through_its_garage)
{
    wend_stack *stack = open_stack("extends: rover\nplanning: {time_limit: 100}", "garage");
    struct trial *trial = plan_on(stack, AT(9, 3, 0, 0), AT(9, 3, 2.5, 0));
    assert_ok(trial->status, trial->error);
    int swerves = 0, side = 0;
    for (uint32_t i = 1; i < trial->rows.count; i++) {
        double turn =
            wend_wrap(trial->rows.states[i].pose.yaw - trial->rows.states[i - 1].pose.yaw);
        swerves += fabs(turn) > 1e-4 && turn * side < 0;
        side = fabs(turn) > 1e-4 ? wend_sign(turn) : side;
    }
    ck_assert_int_le(swerves, 5);
}
END_TEST

START_TEST(heights_on_a_ramp_have_no_stairs)
{
    struct trial *trial =
        plan_on(open_on(STACKS[0], bridge(1)), AT(2.2, 4, 0.2, 0), AT(4.5, 4, 0.9, 0));
    assert_ok(trial->status, trial->error);
    for (uint32_t i = 0; i < trial->rows.count; i++)
        assert_near(trial->rows.states[i].pose.z, (trial->rows.states[i].pose.x - 1.5) / 3.5,
                    0.002);
}
END_TEST

/* Two floors, 2 m apart along x and the second this high, with a ramp between them. */
static struct scene *terraces(double rise, double width)
{
    struct scene *scene = new_scene();
    SLAB(scene, 0, 0, 2, width, 0, 0);
    SLAB(scene, 2, 0, 4, width, 0, rise);
    SLAB(scene, 4, 0, 6, width, rise, rise);
    return scene;
}

static void assert_crossing(struct scene *scene, double far_z, bool is_possible)
{
    wend_stack *stack = open_on(STACKS[0], scene);
    struct trial *trial = plan_on(stack, AT(1, 1, 0, 0), AT(5, 1, far_z, 0));
    if (is_possible)
        assert_drivable(scene, stack, trial);
    else
        assert_status(trial->status, WEND_NO_PATH, trial->error);
}

START_TEST(a_ceiling_must_be_higher_than_the_robot)
{
    struct scene *scene = terraces(0, 2);
    SLAB(scene, 2.5, 0, 3.5, 2, _i ? 0.53 : 0.47, _i ? 0.53 : 0.47);
    assert_crossing(scene, 0, _i);
}
END_TEST

START_TEST(a_ramp_must_be_within_the_slope_limit)
{
    double rise = 2 * tan(_i ? 0.43 : 0.47);
    assert_crossing(terraces(rise, 2), rise, _i);
}
END_TEST

START_TEST(a_step_must_be_within_the_step_limit)
{
    struct scene *scene = new_scene();
    double rise = _i % 2 ? 0.09 : 0.12, at = _i / 2 ? 3 : 3.08;
    SLAB(scene, 0, 0, at, 2, 0, 0);
    SLAB(scene, at, 0, 6, 2, rise, rise);
    assert_crossing(scene, rise, _i % 2);
}
END_TEST

START_TEST(a_cliff_is_not_jumped_or_overhung)
{
    struct scene *scene = new_scene();
    SLAB(scene, 0, 0, 8, 6, 0, 0);
    SLAB(scene, 0, 0, 2, 6, 1, 1);
    SLAB(scene, 2, 4.5, 6, 6, 1, 0);
    wend_stack *stack = open_on(STACKS[0], scene);
    struct trial *trial = plan_on(stack, AT(1, 1, 1, 0), AT(3, 1, 0, 0));
    assert_drivable(scene, stack, trial);
    ck_assert_double_gt(trial_length(trial), 10);
    trial = plan_on(stack, AT(1, 1, 1, 0), AT(1.8, 1, 1, 0));
    assert_status(trial->status, WEND_GOAL_BLOCKED, trial->error);
}
END_TEST

START_TEST(the_footprint_is_checked_at_its_heading)
{
    struct scene *scene = new_scene();
    SLAB(scene, 0, 0, 2, 2, 0, 0);
    SLAB(scene, 2, 0.6, 6, 1.4, 0, 0);
    wend_stack *stack = open_on("robot: {drive: differential, footprint: [[-0.5, -0.25], [0.5, "
                                "-0.25], [0.5, 0.25], [-0.5, 0.25]]}\n"
                                "world: {resolution: 0.1}\n" PLANNER(""),
                                scene);
    assert_drivable(scene, stack, plan_on(stack, AT(1, 1, 0, 0), AT(4, 1, 0, 0)));
    struct trial *across = plan_on(stack, AT(1, 1, 0, 0), AT(4, 1, 0, 1.57));
    assert_status(across->status, WEND_GOAL_BLOCKED, across->error);
}
END_TEST

START_TEST(a_spiral_is_climbed_lap_by_lap)
{
    const double pitch = 1.2;
    struct scene *scene = new_scene();
    for (int ring = 0; ring < 40; ring++) {
        double radius = 1.2 + ring * POINT_SPACING;
        for (int i = 0; i * POINT_SPACING < 2.3 * 2 * WEND_PI * radius; i++) {
            double angle = i * POINT_SPACING / radius - 0.5;
            add_point(scene, radius * cos(angle), radius * sin(angle),
                      pitch * angle / (2 * WEND_PI));
        }
    }
    wend_stack *stack = open_on(STACKS[0], scene);
    struct trial *trial = plan_on(stack, AT(2, 0, 0, 1.57), AT(2, 0, 2 * pitch, 1.57));
    assert_drivable(scene, stack, trial);
    assert_near(end_of(trial).z, 2 * pitch, 0.02);
    assert_near(trial_length(trial), 2 * 2 * WEND_PI * 1.8, 2 * 2 * WEND_PI * 0.35);
}
END_TEST

START_TEST(a_goal_without_z_among_storeys_gets_their_heights)
{
    wend_stack *stack = open_on(STACKS[0], bridge(1));
    struct trial *trial = plan_to(stack, POSE(1, 1, 0), POSE(6, 4, 0));
    assert_status(trial->status, WEND_BAD_CONFIG, trial->error);
    assert_contains(trial->error.text,
                    "(6.00, 4.00) needs a z: there is ground at heights of 0.00, 1.00 m");
    trial = plan_to(stack, POSE(1, 1, 0), POSE(6, 1, 0));
    assert_ok(trial->status, trial->error);
}
END_TEST

START_TEST(a_z_may_be_that_of_the_body)
{
    wend_stack *stack =
        open_on("robot: {drive: differential, radius: 0.2, base_height: 0.7, height: 0.9}\n"
                "world: {resolution: 0.1}\n" PLANNER(""),
                bridge(1));
    struct trial *trial = plan_on(stack, AT(6, 1, 0.7, 0), AT(6, 4, 0.7, 0));
    assert_ok(trial->status, trial->error);
    ck_assert_double_lt(highest_of(trial), 0.01);
}
END_TEST

START_TEST(a_planner_for_flat_maps_refuses_by_name)
{
    struct trial *trial = plan_on(open_on(ROVER "planner: hybrid_astar", terraces(0, 2)),
                                  AT(1, 1, 0, 0), AT(5, 1, 0, 0));
    assert_status(trial->status, WEND_UNSUPPORTED, trial->error);
    assert_contains(trial->error.text, "\"hybrid_astar\" does not support 3D maps");
}
END_TEST

/* Straight along y under the bridge: on the floor, with a hop onto the deck, and into the ramp. */
START_TEST(the_host_refuses_a_path_that_leaves_its_level)
{
    wend_stack *stack = open_on(STACKS[0], bridge(1));
    const wend_world *world = world_of(stack);
    wend_pose start = wend_relative(world->grid.origin, POSE(_i == 2 ? 3 : 6, 1, WEND_PI / 2));
    wend_trajectory path = wend_trajectory_new();
    ck_assert(wend_trajectory_start(&path, start) &&
              wend_append_motion(&path, (wend_motion){.forward = 3}));
    path.states[path.count - 1].pose.z = _i == 1;
    struct path_rules rules = {&stack->robot, &stack->planning.body, world, start};
    wend_error error;
    assert_status(validate_path(&rules, &path, &error), _i ? WEND_INVALID : WEND_OK, error);
    wend_trajectory_free(&path);
}
END_TEST

static struct scene *hillside(double slope)
{
    struct scene *scene = new_scene();
    SLAB(scene, 0, 0, 6, 6, 0, 6 * tan(slope));
    return scene;
}

static double cost_uphill(const char *metric)
{
    wend_stack *stack = open_on(
        format(ROVER "planner: {plugin: ara_star, slope_cost: 2, slope_metric: %s}", metric),
        hillside(0.3));
    struct trial *trial = plan_on(stack, AT(1, 3, 0.3, 0), AT(3, 3, 0.9, 0));
    assert_ok(trial->status, trial->error);
    return trial->plan->cost;
}

START_TEST(each_slope_metric_scales_the_cost_as_it_says)
{
    double level = cost_uphill("none");
    assert_near(cost_uphill("average") / level, 1 + 2 * 0.3, 0.03);
    assert_near(cost_uphill("maximum") / level, 1 + 2 * 0.3, 0.03);
    assert_near(cost_uphill("triangle") / level, 1 / cos(0.3), 0.01);
}
END_TEST

START_TEST(on_an_incline_the_heading_keeps_near_the_fall_line)
{
    /* Halfway from `incline` to the slope limit, the limit is halfway from 90 degrees to 10. */
    wend_stack *stack =
        open_on(ROVER PLANNER("incline: 0.15, incline_heading: 10deg"), hillside(0.3));
    struct trial *trial = plan_on(stack, AT(3, 2, 0.9, 0), AT(3, 4, 0.9, 0));
    assert_ok(trial->status, trial->error);
    for (uint32_t i = 0; i < trial->rows.count; i++)
        ck_assert_double_lt(fabs(trial->rows.states[i].pose.yaw), 50.5 * WEND_PI / 180);
}
END_TEST

START_TEST(without_forward_downhill_the_robot_backs_down)
{
    wend_stack *stack =
        open_on(_i ? ROVER PLANNER("forward_downhill: false") : STACKS[0], terraces(0.6, 1));
    struct trial *trial = plan_on(stack, AT(5, 0.5, 0.6, WEND_PI), AT(1, 0.5, 0, WEND_PI));
    assert_ok(trial->status, trial->error);
    for (uint32_t i = 0; i < trial->rows.count; i++)
        if (fabs(trial->rows.states[i].pose.x - 3) < 0.5)
            ck_assert_int_eq(cos(trial->rows.states[i].pose.yaw) > 0, _i);
}
END_TEST

START_TEST(cells_too_fine_for_the_points_get_a_size_that_works)
{
    const char *map = write_scene("scene.pcd", terraces(0, 2));
    wend_stack *stack = open_stack(STACKS[0], NULL);
    wend_error error;
    assert_status(stack_load_map(stack, map, 0.01, &error), WEND_BAD_CONFIG, error);
    assert_contains(error.text, "try world.resolution=0.04");
    assert_ok(stack_load_map(stack, map, 0.04, &error), error);
}
END_TEST

START_TEST(points_along_a_line_get_a_better_cell_size_too)
{
    const char *cloud = "ply\nformat ascii 1.0\nelement vertex 512\nproperty float x\nproperty "
                        "float y\nproperty float z\nend_header\n";
    for (int i = 0; i < 512; i++)
        cloud = format("%s%g 0 0\n", cloud, 0.25 * i);
    wend_stack *stack = open_stack("robot: " DISC "\nworld: {resolution: 0.03125}", NULL);
    wend_error error;
    assert_status(wend_stack_load_map(stack, write_file("line.ply", cloud), &error),
                  WEND_BAD_CONFIG, error);
    assert_contains(error.text, "try world.resolution=0.25");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, points_along_a_line_get_a_better_cell_size_too);
    tcase_add_loop_test(tests, a_bridge_is_driven_under_and_over, 0, WEND_COUNT(STACKS));
    tcase_add_test(tests, the_search_of_a_surface_stops_at_the_memory_limit);
    tcase_add_test(tests, the_shipped_rover_does_not_weave_through_its_garage);
    tcase_add_test(tests, heights_on_a_ramp_have_no_stairs);
    tcase_add_loop_test(tests, a_ceiling_must_be_higher_than_the_robot, 0, 2);
    tcase_add_loop_test(tests, a_ramp_must_be_within_the_slope_limit, 0, 2);
    tcase_add_loop_test(tests, a_step_must_be_within_the_step_limit, 0, 4);
    tcase_add_test(tests, a_cliff_is_not_jumped_or_overhung);
    tcase_add_test(tests, the_footprint_is_checked_at_its_heading);
    tcase_add_test(tests, a_spiral_is_climbed_lap_by_lap);
    tcase_add_test(tests, a_goal_without_z_among_storeys_gets_their_heights);
    tcase_add_test(tests, a_z_may_be_that_of_the_body);
    tcase_add_test(tests, a_planner_for_flat_maps_refuses_by_name);
    tcase_add_loop_test(tests, the_host_refuses_a_path_that_leaves_its_level, 0, 3);
    tcase_add_test(tests, each_slope_metric_scales_the_cost_as_it_says);
    tcase_add_test(tests, on_an_incline_the_heading_keeps_near_the_fall_line);
    tcase_add_loop_test(tests, without_forward_downhill_the_robot_backs_down, 0, 2);
    tcase_add_test(tests, cells_too_fine_for_the_points_get_a_size_that_works);
}
