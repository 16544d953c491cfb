/* Whole drives in real time, against robot.cpp in a process of its own. */
#include "confine.h"
#include "support/lifetime.h"
#include "support/missions.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <wend/kit/text.h>

/* As in robot.cpp. */
static const wend_pose START = {0.8, 1.5, 0.3}, GOAL = {4.2, 1.5, -0.5};

#define STACK \
    "extends: differential\n" \
    "robot: {drive: differential, radius: 0.2, max_speed: 1, max_turn_rate: 2, max_accel: 1.5}\n" \
    "layers: [static, obstacles, {plugin: inflation, safety_distance: 0.1}]\n" \
    "navigator: {outage_time: 120}\n" \
    "driver: {plugin: ros2, discovery: localhost, namespace: tug, topics: {clouds: [points]}, " \
    "%s}\n"

#define ROOM \
    "bounds: [-0.2, -0.2, 5.2, 3.2]\n" \
    "obstacles: [[[-0.2, -0.2], [5.2, -0.2], [5.2, 0], [-0.2, 0]]," \
    " [[-0.2, 3], [5.2, 3], [5.2, 3.2], [-0.2, 3.2]]," \
    " [[-0.2, 0], [0, 0], [0, 3], [-0.2, 3]], [[5, 0], [5.2, 0], [5.2, 3], [5, 3]]]\n"

static struct {
    pid_t process;
    FILE *input, *output;

    /* Its last answer. */
    wend_pose pose, plan_end, odom_frame;
    double motion, least_gap, post_cells, box_cells;
} robot;

static void end_robot(void *unused)
{
    (void)unused;
    fclose(robot.input);
    fclose(robot.output);
    waitpid(robot.process, NULL, 0);
}

/* The driver gets its domain from the environment. */
static void start_robot(bool is_localized)
{
    char *words[] = {ROBOT_PROGRAM, (char *)format("%u", confine()),
                     is_localized ? "localized" : NULL, NULL};
    int input[2], output[2];
    ck_assert(setenv("ROS_DOMAIN_ID", words[1], 1) == 0);
    ck_assert(pipe2(input, O_CLOEXEC) == 0);
    ck_assert(pipe2(output, O_CLOEXEC) == 0);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
    ck_assert(posix_spawn(&robot.process, words[0], &actions, NULL, words, environ) == 0);
    posix_spawn_file_actions_destroy(&actions);
    close(input[0]);
    close(output[1]);
    robot.input = fdopen(input[1], "w");
    robot.output = fdopen(output[0], "r");
    until_test_ends(&robot, end_robot);
}

static void ask_robot(char letter)
{
    char line[512];
    ck_assert(fputc(letter, robot.input) == letter && fflush(robot.input) == 0);
    ck_assert_ptr_nonnull(fgets(line, sizeof line, robot.output));
    double *const fields[] = {&robot.pose.x,       &robot.pose.y,       &robot.pose.yaw,
                              &robot.plan_end.x,   &robot.plan_end.y,   &robot.plan_end.yaw,
                              &robot.odom_frame.x, &robot.odom_frame.y, &robot.odom_frame.yaw,
                              &robot.motion,       &robot.least_gap,    &robot.post_cells,
                              &robot.box_cells};
    const char *rest = line;
    for (size_t i = 0; i < WEND_COUNT(fields); i++) {
        rest = wend_scan_number(rest + (i > 0), fields[i]);
        ck_assert_msg(rest, "the robot said: %s", line);
    }
}

static wend_navigator *open_on_topics(const char *settings)
{
    wend_navigator *navigator = NULL;
    wend_error error;
    assert_ok(wend_navigator_open(open_stack(format(STACK, settings), ROOM),
                                  &(wend_navigator_options){sizeof(wend_navigator_options)},
                                  &navigator, &error),
              error);
    return navigator;
}

static bool is_near(wend_pose pose, wend_pose expected, double tolerance)
{
    return wend_pose_distance(pose, expected) < tolerance &&
           fabs(wend_wrap(pose.yaw - expected.yaw)) < tolerance;
}

/* An order that is sent before discovery is over goes unheard, so the operator clicks again. */
static void send_goal(wend_navigator *navigator)
{
    await(robot.post_cells > 0 && robot.box_cells > 0, ask_robot('?'));
    int32_t phase;
    await((phase = feedback_of(navigator).phase) == WEND_PLANNING || phase == WEND_DRIVING,
          ask_robot('g'));
}

START_TEST(rviz_places_the_robot_and_sends_it_round_what_it_senses)
{
    start_robot(false);
    wend_navigator *navigator = open_on_topics("");
    await(is_near(robot.odom_frame, START, 1e-3), ask_robot('p'));
    ask_robot('x');
    send_goal(navigator);
    await(feedback_of(navigator).phase >= WEND_ARRIVED, (void)0);
    wend_feedback feedback = feedback_of(navigator);
    ck_assert_msg(feedback.phase == WEND_ARRIVED, "%s", feedback.reason.text);
    await(robot.motion == 0, ask_robot('?'));
    ck_assert(is_near(robot.pose, GOAL, 0.3));
    ck_assert(is_near(robot.plan_end, GOAL, 0.3));
    ck_assert_double_gt(robot.least_gap, 0);
}

START_TEST(a_robot_that_localizes_itself_is_stopped_by_a_jump_and_on_closing)
{
    start_robot(true);
    wend_navigator *navigator = open_on_topics("reports_pose: true, stamped_cmd_vel: true");
    await(is_near(feedback_of(navigator).pose, START, 1e-3), (void)0);
    send_goal(navigator);
    await(robot.pose.x > START.x + 0.5 && robot.motion > 0, ask_robot('?'));

    ask_robot('j');
    await(feedback_of(navigator).phase >= WEND_ARRIVED, (void)0);
    wend_feedback feedback = feedback_of(navigator);
    assert_contains(feedback.reason.text, "the odometry jumped");
    await(robot.motion == 0 && is_near(feedback_of(navigator).pose, robot.pose, 1e-3),
          ask_robot('?'));

    send_goal(navigator);
    await(robot.motion > 0, ask_robot('?'));
    wend_navigator_close(navigator);
    await(robot.motion == 0, ask_robot('?'));
    ck_assert_double_gt(robot.least_gap, 0);
}

START_TEST(a_map_from_slam_is_waited_for_and_driven_on)
{
    start_robot(true);
    const char *slam = "extends: differential\n"
                       "robot: {drive: differential, radius: 0.2, max_speed: 1, max_accel: 1.5}\n"
                       "layers: [live_map, {plugin: inflation, safety_distance: 0.1}]\n"
                       "navigator: {outage_time: 120}\n"
                       "driver: {plugin: ros2, discovery: localhost, namespace: tug, "
                       "reports_pose: true, stamped_cmd_vel: true, topics: {map: /map}}";
    wend_stack *stack = open_stack(slam, "bounds: [-2, -2, 8, 6]");
    wend_navigator *navigator = open_navigator(stack, 0, START);
    await(is_near(feedback_of(navigator).pose, START, 1e-3), (void)0);
    send_to(navigator, stack, GOAL);
    await(strstr(feedback_of(navigator).vehicle_reason.text, "live_map"), ask_robot('?'));
    ck_assert_double_eq(robot.motion, 0);

    ask_robot('m');
    await(feedback_of(navigator).phase >= WEND_ARRIVED, (void)0);
    wend_feedback feedback = feedback_of(navigator);
    ck_assert_msg(feedback.phase == WEND_ARRIVED, "%s", feedback.reason.text);
    await(robot.motion == 0 && robot.post_cells > 0, ask_robot('?'));
    ck_assert(is_near(robot.pose, GOAL, 0.3));
    ck_assert_double_gt(robot.least_gap, 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, rviz_places_the_robot_and_sends_it_round_what_it_senses);
    tcase_add_test(tests, a_robot_that_localizes_itself_is_stopped_by_a_jump_and_on_closing);
    tcase_add_test(tests, a_map_from_slam_is_waited_for_and_driven_on);
}
