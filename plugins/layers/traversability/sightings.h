/* Points that sensors have added to the map's. Local frame. */
#ifndef TRAVERSABILITY_SIGHTINGS_H
#define TRAVERSABILITY_SIGHTINGS_H

#include <wend/kit/grid.h>
#include <wend/kit/view.h>

struct sightings {
    const wend_grid *grid;
    float *xyz;
    struct sighting {
        uint64_t voxel;
        size_t cell;
        double expires;
    } * items;
    size_t count, xyz_capacity, item_capacity;
    /* A hash table of voxels: the index of each item, plus 1. A wend_table would allocate each time
     * that it is filled again, which the control thread may not. */
    uint32_t *slots;
    size_t slot_count;
    uint32_t *counts; /* for each cell */

    wend_rect changed; /* where some have come or gone; its reader empties it */
};

/* False without memory. Even then, sightings_free undoes it. The grid must outlive them. */
bool sightings_init(struct sightings *sightings, const wend_grid *grid);

/* A point stands for its small voxel. If that has one, this only prolongs its life. Otherwise it is
 * added if `is_news`, or if its cell has others: what those explain must outlast them.
 * False without memory. */
bool sightings_note(struct sightings *sightings, wend_vector point, bool is_news, double expires);

/* Drops those that expire before `now`, and those in an area that would ever expire. */
void sightings_drop(struct sightings *sightings, double now, wend_rect area);

void sightings_free(struct sightings *sightings);

#endif
