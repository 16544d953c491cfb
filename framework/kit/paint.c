#include <string.h>
#include <wend/kit/memory.h>
#include <wend/kit/paint.h>
#include <wend/kit/polygon.h>

/* Raises each cost as wend_raise_cost would, but with no branches, so that it vectorises. */
static void paint_row(const uint8_t *restrict occupancy, uint8_t *restrict cost, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        uint8_t own = wend_cost_of_occupancy(occupancy[i]), higher = own > cost[i] ? own : cost[i];
        bool is_lethal = (own == WEND_COST_LETHAL) | (cost[i] == WEND_COST_LETHAL);
        cost[i] = is_lethal ? WEND_COST_LETHAL : higher;
    }
}

wend_status wend_paint_map(wend_canvas *canvas, const wend_map *map, wend_error *error)
{
    wend_rect area = canvas->area;
    for (int32_t y = area.y0; map->occupancy && y < area.y1; y++) {
        size_t first = wend_cell_index(&map->grid, area.x0, y);
        paint_row(map->occupancy + first, canvas->cost + first, area.x1 - area.x0);
    }
    if (!canvas->add_shapes(canvas, map->shapes, map->shape_count))
        return wend_out_of_memory(error);
    return WEND_OK;
}

struct brush {
    const wend_grid *grid;
    wend_rect area;
    uint8_t *cost;
};

static void paint_run(const struct brush *brush, int32_t y, double from_x, double to_x)
{
    int32_t first =
        (int32_t)wend_clamp(from_x / brush->grid->resolution, brush->area.x0, brush->area.x1);
    int32_t end =
        (int32_t)wend_clamp(to_x / brush->grid->resolution + 1, brush->area.x0, brush->area.x1);
    if (first < end)
        memset(brush->cost + wend_cell_index(brush->grid, first, y), WEND_COST_LETHAL,
               (size_t)(end - first));
}

static void paint_circle(const struct brush *brush, wend_point centre, double radius)
{
    double size = brush->grid->resolution;
    for (int32_t y = brush->area.y0; y < brush->area.y1; y++) {
        double rise = wend_clamp(centre.y, y * size, (y + 1) * size) - centre.y;
        double half_width = sqrt(wend_max(radius * radius - rise * rise, 0));
        paint_run(brush, y, centre.x - half_width, centre.x + half_width);
    }
}

static void paint_edge(const struct brush *brush, wend_point a, wend_point b)
{
    double size = brush->grid->resolution;
    wend_box box = wend_box_with((wend_box){a, a}, b);
    wend_rect rows = wend_rect_intersection(wend_cells_under(brush->grid, box), brush->area);
    for (int32_t y = rows.y0; y < rows.y1; y++) {
        double enters = a.y == b.y ? 0 : wend_clamp((y * size - a.y) / (b.y - a.y), 0, 1);
        double leaves = a.y == b.y ? 1 : wend_clamp(((y + 1) * size - a.y) / (b.y - a.y), 0, 1);
        double x0 = a.x + enters * (b.x - a.x), x1 = a.x + leaves * (b.x - a.x);
        paint_run(brush, y, wend_min(x0, x1), wend_max(x0, x1));
    }
}

/* With the outline painted, each unpainted run lies wholly inside or wholly outside. */
static void fill_inside(const struct brush *brush, wend_polygon outline)
{
    for (int32_t y = brush->area.y0; y < brush->area.y1; y++) {
        uint8_t *row = brush->cost + wend_cell_index(brush->grid, 0, y);
        for (int32_t x = brush->area.x0; x < brush->area.x1; x++) {
            int32_t first = x;
            while (x < brush->area.x1 && row[x] != WEND_COST_LETHAL)
                x++;
            if (x > first &&
                wend_polygon_contains(outline, wend_cell_centre(brush->grid, first, y)))
                memset(row + first, WEND_COST_LETHAL, (size_t)(x - first));
        }
    }
}

void wend_paint_shape(const wend_grid *grid, wend_rect area, const wend_shape *shape, uint8_t *cost)
{
    struct brush brush = {grid, wend_rect_intersection(area, wend_cells_under(grid, shape->bounds)),
                          cost};
    wend_polygon outline = shape->outline;
    if (wend_rect_is_empty(brush.area))
        return;
    if (outline.count == 0) {
        paint_circle(&brush, shape->centre, shape->radius);
        return;
    }
    for (uint32_t i = 0; i < outline.count; i++)
        paint_edge(&brush, outline.points[i], outline.points[(i + 1) % outline.count]);
    fill_inside(&brush, outline);
}

wend_shape wend_polygon_shape(wend_polygon outline)
{
    return (wend_shape){.outline = outline, .bounds = wend_polygon_bounds(outline)};
}

wend_shape wend_circle_shape(wend_point centre, double radius)
{
    return (wend_shape){.centre = centre,
                        .radius = radius,
                        .bounds = wend_box_grown((wend_box){centre, centre}, radius)};
}
