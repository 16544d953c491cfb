/* YAML that is a list of polygons, or a ROS 2 parameter file with one under `obstacles`. Parameters
 * cannot nest lists, so there the list is written inside a string. */
#include <string.h>
#include <wend/kit/plain.h>
#include <wend/kit/yaml.h>
#include <wend/reader.h>

/* Below the namespaces of any ROS node. Aliases could make a deeper search take for ever. */
enum { MOST_DEPTH = 8, MOST_VISITS = 1000000 };

struct reading {
    wend_arena arena;
    const wend_node *list;
    uint32_t visit_count;
    wend_error *error;
};

/* Whether the text opens three lists, one inside the other, before anything else. */
static bool opens_with_polygon(const char *text)
{
    int depth = 0;
    for (const char *at = text; *at; at++) {
        if (*at == '#')
            at += strcspn(at, "\n") - 1;
        else if (strncmp(at, "---", 3) == 0)
            at += 2;
        else if (*at == '[' || (*at == '-' && strchr(" \n", at[1])))
            depth++;
        else if (!strchr(" \t\n", *at))
            break;
    }
    return depth == 3;
}

/* `obstacles` at the top belongs to a shape map, whose reader would miss its `bounds`. */
static int32_t claim(void *self, const wend_read_request *request)
{
    (void)self;
    const char *head = request->head;
    if (wend_yaml_mentions(head, "obstacles") && wend_yaml_mentions(head, "ros__parameters"))
        return WEND_CLAIM_SURE;
    return opens_with_polygon(head) ? WEND_CLAIM_SURE : WEND_CLAIM_NONE;
}

static wend_status find_list(struct reading *reading, const wend_node *node, int depth)
{
    wend_status status = WEND_OK;
    for (uint32_t i = 0; node->kind == WEND_NODE_MAPPING && i < node->count && status == WEND_OK;
         i++) {
        const wend_node *item = &node->items[i];
        if (++reading->visit_count > MOST_VISITS)
            return wend_fail_at(reading->error, WEND_BAD_FILE, item->key_place,
                                "more than %d keys are too many for a list of polygons",
                                MOST_VISITS);
        if (strcmp(item->key, "obstacles") != 0)
            status = depth < MOST_DEPTH ? find_list(reading, item, depth + 1) : WEND_OK;
        else if (!reading->list)
            reading->list = item;
        else
            return wend_fail_at(reading->error, WEND_BAD_FILE, item->key_place,
                                "\"obstacles\" is on line %u too; a map takes one list",
                                reading->list->key_place.line);
    }
    return status;
}

static wend_status locate_list(struct reading *reading, const char *path)
{
    const wend_node *root = NULL;
    wend_status status = wend_yaml_read(&reading->arena, path, &root, reading->error);
    if (status != WEND_OK)
        return status;
    reading->list = root->kind == WEND_NODE_LIST ? root : NULL;
    if ((status = find_list(reading, root, 0)) != WEND_OK)
        return status;
    if (!reading->list) {
        wend_fail_at(reading->error, WEND_BAD_FILE, root->place, "has no \"obstacles\"");
        return WEND_BAD_FILE;
    }
    if (reading->list->kind != WEND_NODE_SCALAR)
        return WEND_OK;
    return wend_yaml_parse(&reading->arena, reading->list->text, reading->list->place,
                           &reading->list, reading->error);
}

static wend_status read_polygons(struct reading *reading, wend_map_sink *sink)
{
    const wend_node *list = reading->list;
    wend_error *error = reading->error;
    if (list->kind != WEND_NODE_LIST || list->count == 0)
        return wend_fail_at(error, WEND_BAD_FILE, list->place,
                            "\"obstacles\" must list at least one polygon, each a list of [x, y]");
    for (uint32_t i = 0; i < list->count; i++) {
        const wend_node *item = &list->items[i];
        wend_polygon outline;
        wend_status status = wend_node_polygon(&reading->arena, item, "obstacles", &outline, error);
        if (status == WEND_OK)
            status = wend_blame(item->place, sink->polygon(sink, outline, error), error);
        if (status != WEND_OK) {
            /* All that is inside a string has the string's place. */
            wend_error_append(error, " (polygon %u of %u)", i + 1, list->count);
            return status;
        }
    }
    return WEND_OK;
}

static wend_status read_map(void *self, const wend_read_request *request, wend_map_sink *sink,
                            wend_error *error)
{
    (void)self;
    struct reading reading = {.error = error};
    wend_status status = locate_list(&reading, request->path);
    if (status == WEND_OK)
        status = read_polygons(&reading, sink);
    wend_arena_free(&reading.arena);
    return status;
}

static const wend_reader FUNCTIONS = {sizeof FUNCTIONS, claim, read_map};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_READER,
    .drives = WEND_ANY_DRIVE,
    .name = "polygon_list",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "a list of polygons in YAML or JSON, bare or as the ROS parameter obstacles",
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
