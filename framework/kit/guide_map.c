#include "guide_cells.h"
#include "overlap.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>

/* A wall keeps the disc out of a band two radii wide, which still parts cells this big. */
static const double CELL_IN_RADII = 1.4;

struct survey {
    const wend_world *world;
    wend_guide_map *map;
    wend_guide_options options;
    double radius;        /* of the disc, with the padding */
    float least_distance; /* at a cell's centre, for the disc to perhaps fit in the cell */
    float easy_distance;  /* for it to fit with a little to spare */
};

static bool may_fit(const struct survey *survey, int32_t x, int32_t y)
{
    const wend_world *world = survey->world;
    return world->distance[wend_cell_index(&world->grid, x, y)] >= survey->least_distance &&
           !wend_is_solid(world, x, y);
}

static bool fits_easily(const struct survey *survey, int32_t x, int32_t y)
{
    return survey->world->distance[wend_cell_index(&survey->world->grid, x, y)] >=
           survey->easy_distance;
}

static wend_rect world_cells_of(const struct survey *survey, int32_t x, int32_t y)
{
    int32_t scale = survey->map->scale;
    wend_rect cells = {(x - 1) * scale, (y - 1) * scale, x * scale, y * scale};
    return wend_rect_intersection(cells, wend_grid_rect(&survey->world->grid));
}

/* The exact test for the edge that a cell shares with the one a step back. Every point of the edge
 * is within a quarter of a cell of one of the two that are tried. */
static bool fits_on_edge(const struct survey *survey, int32_t x, int32_t y, int direction)
{
    const wend_grid *grid = &survey->world->grid;
    double quarter = grid->resolution / 4, radius = survey->radius - quarter;
    double step_x = STEP_X[direction] * quarter, step_y = STEP_Y[direction] * quarter;
    wend_point centre = wend_cell_centre(grid, x, y);
    for (int side = -1; side <= 1; side += 2) {
        wend_point point = {centre.x - 2 * step_x + side * step_y,
                            centre.y - 2 * step_y + side * step_x};
        if (radius <= 0 || !wend_convex_touches(survey->world, (wend_polygon){&point, 1}, radius))
            return true;
    }
    return false;
}

/* Whether the disc might cross one side of a coarse cell. */
static bool may_cross(const struct survey *survey, wend_rect cells, int direction)
{
    int32_t step_x = STEP_X[direction], step_y = STEP_Y[direction];
    wend_rect beyond = {cells.x0 + step_x, cells.y0 + step_y, cells.x1 + step_x, cells.y1 + step_y};
    if (step_x)
        beyond.x1 = (beyond.x0 = step_x > 0 ? cells.x1 : cells.x0 - 1) + 1;
    else
        beyond.y1 = (beyond.y0 = step_y > 0 ? cells.y1 : cells.y0 - 1) + 1;
    beyond = wend_rect_intersection(beyond, wend_grid_rect(&survey->world->grid));
    /* Exact tests are dear, so they wait until the whole side has turned out to be tight. */
    for (int exactly = 0; exactly <= 1; exactly++)
        for (int32_t y = beyond.y0; y < beyond.y1; y++)
            for (int32_t x = beyond.x0; x < beyond.x1; x++)
                if (may_fit(survey, x, y) && may_fit(survey, x - step_x, y - step_y) &&
                    (exactly ? fits_on_edge(survey, x, y, direction)
                             : fits_easily(survey, x, y) &&
                                   fits_easily(survey, x - step_x, y - step_y)))
                    return true;
    return false;
}

/* A coarse cell is judged by its best places: the roomiest and the cheapest. */
static uint8_t weigh(const struct survey *survey, wend_rect cells)
{
    const wend_world *world = survey->world;
    float roomiest = 0;
    uint8_t cheapest = WEND_COST_MAX_SOFT;
    for (int32_t y = cells.y0; y < cells.y1; y++) {
        size_t row = wend_cell_index(&world->grid, 0, y);
        for (size_t cell = row + (size_t)cells.x0; cell < row + (size_t)cells.x1; cell++) {
            uint8_t cost = world->cost[cell] == WEND_COST_UNKNOWN && world->distance[cell] > 0
                               ? WEND_COST_FREE
                               : world->cost[cell];
            roomiest = world->distance[cell] > roomiest ? world->distance[cell] : roomiest;
            cheapest = cost < cheapest ? cost : cheapest;
        }
    }
    double factor = 1 + survey->options.cost_weight * wend_soft_cost(cheapest) +
                    (roomiest < survey->easy_distance ? survey->options.squeeze_cost : 0);
    return (uint8_t)wend_min(factor * PLAIN_WEIGHT, UINT8_MAX);
}

static struct wend_guide_cell *cell_at(const wend_guide_map *map, int32_t x, int32_t y)
{
    return &map->cells[(size_t)y * (size_t)map->width + (size_t)x];
}

/* Once there are too many to list, or no memory for them, none are known. */
static void note_opening(wend_guide_map *map, int32_t x, int32_t y)
{
    const size_t most = 1 << 16;
    if (map->openings_since != map->revision)
        return;
    if (map->opening_count < most &&
        WEND_RESERVE(map->openings, map->opening_capacity, map->opening_count + 1))
        map->openings[map->opening_count++] = (struct wend_guide_opening){x, y};
    else
        map->openings_since = map->revision + 1;
}

static bool survey_cell(const struct survey *survey, int32_t x, int32_t y)
{
    const unsigned diagonals = 0xaa;
    struct wend_guide_cell *cell = cell_at(survey->map, x, y), before = *cell;
    wend_rect cells = world_cells_of(survey, x, y);
    unsigned links = cell->links & diagonals;
    for (int direction = EAST; direction < DIRECTIONS; direction += 2)
        links |= (unsigned)may_cross(survey, cells, direction) << direction;
    *cell = (struct wend_guide_cell){(uint8_t)links, weigh(survey, cells)};
    if (cell->links & ~before.links || cell->weight < before.weight)
        note_opening(survey->map, x, y);
    return cell->links != before.links || cell->weight != before.weight;
}

static bool leads_on(const wend_guide_map *map, int32_t x, int32_t y, int first, int second)
{
    return cell_at(map, x, y)->links >> first & 1 &&
           cell_at(map, x + STEP_X[first], y + STEP_Y[first])->links >> second & 1;
}

/* A diagonal is open where both ways round it are. */
static void link_diagonals(wend_guide_map *map, int32_t x, int32_t y)
{
    struct wend_guide_cell *cell = cell_at(map, x, y);
    for (int diagonal = 1; diagonal < DIRECTIONS; diagonal += 2) {
        int one = diagonal - 1, other = (diagonal + 1) % DIRECTIONS;
        bool open = leads_on(map, x, y, one, other) && leads_on(map, x, y, other, one);
        cell->links = (uint8_t)((cell->links & ~(1U << diagonal)) | (unsigned)open << diagonal);
    }
}

static bool lay_out(wend_guide_map *map, const wend_world *world, const wend_body *body)
{
    const wend_grid *grid = &world->grid;
    double radius = body->core.radius + world->padding;
    map->core = body->core;
    map->scale = (int32_t)wend_clamp(CELL_IN_RADII * radius / grid->resolution + 0.5, 1, 1024);
    map->cell_size = map->scale * grid->resolution;
    map->width = (grid->width + map->scale - 1) / map->scale + 2;
    map->height = (grid->height + map->scale - 1) / map->scale + 2;
    size_t count = (size_t)map->width * (size_t)map->height;
    if (!WEND_RESERVE(map->cells, map->capacity, count)) {
        map->width = map->height = 0;
        return false;
    }
    memset(map->cells, 0, count * sizeof *map->cells);
    return true;
}

bool wend_guide_map_update(wend_guide_map *map, const wend_world *world, const wend_body *body,
                           wend_guide_options options, wend_rect changed)
{
    wend_rect whole = wend_grid_rect(&world->grid);
    bool differs = map->width == 0 || memcmp(&changed, &whole, sizeof whole) == 0;
    if (differs && !lay_out(map, world, body))
        return false;
    double radius = wend_min(map->core.radius + world->padding, world->distance_limit);
    changed = wend_rect_grown(&world->grid, differs ? whole : changed,
                              2 + (int32_t)(radius / world->grid.resolution));
    if (wend_rect_is_empty(changed))
        return true;

    map->opening_count = 0;
    map->openings_since = map->revision + differs;
    struct survey survey = {world,
                            map,
                            options,
                            radius,
                            (float)(radius - wend_distance_shortfall(world)),
                            (float)(radius + world->grid.resolution / 2)};
    wend_rect area = {changed.x0 / map->scale + 1, changed.y0 / map->scale + 1,
                      (changed.x1 - 1) / map->scale + 2, (changed.y1 - 1) / map->scale + 2};
    for (int32_t y = area.y0; y < area.y1; y++)
        for (int32_t x = area.x0; x < area.x1; x++)
            differs |= survey_cell(&survey, x, y);
    for (int32_t y = area.y0 - 1; y <= area.y1; y++)
        for (int32_t x = area.x0 - 1; x <= area.x1; x++)
            link_diagonals(map, x, y);
    map->revision += differs;
    return true;
}

void wend_guide_map_free(wend_guide_map *map)
{
    free(map->cells);
    free(map->openings);
    *map = (wend_guide_map){0};
}
