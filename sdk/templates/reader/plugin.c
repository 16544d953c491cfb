/* A reader for maps drawn as text: a title line, then rows of "#" for a wall and "." for floor.
 * wend/reader.h says what a reader is given and what it owes. */
#include <string.h>
#include <wend/kit/grid.h>
#include <wend/kit/plain.h>
#include <wend/kit/text.h>
#include <wend/reader.h>

static const char TITLE[] = "@NAME@ map\n";
static const double CELL_M = 0.5;

static bool has_title(const char *text)
{
    return strncmp(text, TITLE, strlen(TITLE)) == 0;
}

static int32_t claim(void *self, const wend_read_request *request)
{
    (void)self;
    return has_title(request->head) ? WEND_CLAIM_SURE : WEND_CLAIM_NONE;
}

static wend_status measure(const char *path, const char *row, wend_grid *grid, wend_error *error)
{
    *grid = (wend_grid){.resolution = CELL_M, .width = (int32_t)strcspn(row, "\n")};
    for (; *row; grid->height++) {
        size_t width = strspn(row, "#.");
        if (width != (size_t)grid->width || strcspn(row, "\n") != width)
            return wend_fail(error, WEND_BAD_FILE, "%s:%d: a row must be %d of \"#\" and \".\"",
                             path, grid->height + 2, grid->width);
        row += width + (row[width] == '\n');
    }
    return WEND_OK;
}

static wend_status read_rows(const char *path, const char *rows, wend_map_sink *sink,
                             wend_error *error)
{
    wend_grid grid;
    wend_status status = measure(path, rows, &grid, error);
    if (status != WEND_OK)
        return status;
    uint8_t *occupancy = NULL;
    status = sink->grid(sink, grid, &occupancy, error);
    if (status != WEND_OK) {
        wend_error_prepend(error, "%s: ", path);
        return status;
    }
    /* The file's first row is the grid's last. */
    for (int32_t y = grid.height - 1; y >= 0; y--, rows += grid.width + 1)
        for (int32_t x = 0; x < grid.width; x++)
            if (rows[x] == '#')
                occupancy[wend_cell_index(&grid, x, y)] = WEND_OCCUPANCY_FULL;
    return WEND_OK;
}

static wend_status read_map(void *self, const wend_read_request *request, wend_map_sink *sink,
                            wend_error *error)
{
    (void)self;
    wend_bytes text;
    wend_status status = wend_read_text(request->path, &text, error);
    if (status != WEND_OK)
        return status;
    if (has_title(text.data))
        status = read_rows(request->path, text.data + strlen(TITLE), sink, error);
    else
        status = wend_fail(error, WEND_BAD_FILE, "%s:1: the title is missing", request->path);
    free(text.data);
    return status;
}

static const wend_reader FUNCTIONS = {sizeof FUNCTIONS, .claim = claim, .read = read_map};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,        .kind = WEND_KIND_READER,    .name = "@NAME@",
    .version = "0.1.0",      .vendor = "unknown",         .summary = "maps drawn as text",
    .functions = &FUNCTIONS, .create = wend_create_plain, .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
