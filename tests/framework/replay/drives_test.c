#include "host/drive/navigator.h"
#include "replaying.h"
#include "support/missions.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>

static wend_navigator *set_off(wend_stack *stack, const char *path, uint32_t flags, wend_pose goal)
{
    stack->records.drive_path = path;
    wend_navigator *navigator = open_navigator(stack, flags, POSE(2, 2, 0));
    send_to(navigator, stack, goal);
    return navigator;
}

static void step(wend_navigator *navigator, int cycles)
{
    while (cycles-- > 0)
        wend_navigator_step(navigator);
}

static const char *const SETUPS[] = {
    "",
    "--real-time",
    "--set controller=mppi --set driver.position_noise=0.01 --seed 3",
    "--set localizer=mcl --set optimizers=[elastic_band,speed_profile]",
    "--set 'layers=[static, obstacles, {plugin: keepout, mask: in/mask.yaml}]'",
};

START_TEST(a_drive_is_reproduced_without_the_files_that_it_was_made_from)
{
    write_file("in/floor.yaml", "bounds: [0, 0, 6, 4]");
    write_file("in/world.yaml", "bounds: [0, 0, 6, 4]\ncircles: [[3, 2, 0.3]]");
    write_cell_map("in/mask.yaml", 1, 4, 4, (uint8_t[16]){[2 * 4 + 2] = 100, [3 * 4 + 2] = 100});
    write_file("in/stack.yaml", "extends: jackal\nworld: {resolution: 0.05}\n"
                                "driver: {lidar: {range: 2.5, beams: 180, rate: 10}}");
    run_wend("drive in/stack.yaml --map in/floor.yaml --world in/world.yaml --start 0.6,2,0 "
             "--goal 5,2,0 --time-limit 3 --record a.wend %s",
             SETUPS[_i]);
    ck_assert_int_eq(rename("in", "gone"), 0);
    assert_reproduced("a.wend");
    assert_wend(0, "taking a route", "replay a.wend --verbose");
}
END_TEST

START_TEST(recording_leaves_a_drive_as_it_is)
{
    const char *plain = strstr(run_wend(SHORT_DRIVE "--json").out, "\"trace\"");
    ck_assert_str_eq(plain,
                     strstr(run_wend(SHORT_DRIVE "--json --record a.wend").out, "\"trace\""));
}
END_TEST

START_TEST(the_first_cycle_that_differs_is_named)
{
    enum { COMMAND_AT = 16 + 4 + 8 + 32 + 24, TENTH = 10 };
    run_wend(SHORT_DRIVE "--record a.wend");
    wend_bytes file = bytes_of("a.wend");
    size_t at = 12;
    for (int cycles = 0; (cycles += memcmp(file.data + at, "CYCL", 4) == 0) < TENTH;)
        at += record_size(file, at);
    file.data[at + COMMAND_AT] ^= 1;
    assert_wend(1, "in cycle 10, at 0.45 s, the command is", "replay %s", forge(file));
}
END_TEST

START_TEST(all_that_a_program_can_do_to_a_navigator_is_replayed)
{
    wend_stack *stack = open_stack("extends: jackal\nworld: {resolution: 0.1}\n"
                                   "driver: {obstacles: [{at: [5, 2], radius: 0.4}]}",
                                   OPEN_FLOOR);
    wend_navigator *navigator = set_off(stack, "a.wend", WEND_NAVIGATOR_LOCKSTEP, POSE(9, 2, 0));
    wend_error error;
    step(navigator, 10);
    wend_navigator_pause(navigator, true);
    step(navigator, 5);
    wend_navigator_pause(navigator, false);
    wend_navigator_commit_sensed(navigator);
    wend_navigator_clear_sensed(navigator);
    step(navigator, 5);
    wend_navigator_cancel(navigator);
    step(navigator, 2);
    send_to(navigator, stack, POSE(9, 5, 0));
    step(navigator, 20);
    wend_navigator_emergency_stop(navigator, true);
    wend_navigator_emergency_stop(navigator, false);
    step(navigator, 2);
    assert_ok(wend_navigator_switch_map(navigator, write_file("b.yaml", "bounds: [-3, 0, 12, 8]"),
                                        &POSE(1, 5, 0), &error),
              error);
    send_to(navigator, stack, POSE(9, 5, 0));
    step(navigator, 19);
    ck_assert_double_gt(go_on(navigator).pose.x, 1.1);
    wend_navigator_close(navigator);
    assert_wend(0, "exactly, in all 64 cycles", "replay a.wend --report a.html");
}
END_TEST

START_TEST(a_failing_vehicle_is_replayed)
{
    assert_wend(1, "",
                "drive differential --map demo --start 2,2,0 --goal 8,3 --record a.wend "
                "--set 'driver={plugin: flaky, fault_at: 1, bad_frames: true}'");
    assert_wend(0, "device_fault", "replay a.wend");
}
END_TEST

START_TEST(a_late_command_and_a_cancelled_search_are_replayed)
{
    wend_stack *stack =
        open_stack(_i ? "extends: ackermann\nplanner: {plugin: rogue, fault: wait}\nplanning: "
                        "{time_limit: 999}"
                      : "extends: ackermann\ncontroller: {plugin: rogue, fault: slow}\n"
                        "guard: {control_timeout: 0.05}",
                   OPEN_FLOOR);
    wend_navigator *navigator = set_off(stack, "a.wend", 0, POSE(9, 2, 0));
    while (_i ? go_on(navigator).plans == 0 : go_on(navigator).status != WEND_STALE_DATA)
        continue;
    wend_navigator_cancel(navigator);
    for (double until = go_on(navigator).time + 0.5; go_on(navigator).time < until;)
        continue;
    wend_navigator_close(navigator);
    assert_reproduced("a.wend");
}
END_TEST

START_TEST(another_planner_drives_in_the_recorded_true_world)
{
    write_file("floor.yaml", OPEN_FLOOR);
    write_file("world.yaml", OPEN_FLOOR "obstacles: [[[5, 0], [6, 0], [6, 12], [5, 12]]]");
    assert_wend(1, "hit something",
                "drive ackermann --map floor.yaml --world world.yaml --start 2,2,0 --goal 9,2,0 "
                "--record a.wend");
    ck_assert(remove("floor.yaml") == 0 && remove("world.yaml") == 0);
    assert_wend(0, "collided", "replay a.wend");
    assert_wend(1, "hit something", "replay a.wend --planner rrt_connect --report a.html");
    assert_contains(read_file("a.html"), "hit something");
}
END_TEST

START_TEST(a_real_vehicle_is_never_so_much_as_created)
{
    run_wend(SHORT_DRIVE "--set driver=tattler --time-limit 1 --record a.wend");
    ck_assert_int_eq(remove("tattler-was-here"), 0);
    assert_reproduced("a.wend");
    assert_wend(2, "never moves a real vehicle", "replay a.wend --planner rrt_connect");
    assert_wend(0, "simulated: after", "replay a.wend --set driver=sim");
    ck_assert(!is_file("tattler-was-here"));
}
END_TEST

START_TEST(a_killed_drive_opens_up_to_its_last_cycle)
{
    wend_stack *stack = open_stack("extends: ackermann", OPEN_FLOOR);
    pid_t child = fork();
    if (child == 0) {
        step(set_off(stack, "a.wend", WEND_NAVIGATOR_LOCKSTEP, POSE(9, 2, 0)), 25);
        raise(SIGKILL);
    }
    ck_assert_int_eq(waitpid(child, NULL, 0), child);
    assert_wend(0, "exactly, in all 25 cycles", "replay a.wend");
    assert_wend(0, "is cut short", "replay a.wend --report a.html");
    assert_contains(read_file("a.html"), "\"isWhole\":false");
}
END_TEST

/* A pipe that nobody reads stands for a disk that hangs. */
START_TEST(a_disk_that_hangs_ends_the_recording_and_not_the_drive)
{
    wend_stack *stack = open_stack("extends: ackermann\nrecord: {buffer: 1}\n"
                                   "driver: {lidar: {beams: 8000, rate: 40, range: 0.5}}",
                                   OPEN_FLOOR);
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    int pipe = open("pipe", O_RDONLY | O_NONBLOCK);
    wend_navigator *navigator = set_off(stack, "pipe", 0, POSE(4, 2, 0));
    ck_assert_int_eq(see_through(navigator).phase, WEND_ARRIVED);

    enum { ROOM = 4 << 20 };
    char *bytes = wend_arena_array(test_arena(), ROOM, 1);
    size_t size = 0;
    for (bool has_ended = false;; has_ended = atomic_load(&stack->records.has_lost_one)) {
        ssize_t got = read(pipe, bytes + size, ROOM - size);
        size += got > 0 ? (size_t)got : 0;
        if (got <= 0 && has_ended)
            break;
        usleep(1000);
    }
    wend_navigator_close(navigator);
    close(pipe);
    assert_contains(warnings(), "its buffer ran full");
    assert_reproduced(write_bytes("a.wend", bytes, size));
}
END_TEST

START_TEST(a_key_of_the_stack_records_each_drive_in_a_file_of_its_own)
{
    wend_stack *stack = open_stack("extends: ackermann\nrecord: {drives: true}", OPEN_FLOOR);
    drive_to(stack, POSE(2, 2, 0), POSE(4, 2, 0));
    drive_to(stack, POSE(2, 2, 0), POSE(4, 3, 1));
    size_t count = 0;
    const char **paths = recordings_in("recordings", &count);
    ck_assert_uint_eq(count, 2);
    assert_reproduced(paths[1]);
}
END_TEST

START_TEST(the_robot_stays_put_if_a_file_cannot_be_written)
{
    assert_wend(2, "no/a.wend", SHORT_DRIVE "--record no/a.wend");
    assert_wend(2, "no/a.html", SHORT_DRIVE "--report no/a.html --set driver=tattler");
    ck_assert(!is_file("tattler-was-here"));
}
END_TEST

START_TEST(names_stay_text_in_the_page)
{
    write_file("<!--<img src=x>.yaml", "extends: ackermann");
    assert_wend(
        0, "arrived",
        "drive './<!--<img src=x>.yaml' --map demo --start 2,2,0 --goal 4,2 --report a.html");
    assert_contains(read_file("a.html"), "\\u003c!--\\u003cimg src=x>");
    ck_assert(!strstr(read_file("a.html"), "<img"));
}
END_TEST

START_TEST(a_large_record_leaves_room_for_the_cycles_that_follow)
{
    enum { NEARLY_THE_BUFFER = (1 << 20) - 100 };
    wend_stack *stack = open_stack("extends: ackermann\nrecord: {buffer: 1}", OPEN_FLOOR);
    wend_navigator *navigator = set_off(stack, "a.wend", 0, POSE(4, 2, 0));
    char *text = wend_arena_array(test_arena(), NEARLY_THE_BUFFER + 1, 1);
    wend_node large = {.kind = WEND_NODE_SCALAR, .text = memset(text, 'x', NEARLY_THE_BUFFER)};
    wend_feedback feedback;
    go_on_until(navigator, feedback, feedback.time > 0.1);
    pthread_mutex_lock(&navigator->lock);
    record_zones(navigator->vehicle.recorder, &large);
    pthread_mutex_unlock(&navigator->lock);

    double then = go_on(navigator).time;
    go_on_until(navigator, feedback, feedback.time > then);
    wend_navigator_close(navigator);
    ck_assert_msg(!atomic_load(&stack->records.has_lost_one), "%s", warnings());
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_drive_is_reproduced_without_the_files_that_it_was_made_from, 0,
                        WEND_COUNT(SETUPS));
    tcase_add_test(tests, recording_leaves_a_drive_as_it_is);
    tcase_add_test(tests, the_first_cycle_that_differs_is_named);
    tcase_add_test(tests, all_that_a_program_can_do_to_a_navigator_is_replayed);
    tcase_add_test(tests, a_failing_vehicle_is_replayed);
    tcase_add_loop_test(tests, a_late_command_and_a_cancelled_search_are_replayed, 0, 2);
    tcase_add_test(tests, another_planner_drives_in_the_recorded_true_world);
    tcase_add_test(tests, a_real_vehicle_is_never_so_much_as_created);
    tcase_add_test(tests, a_killed_drive_opens_up_to_its_last_cycle);
    tcase_add_test(tests, a_disk_that_hangs_ends_the_recording_and_not_the_drive);
    tcase_add_test(tests, a_key_of_the_stack_records_each_drive_in_a_file_of_its_own);
    tcase_add_test(tests, the_robot_stays_put_if_a_file_cannot_be_written);
    tcase_add_test(tests, names_stay_text_in_the_page);
    tcase_add_test(tests, a_large_record_leaves_room_for_the_cycles_that_follow);
}
