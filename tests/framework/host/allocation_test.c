/* Counts every allocation in the process, plugins' too, while the navigator drives. */
#include "host/drive/navigator.h"
#include "support/heap.h"
#include "support/missions.h"

static const char *const STACKS[] = {
    "extends: ackermann",
    "extends: jackal\nrecord: {drives: true}",
    "extends: holonomic\ncontroller: dwa",
    "extends: differential\ncontroller: mppi\nlayers: [static, obstacles, moving_obstacles, "
    "inflation]",
    "extends: differential\nlocalizer: mcl\ndriver: {reports_pose: false, position_noise: 0.01}",
};

/* Leaves out cycles that ran a planner or an optimizer: on a robot, those have threads of their
 * own. */
static size_t allocations_on_the_way(wend_stack *stack, wend_pose goal, size_t *cycles)
{
    wend_navigator *navigator = stack->navigator;
    const struct router *router = &navigator->router;
    send_to(navigator, stack, goal);
    size_t total = 0;
    while (navigator_is_busy(navigator)) {
        size_t before = allocations();
        double worked = router->planner.inline_s + router->optimizer.inline_s;
        wend_navigator_step(navigator);
        if (router->planner.inline_s + router->optimizer.inline_s == worked) {
            total += allocations() - before;
            ++*cycles;
        }
    }
    assert_ok(navigator->status, navigator->reason);
    return total;
}

START_TEST(once_its_buffers_have_grown_the_control_cycle_allocates_nothing)
{
    size_t before = allocations(), cycles = 0;
    wend_stack *stack =
        open_stack(STACKS[_i], "bounds: [0, 0, 8, 5]\ncircles: [[4, 2.4, 0.3], [7, 4, 0.4]]");
    ck_assert_uint_gt(allocations(), before);
    open_navigator(stack, WEND_NAVIGATOR_LOCKSTEP, POSE(1.5, 2.5, 0));

    allocations_on_the_way(stack, POSE(6, 2, 1.5), &cycles);
    allocations_on_the_way(stack, POSE(1.5, 2.5, 3), &cycles);
    cycles = 0;
    ck_assert_uint_eq(allocations_on_the_way(stack, POSE(6, 2, 1.5), &cycles), 0);
    ck_assert_uint_gt(cycles, 80);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, once_its_buffers_have_grown_the_control_cycle_allocates_nothing, 0,
                        WEND_COUNT(STACKS));
}
