/* Wend's values as the API writes them. Each function returns NULL without memory. */
#ifndef WEB_ENCODE_H
#define WEB_ENCODE_H

#include "bench/json.h"
#include "host/plugin/sketch.h"

#include <wend/robot.h>
#include <wend/trajectory.h>

/* How JSON is written: with enough digits for a millimetre at 1e9 m. */
#define ENCODE_STYLE (JSON_COMPACT | JSON_REAL_PRECISION(15))

/* To a thousandth. */
json_t *encode_number(double value);
json_t *encode_pose(wend_pose pose);
json_t *encode_twist(wend_twist twist);
json_t *encode_robot(const wend_robot *robot);

/* These take values in the local frame whose zero is `origin`, and give them in the map frame. */
json_t *encode_goals(wend_pose origin, const wend_goal *goals, uint32_t count);
json_t *encode_path(wend_pose origin, const wend_trajectory *path);
json_t *encode_sketch(wend_pose origin, const struct sketch *sketch);

/* Grid, cells and shapes, and the surface if that is not NULL. */
json_t *encode_map(const wend_map *map, const wend_surface *surface);

/* Base64 of two bytes for each run of equal values: its length, and the value. */
json_t *encode_runs(const uint8_t *values, size_t count);

#endif
