#include "picture/picture.h"

enum { MAX_COLOURS = 16, WHITE = 0xffffff };

static size_t list_colours(const wend_world *world, uint32_t colours[MAX_COLOURS])
{
    size_t count = 0;
    for (int32_t y = 0; y < world->grid.height; y++) {
        for (int32_t x = 0; x < world->grid.width; x++) {
            uint32_t colour = picture_cell_colour(world, x, y);
            size_t at = 0;
            while (colour != WHITE && at < count && colours[at] != colour)
                at++;
            if (colour != WHITE && at == count && count < MAX_COLOURS)
                colours[count++] = colour;
        }
    }
    return count;
}

/* Each run of cells in a row is one stroke, a cell wide. */
static void write_runs(const wend_world *world, uint32_t colour, FILE *stream)
{
    fprintf(stream, "<path stroke=\"#%06x\" d=\"", colour);
    for (int32_t y = 0; y < world->grid.height; y++) {
        for (int32_t x = 0; x < world->grid.width; x++) {
            int32_t first = x;
            while (x < world->grid.width && picture_cell_colour(world, x, y) == colour)
                x++;
            if (x > first)
                fprintf(stream, "M%d %d.5h%d", first, y, x - first);
        }
    }
    fputs("\"/>\n", stream);
}

static void write_cells(const struct picture *picture, FILE *stream)
{
    const wend_grid *grid = &picture->world->grid;
    double cell = picture->scale * grid->resolution;
    wend_frame local = picture->local;
    fprintf(stream, "<g transform=\"matrix(%.9g %.9g %.9g %.9g %.3f %.3f)\"%s>\n", cell * local.cos,
            -cell * local.sin, -cell * local.sin, -cell * local.cos, picture->scale * local.x,
            -picture->scale * local.y, cell >= 1 ? " shape-rendering=\"crispEdges\"" : "");
    fprintf(stream, "<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n", grid->width,
            grid->height);
    uint32_t colours[MAX_COLOURS];
    for (size_t i = 0, count = list_colours(picture->world, colours); i < count; i++)
        write_runs(picture->world, colours[i], stream);
    fputs("</g>\n", stream);
}

static void write_figure(const struct figure *figure, FILE *stream)
{
    struct pen pen = figure->pen;
    if (pen.width > 0)
        fprintf(stream, "<path fill=\"none\" stroke=\"#%06x\" stroke-width=\"%g\"", pen.colour,
                pen.width);
    else /* The hairline closes the seams between shapes that abut. */
        fprintf(stream, "<path fill=\"#%06x\" stroke=\"#%06x\" stroke-width=\".5\"", pen.colour,
                pen.colour);
    fprintf(stream, " opacity=\"%g\" d=\"", pen.opacity);
    for (size_t i = 0; i < figure->count; i++) {
        bool moves = i == 0 || (figure->kind == FIGURE_SEGMENTS && i % 2 == 0);
        fprintf(stream, "%c%.1f %.1f", moves ? 'M' : 'L', figure->points[i].x, figure->points[i].y);
    }
    fputs(figure->kind == FIGURE_LOOP ? "z\"/>\n" : "\"/>\n", stream);
}

void picture_write_svg(const struct picture *picture, FILE *stream)
{
    fprintf(stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
            "%d\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#%06x\"/>\n",
            picture->width, picture->height, picture->width, picture->height, PICTURE_OUTSIDE);
    if (!picture->world->surface)
        write_cells(picture, stream);
    fputs("<g stroke-linecap=\"round\" stroke-linejoin=\"round\">\n", stream);
    for (size_t i = 0; i < picture->count; i++)
        write_figure(&picture->figures[i], stream);
    fputs("</g>\n</svg>\n", stream);
}
