#include "sightings.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/memory.h>
#include <wend/kit/random.h>

/* A voxel is a quarter of a cell, and this high. */
static const double VOXEL_HEIGHT_M = 0.05;

bool sightings_init(struct sightings *sightings, const wend_grid *grid)
{
    *sightings =
        (struct sightings){grid, .counts = calloc(wend_cell_count(grid), sizeof(uint32_t))};
    return sightings->counts != NULL;
}

static uint64_t voxel_of(const wend_grid *grid, wend_vector point)
{
    const double most_layers = 1 << 26;
    uint64_t layer =
        (uint64_t)(wend_clamp(point.z / VOXEL_HEIGHT_M, -most_layers, most_layers) + most_layers);
    return layer << 36 | (uint64_t)(2 * point.y / grid->resolution) << 18 |
           (uint64_t)(2 * point.x / grid->resolution);
}

static uint32_t *slot_of(const struct sightings *sightings, uint64_t voxel)
{
    size_t at = wend_random_bits(&(wend_random){voxel}) % sightings->slot_count;
    while (sightings->slots[at] && sightings->items[sightings->slots[at] - 1].voxel != voxel)
        at = (at + 1) % sightings->slot_count;
    return &sightings->slots[at];
}

static void index_again(struct sightings *sightings)
{
    memset(sightings->slots, 0, sightings->slot_count * sizeof *sightings->slots);
    for (uint32_t i = 0; i < sightings->count; i++)
        *slot_of(sightings, sightings->items[i].voxel) = i + 1;
}

static bool make_room(struct sightings *sightings)
{
    size_t count = sightings->count + 1, slot_count = sightings->slot_count;
    if (!WEND_RESERVE(sightings->xyz, sightings->xyz_capacity, 3 * count) ||
        !WEND_RESERVE(sightings->items, sightings->item_capacity, count) ||
        !WEND_RESERVE(sightings->slots, sightings->slot_count, 2 * count))
        return false;
    if (sightings->slot_count != slot_count)
        index_again(sightings);
    return true;
}

static wend_rect cell_of(const struct sightings *sightings, size_t index)
{
    wend_point point = {sightings->xyz[3 * index], sightings->xyz[3 * index + 1]};
    return wend_cells_under(sightings->grid, (wend_box){point, point});
}

bool sightings_note(struct sightings *sightings, wend_vector point, bool is_news, double expires)
{
    size_t cell = wend_cell_at(sightings->grid, (wend_point){(float)point.x, (float)point.y});
    if (cell == WEND_OFF_GRID)
        return true;
    if (!make_room(sightings))
        return false;
    uint64_t voxel = voxel_of(sightings->grid, point);
    uint32_t *slot = slot_of(sightings, voxel);
    if (*slot) {
        struct sighting *known = &sightings->items[*slot - 1];
        known->expires = wend_max(known->expires, expires);
    } else if (is_news || sightings->counts[cell] > 0) {
        sightings->counts[cell]++;
        size_t index = sightings->count++;
        *slot = (uint32_t)sightings->count;
        sightings->items[index] = (struct sighting){voxel, cell, expires};
        memcpy(sightings->xyz + 3 * index,
               (float[]){(float)point.x, (float)point.y, (float)point.z}, 3 * sizeof(float));
        sightings->changed = wend_rect_union(sightings->changed, cell_of(sightings, index));
    }
    return true;
}

void sightings_drop(struct sightings *sightings, double now, wend_rect area)
{
    size_t kept = 0, count = sightings->count;
    for (size_t i = 0; i < count; i++) {
        wend_rect cell = cell_of(sightings, i);
        double expires = sightings->items[i].expires;
        if (expires < now ||
            (isfinite(expires) && !wend_rect_is_empty(wend_rect_intersection(cell, area)))) {
            sightings->changed = wend_rect_union(sightings->changed, cell);
            sightings->counts[sightings->items[i].cell]--;
            continue;
        }
        memmove(sightings->xyz + 3 * kept, sightings->xyz + 3 * i, 3 * sizeof(float));
        sightings->items[kept++] = sightings->items[i];
    }
    sightings->count = kept;
    if (kept < count)
        index_again(sightings);
}

void sightings_free(struct sightings *sightings)
{
    free(sightings->xyz);
    free(sightings->items);
    free(sightings->slots);
    free(sightings->counts);
    *sightings = (struct sightings){0};
}
