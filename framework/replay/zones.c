#include "replay/zones.h"

#include "bench/nodes.h"
#include "host/drive/navigator.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/mask.h>
#include <wend/kit/polygon.h>

enum { MAX_ZONES = 256, MAX_CORNERS = 256 };

/* A corner that is farther than this from the map is a mistake. */
static const double FARTHEST_M = 1e4;

static const char *const KINDS[] = {"obstacle", "keepout", "speed", NULL};

static const char *const LAYER_NAMES[ZONE_LAYERS] = {"keepout", "speed_zones"};

static const wend_parameter ZONE[] = {
    {WEND_FIELD(struct zone, kind, CHOICE), .choices = KINDS, .flags = WEND_PARAMETER_REQUIRED},
    {WEND_FIELD(struct zone, outline, POLYGON), .flags = WEND_PARAMETER_REQUIRED},
    {WEND_FIELD(struct zone, max_speed, REAL), .unit = "m/s", .min = 0.05, .max = 100},
};

static const wend_parameter_table ZONE_PARAMETERS = WEND_PARAMETER_TABLE(ZONE, struct zone);

static const struct zone *zone_at(const struct drawing *drawing, uint32_t index)
{
    return (const struct zone *)drawing->zones.items + index;
}

static wend_status check_zone(const struct zone *zone, const wend_grid *grid, wend_error *error)
{
    if ((zone->kind == ZONE_SPEED) != (zone->max_speed > 0))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "speed zones need a \"max_speed\", and others have none");
    if (zone->outline.count > MAX_CORNERS)
        return wend_fail(error, WEND_BAD_CONFIG, "a zone may have %d corners at most", MAX_CORNERS);
    wend_box near = wend_box_grown(wend_grid_box(grid), FARTHEST_M);
    for (uint32_t i = 0; i < zone->outline.count; i++) {
        wend_point corner = wend_into(wend_frame_of(grid->origin), zone->outline.points[i]);
        if (!wend_boxes_meet(near, (wend_box){corner, corner}))
            return wend_fail(error, WEND_BAD_CONFIG, "a zone's corner lies far off the map");
    }
    if (!wend_polygon_is_simple(zone->outline))
        return wend_fail(error, WEND_BAD_CONFIG, "a zone's outline crosses itself, or has no area");
    return WEND_OK;
}

static wend_status read_zones(struct drawing *drawing, const wend_node *list, const wend_grid *grid,
                              wend_error *error)
{
    if (list->count > MAX_ZONES)
        return wend_fail(error, WEND_BAD_CONFIG, "there may be %d zones at most", MAX_ZONES);
    struct zone *zones = wend_arena_array(&drawing->arena, list->count, sizeof *zones);
    if (!zones)
        return wend_out_of_memory(error);
    struct parameter_reader reader = {.arena = &drawing->arena, .error = error};
    for (uint32_t i = 0; i < list->count; i++) {
        TRY(parameters_read(&reader, (struct section){"a zone", &ZONE_PARAMETERS}, &list->items[i],
                            &zones[i]));
        TRY(check_zone(&zones[i], grid, error));
    }
    drawing->zones = (wend_list){zones, list->count};
    return WEND_OK;
}

static json_t *corners_of(wend_polygon outline)
{
    json_t *corners = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < outline.count; i++)
        is_whole &= json_push(corners, json_pack("[ff]", outline.points[i].x, outline.points[i].y));
    return json_if_whole(corners, is_whole);
}

json_t *zones_list(const struct zones *zones)
{
    json_t *list = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < zones->drawing->zones.count; i++) {
        const struct zone *zone = zone_at(zones->drawing, i);
        is_whole &= json_push(
            list, json_pack("{ss so so*}", "kind", KINDS[zone->kind], "outline",
                            corners_of(zone->outline), "max_speed",
                            zone->kind == ZONE_SPEED ? json_real(zone->max_speed) : NULL));
    }
    return json_if_whole(list, is_whole);
}

/* One of the two layers, as a stack file would have it. */
static wend_status layer_entry(const struct drawing *drawing, size_t layer, wend_arena *arena,
                               wend_node *entry, wend_error *error)
{
    json_t *list = json_array();
    bool limits_speed = layer == 1, is_whole = true;
    for (uint32_t i = 0; i < drawing->zones.count; i++) {
        const struct zone *zone = zone_at(drawing, i);
        if ((zone->kind == ZONE_SPEED) != limits_speed)
            continue;
        json_t *corners = corners_of(zone->outline);
        is_whole &= json_push(list, limits_speed ? json_pack("{so sf}", "outline", corners,
                                                             "max_speed", zone->max_speed)
                                                 : corners);
    }
    json_t *value =
        json_pack("{ss so}", "plugin", LAYER_NAMES[layer], "zones", json_if_whole(list, is_whole));
    wend_status status = node_from_json(arena, value, entry, error);
    json_decref(value);
    return status;
}

static wend_status instantiate(wend_stack *stack, struct component *component, wend_arena *arena,
                               const wend_node *entry, struct instance **instance,
                               wend_error *error)
{
    const wend_plugin *descriptor = &component->plugin.descriptor;
    void *settings = wend_arena_array(arena, 1, descriptor->parameters.settings_size);
    if (!settings)
        return wend_out_of_memory(error);
    component->settings = settings;
    TRY(parameters_read(&(struct parameter_reader){.arena = arena, .error = error},
                        (struct section){descriptor->name, &descriptor->parameters, true}, entry,
                        settings));
    TRY(instance_create(component, &stack->services, &stack->robot, instance, error));
    if (!stack->map || !(*instance)->plugin.layer.reset)
        return WEND_OK;
    wend_layer_scene scene = {sizeof scene, &stack->map->data, &stack->robot};
    return (*instance)->plugin.layer.reset((*instance)->self, &scene, error);
}

static wend_status make_layers(wend_stack *stack, struct drawing *drawing, wend_error *error)
{
    for (size_t i = 0; i < ZONE_LAYERS; i++) {
        struct component component = {0};
        wend_node entry = {0};
        TRY(layer_entry(drawing, i, &drawing->arena, &entry, error));
        TRY(plugin_open(&stack->services.search, WEND_KIND_LAYER, LAYER_NAMES[i], &component.plugin,
                        error));
        wend_status status =
            instantiate(stack, &component, &drawing->arena, &entry, &drawing->layers[i], error);
        plugin_close(&component.plugin);
        TRY(status);
    }
    return WEND_OK;
}

/* The simulator's own map with the obstacles on it. Without any, it keeps its own world. */
static wend_status make_true_world(const wend_stack *stack, struct drawing *drawing,
                                   wend_error *error)
{
    const struct vehicle *vehicle = &stack->navigator->vehicle;
    if (!vehicle->simulator.change_world)
        return WEND_OK;
    const wend_map *own = vehicle->true_world.builder.map;
    wend_map *map = &drawing->true_map;
    wend_shape *shapes = wend_arena_array(
        &drawing->arena, (size_t)own->shape_count + drawing->zones.count, sizeof *shapes);
    if (!shapes)
        return wend_out_of_memory(error);
    *map = *own;
    map->shapes = shapes;
    for (uint32_t i = 0; i < own->shape_count; i++)
        shapes[i] = own->shapes[i];
    for (uint32_t i = 0; i < drawing->zones.count; i++)
        if (zone_at(drawing, i)->kind == ZONE_OBSTACLE &&
            !wend_local_shape(&drawing->arena, &own->grid, zone_at(drawing, i)->outline,
                              &shapes[map->shape_count++]))
            return wend_out_of_memory(error);
    drawing->true_world.settings = &stack->settings.world;
    drawing->true_world.robot = &stack->robot;
    return map->shape_count == own->shape_count
               ? WEND_OK
               : world_builder_reset(&drawing->true_world, map, error);
}

static void free_drawing(struct drawing *drawing, bool owns_layers)
{
    if (!drawing)
        return;
    for (size_t i = 0; i < ZONE_LAYERS && owns_layers; i++)
        instance_destroy(drawing->layers[i]);
    world_builder_free(&drawing->true_world);
    wend_arena_free(&drawing->arena);
    free(drawing);
}

static const char *why_not(const struct world_builder *builder)
{
    for (uint32_t i = 0; i < builder->layer_count; i++)
        if (instance_can(builder->layers[i], WEND_LAYER_READS_CLOUDS))
            return "zones cannot be drawn on a 3D map; put keep-out zones in the stack's layers";
    return builder->layer_count
               ? NULL
               : "zones need a stack that has layers; give it \"layers: [static]\"";
}

wend_status zones_open(struct zones *zones, wend_stack *stack, wend_error *error)
{
    struct world_builder *builder = &stack->builder;
    *zones = (struct zones){stack, why_not(builder), calloc(1, sizeof *zones->drawing)};
    struct instance **layers = realloc(
        builder->layers, ((size_t)builder->layer_count + ZONE_LAYERS) * sizeof(struct instance *));
    if (layers)
        builder->layers = layers;
    if (!layers || !zones->drawing)
        return wend_out_of_memory(error);
    wend_status status = zones->refusal ? WEND_OK : make_layers(stack, zones->drawing, error);
    for (size_t i = 0; i < ZONE_LAYERS && zones->drawing->layers[i]; i++)
        layers[builder->layer_count++] = zones->drawing->layers[i];
    return status;
}

void zones_close(struct zones *zones)
{
    free_drawing(zones->drawing, false);
}

static bool holds(const struct drawing *drawing, const struct zone *zone)
{
    for (uint32_t i = 0; i < drawing->zones.count; i++) {
        const struct zone *other = zone_at(drawing, i);
        if (other->kind == zone->kind && other->max_speed == zone->max_speed &&
            other->outline.count == zone->outline.count &&
            memcmp((const void *)other->outline.points, (const void *)zone->outline.points,
                   zone->outline.count * sizeof(wend_point)) == 0)
            return true;
    }
    return false;
}

/* Has the world painted again under each zone of one drawing that the other lacks. */
static void repaint_difference(struct world_builder *builder, const struct drawing *one,
                               const struct drawing *other)
{
    const wend_grid *grid = &builder->map->grid;
    wend_frame frame = wend_frame_of(grid->origin);
    for (uint32_t i = 0; i < one->zones.count; i++) {
        const struct zone *zone = zone_at(one, i);
        if (holds(other, zone))
            continue;
        wend_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
        for (uint32_t corner = 0; corner < zone->outline.count; corner++)
            box = wend_box_with(box, wend_into(frame, zone->outline.points[corner]));
        tiles_set(&builder->tiles, wend_cells_under(grid, wend_box_grown(box, grid->resolution)));
    }
}

static void tell_simulator(const struct vehicle *vehicle, const struct drawing *drawing)
{
    const wend_world *drawn = world_builder_newest(&drawing->true_world);
    const wend_world *own = world_builder_newest(&vehicle->true_world.builder);
    if (vehicle->simulator.change_world && own)
        vehicle->simulator.change_world(vehicle->driver->self, drawn ? drawn : own);
}

/* The world is painted here and now, since a robot that is stopped or lost does not do so. */
static void put_in_place(struct zones *zones, struct drawing *drawing, const wend_node *list)
{
    wend_navigator *navigator = zones->stack->navigator;
    struct world_builder *builder = &zones->stack->builder;
    pthread_mutex_lock(&navigator->lock);
    record_zones(navigator->vehicle.recorder, list);
    memcpy(builder->layers + builder->layer_count - ZONE_LAYERS, drawing->layers,
           sizeof drawing->layers);
    repaint_difference(builder, zones->drawing, drawing);
    repaint_difference(builder, drawing, zones->drawing);
    tell_simulator(&navigator->vehicle, drawing);
    wend_error met_again_by_the_cycle;
    if (!wend_rect_is_empty(builder->tiles.bounds))
        world_builder_update(builder, navigator->vehicle.now, navigator->vehicle.pose,
                             &met_again_by_the_cycle);
    pthread_mutex_unlock(&navigator->lock);
    free_drawing(zones->drawing, true);
    zones->drawing = drawing;
}

static wend_status prepare(wend_stack *stack, struct drawing *drawing, const wend_node *list,
                           wend_error *error)
{
    if (stack->navigator->is_broken)
        return wend_fail(error, WEND_UNSUPPORTED, "the last change of map failed; change it again");
    TRY(read_zones(drawing, list, &stack->map->data.grid, error));
    TRY(make_layers(stack, drawing, error));
    return make_true_world(stack, drawing, error);
}

wend_status zones_apply(struct zones *zones, const wend_node *list, wend_error *error)
{
    if (zones->refusal)
        return list->count ? wend_fail(error, WEND_UNSUPPORTED, "%s", zones->refusal) : WEND_OK;
    struct drawing *drawing = calloc(1, sizeof *drawing);
    wend_status status =
        drawing ? prepare(zones->stack, drawing, list, error) : wend_out_of_memory(error);
    if (status == WEND_OK)
        put_in_place(zones, drawing, list);
    else
        free_drawing(drawing, true);
    return status;
}

void zones_remind_simulator(const struct zones *zones)
{
    wend_navigator *navigator = zones->stack->navigator;
    pthread_mutex_lock(&navigator->lock);
    if (!navigator->is_broken)
        tell_simulator(&navigator->vehicle, zones->drawing);
    pthread_mutex_unlock(&navigator->lock);
}

wend_status zones_add_to(const struct zones *zones, struct config *config, wend_error *error)
{
    if (zones->drawing->zones.count == 0)
        return WEND_OK;
    wend_node layers = *wend_node_find(&config->root, "layers");
    wend_node *entries =
        wend_arena_array(&config->arena, (size_t)layers.count + ZONE_LAYERS, sizeof *entries);
    if (!entries)
        return wend_out_of_memory(error);
    memcpy(entries, layers.items, layers.count * sizeof *entries);
    layers.items = entries;
    for (size_t i = 0; i < ZONE_LAYERS; i++) {
        TRY(layer_entry(zones->drawing, i, &config->arena, &entries[layers.count], error));
        layers.count += wend_node_find(&entries[layers.count], "zones")->count > 0;
    }
    return config_replace(config, "layers", &layers, error);
}
