/* From slabs to patches: links, planes, classes and distances, in that order. */
#include "terrain_sheet.h"

#include <string.h>

enum { EAST = 0, NORTH = 2, WEST = 4, SOUTH = 6 };

/* Marks a brink until all have been found, so that finding one cannot hide another. */
enum { BRINK = 100 };

struct place {
    struct sheet *sheet;
    const struct terrain_rules *rules;
    int32_t x, y;
    uint32_t number;
    struct slab *slab;
};

static void for_each_slab(struct sheet *sheet, const struct terrain_rules *rules,
                          void (*visit)(const struct place *))
{
    size_t cell = 0;
    for (int32_t y = sheet->area.y0; y < sheet->area.y1; y++)
        for (int32_t x = sheet->area.x0; x < sheet->area.x1; x++, cell++)
            for (uint32_t i = sheet->first[cell]; i < sheet->first[cell + 1]; i++)
                visit(&(struct place){sheet, rules, x, y, i, &sheet->slabs[i]});
}

static size_t cell_beside(const struct place *at, uint32_t way)
{
    return cell_in(at->sheet->area, at->x + wend_way_x(way), at->y + wend_way_y(way));
}

static uint32_t linked(const struct sheet *sheet, uint32_t from, uint32_t way)
{
    return from == WEND_NO_PATCH ? from : sheet->slabs[from].patch.neighbours[way];
}

static void link_sides(const struct place *at)
{
    const struct terrain_rules *rules = at->rules;
    wend_patch *patch = &at->slab->patch;
    memset(patch->neighbours, 0xff, sizeof patch->neighbours);
    for (uint32_t way = 0; way < 8 && patch->kind != WEND_PATCH_OBSTACLE; way += 2) {
        uint32_t near = wend_slab_near(at->sheet, cell_beside(at, way), at->slab->seat.z);
        if (near == WEND_NO_PATCH)
            continue;
        const struct slab *other = &at->sheet->slabs[near];
        double rise = fabsf(other->seat.z - at->slab->seat.z);
        double run =
            wend_norm(wend_way_x(way) * rules->resolution + (other->seat.x - at->slab->seat.x),
                      wend_way_y(way) * rules->resolution + (other->seat.y - at->slab->seat.y));
        size_t own_cell = cell_in(at->sheet->area, at->x, at->y);
        if (other->patch.kind != WEND_PATCH_OBSTACLE &&
            rise <= wend_max(rules->max_step, run * rules->max_rise) &&
            wend_slab_near(at->sheet, own_cell, other->seat.z) == at->number)
            patch->neighbours[way] = near;
    }
}

struct moments {
    double count, x, y, z, xx, xy, yy, xz, yz;
    int32_t support;
};

static void add_row(struct moments *sums, const struct place *at, uint32_t middle, int32_t row)
{
    for (int32_t step = -1; step <= 1; step += 2) {
        uint32_t number = step < 0 ? linked(at->sheet, middle, WEST) : middle;
        for (int32_t column = step < 0 ? -1 : 0;
             number != WEND_NO_PATCH && column * step <= at->rules->fit_cells; column += step) {
            struct spot seat = at->sheet->slabs[number].seat;
            double x = column * at->rules->resolution + seat.x;
            double y = row * at->rules->resolution + seat.y, z = seat.z - at->slab->seat.z;
            *sums = (struct moments){
                sums->count + 1,  sums->x + x,
                sums->y + y,      sums->z + z,
                sums->xx + x * x, sums->xy + x * y,
                sums->yy + y * y, sums->xz + x * z,
                sums->yz + y * z, sums->support + (column * column <= 1 && row * row <= 1)};
            number = linked(at->sheet, number, step < 0 ? WEST : EAST);
        }
    }
}

/* Where the ground ends within a cell, the half of it that faces the edge holds no point. */
static bool ends_early(const struct slab *slab)
{
    static const uint32_t halves[] = {[EAST] = 0xa, [NORTH] = 0xc, [WEST] = 0x5, [SOUTH] = 0x3};
    for (uint32_t way = 0; way < 8; way += 2)
        if (slab->patch.neighbours[way] == WEND_NO_PATCH && !(slab->quarters & halves[way]))
            return true;
    return false;
}

/* The tilt is by least squares over the linked ground round it. The plane goes through its own
 * seat, so that a step stays where it is. */
static void fit_plane(const struct place *at)
{
    const double in_a_line = 1e-3;
    wend_patch *patch = &at->slab->patch;
    if (patch->kind == WEND_PATCH_OBSTACLE)
        return;
    struct moments sums = {0};
    uint32_t above = at->number, below = at->number;
    add_row(&sums, at, at->number, 0);
    for (int32_t row = 1; row <= at->rules->fit_cells; row++) {
        above = linked(at->sheet, above, NORTH);
        below = linked(at->sheet, below, SOUTH);
        add_row(&sums, at, above, row);
        add_row(&sums, at, below, -row);
    }
    double xx = sums.xx - sums.x * sums.x / sums.count, xy = sums.xy - sums.x * sums.y / sums.count;
    double yy = sums.yy - sums.y * sums.y / sums.count, xz = sums.xz - sums.x * sums.z / sums.count;
    double yz = sums.yz - sums.y * sums.z / sums.count, determinant = xx * yy - xy * xy;
    if (ends_early(at->slab) || sums.support < at->rules->options.min_support ||
        determinant <= in_a_line * (xx + yy) * (xx + yy)) {
        patch->kind = WEND_PATCH_UNKNOWN;
        return;
    }
    patch->rise_x = (float)((xz * yy - yz * xy) / determinant);
    patch->rise_y = (float)((yz * xx - xz * xy) / determinant);
    patch->z -= patch->rise_x * at->slab->seat.x + patch->rise_y * at->slab->seat.y;
    if (wend_norm(patch->rise_x, patch->rise_y) > at->rules->max_rise)
        patch->kind = WEND_PATCH_OBSTACLE;
}

/* With its brinks closed, no level has two drivable cells side by side that are not linked. So it
 * can be shown as a flat grid. */
static void judge_edges(const struct place *at)
{
    wend_patch *patch = &at->slab->patch;
    const struct sheet *sheet = at->sheet;
    for (uint32_t way = 0; way < 8 && wend_patch_is_drivable(patch); way += 2) {
        uint32_t link = patch->neighbours[way];
        size_t cell = cell_beside(at, way);
        bool is_seen = link != WEND_NO_PATCH && sheet->slabs[link].patch.kind != WEND_PATCH_UNKNOWN;
        if (link == WEND_NO_PATCH && cell != WEND_OFF_GRID)
            for (uint32_t i = sheet->first[cell]; i < sheet->first[cell + 1]; i++) {
                const wend_patch *other = &sheet->slabs[i].patch;
                is_seen |= other->bottom < patch->z + at->rules->height;
                if (sheet->slabs[i].seat.z < at->slab->seat.z &&
                    other->z + other->headroom > patch->z &&
                    (wend_patch_is_drivable(other) || other->kind == BRINK))
                    patch->kind = BRINK;
            }
        if (!is_seen && patch->kind != BRINK)
            patch->kind = WEND_PATCH_FRONTIER;
    }
}

static void cut_links(const struct place *at)
{
    wend_patch *patch = &at->slab->patch;
    if (patch->kind == BRINK)
        patch->kind = WEND_PATCH_OBSTACLE;
    for (uint32_t way = 0; way < 8; way += 2)
        if (patch->neighbours[way] != WEND_NO_PATCH &&
            !(wend_patch_is_drivable(patch) &&
              wend_patch_is_drivable(&at->sheet->slabs[patch->neighbours[way]].patch)))
            patch->neighbours[way] = WEND_NO_PATCH;
}

static void link_corners(const struct place *at)
{
    uint32_t *links = at->slab->patch.neighbours;
    for (uint32_t way = 1; way < 8; way += 2) {
        uint32_t before = way - 1, after = (way + 1) % 8;
        uint32_t corner = linked(at->sheet, links[before], after);
        links[way] = corner == linked(at->sheet, links[after], before) ? corner : WEND_NO_PATCH;
    }
}

static bool is_at_edge(const wend_patch *patch)
{
    for (uint32_t way = 0; way < 8; way++)
        if (patch->neighbours[way] == WEND_NO_PATCH)
            return true;
    return false;
}

static bool lower_distance(struct sheet *sheet, struct terrain_scratch *scratch, size_t *count,
                           uint32_t number, float distance)
{
    if (number == WEND_NO_PATCH || distance >= sheet->slabs[number].patch.distance)
        return true;
    if (!WEND_RESERVE(scratch->queue, scratch->queue_capacity, *count + 1))
        return false;
    sheet->slabs[number].patch.distance = distance;
    scratch->queue[(*count)++] = number;
    return true;
}

static bool measure_distances(struct sheet *sheet, const struct terrain_rules *rules,
                              struct terrain_scratch *scratch)
{
    float side = (float)(rules->resolution / WEND_OCTILE_EXCESS);
    const float steps[] = {side, (float)WEND_SQRT2 * side};
    size_t count = 0;
    for (uint32_t i = 0; i < sheet->count; i++) {
        wend_patch *patch = &sheet->slabs[i].patch;
        patch->distance = wend_patch_is_drivable(patch) ? (float)rules->distance_limit : 0;
        if (is_at_edge(patch) &&
            !lower_distance(sheet, scratch, &count, i, (float)rules->resolution / 2))
            return false;
    }
    for (size_t done = 0; done < count; done++) {
        const wend_patch *patch = &sheet->slabs[scratch->queue[done]].patch;
        for (uint32_t way = 0; way < 8; way++)
            if (!lower_distance(sheet, scratch, &count, patch->neighbours[way],
                                patch->distance + steps[way % 2]))
                return false;
    }
    return true;
}

bool wend_sheet_judge(struct sheet *sheet, const struct terrain_rules *rules,
                      struct terrain_scratch *scratch)
{
    for_each_slab(sheet, rules, link_sides);
    for_each_slab(sheet, rules, fit_plane);
    for_each_slab(sheet, rules, judge_edges);
    for_each_slab(sheet, rules, cut_links);
    for_each_slab(sheet, rules, link_corners);
    return measure_distances(sheet, rules, scratch);
}
