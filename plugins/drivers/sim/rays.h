/* Casting rays into a world. They stop at solid cells, shapes and a solid edge of the map. */
#ifndef SIM_RAYS_H
#define SIM_RAYS_H

#include <wend/kit/grid.h>
#include <wend/kit/view.h>

/* Evenly spaced rays from one place. */
struct fan {
    wend_pose origin; /* its yaw is the first ray's */
    double step;
    uint32_t count;
    const wend_point *directions; /* of each ray, as seen from the origin */
    double range;
};

/* Writes each ray's length, or infinity if it met nothing within the range. */
void cast_fan(const wend_world *world, const struct fan *fan, float *lengths);

/* The same for one ray, along a unit vector. */
double cast_ray(const wend_world *world, wend_point from, wend_point way, double range);

/* How many times `way` it is to a world's surface, or infinity. Each patch is a block that fills
 * its cell, from its bottom up to its plane. */
double cast_at_surface(const wend_world *world, wend_vector from, wend_vector way, double range);

#endif
