/* Each cell counts the beams that ended in it and those that reached it. */
#include "cli/localize_map.h"

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/view.h>

/* A wall stops well under all of the beams that reach its cells, since many graze it. A person who
 * walked by stopped fewer still. */
static const double OCCUPIED_SHARE = 0.25;

static const double MARGIN_M = 0.5;
static const double MOST_CELLS = 1e8;

/* Map frame. */
struct beam {
    wend_point from, to;
};

struct beams {
    struct beam *items;
    size_t count, capacity;
};

struct tally {
    uint32_t reached, ended;
};

static bool add_scan(struct beams *beams, const wend_sensor_frame *scan, wend_pose pose)
{
    if (!WEND_RESERVE(beams->items, beams->capacity, beams->count + scan->width))
        return false;
    wend_view view = wend_view_of(pose, scan->mount);
    for (uint32_t i = 0; i < scan->width; i++) {
        wend_vector seen;
        if (!wend_return_at(scan, i, 0, &seen))
            continue;
        seen = wend_along(view.origin, wend_view_turn(&view, seen), 1);
        struct beam beam = {{view.origin.x, view.origin.y}, {seen.x, seen.y}};
        if (isfinite(wend_distance(beam.from, beam.to)))
            beams->items[beams->count++] = beam;
    }
    return true;
}

static wend_status gather_beams(struct instance *driver, struct scan_choice choice,
                                struct beams *beams, uint64_t *scans, wend_error *error)
{
    struct playback playback;
    TRY(playback_begin(&playback, driver, choice, error));
    while (playback_next(&playback)) {
        wend_sensor_frame frame = {.size = sizeof frame};
        if (!driver->plugin.driver.next_frame ||
            !driver->plugin.driver.next_frame(driver->self, &frame) ||
            frame.kind != WEND_SENSOR_SCAN || !frame.values)
            continue;
        if (!add_scan(beams, &frame, playback.reference))
            return wend_out_of_memory(error);
        ++*scans;
    }
    return playback_end(&playback, error);
}

static wend_status fit_grid(const struct beams *beams, double resolution, wend_grid *grid,
                            wend_error *error)
{
    if (beams->count == 0)
        return wend_fail(error, WEND_BAD_FILE, "the chosen scans have no returns to make a map of");
    wend_box box = {beams->items->from, beams->items->from};
    for (size_t i = 0; i < beams->count; i++)
        box = wend_box_with(wend_box_with(box, beams->items[i].from), beams->items[i].to);
    box = wend_box_grown(box, MARGIN_M);

    wend_pose origin = {.x = floor(box.min.x / resolution) * resolution,
                        .y = floor(box.min.y / resolution) * resolution};
    double width = ceil((box.max.x - origin.x) / resolution);
    double height = ceil((box.max.y - origin.y) / resolution);
    if (!(width * height <= MOST_CELLS))
        return wend_fail(error, WEND_BAD_FILE,
                         "the scans span %.0f m by %.0f m, which is over %.0f cells; check the "
                         "reference poses, or raise world.resolution",
                         box.max.x - box.min.x, box.max.y - box.min.y, MOST_CELLS);
    *grid = (wend_grid){origin, resolution, (int32_t)width, (int32_t)height};
    return WEND_OK;
}

/* Steps of one cell along the beam's longer axis meet each row or column once. */
static void count_beam(const wend_grid *grid, struct beam beam, struct tally *tallies)
{
    wend_point end = {beam.to.x - grid->origin.x, beam.to.y - grid->origin.y};
    wend_point back = {beam.from.x - beam.to.x, beam.from.y - beam.to.y};
    double cells = wend_max(wend_max(fabs(back.x), fabs(back.y)) / grid->resolution, 1);
    for (int32_t step = 0; step <= (int32_t)cells; step++) {
        double share = step / cells;
        size_t cell =
            wend_cell_at(grid, (wend_point){end.x + share * back.x, end.y + share * back.y});
        if (cell != WEND_OFF_GRID) {
            tallies[cell].reached++;
            tallies[cell].ended += step == 0;
        }
    }
}

static uint8_t occupancy_of(struct tally tally)
{
    if (tally.reached == 0)
        return WEND_OCCUPANCY_UNKNOWN;
    return tally.ended > OCCUPIED_SHARE * tally.reached ? WEND_OCCUPANCY_FULL : WEND_OCCUPANCY_FREE;
}

static wend_status fill_grid(const struct beams *beams, wend_arena *arena, struct built_map *map,
                             wend_error *error)
{
    size_t cells = wend_cell_count(&map->grid);
    map->occupancy = wend_arena_array(arena, cells, 1);
    struct tally *tallies = wend_arena_array(arena, cells, sizeof *tallies);
    if (!map->occupancy || !tallies)
        return wend_out_of_memory(error);
    for (size_t i = 0; i < beams->count; i++)
        count_beam(&map->grid, beams->items[i], tallies);
    for (size_t i = 0; i < cells; i++)
        map->occupancy[i] = occupancy_of(tallies[i]);
    return WEND_OK;
}

static wend_status play_driver(struct instance *driver, struct scan_choice choice,
                               struct beams *beams, uint64_t *scans, wend_error *error)
{
    error->text[0] = '\0';
    TRY(instance_explain(driver, driver->plugin.driver.open(driver->self, error), error));
    wend_status status = gather_beams(driver, choice, beams, scans, error);
    driver->plugin.driver.close(driver->self);
    return status;
}

wend_status map_from_recording(wend_stack *stack, struct scan_choice choice, wend_arena *arena,
                               struct built_map *map, wend_error *error)
{
    *map = (struct built_map){0};
    struct instance *driver = NULL;
    TRY(instance_create(stack->components[WEND_KIND_DRIVER].items, &stack->services, &stack->robot,
                        &driver, error));
    struct beams beams = {0};
    wend_status status = play_driver(driver, choice, &beams, &map->scans, error);
    if (status == WEND_OK)
        status = fit_grid(&beams, stack->settings.world.resolution, &map->grid, error);
    if (status == WEND_OK)
        status = fill_grid(&beams, arena, map, error);
    free(beams.items);
    instance_destroy(driver);
    return status;
}
