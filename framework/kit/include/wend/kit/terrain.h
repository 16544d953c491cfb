/* Makes a multi-level surface (after Triebel, Pfaff and Burgard, 2006) from a cloud of points, and
 * judges where a robot can drive on it. */
#ifndef WEND_KIT_TERRAIN_H
#define WEND_KIT_TERRAIN_H

#include <wend/kit/grid.h>
#include <wend/map.h>
#include <wend/robot.h>

typedef struct wend_terrain_options {
    int32_t min_support; /* of the 9 cells round a patch that must hold ground on its level */
    int32_t fill;        /* of the 8 round an empty cell that make it ground; 9 for never */
} wend_terrain_options;

#define WEND_USUAL_TERRAIN ((wend_terrain_options){.min_support = 4, .fill = 7})

typedef struct wend_terrain wend_terrain;

/* Takes time in proportion to the points and cells. Refuses cells that are too fine for the cloud
 * or the robot, and suggests a size. The map and robot are not kept. */
wend_status wend_terrain_new(const wend_map *map, const wend_robot *robot,
                             wend_terrain_options options, wend_terrain **terrain,
                             wend_error *error);

/* The pointer holds as long as the terrain, and what it points to until the next update. */
const wend_surface *wend_terrain_surface(const wend_terrain *terrain);

/* Judges the ground round `changed` anew, from the map's points and `count` others in the local
 * frame, which are all that have been added anywhere. False without memory, and then the surface is
 * as it was. */
bool wend_terrain_update(wend_terrain *terrain, wend_rect changed, const float *xyz, size_t count);

/* NULL is fine. */
void wend_terrain_free(wend_terrain *terrain);

/* Writes a 3D map as PLY: its grid, and only those points that bear on its surface. Any robot that
 * is at least 0.1 m high gets the same surface from the file as from the map. */
wend_status wend_save_terrain(const char *path, const wend_map *map, wend_error *error);

#endif
