/* A frame first notes its returns in their spots, and then passes one verdict on each spot of its
 * sensor: hit, seen through, or not seen.
 *
 * Range noise scatters returns into the cell in front of a surface. Marking those would narrow
 * every gap by two cells, and make its edges flicker. So a return with a known obstacle right
 * behind it has to prove itself over several frames, and a cell that has done so gets the benefit
 * of the doubt from then on. */
#include "update.h"

#include <wend/kit/body.h>
#include <wend/kit/grid.h>

/* The bound on a spot's log-odds, which keeps it quick to clear. */
static const float SURE = 5;

/* In standard deviations of a range. */
static const double SINK = 0.7;  /* returns count as this much deeper, to settle ties at a border */
static const double SCATTER = 4; /* no return strays farther from its surface */
static const double BENEFIT = 1.5;       /* by which rays must overshoot a confirmed cell */
static const double LEAST_SINK_M = 1e-4; /* more than the rounding of a range */

/* Returns this far apart in height are kept apart, since a sensor may see one and not the other. */
static const double SLAB_M = 0.1;

/* The share by which a spot's point moves towards each return. */
static const double FOLLOWING = 0.25;

/* One frame, being taken in. */
struct look {
    struct layer *layer;
    uint32_t sensor;
    wend_view view;
    wend_frame base;
    double ground, lowest, highest; /* the last two above the ground */
    double sink, scatter;
    float hit, miss, enough; /* log-odds */
    struct sight sight;
};

static float log_odds_of(double probability)
{
    return (float)log(probability / (1 - probability));
}

static bool is_on_body(const struct layer *layer, wend_frame base, wend_vector point, double margin)
{
    wend_point at = wend_into(base, (wend_point){point.x, point.y});
    return wend_norm(at.x, at.y) <= layer->reach + margin &&
           wend_footprint_distance(layer->robot, at) <= margin;
}

/* The map's edge counts too, since it often lies along a wall. */
static bool is_backed(const struct evidence *evidence, const struct spot *spot, wend_vector behind)
{
    size_t cell = wend_cell_at(&evidence->grid, (wend_point){behind.x, behind.y});
    return cell == WEND_OFF_GRID || (cell != wend_cell_index(&evidence->grid, spot->x, spot->y) &&
                                     evidence->cells[cell] & (CELL_MARKED | CELL_COVERED));
}

/* `seen` is in the sensor's frame. */
static void note_return(const struct look *look, wend_vector seen)
{
    struct layer *layer = look->layer;
    const wend_grid *grid = &layer->evidence.grid;
    double range = sqrt(wend_dot(seen, seen));
    wend_vector ray = wend_view_turn(&look->view, seen);
    wend_vector point = wend_along(look->view.origin, ray, 1);
    double height = point.z - look->ground;
    if (range > layer->settings->mark_range || height < look->lowest || height > look->highest ||
        is_on_body(layer, look->base, point, layer->settings->body_margin))
        return;
    point = wend_along(point, ray, look->sink / range);
    if (wend_cell_at(grid, (wend_point){point.x, point.y}) == WEND_OFF_GRID)
        return;

    struct spot like = {.point = point,
                        .x = (int32_t)(point.x / grid->resolution),
                        .y = (int32_t)(point.y / grid->resolution),
                        .slab = (int32_t)wend_clamp(height / SLAB_M, 0, INT32_MAX),
                        .sensor = look->sensor};
    struct spot *spot = evidence_spot(&layer->evidence, &like);
    if (!spot) {
        layer->is_out_of_memory = true;
        return;
    }
    if (spot->hit_frame != layer->frame_count)
        spot->is_exposed = false;
    spot->hit_frame = layer->frame_count;
    spot->is_exposed =
        spot->is_exposed ||
        !is_backed(&layer->evidence, spot, wend_along(point, ray, look->scatter / range));
    spot->point = wend_along(spot->point, wend_along(point, spot->point, -1), FOLLOWING);
}

/* The echo may have come from anywhere across the cone, so all of its arc is a return. */
static void note_arc(const struct look *look, double range, double angle)
{
    if (range > look->layer->settings->mark_range)
        return;
    int32_t half = 1 + (int32_t)(range * angle / look->layer->evidence.grid.resolution);
    for (int32_t i = -half; i <= half; i++) {
        double bearing = angle / 2 * i / half;
        note_return(look, (wend_vector){range * cos(bearing), range * sin(bearing), 0});
    }
}

static void note_returns(const struct look *look, const wend_sensor_frame *frame)
{
    for (uint32_t row = 0; row < frame->height; row++) {
        for (uint32_t column = 0; column < frame->width; column++) {
            wend_vector seen;
            if (!wend_return_at(frame, column, row, &seen))
                continue;
            if (frame->kind == WEND_SENSOR_RANGE)
                note_arc(look, seen.x, frame->cone_angle);
            else
                note_return(look, seen);
        }
    }
}

static double share_to_border(double position, double change, int32_t cell, double size)
{
    return change == 0 ? INFINITY : ((cell + (change > 0)) * size - position) / change;
}

/* How far the rays towards a spot run on after leaving its cell. NaN if it is out of sight,
 * or hidden. */
static double overshoot(const struct look *look, const struct spot *spot)
{
    const wend_sensor_frame *frame = look->sight.frame;
    wend_vector seen = wend_view_into(&look->view, spot->point);
    double range = sqrt(wend_dot(seen, seen)), size = look->layer->evidence.grid.resolution;
    double reading = frame->kind == WEND_SENSOR_DEPTH ? seen.x : range;
    if (!(reading > frame->min_range && reading < frame->max_range))
        return NAN;
    double past_point = sight_towards(&look->sight, seen) + look->sink - range;
    if (!(past_point > 0))
        return NAN;
    wend_vector ray = wend_along(spot->point, look->view.origin, -1);
    double inside = range * wend_min(share_to_border(spot->point.x, ray.x, spot->x, size),
                                     share_to_border(spot->point.y, ray.y, spot->y, size));
    return past_point - wend_min(inside, SLAB_M + size);
}

static bool is_beside_covered_cell(const struct evidence *evidence, const struct spot *spot,
                                   double distance)
{
    const wend_grid *grid = &evidence->grid;
    if (evidence->cells[wend_cell_index(grid, spot->x, spot->y)] & CELL_COVERED)
        return false;
    wend_point at = {spot->point.x, spot->point.y};
    wend_rect near = wend_cells_under(grid, wend_box_grown((wend_box){at, at}, distance));
    for (int32_t y = near.y0; y < near.y1; y++)
        for (int32_t x = near.x0; x < near.x1; x++)
            if (evidence->cells[wend_cell_index(grid, x, y)] & CELL_COVERED)
                return true;
    return false;
}

/* Whether a spot is only the map, seen through noise. A confirmed one is an average, and strays
 * less. */
static bool is_explained(const struct look *look, struct spot *spot)
{
    double stray = spot->is_confirmed ? look->scatter / 2 : look->scatter;
    return is_beside_covered_cell(&look->layer->evidence, spot, stray) ||
           known_shapes_explain(&look->layer->known, (wend_point){spot->point.x, spot->point.y},
                                stray, &spot->shape);
}

static void strengthen(const struct look *look, struct spot *spot)
{
    spot->log_odds = fminf(spot->log_odds + look->hit, SURE);
    spot->is_confirmed |= spot->log_odds == SURE;
    if (!spot->is_marked && spot->log_odds >= (spot->is_exposed ? look->enough : SURE) &&
        !is_explained(look, spot))
        evidence_mark(&look->layer->evidence, spot);
}

static void weaken(struct evidence *evidence, struct spot *spot, float by)
{
    spot->log_odds -= by;
    if (spot->log_odds <= 0)
        evidence_drop(evidence, spot);
}

static void judge(const struct look *look, struct spot *spot)
{
    struct layer *layer = look->layer;
    bool is_hit = spot->hit_frame == layer->frame_count;
    spot->is_out_of_sight = false;
    if (is_hit && spot->is_exposed) {
        strengthen(look, spot);
        return;
    }
    double beyond = overshoot(look, spot);
    spot->is_out_of_sight = !is_hit && isnan(beyond);
    double doubt = spot->is_confirmed ? BENEFIT * layer->settings->range_noise : 0;
    if (beyond > doubt && beyond <= look->scatter)
        weaken(&layer->evidence, spot, look->miss / 2);
    else if (is_hit)
        strengthen(look, spot);
    else if (beyond > look->scatter)
        weaken(&layer->evidence, spot, look->miss);
}

void take_frame(struct layer *layer, const wend_sensor_frame *frame, uint32_t sensor,
                wend_pose pose)
{
    const struct settings *settings = layer->settings;
    struct look look = {
        .layer = layer,
        .sensor = sensor,
        .view = wend_view_of(pose, frame->mount),
        .base = wend_frame_of(pose),
        .ground = pose.z,
        .lowest = settings->min_height,
        .highest = settings->max_height > 0 ? settings->max_height : layer->robot->height,
        .sink = wend_max(SINK * settings->range_noise, LEAST_SINK_M),
        .scatter = SCATTER * settings->range_noise,
        .hit = log_odds_of(settings->hit_probability),
        .miss = -log_odds_of(settings->miss_probability),
        .enough = log_odds_of(settings->mark_probability),
    };
    look.sight =
        (struct sight){frame, look.scatter, layer->evidence.grid.resolution / 2, &layer->panorama};
    /* A level lidar on the roof sees walls and people, which reach down to the floor. */
    bool is_flat = frame->kind == WEND_SENSOR_SCAN || frame->kind == WEND_SENSOR_RANGE;
    if (is_flat && wend_view_is_level(&look.view)) {
        look.lowest = -INFINITY;
        look.highest = INFINITY;
    }

    layer->frame_count++;
    note_returns(&look, frame);
    sight_prepare(&look.sight);
    for (size_t i = 1; i < layer->evidence.count; i++) {
        struct spot *spot = &layer->evidence.spots[i];
        if (spot->is_used && spot->sensor == sensor)
            judge(&look, spot);
    }
}

static bool is_beside_robot(const struct layer *layer, const struct spot *spot)
{
    return wend_norm(spot->point.x - layer->pose.x, spot->point.y - layer->pose.y) <=
           layer->reach + layer->settings->keep_range;
}

void fade(struct layer *layer, double seconds)
{
    const struct settings *settings = layer->settings;
    float loss =
        settings->fade_time > 0 ? (float)wend_min(seconds / settings->fade_time, 1) * SURE : 0;
    wend_frame base = wend_frame_of(layer->pose);
    for (size_t i = 1; i < layer->evidence.count; i++) {
        struct spot *spot = &layer->evidence.spots[i];
        if (!spot->is_used)
            continue;
        if (is_on_body(layer, base, spot->point, 0))
            evidence_drop(&layer->evidence, spot);
        else if (!spot->is_committed && !is_beside_robot(layer, spot))
            weaken(&layer->evidence, spot, loss);
    }
}

void forget(struct layer *layer, wend_rect area)
{
    for (size_t i = 1; i < layer->evidence.count; i++) {
        struct spot *spot = &layer->evidence.spots[i];
        if (spot->is_used && spot->x >= area.x0 && spot->x < area.x1 && spot->y >= area.y0 &&
            spot->y < area.y1 && !(spot->is_out_of_sight && is_beside_robot(layer, spot)))
            evidence_drop(&layer->evidence, spot);
    }
}
