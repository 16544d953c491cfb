#include <wend/kit/grid.h>

static int32_t least(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static int32_t most(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

wend_rect wend_rect_union(wend_rect a, wend_rect b)
{
    if (wend_rect_is_empty(a))
        return b;
    if (wend_rect_is_empty(b))
        return a;
    return (wend_rect){least(a.x0, b.x0), least(a.y0, b.y0), most(a.x1, b.x1), most(a.y1, b.y1)};
}

wend_rect wend_rect_intersection(wend_rect a, wend_rect b)
{
    wend_rect both = {most(a.x0, b.x0), most(a.y0, b.y0), least(a.x1, b.x1), least(a.y1, b.y1)};
    return wend_rect_is_empty(both) ? (wend_rect){0} : both;
}

wend_rect wend_rect_grown(const wend_grid *grid, wend_rect rect, int32_t cells)
{
    if (wend_rect_is_empty(rect))
        return (wend_rect){0};
    wend_rect grown = {rect.x0 - cells, rect.y0 - cells, rect.x1 + cells, rect.y1 + cells};
    return wend_rect_intersection(grown, wend_grid_rect(grid));
}

wend_rect wend_cells_under(const wend_grid *grid, wend_box box)
{
    /* Clamped before the conversion, which a far-off box would overflow. */
    double scale = 1 / grid->resolution;
    return (wend_rect){(int32_t)wend_clamp(box.min.x * scale, 0, grid->width),
                       (int32_t)wend_clamp(box.min.y * scale, 0, grid->height),
                       (int32_t)wend_clamp(box.max.x * scale + 1, 0, grid->width),
                       (int32_t)wend_clamp(box.max.y * scale + 1, 0, grid->height)};
}
