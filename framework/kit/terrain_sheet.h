/* Private to terrain: the patches of one rectangle of cells, while they are being made. */
#ifndef WEND_KIT_TERRAIN_SHEET_H
#define WEND_KIT_TERRAIN_SHEET_H

#include <wend/kit/footing.h>
#include <wend/kit/memory.h>
#include <wend/kit/terrain.h>

struct terrain_rules {
    wend_terrain_options options;
    double resolution;
    double height, max_step, max_rise; /* the last in metres a metre */
    int32_t fit_cells;                 /* planes are fitted this far to each side */
    double distance_limit;
};

enum { ALL_QUARTERS = 15 };

struct spot {
    float x, y, z;
};

/* Points sorted by the cell of `area` that they lie in. Starts out zero. */
struct bins {
    wend_rect area;
    uint32_t *first;
    struct spot *spots;
    size_t first_capacity, spot_capacity;
};

/* Starts out zero. Cells and patches are numbered within the area. */
struct sheet {
    wend_rect area;
    uint32_t *first;
    struct slab {
        wend_patch patch;
        struct spot seat;  /* the middle of what was seen of its top, from the cell's centre */
        uint32_t quarters; /* a bit for each with a point: south-west, south-east, then north */
    } * slabs;
    size_t count, first_capacity, slab_capacity;
};

/* Working memory. Starts out zero. */
struct terrain_scratch {
    struct spot *column;
    uint32_t *queue;
    size_t column_capacity, queue_capacity;
    struct sheet unfilled;
};

static inline size_t cells_in(wend_rect area)
{
    return (size_t)(area.x1 - area.x0) * (size_t)(area.y1 - area.y0);
}

/* WEND_OFF_GRID outside the area. */
static inline size_t cell_in(wend_rect area, int32_t x, int32_t y)
{
    if (x < area.x0 || x >= area.x1 || y < area.y0 || y >= area.y1)
        return WEND_OFF_GRID;
    return (size_t)(y - area.y0) * (size_t)(area.x1 - area.x0) + (size_t)(x - area.x0);
}

/* The slab of a cell whose seat is nearest to a height, or WEND_NO_PATCH. */
uint32_t wend_slab_near(const struct sheet *sheet, size_t cell, float z);

/* Keeps the spots that decide the slabs of robots of `least_height` or more, and moves them to the
 * front. Returns how many they are. The bins are then good for nothing else. */
size_t wend_bins_thin(struct bins *bins, double resolution, double least_height);

/* These return false without memory. */
bool wend_bins_fill(struct bins *bins, wend_rect area, double resolution, const float *xyz,
                    size_t count);
bool wend_sheet_find_slabs(struct sheet *sheet, const struct terrain_rules *rules,
                           const struct bins bins[2], struct terrain_scratch *scratch);
bool wend_sheet_judge(struct sheet *sheet, const struct terrain_rules *rules,
                      struct terrain_scratch *scratch);

#endif
