/* The band settles by Gauss-Newton moves, on an energy that only approximates what is allowed. Its
 * steps are then checked exactly. Round a faulty one, obstacles first push harder; after that ever
 * more nodes are pinned where they began, so the worst outcome is the leg as it was. */
#include "band_energy.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>

/* States nearer together than this share a node, or the equations would be ill-conditioned. */
static const double SHORTEST_STEP_M = 0.025;

/* A move is short enough not to carry a disc across a thin wall. */
static const double LONGEST_MOVE_M = 0.15;

/* Keeps the equations solvable where nothing holds a node. */
static const double DAMPING = 1e-4;

/* The band has settled once a move gains less than this share of the least gain. */
static const double SETTLED_SHARE = 0.02;

static const double HARDER_PUSH = 8;

enum { END_PINS = 2, HALVINGS = 8, PUSHING_ROUNDS = 2, ROUNDS = 8, PUSHED_NODES = 4 };

static double top_curvature(const wend_band *band, const wend_band_node *node)
{
    double radius = band->reworker->robot->min_turning_radius;
    double present = fabs(node->origin.yaw - node[-1].origin.yaw) / node->rest_length;
    if (radius == 0)
        return 1 / SHORTEST_STEP_M;
    return wend_clamp(present, 1 / (radius * band->weights.radius_scale), 1 / radius);
}

static void place_nodes(wend_band *band)
{
    const wend_state *states = band->leg.states;
    uint32_t last = band->leg.count - 1;
    double yaw = states[0].pose.yaw;
    band->count = 0;
    for (uint32_t i = 0; i <= last; i++) {
        wend_pose pose = states[i].pose;
        yaw += i > 0 ? wend_wrap(pose.yaw - states[i - 1].pose.yaw) : 0;
        pose.yaw = yaw;
        bool is_crowded = i > 0 && wend_pose_distance(band->nodes[band->count - 1].origin, pose) <
                                       SHORTEST_STEP_M;
        if (is_crowded && i < last)
            continue;
        band->count -= is_crowded && band->count > 1;
        band->nodes[band->count++] = (wend_band_node){.pose = pose, .origin = pose, .source = i};
    }
}

bool wend_band_lay(wend_band *band, const wend_world *world, wend_stretch leg)
{
    if (!WEND_RESERVE(band->nodes, band->node_capacity, (size_t)leg.count) ||
        !WEND_RESERVE(band->rows, band->row_capacity, (size_t)leg.count * NODE_UNKNOWNS))
        return false;
    band->world = world;
    band->leg = leg;
    place_nodes(band);
    for (uint32_t i = 0; i < band->count; i++) {
        wend_band_node *node = &band->nodes[i];
        node->is_pinned = i < END_PINS || i + END_PINS >= band->count;
        node->repulsion = band->weights.repulsion;
        wend_band_survey(band, node);
        if (i == 0)
            continue;
        node->rest_length =
            wend_max(wend_pose_distance(node[-1].origin, node->origin), SHORTEST_STEP_M);
        node->top_curvature = top_curvature(band, node);
    }
    band->laid_energy = wend_band_energy(band, NULL);
    return true;
}

/* Cuts the unknowns of pinned nodes out of the equations. */
static void hold_pinned(const wend_band *band)
{
    for (uint32_t i = 0; i < band->count * NODE_UNKNOWNS; i++) {
        struct wend_band_row *row = &band->rows[i];
        if (band->nodes[i / NODE_UNKNOWNS].is_pinned)
            *row = (struct wend_band_row){0};
        for (uint32_t k = 1; k < BANDWIDTH && k <= i; k++)
            if (band->nodes[(i - k) / NODE_UNKNOWNS].is_pinned)
                row->left[k] = 0;
        row->left[0] += DAMPING;
    }
}

/* Cholesky's method, which keeps to the band of the matrix. Each force becomes a displacement. */
static bool solve(struct wend_band_row *rows, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        double *left = rows[i].left;
        uint32_t width = i < BANDWIDTH - 1 ? i : BANDWIDTH - 1;
        for (uint32_t k = width; k > 0; k--) {
            const struct wend_band_row *above = &rows[i - k];
            for (uint32_t further = k + 1; further <= width; further++)
                left[k] -= left[further] * above->left[further - k];
            left[k] *= above->left[0];
            left[0] -= left[k] * left[k];
            rows[i].force -= left[k] * above->force;
        }
        if (!(left[0] > 0))
            return false;
        left[0] = 1 / sqrt(left[0]);
        rows[i].force *= left[0];
    }
    for (uint32_t i = count; i-- > 0;) {
        rows[i].force *= rows[i].left[0];
        for (uint32_t k = 1; k < BANDWIDTH && k <= i; k++)
            rows[i - k].force -= rows[i].left[k] * rows[i].force;
    }
    return true;
}

static void displace(const wend_band *band, double share)
{
    for (size_t i = 0; i < band->count; i++) {
        const struct wend_band_row *rows = band->rows + i * NODE_UNKNOWNS;
        wend_pose from = band->nodes[i].before_move;
        band->nodes[i].pose =
            (wend_pose){from.x + share * rows[0].force, from.y + share * rows[1].force,
                        from.yaw + share * rows[2].force, from.z};
    }
}

/* Returns the energy that the move gained. */
static double move_once(const wend_band *band)
{
    uint32_t unknowns = band->count * NODE_UNKNOWNS;
    memset(band->rows, 0, unknowns * sizeof *band->rows);
    double before = wend_band_energy(band, band->rows);
    hold_pinned(band);
    if (!solve(band->rows, unknowns))
        return 0;

    double longest = LONGEST_MOVE_M;
    for (uint32_t i = 0; i < unknowns; i++)
        longest = wend_max(longest, fabs(band->rows[i].force));
    for (uint32_t i = 0; i < band->count; i++)
        band->nodes[i].before_move = band->nodes[i].pose;
    for (int halvings = 0; halvings < HALVINGS; halvings++) {
        displace(band, ldexp(LONGEST_MOVE_M / longest, -halvings));
        double after = wend_band_energy(band, NULL);
        if (after < before)
            return before - after;
    }
    displace(band, 0);
    return 0;
}

/* False if the time ran out. */
static bool relax(const wend_band *band)
{
    const wend_host *host = band->reworker->host;
    for (uint32_t i = 0; i < band->weights.iterations; i++) {
        if (host->should_stop(host) != WEND_OK)
            return false;
        if (move_once(band) <= SETTLED_SHARE * band->weights.least_gain)
            break;
    }
    return true;
}

/* A node's place, facing the way that the band runs. Not for the ends. */
static wend_pose course_at(const wend_band_node *node)
{
    wend_pose course = node->pose;
    course.yaw = atan2(node[1].pose.y - node[-1].pose.y, node[1].pose.x - node[-1].pose.x);
    return course;
}

static wend_pose pose_before(const wend_band *band, const wend_band_node *end, double fraction)
{
    wend_pose from = end[-1].pose, to = end->pose;
    if (!wend_can_glide(band->reworker->robot))
        return wend_pose_after(from, wend_motion_scaled(wend_arc_between(from, to), fraction));
    wend_pose pose = wend_cubic_between(course_at(end - 1), course_at(end), fraction);
    pose.yaw = wend_interpolate(from, to, fraction).yaw;
    return pose;
}

/* Extends the output to a node, in as many states as the step now needs. */
static bool append_step(const wend_band *band, const wend_band_node *end, wend_trajectory *output)
{
    const double for_rounding = 1.0001, for_bulge = 1.05;
    double turn = end->pose.yaw - end[-1].pose.yaw;
    double size = wend_max(wend_pose_distance(end[-1].pose, end->pose) / WEND_MAX_STEP_M,
                           fabs(turn) / WEND_MAX_STEP_RAD);
    int parts = size * for_rounding <= 1 ? 1 : (int)ceil(size * for_bulge);
    double forward = wend_arc_between(end[-1].pose, end->pose).forward;
    wend_state state = {.curvature = fabs(forward) > SHORTEST_STEP_M / 2 ? turn / forward : 0};
    for (int part = 1; part <= parts; part++) {
        state.pose = part < parts ? pose_before(band, end, (double)part / parts) : end->pose;
        state.pose.yaw = wend_wrap(state.pose.yaw);
        if (part == parts && end->is_pinned)
            state.pose = band->leg.states[end->source].pose;
        if (!wend_trajectory_push(output, state))
            return false;
    }
    return true;
}

enum verdict { SOUND, COLLIDES, UNDRIVABLE };

static enum verdict judge(const wend_band *band, wend_stretch step)
{
    const wend_reworker *reworker = band->reworker;
    wend_collider collider = wend_planning_collider(band->world, &reworker->body);
    if (wend_is_drivable(reworker->robot, &collider, step))
        return SOUND;
    return wend_stretch_is_free(&collider, step) ? UNDRIVABLE : COLLIDES;
}

/* Returns the last node that it dealt with. */
static uint32_t mend(const wend_band *band, uint32_t end, enum verdict verdict, uint32_t round)
{
    bool pushes = verdict == COLLIDES && round < PUSHING_ROUNDS;
    uint32_t reach = pushes ? PUSHED_NODES : 1U << round;
    for (uint32_t i = end > reach ? end - reach : 0; i < end + reach && i < band->count; i++) {
        wend_band_node *node = &band->nodes[i];
        if (pushes) {
            node->repulsion = band->weights.repulsion * pow(HARDER_PUSH, round + 1);
        } else {
            node->is_pinned = true;
            node->pose = node->origin;
        }
    }
    return end + reach;
}

/* Writes the band out and mends its faults, after which the output is of no use. */
static bool write_out(const wend_band *band, uint32_t round, wend_trajectory *output,
                      bool *is_sound)
{
    *is_sound = true;
    for (uint32_t i = 1; i < band->count; i++) {
        const wend_band_node *node = &band->nodes[i];
        uint32_t first = output->count - 1, source = node[-1].source;
        if (node[-1].is_pinned && node->is_pinned) {
            if (!wend_trajectory_append(output, band->leg.states + source + 1,
                                        node->source - source))
                return false;
            continue;
        }
        if (!append_step(band, node, output))
            return false;
        enum verdict verdict =
            judge(band, (wend_stretch){output->states + first, output->count - first});
        if (verdict == SOUND)
            continue;
        *is_sound = false;
        i = mend(band, i, verdict, round);
        if (i < band->count)
            output->states[output->count - 1].pose = band->nodes[i].pose;
    }
    return true;
}

static bool is_blocked(const wend_band *band)
{
    wend_collider collider = {band->world, &band->reworker->body, band->world->padding};
    return !wend_stretch_is_free(&collider, band->leg);
}

bool wend_band_settle(wend_band *band, wend_trajectory *output)
{
    uint32_t first = output->count - 1;
    bool has_time = true, is_sound = false, must_move = is_blocked(band);
    for (uint32_t round = 0; round < ROUNDS && has_time && !is_sound; round++) {
        has_time = relax(band);
        double gain = band->laid_energy - wend_band_energy(band, NULL);
        if (!must_move && !(gain > band->weights.least_gain))
            break;
        output->count = first + 1;
        if (!write_out(band, round, output, &is_sound))
            return false;
    }
    uint32_t count = output->count - first;
    if (is_sound && wend_next_stop(output->states + first, count, 0) == count - 1)
        return true;
    output->count = first + 1;
    return wend_trajectory_append(output, band->leg.states + 1, band->leg.count - 1);
}

void wend_band_free(wend_band *band)
{
    free(band->nodes);
    free(band->rows);
    *band = (wend_band){0};
}
