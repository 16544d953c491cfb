/* The host's side of WEND_EXT_CONSOLE: takes an operator's orders from the drivers that have one,
 * and shows them what the stack knows. */
#ifndef HOST_DRIVE_CONSOLES_H
#define HOST_DRIVE_CONSOLES_H

#include "host/drive/drivers.h"
#include "host/drive/worker.h"

/* Starts out zero. */
struct consoles {
    struct console {
        wend_console table;
        void *driver;
    } items[MAX_DRIVERS];
    uint32_t count;

    /* Of what was shown last, only to tell news by. */
    wend_trajectory route;
    uint64_t revision;
    double costs_at, frame_at;
    bool was_at_fault, is_lost;

    /* The worker's, while it is busy. Map frame. */
    struct worker worker;
    bool has_route, has_frame;
    wend_pose *poses;
    size_t pose_capacity;
    uint32_t pose_count;
    const wend_world *world; /* NULL if the costs are no news */
    wend_pose odometry_frame;
};

/* Whether or not it succeeds, consoles_close undoes it. */
wend_status consoles_open(wend_navigator *navigator, wend_error *error);
void consoles_close(struct consoles *consoles);

/* Before and after each cycle. */
void consoles_take_orders(wend_navigator *navigator);
void consoles_show(wend_navigator *navigator);

#endif
