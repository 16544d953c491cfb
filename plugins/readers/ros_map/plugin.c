#include "header.h"
#include "image.h"

#include <string.h>
#include <wend/kit/plain.h>
#include <wend/reader.h>

/* The grey, out of 255, in which ROS's map saver writes unknown space. */
enum { UNKNOWN_GREY = 205 };

/* Enough for an image's header, comments and all. */
enum { HEAD_BYTES = 4096 };

struct reading {
    struct image_sink image; /* first, so that the image leads back to the rest */
    wend_arena arena;
    struct header header;
    wend_map_sink *sink;

    uint32_t width, height, unknown_grey;
    uint8_t *occupancy;
    uint8_t *by_grey;
    bool has_unknown_grey;
};

static wend_status begin_image(struct image_sink *image, uint32_t width, uint32_t height,
                               uint32_t white, wend_error *error)
{
    struct reading *reading = (struct reading *)image;
    reading->width = width;
    reading->height = height;
    reading->unknown_grey = white * UNKNOWN_GREY / UINT8_MAX;
    reading->by_grey = wend_arena_array(&reading->arena, (size_t)white + 1, 1);
    if (!reading->by_grey)
        return wend_out_of_memory(error);
    for (uint32_t grey = 0; grey <= white; grey++)
        reading->by_grey[grey] = occupancy_of(&reading->header, grey, white);

    wend_grid grid = {reading->header.origin, reading->header.resolution,
                      (int32_t)(width < INT32_MAX ? width : INT32_MAX),
                      (int32_t)(height < INT32_MAX ? height : INT32_MAX)};
    return reading->sink->grid(reading->sink, grid, &reading->occupancy, error);
}

static void take_row(struct image_sink *image, uint32_t from_top, const uint32_t *pixels)
{
    struct reading *reading = (struct reading *)image;
    uint8_t *row = reading->occupancy + (size_t)(reading->height - 1 - from_top) * reading->width;
    for (uint32_t x = 0; x < reading->width; x++) {
        row[x] = pixels[x] == SEE_THROUGH ? WEND_OCCUPANCY_UNKNOWN : reading->by_grey[pixels[x]];
        reading->has_unknown_grey |= pixels[x] == reading->unknown_grey;
    }
}

static bool is_pnm(const char *head, const char *forms)
{
    return head[0] == 'P' && head[1] && strchr(forms, head[1]);
}

static wend_status decode(wend_bytes *file, struct image_sink *image, wend_error *error)
{
    if (strncmp(file->data, "BM", 2) == 0)
        return decode_bmp(*file, image, error);
    if (strncmp(file->data, "\x89PNG", 4) == 0)
        return decode_png(*file, image, error);
    if (is_pnm(file->data, "456"))
        return decode_pnm(*file, image, error);
    if (!wend_decode_text(file))
        return wend_out_of_memory(error);
    if (is_pnm(file->data, "123"))
        return decode_pnm(*file, image, error);
    return wend_fail(error, WEND_BAD_FILE, "is not a PGM, PNG or BMP image");
}

/* A PGM is not compressed, so one beyond the limit would take a gigabyte to read. */
static wend_status check_size(wend_bytes *head, struct image_sink *image, wend_error *error)
{
    return is_pnm(head->data, "123456") ? check_pnm_size(*head, image, error) : WEND_OK;
}

static wend_status read_image(struct reading *reading, wend_error *error)
{
    wend_place place = {.source = reading->header.image};
    wend_bytes file;
    wend_status status = wend_read_head(place.source, HEAD_BYTES, &file, error);
    if (status != WEND_OK)
        return status;
    status = wend_blame(place, check_size(&file, &reading->image, error), error);
    free(file.data);
    if (status != WEND_OK || (status = wend_read_bytes(place.source, &file, error)) != WEND_OK)
        return status;
    status = decode(&file, &reading->image, error);
    free(file.data);
    return wend_blame(place, status, error);
}

static void warn_of_free_unknown(const wend_host *host, const char *path,
                                 const struct reading *reading)
{
    const struct header *header = &reading->header;
    if (header->mode != TRINARY || !reading->has_unknown_grey || header->negate ||
        reading->by_grey[reading->unknown_grey] != WEND_OCCUPANCY_FREE)
        return;
    wend_error warning;
    wend_fail(
        &warning, WEND_OK,
        "%s: with free_thresh %g, the grey that means unknown reads as free; 0.196 would keep "
        "it unknown",
        path, header->free_thresh);
    host->log(host, WEND_LOG_WARNING, warning.text);
}

static bool is_image(const char *path)
{
    return wend_has_extension(path, ".pgm") || wend_has_extension(path, ".png") ||
           wend_has_extension(path, ".bmp");
}

static wend_status read_map(void *self, const wend_read_request *request, wend_map_sink *sink,
                            wend_error *error)
{
    if (is_image(request->path))
        return wend_fail(error, WEND_BAD_FILE,
                         "%s: an image alone has no scale; give the YAML file that names it",
                         request->path);
    struct reading reading = {.image = {begin_image, take_row}, .sink = sink};
    const wend_host *host = ((const wend_setup *)self)->host;
    wend_status status = header_read(&reading.arena, request->path, host, &reading.header, error);
    if (status == WEND_OK && (status = read_image(&reading, error)) != WEND_OK) {
        wend_error_prepend(error, "image ");
        wend_blame(reading.header.image_place, status, error);
    }
    if (status == WEND_OK)
        warn_of_free_unknown(host, request->path, &reading);
    wend_arena_free(&reading.arena);
    return status;
}

static int32_t claim(void *self, const wend_read_request *request)
{
    (void)self;
    if (wend_yaml_mentions(request->head, "image"))
        return WEND_CLAIM_SURE;
    bool fits = wend_has_extension(request->path, ".yaml") ||
                wend_has_extension(request->path, ".yml") || is_image(request->path);
    return fits ? WEND_CLAIM_MAYBE : WEND_CLAIM_NONE;
}

static const wend_reader FUNCTIONS = {sizeof FUNCTIONS, claim, read_map};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_READER,
    .drives = WEND_ANY_DRIVE,
    .name = "ros_map",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "ROS maps: YAML with a PGM, PNG or BMP image, in trinary, scale or raw mode",
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
