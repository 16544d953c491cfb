#include "swerve.h"

/* Nodes first to last, inclusive. */
struct run {
    uint32_t first, last;
};

double swerve_length(const wend_robot *robot, double offset)
{
    /* Half a cosine wave of this length bends no tighter than the radius. */
    double radius =
        wend_max(1.5 * robot->min_turning_radius, robot->max_speed / robot->max_turn_rate);
    return WEND_PI * sqrt(fabs(offset) * radius / 2);
}

static double course_at(const wend_band_node *node)
{
    return atan2(node[1].origin.y - node[-1].origin.y, node[1].origin.x - node[-1].origin.x);
}

static wend_pose shifted(const wend_band_node *node, double leftward)
{
    wend_pose pose = node->pose;
    pose.x -= leftward * sin(course_at(node));
    pose.y += leftward * cos(course_at(node));
    return pose;
}

static bool is_blocked(const wend_band *band, uint32_t index, double leftward)
{
    wend_collider collider = {band->world, &band->reworker->body, band->world->padding};
    return !wend_pose_is_free(&collider, shifted(&band->nodes[index], leftward));
}

/* The least shift to the left (1) or right (-1) that frees the whole run, or infinity. */
static double way_round(const wend_band *band, struct run run, int way, double widest)
{
    const wend_host *host = band->reworker->host;
    double stride = band->world->grid.resolution;
    for (int strides = 1; strides * stride <= widest && host->should_stop(host) == WEND_OK;
         strides++) {
        uint32_t at = run.first;
        while (at <= run.last && !is_blocked(band, at, way * strides * stride))
            at++;
        if (at > run.last)
            return way * strides * stride;
    }
    return INFINITY;
}

/* Eases the shift out, from a node of the run toward one end of the band. */
static void ease_out(wend_band *band, uint32_t edge, int way, double offset)
{
    wend_band_node *start = &band->nodes[edge];
    double room = 0;
    for (const wend_band_node *node = start; !node->is_pinned; node += way)
        room += wend_pose_distance(node->origin, node[way].origin);
    double length = wend_min(room, swerve_length(band->reworker->robot, offset));

    double along = wend_pose_distance(start->origin, start[way].origin);
    for (wend_band_node *node = start + way; !node->is_pinned && along < length; node += way) {
        double phase = WEND_PI * along / length;
        node->pose = shifted(node, offset * (1 + cos(phase)) / 2);
        if (!wend_can_glide(band->reworker->robot))
            node->pose.yaw -= way * atan(offset * WEND_PI / length * sin(phase) / 2);
        along += wend_pose_distance(node->origin, node[way].origin);
    }
}

bool swerve(wend_band *band, enum side side, double widest)
{
    for (uint32_t at = 0; at < band->count; at++) {
        if (band->nodes[at].is_pinned || !is_blocked(band, at, 0))
            continue;
        struct run run = {at, at};
        while (!band->nodes[run.last + 1].is_pinned && is_blocked(band, run.last + 1, 0))
            run.last++;
        double left = way_round(band, run, 1, widest), right = way_round(band, run, -1, widest);
        double offset = (fabs(left) <= fabs(right)) == (side == NEARER_SIDE) ? left : right;
        if (isinf(offset))
            return false;
        for (uint32_t i = run.first; i <= run.last; i++)
            band->nodes[i].pose = shifted(&band->nodes[i], offset);
        ease_out(band, run.first, -1, offset);
        ease_out(band, run.last, 1, offset);
        at = run.last;
    }
    return true;
}
