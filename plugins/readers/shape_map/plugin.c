/* YAML with `bounds: [x0, y0, x1, y1]`, `obstacles:` (polygons) and `circles:` ([x, y, r]). */
#include <string.h>
#include <wend/kit/geometry.h>
#include <wend/kit/plain.h>
#include <wend/kit/yaml.h>
#include <wend/reader.h>

static const char *const KEYS[] = {"bounds", "obstacles", "circles", "version"};

struct reading {
    wend_arena arena;
    wend_map_sink *sink;
    wend_error *error;
};

static int32_t claim(void *self, const wend_read_request *request)
{
    (void)self;
    if (wend_yaml_mentions(request->head, "bounds"))
        return WEND_CLAIM_SURE;
    bool has_shapes = wend_yaml_mentions(request->head, "obstacles") ||
                      wend_yaml_mentions(request->head, "circles");
    return has_shapes ? WEND_CLAIM_MAYBE + 1 : WEND_CLAIM_NONE;
}

static wend_status read_bounds(struct reading *reading, const wend_node *node)
{
    double edges[4] = {0};
    wend_status status = wend_node_numbers(node, "bounds", 4, edges, reading->error);
    if (status != WEND_OK)
        return status;
    wend_box bounds = {{edges[0], edges[1]}, {edges[2], edges[3]}};
    return wend_blame(node->place, reading->sink->bounds(reading->sink, bounds, reading->error),
                      reading->error);
}

static wend_status read_obstacle(struct reading *reading, const wend_node *node)
{
    wend_polygon outline;
    wend_status status =
        wend_node_polygon(&reading->arena, node, "obstacles", &outline, reading->error);
    if (status != WEND_OK)
        return status;
    return wend_blame(node->place, reading->sink->polygon(reading->sink, outline, reading->error),
                      reading->error);
}

static wend_status read_circle(struct reading *reading, const wend_node *node)
{
    double values[3] = {0};
    wend_status status = wend_node_numbers(node, "circles", 3, values, reading->error);
    if (status != WEND_OK)
        return status;
    status = reading->sink->circle(reading->sink, (wend_point){values[0], values[1]}, values[2],
                                   reading->error);
    return wend_blame(node->place, status, reading->error);
}

static wend_status read_each(struct reading *reading, const wend_node *list,
                             wend_status (*read_item)(struct reading *, const wend_node *))
{
    if (list->kind != WEND_NODE_LIST && list->kind != WEND_NODE_EMPTY)
        return wend_fail_at(reading->error, WEND_BAD_FILE, list->place, "\"%s\" must be a list",
                            list->key);
    wend_status status = WEND_OK;
    for (uint32_t i = 0; i < list->count && status == WEND_OK; i++)
        status = read_item(reading, &list->items[i]);
    return status;
}

static wend_status read_entry(struct reading *reading, const wend_node *node)
{
    if (strcmp(node->key, "bounds") == 0)
        return read_bounds(reading, node);
    if (strcmp(node->key, "obstacles") == 0)
        return read_each(reading, node, read_obstacle);
    if (strcmp(node->key, "circles") == 0)
        return read_each(reading, node, read_circle);
    if (strcmp(node->key, "version") == 0)
        return wend_check_version(node, 1, reading->error);

    /* A misspelt list would leave its obstacles out, so no key is passed over. */
    wend_spelling spelling = {.word = node->key};
    for (size_t i = 0; i < WEND_COUNT(KEYS); i++)
        wend_spelling_consider(&spelling, KEYS[i]);
    wend_fail_at(reading->error, WEND_BAD_FILE, node->key_place,
                 "unknown key \"%s\" for a shape map; ", node->key);
    if (spelling.best)
        wend_error_append(reading->error, "did you mean \"%s\"?", spelling.best);
    else
        wend_error_append(reading->error, "it takes bounds, obstacles and circles");
    return WEND_BAD_FILE;
}

static wend_status read_root(struct reading *reading, const wend_node *root)
{
    wend_status status = WEND_OK;
    for (uint32_t i = 0; root->kind == WEND_NODE_MAPPING && i < root->count && status == WEND_OK;
         i++)
        status = read_entry(reading, &root->items[i]);
    if (status == WEND_OK && !wend_node_find(root, "bounds"))
        return wend_fail_at(reading->error, WEND_BAD_FILE, root->place,
                            "a shape map needs \"bounds: [x0, y0, x1, y1]\"");
    return status;
}

static wend_status read_map(void *self, const wend_read_request *request, wend_map_sink *sink,
                            wend_error *error)
{
    (void)self;
    struct reading reading = {.sink = sink, .error = error};
    const wend_node *root = NULL;
    wend_status status = wend_yaml_read(&reading.arena, request->path, &root, error);
    if (status == WEND_OK)
        status = read_root(&reading, root);
    wend_arena_free(&reading.arena);
    return status;
}

static const wend_reader FUNCTIONS = {sizeof FUNCTIONS, claim, read_map};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_READER,
    .drives = WEND_ANY_DRIVE,
    .name = "shape_map",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "YAML with bounds, polygons and circles, which stay exact",
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
