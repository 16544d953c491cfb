#include "support/support.h"

static const char *const ROBOTS[] = {CAR, DIFFERENTIAL, HOLONOMIC};

/* A box, a mover and a slow zone, so that every cost has a say. */
static wend_stack *open_busy_floor(const char *robot, const char *keys)
{
    return open_stack(
        format("robot: %s\nplanner: hybrid_astar\ndriver: sim\n"
               "controller: {plugin: mppi, rollouts: 128, %s}\n"
               "navigator: {blocked_cycles: 1000000, replan_period: 1e9}\n"
               "layers: [static, {plugin: blocks, blocks: [{min: [5, 5.9], max: [5.4, 6.4], from: "
               "0.5}]}, {plugin: foretold, discs: [{position: [7, 3], velocity: [0, 0.5]}], "
               "slow_min: [4, 0], slow_max: [6, 5.3], slow_speed: 0.5}]",
               robot, keys),
        OPEN_FLOOR);
}

static const wend_trajectory *trace_of(wend_stack *stack, uint64_t seed)
{
    struct trial *trial = drive_query(
        stack, (struct trial_query){POSE(2, 6, 0), (wend_goal[]){goal_at(stack, POSE(12, 6, 0))}, 1,
                                    seed, .time_limit = 7});
    assert_status(trial->status, WEND_TIMEOUT, trial->error);
    return &trial->rows;
}

static bool are_same(const wend_trajectory *a, const wend_trajectory *b)
{
    bool same = a->count == b->count;
    for (uint32_t i = 0; same && i < a->count; i++) {
        wend_pose first = a->states[i].pose, second = b->states[i].pose;
        same = first.x == second.x && first.y == second.y && first.yaw == second.yaw;
    }
    return same;
}

START_TEST(vectorised_rollouts_drive_exactly_as_scalar_ones)
{
    const wend_trajectory *scalar =
        trace_of(open_busy_floor(ROBOTS[_i], "instructions: scalar"), 1);
    ck_assert_double_gt(scalar->states[scalar->count - 1].pose.x, 5.4);
    ck_assert(are_same(scalar, trace_of(open_busy_floor(ROBOTS[_i], "instructions: portable"), 1)));
    ck_assert(are_same(scalar, trace_of(open_busy_floor(ROBOTS[_i], "instructions: best"), 1)));
}
END_TEST

START_TEST(the_seed_alone_decides_the_samples)
{
    wend_stack *stack = open_busy_floor(DIFFERENTIAL, "");
    const wend_trajectory *first = trace_of(stack, 1);
    ck_assert(!are_same(first, trace_of(stack, 2)));
    ck_assert(are_same(first, trace_of(stack, 1)));
}
END_TEST

START_TEST(with_no_offset_allowed_it_waits_on_the_path)
{
    const wend_trajectory *trace = trace_of(open_busy_floor(DIFFERENTIAL, "max_offset: 0"), 1);
    for (uint32_t i = 0; i < trace->count; i++) {
        assert_near(trace->states[i].pose.y, 6, 0.01);
        ck_assert_double_lt(trace->states[i].pose.x + 0.4, 5);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, vectorised_rollouts_drive_exactly_as_scalar_ones, 0,
                        WEND_COUNT(ROBOTS));
    tcase_add_test(tests, the_seed_alone_decides_the_samples);
    tcase_add_test(tests, with_no_offset_allowed_it_waits_on_the_path);
}
