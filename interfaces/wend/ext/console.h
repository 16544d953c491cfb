/* Driver extension: a link to an operator's screen, such as RViz. Orders come in through it, and
 * what the stack knows goes out. Everything is in the map frame. */
#ifndef WEND_EXT_CONSOLE_H
#define WEND_EXT_CONSOLE_H

#include <wend/world.h>

#define WEND_EXT_CONSOLE "console/1"

enum {
    WEND_ORDER_GOAL = 1, /* drive there, in place of the current mission */
    WEND_ORDER_POSE = 2  /* the robot stands there */
};

/* Zero on entry, but for `size`. */
typedef struct wend_console_order {
    uint32_t size;
    int32_t kind;
    wend_pose pose;
} wend_console_order;

/* Any function may be NULL. None is called before the driver's `open` or after its `close`. */
typedef struct wend_console {
    uint32_t size;

    /* Hands over the oldest unread order. False when there is none.
     * [control thread; must not block or allocate] */
    wend_bool (*next_order)(void *self, wend_console_order *order);

    /* The route that is being followed, whenever it changes; a count of 0 when there is none.
     * [console thread, even during a call on the control thread; may block and allocate] */
    void (*show_route)(void *self, const wend_pose *poses, uint32_t count);

    /* The world's costs, when they have changed and at most once a second. [likewise] */
    void (*show_costs)(void *self, const wend_grid *grid, const uint8_t *costs);

    /* Where the frame of the driver's odometry lies, several times a second once the robot has been
     * placed. [likewise] */
    void (*show_odometry_frame)(void *self, const wend_pose *frame);
} wend_console;

#endif
