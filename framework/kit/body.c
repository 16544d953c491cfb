#include <string.h>
#include <wend/kit/body.h>

static bool is_convex(wend_polygon outline)
{
    const wend_point *at = outline.points;
    for (uint32_t i = 0; i < outline.count; i++)
        if (wend_cross(at[i], at[(i + 1) % outline.count], at[(i + 2) % outline.count]) < 0)
            return false;
    return true;
}

static bool is_ear(const wend_point *ring, uint32_t count, uint32_t tip)
{
    wend_point a = ring[(tip + count - 1) % count], b = ring[tip], c = ring[(tip + 1) % count];
    if (wend_cross(a, b, c) < 0)
        return false;
    for (uint32_t step = 2; step + 1 < count; step++) {
        wend_point other = ring[(tip + step) % count];
        if (wend_cross(a, b, other) >= 0 && wend_cross(b, c, other) >= 0 &&
            wend_cross(c, a, other) >= 0)
            return false;
    }
    return true;
}

/* Ear clipping, which uses up the ring. */
static void cut_into_triangles(wend_body *body, wend_point *ring, uint32_t count)
{
    body->piece_size = 3;
    for (; count >= 3; count--) {
        uint32_t tip = 0;
        while (tip + 1 < count && !is_ear(ring, count, tip))
            tip++;
        wend_point *triangle = body->corners + (size_t)3 * body->piece_count++;
        triangle[0] = ring[(tip + count - 1) % count];
        triangle[1] = ring[tip];
        triangle[2] = ring[(tip + 1) % count];
        memmove(ring + tip, ring + tip + 1, (count - tip - 1) * sizeof *ring);
    }
}

static void cut_into_pieces(wend_body *body, wend_polygon footprint)
{
    wend_point ring[WEND_MAX_FOOTPRINT_CORNERS];
    bool clockwise = wend_polygon_area(footprint) < 0;
    for (uint32_t i = 0; i < footprint.count; i++)
        ring[i] = footprint.points[clockwise ? footprint.count - 1 - i : i];

    if (is_convex((wend_polygon){ring, footprint.count})) {
        memcpy(body->corners, ring, footprint.count * sizeof *ring);
        body->piece_count = 1;
        body->piece_size = footprint.count;
    } else {
        cut_into_triangles(body, ring, footprint.count);
    }
}

/* A row of discs along the bounding box, each round a slice about half as long as it is wide. */
static void cover_with_discs(wend_body *body, wend_polygon footprint)
{
    wend_box box = wend_polygon_bounds(footprint);
    double size_x = box.max.x - box.min.x, size_y = box.max.y - box.min.y;
    bool along_x = size_x >= size_y;
    double slices = round(2 * (along_x ? size_x / size_y : size_y / size_x));
    body->disc_count = (uint32_t)wend_min(slices, WEND_MAX_BODY_DISCS);

    double slice_x = along_x ? size_x / body->disc_count : size_x;
    double slice_y = along_x ? size_y : size_y / body->disc_count;
    for (uint32_t i = 0; i < body->disc_count; i++) {
        wend_point centre = {box.min.x + slice_x * (along_x ? i + 0.5 : 0.5),
                             box.min.y + slice_y * (along_x ? 0.5 : i + 0.5)};
        body->cover[i] = (wend_disc){centre, wend_norm(slice_x, slice_y) / 2};
        body->inner_radius[i] = -wend_polygon_distance(footprint, centre);
    }
}

/* Of several equally large discs, as in any oblong, it takes the one nearest the base. */
static wend_disc find_core(wend_polygon footprint)
{
    enum { SAMPLES = 40 };
    const double pull_to_base = 1e-3;
    wend_box box = wend_polygon_bounds(footprint);
    wend_disc core = {{0, 0}, -wend_polygon_distance(footprint, (wend_point){0, 0})};
    double best = core.radius;
    for (int row = 1; row < SAMPLES; row++) {
        for (int column = 1; column < SAMPLES; column++) {
            wend_point centre = {box.min.x + (box.max.x - box.min.x) * column / SAMPLES,
                                 box.min.y + (box.max.y - box.min.y) * row / SAMPLES};
            double radius = -wend_polygon_distance(footprint, centre);
            double merit = radius - pull_to_base * wend_norm(centre.x, centre.y);
            if (merit > best) {
                best = merit;
                core = (wend_disc){centre, radius};
            }
        }
    }
    return core.radius > 0 ? core : (wend_disc){footprint.points[0], 0};
}

static void init_round(wend_body *body, wend_disc disc)
{
    body->corners[0] = disc.centre;
    body->piece_count = body->piece_size = body->disc_count = 1;
    body->rounding = body->inner_radius[0] = disc.radius;
    body->lever = wend_norm(disc.centre.x, disc.centre.y);
    body->reach = body->lever + disc.radius;
    body->base_radius = wend_max(disc.radius - body->lever, 0);
    body->core = body->cover[0] = disc;
}

void wend_body_init(wend_body *body, const wend_robot *robot)
{
    *body = (wend_body){0};
    wend_polygon footprint = robot->footprint;
    if (footprint.count == 0) {
        init_round(body, (wend_disc){robot->centre, robot->radius});
        return;
    }
    cut_into_pieces(body, footprint);
    cover_with_discs(body, footprint);
    for (uint32_t i = 0; i < footprint.count; i++)
        body->reach =
            wend_max(body->reach, wend_norm(footprint.points[i].x, footprint.points[i].y));
    body->lever = body->reach;
    body->base_radius = wend_max(-wend_polygon_distance(footprint, (wend_point){0, 0}), 0);
    body->core = find_core(footprint);
}

double wend_footprint_distance(const wend_robot *robot, wend_point point)
{
    return robot->footprint.count ? wend_polygon_distance(robot->footprint, point)
                                  : wend_distance(robot->centre, point) - robot->radius;
}
