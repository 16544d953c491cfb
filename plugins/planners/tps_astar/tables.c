#include "tables.h"

#include <stdlib.h>
#include <string.h>

/* Cells are a small part of the body's width, unless a table would outgrow the cache. */
static const double CELLS_IN_CORE_RADIUS = 5, MOST_CELLS_IN_RANGE = 64;

static wend_box footprint_bounds(const wend_robot *robot, wend_frame frame)
{
    const wend_polygon *outline = &robot->footprint;
    wend_point first = wend_out_of(frame, outline->count ? outline->points[0] : robot->centre);
    wend_box box = {first, first};
    for (uint32_t i = 1; i < outline->count; i++)
        box = wend_box_with(box, wend_out_of(frame, outline->points[i]));
    return wend_box_grown(box, outline->count ? 0 : robot->radius);
}

/* A tick stands for all the motion within half a tick of it. */
static double blur_of(const struct trajectory *trajectory, double margin)
{
    return margin + trajectory->travel / TICKS / 2;
}

static void lay_out(struct table *table, const struct model *model, const struct family *family,
                    double margin)
{
    wend_box box = {{0, 0}, {0, 0}};
    table->range = 0;
    for (uint32_t k = 0; k < family->count; k++) {
        const struct trajectory *trajectory = &family->trajectories[k];
        double blur = blur_of(trajectory, margin);
        table->range = wend_max(table->range, trajectory->length + model->body.reach + blur);
        for (uint32_t tick = 0; tick <= TICKS; tick++) {
            wend_box own =
                wend_box_grown(footprint_bounds(model->robot, trajectory->frames[tick]), blur);
            box = wend_box_with(wend_box_with(box, own.min), own.max);
        }
    }
    table->cell_size = wend_max(model->body.core.radius / CELLS_IN_CORE_RADIUS,
                                table->range / MOST_CELLS_IN_RANGE);
    table->corner = box.min;
    table->width = 1 + (int32_t)((box.max.x - box.min.x) / table->cell_size);
    table->height = 1 + (int32_t)((box.max.y - box.min.y) / table->cell_size);
}

static int32_t cell_along(const struct table *table, double offset, int32_t count)
{
    return (int32_t)wend_clamp(offset / table->cell_size, 0, count - 1);
}

/* Stamps the footprint at each tick. `due` holds for each cell the first tick at which the body
 * might have come near enough, which spares most of the measuring. */
static void enter_trajectory(struct table *table, const wend_robot *robot,
                             const struct trajectory *trajectory, uint32_t k, double margin,
                             uint8_t *due)
{
    double blur = blur_of(trajectory, margin), size = table->cell_size;
    double too_near = blur + size * WEND_SQRT2 / 2, ticks_per_m = TICKS / trajectory->travel;
    for (uint32_t tick = 0; tick <= TICKS; tick++) {
        wend_frame frame = trajectory->frames[tick];
        wend_box box = wend_box_grown(footprint_bounds(robot, frame), blur);
        wend_rect area = {cell_along(table, box.min.x - table->corner.x, table->width),
                          cell_along(table, box.min.y - table->corner.y, table->height),
                          cell_along(table, box.max.x - table->corner.x, table->width) + 1,
                          cell_along(table, box.max.y - table->corner.y, table->height) + 1};
        for (int32_t y = area.y0; y < area.y1; y++)
            for (int32_t x = area.x0, cell = y * table->width + x; x < area.x1; x++, cell++) {
                if (due[cell] > tick)
                    continue;
                wend_point centre = {table->corner.x + (x + 0.5) * size,
                                     table->corner.y + (y + 0.5) * size};
                double gap = wend_footprint_distance(robot, wend_into(frame, centre)) - too_near;
                if (gap <= 0)
                    table->cells[cell].of[k] = (uint8_t)(tick > 0 ? tick - 1 : 0);
                due[cell] = (uint8_t)wend_min(gap <= 0 ? INFINITY : tick + 1 + gap * ticks_per_m,
                                              UINT8_MAX);
            }
    }
}

bool table_build(struct table *table, const struct model *model, const struct family *family,
                 double margin)
{
    lay_out(table, model, family, margin);
    size_t count = (size_t)table->width * (size_t)table->height;
    free(table->cells);
    table->cells = malloc(count * sizeof *table->cells);
    uint8_t *due = malloc(count);
    bool has_memory = table->cells && due;
    if (has_memory)
        memset(table->cells, TICKS, count * sizeof *table->cells);
    for (uint32_t k = 0; has_memory && k < family->count; k++) {
        memset(due, 0, count);
        enter_trajectory(table, model->robot, &family->trajectories[k], k, margin, due);
    }
    free(due);
    return has_memory;
}

struct free_ticks table_look_up(const struct table *table, const struct nearby *nearby)
{
    struct free_ticks least;
    memset(&least, TICKS, sizeof least);
    float left = (float)table->corner.x, bottom = (float)table->corner.y;
    float scale = (float)(1 / table->cell_size);
    float width = (float)table->width, height = (float)table->height;
    for (size_t i = 0; i < nearby->count; i++) {
        float x = (nearby->points[i].x - left) * scale, y = (nearby->points[i].y - bottom) * scale;
        if (x < 0 || y < 0 || x >= width || y >= height)
            continue;
        const struct free_ticks *cell = &table->cells[(int32_t)y * table->width + (int32_t)x];
        for (int k = 0; k < MAX_TRAJECTORIES; k++)
            least.of[k] = cell->of[k] < least.of[k] ? cell->of[k] : least.of[k];
    }
    return least;
}
