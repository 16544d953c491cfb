#include "props.h"

#include <stdlib.h>
#include <wend/kit/memory.h>

#define FIELD(name, type) WEND_FIELD(struct prop_settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(at, POINT), .flags = WEND_PARAMETER_REQUIRED, .help = "where it appears on the map"},
    {FIELD(radius, REAL), .preset = "0", .unit = "m", .max = 1000, .help = "of a round one"},
    {FIELD(outline, POLYGON), .help = "of any other: its corners, measured from \"at\""},
    {FIELD(bottom, REAL), .preset = "0", .unit = "m", .min = -1e4, .max = 1e4,
     .help = "height of its underside; on a 3D map, its z"},
    {FIELD(top, REAL), .preset = "2", .unit = "m", .min = -1e4, .max = 1e4,
     .help = "likewise of its top"},
    {FIELD(velocity, POINT), .preset = "[0, 0]", .unit = "m/s", .help = "along the map's axes"},
    {FIELD(turns_after, REAL), .preset = "0", .unit = "s", .max = 1e9,
     .help = "it goes back and forth, this long each way; 0 to keep going"},
    {FIELD(appears_at, REAL), .preset = "0", .unit = "s", .max = 1e9, .help = "when it appears"},
    {FIELD(vanishes_at, REAL), .preset = "0", .unit = "s", .max = 1e9,
     .help = "when it vanishes; 0 for never"},
};

const wend_parameter_table PROP_PARAMETERS = WEND_PARAMETER_TABLE(PARAMETERS, struct prop_settings);

static const char *fault_of(const struct prop_settings *prop)
{
    if ((prop->radius > 0) == (prop->outline.count > 0))
        return "needs either a radius or an outline";
    if (prop->top <= prop->bottom)
        return "needs its top above its bottom";
    if (prop->vanishes_at > 0 && prop->vanishes_at <= prop->appears_at)
        return "vanishes before it appears";
    return NULL;
}

wend_status props_init(struct props *props, wend_list settings, wend_error *error)
{
    *props = (struct props){.settings = settings.items, .count = settings.count};
    for (uint32_t i = 0; i < props->count; i++) {
        const struct prop_settings *prop = &props->settings[i];
        if (fault_of(prop))
            return wend_fail(error, WEND_BAD_CONFIG, "the obstacle at (%g, %g) %s", prop->at.x,
                             prop->at.y, fault_of(prop));
    }
    props->present = calloc((size_t)props->count + 1, sizeof *props->present);
    return props->present ? WEND_OK : wend_out_of_memory(error);
}

void props_free(struct props *props)
{
    free(props->present);
}

void props_arrange(struct props *props, const wend_grid *grid, double now)
{
    props->present_count = 0;
    for (uint32_t i = 0; i < props->count; i++) {
        const struct prop_settings *prop = &props->settings[i];
        if (now < prop->appears_at || (prop->vanishes_at > 0 && now >= prop->vanishes_at))
            continue;
        double time = now - prop->appears_at;
        if (prop->turns_after > 0)
            time = fabs(remainder(time, 2 * prop->turns_after));
        wend_pose pose = {.x = prop->at.x + time * prop->velocity.x,
                          .y = prop->at.y + time * prop->velocity.y};
        props->present[props->present_count++] =
            (struct prop){prop, wend_frame_of(wend_relative(grid->origin, pose))};
    }
}

/* `a` and `b` are in the robot's frame, and may be one point. */
static bool body_is_within(const wend_body *body, wend_point a, wend_point b, double distance)
{
    wend_point ends[] = {a, b};
    wend_polygon segment = {ends, a.x == b.x && a.y == b.y ? 1 : 2};
    distance += body->rounding;
    for (uint32_t i = 0; i < body->piece_count; i++)
        if (wend_convex_gap(wend_body_piece(body, i), segment, INFINITY) <= distance)
            return true;
    return false;
}

static bool touches(const struct prop *prop, const wend_body *body, wend_frame base)
{
    wend_polygon outline = prop->settings->outline;
    if (outline.count == 0) {
        wend_point centre = wend_into(base, (wend_point){prop->frame.x, prop->frame.y});
        return body_is_within(body, centre, centre, prop->settings->radius);
    }
    for (uint32_t i = 0; i < outline.count; i++) {
        wend_point a = wend_out_of(prop->frame, outline.points[i]);
        wend_point b = wend_out_of(prop->frame, outline.points[(i + 1) % outline.count]);
        if (body_is_within(body, wend_into(base, a), wend_into(base, b), 0))
            return true;
    }
    return wend_polygon_contains(outline,
                                 wend_into(prop->frame, wend_out_of(base, body->core.centre)));
}

bool props_touch(const struct props *props, const wend_body *body, double height, wend_pose pose)
{
    for (uint32_t i = 0; i < props->present_count; i++)
        if (props->present[i].settings->bottom < pose.z + height &&
            props->present[i].settings->top > pose.z &&
            touches(&props->present[i], body, wend_frame_of(pose)))
            return true;
    return false;
}

/* The functions below work in the prop's own frame. */
static double on_side(const struct prop_settings *prop, wend_vector from, wend_vector way,
                      double length)
{
    double height = from.z + length * way.z;
    return length >= 0 && height >= prop->bottom && height <= prop->top ? length : INFINITY;
}

static double cast_at_sides(const struct prop_settings *prop, wend_vector from, wend_vector way)
{
    wend_polygon outline = prop->outline;
    if (outline.count == 0) {
        double flat = way.x * way.x + way.y * way.y, across = from.x * way.y - from.y * way.x;
        double square = prop->radius * prop->radius * flat - across * across;
        if (square <= 0)
            return INFINITY;
        return on_side(prop, from, way, (-from.x * way.x - from.y * way.y - sqrt(square)) / flat);
    }
    double nearest = INFINITY;
    for (uint32_t i = 0; i < outline.count; i++) {
        wend_point a = outline.points[i], b = outline.points[(i + 1) % outline.count];
        double side_a = way.x * (a.y - from.y) - way.y * (a.x - from.x);
        double side_b = way.x * (b.y - from.y) - way.y * (b.x - from.x);
        if (side_a * side_b > 0 || side_a == side_b)
            continue;
        double length = wend_cross((wend_point){from.x, from.y}, a, b) / (side_b - side_a);
        nearest = wend_min(nearest, on_side(prop, from, way, length));
    }
    return nearest;
}

static double cast_at_lid(const struct prop_settings *prop, wend_vector from, wend_vector way)
{
    if (way.z == 0)
        return INFINITY;
    double length = ((way.z < 0 ? prop->top : prop->bottom) - from.z) / way.z;
    wend_point at = {from.x + length * way.x, from.y + length * way.y};
    bool is_inside = prop->outline.count ? wend_polygon_contains(prop->outline, at)
                                         : wend_norm(at.x, at.y) <= prop->radius;
    return length >= 0 && is_inside ? length : INFINITY;
}

double props_cast(const struct props *props, wend_vector from, wend_vector way)
{
    double nearest = INFINITY;
    for (uint32_t i = 0; i < props->present_count; i++) {
        const struct prop *prop = &props->present[i];
        wend_frame axes = {0, 0, prop->frame.cos, prop->frame.sin};
        wend_point at = wend_into(prop->frame, (wend_point){from.x, from.y});
        wend_point flat = wend_into(axes, (wend_point){way.x, way.y});
        wend_vector start = {at.x, at.y, from.z}, heading = {flat.x, flat.y, way.z};
        nearest = wend_min(nearest, wend_min(cast_at_sides(prop->settings, start, heading),
                                             cast_at_lid(prop->settings, start, heading)));
    }
    return nearest;
}
