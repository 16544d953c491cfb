/* How good a path or a trace is, from its rows alone. */
#ifndef BENCH_QUALITY_H
#define BENCH_QUALITY_H

#include <wend/kit/body.h>
#include <wend/trajectory.h>
#include <wend/world.h>

/* More room than this is no safer, and takes longer to measure. */
#define AMPLE_CLEARANCE_M 1.0

/* Radians by which the line of travel turns, for each metre. Corners count; a change of gear does
 * not. */
double mean_curvature(const wend_trajectory *rows);

/* Of the forward and sideways velocity, in m/s^3. */
double rms_jerk(const wend_trajectory *trace);

/* The least gap between the footprint and anything solid, at rows in the map frame. */
double least_clearance(const wend_trajectory *rows, const wend_world *world, const wend_body *body);

/* From the stretch of a path round state `near`, so that a crossing elsewhere does not count. */
double distance_from_path(const wend_trajectory *path, uint32_t near, wend_point point);

#endif
