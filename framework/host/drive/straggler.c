#include "host/drive/straggler.h"

#include "host/drive/navigator.h"

#include <stdlib.h>

static bool is_at_work(const wend_navigator *navigator)
{
    return navigator && !router_has_finished(&navigator->router);
}

/* Waits for as long as it takes. NULL is fine. */
static void finish(wend_navigator *navigator)
{
    if (navigator)
        router_close(&navigator->router);
    free(navigator);
}

void straggler_wait_or_leave(wend_navigator *navigator)
{
    wend_stack *stack = navigator->stack;
    router_cancel(&navigator->router);
    for (double limit = wall_time() + CANCEL_PATIENCE_S;
         is_at_work(navigator) && wall_time() < limit;)
        sleep_until(wall_time() + LOOK_EVERY_S);
    if (!is_at_work(navigator)) {
        finish(navigator);
        return;
    }
    log_message(stack->services.logger, WEND_LOG_WARNING,
                "a plan that was cancelled %g s ago has not ended; its thread is left running",
                CANCEL_PATIENCE_S);
    /* An earlier one has returned, or this navigator could not have been opened. */
    finish(stack->straggler);
    stack->straggler = navigator;
}

wend_status straggler_check(const wend_stack *stack, wend_error *error)
{
    if (!is_at_work(stack->straggler))
        return WEND_OK;
    return wend_fail(error, WEND_TIMEOUT,
                     "a plan from the last drive has still not ended; open the stack anew");
}

static void *close_in_the_end(void *argument)
{
    wend_stack *stack = argument;
    finish(stack->straggler);
    stack->straggler = NULL;
    stack_close(stack);
    return NULL;
}

bool straggler_release(wend_stack *stack)
{
    if (!is_at_work(stack->straggler)) {
        finish(stack->straggler);
        return true;
    }
    log_gate_shut(&stack->log_gate);
    pthread_t thread;
    if (pthread_create(&thread, NULL, close_in_the_end, stack) == 0)
        pthread_detach(thread);
    return false;
}
