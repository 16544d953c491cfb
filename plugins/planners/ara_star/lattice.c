#include "lattice.h"

#include <stdlib.h>

/* How far an arc may lean from the heading, for each metre: under what a trajectory's steps may. */
static const double MOST_SLIP = 0.04;

double draft_cost(const struct draft *draft, const struct model *model)
{
    double cost = 0;
    for (uint32_t i = 0; i < draft->count; i++) {
        wend_motion motion = draft->motions[i];
        if (!motion.glides && fabs(motion.sideways) > MOST_SLIP * fabs(motion.forward))
            return INFINITY;
        cost += model_cost(model, motion);
    }
    return cost * draft->multiplier;
}

double draft_length(const struct draft *draft)
{
    double length = 0;
    for (uint32_t i = 0; i < draft->count; i++)
        length += wend_motion_length(draft->motions[i]);
    return length;
}

bool lattice_add(struct lattice *lattice, const struct model *model, const struct draft *draft)
{
    struct piece *pieces = wend_arena_array(&lattice->arena, draft->count, sizeof *pieces);
    if (!pieces || !WEND_RESERVE(lattice->primitives, lattice->capacity, lattice->count + 1))
        return false;
    wend_frame at = wend_frame_of(lattice_pose(lattice, 0, 0, draft->start_heading));
    double travel = 0;
    for (uint32_t i = 0; i < draft->count; i++) {
        pieces[i] = (struct piece){at, draft->motions[i]};
        at = wend_frame_after(at, draft->motions[i]);
        travel += wend_travel(&model->body, draft->motions[i]);
    }
    lattice->primitives[lattice->count++] = (struct primitive){
        .x = draft->x,
        .y = draft->y,
        .start_heading = draft->start_heading,
        .end_heading = draft->end_heading,
        .cost = (float)draft_cost(draft, model),
        .length = (float)draft_length(draft),
        .travel = (float)travel,
        .piece_count = draft->count,
        .pieces = pieces,
    };
    return true;
}

bool primitive_append(const struct primitive *primitive, wend_trajectory *path)
{
    for (uint32_t i = 0; i < primitive->piece_count; i++)
        if (!wend_append_motion(path, primitive->pieces[i].motion))
            return false;
    return true;
}

wend_status lattice_finish(struct lattice *lattice, wend_error *error)
{
    bool leads_somewhere = false;
    for (size_t i = 0; i < lattice->count; i++)
        leads_somewhere |= lattice->primitives[i].x != 0 || lattice->primitives[i].y != 0;
    if (!leads_somewhere)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "no primitive is left that takes this robot anywhere on a lattice of %g "
                         "m; check the classes of motion, reach, max_length and the turning radius",
                         lattice->spacing);

    struct primitive *sorted = calloc(lattice->count, sizeof *sorted);
    if (!sorted)
        return wend_out_of_memory(error);
    uint32_t count = 0;
    for (uint32_t heading = 0; heading < lattice->heading_count; heading++) {
        for (size_t i = 0; i < lattice->count; i++)
            if (lattice->primitives[i].start_heading == heading)
                sorted[count++] = lattice->primitives[i];
        lattice->first[heading + 1] = count;
    }
    free(lattice->primitives);
    lattice->primitives = sorted;
    lattice->capacity = lattice->count;
    return WEND_OK;
}

void lattice_free(struct lattice *lattice)
{
    free(lattice->primitives);
    wend_arena_free(&lattice->arena);
    *lattice = (struct lattice){0};
}
