/* Planning without driving, and the files that go out and come in. */
#include "framework/web/serving.h"

#define CAR_STACK "extends: ackermann\n" PATIENT
#define ZONES \
    "{'zones': [{'kind': 'obstacle', 'outline': [[9, 2], [10, 2], [10, 8], [9, 8]]}, " \
    "{'kind': 'keepout', 'outline': [[9, 0], [10, 0], [10, 2], [9, 2]]}, " \
    "{'kind': 'speed', 'outline': [[12, 0], [16, 0], [16, 12], [12, 12]], 'max_speed': 0.25}]}"
#define QUERY "'start': [2, 4, 0], 'goal': [18, 4, 0]"

static json_t *printed_by(struct run run)
{
    static json_t *record;
    json_decref(record);
    ck_assert_msg(run.exit_status == 0, "%s", run.err);
    record = json_loads(run.out, 0, NULL);
    return record;
}

START_TEST(a_plan_heeds_the_zones_as_the_saved_stack_does)
{
    serve(CAR_STACK, "--start 2,9,0");
    json_t *plain = command("/api/plan", "{" QUERY "}");
    assert_near(number_at(plain, "length_m"), 16, 0.01);
    command("/api/zones", ZONES);
    json_t *plan = command("/api/plan", "{" QUERY "}");
    /* Round the wall's end at y = 8, and 4 m at a quarter of the speed. */
    ck_assert_double_gt(number_at(plan, "length_m"), hypot(7, 4) + 1 + hypot(8, 4));
    ck_assert_double_gt(number_at(plan, "duration_s"), number_at(plain, "duration_s") + 12);
    ck_assert_str_eq(text_at(ask("/api/state"), "phase"), "idle");
    write_file("saved.yaml", get("/api/stack.yaml").body);
    write_file("obstacles.yaml", get("/api/obstacles.yaml").body);
    quit(SIGTERM);

    json_t *again =
        printed_by(run_wend("plan saved.yaml --map floor.yaml --start 2,4,0 --goal 18,4,0 --json"));
    ck_assert(json_equal(at(again, "path"), at(plan, "path")));
    assert_near(number_at(again, "duration_s"), number_at(plan, "duration_s"), 1e-6);
    const wend_map *map = &open_stack("extends: ackermann", "obstacles.yaml")->map->data;
    ck_assert_uint_eq(map->shape_count, 1);
    ck_assert(map->shapes->bounds.min.x == 9 && map->shapes->bounds.max.y == 8);
}
END_TEST

START_TEST(another_planner_answers_without_changing_the_stack)
{
    serve(CAR_STACK, "--start 2,4,0");
    command("/api/zones", ZONES);
    json_t *plan =
        command("/api/plan",
                "{'goal': [18, 4], 'planner': 'rrt_connect', 'optimizers': [], 'drawing': true}");
    ck_assert_str_eq(text_at(plan, "stack"), "rrt_connect");
    ck_assert_double_eq(number_at(plan, "path.0.0"), 2);
    ck_assert_ptr_null(at(plan, "duration_s"));
    ck_assert_str_eq(text_at(plan, "drawing.0.name"), "from start");
    ck_assert_str_eq(text_at(ask("/api/settings"), "planner.plugin"), "hybrid_astar");

    json_t *failure = command("/api/plan", "{'goal': [9.5, 4]}");
    ck_assert_str_eq(text_at(failure, "status"), "goal_blocked");
    assert_contains(text_at(failure, "message"), "(9.50, 4.00)");
    quit(SIGTERM);
}
END_TEST

static const json_t *named(const json_t *list, const char *name)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (strcmp(text_at(json_array_get(list, i), "name"), name) == 0)
            return json_array_get(list, i);
    ck_abort_msg("nothing is called \"%s\"", name);
    return NULL;
}

START_TEST(a_range_says_whether_its_least_value_is_left_out)
{
    serve(CAR_STACK, "");
    const json_t *plugins = at(ask("/api/plugins"), "plugins");
    const json_t *parameters = at(named(plugins, "elastic_band"), "parameters");
    ck_assert(json_is_true(at(named(parameters, "window"), "above_min")));
    ck_assert_ptr_null(at(named(parameters, "clearance"), "above_min"));
    quit(SIGTERM);
}
END_TEST

START_TEST(descriptors_and_primitives_follow_the_planner)
{
    serve(CAR_STACK, "");
    const json_t *lattice = named(at(ask("/api/plugins"), "plugins"), "ara_star");
    wend_stack *stack = open_stack("extends: ackermann\nplanner: ara_star", NULL);
    ck_assert_uint_eq(json_array_size(at(lattice, "parameters")),
                      stack->planning.planner->plugin.descriptor.parameters.count);

    ck_assert_ptr_null(at(ask("/api/primitives"), "primitives.0"));
    for (int headings = 16; headings <= 32; headings *= 2) {
        command("/api/settings",
                format("{'planner': {'plugin': 'ara_star', 'headings': %d}}", headings));
        json_t *set = ask("/api/primitives");
        ck_assert_double_eq(number_at(set, "headings"), headings);
        ck_assert_uint_ge(json_array_size(at(set, "primitives")), (size_t)headings);
    }
    quit(SIGTERM);
}
END_TEST

START_TEST(a_dump_replays_exactly_and_opens_again)
{
    serve(CAR_STACK, "");
    command("/api/zones", ZONES);
    json_t *plan = command("/api/plan", "{" QUERY "}");
    struct response dump = post("/api/dump", "{" QUERY "}");
    assert_contains(run_wend("replay %s", write_bytes("plan.wend", dump.body, dump.size)).out,
                    "reproduced exactly");

    command("/api/zones", "{'zones': []}");
    json_t *opened = upload("/api/replay", dump.body, dump.size).json;
    ck_assert(json_equal(at(opened, "plan.path"), at(plan, "path")));
    ck_assert_uint_eq(json_array_size(at(opened, "map.obstacles")), 2);
    ck_assert_double_eq(number_at(opened, "goals.0.x"), 18);
    json_t *other = upload("/api/replay?planner=rrt_connect", dump.body, dump.size).json;
    ck_assert_double_gt(number_at(other, "length_m"), 17);
    assert_code(upload("/api/replay", dump.body, dump.size / 2), 400);
    quit(SIGTERM);
}
END_TEST

static json_t *open_file(const char *path)
{
    wend_bytes bytes;
    wend_error error;
    assert_ok(wend_read_bytes(path, &bytes, &error), error);
    struct response response = upload("/api/replay", bytes.data, bytes.size);
    free(bytes.data);
    assert_code(response, 200);
    return response.json;
}

START_TEST(a_recording_and_the_dump_of_a_crash_are_shown_without_running_them)
{
    serve(CAR_STACK, "");
    run_wend("drive ackermann --map floor.yaml --start 2,2,0 --goal 3,2 --record drive.wend");
    assert_contains(text_at(open_file("drive.wend"), "page"), "\"moments\":[{");

    ck_assert_int_ne(
        system("'" WEND_PROGRAM "' plan ackermann --map floor.yaml --start 2,2,0 --goal 3,2,0 "
               "--set 'planner={plugin: rogue, fault: crash}' --dump crash.wend 2>err.txt"),
        0);
    ck_assert_str_eq(text_at(open_file("crash.wend"), "plan.status"), "crashed");
    quit(SIGTERM);
}
END_TEST

START_TEST(a_3d_map_has_a_surface_and_a_goal_on_any_storey)
{
    write_file("rover.yaml", "extends: rover\nplanner: {first_solution: true}\n" PATIENT);
    serve_words("rover.yaml --map garage --start x=9,y=3,z=0");
    ck_assert_uint_gt(strlen(text_at(ask("/api/map"), "surface")), 100000);
    assert_contains(post("/api/plan", "{'goal': [9, 3]}").body, "2.5");
    const char *upstairs = "{'goal': {'x': 9, 'y': 3, 'z': 2.5}}";
    const json_t *path = at(command("/api/plan", upstairs), "path");
    assert_near(number_at(path, "0.3"), 0, 0.05);
    assert_near(number_at(json_array_get(path, json_array_size(path) - 1), "3"), 2.5, 0.05);

    struct response dump = post("/api/dump", upstairs);
    assert_contains(run_wend("replay %s", write_bytes("plan.wend", dump.body, dump.size)).out,
                    "reproduced exactly");
    ck_assert(json_is_string(at(open_file("plan.wend"), "map.surface")));
    ck_assert(json_is_false(at(ask("/api/info"), "takes_zones")));
    assert_code(post("/api/zones", ZONES), 409);
    quit(SIGTERM);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_plan_heeds_the_zones_as_the_saved_stack_does);
    tcase_add_test(tests, another_planner_answers_without_changing_the_stack);
    tcase_add_test(tests, a_range_says_whether_its_least_value_is_left_out);
    tcase_add_test(tests, descriptors_and_primitives_follow_the_planner);
    tcase_add_test(tests, a_dump_replays_exactly_and_opens_again);
    tcase_add_test(tests, a_recording_and_the_dump_of_a_crash_are_shown_without_running_them);
    tcase_add_test(tests, a_3d_map_has_a_surface_and_a_goal_on_any_storey);
}
