/* The readers, each alone on the search path, behind the host's own sink. */
#include "fuzz/fuzz.h"
#include "host/locations.h"

#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wend/kit/grid.h>

static void check_map(const wend_map *map)
{
    const size_t quick_cells = 1 << 16;
    size_t cells = wend_cell_count(&map->grid);
    REQUIRE(map->grid.width > 0 && map->grid.height > 0 && map->grid.resolution > 0);
    REQUIRE(wend_pose_is_finite(map->grid.origin));
    for (size_t i = 0; map->occupancy && i < cells && i < quick_cells; i++)
        REQUIRE(map->occupancy[i] <= WEND_OCCUPANCY_FULL ||
                map->occupancy[i] == WEND_OCCUPANCY_UNKNOWN);
    for (const wend_shape *shape = map->shapes;
         map->shapes && shape < map->shapes + map->shape_count; shape++)
        REQUIRE(isfinite(shape->bounds.min.x + shape->bounds.min.y) &&
                isfinite(shape->bounds.max.x + shape->bounds.max.y));
    for (size_t i = 0; i < 3 * map->cloud_count; i++)
        REQUIRE(isfinite(map->cloud[i]));
}

static wend_status read_with(const char *reader, const char *path, wend_error *error)
{
    char library[PATH_MAX], link[PATH_MAX];
    snprintf(library, sizeof library, "%s/%s.so", shipped_plugin_folder(), reader);
    snprintf(link, sizeof link, "%s/%s.so", reader, reader);
    REQUIRE(is_file(link) || (mkdir(reader, 0777) == 0 && symlink(library, link) == 0));

    struct map *map = NULL;
    TRY(map_read(&(struct services){.search = {&reader, 1}, .resolution = 0.25}, path, &map,
                 error));
    check_map(&map->data);
    map_free(map);
    return WEND_OK;
}

wend_status fuzz_ros_map(wend_bytes input, wend_error *error)
{
    fuzz_write_text("greys.pgm", "P2 3 2 255 0 50 100 205 254 255\n");
    return read_with("ros_map", fuzz_write("map.yaml", input), error);
}

wend_status fuzz_image(wend_bytes input, wend_error *error)
{
    fuzz_write("image", input);
    return read_with("ros_map",
                     fuzz_write_text("map.yaml", "{image: image, resolution: 1, origin: [0, 0]}"),
                     error);
}

wend_status fuzz_shape_map(wend_bytes input, wend_error *error)
{
    return read_with("shape_map", fuzz_write("map.yaml", input), error);
}

wend_status fuzz_polygon_list(wend_bytes input, wend_error *error)
{
    return read_with("polygon_list", fuzz_write("map.yaml", input), error);
}

wend_status fuzz_point_list(wend_bytes input, wend_error *error)
{
    return read_with("point_list", fuzz_write("map.csv", input), error);
}

wend_status fuzz_moving_ai(wend_bytes input, wend_error *error)
{
    return read_with("moving_ai", fuzz_write("map.map", input), error);
}

wend_status fuzz_pcd(wend_bytes input, wend_error *error)
{
    return read_with("pcd", fuzz_write("map.pcd", input), error);
}

wend_status fuzz_ply(wend_bytes input, wend_error *error)
{
    return read_with("ply", fuzz_write("map.ply", input), error);
}
