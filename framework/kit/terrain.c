#include "terrain_sheet.h"

#include <stdlib.h>

/* Distances are kept this far beyond the robot's reach. */
static const double DISTANCE_BEYOND_M = 1;

enum { MAX_FIT_CELLS = 8 };

struct layout {
    wend_patch *patches;
    uint32_t *first;
    size_t patch_capacity, first_capacity;
};

struct wend_terrain {
    wend_surface surface;
    wend_grid grid;
    struct terrain_rules rules;
    struct bins bins[2]; /* the map's points, and the others */
    struct layout layout, spare;
    struct sheet sheet;
    struct terrain_scratch scratch;
};

/* Planes are fitted just widely enough that a lone step of the most height passes as a slope. */
static struct terrain_rules rules_for(const wend_robot *robot, double reach, double resolution,
                                      wend_terrain_options options)
{
    double max_rise = tan(robot->max_slope), across = 1.5 * robot->max_step / max_rise;
    double fit_cells = wend_clamp(ceil((across / resolution - 1) / 2), 1, MAX_FIT_CELLS);
    return (struct terrain_rules){options,
                                  resolution,
                                  robot->height,
                                  robot->max_step,
                                  max_rise,
                                  (int32_t)fit_cells,
                                  reach + wend_max(DISTANCE_BEYOND_M, resolution)};
}

/* How many squares of this many cells a side hold a point. */
static size_t count_occupied(const struct bins *bins, int32_t side)
{
    size_t count = 0;
    for (int32_t top = 0; top < bins->area.y1; top += side)
        for (int32_t left = 0; left < bins->area.x1; left += side) {
            size_t width = (size_t)wend_clamp_int(bins->area.x1 - left, 0, side);
            bool is_occupied = false;
            for (int32_t y = top; y < top + side && y < bins->area.y1 && !is_occupied; y++) {
                size_t cell = cell_in(bins->area, left, y);
                is_occupied = bins->first[cell + width] > bins->first[cell];
            }
            count += is_occupied;
        }
    return count;
}

static wend_status fail_too_fine(const wend_terrain *terrain, int32_t better_side,
                                 wend_error *error)
{
    return wend_fail(error, WEND_BAD_CONFIG,
                     "cells of %g m are too fine for the spacing of the map's points; try "
                     "world.resolution=%g",
                     terrain->grid.resolution, better_side * terrain->grid.resolution);
}

/* Halving the cells multiplies the occupied ones by 4 while points cover the ground, and by 1 once
 * each has a cell to itself. A lidar's map is dense at no size, so it gets the finest size that
 * would pass, and only once its points lie apart. */
static wend_status check_spacing(const wend_terrain *terrain, wend_error *error)
{
    const double apart = 1.3, too_sparse = 2, dense = 3;
    const int32_t widest = 256;
    const size_t enough_to_judge = 100;
    size_t fine = count_occupied(terrain->bins, 1);
    double own_ratio = 0;
    int32_t best_side = 0;
    for (int32_t side = 1; side <= widest && fine > 0; side *= 2) {
        size_t coarse = count_occupied(terrain->bins, 2 * side);
        double ratio = (double)fine / (double)coarse;
        own_ratio = side == 1 ? ratio : own_ratio;
        if (own_ratio >= too_sparse)
            return WEND_OK;
        if (ratio >= dense)
            return fail_too_fine(terrain, best_side > 0 && side > 4 * best_side ? best_side : side,
                                 error);
        if (best_side == 0 && ratio >= too_sparse && coarse >= enough_to_judge)
            best_side = side;
        fine = coarse;
    }
    return own_ratio < apart && best_side > 0 ? fail_too_fine(terrain, best_side, error) : WEND_OK;
}

/* Writes one cell of the spare layout. A link keeps its rank among the patches of its cell. */
static void copy_cell(wend_terrain *terrain, int32_t x, int32_t y, bool is_new)
{
    const struct sheet *sheet = &terrain->sheet;
    const uint32_t *from = is_new ? sheet->first : terrain->layout.first,
                   *to = terrain->spare.first;
    wend_rect whole = wend_grid_rect(&terrain->grid), source = is_new ? sheet->area : whole;
    size_t cell = cell_in(whole, x, y), first = from[cell_in(source, x, y)];
    for (uint32_t i = 0; i < to[cell + 1] - to[cell]; i++) {
        wend_patch patch =
            is_new ? sheet->slabs[first + i].patch : terrain->layout.patches[first + i];
        patch.cell = (uint32_t)cell;
        for (uint32_t way = 0; way < 8; way++) {
            int32_t next_x = x + wend_way_x(way), next_y = y + wend_way_y(way);
            if (patch.neighbours[way] != WEND_NO_PATCH)
                patch.neighbours[way] +=
                    to[cell_in(whole, next_x, next_y)] - from[cell_in(source, next_x, next_y)];
        }
        terrain->spare.patches[to[cell] + i] = patch;
    }
}

/* Puts the sheet's patches in place of the surface's, inside `fresh`. */
static bool splice(wend_terrain *terrain, wend_rect fresh)
{
    const wend_grid *grid = &terrain->grid;
    const struct sheet *sheet = &terrain->sheet;
    struct layout *spare = &terrain->spare, old = terrain->layout;
    if (!WEND_RESERVE(spare->first, spare->first_capacity, wend_cell_count(grid) + 1))
        return false;
    uint32_t count = spare->first[0] = 0;
    for (int32_t y = 0; y < grid->height; y++)
        for (int32_t x = 0; x < grid->width; x++) {
            size_t cell = wend_cell_index(grid, x, y);
            const uint32_t *first = cell_in(fresh, x, y) == WEND_OFF_GRID
                                        ? old.first + cell
                                        : sheet->first + cell_in(sheet->area, x, y);
            spare->first[cell + 1] = count += first[1] - first[0];
        }
    if (!WEND_RESERVE(spare->patches, spare->patch_capacity, (size_t)count + 1))
        return false;
    for (int32_t y = 0; y < grid->height; y++)
        for (int32_t x = 0; x < grid->width; x++)
            copy_cell(terrain, x, y, cell_in(fresh, x, y) != WEND_OFF_GRID);
    terrain->surface =
        (wend_surface){sizeof(wend_surface), count,        sizeof(wend_patch),
                       spare->patches,       spare->first, terrain->surface.revision + 1};
    terrain->layout = *spare;
    *spare = old;
    return true;
}

static void free_sheet(struct sheet *sheet)
{
    free(sheet->first);
    free(sheet->slabs);
    *sheet = (struct sheet){0};
}

bool wend_terrain_update(wend_terrain *terrain, wend_rect changed, const float *xyz, size_t count)
{
    /* A point bears on gaps, brinks and links a cell away each, then on planes and distances. */
    const struct terrain_rules *rules = &terrain->rules;
    int32_t bearing = 4 + rules->fit_cells +
                      (int32_t)ceil(WEND_OCTILE_EXCESS * rules->distance_limit / rules->resolution);
    wend_rect fresh = wend_rect_grown(&terrain->grid, changed, bearing);
    if (wend_rect_is_empty(fresh))
        return true;
    struct sheet *sheet = &terrain->sheet;
    sheet->area = wend_rect_grown(&terrain->grid, fresh, bearing);
    if (!wend_bins_fill(&terrain->bins[1], sheet->area, rules->resolution, xyz, count) ||
        !wend_sheet_find_slabs(sheet, rules, terrain->bins, &terrain->scratch))
        return false;
    /* The first sheet is the whole map, and far larger than those to come. */
    bool is_first = terrain->surface.revision == 0;
    if (is_first)
        free_sheet(&terrain->scratch.unfilled);
    bool has_memory = wend_sheet_judge(sheet, rules, &terrain->scratch) && splice(terrain, fresh);
    if (is_first)
        free_sheet(sheet);
    return has_memory;
}

static wend_status build(wend_terrain *terrain, const wend_map *map, wend_error *error)
{
    wend_rect whole = wend_grid_rect(&map->grid);
    if (!wend_bins_fill(terrain->bins, whole, map->grid.resolution, map->cloud, map->cloud_count))
        return wend_out_of_memory(error);
    wend_status status = check_spacing(terrain, error);
    if (status == WEND_OK && !wend_terrain_update(terrain, whole, NULL, 0))
        return wend_out_of_memory(error);
    return status;
}

wend_status wend_terrain_new(const wend_map *map, const wend_robot *robot,
                             wend_terrain_options options, wend_terrain **terrain,
                             wend_error *error)
{
    wend_body body;
    wend_body_init(&body, robot);
    if (body.reach > WEND_MAX_REACH_CELLS * map->grid.resolution)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "cells of %g m are too fine for this robot on a 3D map; try "
                         "world.resolution=%g, on its source if it is a saved map",
                         map->grid.resolution, ceil(100 * body.reach / WEND_MAX_REACH_CELLS) / 100);
    wend_terrain *made = calloc(1, sizeof *made);
    if (!made)
        return wend_out_of_memory(error);
    made->grid = map->grid;
    made->rules = rules_for(robot, body.reach, map->grid.resolution, options);
    wend_status status = build(made, map, error);
    if (status == WEND_OK)
        *terrain = made;
    else
        wend_terrain_free(made);
    return status;
}

const wend_surface *wend_terrain_surface(const wend_terrain *terrain)
{
    return &terrain->surface;
}

void wend_terrain_free(wend_terrain *terrain)
{
    if (!terrain)
        return;
    for (size_t i = 0; i < WEND_COUNT(terrain->bins); i++) {
        free(terrain->bins[i].first);
        free(terrain->bins[i].spots);
    }
    free(terrain->layout.patches);
    free(terrain->layout.first);
    free(terrain->spare.patches);
    free(terrain->spare.first);
    free_sheet(&terrain->sheet);
    free_sheet(&terrain->scratch.unfilled);
    free(terrain->scratch.column);
    free(terrain->scratch.queue);
    free(terrain);
}
