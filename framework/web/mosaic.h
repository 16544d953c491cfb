/* A copy of the world's costs in square tiles that know when they last changed, so that each
 * watcher can be sent just what it lacks, however far behind it is. */
#ifndef WEB_MOSAIC_H
#define WEB_MOSAIC_H

#include "bench/json.h"

#include <wend/map.h>

enum { MOSAIC_TILE_SIDE = 64 };

/* Starts out zero. */
struct mosaic {
    wend_grid grid;
    uint8_t *costs;
    uint64_t *mapped, *sensed; /* solid cells that the map has, and lacks; a word a row of a tile */
    uint64_t *changed_at;      /* the revision, for each tile */
    size_t columns, count;
    uint64_t revision, world_revision;
    uint32_t map_revision;
};

/* How much of a mosaic one watcher has been sent. Starts out zero. */
struct mosaic_cursor {
    uint32_t map_revision;
    uint64_t has, will_have; /* revisions: before the round that is under way, and after it */
    size_t next;
};

/* Starts over, blank, on a new map. Without memory it has no tiles. */
void mosaic_lay_out(struct mosaic *mosaic, const wend_map *map);
void mosaic_free(struct mosaic *mosaic);

/* A world on another grid is passed over. */
void mosaic_update(struct mosaic *mosaic, const wend_world *world);

/* Some of the tiles that the cursor lacks, or NULL if it lacks none. */
json_t *mosaic_news(const struct mosaic *mosaic, struct mosaic_cursor *cursor);

#endif
