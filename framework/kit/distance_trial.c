/* The fast path for a short reach: each cell tries every column within it. That is more arithmetic
 * than an envelope needs, but it has no branches, and sixteen cells fit in a vector. */
#include "distance_rows.h"

#include <wend/kit/kernel.h>
#include <wend/kit/memory.h>

/* The cells that look outwards together, until none of them can find anything nearer. */
enum { RUN_CELLS = 64 };

/* Squares need all 16 bits, but SSE2 compares only signed ones. So they count from INT16_MIN. */
static inline int16_t square_of(int32_t length)
{
    return (int16_t)(length * length + INT16_MIN);
}

static inline int32_t gap_to(int32_t columns_away)
{
    return 2 * columns_away - 1;
}

/* Tries every other one of the next REACH_STEP columns on either side. Were they neighbours, Clang
 * would carry each load over to the next cell, and then fail to vectorise. */
WEND_INLINE void try_columns(const int16_t *restrict squares, int32_t first_away, ptrdiff_t count,
                             int16_t *restrict least)
{
    const int16_t *left = squares - first_away, *right = squares + first_away;
    int16_t gaps[REACH_STEP];
    for (int32_t i = 0; i < REACH_STEP; i += 2)
        gaps[i] = (int16_t)(gap_to(first_away + i) * gap_to(first_away + i));
    for (ptrdiff_t x = 0; x < count; x++) {
        int16_t square = least[x];
        for (ptrdiff_t i = 0; i < REACH_STEP; i += 2)
            square = shorter(square, (int16_t)(shorter(left[x - i], right[x + i]) + gaps[i]));
        least[x] = square;
    }
}

WEND_INLINE bool any_exceeds(const int16_t *squares, ptrdiff_t count, int16_t bound)
{
    int16_t found = 0;
    for (ptrdiff_t x = 0; x < count; x++)
        found = (int16_t)(found | (squares[x] > bound ? -1 : 0));
    return found;
}

WEND_INLINE void write_run(const struct band *band, const int16_t *restrict squares,
                           ptrdiff_t count, float *restrict distance)
{
    int16_t least[RUN_CELLS];
    for (ptrdiff_t x = 0; x < count; x++)
        least[x] = shorter(squares[x], square_of(band->far));
    for (int32_t away = 1;
         away <= band->reach && any_exceeds(least, count, square_of(gap_to(away)));
         away += REACH_STEP) {
        try_columns(squares, away, count, least);
        try_columns(squares, away + 1, count, least);
    }
    float half_cell = (float)(band->world->grid.resolution / 2);
    float limit = (float)band->world->distance_limit;
    for (ptrdiff_t x = 0; x < count; x++)
        distance[x] = metres_of((float)(least[x] - INT16_MIN), half_cell, limit);
}

/* `squares` has room for a row of the window, and for the reach on either side of it. Those sides
 * are read only where the window ends at the edge of the map. */
WEND_INLINE void write_rows(const struct band *band, int16_t *restrict squares, float *distance)
{
    const wend_grid *grid = &band->world->grid;
    wend_rect area = band->area, window = band->window;
    int32_t width = window.x1 - window.x0;
    int16_t *inside = squares + band->reach;
    for (int32_t x = 0; x < band->reach; x++)
        squares[x] = inside[width + x] = square_of(band_beyond(band, true));

    for (int32_t y = area.y0; y < area.y1; y++) {
        const int16_t *restrict row = band_row(band, y);
        for (int32_t x = 0; x < width; x++)
            inside[x] = square_of(row[x]);
        for (int32_t x = area.x0; x < area.x1; x += RUN_CELLS)
            write_run(band, inside + (x - window.x0), wend_clamp_int(area.x1 - x, 1, RUN_CELLS),
                      distance + wend_cell_index(grid, x, y));
    }
}

WEND_KERNEL(write_rows, (const struct band *band, int16_t *squares, float *distance),
            (band, squares, distance))

bool wend_rows_by_trial(wend_distance_scratch *scratch, const struct band *band, float *distance)
{
    int32_t room = band->window.x1 - band->window.x0 + 2 * band->reach;
    if (!WEND_RESERVE(scratch->squares, scratch->square_capacity, (size_t)room))
        return false;
    WEND_VECTORISED(write_rows, scratch->instructions)(band, scratch->squares, distance);
    return true;
}
