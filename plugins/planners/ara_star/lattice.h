/* A state lattice: sites on a square grid, a set of headings, and the primitives between them. */
#ifndef ARA_STAR_LATTICE_H
#define ARA_STAR_LATTICE_H

#include "model.h"

#include <wend/host.h>
#include <wend/kit/collision.h>
#include <wend/kit/memory.h>

enum { MAX_HEADINGS = 128, MAX_PRIMITIVE_MOTIONS = 128, MAX_REACH_SITES = 256 };

/* A primitive in the making. Headings are numbers, and `x` and `y` count sites. */
struct draft {
    int32_t x, y;
    uint32_t start_heading, end_heading;
    double multiplier;
    wend_motion motions[MAX_PRIMITIVE_MOTIONS];
    uint32_t count;
};

struct primitive {
    int32_t x, y;
    uint32_t start_heading, end_heading;
    float cost, length;
    float travel; /* the most that any point of the body moves */
    uint32_t hop; /* see hops.h */
    uint32_t piece_count;
    struct piece {
        wend_frame from; /* with the first site at zero */
        wend_motion motion;
    } * pieces;
};

/* Starts out zero. */
struct lattice {
    double resolution; /* of the map that it is for */
    int32_t cells;     /* of that map, from site to site */
    double spacing;
    uint32_t heading_count;
    double headings[MAX_HEADINGS];

    /* Once it is finished, those that start in heading h are first[h] up to first[h + 1]. */
    struct primitive *primitives;
    size_t count, capacity;
    uint32_t first[MAX_HEADINGS + 1];
    wend_arena arena;
};

static inline wend_pose lattice_pose(const struct lattice *lattice, int32_t x, int32_t y,
                                     uint32_t heading)
{
    return (wend_pose){x * lattice->spacing, y * lattice->spacing, lattice->headings[heading], 0};
}

/* Infinite if the robot cannot drive it. */
double draft_cost(const struct draft *draft, const struct model *model);
double draft_length(const struct draft *draft);

/* Gives a draft the motions of a cubic spline between its ends, driven forward (1) or backward
 * (-1). False if the spline would loop or double back. */
bool draft_fit_spline(struct draft *draft, const struct lattice *lattice, int gear);

/* False without memory. */
bool lattice_add(struct lattice *lattice, const struct model *model, const struct draft *draft);

/* Extends a path from its last state. False without memory. */
bool primitive_append(const struct primitive *primitive, wend_trajectory *path);

/* Sorts the primitives by start heading, and refuses a lattice that leads nowhere. */
wend_status lattice_finish(struct lattice *lattice, wend_error *error);

void lattice_free(struct lattice *lattice);

/* The two ways to fill a lattice that has its spacing and nothing else. */
wend_status lattice_generate(struct lattice *lattice, const struct model *model, wend_error *error);
wend_status lattice_read(struct lattice *lattice, const struct model *model, const wend_host *host,
                         wend_error *error);

#endif
