#include "weights.h"

#include <wend/kit/kernel.h>

/* Particles are scored a batch at a time, in loops that the compiler turns into vector code. */
enum { BATCH = 64 };

/* How fast the evidence is cut back until enough particles survive it. */
static const double TEMPERING_STEP = 0.6;

/* Poses in the field's cells. A short batch repeats its last. */
struct batch {
    float x[BATCH], y[BATCH], cos[BATCH], sin[BATCH];
    float total[BATCH];
};

static void load_batch(struct batch *batch, const struct field *field, const struct particle *items,
                       uint32_t count)
{
    float scale = (float)(1 / field->grid.resolution), border = (float)field->border_m;
    for (uint32_t i = 0; i < BATCH; i++) {
        struct particle particle = items[i < count ? i : count - 1];
        batch->x[i] = (particle.x + border) * scale;
        batch->y[i] = (particle.y + border) * scale;
        batch->cos[i] = cosf(particle.yaw) * scale;
        batch->sin[i] = sinf(particle.yaw) * scale;
        batch->total[i] = 0;
    }
}

static int32_t cell_along(float place, float last)
{
    place = place > 0 ? place : 0;
    return (int32_t)(place < last ? place : last);
}

/* A return off the field is looked up on its rim, which is far from every surface. */
WEND_INLINE void add_return(struct batch *restrict batch, const struct field *field,
                            const float *level_scores, wend_point point)
{
    float x = (float)point.x, y = (float)point.y;
    float last_column = (float)(field->grid.width - 1), last_row = (float)(field->grid.height - 1);
    uint32_t cells[BATCH];
    for (int i = 0; i < BATCH; i++) {
        int32_t column =
            cell_along(batch->x[i] + batch->cos[i] * x - batch->sin[i] * y, last_column);
        int32_t row = cell_along(batch->y[i] + batch->sin[i] * x + batch->cos[i] * y, last_row);
        cells[i] = (uint32_t)row * (uint32_t)field->grid.width + (uint32_t)column;
    }
    for (int i = 0; i < BATCH; i++)
        batch->total[i] += level_scores[field->levels[cells[i]]];
}

WEND_INLINE void add_returns(struct batch *batch, const struct field *field,
                             const float *level_scores, const struct scan *scan)
{
    for (uint32_t i = 0; i < scan->count; i++)
        add_return(batch, field, level_scores, scan->returns[i]);
}

WEND_KERNEL(add_returns,
            (struct batch * batch, const struct field *field, const float *level_scores,
             const struct scan *scan),
            (batch, field, level_scores, scan))

static uint32_t best_of(const struct particles *particles)
{
    uint32_t best = 0;
    for (uint32_t i = 1; i < particles->count; i++)
        best = particles->scores[i] > particles->scores[best] ? i : best;
    return best;
}

wend_pose score_particles(struct particles *particles, const struct field *field,
                          const struct scan *scan, double deviation_m, double stray)
{
    float level_scores[FIELD_LEVELS];
    for (int level = 0; level < FIELD_LEVELS; level++) {
        double deviations = level * field->level_m / deviation_m;
        level_scores[level] = (float)(log(exp(-deviations * deviations / 2) + stray) / scan->count);
    }
    for (uint32_t first = 0; first < particles->count; first += BATCH) {
        uint32_t count = particles->count - first < BATCH ? particles->count - first : BATCH;
        struct batch batch;
        load_batch(&batch, field, particles->items + first, count);
        WEND_VECTORISED(add_returns, WEND_INSTRUCTIONS_BEST)(&batch, field, level_scores, scan);
        for (uint32_t i = 0; i < count; i++)
            particles->scores[first + i] = batch.total[i];
    }
    return particle_pose(particles->items[best_of(particles)]);
}

/* Gives the effective sample size. */
static double set_weights(struct particles *particles, float best_score, double returns)
{
    double sum = 0, squares = 0;
    for (uint32_t i = 0; i < particles->count; i++) {
        double weight = expf((float)returns * (particles->scores[i] - best_score));
        particles->weights[i] = weight;
        sum += weight;
        squares += weight * weight;
    }
    for (uint32_t i = 0; i < particles->count; i++)
        particles->weights[i] *= 1 / sum;
    return sum * sum / squares;
}

double weigh_particles(struct particles *particles, double returns, double least_share)
{
    float best_score = particles->scores[best_of(particles)];
    while (set_weights(particles, best_score, returns) < least_share * particles->count)
        returns *= TEMPERING_STEP;
    return returns;
}
