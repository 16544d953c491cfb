/* A surface seen from the south-west and above, with its patches painted from far to near. */
#include "picture/picture.h"

#include <wend/kit/footing.h>

static const double AZIMUTH = 0.5, ELEVATION = 0.6;

static const uint32_t CLASS_COLOURS[] = {[WEND_PATCH_TRAVERSABLE] = 0xb4e2b0,
                                         [WEND_PATCH_OBSTACLE] = 0xd8705f,
                                         [WEND_PATCH_UNKNOWN] = 0xb9a5dc,
                                         [WEND_PATCH_FRONTIER] = 0xf0d878};
static const uint32_t SIDE_COLOUR = 0x7d8794;

/* A cell's corners from its centre, in half cells: the three that are in view come first. */
static const wend_point CORNERS[] = {{-1, 1}, {-1, -1}, {1, -1}, {1, 1}};

static wend_point centre_of(const wend_world *world, const wend_patch *patch)
{
    uint32_t width = (uint32_t)world->grid.width;
    return wend_cell_centre(&world->grid, (int32_t)(patch->cell % width),
                            (int32_t)(patch->cell / width));
}

wend_box relief_aim(struct picture *picture)
{
    const wend_world *world = picture->world;
    wend_frame turned = picture->local = wend_frame_of((wend_pose){.yaw = AZIMUTH});
    picture->squash = sin(ELEVATION);
    picture->lift = wend_into(turned, (wend_point){0, 1 / tan(ELEVATION)});
    wend_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (uint32_t i = 0; i < world->surface->patch_count; i++) {
        const wend_patch *patch = wend_patch_of(world->surface, i);
        const float heights[] = {patch->bottom, patch->z};
        for (size_t end = 0; end < WEND_COUNT(heights); end++) {
            wend_point at =
                wend_out_of(turned, picture_lifted(picture, centre_of(world, patch), heights[end]));
            box = wend_box_with(box, (wend_point){at.x, at.y * picture->squash});
        }
    }
    return wend_box_grown(box.min.x > box.max.x ? (wend_box){0} : box, world->grid.resolution);
}

/* Lower ground is darker, which tells storeys apart, and so is ground that tilts away. */
static uint32_t shaded(uint32_t colour, const wend_patch *patch, double share_of_height)
{
    double tilt = 0.3 * patch->rise_x + 0.15 * patch->rise_y;
    double light = wend_clamp(0.72 + 0.28 * share_of_height - fabs(tilt), 0.4, 1);
    uint32_t result = 0;
    for (int shift = 0; shift < 24; shift += 8)
        result |= (uint32_t)((colour >> shift & 0xff) * light) << shift;
    return result;
}

static void add_patch(struct picture *picture, uint32_t number, double share_of_height)
{
    const wend_world *world = picture->world;
    const wend_patch *patch = wend_patch_of(world->surface, number);
    wend_point centre = centre_of(world, patch), top[4], sides[6];
    double half = world->grid.resolution / 2;
    for (size_t i = 0; i < WEND_COUNT(top); i++) {
        wend_point at = {centre.x + half * CORNERS[i].x, centre.y + half * CORNERS[i].y};
        top[i] = picture_lifted(picture, at, wend_ground_height(world, number, at));
        if (i < 3) {
            sides[i] = top[i];
            sides[5 - i] = picture_lifted(picture, at, patch->bottom);
        }
    }
    size_t first_figure = picture->count;
    bool is_hidden = patch->neighbours[4] != WEND_NO_PATCH && patch->neighbours[6] != WEND_NO_PATCH;
    if (!is_hidden && patch->z - patch->bottom > half)
        picture_add_points(picture, FIGURE_LOOP, (struct pen){SIDE_COLOUR, 1, 0}, sides, 6);
    uint32_t colour = CLASS_COLOURS[patch->kind % WEND_COUNT(CLASS_COLOURS)];
    picture_add_points(picture, FIGURE_LOOP,
                       (struct pen){shaded(colour, patch, share_of_height), 1, 0}, top, 4);
    for (size_t i = first_figure; i < picture->count; i++) {
        picture->figures[i].is_storey = number > world->surface->first_patch[patch->cell];
        picture->figures[i].bottom = patch->bottom;
    }
}

/* The last cell is the farthest, and within a cell the lowest patch is. */
void relief_draw(struct picture *picture)
{
    const wend_surface *surface = picture->world->surface;
    double low = INFINITY, high = -INFINITY;
    for (uint32_t i = 0; i < surface->patch_count; i++) {
        low = wend_min(low, wend_patch_of(surface, i)->z);
        high = wend_max(high, wend_patch_of(surface, i)->z);
    }
    for (size_t cell = wend_cell_count(&picture->world->grid); cell-- > 0;)
        for (uint32_t i = surface->first_patch[cell]; i < surface->first_patch[cell + 1]; i++)
            add_patch(picture, i, (wend_patch_of(surface, i)->z - low) / wend_max(high - low, 1));
}

void relief_cut_above(struct picture *picture, double z)
{
    size_t kept = 0;
    for (size_t i = 0; i < picture->count; i++)
        if (!picture->figures[i].is_storey || picture->figures[i].bottom <= z)
            picture->figures[kept++] = picture->figures[i];
    picture->count = kept;
}
