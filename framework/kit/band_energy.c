#include "band_energy.h"

#include <wend/kit/grid.h>

/* What wheels cannot do is made so dear that little of it is left. The band's checks deal with
 * the rest. */
static const double SLIP_WEIGHT = 2e4;
static const double OVERSTEER_WEIGHT = 2e3;

/* A change of curvature is spread over about this length, so that the steering can follow. */
static const double EASING_M = 0.3;

/* The heading's rate of turn counts for this much beside the curvature of the way. */
static const double TURNING_WEIGHT = 0.25;

/* Makes the square of a rise in soft cost equal to the rise itself, at a tenth. */
static const double SOFT_SCALE = 10;

struct sum {
    const wend_band *band;
    struct wend_band_row *rows;
    double energy;
};

/* Adds weight * value^2. `slopes` are the value's derivatives for `nodes` nodes from `first`. */
static inline void add_square(struct sum *sum, uint32_t first, uint32_t nodes, double weight,
                              double value, const double *slopes)
{
    sum->energy += weight * value * value;
    if (!sum->rows)
        return;
    struct wend_band_row *rows = sum->rows + (size_t)first * NODE_UNKNOWNS;
    for (uint32_t row = 0; row < nodes * NODE_UNKNOWNS; row++) {
        if (slopes[row] == 0)
            continue;
        rows[row].force -= weight * value * slopes[row];
        for (uint32_t column = 0; column <= row; column++)
            rows[row].left[row - column] += weight * slopes[row] * slopes[column];
    }
}

struct sample {
    double value;
    wend_point slope;
};

enum plane { DISTANCE, SOFT_COST };

/* Bilinear between the centres of the four nearest cells. */
static inline struct sample sample_at(const wend_world *world, enum plane plane, wend_point point)
{
    const wend_grid *grid = &world->grid;
    double scale = 1 / grid->resolution;
    double x = wend_clamp(point.x * scale - 0.5, 0, grid->width - 1);
    double y = wend_clamp(point.y * scale - 0.5, 0, grid->height - 1);
    int32_t column = (int32_t)x, row = (int32_t)y;
    double corner[4];
    for (int i = 0; i < 4; i++) {
        size_t cell = wend_cell_index(grid, wend_clamp_int(column + i % 2, 0, grid->width - 1),
                                      wend_clamp_int(row + i / 2, 0, grid->height - 1));
        corner[i] = plane == DISTANCE ? world->distance[cell] : wend_soft_cost(world->cost[cell]);
    }
    double across = x - column, up = y - row;
    double low_rise = corner[1] - corner[0], high_rise = corner[3] - corner[2];
    double low = corner[0] + across * low_rise, high = corner[2] + across * high_rise;
    return (struct sample){
        low + up * (high - low),
        {scale * (low_rise + up * (high_rise - low_rise)), scale * (high - low)}};
}

void wend_band_survey(const wend_band *band, wend_band_node *node)
{
    const wend_world *world = band->world;
    const wend_body *body = &band->reworker->body;
    wend_frame frame = wend_frame_of(node->origin);
    node->soft_cost = sample_at(world, SOFT_COST, wend_position(node->origin)).value;
    for (uint32_t i = 0; i < body->disc_count; i++) {
        double wanted = body->cover[i].radius + world->padding + band->weights.clearance;
        double most =
            band->weights.pushes
                ? world->distance_limit
                : sample_at(world, DISTANCE, wend_out_of(frame, body->cover[i].centre)).value;
        node->wanted_distance[i] = wend_min(wanted, most);
    }
}

/* The push on a disc acts at its centre, so it is a force on the node and a torque about it. */
static void add_obstacles(struct sum *sum, uint32_t index)
{
    const wend_band *band = sum->band;
    const wend_band_node *node = &band->nodes[index];
    const wend_body *body = &band->reworker->body;
    wend_frame frame = wend_frame_of(node->pose);
    double weight = node->repulsion * node->rest_length / body->disc_count;
    for (uint32_t i = 0; i < body->disc_count; i++) {
        wend_point centre = wend_out_of(frame, body->cover[i].centre);
        struct sample distance = sample_at(band->world, DISTANCE, centre);
        if (distance.value >= node->wanted_distance[i])
            continue;
        wend_point away = distance.slope;
        double torque = (centre.x - frame.x) * away.y - (centre.y - frame.y) * away.x;
        add_square(sum, index, 1, weight, distance.value - node->wanted_distance[i],
                   (double[]){away.x, away.y, torque});
    }
}

static void add_place(struct sum *sum, uint32_t index)
{
    const wend_band *band = sum->band;
    const wend_band_node *node = &band->nodes[index];
    double anchor = band->weights.anchor * node->rest_length, lever = band->reworker->body.lever;
    add_square(sum, index, 1, anchor, node->pose.x - node->origin.x, (double[]){1, 0, 0});
    add_square(sum, index, 1, anchor, node->pose.y - node->origin.y, (double[]){0, 1, 0});
    add_square(sum, index, 1, anchor * lever * lever, node->pose.yaw - node->origin.yaw,
               (double[]){0, 0, 1});
    if (!(band->world->flags & WEND_HAS_SOFT_COSTS))
        return;
    struct sample cost = sample_at(band->world, SOFT_COST, wend_position(node->pose));
    if (cost.value > node->soft_cost)
        add_square(sum, index, 1, SOFT_SCALE * band->weights.soft * node->rest_length,
                   cost.value - node->soft_cost, (double[]){cost.slope.x, cost.slope.y, 0});
}

static void add_step(struct sum *sum, uint32_t end)
{
    const wend_band *band = sum->band;
    const wend_band_node *node = &band->nodes[end];
    double x = node->pose.x - node[-1].pose.x, y = node->pose.y - node[-1].pose.y;
    double turn = node->pose.yaw - node[-1].pose.yaw, per_metre = 1 / node->rest_length;
    double tension = band->weights.tension * per_metre;
    add_square(sum, end - 1, 2, tension, x, (double[]){-1, 0, 0, 1, 0, 0});
    add_square(sum, end - 1, 2, tension, y, (double[]){0, -1, 0, 0, 1, 0});
    add_square(sum, end - 1, 2, TURNING_WEIGHT * per_metre, turn, (double[]){0, 0, -1, 0, 0, 1});
    if (wend_can_glide(band->reworker->robot))
        return;

    double cosine = cos(node->pose.yaw - turn / 2), sine = sin(node->pose.yaw - turn / 2);
    double forward = cosine * x + sine * y, sideways = cosine * y - sine * x;
    add_square(sum, end - 1, 2, SLIP_WEIGHT * per_metre, sideways,
               (double[]){sine, -cosine, -forward / 2, -sine, cosine, -forward / 2});

    double excess = fabs(turn) - node->top_curvature * fabs(forward);
    double along = copysign(node->top_curvature, forward), way = copysign(1, turn);
    if (excess > 0)
        add_square(
            sum, end - 1, 2, OVERSTEER_WEIGHT * per_metre, excess,
            (double[]){along * cosine, along * sine, -way, -along * cosine, -along * sine, way});
}

/* Second differences, for steps of unequal length. */
static void add_bend(struct sum *sum, uint32_t middle)
{
    const wend_band_node *node = &sum->band->nodes[middle];
    wend_pose a = node[-1].pose, b = node->pose, c = node[1].pose;
    double in = 1 / node->rest_length, out = 1 / node[1].rest_length, both = -in - out;
    double weight = 2 / (node->rest_length + node[1].rest_length);
    add_square(sum, middle - 1, 3, weight, out * (c.x - b.x) - in * (b.x - a.x),
               (double[]){in, 0, 0, both, 0, 0, out, 0, 0});
    add_square(sum, middle - 1, 3, weight, out * (c.y - b.y) - in * (b.y - a.y),
               (double[]){0, in, 0, 0, both, 0, 0, out, 0});
    add_square(sum, middle - 1, 3, weight * EASING_M * EASING_M,
               out * (c.yaw - b.yaw) - in * (b.yaw - a.yaw),
               (double[]){0, 0, in, 0, 0, both, 0, 0, out});
}

double wend_band_energy(const wend_band *band, struct wend_band_row *rows)
{
    struct sum sum = {band, rows, 0};
    for (uint32_t i = 1; i < band->count; i++)
        add_step(&sum, i);
    for (uint32_t i = 1; i + 1 < band->count; i++) {
        add_bend(&sum, i);
        add_place(&sum, i);
        add_obstacles(&sum, i);
    }
    return sum.energy;
}
