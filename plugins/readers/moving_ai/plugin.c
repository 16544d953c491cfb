/* The Moving AI Lab's grids: the lines "type octile", "height H", "width W" and "map", then a
 * letter for each cell. Cells are one metre wide, and the file's row r is y = r, as its scenarios
 * count. */
#include <string.h>
#include <strings.h>
#include <wend/kit/grid.h>
#include <wend/kit/plain.h>
#include <wend/kit/text.h>
#include <wend/reader.h>

/* Ground and swamp; then out of bounds, trees and water, which no ground robot crosses. */
static const char FREE[] = ".GS", SOLID[] = "@OTW";
static const char BLANKS[] = " \t";

struct reading {
    char *rest;
    wend_place place; /* of the last line taken */
    wend_error *error;
};

/* What follows the word that a line starts with, or NULL if it starts otherwise. */
static const char *after_word(const char *line, const char *word)
{
    size_t length = strlen(word);
    if (strncasecmp(line, word, length) != 0 || !strchr(BLANKS, line[length]))
        return NULL;
    return line + length + strspn(line + length, BLANKS);
}

static int32_t claim(void *self, const wend_read_request *request)
{
    (void)self;
    const char *type = after_word(request->head + strspn(request->head, " \t\n"), "type");
    if (type && strncasecmp(type, "octile", strlen("octile")) == 0)
        return WEND_CLAIM_SURE;
    return wend_has_extension(request->path, ".map") ? WEND_CLAIM_MAYBE : WEND_CLAIM_NONE;
}

/* The next line that is not blank, trimmed, or NULL at the end. */
static const char *next_line(struct reading *reading)
{
    for (char *line; (line = strsep(&reading->rest, "\n"));) {
        reading->place.line++;
        reading->place.column = 1 + (uint32_t)strspn(line, BLANKS);
        line += reading->place.column - 1;
        for (size_t length = strlen(line); length > 0 && strchr(BLANKS, line[length - 1]);)
            line[--length] = '\0';
        if (*line != '\0')
            return line;
    }
    return NULL;
}

static wend_status read_size(struct reading *reading, const char *line, int32_t *size)
{
    double number = 0;
    if (!wend_parse_number(line + strcspn(line, BLANKS), &number) || number < 1 ||
        number > INT32_MAX || number != floor(number))
        return wend_fail_at(reading->error, WEND_BAD_FILE, reading->place,
                            "\"%.40s\" needs a whole number of cells, from 1", line);
    *size = (int32_t)number;
    return WEND_OK;
}

static wend_status read_header(struct reading *reading, wend_grid *grid)
{
    const char *line = NULL;
    wend_status status = WEND_OK;
    while (status == WEND_OK && (line = next_line(reading))) {
        if (after_word(line, "height"))
            status = read_size(reading, line, &grid->height);
        else if (after_word(line, "width"))
            status = read_size(reading, line, &grid->width);
        else if (!after_word(line, "type"))
            break;
    }
    if (status == WEND_OK && !(line && strcasecmp(line, "map") == 0 && grid->width && grid->height))
        return wend_fail_at(reading->error, WEND_BAD_FILE, reading->place,
                            "a Moving AI map starts with the lines \"type octile\", \"height H\", "
                            "\"width W\" and \"map\"");
    return status;
}

static wend_status read_row(struct reading *reading, const char *line, size_t width, uint8_t *cells)
{
    size_t x = 0;
    for (; line[x] != '\0'; x++) {
        bool is_solid = strchr(SOLID, line[x]);
        if (!is_solid && !strchr(FREE, line[x])) {
            reading->place.column += (uint32_t)x;
            return wend_fail_at(reading->error, WEND_BAD_FILE, reading->place,
                                "a cell must be one of \"%s\" (free) or \"%s\" (solid)", FREE,
                                SOLID);
        }
        if (is_solid && x < width)
            cells[x] = WEND_OCCUPANCY_FULL;
    }
    if (x != width)
        return wend_fail_at(reading->error, WEND_BAD_FILE, reading->place,
                            "the row has %zu cells, but the width is %zu", x, width);
    return WEND_OK;
}

static wend_status read_cells(struct reading *reading, wend_grid grid, wend_map_sink *sink)
{
    uint8_t *cells = NULL;
    wend_status status =
        wend_blame(reading->place, sink->grid(sink, grid, &cells, reading->error), reading->error);
    for (int32_t y = 0; y < grid.height && status == WEND_OK; y++) {
        const char *line = next_line(reading);
        if (!line)
            return wend_fail_at(reading->error, WEND_BAD_FILE, reading->place,
                                "the file ends after %d of %d rows", y, grid.height);
        status = read_row(reading, line, (size_t)grid.width, cells + wend_cell_index(&grid, 0, y));
    }
    if (status == WEND_OK && next_line(reading))
        return wend_fail_at(reading->error, WEND_BAD_FILE, reading->place,
                            "there are more rows than the height of %d", grid.height);
    return status;
}

static wend_status read_map(void *self, const wend_read_request *request, wend_map_sink *sink,
                            wend_error *error)
{
    (void)self;
    wend_bytes text;
    wend_status status = wend_read_text(request->path, &text, error);
    if (status != WEND_OK)
        return status;
    struct reading reading = {text.data, {.source = request->path}, error};
    wend_grid grid = {.resolution = 1};
    status = read_header(&reading, &grid);
    if (status == WEND_OK)
        status = read_cells(&reading, grid, sink);
    free(text.data);
    return status;
}

static const wend_reader FUNCTIONS = {sizeof FUNCTIONS, claim, read_map};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_READER,
    .drives = WEND_ANY_DRIVE,
    .name = "moving_ai",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "Moving AI .map grids, at one metre a cell",
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
