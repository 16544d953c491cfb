/* The server can move a robot. These are the things that it must refuse, or survive. */
#include "framework/web/serving.h"
#include "web/api.h"
#include "web/server.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define STACK "extends: ackermann\n" PATIENT

/* Calls that would do something, were they let in, and some that do not exist. */
static const char *const CALLS[] = {
    "GET /api/state",      "GET /api/v1/events", "POST /api/goal",   "POST /api/emergency-stop",
    "GET /api/stack.yaml", "POST /api/replay",   "GET /api/nothing", "GET /%61pi/state"};

START_TEST(every_call_needs_the_whole_token)
{
    serve(STACK, "--start 2,6,0");
    const char *token = served_token();
    ck_assert_uint_eq(strlen(token), 32);
    const char *wrong[] = {"", format("%.31s", token), format("%s0", token),
                           format("%.31s_", token)};
    for (size_t i = 0; i < WEND_COUNT(CALLS); i++) {
        assert_code(exchange(format("%s HTTP/1.1\r\nHost: localhost", CALLS[i])), 401);
        for (size_t j = 0; j < WEND_COUNT(wrong); j++)
            assert_code(exchange(format("%s?token=%s HTTP/1.1\r\nHost: localhost\r\n"
                                        "Authorization: Bearer %s",
                                        CALLS[i], wrong[j], wrong[j])),
                        401);
    }
    ck_assert(json_is_false(at(ask("/api/state"), "emergency_stop")));
    assert_code(exchange(format("GET /api/state?token=%s HTTP/1.1\r\nHost: localhost", token)),
                200);

    struct response page = exchange("GET / HTTP/1.1\r\nHost: localhost");
    assert_code(page, 200);
    assert_contains(page.head, "frame-ancestors 'none'");
    ck_assert_ptr_null(strstr(page.body, token));
    quit(SIGTERM);
}
END_TEST

START_TEST(a_token_is_new_each_time_unless_a_file_keeps_it)
{
    const char *options[] = {"", "--token-file token", "--token-file token"}, *tokens[3];
    for (size_t i = 0; i < WEND_COUNT(options); i++) {
        serve(STACK, options[i]);
        tokens[i] = served_token();
        quit(SIGTERM);
    }
    ck_assert_str_ne(tokens[0], tokens[1]);
    ck_assert_str_eq(tokens[1], tokens[2]);
    struct stat facts;
    ck_assert(stat("token", &facts) == 0 && (facts.st_mode & 077) == 0);

    write_file("token", "\n");
    struct run run = run_wend("serve ackermann --map demo --port 0 --token-file token");
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err, "token: a token is 16 to 128");
}
END_TEST

START_TEST(other_sites_are_refused_even_with_the_token)
{
    static const struct {
        const char *headers;
        int code;
    } cases[] = {
        {"Host: localhost:9000", 200},
        {"Host: [::1]:9000", 200},
        {"Host: Robot.example", 200},
        {"Host: 127.0.0.1:9000\r\nOrigin: http://127.0.0.1:9000", 200},
        {"Host: other.example", 403},
        {"Host: localhost.other.example", 403},
        {"Host: 127.0.0.1.other.example", 403},
        {"Host: localhost:80@other.example", 403},
        {"Host: 192.0.2.1", 403},
        {"Host: [::1", 403},
        {"Accept: */*", 403},
        {"Host: localhost\r\nOrigin: http://other.example", 403},
        {"Host: localhost:9000\r\nOrigin: http://localhost:9001", 403},
        {"Host: localhost\r\nOrigin: null", 403},
    };
    serve(STACK, "--allow-host robot.example");
    for (size_t i = 0; i < WEND_COUNT(cases); i++) {
        struct response response = exchange(
            format("GET /api/state?token=%s HTTP/1.0\r\n%s", served_token(), cases[i].headers));
        ck_assert_msg(response.code == cases[i].code, "%s got %d", cases[i].headers, response.code);
    }
    quit(SIGTERM);

    /* A server that was told to listen to others answers to any of its addresses, but no name. */
    wend_error error;
    assert_ok(
        access_check_site(&(struct access){.is_loopback = false}, "192.0.2.1:80", NULL, &error),
        error);
    assert_status(
        access_check_site(&(struct access){.is_loopback = false}, "other.example", NULL, &error),
        WEND_BAD_CONFIG, error);
}
END_TEST

struct refusal {
    const char *method, *path, *body;
    int code;
    const char *cause;
};

static void assert_refused(const struct refusal *cases, size_t count)
{
    const json_t *settings = ask("/api/settings");
    for (const struct refusal *each = cases; each < cases + count; each++) {
        struct response response = receive(send_call(each->method, each->path, each->body));
        ck_assert_msg(response.code == each->code &&
                          strstr(json_text_at(response.json, "error"), each->cause),
                      "%s %s %s got %d %s", each->method, each->path, each->body, response.code,
                      response.body);
    }
    ck_assert(json_equal(ask("/api/settings"), settings));
    ck_assert_str_eq(text_at(ask("/api/state"), "phase"), "idle");
    ck_assert_uint_eq(json_array_size(at(ask("/api/zones"), "zones")), 0);
}

START_TEST(a_malformed_request_is_told_the_cause)
{
    static const struct refusal cases[] = {
        {"POST", "/api/goal", "{'goal': [1,", 400, "not JSON: line 1, column 12"},
        {"POST", "/api/goal", "[1, 2]", 400, "must be a JSON object"},
        {"POST", "/api/goal", "", 400, "needs \"goal\""},
        {"POST", "/api/goal", "{'gaol': [1, 2]}", 400, "did you mean \"goal\""},
        {"POST", "/api/goal", "{'goal': [1, 2], 'goal': [3, 4]}", 400, "duplicate"},
        {"POST", "/api/goal", "{'goal': [1]}", 400, "must be [x, y]"},
        {"POST", "/api/goal", "{'goal': [1, 'nan']}", 400, "\"y\""},
        {"POST", "/api/goal", "{'goal': [1, 1e999]}", 400, "overflow"},
        {"POST", "/api/goal", "{'goal': [1, 2], 'via': [null]}", 400, "\"via\" must be"},
        {"POST", "/api/goal", "{'goal': '\xff'}", 400, "0xff"},
        {"POST", "/api/goal", "{'goal': [[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]}", 400, "nested"},
        {"POST", "/api/goal?goal=1,2", "", 400, "belongs in the body"},
        {"POST", "/api/pause", "{'paused': false}", 400, "it takes none"},
        {"GET", "/api/goal", "", 405, "takes POST"},
        {"GET", "/api/release", "", 405, "takes POST"},
        {"PUT", "/api/zones", "", 405, "takes GET or POST, not PUT"},
        {"GET", "/api/sate", "", 404, "did you mean \"state\""},
        {"GET", "/api/v2/state", "", 404, "version 1"},
        {"GET", "/api/events?topics=state,nothing", "", 400, "no topic \"nothing\""},
        {"GET", "/api/state?%ff=1", "", 400, "unknown key"},
        {"POST", "/api/settings", "{'controller': {'max_lookahed': 1}}", 400, "\"max_lookahead\""},
        {"POST", "/api/settings", "{'planner': 'rrt', 'controller': {'max_lookahead': -1}}", 400,
         "not -1"},
        {"POST", "/api/settings", "{'planner': null}", 400, "choose from"},
        {"POST", "/api/settings", "{'optimizers': 'shortcut'}", 400, "takes a list"},
        {"POST", "/api/zones", "{'zones': [{'kind': 'wall', 'outline': []}]}", 400,
         "one of obstacle"},
        {"POST", "/api/zones", "{'zones': [{'kind': 'speed', 'outline': [[1,1],[2,1],[2,2]]}]}",
         400, "max_speed"},
        {"POST", "/api/zones",
         "{'zones': [{'kind': 'keepout', 'outline': [[0,0],[3,2],[3,0],[0,1]]}]}", 400,
         "crosses itself"},
        {"POST", "/api/zones",
         "{'zones': [{'kind': 'keepout', 'outline': [[0,0],[1e300,2],[3,0]]}]}", 400, "far off"},
        {"POST", "/api/replay", "This is no recording at all.", 400, "the uploaded file: "},
    };
    serve(STACK, "");
    assert_refused(cases, WEND_COUNT(cases));
    ck_assert_ptr_null(strstr(post("/api/settings", "{'planner': {'x': 1}}").body, "--set"));

    /* Whatever else is wrong with it, a stop stops. */
    command("/api/emergency-stop?now=1", "{'nonsense");
    ck_assert(json_is_true(at(ask("/api/state"), "emergency_stop")));
    quit(SIGTERM);
}
END_TEST

START_TEST(no_request_can_name_a_file_or_a_library)
{
    static const struct refusal cases[] = {
        {"POST", "/api/map", "{'name': 'other.yaml'}", 400, "there is no map"},
        {"POST", "/api/map", "{'name': 'demo'}", 400, "there is no map"},
        {"POST", "/api/settings", "{'planner': '" FIXTURE_FOLDER "/tally.so'}", 400,
         "is installed"},
        {"POST", "/api/settings", "{'planner': {'plugin': 'tally.so'}}", 400, "is installed"},
        {"POST", "/api/settings", "{'optimizers': ['shortcut', './x.so']}", 400, "is installed"},
        {"POST", "/api/settings", "{'planner': {'primitive_file': 'other.yaml'}}", 400,
         "names a file"},
        {"POST", "/api/settings", "{'planner': {'<<': {'primitive_file': 'other.yaml'}}}", 400, ""},
        {"POST", "/api/settings", "{'planner': {'<<': {'plugin': '" FIXTURE_FOLDER "/tally.so'}}}",
         400, ""},
        {"POST", "/api/settings", "{'planner.primitive_file': 'other.yaml'}", 400, "unknown key"},
        {"POST", "/api/settings", "{'plugin_path': ['.']}", 400, "unknown key"},
        {"POST", "/api/settings", "{'driver': 'tattler'}", 400, "unknown key"},
        {"POST", "/api/plan", "{'goal': [5, 5], 'planner': '" FIXTURE_FOLDER "/tally.so'}", 400,
         "is installed"},
        {"POST", "/api/dump", "{'goal': [5, 5], 'planner': {'primitive_file': 'other.yaml'}}", 400,
         "names a file"},
        {"GET", "/stack.yaml", "", 404, "no such page"},
        {"GET", "/../stack.yaml", "", 404, "no such page"},
    };
    write_file("other.yaml", OPEN_FLOOR);
    serve(STACK "planner: ara_star\n", "");
    assert_refused(cases, WEND_COUNT(cases));

    struct response dump = post("/api/dump", "{'goal': [12, 6], 'planner': 'hybrid_astar'}");
    assert_code(upload("/api/replay?planner=tally", dump.body, dump.size), 200);
    assert_code(upload("/api/replay?planner=" FIXTURE_FOLDER "/tally.so", dump.body, dump.size),
                400);
    quit(SIGTERM);
}
END_TEST

START_TEST(a_body_over_the_limit_is_refused)
{
    serve(STACK, "");
    char *spaces =
        memset(wend_arena_array(test_arena(), MAX_BODY_BYTES + 2, 1), ' ', MAX_BODY_BYTES + 1);
    spaces[0] = '{';
    spaces[1] = '}';
    assert_code(upload("/api/pause", spaces, MAX_BODY_BYTES), 200);

    const char *head =
        format("POST /api/pause?token=%s HTTP/1.1\r\nHost: localhost\r\n", served_token());
    struct response announced = exchange(format("%sContent-Length: %d", head, MAX_BODY_BYTES + 1));
    assert_code(announced, 413);
    assert_contains(announced.body, "1048576 bytes at most");
    const char *chunked =
        format("%sConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n",
               head, MAX_BODY_BYTES + 1, spaces);
    assert_code(receive(send_bytes(chunked, strlen(chunked))), 413);
    quit(SIGTERM);
}
END_TEST

START_TEST(connections_and_streams_are_limited_and_come_back)
{
    serve(STACK, "");
    int idle[MAX_CONNECTIONS];
    for (size_t i = 0; i < WEND_COUNT(idle); i++)
        idle[i] = send_bytes("GET /", strlen("GET /"));
    struct pollfd extra = {send_bytes("", 0), POLLIN};
    const char request[] = "GET / HTTP/1.0\r\nHost: localhost\r\n\r\n";
    send(extra.fd, request, strlen(request), MSG_NOSIGNAL);
    char byte = 0;
    ck_assert(poll(&extra, 1, 200) == 0 || read(extra.fd, &byte, 1) <= 0);
    for (size_t i = 0; i < WEND_COUNT(idle); i++)
        close(idle[i]);
    while (get("/api/state").code != 200)
        usleep(10000);

    FILE *streams[MAX_STREAMS];
    for (size_t i = 0; i < WEND_COUNT(streams); i++)
        streams[i] = open_events("state");
    assert_code(get("/api/events"), 429);
    for (size_t i = 0; i < WEND_COUNT(streams); i++)
        fclose(streams[i]);
    for (bool has_room = false; !has_room; usleep(10000)) {
        char line[16] = "";
        int connection = send_call("GET", "/api/events", "");
        has_room = recv(connection, line, sizeof line - 1, MSG_WAITALL) > 0 && strstr(line, " 200");
        close(connection);
    }
    quit(SIGTERM);
}
END_TEST

START_TEST(the_robot_drives_on_while_one_client_stops_reading_and_another_writing)
{
    serve("extends: differential\n" PATIENT
          "driver: {lidar: {beams: 1080, range: 30, noise: 0.01}}\n",
          "--start 2,6,0");
    int deaf = send_call("GET", "/api/events?topics=state,scan,costs,route", "");
    ck_assert_int_eq(setsockopt(deaf, SOL_SOCKET, SO_RCVBUF, &(int){1}, sizeof(int)), 0);
    /* This many scans are more than the sockets between can hold. */
    FILE *events = open_events("scan");
    for (int i = 0; i < 20; i++)
        next_event(events, "scan");
    fclose(events);
    const char *half = format("POST /api/goal?token=%s HTTP/1.1\r\nHost: localhost\r\n"
                              "Content-Length: 100\r\n\r\n{",
                              served_token());
    int mute = send_bytes(half, strlen(half));
    command("/api/goal", "{'goal': [2.5, 6]}");
    assert_near(number_at(await_phase("arrived"), "pose.x"), 2.5, 0.11);
    quit(SIGTERM);
    close(deaf);
    close(mute);
}
END_TEST

START_TEST(a_stop_does_not_wait_for_plans_that_never_end)
{
    enum { TOO_MANY = 17 };
    serve(STACK "planning: {time_limit: 1000}\n", "--start 2,6,0");
    command("/api/goal", "{'goal': [18, 6]}");
    await_phase("driving");
    struct pollfd plans[TOO_MANY];
    for (size_t i = 0; i < TOO_MANY; i++)
        plans[i] = (struct pollfd){
            send_call("POST", "/api/plan",
                      "{'goal': [10, 9, 0], 'planner': {'plugin': 'rogue', 'fault': 'wait'}}"),
            POLLIN};
    ck_assert_int_eq(poll(plans, TOO_MANY, -1), 1);
    for (size_t i = 0; i < TOO_MANY; i++)
        if (plans[i].revents)
            assert_code(receive(plans[i].fd), 429);

    command("/api/emergency-stop", "");
    assert_contains(text_at(await_phase("failed"), "reason"), "emergency stop");
    quit(SIGINT);
}
END_TEST

START_TEST(a_signal_stops_a_real_vehicle_first)
{
    serve(STACK "driver: tattler\n", "--start 2,6,0");
    ck_assert(json_is_false(at(ask("/api/info"), "simulated")));
    command("/api/goal", "{'goal': [18, 6]}");
    await_phase("driving");
    FILE *events = open_events("state");
    ck_assert_int_ne(access("tattler-was-stopped", F_OK), 0);
    quit(_i == 0 ? SIGINT : SIGTERM);
    ck_assert_int_eq(access("tattler-was-stopped", F_OK), 0);
    fclose(events);
}
END_TEST

START_TEST(a_port_that_is_taken_is_an_error_before_any_driver_is_made)
{
    serve(STACK, "");
    struct run run = run_wend("serve ackermann --map demo --set driver=tattler --port %s",
                              strchr(served_address(), ':') + 1);
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err, "--port 0 picks a free one");
    ck_assert_int_ne(access("tattler-was-here", F_OK), 0);
    quit(SIGTERM);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_call_needs_the_whole_token);
    tcase_add_test(tests, a_token_is_new_each_time_unless_a_file_keeps_it);
    tcase_add_test(tests, other_sites_are_refused_even_with_the_token);
    tcase_add_test(tests, a_malformed_request_is_told_the_cause);
    tcase_add_test(tests, no_request_can_name_a_file_or_a_library);
    tcase_add_test(tests, a_body_over_the_limit_is_refused);
    tcase_add_test(tests, connections_and_streams_are_limited_and_come_back);
    tcase_add_test(tests, the_robot_drives_on_while_one_client_stops_reading_and_another_writing);
    tcase_add_test(tests, a_stop_does_not_wait_for_plans_that_never_end);
    tcase_add_loop_test(tests, a_signal_stops_a_real_vehicle_first, 0, 2);
    tcase_add_test(tests, a_port_that_is_taken_is_an_error_before_any_driver_is_made);
}
