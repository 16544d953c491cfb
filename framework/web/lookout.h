/* Looks into a running navigator. The control thread only ever fills buffers here; whoever wants
 * them takes a copy under the navigator's lock, and makes JSON of it afterwards. */
#ifndef WEB_LOOKOUT_H
#define WEB_LOOKOUT_H

#include "bench/json.h"
#include "host/drive/navigator.h"

#include <wend/kit/view.h>

enum { LOOKOUT_SENSORS = 6, LOOKOUT_RETURNS = 1080, MAX_GOALS = 256 };

struct returns {
    char sensor[32];
    wend_vector points[LOOKOUT_RETURNS];
    uint32_t count;
};

/* A plugin draws in the first, which becomes the second at the end of a cycle, and the third when
 * somebody asks for it. */
struct easel {
    struct sketch draft, finished, taken;
    bool is_new;
};

/* Starts out zero. */
struct lookout {
    struct watcher watcher; /* first, so that the watcher leads back to the lookout */
    wend_navigator *navigator;

    /* Nothing is gathered that nobody wants. */
    atomic_bool wants_scan, wants_rollouts, wants_particles;

    struct returns returns[LOOKOUT_SENSORS], returns_taken[LOOKOUT_SENSORS];
    bool has_new_returns;
    struct easel rollouts, particles;
    wend_trajectory route_taken;
};

void lookout_open(struct lookout *lookout, wend_navigator *navigator);

/* Once the navigator is closed. */
void lookout_close(struct lookout *lookout);

/* The goals that are left, and how far along its route the robot is. [any thread] */
json_t *lookout_mission(const struct lookout *lookout);

/* Each is NULL if there is nothing new. [one thread] */
json_t *lookout_route(struct lookout *lookout);
json_t *lookout_scan(struct lookout *lookout);
json_t *lookout_drawing(struct lookout *lookout, struct easel *easel);

#endif
