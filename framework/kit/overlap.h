/* Private to collision: the one exact test that the others come down to. */
#ifndef WEND_KIT_OVERLAP_H
#define WEND_KIT_OVERLAP_H

#include <wend/kit/polygon.h>

/* Whether anything solid lies within `radius` of a convex, counter-clockwise polygon. */
bool wend_convex_touches(const wend_world *world, wend_polygon convex, double radius);

/* The gap between such a polygon and a shape. An answer of `enough` or more is a lower bound. */
double wend_shape_gap(const wend_shape *shape, wend_polygon convex, double enough);

#endif
