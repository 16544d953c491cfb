/* Driver extension: a vehicle whose world and time the host sets. It is what lets a stack run in
 * lockstep. The navigator never sees the truth; only the judge of a trial does. */
#ifndef WEND_EXT_SIMULATOR_H
#define WEND_EXT_SIMULATOR_H

#include <wend/world.h>

#define WEND_EXT_SIMULATOR "simulator/1"

typedef struct wend_simulator_scene {
    uint32_t size;
    const wend_world *world; /* holds until the next `place` */
    wend_pose start;         /* map frame */
    uint64_t seed;
} wend_simulator_scene;

typedef struct wend_simulator_truth {
    uint32_t size;
    wend_bool collided; /* at any moment since `place` */
    double time;
    wend_pose pose; /* map frame */
    wend_twist velocity;
} wend_simulator_truth;

typedef struct wend_simulator {
    uint32_t size;

    /* Puts the vehicle at rest in a world, at time zero. Comes before `open`, and again if the map
     * is changed. [may allocate] */
    wend_status (*place)(void *self, const wend_simulator_scene *scene, wend_error *error);

    /* Lets time pass, which it does in no other way.
     * [control thread; must not block or allocate] */
    void (*advance)(void *self, double seconds);

    /* [control thread; must not block or allocate] */
    void (*truth)(void *self, wend_simulator_truth *truth);

    /* Optional. Exchanges the world for another on the same grid, which holds until the next call
     * here or `place`. Time and the vehicle carry on. [between control cycles; must not block] */
    void (*change_world)(void *self, const wend_world *world);
} wend_simulator;

#endif
