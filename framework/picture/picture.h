/* A picture of a world with things drawn over it, to be saved as SVG or PNG. */
#ifndef PICTURE_PICTURE_H
#define PICTURE_PICTURE_H

#include "host/plugin/sketch.h"

#include <wend/kit/geometry.h>
#include <wend/kit/memory.h>
#include <wend/robot.h>
#include <wend/trajectory.h>

/* Colours are 0xRRGGBB. */
struct pen {
    uint32_t colour;
    double opacity;
    double width; /* in pixels; 0 fills the outline instead */
};

enum figure_kind { FIGURE_LINE, FIGURE_LOOP, FIGURE_SEGMENTS };

struct figure {
    enum figure_kind kind;
    struct pen pen;
    wend_point *points; /* in pixels, from the top left */
    size_t count;
    bool is_storey; /* ground with more below it */
    double bottom;  /* of that */
};

/* It is upright in the map frame, and shows the part of the world that is known. A surface
 * is shown at a slant instead. */
struct picture {
    const wend_world *world;
    int width, height;
    wend_frame local; /* the local frame, turned like the map, from the picture's top left */
    double scale;     /* pixels a metre */
    double squash;    /* of the picture's height, by a slanted view; otherwise 1 */
    wend_point lift;  /* the shift along the ground that looks like a metre of height */

    wend_arena arena;
    struct figure *figures;
    size_t count, capacity;
    bool ran_out_of_memory;
};

struct picture picture_of(const wend_world *world);
void picture_free(struct picture *picture);

/* Poses are in the map frame. Reversing is drawn in a colour of its own. Storeys above a path
 * are taken away. */
void picture_add_path(struct picture *picture, const wend_robot *robot, const wend_state *states,
                      uint32_t count);
void picture_add_start(struct picture *picture, const wend_robot *robot, wend_pose start);
void picture_add_goal(struct picture *picture, const wend_robot *robot, const wend_goal *goal);
void picture_add_sketch(struct picture *picture, const struct sketch *sketch);

/* Refuses a path whose extension names no format, so that it can be asked before the work. */
wend_status picture_check_path(const char *path, wend_error *error);
wend_status picture_save(const struct picture *picture, const char *path, wend_error *error);

/* For the views. Points are in the local frame. */
void picture_add_points(struct picture *picture, enum figure_kind kind, struct pen pen,
                        const wend_point *points, size_t count);

static inline wend_point picture_lifted(const struct picture *picture, wend_point point, double z)
{
    return (wend_point){point.x + z * picture->lift.x, point.y + z * picture->lift.y};
}

/* Sets the slanted view, and returns what the surface takes up in it, in metres. */
wend_box relief_aim(struct picture *picture);
void relief_draw(struct picture *picture);

/* Takes away the storeys that begin above a height. */
void relief_cut_above(struct picture *picture, double z);

/* For the formats. */
#define PICTURE_OUTSIDE 0xd5d9deU
uint32_t picture_cell_colour(const wend_world *world, int32_t x, int32_t y);
void picture_write_svg(const struct picture *picture, FILE *stream);
bool picture_write_png(const struct picture *picture, FILE *stream);

#endif
