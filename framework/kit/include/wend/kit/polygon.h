/* Polygons: simple ones in general, and convex ones in particular. */
#ifndef WEND_KIT_POLYGON_H
#define WEND_KIT_POLYGON_H

#include <wend/kit/geometry.h>

/* Twice the area of the triangle: positive if `c` lies to the left of the line from `a` to `b`. */
static inline double wend_cross(wend_point a, wend_point b, wend_point c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* How far along the segment its nearest point to `point` lies, from 0 to 1. */
double wend_segment_fraction(wend_point a, wend_point b, wend_point point);
double wend_segment_distance(wend_point a, wend_point b, wend_point point);

/* Positive if the corners run counter-clockwise. */
double wend_polygon_area(wend_polygon polygon);
wend_box wend_polygon_bounds(wend_polygon polygon);
bool wend_polygon_contains(wend_polygon polygon, wend_point point);

/* To the outline: negative inside. */
double wend_polygon_distance(wend_polygon polygon, wend_point point);

/* Whether it has an area, and no two of its edges cross. Takes quadratic time. */
bool wend_polygon_is_simple(wend_polygon polygon);

/* Sorts `points`, and writes their hull counter-clockwise to `hull`, which has room for one more.
 * Needs at least one point, and is meant for a few dozen. */
wend_polygon wend_convex_hull(wend_point *points, uint32_t count, wend_point *hull);

/* The distance between two convex, counter-clockwise polygons, or minus the depth of their overlap.
 * Either may be a point or a segment. An answer of `enough` or more is only a lower bound. */
double wend_convex_gap(wend_polygon a, wend_polygon b, double enough);

#endif
