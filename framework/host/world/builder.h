/* Makes each snapshot of the world from the last, by having the layers repaint what changed. */
#ifndef HOST_WORLD_BUILDER_H
#define HOST_WORLD_BUILDER_H

#include "host/config/settings.h"
#include "host/plugin/instance.h"
#include "host/world/level.h"
#include "host/world/snapshot.h"
#include "host/world/tiles.h"

#include <wend/kit/distance.h>
#include <wend/kit/terrain.h>

/* Beyond one for each thread that may hold a snapshot, and a spare to paint on. They are made only
 * as they are needed. */
enum { MAX_SNAPSHOTS = 16 };

/* Used by one thread at a time. The caller fills in the first group; the rest starts out zero. */
struct world_builder {
    const struct world_settings *settings;
    const wend_robot *robot;
    struct instance **layers; /* with none, the world is the bare map */
    uint32_t layer_count;

    const wend_map *map;
    struct snapshot *pool[MAX_SNAPSHOTS], *newest;
    struct tiles tiles;
    wend_terrain *terrain; /* of a bare 3D map */
    struct level level;    /* of any 3D map */
    wend_distance_scratch scratch;
    uint64_t revision;
    double distance_limit;
    wend_rect untaken;   /* what has changed since world_builder_take_changes */
    double data_age;     /* the worst that any layer reported */
    const char *stalest; /* the name of that layer */
};

/* Builds the world anew from a map, which must outlive it. */
wend_status world_builder_reset(struct world_builder *builder, const wend_map *map,
                                wend_error *error);

/* Makes the spare snapshots that updates will need, so that those neither allocate nor stall. */
wend_status world_builder_warm_up(struct world_builder *builder, wend_error *error);

/* Whether any layer has a capability. */
bool world_builder_can(const struct world_builder *builder, uint64_t capability);

/* Whether any layer can bring news. */
bool world_builder_is_live(const struct world_builder *builder);

/* Asks the layers what has changed, and makes a new snapshot if anything has. */
wend_status world_builder_update(struct world_builder *builder, double now, wend_pose pose,
                                 wend_error *error);

/* Pass a request on to every layer. The next update shows the result. */
void world_builder_clear(const struct world_builder *builder, wend_rect area);
void world_builder_commit(const struct world_builder *builder);

/* All that has changed since the last call, for a planner's `prepare`. */
wend_rect world_builder_take_changes(struct world_builder *builder);

/* Holds until the next update or reset, unless it is held. NULL before the first reset. */
static inline const wend_world *world_builder_newest(const struct world_builder *builder)
{
    return builder->newest ? &builder->newest->world : NULL;
}

void world_builder_free(struct world_builder *builder);

#endif
