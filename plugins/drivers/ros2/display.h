/* What RViz shows: the plan, the costmap, and where the odometry frame lies. [console thread] */
#ifndef ROS2_DISPLAY_H
#define ROS2_DISPLAY_H

#include "link.h"
#include "situation.h"

#include <wend/world.h>

struct display {
    const wend_host *host;
    const struct settings *settings;
    situation_mailbox situation;
    struct endpoint plan, costmap, tf;
};

wend_status display_open(struct display *display, const struct link *link, wend_error *error);

void display_route(struct display *display, const wend_pose *poses, uint32_t count);
void display_costs(struct display *display, const wend_grid *grid, const uint8_t *costs);
void display_odometry_frame(struct display *display, wend_pose frame);

#endif
