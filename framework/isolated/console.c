/* The driver's console thread. */
#include "isolated/isolated.h"

#include <math.h>

static void show(const wend_console *console, void *driver, struct message *message)
{
    struct codec *body = &message->body;
    if (message_is(message, "ROUT") && console->show_route) {
        const wend_pose *poses = NULL;
        uint32_t count = 0;
        code_poses(body, &poses, &count);
        console->show_route(driver, poses, count);
    } else if (message_is(message, "COST") && console->show_costs) {
        wend_grid grid = {0};
        const uint8_t *costs = NULL;
        code_costs(body, &grid, &costs);
        if (!body->has_failed)
            console->show_costs(driver, &grid, costs);
    } else if (message_is(message, "FRAM") && console->show_odometry_frame) {
        wend_pose frame = {0};
        code_bytes(body, &frame, sizeof frame);
        console->show_odometry_frame(driver, &frame);
    }
}

void *serve_console(void *isolated)
{
    const struct isolated *own = isolated;
    struct message message = {0};
    while (link_receive(FIRST_SOCKET + SHOWS, &message, INFINITY) == RECEIVED)
        show(&own->console, own->driver->self, &message);
    message_free(&message);
    return NULL;
}
