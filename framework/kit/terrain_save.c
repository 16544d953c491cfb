/* A 3D map as a PLY file of points, with its grid in a comment. */
#include "terrain_sheet.h"

#include <endian.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/output.h>

/* Part of the format: a lower robot could take the gaps that thinning leaves for headroom. */
static const double LEAST_HEIGHT_M = 0.1;

static void write_header(FILE *stream, const wend_grid *grid, size_t count)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), saved = uselocale(plain);
    fprintf(stream,
            "ply\nformat binary_little_endian 1.0\n"
            "comment wend_version 1\ncomment wend_grid %.17g %.17g %.17g %.17g %d %d\n"
            "element vertex %zu\nproperty double x\nproperty double y\nproperty float z\n"
            "end_header\n",
            grid->origin.x, grid->origin.y, grid->origin.yaw, grid->resolution, grid->width,
            grid->height, count);
    uselocale(saved);
    freelocale(plain);
}

/* In the map frame, a float would move some points across the edge of their cell. */
static void write_vertex(FILE *stream, wend_frame origin, double origin_z, struct spot spot)
{
    wend_point at = wend_out_of(origin, (wend_point){spot.x, spot.y});
    uint64_t place[2];
    uint32_t height;
    memcpy(place, (double[]){at.x, at.y}, sizeof place);
    memcpy(&height, &(float){(float)(origin_z + spot.z)}, sizeof height);
    fwrite((uint64_t[]){htole64(place[0]), htole64(place[1])}, sizeof place, 1, stream);
    fwrite(&(uint32_t){htole32(height)}, sizeof height, 1, stream);
}

static wend_status write_file(const char *path, const wend_grid *grid, const struct spot *spots,
                              size_t count, wend_error *error)
{
    wend_output output;
    wend_status status = wend_output_open(&output, path, error);
    if (status != WEND_OK)
        return status;
    write_header(output.stream, grid, count);
    wend_frame origin = wend_frame_of(grid->origin);
    for (size_t i = 0; i < count; i++)
        write_vertex(output.stream, origin, grid->origin.z, spots[i]);
    return wend_output_commit(&output, error);
}

wend_status wend_save_terrain(const char *path, const wend_map *map, wend_error *error)
{
    if (map->cloud_count == 0 || map->occupancy || map->shape_count > 0)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "%s: only a 3D map of points can be saved as PLY; name a .yaml file",
                         path);
    const wend_grid *grid = &map->grid;
    struct bins bins = {0};
    wend_status status =
        wend_bins_fill(&bins, wend_grid_rect(grid), grid->resolution, map->cloud, map->cloud_count)
            ? write_file(path, grid, bins.spots,
                         wend_bins_thin(&bins, grid->resolution, LEAST_HEIGHT_M), error)
            : wend_out_of_memory(error);
    free(bins.first);
    free(bins.spots);
    return status;
}
