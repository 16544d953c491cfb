#include "header.h"

#include <strings.h>
#include <wend/kit/geometry.h>
#include <wend/map.h>

/* What ROS's map saver writes. */
static const double USUAL_OCCUPIED = 0.65, USUAL_FREE = 0.196;

static wend_status refuse(const wend_node *node, const char *expected, wend_error *error)
{
    char seen[64];
    return wend_fail_at(error, WEND_BAD_FILE, node->place, "\"%s\" must be %s, not %s", node->key,
                        expected, wend_node_describe(node, seen));
}

static wend_status read_placement(const wend_node *root, struct header *header, wend_error *error)
{
    const wend_node *resolution = wend_node_find(root, "resolution");
    const wend_node *origin = wend_node_find(root, "origin");
    double place[3] = {0};
    wend_status status = wend_node_number(resolution, "resolution", &header->resolution, error);
    if (status == WEND_OK && !(header->resolution >= WEND_FINEST_RESOLUTION_M &&
                               header->resolution <= WEND_COARSEST_RESOLUTION_M))
        return wend_fail_at(error, WEND_BAD_FILE, resolution->place,
                            "\"resolution\" must be from %g to %g metres a pixel, not %g",
                            WEND_FINEST_RESOLUTION_M, WEND_COARSEST_RESOLUTION_M,
                            header->resolution);
    if (status == WEND_OK)
        status = wend_node_numbers(origin, "origin", origin->count == 2 ? 2 : 3, place, error);
    header->origin = (wend_pose){.x = place[0], .y = place[1], .yaw = place[2]};
    return status;
}

static wend_status read_threshold(const wend_node *node, double *threshold, wend_error *error)
{
    if (!node || (wend_parse_number(node->text, threshold) && *threshold >= 0 && *threshold <= 1))
        return WEND_OK;
    return refuse(node, "a number from 0 to 1", error);
}

static wend_status read_mode(const wend_node *node, enum mode *mode, wend_error *error)
{
    static const char *const names[] = {"trinary", "scale", "raw"};
    for (*mode = TRINARY; *mode <= RAW; ++*mode)
        if (!node || strcasecmp(node->text, names[*mode]) == 0)
            return WEND_OK;
    return refuse(node, "trinary, scale or raw", error);
}

static wend_status read_shading(const wend_node *root, struct header *header, wend_error *error)
{
    const wend_node *negate = wend_node_find(root, "negate");
    const wend_node *free = wend_node_find(root, "free_thresh");
    if (negate && !wend_parse_bool(negate->text, &header->negate))
        return refuse(negate, "0, 1, true or false", error);
    wend_status status = read_mode(wend_node_find(root, "mode"), &header->mode, error);
    if (status == WEND_OK)
        status = read_threshold(wend_node_find(root, "occupied_thresh"), &header->occupied_thresh,
                                error);
    if (status == WEND_OK)
        status = read_threshold(free, &header->free_thresh, error);
    if (status == WEND_OK && header->free_thresh > header->occupied_thresh)
        return wend_fail_at(error, WEND_BAD_FILE, (free ? free : root)->place,
                            "\"free_thresh\" (%g) must not be above \"occupied_thresh\" (%g)",
                            header->free_thresh, header->occupied_thresh);
    return status;
}

static void warn_of_misspellings(const wend_node *root, const wend_host *host)
{
    static const char *const optional[] = {"mode", "negate", "occupied_thresh", "free_thresh"};
    for (uint32_t i = 0; i < root->count; i++) {
        wend_spelling spelling = {.word = root->items[i].key};
        for (size_t j = 0; j < WEND_COUNT(optional); j++)
            wend_spelling_consider(&spelling, optional[j]);
        if (!spelling.best || wend_node_find(root, spelling.best))
            continue;
        wend_error warning;
        wend_fail_at(&warning, WEND_BAD_FILE, root->items[i].key_place,
                     "the key \"%s\" is passed over; did you mean \"%s\"?", spelling.word,
                     spelling.best);
        host->log(host, WEND_LOG_WARNING, warning.text);
    }
}

wend_status header_read(wend_arena *arena, const char *path, const wend_host *host,
                        struct header *header, wend_error *error)
{
    static const char *const needed[] = {"image", "resolution", "origin"};
    const wend_node *root = NULL;
    wend_status status = wend_yaml_read(arena, path, &root, error);
    for (size_t i = 0; i < WEND_COUNT(needed) && status == WEND_OK; i++)
        if (!wend_node_find(root, needed[i]))
            status = wend_fail_at(error, WEND_BAD_FILE, root->place,
                                  "a ROS map needs \"%s\" (and a shape map \"bounds\")", needed[i]);
    if (status != WEND_OK)
        return status;
    warn_of_misspellings(root, host);

    const wend_node *image = wend_node_find(root, "image");
    if (image->text[0] == '\0')
        return refuse(image, "the path of an image", error);
    *header = (struct header){.image = wend_path_beside(arena, path, image->text),
                              .image_place = image->place,
                              .occupied_thresh = USUAL_OCCUPIED,
                              .free_thresh = USUAL_FREE};
    if (!header->image)
        return wend_out_of_memory(error);
    status = read_placement(root, header, error);
    return status == WEND_OK ? read_shading(root, header, error) : status;
}

uint8_t occupancy_of(const struct header *header, uint32_t grey, uint32_t white)
{
    if (header->mode == RAW) {
        long value = lround(255.0 * grey / white);
        return value > WEND_OCCUPANCY_FULL ? WEND_OCCUPANCY_UNKNOWN : (uint8_t)value;
    }
    double share = (double)(header->negate ? grey : white - grey) / white;
    if (share >= header->occupied_thresh)
        return WEND_OCCUPANCY_FULL;
    if (share <= header->free_thresh)
        return WEND_OCCUPANCY_FREE;
    if (header->mode == TRINARY)
        return WEND_OCCUPANCY_UNKNOWN;
    return (uint8_t)lround(WEND_OCCUPANCY_FULL * (share - header->free_thresh) /
                           (header->occupied_thresh - header->free_thresh));
}
