/* Planner extension: the motion primitives that it builds paths from, for people to look at. */
#ifndef WEND_EXT_PRIMITIVES_H
#define WEND_EXT_PRIMITIVES_H

#include <wend/base.h>

#define WEND_EXT_PRIMITIVES "primitives/1"

enum {
    WEND_PRIMITIVE_FORWARD = 0,
    WEND_PRIMITIVE_REVERSE = 1,
    WEND_PRIMITIVE_LATERAL = 2,
    WEND_PRIMITIVE_PIVOT = 3 /* a turn on the spot */
};

typedef struct wend_primitive {
    uint32_t size;
    int32_t kind;                        /* WEND_PRIMITIVE_... */
    uint32_t start_heading, end_heading; /* counter-clockwise from +x, below `heading_count` */
    uint32_t heading_count;
    uint32_t pose_count;
    const wend_pose *poses; /* from x = y = 0, as close together as a trajectory's states */
    double spacing;         /* of the lattice that it starts and ends on */
    double cost;            /* in the planner's own units */
} wend_primitive;

typedef void (*wend_primitive_visitor)(void *context, const wend_primitive *primitive);

typedef struct wend_primitives {
    uint32_t size;

    /* Shows `visit` each primitive that the planner uses on a map with cells of this size, in order
     * of start heading. It needs no `prepare`. [planning thread; may block and allocate] */
    wend_status (*list)(void *self, double resolution, wend_primitive_visitor visit, void *context,
                        wend_error *error);
} wend_primitives;

#endif
