#include "host/world/builder.h"

#include <string.h>
#include <wend/kit/body.h>
#include <wend/kit/paint.h>

struct easel {
    wend_canvas canvas; /* first, so that the canvas leads back to the snapshot */
    struct snapshot *snapshot;
};

static wend_bool add_shapes(wend_canvas *canvas, const wend_shape *shapes, uint32_t count)
{
    return snapshot_add_shapes(((struct easel *)canvas)->snapshot, shapes, count);
}

static wend_bool add_movers(wend_canvas *canvas, const wend_mover *movers, uint32_t count)
{
    return snapshot_add_movers(((struct easel *)canvas)->snapshot, movers, count);
}

static void wipe(struct snapshot *snapshot, wend_rect area)
{
    size_t width = (size_t)(area.x1 - area.x0);
    for (int32_t y = area.y0; y < area.y1; y++) {
        size_t cell = wend_cell_index(&snapshot->world.grid, area.x0, y);
        memset(snapshot->cost + cell, WEND_COST_FREE, width);
        if (snapshot->speed_limit)
            memset(snapshot->speed_limit + cell, 0, width * sizeof(float));
    }
    snapshot->world.shape_count = snapshot->world.mover_count = 0;
    snapshot->corner_count = 0;
}

static void note_solid_cells(struct snapshot *snapshot, wend_rect area)
{
    const wend_world *world = &snapshot->world;
    for (int32_t y = area.y0; y < area.y1; y++) {
        const uint8_t *cost = snapshot->cost + wend_cell_index(&world->grid, 0, y);
        uint64_t *row = snapshot->solid + (size_t)y * world->solid_stride;
        for (int32_t x = area.x0; x < area.x1;) {
            uint64_t *word = &row[x / 64], bits = 0, mask = 0;
            for (int32_t end = wend_clamp_int((x | 63) + 1, 0, area.x1); x < end; x++) {
                bits |= (uint64_t)wend_cost_blocks(world, cost[x]) << x % 64;
                mask |= (uint64_t)1 << x % 64;
            }
            *word = (*word & ~mask) | bits;
        }
    }
}

static bool has_soft_costs(const wend_world *world, wend_rect area)
{
    for (int32_t y = area.y0; y < area.y1; y++) {
        const uint8_t *cost = world->cost + wend_cell_index(&world->grid, 0, y);
        uint8_t found = 0;
        for (int32_t x = area.x0; x < area.x1; x++)
            found |= cost[x] < WEND_COST_LETHAL ? cost[x] : 0;
        if (found)
            return true;
    }
    return false;
}

static wend_status blame(const struct instance *layer, wend_status status, wend_error *error)
{
    if (instance_explain(layer, status, error) != WEND_OK)
        wend_error_prepend(error, "layer \"%s\": ", instance_name(layer));
    return status;
}

static wend_status run_layers(const struct world_builder *builder, wend_canvas *canvas, bool shades,
                              wend_error *error)
{
    for (uint32_t i = 0; i < builder->layer_count; i++) {
        const struct instance *layer = builder->layers[i];
        const wend_layer *functions = &layer->plugin.layer;
        wend_status (*paint)(void *, wend_canvas *, wend_error *) =
            shades ? functions->shade : functions->mark;
        error->text[0] = '\0';
        if (paint)
            TRY(blame(layer, paint(layer->self, canvas, error), error));
    }
    return WEND_OK;
}

static wend_status repaint(struct world_builder *builder, struct snapshot *snapshot, wend_rect area,
                           wend_error *error)
{
    wend_world *world = &snapshot->world;
    struct easel easel = {{.size = sizeof(wend_canvas),
                           .area = area,
                           .world = world,
                           .cost = snapshot->cost,
                           .speed_limit = snapshot->speed_limit,
                           .add_shapes = add_shapes,
                           .add_movers = add_movers},
                          snapshot};
    wipe(snapshot, area);
    if (builder->layer_count == 0)
        TRY(wend_paint_map(&easel.canvas, builder->map, error));
    TRY(run_layers(builder, &easel.canvas, false, error));

    /* Shapes are painted once the solid cells are noted, so that they stay exact. */
    note_solid_cells(snapshot, area);
    for (uint32_t i = 0; i < world->shape_count; i++)
        wend_paint_shape(&world->grid, area, &world->shapes[i], snapshot->cost);
    if (!wend_distance_transform(&builder->scratch, world, area, snapshot->distance))
        return wend_out_of_memory(error);

    TRY(run_layers(builder, &easel.canvas, true, error));
    world->padding = easel.canvas.padding > 0 ? easel.canvas.padding : 0;
    if (has_soft_costs(world, area))
        world->flags |= WEND_HAS_SOFT_COSTS;
    return WEND_OK;
}

static bool any_layer_can(const struct world_builder *builder, uint64_t capability)
{
    for (uint32_t i = 0; i < builder->layer_count; i++)
        if (instance_can(builder->layers[i], capability))
            return true;
    return false;
}

/* One that nobody else holds, which is the newest itself as long as only this thread looks. */
static struct snapshot *spare_snapshot(struct world_builder *builder)
{
    if (builder->newest && atomic_load(&builder->newest->holders) == 1)
        return builder->newest;
    for (size_t i = 0; i < MAX_SNAPSHOTS; i++) {
        if (!builder->pool[i])
            builder->pool[i] =
                snapshot_new(&builder->map->grid, any_layer_can(builder, WEND_LAYER_LIMITS_SPEED));
        if (!builder->pool[i] || atomic_load(&builder->pool[i]->holders) == 1)
            return builder->pool[i];
    }
    return NULL;
}

static wend_status publish(struct world_builder *builder, wend_rect changed, double now,
                           wend_error *error)
{
    struct snapshot *snapshot = spare_snapshot(builder);
    if (!snapshot)
        return wend_out_of_memory(error);
    if (builder->newest && snapshot != builder->newest)
        snapshot_catch_up(snapshot, builder->newest);

    wend_world *world = &snapshot->world;
    world->flags = (builder->settings->unknown == SPACE_IS_FREE ? WEND_UNKNOWN_IS_FREE : 0U) |
                   (builder->settings->off_map == SPACE_IS_FREE ? WEND_OFF_MAP_IS_FREE : 0U) |
                   (builder->newest ? builder->newest->world.flags & WEND_HAS_SOFT_COSTS : 0U);
    world->distance_limit = builder->distance_limit;
    world->stamp = now;
    world->revision = ++builder->revision;
    world->changed = wend_rect_grown(&world->grid, changed, wend_distance_reach(world));

    for (size_t i = 0; i < MAX_SNAPSHOTS && builder->pool[i]; i++)
        builder->pool[i]->stale = wend_rect_union(builder->pool[i]->stale, world->changed);
    snapshot->stale = (wend_rect){0};
    builder->untaken = wend_rect_union(builder->untaken, world->changed);
    builder->newest = snapshot;
    return repaint(builder, snapshot, world->changed, error);
}

static void release_pool(struct world_builder *builder)
{
    for (size_t i = 0; i < MAX_SNAPSHOTS; i++) {
        world_release(builder->pool[i] ? &builder->pool[i]->world : NULL);
        builder->pool[i] = NULL;
    }
    builder->newest = NULL;
}

static wend_status rebuild(struct world_builder *builder, wend_error *error)
{
    if (builder->map->cloud_count > 0 && !any_layer_can(builder, WEND_LAYER_READS_CLOUDS))
        return wend_fail(error, WEND_UNSUPPORTED,
                         "the map is 3D, and none of the stack's layers makes a surface of it");
    wend_layer_scene scene = {sizeof scene, builder->map, builder->robot};
    for (uint32_t i = 0; i < builder->layer_count; i++) {
        const struct instance *layer = builder->layers[i];
        error->text[0] = '\0';
        if (layer->plugin.layer.reset)
            TRY(blame(layer, layer->plugin.layer.reset(layer->self, &scene, error), error));
    }
    return publish(builder, wend_grid_rect(&builder->map->grid), 0, error);
}

wend_status world_builder_reset(struct world_builder *builder, const wend_map *map,
                                wend_error *error)
{
    wend_body body;
    wend_body_init(&body, builder->robot);
    release_pool(builder);
    builder->map = map;
    builder->distance_limit = body.reach + builder->settings->distance_limit;
    builder->untaken = (wend_rect){0};
    builder->data_age = 0;
    wend_status status = rebuild(builder, error);
    if (status != WEND_OK)
        release_pool(builder);
    return status;
}

wend_status world_builder_update(struct world_builder *builder, double now, wend_pose pose,
                                 wend_error *error)
{
    wend_rect whole = wend_grid_rect(&builder->map->grid), changed = {0};
    bool movers_changed = false;
    builder->data_age = 0;
    for (uint32_t i = 0; i < builder->layer_count; i++) {
        const struct instance *layer = builder->layers[i];
        wend_layer_news news = {.size = sizeof news};
        if (layer->plugin.layer.advance)
            layer->plugin.layer.advance(layer->self, now, pose, &news);
        changed = wend_rect_union(changed, wend_rect_intersection(news.changed, whole));
        movers_changed |= news.movers_changed != 0;
        builder->data_age =
            wend_max(builder->data_age, isnan(news.data_age) ? INFINITY : news.data_age);
    }
    if (wend_rect_is_empty(changed) && !movers_changed)
        return WEND_OK;
    return publish(builder, changed, now, error);
}

wend_rect world_builder_take_changes(struct world_builder *builder)
{
    wend_rect changes = builder->untaken;
    builder->untaken = (wend_rect){0};
    return changes;
}

void world_builder_free(struct world_builder *builder)
{
    release_pool(builder);
    wend_distance_scratch_free(&builder->scratch);
}
