/* Drivers in processes of their own, and real signals to both sides. */
#include "host/drive/navigator.h"
#include "host/isolation/supervisor.h"
#include "support/frail.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define STACK BLIND_STACK "driver: frail\n"
#define START POSE(3, 6, 0)
#define GOAL POSE(15, 6, 0)

static wend_stack *stack;

static wend_navigator *get_under_way(void)
{
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    stack = open_stack(STACK, OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, 0, START);
    wend_feedback feedback;
    send_to(navigator, stack, GOAL);
    go_on_until(navigator, feedback, feedback.pose.x > 3.25);
    return navigator;
}

static wend_feedback await_restart(wend_navigator *navigator)
{
    wend_feedback feedback;
    go_on_until(navigator, feedback, strstr(feedback.vehicle_reason.text, "was restarted"));
    return feedback;
}

START_TEST(hardware_is_isolated_unless_the_stack_says_otherwise)
{
    stack = open_stack(
        _i ? STACK : "extends: differential\ndriver: {plugin: frail, isolate: false}", OPEN_FLOOR);
    wend_navigator_close(open_navigator(stack, 0, START));
    ck_assert_int_eq(process_of("frail") != getpid(), _i);
    assert_contains(log_of("frail"), "close");
    assert_contains(warnings(), "frail: handle with care");
    ck_assert_int_eq(waitpid(-1, NULL, WNOHANG), -1);
}
END_TEST

static const struct {
    const char *file;
    int signal;
    const char *told, *last_act;
} MISHAPS[] = {
    {"frail.crash", 0, "crashed (Aborted)", "moving\nopen"},
    {NULL, SIGKILL, "crashed (Killed)", "moving\nopen"},
    {"frail.hang", 0, "hung", "hanging\nengage\nopen"},
    {NULL, SIGSTOP, "hung", "moving\nopen"},
    {NULL, SIGTERM, "ended", "stop\nclose\nopen"},
};

START_TEST(a_failed_driver_is_restarted_and_holds_the_vehicle_until_resumed)
{
    wend_navigator *navigator = get_under_way();
    pid_t first = process_of("frail");
    if (MISHAPS[_i].file)
        write_file(MISHAPS[_i].file, "");
    else
        kill(first, MISHAPS[_i].signal);
    wend_feedback held = await_restart(navigator), feedback;
    ck_assert(held.phase == WEND_FAILED && held.status == WEND_DEVICE_FAULT);
    assert_contains(held.vehicle_reason.text, MISHAPS[_i].told);
    assert_contains(warnings(), MISHAPS[_i].told);
    assert_contains(log_of("frail"), MISHAPS[_i].last_act);
    ck_assert_int_eq(kill(first, 0), -1);

    send_to(navigator, stack, GOAL);
    ck_assert_int_eq(see_through(navigator).status, WEND_DEVICE_FAULT);
    const char *opening = format("open %d\n", process_of("frail"));
    ck_assert_str_eq(strstr(log_of("frail"), opening), format("%sengage\n", opening));

    /* Its clock and odometry have started over, and the navigator's have not. Only the way that was
     * reckoned during a silence is taken back. */
    wend_navigator_emergency_stop(navigator, false);
    go_on_until(navigator, feedback, feedback.vehicle_status == WEND_OK);
    ck_assert_double_gt(feedback.time, held.time);
    ck_assert(feedback.pose.x > 3.1 && feedback.pose.x < held.pose.x + 0.2);
    wend_pose goal = POSE(feedback.pose.x + 0.4, 6, 0);
    send_to(navigator, stack, goal);
    assert_arrives(navigator, goal);
}
END_TEST

START_TEST(a_restart_is_tried_until_it_works_and_an_early_release_does_not_count)
{
    wend_navigator *navigator = get_under_way();
    write_file("frail.unplugged", "");
    write_file("frail.crash", "");
    await_warning("the restart failed: the cable is out");
    wend_navigator_emergency_stop(navigator, false);
    unlink("frail.unplugged");
    ck_assert_int_eq(await_restart(navigator).vehicle_status, WEND_DEVICE_FAULT);
}
END_TEST

/* A switch that is mirrored onto the emergency stop says "released" over and over. Holding the lock
 * keeps every cycle from seeing the driver down. */
START_TEST(a_crash_ends_the_mission_even_if_the_release_comes_before_the_next_cycle)
{
    wend_navigator *navigator = get_under_way();
    pthread_mutex_lock(&navigator->lock);
    write_file("frail.crash", "");
    await_warning("is back");
    wend_navigator_emergency_stop(navigator, false);
    await_line("frail", "release");
    usleep(100000); /* for a report without the emergency stop; the test holds without one too */
    pthread_mutex_unlock(&navigator->lock);
    wend_feedback feedback;
    go_on_until(navigator, feedback, feedback.phase >= WEND_ARRIVED || feedback.pose.x > 5);
    ck_assert_int_eq(feedback.status, WEND_DEVICE_FAULT);
    assert_contains(feedback.reason.text, "crashed");
}
END_TEST

/* The watchdog is so long that the process is not yet taken to hang. */
START_TEST(the_last_report_of_a_silent_driver_grows_stale)
{
    stack = open_stack("extends: differential\nlayers: [static]\ndriver: frail\n"
                       "guard: {watchdog: 10, pose_timeout: 0.5}",
                       OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, 0, START);
    wend_feedback feedback;
    send_to(navigator, stack, GOAL);
    go_on_until(navigator, feedback, feedback.command.speed > 0);
    kill(process_of("frail"), SIGSTOP);
    go_on_until(navigator, feedback, feedback.vehicle_status != WEND_OK);
    kill(process_of("frail"), SIGCONT);
    assert_contains(feedback.vehicle_reason.text, "no odometry has come");
    ck_assert_double_eq(feedback.command.speed, 0);
}
END_TEST

START_TEST(a_driver_that_cannot_open_says_why)
{
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    write_file(_i ? "frail.crash" : "frail.unplugged", "");
    wend_navigator_options options = {sizeof options, WEND_NAVIGATOR_HAS_START, START};
    wend_navigator *navigator = NULL;
    wend_error error;
    assert_status(wend_navigator_open(open_stack(STACK, OPEN_FLOOR), &options, &navigator, &error),
                  WEND_DEVICE_FAULT, error);
    assert_contains(error.text, _i ? "driver \"frail\" crashed" : "the cable is out");
    ck_assert_int_eq(waitpid(-1, NULL, WNOHANG), -1);
}
END_TEST

START_TEST(one_refused_command_ends_the_mission)
{
    wend_navigator *navigator = get_under_way();
    write_file("frail.refuse", "");
    wend_feedback feedback = see_through(navigator);
    ck_assert_int_eq(feedback.status, WEND_DEVICE_FAULT);
    assert_contains(feedback.reason.text, "the motor is too hot");
}
END_TEST

START_TEST(a_mission_may_follow_the_release_of_the_emergency_stop_at_once)
{
    wend_navigator *navigator = get_under_way();
    wend_feedback feedback;
    wend_navigator_emergency_stop(navigator, true);
    go_on_until(navigator, feedback, feedback.velocity.speed == 0);
    ck_assert(feedback.status == WEND_CANCELLED && feedback.vehicle_status == WEND_CANCELLED);
    wend_navigator_emergency_stop(navigator, false);
    wend_pose goal = POSE(feedback.pose.x + 0.4, 6, 0);
    send_to(navigator, stack, goal);
    assert_arrives(navigator, goal);
}
END_TEST

/* The wend program, in a process group of its own, with the robot moving. */
static pid_t start_host(const char *setting)
{
    write_file("stack.yaml", STACK "plugin_path: [" FIXTURE_FOLDER "]");
    write_file("floor.yaml", OPEN_FLOOR);
    pid_t host = fork();
    if (host == 0) {
        setpgid(0, 0);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        execl(WEND_PROGRAM, "wend", "drive", "stack.yaml", "--map", "floor.yaml", "--start",
              "3,6,0", "--goal", "15,6,0", "--set", setting, NULL);
        _exit(127);
    }
    await_line("frail", "moving");
    return host;
}

/* The watchdog is so long that it cannot be what stops the vehicle first. */
START_TEST(an_interrupt_sends_a_stop_first)
{
    pid_t host = start_host(_i / 2 ? "driver.isolate=false" : "guard.watchdog=10");
    int status = 0;
    kill(-host, _i % 2 ? SIGINT : SIGTERM);
    waitpid(host, &status, 0);
    ck_assert(WIFEXITED(status) && WEXITSTATUS(status) == 1);
    assert_contains(log_of("frail"), "moving\nstop\nclose\n");
}
END_TEST

START_TEST(the_vehicle_is_stopped_when_the_host_is_killed)
{
    pid_t host = start_host("guard.watchdog=10");
    kill(-host, SIGKILL);
    waitpid(host, NULL, 0);
    await_line("frail", "close");
    assert_contains(log_of("frail"), "moving\nstop\nclose\n");
}
END_TEST

START_TEST(the_vehicle_is_stopped_when_the_host_is_frozen)
{
    pid_t host = start_host("guard.watchdog=0.5");
    kill(host, SIGSTOP);
    await_line("frail", "moving\nstop\n");
    kill(host, SIGKILL);
    ck_assert_int_eq(waitpid(host, NULL, 0), host);
}
END_TEST

START_TEST(the_vehicle_is_stopped_when_the_driver_hangs_and_the_host_is_killed)
{
    pid_t host = start_host("guard.watchdog=1");
    write_file("frail.hang", "");
    await_line("frail", "hanging");
    kill(host, SIGKILL);
    ck_assert_int_eq(waitpid(host, NULL, 0), host);
    await_line("frail", "hanging\nengage\n");
}
END_TEST

/* Holding the lock silences the control cycle. The watchdog then has a second left when the hang
 * begins, and not all three. */
START_TEST(a_hang_does_not_put_off_the_stop_that_is_due)
{
    stack = open_stack("extends: differential\nlayers: [static]\ndriver: frail\n"
                       "guard: {watchdog: 3, pose_timeout: 5, control_timeout: 5}",
                       OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, 0, START);
    send_to(navigator, stack, GOAL);
    await_line("frail", "moving");
    pthread_mutex_lock(&navigator->lock);
    sleep_until(wall_time() + 2);
    double hung_at = wall_time();
    write_file("frail.hang", "");
    while (!strstr(log_of("frail"), "engage") && !strstr(log_of("frail"), "stop"))
        usleep(5000);
    pthread_mutex_unlock(&navigator->lock);
    ck_assert_double_lt(wall_time() - hung_at, 3);
}
END_TEST

START_TEST(an_isolated_simulator_gives_the_very_same_drive)
{
    struct trial *trials[2];
    for (int isolate = 0; isolate < 2; isolate++) {
        stack = open_stack(format("extends: jackal\nworld: {resolution: 0.05}\ndriver: {isolate: "
                                  "%s, position_noise: 0.01, lidar: {beams: 90}}",
                                  isolate ? "true" : "false"),
                           "bounds: [0, 0, 6, 4]");
        wend_goal goal = goal_at(stack, POSE(5, 2, 0));
        const char *world = write_file("true.yaml", "bounds: [0, 0, 6, 4]\ncircles: [[3, 2, 0.3]]");
        trials[isolate] = drive_query(
            stack, (struct trial_query){POSE(1, 2, 0), &goal, 1, .seed = 7, .world = world});
        assert_ok(trials[isolate]->status, trials[isolate]->error);
    }
    ck_assert_uint_eq(trials[0]->rows.count, trials[1]->rows.count);
    ck_assert_mem_eq(trials[0]->rows.states, trials[1]->rows.states,
                     trials[0]->rows.count * sizeof(wend_state));
}
END_TEST

START_TEST(a_killed_simulator_is_put_back_where_it_was)
{
    stack = open_stack("extends: differential\ndriver: {isolate: true}", OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, WEND_NAVIGATOR_LOCKSTEP, START);
    wend_feedback before, after;
    send_to(navigator, stack, GOAL);
    go_on_until(navigator, before, before.pose.x > 5);
    kill(((struct supervisor *)navigator->vehicle.driver->self)->process.id, SIGKILL);
    await_restart(navigator);
    wend_navigator_emergency_stop(navigator, false);
    go_on_until(navigator, after, after.vehicle_status == WEND_OK);
    ck_assert(after.time > before.time && wend_pose_distance(before.pose, after.pose) < 0.2);
    send_to(navigator, stack, GOAL);
    assert_arrives(navigator, GOAL);
}
END_TEST

START_TEST(odometry_that_carried_on_through_a_restart_is_believed)
{
    struct seam seam = {0};
    wend_driver_report report = {
        .flags = WEND_REPORT_ODOMETRY, .now = 50, .odometry = POSE(8, 0, 0), .velocity.speed = 1};
    seam_join(&seam, &report, 100);
    seam_tear(&seam);
    report = (wend_driver_report){.flags = WEND_REPORT_ODOMETRY, .odometry.x = _i ? 8.4 : 0};
    ck_assert_int_eq(seam_join(&seam, &report, 100.5), !_i);
    assert_near(report.odometry.x, _i ? 8.4 : 8, 1e-12);
    assert_near(report.now, 50.5, 1e-12);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, hardware_is_isolated_unless_the_stack_says_otherwise, 0, 2);
    tcase_add_loop_test(tests, a_failed_driver_is_restarted_and_holds_the_vehicle_until_resumed, 0,
                        WEND_COUNT(MISHAPS));
    tcase_add_test(tests, a_restart_is_tried_until_it_works_and_an_early_release_does_not_count);
    tcase_add_test(tests, a_crash_ends_the_mission_even_if_the_release_comes_before_the_next_cycle);
    tcase_add_test(tests, the_last_report_of_a_silent_driver_grows_stale);
    tcase_add_loop_test(tests, a_driver_that_cannot_open_says_why, 0, 2);
    tcase_add_test(tests, one_refused_command_ends_the_mission);
    tcase_add_test(tests, a_mission_may_follow_the_release_of_the_emergency_stop_at_once);
    tcase_add_loop_test(tests, an_interrupt_sends_a_stop_first, 0, 4);
    tcase_add_test(tests, the_vehicle_is_stopped_when_the_host_is_killed);
    tcase_add_test(tests, the_vehicle_is_stopped_when_the_host_is_frozen);
    tcase_add_test(tests, the_vehicle_is_stopped_when_the_driver_hangs_and_the_host_is_killed);
    tcase_add_test(tests, a_hang_does_not_put_off_the_stop_that_is_due);
    tcase_add_test(tests, an_isolated_simulator_gives_the_very_same_drive);
    tcase_add_test(tests, a_killed_simulator_is_put_back_where_it_was);
    tcase_add_loop_test(tests, odometry_that_carried_on_through_a_restart_is_believed, 0, 2);
}
