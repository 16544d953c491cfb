#include "overlap.h"

#include <wend/kit/collision.h>
#include <wend/kit/grid.h>

/* Near obstacles a sweep is tested in pieces: few enough to be quick, and straight enough for their
 * hulls to fit them well. */
static const double PIECE_CELLS = 8;
static const double PIECE_TURN = 0.3;

/* An exact test costs about as much as this many steps by look-up. */
static const double LOOK_UPS_PER_TEST = 6;

double wend_room(const wend_collider *collider, wend_frame frame)
{
    const wend_world *world = collider->world;
    const wend_body *body = collider->body;
    double room = INFINITY;
    for (uint32_t i = 0; i < body->disc_count; i++) {
        size_t cell = wend_cell_at(&world->grid, wend_out_of(frame, body->cover[i].centre));
        double distance = cell == WEND_OFF_GRID ? 0 : world->distance[cell];
        room = wend_min(room, distance - body->cover[i].radius);
    }
    return room - wend_distance_excess(world) - collider->margin;
}

/* By look-ups alone, so false proves nothing. */
static bool surely_collides(const wend_collider *collider, wend_frame frame)
{
    const wend_world *world = collider->world;
    const wend_body *body = collider->body;
    double allowance = collider->margin - wend_distance_shortfall(world);
    for (uint32_t i = 0; i < body->disc_count; i++) {
        size_t cell = wend_cell_at(&world->grid, wend_out_of(frame, body->cover[i].centre));
        double needed = wend_min(body->inner_radius[i] + allowance, 0.99 * world->distance_limit);
        if (cell != WEND_OFF_GRID && world->distance[cell] < needed)
            return true;
    }
    return false;
}

/* Tests the hull of each piece as placed at every one of one or two frames. */
static bool hulls_touch(const wend_collider *collider, const wend_frame *frames,
                        uint32_t frame_count, double bulge)
{
    const wend_body *body = collider->body;
    for (uint32_t index = 0; index < body->piece_count; index++) {
        wend_point corners[2 * WEND_MAX_FOOTPRINT_CORNERS];
        wend_point hull[2 * WEND_MAX_FOOTPRINT_CORNERS + 1];
        wend_polygon piece = wend_body_piece(body, index), convex = {corners, 0};
        for (uint32_t at = 0; at < frame_count; at++)
            for (uint32_t i = 0; i < piece.count; i++)
                corners[convex.count++] = wend_out_of(frames[at], piece.points[i]);
        /* Only the hull is free of corners in a row, which would stop the walk up its flanks. */
        convex = wend_convex_hull(corners, convex.count, hull);
        if (wend_convex_touches(collider->world, convex, body->rounding + collider->margin + bulge))
            return true;
    }
    return false;
}

static bool touches(const wend_collider *collider, wend_frame frame)
{
    return surely_collides(collider, frame) || hulls_touch(collider, &frame, 1, 0);
}

bool wend_frame_is_free(const wend_collider *collider, wend_frame frame)
{
    return wend_room(collider, frame) > 0 || !touches(collider, frame);
}

bool wend_pose_is_free(const wend_collider *collider, wend_pose pose)
{
    return wend_pose_is_finite(pose) && wend_frame_is_free(collider, wend_frame_of(pose));
}

struct sweep {
    const wend_collider *collider;
    wend_frame from;
    wend_motion motion;
    double travel;
    bool finds_contact; /* otherwise any fraction short of the end will do for "blocked" */
};

struct station {
    double fraction;
    wend_frame frame;
};

static struct station station_at(const struct sweep *sweep, double fraction)
{
    wend_motion part = wend_motion_scaled(sweep->motion, fraction);
    return (struct station){fraction, wend_frame_after(sweep->from, part)};
}

/* The footprint sweeps no more than the hull of its two ends, widened by how far the arc of any
 * point bulges from its chord. Where that touches, the stretch is halved. */
static double free_until(const struct sweep *sweep, struct station a, struct station b)
{
    double part = b.fraction - a.fraction, travel = part * sweep->travel;
    double bulge = travel * part * fabs(sweep->motion.turn) / 8;
    if (!sweep->finds_contact && surely_collides(sweep->collider, b.frame))
        return a.fraction;
    if (!hulls_touch(sweep->collider, (wend_frame[]){a.frame, b.frame}, 2, bulge))
        return b.fraction;
    if (travel <= WEND_SWEEP_STEP_M)
        return touches(sweep->collider, b.frame) ? a.fraction : b.fraction;
    if (!sweep->finds_contact && touches(sweep->collider, b.frame))
        return a.fraction;

    struct station middle = station_at(sweep, a.fraction + part / 2);
    double reached = free_until(sweep, a, middle);
    return reached < middle.fraction ? reached : free_until(sweep, middle, b);
}

static double sweep_along(const wend_collider *collider, wend_frame from, wend_motion motion,
                          bool finds_contact)
{
    struct sweep sweep = {collider, from, motion, wend_travel(collider->body, motion),
                          finds_contact};
    if (!isfinite(sweep.travel + motion.turn))
        return 0;
    if (sweep.travel == 0)
        return 1;
    double piece_m =
        wend_max(PIECE_CELLS * collider->world->grid.resolution, collider->body->reach);
    double piece = wend_min(piece_m / sweep.travel, PIECE_TURN / wend_max(fabs(motion.turn), 1e-9));

    for (struct station at = {0, from};;) {
        double stride = wend_room(collider, at.frame) / sweep.travel;
        if (at.fraction + stride > 1)
            return 1;
        if (stride * LOOK_UPS_PER_TEST > piece) {
            at = station_at(&sweep, at.fraction + 0.999 * stride);
            continue;
        }
        struct station next = station_at(&sweep, wend_min(at.fraction + piece, 1));
        double reached = free_until(&sweep, at, next);
        if (reached < next.fraction || reached == 1)
            return reached;
        at = next;
    }
}

double wend_free_fraction(const wend_collider *collider, wend_frame from, wend_motion motion)
{
    return sweep_along(collider, from, motion, true);
}

bool wend_motion_is_free(const wend_collider *collider, wend_frame from, wend_motion motion)
{
    return sweep_along(collider, from, motion, false) == 1;
}

bool wend_curve_is_free(const wend_collider *collider, wend_frame from, const wend_curve *curve)
{
    /* Most blocked curves give themselves away at a joint or halfway between two. */
    wend_frame joints[WEND_MAX_CURVE_MOTIONS + 1] = {from};
    for (uint32_t i = 0; i < curve->count; i++) {
        wend_motion half = wend_motion_scaled(curve->motions[i], 0.5);
        joints[i + 1] = wend_frame_after(joints[i], curve->motions[i]);
        if (surely_collides(collider, joints[i + 1]) ||
            surely_collides(collider, wend_frame_after(joints[i], half)))
            return false;
    }
    for (uint32_t i = 0; i < curve->count; i++)
        if (!wend_motion_is_free(collider, joints[i], curve->motions[i]))
            return false;
    return true;
}

uint32_t wend_first_collision(const wend_collider *collider, const wend_state *states,
                              uint32_t count)
{
    if (count == 0 || !wend_pose_is_free(collider, states[0].pose))
        return 0;
    /* The room found at one state pays for the steps after it, until it runs out. */
    double room = 0;
    for (uint32_t i = 1; i < count; i++) {
        wend_pose from = states[i - 1].pose, to = states[i].pose;
        double turn = wend_wrap(to.yaw - from.yaw);
        double travel = wend_pose_distance(from, to) + collider->body->lever * fabs(turn);
        if (!(travel < room)) {
            wend_frame frame = wend_frame_of(from);
            wend_point step = wend_into(frame, wend_position(to));
            room = wend_room(collider, frame);
            if (!(travel < room) &&
                !wend_motion_is_free(collider, frame, (wend_motion){step.x, step.y, turn, true}))
                return i;
        }
        room -= travel;
    }
    return count;
}
