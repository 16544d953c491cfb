/* An exact transform in two passes, along the columns and then along the rows. It measures to the
 * sides of solid cells instead of their centres. */
#include "distance_rows.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/kernel.h>
#include <wend/kit/memory.h>

/* Keeps a column's distance, in half cells, inside 15 bits. */
enum { MAX_REACH = 16000 };

/* A large area is done a band of rows at a time, so that the scratch stays small. A band reads
 * a reach above and below itself, so it has to be several times as high. */
enum { BAND_REACHES = 4 };

/* How many groups of areas may still be growing at one time. */
enum { OPEN_GROUPS = 16 };

int32_t wend_distance_reach(const wend_world *world)
{
    return (int32_t)wend_min(ceil(world->distance_limit / world->grid.resolution) + 1, MAX_REACH);
}

/* Brings each column's distance to the last solid cell that it passed up to row `y`. */
WEND_INLINE void pass_row(const struct band *band, int32_t y, int16_t *restrict passed)
{
    const wend_world *world = band->world;
    const uint8_t *restrict cost = world->cost + wend_cell_index(&world->grid, band->window.x0, y);
    uint8_t solid_costs = world->flags & WEND_UNKNOWN_IS_FREE ? 1 : 2; /* from lethal up */
    int16_t far = band->far;
    for (int32_t x = 0, width = band->window.x1 - band->window.x0; x < width; x++) {
        int16_t farther = shorter((int16_t)(passed[x] + (passed[x] == 0 ? 1 : 2)), far);
        bool is_solid = (uint8_t)(cost[x] - WEND_COST_LETHAL) < solid_costs;
        passed[x] = (int16_t)(is_solid ? 0 : farther);
    }
}

/* Sweeps up from the bottom of the window, and then down from its top. */
WEND_INLINE void measure_columns(const struct band *band, int16_t *restrict passed)
{
    wend_rect area = band->area, window = band->window;
    int32_t width = window.x1 - window.x0;
    int16_t below = band_beyond(band, window.y0 == 0);
    int16_t above = band_beyond(band, window.y1 == band->world->grid.height);
    for (int32_t x = 0; x < width; x++)
        passed[x] = below;
    for (int32_t y = window.y0; y < area.y1; y++) {
        pass_row(band, y, passed);
        if (y >= area.y0)
            memcpy(band_row(band, y), passed, (size_t)width * sizeof *passed);
    }
    for (int32_t x = 0; x < width; x++)
        passed[x] = above;
    for (int32_t y = window.y1 - 1; y >= area.y0; y--) {
        pass_row(band, y, passed);
        if (y >= area.y1)
            continue;
        int16_t *restrict row = band_row(band, y);
        for (int32_t x = 0; x < width; x++)
            row[x] = shorter(row[x], passed[x]);
    }
}

WEND_KERNEL(measure_columns, (const struct band *band, int16_t *passed), (band, passed))

static bool transform_band(wend_distance_scratch *scratch, struct band band, float *distance)
{
    band.window = wend_rect_grown(&band.world->grid, band.area, band.reach);
    size_t width = (size_t)(band.window.x1 - band.window.x0);
    size_t height = (size_t)(band.area.y1 - band.area.y0);
    if (!WEND_RESERVE(scratch->columns, scratch->column_capacity, width * (height + 1)))
        return false;
    band.columns = scratch->columns + width;
    WEND_VECTORISED(measure_columns, scratch->instructions)(&band, scratch->columns);
    return band.reach <= MAX_SHORT_REACH ? wend_rows_by_trial(scratch, &band, distance)
                                         : wend_rows_by_envelope(scratch, &band, distance);
}

bool wend_distance_transform(wend_distance_scratch *scratch, const wend_world *world,
                             wend_rect area, float *distance)
{
    int32_t reach = (wend_distance_reach(world) + REACH_STEP - 1) / REACH_STEP * REACH_STEP;
    struct band band = {world, area, .reach = reach, .far = (int16_t)(2 * reach)};
    for (; !wend_rect_is_empty(area); area.y0 = band.area.y1) {
        band.area.y0 = area.y0;
        band.area.y1 = wend_clamp_int(area.y0 + BAND_REACHES * reach, area.y0, area.y1);
        if (!transform_band(scratch, band, distance))
            return false;
    }
    return true;
}

/* In cells swept along the columns. A cell of the second pass takes about as long as twenty. */
static double effort_for(wend_rect area, int32_t reach)
{
    double width = area.x1 - area.x0, height = area.y1 - area.y0;
    return wend_rect_is_empty(area)
               ? 0
               : 2 * (width + 2 * reach) * (height + reach) + 20 * width * height;
}

/* Makes a group take the area in, if one group can for less than the area would cost alone. */
static bool join(wend_rect groups[static OPEN_GROUPS], wend_rect area, int32_t reach)
{
    for (size_t i = 0; i < OPEN_GROUPS; i++) {
        wend_rect both = wend_rect_union(groups[i], area);
        if (effort_for(both, reach) < effort_for(groups[i], reach) + effort_for(area, reach)) {
            groups[i] = both;
            return true;
        }
    }
    return false;
}

/* The border round a small area is many times its size, so neighbours do well to share one. */
bool wend_distance_transform_areas(wend_distance_scratch *scratch, const wend_world *world,
                                   const wend_rect *areas, size_t count, float *distance)
{
    wend_rect groups[OPEN_GROUPS] = {{0}};
    for (size_t i = 0, oldest = 0; i < count; i++) {
        if (join(groups, areas[i], wend_distance_reach(world)))
            continue;
        if (!wend_distance_transform(scratch, world, groups[oldest], distance))
            return false;
        groups[oldest] = areas[i];
        oldest = (oldest + 1) % OPEN_GROUPS;
    }
    for (size_t i = 0; i < OPEN_GROUPS; i++)
        if (!wend_distance_transform(scratch, world, groups[i], distance))
            return false;
    return true;
}

void wend_distance_scratch_free(wend_distance_scratch *scratch)
{
    free(scratch->columns);
    free(scratch->squares);
    free(scratch->envelope);
    *scratch = (wend_distance_scratch){0};
}
