#include "host/world/builder.h"

#include "host/world/influence.h"

#include <endian.h>
#include <string.h>
#include <wend/kit/body.h>
#include <wend/kit/paint.h>

struct easel {
    wend_canvas canvas; /* first, so that the canvas leads back to the snapshot */
    struct snapshot *snapshot;
    bool has_shapes; /* the first area to be marked brings them all */
};

static wend_bool add_shapes(wend_canvas *canvas, const wend_shape *shapes, uint32_t count)
{
    const struct easel *easel = (struct easel *)canvas;
    return easel->has_shapes || snapshot_add_shapes(easel->snapshot, shapes, count);
}

static wend_bool add_movers(wend_canvas *canvas, const wend_mover *movers, uint32_t count)
{
    const struct easel *easel = (struct easel *)canvas;
    return easel->has_shapes || snapshot_add_movers(easel->snapshot, movers, count);
}

static void wipe(struct snapshot *snapshot, const struct level *level, wend_rect area)
{
    size_t width = (size_t)(area.x1 - area.x0);
    for (int32_t y = area.y0; y < area.y1; y++) {
        size_t cell = wend_cell_index(&snapshot->world.grid, area.x0, y);
        if (level->cost)
            memcpy(snapshot->cost + cell, level->cost + cell, width);
        else
            memset(snapshot->cost + cell, WEND_COST_FREE, width);
        if (snapshot->speed_limit)
            memset(snapshot->speed_limit + cell, 0, width * sizeof(float));
    }
}

/* A bit for each of eight cells. Multiplying gathers the low bit of every byte in the top byte. */
static uint8_t solid_bits(const wend_world *world, const uint8_t cost[static 8])
{
    const uint64_t low_bits = 0x0101010101010101U, gather = 0x0102040810204080U;
    uint64_t costs = 0;
    memcpy(&costs, cost, sizeof costs);
    /* The bits in which each cost differs from lethal. Unknown differs only in the lowest. */
    uint64_t differing = le64toh(costs) ^ WEND_COST_LETHAL * low_bits;
    differing &= wend_cost_blocks(world, WEND_COST_UNKNOWN) ? ~low_bits : UINT64_MAX;
    uint64_t is_free = (((differing & 0x7f * low_bits) + 0x7f * low_bits) | differing) >> 7;
    return (uint8_t)((~is_free & low_bits) * gather >> 56);
}

/* An area is made of tiles, so it ends within a group of eight only at the edge of the grid. */
static void note_solid_cells(struct snapshot *snapshot, wend_rect area)
{
    const wend_world *world = &snapshot->world;
    for (int32_t y = area.y0; y < area.y1; y++) {
        const uint8_t *cost = snapshot->cost + wend_cell_index(&world->grid, 0, y);
        uint64_t *row = snapshot->solid + (size_t)y * world->solid_stride;
        for (uint32_t x = (uint32_t)area.x0, end = (uint32_t)area.x1; x < end; x += 8) {
            uint8_t last[8] = {WEND_COST_FREE};
            uint64_t bits =
                solid_bits(world, x + 8 <= end ? cost + x : memcpy(last, cost + x, end - x));
            row[x / 64] = (row[x / 64] & ~((uint64_t)UINT8_MAX << x % 64)) | bits << x % 64;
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

static bool is_finite_shape(const wend_shape *shape)
{
    const wend_box *box = &shape->bounds;
    double sum = box->min.x + box->min.y + box->max.x + box->max.y;
    if (shape->outline.count == 0)
        sum += shape->centre.x + shape->centre.y + shape->radius;
    for (uint32_t i = 0; i < shape->outline.count; i++)
        sum += shape->outline.points[i].x + shape->outline.points[i].y;
    return isfinite(sum);
}

/* Checks what a layer has added beyond these counts, and drops all shapes and movers if
 * that fails. */
static wend_status check_additions(struct easel *easel, uint32_t shapes, uint32_t movers,
                                   wend_error *error)
{
    wend_world *world = &easel->snapshot->world;
    bool is_finite = isfinite(easel->canvas.padding);
    for (uint32_t i = shapes; i < world->shape_count; i++)
        is_finite &= is_finite_shape(&world->shapes[i]);
    for (const wend_mover *it = world->movers; movers < world->mover_count; movers++)
        is_finite &= isfinite(it[movers].position.x + it[movers].position.y +
                              it[movers].velocity.x + it[movers].velocity.y + it[movers].radius);
    if (is_finite)
        return WEND_OK;
    world->shape_count = world->mover_count = 0;
    return wend_fail(error, WEND_INVALID, "a shape, a mover or the padding is not finite");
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
        if (!paint)
            continue;
        uint32_t shapes = canvas->world->shape_count, movers = canvas->world->mover_count;
        TRY(blame(layer, paint(layer->self, canvas, error), error));
        TRY(blame(layer, check_additions((struct easel *)canvas, shapes, movers, error), error));
    }
    return WEND_OK;
}

static wend_status mark(const struct world_builder *builder, struct easel *easel, wend_rect area,
                        wend_error *error)
{
    struct snapshot *snapshot = easel->snapshot;
    const wend_world *world = &snapshot->world;
    easel->canvas.area = area;
    wipe(snapshot, &builder->level, area);
    if (builder->layer_count == 0)
        TRY(wend_paint_map(&easel->canvas, builder->map, error));
    TRY(run_layers(builder, &easel->canvas, false, error));
    easel->has_shapes = true;

    /* Shapes are painted once the solid cells are noted, so that they stay exact. */
    note_solid_cells(snapshot, area);
    for (uint32_t i = 0; i < world->shape_count; i++)
        wend_paint_shape(&world->grid, area, &world->shapes[i], snapshot->cost);
    return WEND_OK;
}

static wend_status shade(const struct world_builder *builder, struct easel *easel, wend_rect area,
                         wend_error *error)
{
    wend_world *world = &easel->snapshot->world;
    easel->canvas.area = area;
    TRY(run_layers(builder, &easel->canvas, true, error));
    world->padding = easel->canvas.padding > 0 ? easel->canvas.padding : 0;
    if (!(world->flags & WEND_HAS_SOFT_COSTS) && has_soft_costs(world, area))
        world->flags |= WEND_HAS_SOFT_COSTS;
    return WEND_OK;
}

/* The level that is shown follows from the surface, so that is fetched before any cell
 * is marked. */
static wend_status take_surface(struct world_builder *builder, struct easel *easel,
                                wend_error *error)
{
    TRY(mark(builder, easel, (wend_rect){0}, error));
    const wend_surface *surface =
        builder->terrain ? wend_terrain_surface(builder->terrain) : easel->canvas.surface;
    if (!surface || !WEND_HAS(wend_surface, surface, revision) || surface->revision == 0 ||
        surface->patch_stride < sizeof(wend_patch))
        return wend_fail(error, WEND_INVALID, "no layer has made a whole surface of the 3D map");
    if (!snapshot_set_surface(easel->snapshot, surface))
        return wend_out_of_memory(error);
    level_show(&builder->level, &easel->snapshot->world, &builder->tiles);
    return WEND_OK;
}

/* Repaints the tiles that are set, and those whose distances change as a result. */
static wend_status repaint(struct world_builder *builder, struct snapshot *snapshot,
                           wend_error *error)
{
    wend_world *world = &snapshot->world;
    struct tiles *tiles = &builder->tiles;
    struct easel easel = {{.size = sizeof(wend_canvas),
                           .world = world,
                           .cost = snapshot->cost,
                           .speed_limit = snapshot->speed_limit,
                           .add_shapes = add_shapes,
                           .add_movers = add_movers},
                          snapshot};
    world->shape_count = world->mover_count = 0;
    snapshot->corner_count = 0;
    if (builder->level.cost)
        TRY(take_surface(builder, &easel, error));
    size_t reported = tiles_collect(tiles, 0);
    if (reported == 0)
        return mark(builder, &easel, (wend_rect){0}, error);
    for (size_t i = 0; i < reported; i++)
        TRY(mark(builder, &easel, tiles->areas[i], error));
    for (size_t i = 0; i < reported && builder->newest; i++)
        set_influenced_tiles(tiles, world, tiles->areas[i]);

    size_t count = tiles_collect(tiles, reported);
    for (size_t i = reported; i < count; i++)
        TRY(mark(builder, &easel, tiles->areas[i], error));
    if (!wend_distance_transform_areas(&builder->scratch, world, tiles->areas, count,
                                       snapshot->distance))
        return wend_out_of_memory(error);
    for (size_t i = 0; i < count; i++) {
        world->changed = wend_rect_union(world->changed, tiles->areas[i]);
        TRY(shade(builder, &easel, tiles->areas[i], error));
    }
    return WEND_OK;
}

bool world_builder_can(const struct world_builder *builder, uint64_t capability)
{
    for (uint32_t i = 0; i < builder->layer_count; i++)
        if (instance_can(builder->layers[i], capability))
            return true;
    return false;
}

static struct snapshot *pooled_snapshot(struct world_builder *builder, size_t index)
{
    if (!builder->pool[index])
        builder->pool[index] =
            snapshot_new(&builder->map->grid, world_builder_can(builder, WEND_LAYER_LIMITS_SPEED));
    return builder->pool[index];
}

/* One that nobody else holds, which is the newest itself as long as only this thread looks. */
static struct snapshot *spare_snapshot(struct world_builder *builder)
{
    if (builder->newest && atomic_load(&builder->newest->holders) == 1)
        return builder->newest;
    for (size_t i = 0; i < MAX_SNAPSHOTS; i++) {
        if (!pooled_snapshot(builder, i) || atomic_load(&builder->pool[i]->holders) == 1)
            return builder->pool[i];
    }
    return NULL;
}

static wend_status publish(struct world_builder *builder, double now, wend_error *error)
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
    world->padding = builder->newest ? builder->newest->world.padding : 0;
    world->changed = (wend_rect){0};
    wend_status status = repaint(builder, snapshot, error);
    /* A half-painted world is not fit to use, so the next update starts over. */
    if (status != WEND_OK) {
        world->changed = wend_grid_rect(&world->grid);
        tiles_set(&builder->tiles, world->changed);
    }
    for (size_t i = 0; i < MAX_SNAPSHOTS && builder->pool[i]; i++)
        tiles_include(&builder->pool[i]->stale, &builder->tiles);
    tiles_clear(&snapshot->stale);
    tiles_clear(&builder->tiles);
    if (status != WEND_OK)
        tiles_set(&builder->tiles, world->changed);
    builder->untaken = wend_rect_union(builder->untaken, world->changed);
    builder->newest = snapshot;
    return status;
}

static void release_pool(struct world_builder *builder)
{
    for (size_t i = 0; i < MAX_SNAPSHOTS; i++) {
        world_release(builder->pool[i] ? &builder->pool[i]->world : NULL);
        builder->pool[i] = NULL;
    }
    builder->newest = NULL;
}

static void drop_terrain(struct world_builder *builder)
{
    wend_terrain_free(builder->terrain);
    builder->terrain = NULL;
    level_free(&builder->level);
}

static wend_status prepare_for_cloud(struct world_builder *builder, wend_error *error)
{
    if (builder->layer_count > 0 && !world_builder_can(builder, WEND_LAYER_READS_CLOUDS))
        return wend_fail(error, WEND_UNSUPPORTED,
                         "the map is 3D, and none of the stack's layers makes a surface of it");
    if (builder->layer_count == 0)
        TRY(wend_terrain_new(builder->map, builder->robot, WEND_USUAL_TERRAIN, &builder->terrain,
                             error));
    return level_lay_out(&builder->level, &builder->map->grid) ? WEND_OK
                                                               : wend_out_of_memory(error);
}

static wend_status rebuild(struct world_builder *builder, wend_error *error)
{
    drop_terrain(builder);
    if (builder->map->cloud_count > 0)
        TRY(prepare_for_cloud(builder, error));
    wend_layer_scene scene = {sizeof scene, builder->map, builder->robot};
    for (uint32_t i = 0; i < builder->layer_count; i++) {
        const struct instance *layer = builder->layers[i];
        error->text[0] = '\0';
        if (layer->plugin.layer.reset)
            TRY(blame(layer, layer->plugin.layer.reset(layer->self, &scene, error), error));
    }
    if (!tiles_lay_out(&builder->tiles, &builder->map->grid))
        return wend_out_of_memory(error);
    tiles_set(&builder->tiles, wend_grid_rect(&builder->map->grid));
    return publish(builder, 0, error);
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

bool world_builder_is_live(const struct world_builder *builder)
{
    for (uint32_t i = 0; i < builder->layer_count; i++)
        if (builder->layers[i]->plugin.layer.advance)
            return true;
    return false;
}

wend_status world_builder_warm_up(struct world_builder *builder, wend_error *error)
{
    /* The planner and the optimizers may each be holding one. */
    const size_t in_use = 3;
    const wend_surface *surface = builder->newest ? builder->newest->world.surface : NULL;
    for (size_t i = 0; i < in_use && (surface || world_builder_is_live(builder)); i++) {
        if (!pooled_snapshot(builder, i))
            return wend_out_of_memory(error);
        if (builder->pool[i] == builder->newest || atomic_load(&builder->pool[i]->holders) > 1)
            continue;
        snapshot_catch_up(builder->pool[i], builder->newest);
        if (surface && !snapshot_set_surface(builder->pool[i], surface))
            return wend_out_of_memory(error);
    }
    return WEND_OK;
}

struct newsdesk {
    wend_layer_news news; /* first, so that the news leads back to the tiles */
    struct tiles *tiles;
};

static void also_changed(wend_layer_news *news, wend_rect cells)
{
    tiles_set(((struct newsdesk *)news)->tiles, cells);
}

wend_status world_builder_update(struct world_builder *builder, double now, wend_pose pose,
                                 wend_error *error)
{
    bool movers_changed = false;
    builder->data_age = 0;
    for (uint32_t i = 0; i < builder->layer_count; i++) {
        const struct instance *layer = builder->layers[i];
        struct newsdesk desk = {{.size = sizeof desk.news, .also_changed = also_changed},
                                &builder->tiles};
        if (layer->plugin.layer.advance)
            layer->plugin.layer.advance(layer->self, now, pose, &desk.news);
        tiles_set(&builder->tiles, desk.news.changed);
        movers_changed |= desk.news.movers_changed != 0;
        double age = isnan(desk.news.data_age) ? INFINITY : desk.news.data_age;
        if (age > builder->data_age) {
            builder->data_age = age;
            builder->stalest = instance_name(layer);
        }
    }
    bool has_moved_on = level_follow(&builder->level, pose);
    if (wend_rect_is_empty(builder->tiles.bounds) && !movers_changed && !has_moved_on)
        return WEND_OK;
    return publish(builder, now, error);
}

void world_builder_clear(const struct world_builder *builder, wend_rect area)
{
    for (uint32_t i = 0; builder->newest && i < builder->layer_count; i++)
        if (builder->layers[i]->plugin.layer.clear)
            builder->layers[i]->plugin.layer.clear(
                builder->layers[i]->self, wend_rect_intersection(area, builder->tiles.cells));
}

void world_builder_commit(const struct world_builder *builder)
{
    for (uint32_t i = 0; i < builder->layer_count; i++)
        if (builder->layers[i]->plugin.layer.commit)
            builder->layers[i]->plugin.layer.commit(builder->layers[i]->self);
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
    drop_terrain(builder);
    tiles_free(&builder->tiles);
    wend_distance_scratch_free(&builder->scratch);
}
