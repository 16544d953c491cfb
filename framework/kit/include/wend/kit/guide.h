/* A guide tells a search how far it still has to go, round the obstacles.
 *
 * It floods a coarse grid outward from the goal for the largest disc that fits in the robot, and
 * only as far as it is asked. The grid is optimistic: where the guide finds no way, there is none.
 * Its lengths are 8-connected, so up to 8% long, and good to about a cell. */
#ifndef WEND_KIT_GUIDE_H
#define WEND_KIT_GUIDE_H

#include <wend/kit/body.h>
#include <wend/kit/buckets.h>

typedef struct wend_guide_options {
    double cost_weight;  /* a metre at the highest soft cost counts as 1 + this; at most 20 */
    double squeeze_cost; /* added likewise where the disc only just fits, or perhaps does not */
} wend_guide_options;

/* Gaps that the disc barely passes are mostly too tight for the whole robot. */
#define WEND_USUAL_SQUEEZE_COST 2.0

/* What depends on world and robot alone. Starts out zero. */
typedef struct wend_guide_map {
    struct wend_guide_cell {
        uint8_t links; /* a bit for each neighbour in reach: +x, then counter-clockwise */
        uint8_t weight;
    } * cells;
    size_t capacity;
    int32_t width, height; /* with a border of one cell */
    int32_t scale;         /* world cells to the side of one of these */
    double cell_size;
    wend_disc core;
    uint64_t revision; /* counts up when a cell changes */

    /* The cells that gained a link or lost weight since one revision, which is the last but one at
     * the earliest. */
    struct wend_guide_opening {
        int32_t x, y;
    } * openings;
    size_t opening_count, opening_capacity;
    uint64_t openings_since;
} wend_guide_map;

/* Brings the map up to date with what `changed`, as given to a planner's `prepare`. False without
 * memory. */
bool wend_guide_map_update(wend_guide_map *map, const wend_world *world, const wend_body *body,
                           wend_guide_options options, wend_rect changed);
void wend_guide_map_free(wend_guide_map *map);

/* One flood over a map. Starts out zero. */
typedef struct wend_guide {
    const wend_guide_map *map;
    uint64_t *marks; /* for each cell: its cost, its way to the goal, and whether it is settled */
    size_t capacity;
    wend_buckets open;
    uint32_t generation;
    uint64_t revision;

    wend_point goal;
    double goal_radius;
    int32_t focus_x, focus_y;
    bool is_aimed, ran_out_of_memory;
    uint64_t settled_count; /* over all floods */
} wend_guide;

/* Aims the flood from the disc's places round `goal` towards `focus`, where the search will start.
 * An earlier flood from the same goal is kept if the map has not changed. False without memory. */
bool wend_guide_aim(wend_guide *guide, const wend_guide_map *map, wend_point goal,
                    double goal_radius, wend_point focus);

/* Aims at a goal pose, or at a position with any heading. */
bool wend_guide_aim_at(wend_guide *guide, const wend_guide_map *map, wend_pose goal,
                       bool any_heading, wend_pose start);

/* Aims likewise, and floods as far as the start. WEND_NO_PATH if even the disc cannot get through,
 * and else WEND_OK or WEND_OUT_OF_MEMORY. */
wend_status wend_guide_find_way(wend_guide *guide, const wend_guide_map *map, wend_pose goal,
                                bool any_heading, wend_pose start);

/* Where the disc is when the robot stands at `frame`. */
static inline wend_point wend_guide_point(const wend_guide_map *map, wend_frame frame)
{
    return wend_out_of(frame, map->core.centre);
}

/* The cost in metres from the disc's place to the goal, and infinity if there is no way or
 * `ran_out_of_memory` is set. If `towards` is not NULL, it gets a place a few cells along. */
double wend_guide_cost(wend_guide *guide, wend_point point, wend_point *towards);

/* Whether the flood has got to a place, so that asking for its cost takes little more. */
bool wend_guide_has_reached(const wend_guide *guide, wend_point point);

/* For a flood of a map that has changed after `revision`: the least that a way could cost which
 * makes use of what has opened up since. Infinity if nothing has, and 0 if that is not known. */
double wend_guide_cost_by_openings(const wend_guide *guide, uint64_t revision, wend_point point);

/* Makes the next aim start a fresh flood. */
static inline void wend_guide_forget(wend_guide *guide)
{
    guide->is_aimed = false;
}

void wend_guide_free(wend_guide *guide);

#endif
