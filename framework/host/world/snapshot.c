#include "host/world/snapshot.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>

/* Zeroed. Each row of a large plane lies on another small page, so that a walk across the rows
 * misses the address cache at every step. Huge pages are only asked for: refusal does no harm. */
static void *new_plane(size_t cells, size_t cell_bytes)
{
    const size_t huge_page = (size_t)2 << 20;
    char *plane = calloc(cells, cell_bytes);
    size_t bytes = cells * cell_bytes, lead = -(uintptr_t)plane % huge_page;
    if (plane && bytes >= lead + huge_page)
        madvise(plane + lead, (bytes - lead) / huge_page * huge_page, MADV_HUGEPAGE);
    return plane;
}

struct snapshot *snapshot_new(const wend_grid *grid, bool limits_speed)
{
    struct snapshot *made = calloc(1, sizeof *made);
    if (!made)
        return NULL;
    size_t cells = wend_cell_count(grid);
    uint32_t stride = ((uint32_t)grid->width + 63) / 64;
    atomic_init(&made->holders, 1);
    made->cost = new_plane(cells, sizeof *made->cost);
    made->solid = calloc((size_t)stride * (size_t)grid->height, sizeof *made->solid);
    made->distance = new_plane(cells, sizeof *made->distance);
    made->speed_limit = limits_speed ? new_plane(cells, sizeof *made->speed_limit) : NULL;
    made->world = (wend_world){.size = sizeof made->world,
                               .grid = *grid,
                               .cost = made->cost,
                               .solid = made->solid,
                               .solid_stride = stride,
                               .distance = made->distance,
                               .speed_limit = made->speed_limit};
    if (made->cost && made->solid && made->distance && (made->speed_limit || !limits_speed) &&
        tiles_lay_out(&made->stale, grid)) {
        tiles_set(&made->stale, wend_grid_rect(grid));
        return made;
    }
    world_release(&made->world);
    return NULL;
}

static void copy_area(struct snapshot *to, const struct snapshot *from, wend_rect area)
{
    size_t width = (size_t)(area.x1 - area.x0), first_word = (size_t)area.x0 / 64;
    size_t words = ((size_t)area.x1 + 63) / 64 - first_word;
    for (int32_t y = area.y0; y < area.y1; y++) {
        size_t cell = wend_cell_index(&to->world.grid, area.x0, y);
        size_t word = (size_t)y * to->world.solid_stride + first_word;
        memcpy(to->cost + cell, from->cost + cell, width);
        memcpy(to->distance + cell, from->distance + cell, width * sizeof(float));
        memcpy(to->solid + word, from->solid + word, words * sizeof(uint64_t));
        if (to->speed_limit)
            memcpy(to->speed_limit + cell, from->speed_limit + cell, width * sizeof(float));
    }
}

void snapshot_catch_up(struct snapshot *snapshot, const struct snapshot *newest)
{
    size_t count = tiles_collect(&snapshot->stale, 0);
    for (size_t i = 0; i < count; i++)
        copy_area(snapshot, newest, snapshot->stale.areas[i]);
    tiles_clear(&snapshot->stale);
}

bool snapshot_add_shapes(struct snapshot *snapshot, const wend_shape *shapes, uint32_t count)
{
    wend_world *world = &snapshot->world;
    size_t corner_count = snapshot->corner_count;
    for (uint32_t i = 0; i < count; i++)
        corner_count += shapes[i].outline.count;
    if (!WEND_RESERVE(snapshot->shapes, snapshot->shape_capacity,
                      (size_t)world->shape_count + count) ||
        !WEND_RESERVE(snapshot->corners, snapshot->corner_capacity, corner_count))
        return false;

    for (uint32_t i = 0; i < count; i++) {
        snapshot->shapes[world->shape_count++] = shapes[i];
        for (uint32_t j = 0; j < shapes[i].outline.count; j++)
            snapshot->corners[snapshot->corner_count++] = shapes[i].outline.points[j];
    }
    /* The corners may have moved, so every outline is pointed at its own again. */
    for (size_t i = 0, first = 0; i < world->shape_count; i++) {
        wend_polygon *outline = &snapshot->shapes[i].outline;
        outline->points = outline->count ? snapshot->corners + first : NULL;
        first += outline->count;
    }
    world->shapes = snapshot->shapes;
    return true;
}

bool snapshot_add_movers(struct snapshot *snapshot, const wend_mover *movers, uint32_t count)
{
    wend_world *world = &snapshot->world;
    if (!WEND_RESERVE(snapshot->movers, snapshot->mover_capacity,
                      (size_t)world->mover_count + count))
        return false;
    for (uint32_t i = 0; i < count; i++)
        snapshot->movers[world->mover_count++] = movers[i];
    world->movers = snapshot->movers;
    return true;
}

bool snapshot_set_surface(struct snapshot *snapshot, const wend_surface *surface)
{
    if (snapshot->world.surface && snapshot->surface.revision == surface->revision)
        return true;
    size_t bytes = (size_t)surface->patch_count * surface->patch_stride;
    size_t firsts = wend_cell_count(&snapshot->world.grid) + 1;
    if (!WEND_RESERVE(snapshot->first_patch, snapshot->first_patch_capacity, firsts) ||
        !WEND_RESERVE(snapshot->patches, snapshot->patch_capacity, bytes + 1))
        return false;
    if (bytes > 0)
        memcpy(snapshot->patches, surface->patches, bytes);
    memcpy(snapshot->first_patch, surface->first_patch, firsts * sizeof *surface->first_patch);
    snapshot->surface =
        (wend_surface){sizeof(wend_surface),  surface->patch_count,
                       surface->patch_stride, (const wend_patch *)(void *)snapshot->patches,
                       snapshot->first_patch, surface->revision};
    snapshot->world.surface = &snapshot->surface;
    return true;
}

const wend_world *world_hold(const wend_world *world)
{
    atomic_fetch_add(&((struct snapshot *)world)->holders, 1);
    return world;
}

void world_release(const wend_world *world)
{
    struct snapshot *snapshot = (struct snapshot *)world;
    if (!snapshot || atomic_fetch_sub(&snapshot->holders, 1) > 1)
        return;
    tiles_free(&snapshot->stale);
    free(snapshot->cost);
    free(snapshot->solid);
    free(snapshot->distance);
    free(snapshot->speed_limit);
    free(snapshot->shapes);
    free(snapshot->corners);
    free(snapshot->movers);
    free(snapshot->patches);
    free(snapshot->first_patch);
    free(snapshot);
}
