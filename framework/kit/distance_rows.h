/* The distance transform's second pass, along the rows, in its two forms. They give the same bits.
 * Lengths are in half cells, which makes them whole numbers. */
#ifndef WEND_KIT_DISTANCE_ROWS_H
#define WEND_KIT_DISTANCE_ROWS_H

#include <wend/kit/distance.h>

/* Rows of the area whose columns have been measured. */
struct band {
    const wend_world *world;
    wend_rect area;
    wend_rect window; /* the cells that can matter to it */
    int32_t reach;    /* in cells, and a multiple of REACH_STEP */
    int16_t far;      /* stands for any length beyond the reach */

    /* For each row of the area and column of the window: how far it is to the nearest solid cell
     * in that column. */
    int16_t *columns;
};

/* Up to MAX_SHORT_REACH, the sum of two squared lengths fits in 16 bits. */
enum { REACH_STEP = 8, MAX_SHORT_REACH = 88 };

/* Both write the band's area of `distance`, and return false without memory. */
bool wend_rows_by_envelope(wend_distance_scratch *scratch, const struct band *band,
                           float *distance);
bool wend_rows_by_trial(wend_distance_scratch *scratch, const struct band *band, float *distance);

static inline int16_t *band_row(const struct band *band, int32_t y)
{
    return band->columns +
           (size_t)(y - band->area.y0) * (size_t)(band->window.x1 - band->window.x0);
}

/* What lies just outside the window, on a side where it does or does not end at the map's edge. */
static inline int16_t band_beyond(const struct band *band, bool is_at_edge)
{
    bool is_wall = is_at_edge && !(band->world->flags & WEND_OFF_MAP_IS_FREE);
    return (int16_t)(is_wall ? 0 : band->far);
}

static inline int16_t shorter(int16_t a, int16_t b)
{
    return (int16_t)(a < b ? a : b);
}

static inline float metres_of(float square, float half_cell, float limit)
{
    float metres = sqrtf(square) * half_cell;
    return metres < limit ? metres : limit;
}

#endif
