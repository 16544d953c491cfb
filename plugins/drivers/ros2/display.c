#include "display.h"

#include "transforms.h"

#include <stdlib.h>
#include <string.h>

/* tf does not extrapolate, so a localizer dates its transform ahead to cover the data to come. */
static const double TRANSFORM_LEAD_S = 0.5;

wend_status display_open(struct display *display, const struct link *link, wend_error *error)
{
    const struct topics *topics = &display->settings->topics;
    const char *tf = display->settings->reports_pose ? "" : topics->tf;
    wend_status status = link_advertise(
        link, (struct channel){topics->plan, MESSAGE_PATH, LATCHED, 1}, &display->plan, error);
    if (status == WEND_OK)
        status = link_advertise(link, (struct channel){topics->costmap, MESSAGE_GRID, LATCHED, 1},
                                &display->costmap, error);
    if (status == WEND_OK)
        status = link_advertise(link, (struct channel){tf, MESSAGE_TRANSFORMS, RELIABLE, 1},
                                &display->tf, error);
    return status;
}

static ros_Header map_header(struct display *display, double ahead)
{
    const struct clock *clock = &newest_situation(&display->situation)->clock;
    return (ros_Header){clock_stamp(clock, display->host->now(display->host), ahead),
                        (char *)frame_name(display->settings->map_frame)};
}

void display_route(struct display *display, const wend_pose *poses, uint32_t count)
{
    ros_PoseStamped *steps = display->plan.entity ? calloc(count + 1UL, sizeof *steps) : NULL;
    if (!steps)
        return;
    ros_Path path = {map_header(display, 0), SEQUENCE(steps, count)};
    for (uint32_t i = 0; i < count; i++)
        steps[i] = (ros_PoseStamped){path.header, pose_to_ros(poses[i])};
    dds_write(display->plan.entity, &path);
    free(steps);
}

/* The scale that RViz's "costmap" colours expect. */
static int8_t occupancy_of(uint8_t cost)
{
    switch (cost) {
    case WEND_COST_FREE:
        return 0;
    case WEND_COST_PADDING:
        return 99;
    case WEND_COST_LETHAL:
        return 100;
    case WEND_COST_UNKNOWN:
        return -1;
    default:
        return (int8_t)(1 + 97 * (cost - 1) / (WEND_COST_MAX_SOFT - 1));
    }
}

void display_costs(struct display *display, const wend_grid *grid, const uint8_t *costs)
{
    uint32_t width = (uint32_t)grid->width, height = (uint32_t)grid->height, count = width * height;
    int8_t *cells = display->costmap.entity ? malloc(count + 1UL) : NULL;
    if (!cells)
        return;
    for (uint32_t i = 0; i < count; i++)
        cells[i] = occupancy_of(costs[i]);
    ros_Header header = map_header(display, 0);
    ros_OccupancyGrid message = {
        header,
        {header.stamp, (float)grid->resolution, width, height, pose_to_ros(grid->origin)},
        SEQUENCE(cells, count),
    };
    dds_write(display->costmap.entity, &message);
    free(cells);
}

void display_odometry_frame(struct display *display, wend_pose frame)
{
    ros_Header header = map_header(display, TRANSFORM_LEAD_S);
    const struct situation *situation = newest_situation(&display->situation);
    if (!display->tf.entity || !situation->odom_frame[0] ||
        strcmp(situation->odom_frame, header.frame_id) == 0)
        return;
    ros_TransformStamped transform = {header, (char *)situation->odom_frame,
                                      pose_to_ros(wend_compose(frame, situation->seam))};
    dds_write(display->tf.entity, &(ros_TFMessage){SEQUENCE(&transform, 1)});
}
