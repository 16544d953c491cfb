#include "blobs.h"

#include <stdlib.h>
#include <wend/kit/body.h>
#include <wend/kit/memory.h>

enum { FEWEST_RETURNS = 3 };

/* A blob has arrived if this share of its returns has. */
static const double ARRIVED_SHARE = 0.25;

/* How far a centre is off even with dense beams, since few things are truly round. */
static const double FIT_ERROR_M = 0.03;

/* Keeps the fit finite for something that fills half the view. */
static const double WIDEST_HALF_ANGLE = 1.2;

/* Consecutive beams. In a scan that closes the circle, they may run on past its end. */
struct run {
    uint32_t first, count;
};

static bool place_returns(struct blobs *blobs, const struct sweep *sweep)
{
    const wend_sensor_frame *frame = &sweep->scan.frame;
    const wend_view *view = &sweep->scan.view;
    if (!WEND_RESERVE(blobs->points, blobs->point_capacity, frame->width))
        return false;
    wend_frame base = wend_frame_of(sweep->pose);
    for (uint32_t i = 0; i < frame->width; i++) {
        wend_vector seen;
        blobs->points[i] = (wend_point){NAN, NAN};
        if (!wend_return_at(frame, i, 0, &seen))
            continue;
        wend_vector ray = wend_view_turn(view, seen);
        wend_point point = {view->origin.x + ray.x, view->origin.y + ray.y};
        if (wend_footprint_distance(sweep->robot, wend_into(base, point)) >
            sweep->settings->body_margin)
            blobs->points[i] = point;
    }
    return true;
}

/* Whether a beam's return and the next belong to one thing. */
static bool joins_next(const struct blobs *blobs, const struct sweep *sweep, uint32_t beam)
{
    const wend_sensor_frame *frame = &sweep->scan.frame;
    uint32_t here = beam % frame->width, next = (beam + 1) % frame->width;
    double spacing = frame->values[here] * fabs(frame->angle_step);
    return (next > 0 || wend_scan_closes_circle(frame)) &&
           wend_distance(blobs->points[here], blobs->points[next]) <
               sweep->settings->cluster_gap + spacing;
}

static bool is_whole(const wend_sensor_frame *frame, struct run run)
{
    uint32_t width = frame->width, first = run.first % width,
             last = (first + run.count - 1) % width;
    if (!wend_scan_closes_circle(frame) && (first == 0 || last == width - 1))
        return false;
    return wend_reading(frame, (first + width - 1) % width) > frame->values[first] &&
           wend_reading(frame, (last + 1) % width) > frame->values[last];
}

/* The disc that fills the run's angle and begins at its nearest return, grown to hold them all. */
static struct blob fit_disc(const struct blobs *blobs, const struct sweep *sweep, struct run run)
{
    const wend_sensor_frame *frame = &sweep->scan.frame;
    const wend_view *view = &sweep->scan.view;
    double nearest = INFINITY, step = fabs(frame->angle_step);
    for (uint32_t i = 0; i < run.count; i++)
        nearest = wend_min(nearest, frame->values[(run.first + i) % frame->width]);
    double sine = sin(wend_min(run.count * step / 2, WIDEST_HALF_ANGLE));
    double range = nearest / (1 - sine);
    double bearing =
        frame->first_angle + (run.first % frame->width + (run.count - 1) / 2.0) * frame->angle_step;
    wend_vector centre = wend_along(
        view->origin, wend_view_turn(view, (wend_vector){cos(bearing), sin(bearing), 0}), range);

    struct blob blob = {.centre = {centre.x, centre.y},
                        .radius = range * sine,
                        .facing = blobs->points[(run.first + run.count / 2) % frame->width],
                        .is_whole = is_whole(frame, run)};
    for (uint32_t i = 0; i < run.count; i++)
        blob.radius = wend_max(
            blob.radius, wend_distance(blob.centre, blobs->points[(run.first + i) % frame->width]));
    blob.variance = FIT_ERROR_M * FIT_ERROR_M + pow(range * step / 2, 2);
    return blob;
}

static bool has_arrived(const struct blobs *blobs, const struct sweep *sweep, struct run run)
{
    uint32_t arrived = 0;
    for (uint32_t i = 0; i < run.count; i++)
        arrived += history_saw_through(sweep->history,
                                       blobs->points[(run.first + i) % sweep->scan.frame.width]);
    return arrived >= ARRIVED_SHARE * run.count;
}

static bool consider(struct blobs *blobs, const struct sweep *sweep, struct run run)
{
    if (run.count < FEWEST_RETURNS)
        return true;
    struct blob blob = fit_disc(blobs, sweep, run);
    if (blob.radius > sweep->settings->max_radius ||
        wend_distance(blob.facing, wend_position(sweep->pose)) > sweep->settings->range)
        return true;
    blob.has_arrived = has_arrived(blobs, sweep, run);
    if (!WEND_RESERVE(blobs->items, blobs->capacity, blobs->count + 1))
        return false;
    blobs->items[blobs->count++] = blob;
    return true;
}

bool blobs_find(struct blobs *blobs, const struct sweep *sweep)
{
    uint32_t width = sweep->scan.frame.width, start = 0;
    blobs->count = 0;
    if (!place_returns(blobs, sweep))
        return false;
    /* Starting at a break keeps whatever straddles the scan's seam in one piece. */
    while (start < width && joins_next(blobs, sweep, start + width - 1))
        start++;
    struct run run = {start, 0};
    for (uint32_t beam = start; beam < start + width; beam++) {
        run.count++;
        if (joins_next(blobs, sweep, beam))
            continue;
        if (!consider(blobs, sweep, run))
            return false;
        run = (struct run){beam + 1, 0};
    }
    return true;
}

void blobs_free(struct blobs *blobs)
{
    free(blobs->items);
    free(blobs->points);
}
