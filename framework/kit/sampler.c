#include <wend/kit/grid.h>
#include <wend/kit/sampler.h>

/* Few enough that the caller gets to look at the clock, however small the region is. */
enum { MOST_DRAWS = 32 };

static wend_box overlap_of(wend_box a, wend_box b)
{
    return (wend_box){{wend_max(a.min.x, b.min.x), wend_max(a.min.y, b.min.y)},
                      {wend_min(a.max.x, b.max.x), wend_min(a.max.y, b.max.y)}};
}

static bool has_area(wend_box box)
{
    return box.min.x < box.max.x && box.min.y < box.max.y;
}

bool wend_sampler_init(wend_sampler *sampler, const wend_world *world, wend_polygon region)
{
    *sampler = (wend_sampler){world, region, wend_frame_of(world->grid.origin),
                              wend_grid_box(&world->grid)};
    if (region.count == 0)
        return true;
    wend_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (uint32_t i = 0; i < region.count; i++)
        box = wend_box_with(box, wend_into(sampler->origin, region.points[i]));
    sampler->bounds = overlap_of(sampler->bounds, box);
    return has_area(sampler->bounds);
}

static wend_box bounds_of(wend_ellipse ellipse)
{
    wend_point a = ellipse.foci[0], b = ellipse.foci[1];
    double square = ellipse.length * ellipse.length;
    double width = sqrt(wend_max(square - (b.y - a.y) * (b.y - a.y), 0));
    double height = sqrt(wend_max(square - (b.x - a.x) * (b.x - a.x), 0));
    return (wend_box){{(a.x + b.x - width) / 2, (a.y + b.y - height) / 2},
                      {(a.x + b.x + width) / 2, (a.y + b.y + height) / 2}};
}

static bool is_wanted(const wend_sampler *sampler, wend_ellipse within, wend_point place)
{
    if (wend_distance(within.foci[0], place) + wend_distance(place, within.foci[1]) > within.length)
        return false;
    const wend_grid *grid = &sampler->world->grid;
    int32_t x = (int32_t)(place.x / grid->resolution), y = (int32_t)(place.y / grid->resolution);
    return x < grid->width && y < grid->height && !wend_is_solid(sampler->world, x, y) &&
           (sampler->region.count == 0 ||
            wend_polygon_contains(sampler->region, wend_out_of(sampler->origin, place)));
}

bool wend_sample(const wend_sampler *sampler, wend_ellipse within, wend_random *random,
                 wend_point *place)
{
    wend_box box = overlap_of(sampler->bounds, bounds_of(within));
    for (int i = 0; i < MOST_DRAWS && has_area(box); i++) {
        place->x = wend_random_uniform(random, box.min.x, box.max.x);
        place->y = wend_random_uniform(random, box.min.y, box.max.y);
        if (is_wanted(sampler, within, *place))
            return true;
    }
    return false;
}
