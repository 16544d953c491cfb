/* The places that plugins are tried in. They grow with the robot, so each has room to move. */
#ifndef CHECK_SCENE_H
#define CHECK_SCENE_H

#include "host/plan/validate.h"
#include "host/world/builder.h"
#include "host/world/map.h"

enum layout {
    ROOM, /* with a few things in it, and a wall between the ends of its route */
    MAZE, /* large, with one long way through it */
    FLOOR /* a 3D map of the level ground where that route starts */
};

enum { SCAN_BEAMS = 180 };

/* The local frame is the map frame. It starts out zero, and stays where it is once built. */
struct scene {
    const wend_robot *robot;
    wend_body body;
    double scale; /* metres for each unit of its layout */
    const wend_map *map;
    const wend_world *world;
    wend_trajectory route; /* through the room, for any robot; straight for its first 1.5 units */

    struct map *own_map;
    struct world_builder builder;
    float ranges[SCAN_BEAMS];
};

/* Each variant has a route of its own. */
wend_status scene_build(struct scene *scene, enum layout layout, const wend_robot *robot,
                        uint32_t variant, wend_error *error);
void scene_free(struct scene *scene);

wend_pose scene_pose(const struct scene *scene, double x, double y, double yaw);
wend_goal scene_goal(wend_pose pose);
wend_goal scene_route_goal(const struct scene *scene);

struct path_rules scene_path_rules(const struct scene *scene, wend_pose start,
                                   const wend_goal *goal);

/* What an exact lidar on the robot's base sees. Its ranges hold until the next scan. */
wend_sensor_frame scene_scan(struct scene *scene, wend_pose pose, double stamp);

#endif
