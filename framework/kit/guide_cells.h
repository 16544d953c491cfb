/* Private to the guide: what its map and its flood agree on. */
#ifndef WEND_KIT_GUIDE_CELLS_H
#define WEND_KIT_GUIDE_CELLS_H

#include <wend/kit/guide.h>

/* A step costs the sum of its two cells' weights, times 17/12 on a diagonal. */
enum { PLAIN_WEIGHT = 12, STRAIGHT_COST = 24, DIAGONAL_COST = 34 };

enum { EAST = 0, NORTH = 2, WEST = 4, SOUTH = 6, DIRECTIONS = 8 };

static const int32_t STEP_X[DIRECTIONS] = {1, 1, 0, -1, -1, -1, 0, 1};
static const int32_t STEP_Y[DIRECTIONS] = {0, 1, 1, 1, 0, -1, -1, -1};

#endif
