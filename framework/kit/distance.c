/* The two-pass transform of Felzenszwalb and Huttenlocher (2012), measuring to the sides of solid
 * cells instead of their centres. Lengths are in half cells, which makes them whole numbers. */
#include <stdlib.h>
#include <wend/kit/distance.h>
#include <wend/kit/memory.h>

/* Keeps a column's distance, in half cells, inside 16 bits. */
enum { MAX_REACH = 16000 };

/* The squared distance to the nearest solid point on one border between two columns. */
struct wend_parabola {
    double place, height;
    double from; /* where it becomes the lowest */
};

int32_t wend_distance_reach(const wend_world *world)
{
    return (int32_t)wend_min(ceil(world->distance_limit / world->grid.resolution) + 1, MAX_REACH);
}

static uint16_t one_cell_on(uint16_t previous, uint16_t far)
{
    uint16_t next = (uint16_t)(previous == 0 ? 1 : previous + 2);
    return next < far ? next : far;
}

/* For each cell of the window, the distance to the nearest solid cell in its own column. The
 * window's rows lie between two more, which stand for what is beyond it. */
static void measure_columns(const wend_world *world, wend_rect window, uint16_t far,
                            uint16_t *columns)
{
    size_t width = (size_t)(window.x1 - window.x0), height = (size_t)(window.y1 - window.y0);
    bool walled = !(world->flags & WEND_OFF_MAP_IS_FREE);
    uint8_t solid_costs = world->flags & WEND_UNKNOWN_IS_FREE ? 1 : 2; /* from lethal up */
    for (size_t x = 0; x < width; x++) {
        columns[x] = walled && window.y0 == 0 ? 0 : far;
        columns[(height + 1) * width + x] = walled && window.y1 == world->grid.height ? 0 : far;
    }
    for (size_t y = 1; y <= height; y++) {
        const uint8_t *restrict cost =
            world->cost + wend_cell_index(&world->grid, window.x0, window.y0 + (int32_t)y - 1);
        uint16_t *restrict row = columns + y * width;
        const uint16_t *restrict below = row - width;
        for (size_t x = 0; x < width; x++) {
            uint16_t free = one_cell_on(below[x], far);
            bool is_solid = (uint8_t)(cost[x] - WEND_COST_LETHAL) < solid_costs;
            row[x] = is_solid ? 0 : free;
        }
    }
    for (size_t y = height; y >= 1; y--) {
        uint16_t *restrict row = columns + y * width;
        const uint16_t *restrict above = row + width;
        for (size_t x = 0; x < width; x++) {
            uint16_t through = one_cell_on(above[x], far);
            row[x] = through < row[x] ? through : row[x];
        }
    }
}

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

static size_t build_envelope(const wend_world *world, wend_rect window, const uint16_t *row,
                             uint16_t far, struct wend_parabola *envelope)
{
    bool walled = !(world->flags & WEND_OFF_MAP_IS_FREE);
    int32_t width = window.x1 - window.x0;
    uint16_t left = walled && window.x0 == 0 ? 0 : far;
    uint16_t beyond = walled && window.x1 == world->grid.width ? 0 : far;
    size_t count = 0;
    for (int32_t x = 0; x <= width; x++) {
        /* Between equal columns the border is never nearer than the column a cell looks from. */
        uint16_t right = x < width ? row[x] : beyond;
        if (left != right)
            count = add_to_envelope(envelope, count, 2.0 * x, left < right ? left : right);
        left = right;
    }
    return count;
}

/* The cells that one parabola is lowest over, in a loop that the compiler can vectorise. */
static void write_run(const wend_world *world, struct wend_parabola lowest,
                      const uint16_t *restrict row, int32_t first, int32_t end,
                      float *restrict distance)
{
    float half_cell = (float)(world->grid.resolution / 2), limit = (float)world->distance_limit;
    float place = (float)lowest.place - 1, height = (float)lowest.height;
    for (int32_t x = first; x < end; x++) {
        float across = (float)(2 * x) - place, own = (float)row[x] * (float)row[x];
        float square = across * across + height;
        float metres = sqrtf(own < square ? own : square) * half_cell;
        distance[x] = metres < limit ? metres : limit;
    }
}

static void write_row(const wend_world *world, const struct wend_parabola *envelope, size_t count,
                      const uint16_t *row, int32_t first, int32_t end, float *distance)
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

bool wend_distance_transform(wend_distance_scratch *scratch, const wend_world *world,
                             wend_rect area, float *distance)
{
    int32_t reach = wend_distance_reach(world);
    wend_rect window = wend_rect_grown(&world->grid, area, reach);
    if (wend_rect_is_empty(window))
        return true;
    size_t width = (size_t)(window.x1 - window.x0), height = (size_t)(window.y1 - window.y0);
    if (!WEND_RESERVE(scratch->columns, scratch->column_capacity, width * (height + 2)) ||
        !WEND_RESERVE(scratch->envelope, scratch->envelope_capacity, width + 1))
        return false;

    uint16_t far = (uint16_t)(2 * reach);
    measure_columns(world, window, far, scratch->columns);
    for (int32_t y = area.y0; y < area.y1; y++) {
        const uint16_t *row = scratch->columns + (size_t)(y - window.y0 + 1) * width;
        size_t count = build_envelope(world, window, row, far, scratch->envelope);
        write_row(world, scratch->envelope, count, row, area.x0 - window.x0, area.x1 - window.x0,
                  distance + wend_cell_index(&world->grid, window.x0, y));
    }
    return true;
}

void wend_distance_scratch_free(wend_distance_scratch *scratch)
{
    free(scratch->columns);
    free(scratch->envelope);
    *scratch = (wend_distance_scratch){0};
}
