#include "particles.h"

#include <stdlib.h>
#include <string.h>

/* The histogram on which the set's spread is counted. A bin is about what one scan can resolve. */
static const struct spread BIN = {0.1, 0.05};

/* Particles this near each other stand for the same place. */
static const struct spread NICHE = {1, 0.5};

/* The normal quantile for the bound to hold 99 times in 100. */
static const double CONFIDENCE_QUANTILE = 2.326;

static const double GOLDEN_FRACTION = 0.6180339887498949;

bool particles_init(struct particles *particles, uint32_t capacity, uint64_t seed)
{
    particles_free(particles);
    particles->items = calloc(capacity, sizeof *particles->items);
    particles->spare = calloc(capacity, sizeof *particles->spare);
    particles->scores = calloc(capacity, sizeof *particles->scores);
    particles->weights = calloc(capacity, sizeof *particles->weights);
    particles->random = (wend_random){seed};
    return particles->items && particles->spare && particles->scores && particles->weights;
}

void particles_free(struct particles *particles)
{
    free(particles->items);
    free(particles->spare);
    free(particles->scores);
    free(particles->weights);
    memset(particles, 0, sizeof *particles);
}

static struct particle particle_at(wend_pose pose)
{
    return (struct particle){(float)pose.x, (float)pose.y, (float)pose.yaw};
}

static void weigh_equally(struct particles *particles)
{
    for (uint32_t i = 0; i < particles->count; i++)
        particles->weights[i] = 1.0 / particles->count;
}

void particles_place(struct particles *particles, wend_pose pose)
{
    particles->items[0] = particle_at(pose);
    particles->count = 1;
    weigh_equally(particles);
}

void particles_scatter(struct particles *particles, const struct field *field, uint32_t count)
{
    const wend_grid *grid = &field->world->grid;
    wend_random *random = &particles->random;
    uint64_t free_cells = 0;
    particles->count = 0;
    for (int32_t y = 0; y < grid->height; y++) {
        for (int32_t x = 0; x < grid->width; x++) {
            free_cells += field->world->cost[wend_cell_index(grid, x, y)] < WEND_COST_LETHAL;
            while (particles->count * (uint64_t)field->free_cells < free_cells * count) {
                wend_pose pose = {.x = wend_random_uniform(random, x, x + 1) * grid->resolution};
                pose.y = wend_random_uniform(random, y, y + 1) * grid->resolution;
                pose.yaw = wend_random_uniform(random, -WEND_PI, WEND_PI);
                particles->items[particles->count++] = particle_at(pose);
            }
        }
    }
    weigh_equally(particles);
}

/* The first whose running total is above `share`. */
static uint32_t find_share(const double *totals, uint32_t count, double share)
{
    uint32_t first = 0;
    while (count > 1) {
        uint32_t half = count / 2;
        first += totals[first + half - 1] <= share ? half : 0;
        count -= half;
    }
    return first;
}

static struct particle moved(struct particle particle, const struct draw *draw, wend_random *random)
{
    /* A heading error that builds up on the way bends the way by half as much. */
    double turn = wend_random_normal(random, draw->noise.heading);
    wend_pose pose = particle_pose(particle);
    pose.yaw += turn / 2;
    pose = wend_compose(pose, draw->motion);
    pose.x += wend_random_normal(random, draw->noise.position);
    pose.y += wend_random_normal(random, draw->noise.position);
    pose.yaw = wend_wrap(pose.yaw + turn / 2);
    return particle_at(pose);
}

static uint64_t bin_along(double value, double size)
{
    return (uint64_t)(int64_t)wend_clamp(floor(value / size), INT32_MIN, INT32_MAX);
}

/* Bins are hashed instead of listed. The rare clash merges two, which does little harm. */
static uint64_t hashed_bin(struct particle particle, struct spread size, int bits)
{
    wend_random hash = {bin_along(particle.x, size.position) << 40 ^
                        bin_along(particle.y, size.position) << 16 ^
                        bin_along(particle.yaw + WEND_PI, size.heading)};
    return wend_random_bits(&hash) >> (64 - bits);
}

void particles_level_niches(struct particles *particles)
{
    float *niches = particles->niche_weights;
    memset(niches, 0, sizeof particles->niche_weights);
    for (uint32_t i = 0; i < particles->count; i++)
        niches[hashed_bin(particles->items[i], NICHE, NICHE_BITS)] += (float)particles->weights[i];
    double sum = 0;
    for (uint32_t i = 0; i < particles->count; i++) {
        float niche = niches[hashed_bin(particles->items[i], NICHE, NICHE_BITS)];
        particles->weights[i] = niche > 0 ? particles->weights[i] / sqrtf(niche) : 0;
        sum += particles->weights[i];
    }
    for (uint32_t i = 0; i < particles->count; i++)
        particles->weights[i] /= sum;
}

static bool takes_new_bin(struct particles *particles, struct particle particle)
{
    uint64_t bin = hashed_bin(particle, BIN, BIN_BITS), bit = (uint64_t)1 << bin % 64;
    bool is_new = !(particles->taken_bins[bin / 64] & bit);
    particles->taken_bins[bin / 64] |= bit;
    return is_new;
}

/* KLD-sampling (Fox, 2003): a chi-square quantile, by the Wilson-Hilferty approximation. */
static double count_for_bins(uint32_t bins, double divergence)
{
    if (bins < 2)
        return 0;
    double variance = 2 / (9.0 * (bins - 1));
    double root = 1 - variance + sqrt(variance) * CONFIDENCE_QUANTILE;
    return (bins - 1) / (2 * divergence) * root * root * root;
}

void particles_draw(struct particles *particles, const struct draw *draw)
{
    double *totals = particles->weights;
    for (uint32_t i = 1; i < particles->count; i++)
        totals[i] += totals[i - 1];
    memset(particles->taken_bins, 0, sizeof particles->taken_bins);

    /* Systematic resampling needs the count beforehand. Golden-ratio steps are nearly as even,
     * wherever they stop. */
    struct particle *drawn = particles->spare;
    double share = wend_random_uniform(&particles->random, 0, 1), wanted = draw->least;
    uint32_t count = 0, bins = 0;
    for (; count < wanted && count < draw->most; count++) {
        struct particle parent = particles->items[find_share(totals, particles->count, share)];
        drawn[count] = moved(parent, draw, &particles->random);
        if (takes_new_bin(particles, drawn[count]))
            wanted = wend_max(wanted, count_for_bins(++bins, draw->divergence));
        share += GOLDEN_FRACTION;
        share -= share >= 1;
    }
    particles->spare = particles->items;
    particles->items = drawn;
    particles->count = count;
    weigh_equally(particles);
}

wend_pose particles_mean(const struct particles *particles, double covariance[9])
{
    wend_pose mean = {0};
    wend_point heading = {0};
    for (uint32_t i = 0; i < particles->count; i++) {
        struct particle particle = particles->items[i];
        double weight = particles->weights[i];
        mean.x += weight * particle.x;
        mean.y += weight * particle.y;
        heading.x += weight * cosf(particle.yaw);
        heading.y += weight * sinf(particle.yaw);
    }
    mean.yaw = atan2(heading.y, heading.x);

    memset(covariance, 0, 9 * sizeof *covariance);
    for (uint32_t i = 0; i < particles->count; i++) {
        struct particle particle = particles->items[i];
        double off[] = {particle.x - mean.x, particle.y - mean.y,
                        wend_wrap(particle.yaw - mean.yaw)};
        for (int entry = 0; entry < 9; entry++)
            covariance[entry] += particles->weights[i] * off[entry / 3] * off[entry % 3];
    }
    return mean;
}
