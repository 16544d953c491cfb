/* Commanding a robot through the API, and watching it through the events. */
#include "framework/web/serving.h"

#include <unistd.h>

#define CART "extends: differential\n" PATIENT
#define WALL "{'kind': 'obstacle', 'outline': [[5, 5], [5.2, 5], [5.2, 7], [5, 7]]}"

START_TEST(a_goal_with_a_waypoint_is_driven_to_on_a_map_that_lies_far_off)
{
    serve(CART "maps: {far: far.yaml}\n", "");
    write_file("far.yaml", "bounds: [1000000, -500, 1000010, -490]\n");
    command("/api/v1/map", "{'name': 'far', 'pose': [1000002, -495, 0]}");
    FILE *events = open_events("route");
    json_t *reply =
        command("/api/v1/goal",
                "{'via': [[1000002.4, -495]], 'goal': {'x': 1000002.8, 'y': -495, 'yaw': '0deg'}}");
    json_t *route = NULL;
    while (json_array_size(route) == 0)
        route = at(next_event(events, "route"), "path");
    assert_near(number_at(route, "0.0"), 1000002, 0.002);
    fclose(events);

    json_t *state = await_phase("arrived");
    ck_assert_double_eq(number_at(state, "mission"), number_at(reply, "mission"));
    ck_assert_double_eq(number_at(state, "goals_done"), 2);
    ck_assert_double_eq(number_at(state, "frames_dropped"), 0);
    assert_near(number_at(state, "pose.x"), 1000002.8, 0.11);
    quit(SIGTERM);
}
END_TEST

START_TEST(a_waypoint_that_cannot_be_reached_is_skipped_on_request)
{
    serve(CART, "--start 2,6,0");
    command("/api/commit-sensed", "");
    command("/api/goal", "{'via': [[-5, 6]], 'goal': [2.4, 6], 'skip_blocked': true}");
    ck_assert_double_eq(number_at(await_phase("arrived"), "goals_skipped"), 1);
    quit(SIGTERM);
}
END_TEST

START_TEST(a_mission_can_be_paused_resumed_cancelled_and_stopped)
{
    serve(CART, "--start 2,6,0");
    command("/api/goal", "{'goal': [18, 6]}");
    json_t *state = await_phase("driving");
    ck_assert_double_eq(number_at(state, "goals.0.x"), 18);
    ck_assert_ptr_null(at(state, "goals.0.yaw"));
    command("/api/pause", "");
    ck_assert_str_eq(text_at(ask("/api/state"), "phase"), "paused");
    command("/api/resume", "");
    await_phase("driving");
    command("/api/cancel", "");
    ck_assert_str_eq(text_at(ask("/api/state"), "status"), "cancelled");

    command("/api/goal", "{'goal': [18, 6]}");
    command("/api/emergency-stop", "");
    ck_assert_double_eq(number_at(await_phase("failed"), "command.speed"), 0);
    assert_code(post("/api/goal", "{'goal': [18, 6]}"), 409);
    command("/api/release", "");
    ck_assert_str_eq(text_at(ask("/api/state"), "phase"), "failed");
    command("/api/goal", "{'goal': [18, 6]}");
    await_phase("driving");

    command("/api/goal", "{'goal': [50, 6]}");
    state = await_phase("failed");
    ck_assert_str_eq(text_at(state, "status"), "goal_off_map");
    assert_contains(text_at(state, "reason"), "(50.00, 6.00)");
    quit(SIGTERM);
}
END_TEST

START_TEST(components_are_swapped_while_driving_and_saved_as_a_stack)
{
    serve(CART, "--start 2,6,0");
    command("/api/goal", "{'goal': [18, 6]}");
    await_phase("driving");
    FILE *events = open_events("settings,rollouts");
    json_t *settings = command("/api/settings", "{'planner': 'rrt_connect', 'controller': 'dwa', "
                                                "'optimizers': [{'plugin': 'speed_profile'}]}");
    ck_assert_str_eq(text_at(settings, "planner.plugin"), "rrt_connect");
    ck_assert_ptr_null(at(settings, "planner.reverse_cost"));
    while (!json_equal(next_event(events, "settings"), settings))
        continue;
    while (!at(next_event(events, "rollouts"), "drawing.0.segments.0"))
        continue;
    fclose(events);

    const char *region = "{'planner': {'sampling_polygon': [[0, 0], [20, 0], [20, 8], [0, 8]]}}";
    ck_assert_double_eq(number_at(command("/api/settings", region), "planner.sampling_polygon.2.1"),
                        8);
    write_file("elsewhere/saved.yaml", get("/api/stack.yaml").body);
    ck_assert(!json_is_array(at(command("/api/settings", "{'planner': {'sampling_polygon': null}}"),
                                "planner.sampling_polygon")));
    quit(SIGTERM);

    wend_stack *stack = open_stack("extends: elsewhere/saved.yaml", NULL);
    ck_assert_str_eq(instance_name(stack->planning.planner), "rrt_connect");
    ck_assert_uint_eq(stack->planning.optimizer_count, 1);
    ck_assert_uint_eq(
        wend_node_find(wend_node_find(&stack->config.root, "planner"), "sampling_polygon")->count,
        4);
}
END_TEST

START_TEST(a_driver_that_crashed_says_so_until_it_is_released)
{
    serve("extends: ackermann\ndriver: {plugin: frail, isolate: true}\n" PATIENT,
          "--start 2,6,0 --set guard.watchdog=5");
    FILE *events = open_events("state");
    write_file("frail.crash", "");
    while (!strstr(text_at(next_event(events, "state"), "vehicle.reason"), "was restarted"))
        continue;
    command("/api/release", "");
    while (strcmp(text_at(next_event(events, "state"), "vehicle.status"), "ok") != 0)
        continue;
    fclose(events);
    command("/api/goal", "{'goal': [18, 6]}");
    await_phase("driving");
    quit(SIGTERM);
}
END_TEST

/* The range straight ahead of a robot that stands at y = 6 and faces along x. */
static double wall_seen_at(FILE *events)
{
    const json_t *points = at(next_event(events, "scan"), "points");
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *point = json_array_get(points, i);
        if (fabs(number_at(point, "1") - 6) < 0.1 && number_at(point, "0") > 2)
            return number_at(point, "0");
    }
    return INFINITY;
}

START_TEST(the_simulated_lidar_sees_a_drawn_obstacle_but_not_a_keepout_zone)
{
    /* With noise no scan is the same as the last, so each is sent. */
    serve(CART "driver: {lidar: {noise: 0.002}}\n", "--start 2,6,0");
    FILE *events = open_events("scan");
    command("/api/zones",
            "{'zones': [{'kind': 'keepout', 'outline': [[4, 5], [4.2, 5], [4.2, 7], [4, 7]]}, " WALL
            "]}");
    while (fabs(wall_seen_at(events) - 5) > 0.1)
        continue;
    command("/api/pose", "{'pose': [3, 6, 0]}");
    while (number_at(ask("/api/state"), "time") < 0.5)
        wall_seen_at(events);
    assert_near(wall_seen_at(events), 5, 0.1);
    assert_near(number_at(ask("/api/state"), "pose.x"), 3, 0.001);
    command("/api/zones", "{'zones': []}");
    while (wall_seen_at(events) < 6)
        continue;
    fclose(events);
    quit(SIGTERM);
}
END_TEST

START_TEST(a_localizer_shows_its_particles_round_the_robot)
{
    serve(CART "localizer: mcl\n", "--start 3,4,0");
    FILE *events = open_events("particles");
    json_t *drawing = at(next_event(events, "particles"), "drawing.0");
    ck_assert_str_eq(text_at(drawing, "name"), "particles");
    assert_near(number_at(drawing, "segments.0"), 3, 1.5);
    assert_near(number_at(drawing, "segments.1"), 4, 1.5);
    fclose(events);
    quit(SIGTERM);
}
END_TEST

/* The value of one cell in base64 of runs. */
static int cell_in(const char *runs, size_t cell)
{
    write_file("runs.txt", runs);
    ck_assert_int_eq(system("base64 -d runs.txt >runs.bin"), 0);
    const uint8_t *run = (const uint8_t *)read_file("runs.bin");
    for (; cell >= run[0]; run += 2)
        cell -= run[0];
    return run[1];
}

START_TEST(after_the_first_costs_only_the_tiles_that_change_are_sent)
{
    serve("extends: ackermann\n" PATIENT, "--start 2,6,0");
    FILE *events = open_events("costs");
    /* The floor is 7 by 4 tiles, and the inflation of its edge touches all but the 5 by
     * 2 within. */
    ck_assert_uint_eq(json_array_size(at(next_event(events, "costs"), "tiles")), 7 * 4 - 5 * 2);

    command("/api/zones", "{'zones': [{'kind': 'keepout', 'outline': [[4.7, 4.7], [4.9, 4.7], "
                          "[4.9, 4.9], [4.7, 4.9]]}]}");
    json_t *news = next_event(events, "costs"), *tiles = at(news, "tiles");
    ck_assert_double_eq(number_at(news, "map_revision"), number_at(ask("/api/map"), "revision"));
    ck_assert_uint_eq(json_array_size(tiles), 1);
    ck_assert(number_at(tiles, "0.x") == 64 && number_at(tiles, "0.y") == 64);
    ck_assert_int_eq(cell_in(text_at(tiles, "0.costs"), 32 * 64 + 32), WEND_COST_LETHAL);
    ck_assert_int_eq(cell_in(text_at(tiles, "0.costs"), 0), WEND_COST_FREE);

    command("/api/zones", "{'zones': []}");
    tiles = at(next_event(events, "costs"), "tiles");
    ck_assert_int_eq(cell_in(text_at(tiles, "0.costs"), 32 * 64 + 32), WEND_COST_FREE);
    fclose(events);
    quit(SIGTERM);
}
END_TEST

START_TEST(what_is_on_no_map_is_marked_as_sensed)
{
    write_file("truth.yaml",
               "{bounds: [-20, -20, 40, 40], obstacles: [[[4.82, 4], [5, 4], [5, 6], [4.82, 6]]]}");
    serve(CART, "--start 3.5,4.82,0 --world truth.yaml");
    FILE *events = open_events("costs");
    for (bool is_marked = false; !is_marked;) {
        const json_t *tiles = at(next_event(events, "costs"), "tiles");
        for (size_t i = 0; i < json_array_size(tiles); i++) {
            const json_t *tile = json_array_get(tiles, i);
            is_marked |= number_at(tile, "x") == 64 && number_at(tile, "y") == 64 &&
                         cell_in(text_at(tile, "sensed"), 32 * 64 + 32) == 1;
        }
    }
    fclose(events);
    quit(SIGTERM);
}
END_TEST

START_TEST(each_map_keeps_its_zones_and_one_that_cannot_be_read_changes_nothing)
{
    write_file("small.yaml", "{bounds: [100, 100, 108, 106], circles: [[104, 103, 1]]}");
    serve(CART "maps: {gone: gone.yaml}\n", "--map small.yaml");
    ck_assert_str_eq(json_string_value(at(ask("/api/info"), "maps.2")), "gone");
    command("/api/zones", "{'zones': [" WALL "]}");
    assert_code(post("/api/map", "{'name': 'gone'}"), 400);
    ck_assert_str_eq(text_at(ask("/api/map"), "name"), "floor");

    command("/api/map", "{'name': 'small'}");
    ck_assert_double_eq(number_at(ask("/api/map"), "circles.0.0"), 104);
    ck_assert_ptr_null(at(ask("/api/zones"), "zones.0"));
    ck_assert_str_eq(text_at(command("/api/plan", "{'goal': [107, 105]}"), "status"), "ok");

    command("/api/map", "{'name': 'floor'}");
    ck_assert_str_eq(text_at(ask("/api/zones"), "zones.0.kind"), "obstacle");
    ck_assert_str_eq(text_at(command("/api/plan", "{'goal': [5.1, 6]}"), "status"), "goal_blocked");
    quit(SIGTERM);
}
END_TEST

START_TEST(a_drive_replays_exactly_whatever_zones_are_drawn_on_the_way)
{
    bool draws = _i == 1;
    write_file("small.yaml", "bounds: [0, 0, 8, 8]");
    serve(CART "record: {drives: true, folder: records}\n", "--start 2,6,0 --map small.yaml");
    command("/api/goal", "{'goal': [18, 6]}");
    while (number_at(await_phase("driving"), "pose.x") < 2.1)
        continue;
    if (draws)
        command("/api/zones", "{'zones': [" WALL ", {'kind': 'speed', 'max_speed': 0.2, "
                              "'outline': [[0, 0], [4, 0], [4, 12], [0, 12]]}]}");
    while (number_at(await_phase("driving"), "pose.x") < 2.5)
        continue;
    if (draws) {
        command("/api/map", "{'name': 'small'}");
        command("/api/map", "{'name': 'floor', 'pose': [2, 6, 0]}");
        command("/api/goal", "{'goal': [2.3, 6]}");
        await_phase("arrived");
    }
    quit(SIGTERM);

    assert_contains(run_wend("replay records/drive-*.wend").out, "reproduced exactly");
    struct run anew = run_wend("replay records/drive-*.wend --planner grid_astar");
    ck_assert_int_eq(strstr(anew.err, "leaves out the zones") != NULL, draws);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_goal_with_a_waypoint_is_driven_to_on_a_map_that_lies_far_off);
    tcase_add_test(tests, a_waypoint_that_cannot_be_reached_is_skipped_on_request);
    tcase_add_test(tests, a_mission_can_be_paused_resumed_cancelled_and_stopped);
    tcase_add_test(tests, components_are_swapped_while_driving_and_saved_as_a_stack);
    tcase_add_test(tests, a_driver_that_crashed_says_so_until_it_is_released);
    tcase_add_test(tests, the_simulated_lidar_sees_a_drawn_obstacle_but_not_a_keepout_zone);
    tcase_add_test(tests, a_localizer_shows_its_particles_round_the_robot);
    tcase_add_test(tests, after_the_first_costs_only_the_tiles_that_change_are_sent);
    tcase_add_test(tests, what_is_on_no_map_is_marked_as_sensed);
    tcase_add_test(tests, each_map_keeps_its_zones_and_one_that_cannot_be_read_changes_nothing);
    tcase_add_loop_test(tests, a_drive_replays_exactly_whatever_zones_are_drawn_on_the_way, 0, 2);
}
