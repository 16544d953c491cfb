/* A weighted set of poses, and the steps of a particle filter. Only `particles_init` allocates. */
#ifndef MCL_PARTICLES_H
#define MCL_PARTICLES_H

#include "scan.h"

#include <wend/kit/random.h>

/* Single precision holds a millimetre out to 8 km in the local frame. */
struct particle {
    float x, y, yaw;
};

/* Standard deviations. */
struct spread {
    double position, heading;
};

enum { BIN_BITS = 18, NICHE_BITS = 16 };

/* Starts out zero. */
struct particles {
    struct particle *items, *spare;
    float *scores;   /* the mean log-likelihood of a return, from the last scoring */
    double *weights; /* they add up to 1 */
    uint32_t count;
    wend_random random;
    uint64_t taken_bins[(1 << BIN_BITS) / 64];
    float niche_weights[1 << NICHE_BITS];
};

/* False without memory. */
bool particles_init(struct particles *particles, uint32_t capacity, uint64_t seed);
void particles_free(struct particles *particles);

/* Starts again with one particle, which the next draw multiplies. */
void particles_place(struct particles *particles, wend_pose pose);

/* Starts again, evenly over a field's free cells, of which there must be some. */
void particles_scatter(struct particles *particles, const struct field *field, uint32_t count);

struct draw {
    wend_pose motion; /* as seen from each particle */
    struct spread noise;
    uint32_t least, most;
    double divergence; /* the Kullback-Leibler bound that sets the count */
};

/* Replaces the set with one drawn from it by weight and moved, as large as its spread needs. */
void particles_draw(struct particles *particles, const struct draw *draw);

/* Gives each neighbourhood the square root of its weight, so that a place with few particles can
 * catch up with one that is no better. In effect it halves all the evidence so far. */
void particles_level_niches(struct particles *particles);

/* The mean, and the covariance of x, y and yaw about it. */
wend_pose particles_mean(const struct particles *particles, double covariance[9]);

static inline wend_pose particle_pose(struct particle particle)
{
    return (wend_pose){particle.x, particle.y, particle.yaw, 0};
}

#endif
