/* From points to slabs: the runs of points in a cell that leave no room for the robot between. */
#include "terrain_sheet.h"

#include <string.h>

static size_t bin_of(const struct bins *bins, double resolution, const float *point)
{
    double x = point[0] / resolution, y = point[1] / resolution;
    if (!(x >= 0 && y >= 0 && x < bins->area.x1 && y < bins->area.y1 && isfinite(point[2])))
        return WEND_OFF_GRID;
    return cell_in(bins->area, (int32_t)x, (int32_t)y);
}

/* A counting sort. Counts go in two places on, so that placing leaves each bin's start behind. */
bool wend_bins_fill(struct bins *bins, wend_rect area, double resolution, const float *xyz,
                    size_t count)
{
    size_t cells = cells_in(area);
    if (count >= UINT32_MAX || !WEND_RESERVE(bins->first, bins->first_capacity, cells + 2) ||
        !WEND_RESERVE(bins->spots, bins->spot_capacity, count + 1))
        return false;
    bins->area = area;
    memset(bins->first, 0, (cells + 2) * sizeof *bins->first);
    for (size_t i = 0; i < count; i++) {
        size_t bin = bin_of(bins, resolution, xyz + 3 * i);
        if (bin != WEND_OFF_GRID)
            bins->first[bin + 2]++;
    }
    for (size_t bin = 2; bin < cells + 2; bin++)
        bins->first[bin] += bins->first[bin - 1];
    for (size_t i = 0; i < count; i++) {
        const float *point = xyz + 3 * i;
        size_t bin = bin_of(bins, resolution, point);
        if (bin != WEND_OFF_GRID)
            bins->spots[bins->first[bin + 1]++] = (struct spot){point[0], point[1], point[2]};
    }
    return true;
}

/* Shell's sort, which on the few points of a cell is several times as fast as qsort. */
static void sort_upward(struct spot *spots, size_t count)
{
    size_t gap = 1;
    while (gap < count / 3)
        gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3)
        for (size_t i = gap; i < count; i++) {
            struct spot spot = spots[i];
            size_t at = i;
            for (; at >= gap && spots[at - gap].z > spot.z; at -= gap)
                spots[at] = spots[at - gap];
            spots[at] = spot;
        }
}

static bool add_slab(struct sheet *sheet, struct slab slab)
{
    if (sheet->count >= WEND_NO_PATCH ||
        !WEND_RESERVE(sheet->slabs, sheet->slab_capacity, sheet->count + 1))
        return false;
    sheet->slabs[sheet->count++] = slab;
    return true;
}

static double most_rise_in_a_cell(const struct terrain_rules *rules)
{
    return wend_max(rules->max_step, rules->resolution * rules->max_rise);
}

static struct spot seen_from(wend_point centre, struct spot spot)
{
    return (struct spot){(float)(spot.x - centre.x), (float)(spot.y - centre.y), spot.z};
}

static uint32_t quarter_of(struct spot from_centre)
{
    return 1U << ((from_centre.x > 0) + 2 * (from_centre.y > 0));
}

/* Only the highest point in each quarter of the cell counts, so that a floor is not spoilt by its
 * underside or by the wall that carries it. */
static struct slab slab_of(const struct spot *spots, size_t count, wend_point centre,
                           const struct terrain_rules *rules)
{
    uint32_t seen = 0;
    float high = spots[count - 1].z, low = high, tops = 0;
    struct spot sum = {0};
    while (count-- > 0 && seen != ALL_QUARTERS) {
        struct spot top = seen_from(centre, spots[count]);
        uint32_t quarter = quarter_of(top);
        if (seen & quarter)
            continue;
        seen |= quarter;
        sum = (struct spot){sum.x + top.x, sum.y + top.y, sum.z + (top.z - high)};
        low = top.z;
        tops++;
    }
    bool is_rough = high - low > most_rise_in_a_cell(rules);
    struct spot seat = {sum.x / tops, sum.y / tops, is_rough ? high : high + sum.z / tops};
    return (struct slab){{.z = seat.z,
                          .bottom = spots[0].z,
                          .kind = is_rough ? WEND_PATCH_OBSTACLE : WEND_PATCH_TRAVERSABLE},
                         seat,
                         seen};
}

static bool add_column(struct sheet *sheet, const struct terrain_rules *rules,
                       const struct bins bins[2], struct terrain_scratch *scratch, int32_t x,
                       int32_t y)
{
    size_t count = 0;
    for (const struct bins *from = bins; from < bins + 2; from++) {
        size_t bin = cell_in(from->area, x, y), more = from->first[bin + 1] - from->first[bin];
        if (!WEND_RESERVE(scratch->column, scratch->column_capacity, count + more + 1))
            return false;
        memcpy(scratch->column + count, from->spots + from->first[bin], more * sizeof(struct spot));
        count += more;
    }
    struct spot *spots = scratch->column;
    sort_upward(spots, count);
    wend_point centre = {(x + 0.5) * rules->resolution, (y + 0.5) * rules->resolution};
    for (size_t first = 0, end = 1; end <= count; end++) {
        float headroom = end < count ? spots[end].z - spots[end - 1].z : INFINITY;
        if (headroom < rules->height)
            continue;
        struct slab slab = slab_of(spots + first, end - first, centre, rules);
        slab.patch.headroom = headroom;
        if (!add_slab(sheet, slab))
            return false;
        first = end;
    }
    return true;
}

/* A taller robot's runs are made of whole runs of the lowest robot's. So of each of those it is
 * enough to keep the tops, the bottom, and rungs that open no gap. They end up last in `spots`. */
static size_t thin_column(struct spot *spots, size_t count, wend_point centre, double least_height)
{
    sort_upward(spots, count);
    size_t first_kept = count;
    uint32_t seen = 0;
    float lowest_kept = INFINITY;
    for (size_t i = count; i-- > 0;) {
        struct spot spot = spots[i];
        float next = i > 0 ? spots[i - 1].z : -INFINITY;
        uint32_t quarter = quarter_of(seen_from(centre, spot));
        if (!(seen & quarter) || (spot.z < lowest_kept && lowest_kept - next >= least_height)) {
            spots[--first_kept] = spot;
            lowest_kept = spot.z;
        }
        seen = spot.z - next >= least_height ? 0 : seen | quarter;
    }
    return count - first_kept;
}

size_t wend_bins_thin(struct bins *bins, double resolution, double least_height)
{
    size_t count = 0, bin = 0;
    for (int32_t y = bins->area.y0; y < bins->area.y1; y++)
        for (int32_t x = bins->area.x0; x < bins->area.x1; x++, bin++) {
            size_t first = bins->first[bin], end = bins->first[bin + 1];
            wend_point centre = {(x + 0.5) * resolution, (y + 0.5) * resolution};
            size_t kept = thin_column(bins->spots + first, end - first, centre, least_height);
            memmove(bins->spots + count, bins->spots + end - kept, kept * sizeof *bins->spots);
            count += kept;
        }
    return count;
}

uint32_t wend_slab_near(const struct sheet *sheet, size_t cell, float z)
{
    if (cell == WEND_OFF_GRID || sheet->first[cell] == sheet->first[cell + 1])
        return WEND_NO_PATCH;
    uint32_t at = sheet->first[cell];
    while (at + 1 < sheet->first[cell + 1] &&
           sheet->slabs[at + 1].seat.z - z < z - sheet->slabs[at].seat.z)
        at++;
    return at;
}

/* The mean height of the smooth ground near `z` round a cell, or NaN if there is too little. */
static float ground_round(const struct sheet *sheet, const struct terrain_rules *rules, int32_t x,
                          int32_t y, float z)
{
    float sum = 0;
    int32_t count = 0;
    for (uint32_t way = 0; way < 8; way++) {
        size_t cell = cell_in(sheet->area, x + wend_way_x(way), y + wend_way_y(way));
        uint32_t near = wend_slab_near(sheet, cell, z);
        if (near == WEND_NO_PATCH || sheet->slabs[near].patch.kind == WEND_PATCH_OBSTACLE ||
            fabsf(sheet->slabs[near].seat.z - z) > 2 * most_rise_in_a_cell(rules))
            continue;
        sum += sheet->slabs[near].seat.z - z;
        count++;
    }
    return count >= rules->options.fill ? z + sum / (float)count : NAN;
}

/* A scan misses a cell here and there. One through which something lower was seen is a real hole,
 * so only the lowest ground of the cells beside it is carried over. */
static bool fill_gap(struct sheet *sheet, const struct sheet *from,
                     const struct terrain_rules *rules, int32_t x, int32_t y)
{
    size_t cell = cell_in(from->area, x, y);
    bool is_empty = from->first[cell] == from->first[cell + 1];
    float ceiling = is_empty ? INFINITY : from->slabs[from->first[cell]].patch.bottom;
    for (uint32_t way = 0; way < 8; way += 2) {
        size_t beside = cell_in(from->area, x + wend_way_x(way), y + wend_way_y(way));
        if (beside == WEND_OFF_GRID || from->first[beside] == from->first[beside + 1])
            continue;
        float z = from->slabs[from->first[beside]].seat.z;
        z = z < ceiling - rules->height ? ground_round(from, rules, x, y, z) : NAN;
        if (ceiling - z >= rules->height)
            return add_slab(sheet, (struct slab){{.z = z, .bottom = z, .headroom = ceiling - z},
                                                 {0, 0, z},
                                                 ALL_QUARTERS});
    }
    return true;
}

static bool begin_sheet(struct sheet *sheet, wend_rect area)
{
    sheet->area = area;
    sheet->count = 0;
    if (!WEND_RESERVE(sheet->first, sheet->first_capacity, cells_in(area) + 1))
        return false;
    sheet->first[0] = 0;
    return true;
}

bool wend_sheet_find_slabs(struct sheet *sheet, const struct terrain_rules *rules,
                           const struct bins bins[2], struct terrain_scratch *scratch)
{
    wend_rect area = sheet->area;
    struct sheet *unfilled = &scratch->unfilled;
    if (!begin_sheet(unfilled, area) || !begin_sheet(sheet, area))
        return false;
    for (int32_t y = area.y0; y < area.y1; y++)
        for (int32_t x = area.x0; x < area.x1; x++) {
            if (!add_column(unfilled, rules, bins, scratch, x, y))
                return false;
            unfilled->first[cell_in(area, x, y) + 1] = (uint32_t)unfilled->count;
        }
    for (int32_t y = area.y0; y < area.y1; y++)
        for (int32_t x = area.x0; x < area.x1; x++) {
            size_t cell = cell_in(area, x, y);
            bool has_memory = fill_gap(sheet, unfilled, rules, x, y);
            for (uint32_t i = unfilled->first[cell]; i < unfilled->first[cell + 1]; i++)
                has_memory = has_memory && add_slab(sheet, unfilled->slabs[i]);
            if (!has_memory)
                return false;
            sheet->first[cell + 1] = (uint32_t)sheet->count;
        }
    return true;
}
