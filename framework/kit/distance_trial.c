/* The fast path for a short reach: each cell tries every column within it. That is more arithmetic
 * than an envelope needs, but it has no branches, and sixteen cells fit in a vector. */
#include "distance_rows.h"

#include <wend/kit/kernel.h>
#include <wend/kit/memory.h>

/* The cells that look outwards together, until none of them can find anything nearer. */
enum { RUN_CELLS = 64 };

static inline uint16_t square_of_gap(int32_t columns_away)
{
    return (uint16_t)((2 * columns_away - 1) * (2 * columns_away - 1));
}

/* Tries the next REACH_STEP columns on either side. Returns the greatest square that is left. */
WEND_INLINE uint16_t try_columns(const uint16_t *restrict squares, int32_t first_away,
                                 ptrdiff_t count, uint16_t *restrict least)
{
    const uint16_t *left = squares - first_away, *right = squares + first_away;
    uint16_t gaps[REACH_STEP], greatest = 0;
    for (int32_t i = 0; i < REACH_STEP; i++)
        gaps[i] = square_of_gap(first_away + i);
    for (ptrdiff_t x = 0; x < count; x++) {
        uint16_t square = least[x];
        for (ptrdiff_t i = 0; i < REACH_STEP; i++)
            square = shorter(square, (uint16_t)(shorter(left[x - i], right[x + i]) + gaps[i]));
        least[x] = square;
        greatest = square > greatest ? square : greatest;
    }
    return greatest;
}

WEND_INLINE void write_run(const struct band *band, const uint16_t *restrict squares,
                           ptrdiff_t count, float *restrict distance)
{
    uint16_t least[RUN_CELLS];
    for (ptrdiff_t x = 0; x < count; x++)
        least[x] = shorter(squares[x], (uint16_t)(band->far * band->far));
    for (int32_t away = 1; away <= band->reach; away += REACH_STEP)
        if (try_columns(squares, away, count, least) <= square_of_gap(away + REACH_STEP))
            break;
    float half_cell = (float)(band->world->grid.resolution / 2);
    float limit = (float)band->world->distance_limit;
    for (ptrdiff_t x = 0; x < count; x++)
        distance[x] = metres_of(least[x], half_cell, limit);
}

/* `squares` has room for a row of the window, and for the reach on either side of it. Those sides
 * are read only where the window ends at the edge of the map. */
WEND_INLINE void write_rows(const struct band *band, uint16_t *restrict squares, float *distance)
{
    const wend_grid *grid = &band->world->grid;
    wend_rect area = band->area, window = band->window;
    int32_t width = window.x1 - window.x0;
    uint16_t outside = band_beyond(band, true), *inside = squares + band->reach;
    for (int32_t x = 0; x < band->reach; x++)
        squares[x] = inside[width + x] = (uint16_t)(outside * outside);

    for (int32_t y = area.y0; y < area.y1; y++) {
        const uint16_t *restrict row = band_row(band, y);
        for (int32_t x = 0; x < width; x++)
            inside[x] = (uint16_t)(row[x] * row[x]);
        for (int32_t x = area.x0; x < area.x1; x += RUN_CELLS)
            write_run(band, inside + (x - window.x0), wend_clamp_int(area.x1 - x, 1, RUN_CELLS),
                      distance + wend_cell_index(grid, x, y));
    }
}

WEND_KERNEL(write_rows, (const struct band *band, uint16_t *squares, float *distance),
            (band, squares, distance))

bool wend_rows_by_trial(wend_distance_scratch *scratch, const struct band *band, float *distance)
{
    int32_t room = band->window.x1 - band->window.x0 + 2 * band->reach;
    if (!WEND_RESERVE(scratch->squares, scratch->square_capacity, (size_t)room))
        return false;
    WEND_VECTORISED(write_rows, scratch->instructions)(band, scratch->squares, distance);
    return true;
}
