/* A map in the little room that a report has for it, so that reports need no map files. */
#ifndef BENCH_SCENERY_H
#define BENCH_SCENERY_H

#include <jansson.h>
#include <wend/map.h>

/* The "cells" are runs, row by row from the lowest: a letter for the shade and then a count. The
 * "shapes" are SVG path data in the local frame. NULL without memory. */
json_t *scenery_of(const wend_map *map);

#endif
