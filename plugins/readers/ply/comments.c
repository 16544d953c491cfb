#include "comments.h"

#include <strings.h>

enum { NEWEST_VERSION = 1 };
enum { ORIGIN_X = 2, ORIGIN_Y, YAW, RESOLUTION, WIDTH, HEIGHT, GRID_WORDS };

static void read_version(wend_cloud_file *file)
{
    double version = 0;
    if (file->word_count != 3 || !wend_parse_number(file->words[2], &version) || version < 1 ||
        version != floor(version))
        wend_cloud_fail(file, "wend_version needs a whole number from 1");
    else if (version > NEWEST_VERSION)
        wend_cloud_fail(
            file, "this file has format version %g, and this wend reads up to %d; upgrade wend",
            version, NEWEST_VERSION);
}

static bool is_side(double cells)
{
    return cells >= 1 && cells <= WEND_MAX_SIDE_CELLS && cells == floor(cells);
}

static void read_grid(wend_cloud_file *file, wend_grid *grid)
{
    double values[GRID_WORDS] = {0};
    bool is_sound = file->word_count == GRID_WORDS && grid->width == 0;
    for (uint32_t i = ORIGIN_X; i < GRID_WORDS && is_sound; i++)
        is_sound = wend_parse_number(file->words[i], &values[i]);
    if (!is_sound || !is_side(values[WIDTH]) || !is_side(values[HEIGHT])) {
        wend_cloud_fail(file,
                        "wend_grid comes once, with x, y, yaw, resolution, and a width and a "
                        "height of 1 to %d cells",
                        WEND_MAX_SIDE_CELLS);
        return;
    }
    *grid = (wend_grid){{values[ORIGIN_X], values[ORIGIN_Y], values[YAW]},
                        values[RESOLUTION],
                        (int32_t)values[WIDTH],
                        (int32_t)values[HEIGHT]};
    wend_error refusal;
    if (file->sink->grid(file->sink, *grid, NULL, &refusal) != WEND_OK)
        wend_cloud_fail(file, "%s", refusal.text);
}

void read_comment(wend_cloud_file *file, wend_grid *grid)
{
    const char *key = file->word_count > 1 ? file->words[1] : "";
    if (strcasecmp(key, "wend_version") == 0)
        read_version(file);
    else if (strcasecmp(key, "wend_grid") == 0)
        read_grid(file, grid);
}
