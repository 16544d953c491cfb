#include "bench/scenery.h"

#include "bench/digest.h"

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/text.h>

enum { LONGEST_SIDE = 1200 };

/* Where cells are merged, the later letter wins. Those from LOWEST up are heights of a 3D map. */
enum { FREE = 'a', UNKNOWN = 'b', LOWEST = 'c', SOLID = 'k' };

struct shades {
    char *cells;
    int32_t width, height, merged; /* cells of the map along each side of one of these */
};

static void darken(const struct shades *shades, int32_t x, int32_t y, int shade)
{
    char *cell = &shades->cells[y / shades->merged * shades->width + x / shades->merged];
    if (shade > *cell)
        *cell = (char)shade;
}

static void shade_cells(const struct shades *shades, const wend_map *map)
{
    for (int32_t y = 0; y < map->grid.height; y++) {
        for (int32_t x = 0; x < map->grid.width; x++) {
            uint8_t occupancy = map->occupancy[wend_cell_index(&map->grid, x, y)];
            if (occupancy >= WEND_OCCUPANCY_FULL)
                darken(shades, x, y, occupancy == WEND_OCCUPANCY_UNKNOWN ? UNKNOWN : SOLID);
        }
    }
}

static void shade_cloud(const struct shades *shades, const wend_map *map)
{
    const float *end = map->cloud + 3 * map->cloud_count;
    double low = INFINITY, high = -INFINITY;
    for (const float *point = map->cloud; point < end; point += 3) {
        low = wend_min(low, point[2]);
        high = wend_max(high, point[2]);
    }
    for (const float *point = map->cloud; point < end; point += 3) {
        size_t cell = wend_cell_at(&map->grid, (wend_point){point[0], point[1]});
        size_t width = (size_t)map->grid.width;
        double height = high > low ? (point[2] - low) / (high - low) : 0;
        if (cell != WEND_OFF_GRID)
            darken(shades, (int32_t)(cell % width), (int32_t)(cell / width),
                   LOWEST + (int)(height * (SOLID - 1 - LOWEST)));
    }
}

static void write_runs(FILE *stream, const char *cells)
{
    for (size_t count = 0; *cells; cells += count) {
        count = strspn(cells, (char[]){*cells, '\0'});
        fprintf(stream, "%c%zu", *cells, count);
    }
}

static void write_shape(FILE *stream, const wend_shape *shape)
{
    double radius = shape->radius;
    if (shape->outline.count == 0)
        fprintf(stream, "M%.3f %.3fa%g %g 0 0 0 %g 0a%g %g 0 0 0 %g 0", shape->centre.x - radius,
                shape->centre.y, radius, radius, 2 * radius, radius, radius, -2 * radius);
    for (uint32_t i = 0; i < shape->outline.count; i++)
        fprintf(stream, "%c%.3f %.3f", i ? 'L' : 'M', shape->outline.points[i].x,
                shape->outline.points[i].y);
    fputc('z', stream);
}

static uint64_t digest_map(const wend_map *map, const char *shapes)
{
    uint64_t digest = digest_bytes(digest_text(DIGEST_START, shapes), &map->grid, sizeof map->grid);
    if (map->occupancy)
        digest = digest_bytes(digest, map->occupancy, wend_cell_count(&map->grid));
    return digest_bytes(digest, map->cloud, 3 * map->cloud_count * sizeof *map->cloud);
}

static json_t *describe(const wend_map *map, const struct shades *shades)
{
    wend_bytes text = {0};
    FILE *stream = open_memstream(&text.data, &text.size);
    if (!stream)
        return NULL;
    write_runs(stream, shades->cells);
    fputc('\0', stream);
    for (uint32_t i = 0; i < map->shape_count; i++)
        write_shape(stream, &map->shapes[i]);

    json_t *scenery = NULL;
    if (fclose(stream) == 0) {
        const char *shapes = text.data + strlen(text.data) + 1;
        wend_pose origin = map->grid.origin;
        scenery = json_pack("{so s[fff] sf si si ss ss}", "digest",
                            digest_to_json(digest_map(map, shapes)), "origin", origin.x, origin.y,
                            origin.yaw, "cell_m", map->grid.resolution * shades->merged, "width",
                            shades->width, "height", shades->height, "cells", text.data, "shapes",
                            shapes);
    }
    free(text.data);
    return scenery;
}

json_t *scenery_of(const wend_map *map)
{
    int32_t width = map->grid.width, height = map->grid.height;
    int32_t merged = ((width > height ? width : height) - 1) / LONGEST_SIDE + 1;
    struct shades shades = {NULL, (width - 1) / merged + 1, (height - 1) / merged + 1, merged};
    size_t count = (size_t)shades.width * (size_t)shades.height;
    shades.cells = calloc(count + 1, 1);
    if (!shades.cells)
        return NULL;
    memset(shades.cells, FREE, count);
    if (map->occupancy)
        shade_cells(&shades, map);
    if (map->cloud_count > 0)
        shade_cloud(&shades, map);
    json_t *scenery = describe(map, &shades);
    free(shades.cells);
    return scenery;
}
