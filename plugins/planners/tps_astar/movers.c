#include "movers.h"

#include "timing.h"

/* Kept on top of the clearance. Half is the least that a step in time may close, so that steps do
 * not shrink for ever. Half is for the even motion between two states, which strays from an
 * accelerating one by up to a quarter of their spacing. */
static const double SKIN_M = WEND_MAX_STEP_M / 2;

static double gap_at(const struct model *model, const wend_mover *mover, wend_frame frame,
                     double time)
{
    return wend_footprint_distance(model->robot, wend_into(frame, wend_mover_at(mover, time))) -
           mover->radius - SKIN_M;
}

double movers_clearance(const struct model *model, wend_pose start)
{
    const wend_world *world = model->collider.world;
    double clearance = model->settings->mover_clearance + world->padding;
    for (uint32_t i = 0; i < world->mover_count; i++)
        clearance = wend_min(clearance, gap_at(model, &world->movers[i], wend_frame_of(start), 0));
    return wend_max(clearance, 0);
}

/* Steps through time, each step as long as the gap surely lasts. */
static bool lets_pass(const struct model *model, const wend_mover *mover, const struct piece *piece)
{
    double own_speed = wend_norm(mover->velocity.x, mover->velocity.y);
    double apart = wend_distance(wend_mover_at(mover, piece->begins), wend_position(piece->from));
    if (apart - own_speed * piece->duration - wend_motion_length(piece->motion) >
        model->body.reach + mover->radius + model->mover_clearance + SKIN_M)
        return true;

    double closing = own_speed;
    if (piece->extent > 0)
        closing += piece->peak * wend_travel(&model->body, piece->motion) / piece->extent;
    wend_frame from = wend_frame_of(piece->from);
    for (double elapsed = 0; elapsed <= piece->duration;) {
        wend_motion done = wend_motion_scaled(piece->motion, piece_progress(piece, elapsed));
        double spare = gap_at(model, mover, wend_frame_after(from, done), piece->begins + elapsed) -
                       model->mover_clearance;
        if (spare < 0)
            return false;
        elapsed += (spare + SKIN_M / 2) / closing;
    }
    return true;
}

bool movers_let_pass(const struct model *model, const struct route *route)
{
    const wend_world *world = model->collider.world;
    for (uint32_t i = 0; i < world->mover_count; i++)
        for (size_t at = 0; at < route->count; at++)
            if (!lets_pass(model, &world->movers[i], &route->pieces[at]))
                return false;
    return true;
}
