/* The lower envelope of parabolas, after Felzenszwalb and Huttenlocher (2012). Its time for a cell
 * is the same at any reach. */
#include "distance_rows.h"

#include <wend/kit/memory.h>

/* The squared distance to the nearest solid point on one border between two columns. */
struct wend_parabola {
    double place, height;
    double from; /* where it becomes the lowest */
};

static size_t add_to_envelope(struct wend_parabola *envelope, size_t count, double place,
                              double distance)
{
    struct wend_parabola next = {place, distance * distance, -INFINITY};
    for (; count > 0; count--) {
        const struct wend_parabola *last = &envelope[count - 1];
        next.from =
            (next.height - last->height) / (2 * (place - last->place)) + (place + last->place) / 2;
        if (next.from > last->from)
            break;
    }
    envelope[count] = next;
    return count + 1;
}

static size_t build_envelope(const struct band *band, const int16_t *row,
                             struct wend_parabola *envelope)
{
    int32_t width = band->window.x1 - band->window.x0;
    int16_t left = band_beyond(band, band->window.x0 == 0);
    int16_t beyond = band_beyond(band, band->window.x1 == band->world->grid.width);
    size_t count = 0;
    for (int32_t x = 0; x <= width; x++) {
        /* Between equal columns the border is never nearer than the column a cell looks from. */
        int16_t right = (int16_t)(x < width ? row[x] : beyond);
        if (left != right)
            count = add_to_envelope(envelope, count, 2.0 * x, shorter(left, right));
        left = right;
    }
    return count;
}

/* The cells that one parabola is lowest over, in a loop that the compiler can vectorise. */
static void write_run(const wend_world *world, struct wend_parabola lowest,
                      const int16_t *restrict row, int32_t first, int32_t end,
                      float *restrict distance)
{
    float half_cell = (float)(world->grid.resolution / 2), limit = (float)world->distance_limit;
    float place = (float)lowest.place - 1, height = (float)lowest.height;
    for (int32_t x = first; x < end; x++) {
        float across = (float)(2 * x) - place, own = (float)row[x] * (float)row[x];
        float square = across * across + height;
        distance[x] = metres_of(own < square ? own : square, half_cell, limit);
    }
}

static void write_row(const wend_world *world, const struct wend_parabola *envelope, size_t count,
                      const int16_t *row, int32_t first, int32_t end, float *distance)
{
    if (count == 0)
        write_run(world, (struct wend_parabola){.height = INFINITY}, row, first, end, distance);
    for (size_t i = 0; i < count && first < end; i++) {
        int32_t next =
            i + 1 < count ? (int32_t)wend_clamp((envelope[i + 1].from + 1) / 2, first, end) : end;
        if (next > first)
            write_run(world, envelope[i], row, first, next, distance);
        first = next;
    }
}

bool wend_rows_by_envelope(wend_distance_scratch *scratch, const struct band *band, float *distance)
{
    wend_rect area = band->area, window = band->window;
    if (!WEND_RESERVE(scratch->envelope, scratch->envelope_capacity,
                      (size_t)(window.x1 - window.x0) + 1))
        return false;
    for (int32_t y = area.y0; y < area.y1; y++) {
        const int16_t *row = band_row(band, y);
        size_t count = build_envelope(band, row, scratch->envelope);
        write_row(band->world, scratch->envelope, count, row, area.x0 - window.x0,
                  area.x1 - window.x0,
                  distance + wend_cell_index(&band->world->grid, window.x0, y));
    }
    return true;
}
