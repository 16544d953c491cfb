/* The stages that give each rollout the station of the course that is nearest to it. */
#ifndef MPPI_STATIONS_H
#define MPPI_STATIONS_H

#include "lanes.h"

#include <string.h>

static inline void pick_station(const struct model *model, struct lanes *lanes, int i)
{
    float place = lanes->along[i] * model->per_spacing + 0.5F;
    lanes->index[i] = (int32_t)between(place, 0, model->last_station);
}

static inline void fetch_station(const struct model *model, struct lanes *lanes, int i)
{
    const wend_station *station = &model->stations[lanes->index[i]];
    lanes->station.x[i] = station->x;
    lanes->station.y[i] = station->y;
    lanes->station.way_x[i] = station->way_x;
    lanes->station.way_y[i] = station->way_y;
    lanes->station.cos[i] = station->cos;
    lanes->station.sin[i] = station->sin;
    lanes->station.bend[i] = station->bend;
    lanes->station.turn[i] = station->turn;
    lanes->station.speed[i] = station->speed;
    lanes->station.gap[i] = station->gap;
    lanes->station.wanted_gap[i] = station->wanted_gap;
}

/* Four floats in a register, which SSE2 and NEON both have. */
typedef float quad __attribute__((vector_size(4 * sizeof(float))));

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
typedef int32_t quad_places __attribute__((vector_size(sizeof(quad))));
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (quad_places){__VA_ARGS__})
#endif

static inline void interleave(quad a, quad b, quad *low, quad *high)
{
    *low = SHUFFLE(a, b, 0, 4, 1, 5);
    *high = SHUFFLE(a, b, 2, 6, 3, 7);
}

/* Copies four fields in a row, from the stations of four lanes in a row, by transposing them. */
WEND_INLINE void fetch_block(const struct model *model, struct lanes *lanes, int first_lane,
                             size_t offset)
{
    quad rows[4], pairs[4];
    for (int i = 0; i < 4; i++)
        memcpy(&rows[i], (const char *)&model->stations[lanes->index[first_lane + i]] + offset,
               sizeof(quad));
    interleave(rows[0], rows[2], &pairs[0], &pairs[1]);
    interleave(rows[1], rows[3], &pairs[2], &pairs[3]);
    interleave(pairs[0], pairs[2], &rows[0], &rows[1]);
    interleave(pairs[1], pairs[3], &rows[2], &rows[3]);
    for (size_t i = 0; i < 4; i++)
        memcpy(&lanes->station_fields[offset / sizeof(float) + i][first_lane], &rows[i],
               sizeof(quad));
}

/* Does what fetch_station does, for every lane. Left to itself the compiler moves one float at a
 * time, which takes a fifth of a rollout. The last block overlaps the one before. */
WEND_INLINE void fetch_stations(const struct model *model, struct lanes *lanes)
{
    _Static_assert(STATION_FIELDS > 8 && STATION_FIELDS <= 12, "three blocks cover a station");
    for (int lane = 0; lane < LANES; lane += 4) {
        fetch_block(model, lanes, lane, 0);
        fetch_block(model, lanes, lane, sizeof(quad));
        fetch_block(model, lanes, lane, sizeof(wend_station) - sizeof(quad));
    }
}

#endif
