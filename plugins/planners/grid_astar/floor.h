/* The open floor: the cells on whose centre the robot can stand in every heading.
 *
 * Along a row or column, the distance to a solid cell is least at a cell's centre. So the robot can
 * drive between open neighbours, and diagonally where all four cells are open, untested. */
#ifndef GRID_ASTAR_FLOOR_H
#define GRID_ASTAR_FLOOR_H

#include "route.h"

/* The floor as seen by someone who walks in one straight direction: each lane is a row of bits that
 * runs the way they go, with a closed cell at each end and a closed lane on each side. */
struct view {
    uint64_t *bits;
    size_t capacity, stride;
};

/* Starts out zero. */
struct floor {
    int32_t width, height;
    struct view views[DIRECTIONS / 2];
    uint64_t revision; /* counts up when a cell changes */
};

/* A cell in a view. */
struct spot {
    uint64_t *lane;
    uint32_t bit;
};

/* For a cell on the grid or next to it. */
static inline struct spot floor_spot(const struct floor *floor, struct place place, int direction)
{
    const struct view *view = &floor->views[direction / 2];
    int32_t lane = 1 + (STEP_X[direction] ? place.y : place.x);
    int32_t bit = direction == EAST    ? place.x + 1
                  : direction == NORTH ? place.y + 1
                  : direction == WEST  ? floor->width - place.x
                                       : floor->height - place.y;
    return (struct spot){view->bits + (size_t)lane * view->stride, (uint32_t)bit};
}

static inline bool floor_is_open(const struct floor *floor, struct place place)
{
    struct spot spot = floor_spot(floor, place, EAST);
    return spot.lane[spot.bit / 64] >> spot.bit % 64 & 1;
}

/* Whether one step from an open cell ends on another, and cuts no corner. */
static inline bool floor_allows(const struct floor *floor, struct place from, int direction)
{
    struct place to = moved(from, direction, 1);
    return floor_is_open(floor, to) &&
           (direction % 2 == 0 || (floor_is_open(floor, (struct place){from.x, to.y}) &&
                                   floor_is_open(floor, (struct place){to.x, from.y})));
}

/* Opens the cells of `changed` that are farther than `clearance` from everything solid, and closes
 * the others. False without memory. */
bool floor_update(struct floor *floor, const wend_world *world, double clearance,
                  wend_rect changed);

void floor_free(struct floor *floor);

#endif
