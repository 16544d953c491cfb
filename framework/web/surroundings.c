/* The calls about what is being served: the robot, its maps, and what is drawn on them. */
#include "web/call.h"
#include "web/encode.h"

#include <string.h>
#include <wend/kit/grid.h>

static wend_status get_info(struct call *call, wend_error *error)
{
    const struct workbench *workbench = call->workbench;
    json_t *maps = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < workbench->map_count; i++)
        is_whole &= json_push(maps, json_text(workbench->maps[i].name));
    return call_reply(
        call,
        json_pack("{si ss so sb so so sb}", "api", API_VERSION, "version", wend_version(), "stack",
                  json_text(workbench->options.stack_name), "simulated", workbench->is_simulated,
                  "robot", encode_robot(&workbench->stack->robot), "maps",
                  json_if_whole(maps, is_whole), "takes_zones", !workbench->zones.refusal),
        error);
}

const struct endpoint GET_INFO = {get_info};

static wend_status get_map(struct call *call, wend_error *error)
{
    const struct workbench *workbench = call->workbench;
    const wend_world *world = navigator_hold_world(workbench->navigator);
    json_t *map = encode_map(&workbench->stack->map->data, world ? world->surface : NULL);
    world_release(world);
    bool is_whole = json_put(map, "name", json_text(workbench->map->name)) &&
                    json_put(map, "revision", json_integer(workbench->maps_loaded));
    return call_reply(call, json_if_whole(map, is_whole), error);
}

const struct endpoint GET_MAP = {get_map};

struct map_fields {
    const char *name;
    wend_pose pose;
};

static wend_status post_map(struct call *call, wend_error *error)
{
    struct workbench *workbench = call->workbench;
    const struct map_fields *fields = call->fields;
    const json_t *pose = json_object_get(call->body, "pose");
    for (uint32_t i = 0; i < workbench->map_count; i++)
        if (strcmp(workbench->maps[i].name, fields->name) == 0)
            return workbench_change_map(workbench, &workbench->maps[i],
                                        pose && !json_is_null(pose) ? &fields->pose : NULL, error);
    wend_fail(error, WEND_BAD_CONFIG, "there is no map \"%.100s\"; there are", fields->name);
    for (uint32_t i = 0; i < workbench->map_count; i++)
        wend_error_append(error, "%s %s", i ? "," : "", workbench->maps[i].name);
    return WEND_BAD_CONFIG;
}

static const wend_parameter MAP_FIELDS[] = {
    {WEND_FIELD(struct map_fields, name, TEXT), .flags = WEND_PARAMETER_REQUIRED},
    {WEND_FIELD(struct map_fields, pose, POSE)},
};

const struct endpoint POST_MAP = {post_map, WEND_PARAMETER_TABLE(MAP_FIELDS, struct map_fields)};

static wend_status get_zones(struct call *call, wend_error *error)
{
    return call_reply(call, json_pack("{sO}", "zones", call->workbench->map->zones), error);
}

const struct endpoint GET_ZONES = {get_zones};

struct zones_fields {
    wend_list zones;
};

static wend_status post_zones(struct call *call, wend_error *error)
{
    struct workbench *workbench = call->workbench;
    TRY(workbench_draw(workbench, json_object_get(call->body, "zones"), error));
    json_decref(workbench->map->zones);
    workbench->map->zones = zones_list(&workbench->zones);
    board_post(&workbench->board, TOPIC_ZONES, json_pack("{sO}", "zones", workbench->map->zones));
    return get_zones(call, error);
}

static const wend_parameter ZONES_FIELDS[] = {
    {WEND_FIELD(struct zones_fields, zones, NODE),
     .flags = WEND_PARAMETER_LIST | WEND_PARAMETER_REQUIRED},
};

const struct endpoint POST_ZONES = {post_zones,
                                    WEND_PARAMETER_TABLE(ZONES_FIELDS, struct zones_fields)};

static void write_polygon(FILE *out, wend_frame frame, wend_polygon polygon)
{
    for (uint32_t i = 0; i < polygon.count; i++) {
        wend_point corner = wend_out_of(frame, polygon.points[i]);
        fprintf(out, "%s[%.15g, %.15g]", i ? ", " : "\n  - [", corner.x, corner.y);
    }
    fputs(polygon.count ? "]" : "", out);
}

/* The drawn obstacles, with the shapes of the stack's own map. */
static void write_shape_map(const struct zones *zones, FILE *out)
{
    const struct zone *drawn = zones->drawing->zones.items;
    const wend_map *map = &zones->stack->map->data;
    wend_frame frame = wend_frame_of(map->grid.origin);
    wend_point far = wend_grid_box(&map->grid).max, origin = wend_position(map->grid.origin);
    wend_box bounds = {origin, origin};
    const wend_point corners[] = {{far.x, 0}, far, {0, far.y}};
    for (size_t i = 0; i < WEND_COUNT(corners); i++)
        bounds = wend_box_with(bounds, wend_out_of(frame, corners[i]));
    fprintf(out, "bounds: [%.15g, %.15g, %.15g, %.15g]\nobstacles:", bounds.min.x, bounds.min.y,
            bounds.max.x, bounds.max.y);
    for (uint32_t i = 0; i < map->shape_count; i++)
        write_polygon(out, frame, map->shapes[i].outline);
    for (uint32_t i = 0; i < zones->drawing->zones.count; i++)
        if (drawn[i].kind == ZONE_OBSTACLE)
            write_polygon(out, wend_frame_of((wend_pose){0}), drawn[i].outline);
    fputs("\ncircles:", out);
    for (uint32_t i = 0; i < map->shape_count; i++) {
        wend_point centre = wend_out_of(frame, map->shapes[i].centre);
        if (map->shapes[i].outline.count == 0)
            fprintf(out, "\n  - [%.15g, %.15g, %.15g]", centre.x, centre.y, map->shapes[i].radius);
    }
    fputc('\n', out);
}

static wend_status get_obstacles_file(struct call *call, wend_error *error)
{
    (void)error;
    write_shape_map(&call->workbench->zones, call->out);
    return WEND_OK;
}

const struct endpoint GET_OBSTACLES_FILE = {get_obstacles_file};
