#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>
#include <wend/kit/scout.h>

/* Blocks this small still show the band that a thin wall keeps the robot's base out of. */
static const double BLOCK_IN_RADII = 0.5;

/* A line with more of them than this has its last ones tested as one. */
enum { MOST_DOUBTS = 16 };

/* The stretches of a line that the scout cannot vouch for, in metres from its start. */
struct doubts {
    struct stretch {
        double from, to;
    } stretches[MOST_DOUBTS];
    uint32_t count;
};

static int32_t middle_cell(const wend_scout *scout, int32_t block, int32_t cell_count)
{
    return wend_clamp_int(block * scout->scale + scout->scale / 2, 0, cell_count - 1);
}

static bool lay_out(wend_scout *scout, const wend_world *world, const wend_body *body)
{
    const wend_grid *grid = &world->grid;
    scout->scale =
        (int32_t)wend_clamp(BLOCK_IN_RADII * body->core.radius / grid->resolution + 0.5, 2, 1024);
    scout->unit = world->distance_limit / UINT8_MAX;
    scout->width = (grid->width + scout->scale - 1) / scout->scale;
    scout->height = (grid->height + scout->scale - 1) / scout->scale;
    if (WEND_RESERVE(scout->blocks, scout->capacity, (size_t)scout->width * (size_t)scout->height))
        return true;
    scout->width = scout->height = 0;
    return false;
}

bool wend_scout_update(wend_scout *scout, const wend_world *world, const wend_body *body,
                       wend_rect changed)
{
    const wend_grid *grid = &world->grid;
    wend_rect whole = wend_grid_rect(grid);
    if (scout->width == 0 || memcmp(&changed, &whole, sizeof whole) == 0) {
        if (!lay_out(scout, world, body))
            return false;
        changed = whole;
    }
    for (int32_t y = changed.y0 / scout->scale; y * scout->scale < changed.y1; y++) {
        const float *distances =
            world->distance + wend_cell_index(grid, 0, middle_cell(scout, y, grid->height));
        uint8_t *blocks = scout->blocks + (size_t)y * (size_t)scout->width;
        for (int32_t x = changed.x0 / scout->scale; x * scout->scale < changed.x1; x++)
            blocks[x] = (uint8_t)wend_clamp(
                distances[middle_cell(scout, x, grid->width)] / scout->unit, 0, UINT8_MAX);
    }
    return true;
}

static void add_doubt(struct doubts *doubts, struct stretch stretch)
{
    if (doubts->count == MOST_DOUBTS ||
        (doubts->count > 0 && doubts->stretches[doubts->count - 1].to >= stretch.from))
        doubts->stretches[doubts->count - 1].to = stretch.to;
    else
        doubts->stretches[doubts->count++] = stretch;
}

/* Follows the base along a line on the map. False if that surely collides. */
static bool run_ahead(const wend_scout *scout, const wend_collider *collider, wend_point from,
                      wend_point to, struct doubts *doubts)
{
    const wend_world *world = collider->world;
    const wend_body *body = collider->body;
    double size = scout->scale * world->grid.resolution, length = wend_distance(from, to);
    int32_t middle = scout->scale / 2;
    double off_middle = (middle + 0.5) * world->grid.resolution * WEND_SQRT2;
    double understated = wend_distance_shortfall(world) - wend_distance_excess(world);
    double safe = body->reach + collider->margin + off_middle;
    double fatal = body->base_radius + collider->margin - off_middle - understated;
    fatal = body->base_radius > 0
                ? wend_min(fatal, world->distance_limit - scout->unit) - scout->unit
                : 0;

    wend_point first = {from.x / size, from.y / size};
    wend_point way = {(to.x - from.x) / (length * size), (to.y - from.y) / (length * size)};
    for (double done = 0; done <= length;) {
        size_t x = (size_t)(int32_t)(first.x + done * way.x);
        size_t y = (size_t)(int32_t)(first.y + done * way.y);
        double distance = scout->unit * scout->blocks[y * (size_t)scout->width + x];
        if (distance < fatal)
            return false;
        if (distance - safe > size) {
            done += distance - safe;
        } else {
            add_doubt(doubts, (struct stretch){done, done + 2 * size});
            done += 2 * size;
        }
    }
    return true;
}

static bool is_inside(const wend_grid *grid, wend_point point)
{
    const double rounding = 1e-6;
    wend_box box = wend_box_grown(wend_grid_box(grid), -rounding);
    return point.x > box.min.x && point.y > box.min.y && point.x < box.max.x && point.y < box.max.y;
}

static bool is_line_free(const wend_scout *scout, const wend_collider *collider, wend_frame from,
                         wend_motion motion)
{
    wend_point start = {from.x, from.y};
    wend_point end = wend_out_of(from, (wend_point){motion.forward, motion.sideways});
    if (!is_inside(&collider->world->grid, start) || !is_inside(&collider->world->grid, end))
        return wend_motion_is_free(collider, from, motion);

    struct doubts doubts;
    doubts.count = 0;
    if (!run_ahead(scout, collider, start, end, &doubts))
        return false;
    double length = wend_distance(start, end);
    for (const struct stretch *at = doubts.stretches; at < doubts.stretches + doubts.count; at++) {
        double first = at->from / length, last = wend_min(at->to / length, 1);
        wend_frame frame = wend_frame_after(from, wend_motion_scaled(motion, first));
        wend_point way = wend_into(
            frame, wend_out_of(from, (wend_point){last * motion.forward, last * motion.sideways}));
        if (!wend_motion_is_free(collider, frame,
                                 (wend_motion){way.x, way.y, (last - first) * motion.turn, true}))
            return false;
    }
    return true;
}

bool wend_scout_finds_free(const wend_scout *scout, const wend_collider *collider, wend_frame from,
                           const wend_curve *curve)
{
    wend_motion motion = curve->count == 1 ? curve->motions[0] : (wend_motion){0};
    bool is_long_line =
        scout && (motion.glides || motion.turn == 0) &&
        wend_motion_length(motion) > scout->scale * collider->world->grid.resolution;
    return is_long_line ? is_line_free(scout, collider, from, motion)
                        : wend_curve_is_free(collider, from, curve);
}

void wend_scout_free(wend_scout *scout)
{
    free(scout->blocks);
    *scout = (wend_scout){0};
}
