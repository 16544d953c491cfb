/* Layers paint the world. Each update, the host asks them what changed and repaints those
 * areas, with a call for each: every layer marks what is solid, the host derives the distance
 * field, then every layer shades. */
#ifndef WEND_LAYER_H
#define WEND_LAYER_H

#include <wend/plugin.h>
#include <wend/sensor.h>

/* Capabilities. */
enum {
    WEND_LAYER_LIMITS_SPEED = 1 << 0, /* needs the canvas's `speed_limit` plane */
    WEND_LAYER_READS_CLOUDS = 1 << 1, /* makes a surface from a 3D map */
    WEND_LAYER_READS_GRIDS = 1 << 2   /* observes frames of WEND_SENSOR_GRID too */
};

/* The pointers hold until the next `reset`. */
typedef struct wend_layer_scene {
    uint32_t size;
    const wend_map *map; /* the world takes its grid */
    const wend_robot *robot;
} wend_layer_scene;

/* What the layer fills in is zero on entry. */
typedef struct wend_layer_news wend_layer_news;
struct wend_layer_news {
    uint32_t size;
    wend_bool movers_changed;
    wend_rect changed; /* cells that it would now mark or shade differently */
    double data_age;   /* seconds since the most overdue of its sensors was heard */

    /* Reports more cells like `changed`. Scattered changes cost far less reported one by one than
     * as the rectangle round them all. */
    void (*also_changed)(wend_layer_news *news, wend_rect cells);
};

typedef struct wend_canvas wend_canvas;
struct wend_canvas {
    uint32_t size;
    wend_rect area; /* the only cells that may be written */

    /* The snapshot in the making. Its `solid` and `distance` are ready for shading only. */
    const wend_world *world;

    /* Whole planes. In `area` they start out free and unlimited. Raise costs and lower limits, so
     * that no layer undoes another. */
    uint8_t *cost;
    float *speed_limit;

    double padding;              /* may be raised */
    const wend_surface *surface; /* may be set while marking; the host copies it */

    /* While marking, a layer adds all its shapes and movers every time, whatever the `area`. The
     * host copies them. False if memory ran out. */
    wend_bool (*add_shapes)(wend_canvas *canvas, const wend_shape *shapes, uint32_t count);
    wend_bool (*add_movers)(wend_canvas *canvas, const wend_mover *movers, uint32_t count);
};

/* Every function is optional. All but `reset` run on the control thread, must not block, and
 * allocate only until their buffers have grown to size. Poses are in the local frame. */
typedef struct wend_layer {
    uint32_t size;

    /* Comes first, and again when the map or the footprint changes. [may block and allocate] */
    wend_status (*reset)(void *self, const wend_layer_scene *scene, wend_error *error);

    /* Takes in a well-formed frame. `pose` is where the robot stood at the frame's stamp. */
    void (*observe)(void *self, const wend_sensor_frame *frame, wend_pose pose);

    /* Moves time on, and reports what has changed since the last call. */
    void (*advance)(void *self, double now, wend_pose pose, wend_layer_news *news);

    /* Paints lethal and unknown cells, and adds shapes and movers. */
    wend_status (*mark)(void *self, wend_canvas *canvas, wend_error *error);

    /* Paints costs below lethal, and speed limits. */
    wend_status (*shade)(void *self, wend_canvas *canvas, wend_error *error);

    /* Forgets what was sensed in an area. */
    void (*clear)(void *self, wend_rect area);

    /* Keeps what is sensed now from fading, until it is cleared or seen to be gone. */
    void (*commit)(void *self);
} wend_layer;

#endif
