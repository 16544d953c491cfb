/* What the suites share. Each test runs in a process of its own, inside an empty scratch folder.
 * Whatever these functions hand out is freed when the test ends. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "bench/trial.h"
#include "host/stack.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>
#include <wend/kit/path.h>
#include <wend/kit/random.h>

/* Each suite defines this. */
void add_tests(TCase *tests);

#define assert_near(value, expected, tolerance) ck_assert_double_eq_tol(value, expected, tolerance)
#define assert_contains(text, part) \
    ck_assert_msg(strstr(text, part), "\"%s\" does not contain \"%s\"", text, part)
#define assert_status(status, expected, error) \
    do { \
        wend_status got = (status); \
        ck_assert_msg(got == (expected), "%s, not %s: %s", wend_status_name(got), \
                      wend_status_name(expected), got == WEND_OK ? "" : (error).text); \
    } while (0)
#define assert_ok(status, error) assert_status(status, WEND_OK, error)

/* Robots, to put into a stack's text. */
#define CAR_BODY "footprint: [[-0.2, -0.3], [0.8, -0.3], [0.8, 0.3], [-0.2, 0.3]]"
#define LIMITS "max_speed: 1, max_turn_rate: 1.5, max_accel: 1"
#define CAR "{drive: ackermann, min_turning_radius: 1, wheelbase: 0.65, " CAR_BODY ", " LIMITS "}"
#define BOX_BODY "footprint: [[-0.3, -0.25], [0.4, -0.25], [0.4, 0.25], [-0.3, 0.25]]"
#define DIFFERENTIAL "{drive: differential, max_turn_accel: 3, " BOX_BODY ", " LIMITS "}"
#define HOLONOMIC "{drive: holonomic, max_turn_accel: 3, " BOX_BODY ", " LIMITS "}"
#define DISC "{drive: holonomic, max_turn_accel: 3, radius: 0.25, " LIMITS "}"

#define OPEN_FLOOR "bounds: [0, 0, 20, 12]\n"

#define POSE(x, y, yaw) ((wend_pose){(x), (y), (yaw), 0})

wend_arena *test_arena(void);
WEND_PRINTF(1, 2) const char *format(const char *pattern, ...);

/* These return the name that they are given. Folders are made as needed. */
const char *write_bytes(const char *name, const void *bytes, size_t size);
const char *write_file(const char *name, const char *text);
const char *read_file(const char *name);

/* A ROS map with its origin at zero, from cells with row 0 lowest: 0 free, 100 solid,
 * 255 unknown. */
const char *write_cell_map(const char *name, double resolution, int width, int height,
                           const uint8_t *occupancy);

/* A ROS map of 5 cm cells, 20 m by 12 m, with `count` boxes of up to 1.5 m a side. */
const char *write_random_map(const char *name, uint64_t seed, int count);

/* A stack from YAML text. The fixture plugins are on its search path. */
wend_status try_stack(const char *yaml, wend_stack **stack, wend_error *error);

/* `map` is a file's name, or if it holds a colon the text of one. It may be NULL. */
wend_stack *open_stack(const char *yaml, const char *map);

const wend_world *world_of(const wend_stack *stack);

wend_driver_report report_of(const struct instance *driver);

/* Every warning that any stack has logged, a line each. */
const char *warnings(void);

/* A goal's yaw may be NAN, for any heading. */
wend_goal goal_at(const wend_stack *stack, wend_pose pose);
struct trial *plan_to(wend_stack *stack, wend_pose start, wend_pose goal);
struct trial *plan_query(wend_stack *stack, struct trial_query query);

/* In lockstep, for at most 240 simulated seconds unless the query says otherwise. */
struct trial *drive_to(wend_stack *stack, wend_pose start, wend_pose goal);
struct trial *drive_query(wend_stack *stack, struct trial_query query);

wend_pose end_of(const struct trial *trial);

/* The least gap along a path or trace, up to 0.3 m. It samples every centimetre and measures
 * exactly, so it owes nothing to the sweeps that planners and the host use. */
double least_gap(const wend_stack *stack, const struct trial *trial);

/* A pose in the map frame at which the robot has at least this much room. */
wend_pose random_free_pose(const wend_stack *stack, wend_random *random, double gap);

struct run {
    int exit_status;
    const char *out, *err;
};

/* Runs the wend program with arguments as a shell would split them. */
WEND_PRINTF(1, 2) struct run run_wend(const char *pattern, ...);

#endif
