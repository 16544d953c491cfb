/* Draws a picture into pixels, with smooth edges, and has libpng store them. */
#include "picture/picture.h"

#ifdef WEND_HAS_PNG

#include <png.h>
#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/polygon.h>

struct canvas {
    wend_grid pixels; /* at a resolution of 1 */
    uint8_t *rgb;
    float *cover; /* by the figure being drawn, so that it never doubles over itself */
    wend_rect touched;
};

static double channel_of(uint32_t colour, int channel)
{
    return colour >> 8 * (2 - channel) & 0xff;
}

static uint32_t colour_at(const struct picture *picture, double x, double y)
{
    const wend_grid *grid = &picture->world->grid;
    size_t cell = wend_cell_at(
        grid, wend_into(picture->local, (wend_point){x / picture->scale, -y / picture->scale}));
    if (cell == WEND_OFF_GRID || picture->world->surface)
        return PICTURE_OUTSIDE;
    return picture_cell_colour(picture->world, (int32_t)(cell % (size_t)grid->width),
                               (int32_t)(cell / (size_t)grid->width));
}

/* Where a pixel covers several cells it averages them, so that thin walls stay visible. */
static void draw_cells(const struct picture *picture, struct canvas *canvas)
{
    int side = (int)wend_clamp(ceil(1 / (picture->scale * picture->world->grid.resolution)), 1, 6);
    for (int32_t y = 0; y < picture->height; y++) {
        for (int32_t x = 0; x < picture->width; x++) {
            double sums[3] = {0};
            for (int i = 0; i < side * side; i++) {
                int row = i / side;
                uint32_t colour =
                    colour_at(picture, x + (i % side + 0.5) / side, y + (row + 0.5) / side);
                for (int channel = 0; channel < 3; channel++)
                    sums[channel] += channel_of(colour, channel);
            }
            uint8_t *pixel = canvas->rgb + 3 * wend_cell_index(&canvas->pixels, x, y);
            for (int channel = 0; channel < 3; channel++)
                pixel[channel] = (uint8_t)(sums[channel] / (side * side));
        }
    }
}

/* Covers all within `half_width` of a segment, or of a filled polygon. */
static void cover(struct canvas *canvas, wend_polygon outline, double half_width)
{
    wend_rect area = wend_cells_under(&canvas->pixels,
                                      wend_box_grown(wend_polygon_bounds(outline), half_width + 1));
    canvas->touched = wend_rect_union(canvas->touched, area);
    for (int32_t y = area.y0; y < area.y1; y++) {
        for (int32_t x = area.x0; x < area.x1; x++) {
            double distance =
                wend_polygon_distance(outline, wend_cell_centre(&canvas->pixels, x, y));
            float *share = &canvas->cover[wend_cell_index(&canvas->pixels, x, y)];
            *share = (float)wend_clamp(half_width + 0.5 - distance, *share, 1);
        }
    }
}

static void apply_pen(struct canvas *canvas, struct pen pen)
{
    for (int32_t y = canvas->touched.y0; y < canvas->touched.y1; y++) {
        for (int32_t x = canvas->touched.x0; x < canvas->touched.x1; x++) {
            size_t index = wend_cell_index(&canvas->pixels, x, y);
            double share = pen.opacity * canvas->cover[index];
            uint8_t *pixel = canvas->rgb + 3 * index;
            for (int channel = 0; channel < 3 && share > 0; channel++)
                pixel[channel] = (uint8_t)lround(
                    pixel[channel] + share * (channel_of(pen.colour, channel) - pixel[channel]));
            canvas->cover[index] = 0;
        }
    }
    canvas->touched = (wend_rect){0};
}

static void draw_figure(struct canvas *canvas, const struct figure *figure)
{
    /* A filled shape gets a hairline too, or a sliver of a wall would vanish. */
    const double hairline = 0.25;
    if (figure->pen.width == 0)
        cover(canvas, (wend_polygon){figure->points, (uint32_t)figure->count}, hairline);
    size_t stride = figure->kind == FIGURE_SEGMENTS ? 2 : 1;
    for (size_t i = 0; figure->pen.width > 0 && i + (figure->kind != FIGURE_LOOP) < figure->count;
         i += stride) {
        wend_point ends[] = {figure->points[i], figure->points[(i + 1) % figure->count]};
        cover(canvas, (wend_polygon){ends, 2}, figure->pen.width / 2);
    }
    apply_pen(canvas, figure->pen);
}

bool picture_write_png(const struct picture *picture, FILE *stream)
{
    struct canvas canvas = {
        .pixels = {.resolution = 1, .width = picture->width, .height = picture->height}};
    canvas.rgb = calloc(wend_cell_count(&canvas.pixels), 3);
    canvas.cover = calloc(wend_cell_count(&canvas.pixels), sizeof *canvas.cover);
    bool is_written = canvas.rgb && canvas.cover;
    if (is_written) {
        draw_cells(picture, &canvas);
        for (size_t i = 0; i < picture->count; i++)
            draw_figure(&canvas, &picture->figures[i]);
        png_image image = {.version = PNG_IMAGE_VERSION,
                           .width = (png_uint_32)picture->width,
                           .height = (png_uint_32)picture->height,
                           .format = PNG_FORMAT_RGB};
        is_written = png_image_write_to_stdio(&image, stream, 0, canvas.rgb, 0, NULL);
    }
    free(canvas.rgb);
    free(canvas.cover);
    return is_written;
}

#else

bool picture_write_png(const struct picture *picture, FILE *stream)
{
    (void)picture;
    (void)stream;
    return false;
}

#endif
