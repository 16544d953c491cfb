#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>
#include <wend/kit/output.h>
#include <wend/kit/ros_map.h>
#include <wend/kit/text.h>

/* The greys of ROS's own map saver. */
enum { OCCUPIED_GREY = 0, UNKNOWN_GREY = 205, FREE_GREY = 254 };

static bool has_degrees(const wend_grid *grid, const uint8_t *occupancy)
{
    for (size_t i = 0; i < wend_cell_count(grid); i++)
        if (occupancy[i] != WEND_OCCUPANCY_FREE && occupancy[i] < WEND_OCCUPANCY_FULL)
            return true;
    return false;
}

static void write_image(FILE *stream, const wend_grid *grid, const uint8_t *occupancy, bool is_raw)
{
    fprintf(stream, "P5\n%d %d\n255\n", grid->width, grid->height);
    for (int32_t y = grid->height - 1; y >= 0; y--) {
        for (int32_t x = 0; x < grid->width; x++) {
            uint8_t cell = occupancy[wend_cell_index(grid, x, y)];
            int grey = cell == WEND_OCCUPANCY_FREE   ? FREE_GREY
                       : cell == WEND_OCCUPANCY_FULL ? OCCUPIED_GREY
                                                     : UNKNOWN_GREY;
            putc_unlocked(is_raw ? cell : grey, stream);
        }
    }
}

/* As short as will read back the same. */
static void write_number(FILE *stream, const char *before, double number)
{
    char text[32];
    double read = NAN;
    for (int digits = 15; digits <= 17 && read != number; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, number);
        wend_parse_number(text, &read);
    }
    fprintf(stream, "%s%s", before, text);
}

static void write_header(FILE *stream, const char *image_path, const wend_grid *grid, bool is_raw)
{
    const char *slash = strrchr(image_path, '/');
    fputs("image: \"", stream);
    for (const char *at = slash ? slash + 1 : image_path; *at; at++)
        fprintf(stream, (unsigned char)*at < ' ' || *at == '"' ? "\\x%02x" : "%c", *at);
    fprintf(stream, "\"\nmode: %s\n", is_raw ? "raw" : "trinary");

    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), saved = uselocale(plain);
    write_number(stream, "resolution: ", grid->resolution);
    write_number(stream, "\norigin: [", grid->origin.x);
    write_number(stream, ", ", grid->origin.y);
    write_number(stream, ", ", grid->origin.yaw);
    uselocale(saved);
    freelocale(plain);
    fputs("]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n", stream);
}

/* The header is drafted first and put in place last, so a full disk leaves both files as
 * they were. */
static wend_status write_both(const char *path, const char *image_path, const wend_grid *grid,
                              const uint8_t *occupancy, wend_error *error)
{
    bool is_raw = has_degrees(grid, occupancy);
    wend_output header, image;
    wend_status status = wend_output_open(&header, path, error);
    if (status != WEND_OK)
        return status;
    write_header(header.stream, image_path, grid, is_raw);
    if (fflush(header.stream) != 0)
        return wend_output_commit(&header, error);

    if ((status = wend_output_open(&image, image_path, error)) == WEND_OK) {
        write_image(image.stream, grid, occupancy, is_raw);
        status = wend_output_commit(&image, error);
    }
    if (status == WEND_OK)
        return wend_output_commit(&header, error);
    wend_output_discard(&header);
    return status;
}

wend_status wend_check_ros_map_path(const char *path, wend_error *error)
{
    if (strchr(basename(path), '\\'))
        return wend_fail(error, WEND_BAD_CONFIG, "%s: a ROS map's name cannot hold a backslash",
                         path);
    if (wend_has_extension(path, ".yaml") || wend_has_extension(path, ".yml"))
        return WEND_OK;
    return wend_fail(error, WEND_BAD_CONFIG, "%s: a ROS map's name must end in .yaml", path);
}

wend_status wend_save_ros_map(const char *path, const wend_grid *grid, const uint8_t *occupancy,
                              wend_error *error)
{
    char *image_path = NULL;
    if (wend_check_ros_map_path(path, error) != WEND_OK)
        return WEND_BAD_CONFIG;
    if (asprintf(&image_path, "%.*s.pgm", (int)(strrchr(path, '.') - path), path) < 0)
        return wend_out_of_memory(error);
    wend_status status = write_both(path, image_path, grid, occupancy, error);
    free(image_path);
    return status;
}
