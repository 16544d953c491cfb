#include <string.h>
#include <wend/kit/footing.h>

enum { VICINITY_AREA = WEND_VICINITY_CELLS * WEND_VICINITY_CELLS };

/* Near the edge of a level, a motion is tested in pieces of this length. */
static const double PIECE_CELLS = 6;

/* A state's z may miss the ground by this, and a cell more for one taken from a cell's centre. */
static const double HEIGHT_TOLERANCE_M = 0.05;

uint32_t wend_patch_beside(const wend_surface *surface, uint32_t patch, int32_t x, int32_t y)
{
    static const uint32_t ways[3][3] = {{5, 6, 7}, {4, 0, 0}, {3, 2, 1}};
    /* Diagonal steps come first going east and last going west, which makes the two ways one. */
    bool is_straight_first = x < 0;
    while ((x != 0 || y != 0) && patch != WEND_NO_PATCH) {
        int32_t step_x = (x > 0) - (x < 0), step_y = (y > 0) - (y < 0);
        if (is_straight_first && x * step_x > y * step_y)
            step_y = 0;
        else if (is_straight_first && x * step_x < y * step_y)
            step_x = 0;
        patch = wend_patch_of(surface, patch)->neighbours[ways[step_y + 1][step_x + 1]];
        x -= step_x;
        y -= step_y;
    }
    return patch;
}

static int32_t column_of(const wend_world *world, uint32_t patch)
{
    return (int32_t)(wend_patch_of(world->surface, patch)->cell % (uint32_t)world->grid.width);
}

static int32_t row_of(const wend_world *world, uint32_t patch)
{
    return (int32_t)(wend_patch_of(world->surface, patch)->cell / (uint32_t)world->grid.width);
}

static int32_t cell_along(const wend_world *world, double coordinate)
{
    return (int32_t)floor(coordinate / world->grid.resolution);
}

void wend_unroll_level(const wend_world *world, uint32_t patch, wend_rect window, uint32_t *patches,
                       uint32_t *queue)
{
    /* A cell beyond an edge is taken, or a longer way round could show the floor below in it. */
    const uint32_t barred = WEND_NO_PATCH - 1;
    uint32_t width = (uint32_t)(window.x1 - window.x0), height = (uint32_t)(window.y1 - window.y0);
    memset(patches, 0xff, (size_t)width * height * sizeof *patches);
    if (patch == WEND_NO_PATCH || !wend_patch_is_drivable(wend_patch_of(world->surface, patch)))
        return;
    uint32_t x = (uint32_t)(column_of(world, patch) - window.x0);
    uint32_t y = (uint32_t)(row_of(world, patch) - window.y0), count = 0;
    if (x < width && y < height) {
        patches[y * width + x] = patch;
        queue[count++] = y << 16 | x;
    }
    for (uint32_t done = 0; done < count; done++) {
        uint32_t from_x = queue[done] & 0xffff, from_y = queue[done] >> 16;
        const wend_patch *from = wend_patch_of(world->surface, patches[from_y * width + from_x]);
        for (uint32_t way = 0; way < 8; way += 2) {
            x = from_x + (uint32_t)wend_way_x(way);
            y = from_y + (uint32_t)wend_way_y(way);
            if (x >= width || y >= height || patches[y * width + x] != WEND_NO_PATCH)
                continue;
            bool is_linked = from->neighbours[way] != WEND_NO_PATCH;
            patches[y * width + x] = is_linked ? from->neighbours[way] : barred;
            if (is_linked)
                queue[count++] = y << 16 | x;
        }
    }
    for (size_t cell = 0; cell < (size_t)width * height; cell++)
        patches[cell] = patches[cell] == barred ? WEND_NO_PATCH : patches[cell];
}

void wend_vicinity_init(wend_vicinity *vicinity, const wend_world *world, uint32_t patch,
                        wend_point centre, double radius)
{
    static const float no_distances[VICINITY_AREA];
    static const uint8_t no_costs[VICINITY_AREA];
    const uint32_t stride = WEND_VICINITY_CELLS / 64;
    double size = world->grid.resolution;
    int32_t half = (int32_t)wend_min(radius / size + 1, (WEND_VICINITY_CELLS - 1) / 2.0);
    int32_t x = cell_along(world, centre.x), y = cell_along(world, centre.y), side = 2 * half + 1;
    wend_rect window = {x - half, y - half, x + half + 1, y + half + 1};
    uint32_t queue[VICINITY_AREA];
    wend_unroll_level(world, patch, window, vicinity->patches, queue);

    memset(vicinity->solid, 0, (size_t)side * stride * sizeof *vicinity->solid);
    for (y = 0; y < side; y++)
        for (x = 0; x < side; x++)
            vicinity->solid[(uint32_t)y * stride + (uint32_t)x / 64] |=
                (uint64_t)(vicinity->patches[y * side + x] == WEND_NO_PATCH) << x % 64;
    vicinity->corner = (wend_pose){.x = window.x0 * size, .y = window.y0 * size};
    vicinity->world =
        (wend_world){.size = sizeof(wend_world),
                     .grid = {wend_compose(world->grid.origin, vicinity->corner), size, side, side},
                     .cost = no_costs,
                     .solid = vicinity->solid,
                     .solid_stride = stride,
                     .distance = no_distances,
                     .padding = world->padding};
}

static wend_frame frame_within(const wend_vicinity *vicinity, wend_frame frame)
{
    return (wend_frame){frame.x - vicinity->corner.x, frame.y - vicinity->corner.y, frame.cos,
                        frame.sin};
}

bool wend_has_footing(const wend_collider *collider, wend_pose pose)
{
    if (!collider->world->surface)
        return wend_pose_is_free(collider, pose);
    uint32_t patch =
        wend_pose_is_finite(pose) ? wend_patch_at(collider->world, pose) : WEND_NO_PATCH;
    if (patch == WEND_NO_PATCH || wend_room_on(collider, patch) > 0)
        return patch != WEND_NO_PATCH;
    wend_vicinity vicinity;
    wend_vicinity_init(&vicinity, collider->world, patch, wend_position(pose),
                       collider->body->reach + collider->margin);
    return wend_frame_is_free(&(wend_collider){&vicinity.world, collider->body, collider->margin},
                              frame_within(&vicinity, wend_frame_of(pose)));
}

static uint32_t patch_after_piece(const wend_collider *collider, uint32_t patch, wend_frame from,
                                  wend_motion motion)
{
    const wend_world *world = collider->world;
    double length = wend_motion_length(motion);
    wend_frame to = wend_frame_after(from, motion);
    int32_t x = cell_along(world, to.x), y = cell_along(world, to.y);
    if (length < wend_room_on(collider, patch))
        return wend_patch_beside(world->surface, patch, x - column_of(world, patch),
                                 y - row_of(world, patch));

    wend_frame middle = wend_frame_after(from, wend_motion_scaled(motion, 0.5));
    wend_vicinity vicinity;
    wend_vicinity_init(&vicinity, world, patch, (wend_point){middle.x, middle.y},
                       length / 2 + collider->body->reach + collider->margin);
    if (!wend_motion_is_free(&(wend_collider){&vicinity.world, collider->body, collider->margin},
                             frame_within(&vicinity, from), motion))
        return WEND_NO_PATCH;
    const wend_grid *grid = &vicinity.world.grid;
    return vicinity.patches[wend_cell_index(grid, x - cell_along(world, middle.x) + grid->width / 2,
                                            y - cell_along(world, middle.y) + grid->width / 2)];
}

uint32_t wend_patch_after(const wend_collider *collider, uint32_t patch, wend_frame from,
                          wend_motion motion)
{
    double pieces = wend_motion_length(motion) / (PIECE_CELLS * collider->world->grid.resolution);
    if (!(pieces < UINT16_MAX) || !isfinite(motion.turn))
        return WEND_NO_PATCH;
    uint32_t count = (uint32_t)pieces + 1;
    for (uint32_t i = 0; i < count && patch != WEND_NO_PATCH; i++) {
        wend_motion done = wend_motion_scaled(motion, (double)i / count);
        wend_motion piece = wend_motion_scaled(motion, 1.0 / count);
        if (motion.glides && i > 0)
            piece = wend_glide_after_turn(piece, done.turn);
        patch = patch_after_piece(collider, patch, i ? wend_frame_after(from, done) : from, piece);
    }
    return patch;
}

uint32_t wend_first_misstep(const wend_collider *collider, const wend_state *states, uint32_t count)
{
    const wend_world *world = collider->world;
    if (!world->surface)
        return wend_first_collision(collider, states, count);
    if (count == 0 || !wend_has_footing(collider, states[0].pose))
        return 0;
    uint32_t patch = wend_patch_at(world, states[0].pose);
    for (uint32_t i = 1; i < count; i++) {
        wend_pose from = states[i - 1].pose, to = states[i].pose;
        patch =
            wend_patch_after(collider, patch, wend_frame_of(from), wend_glide_between(from, to));
        if (patch == WEND_NO_PATCH ||
            fabs(to.z - wend_ground_height(world, patch, wend_position(to))) >
                HEIGHT_TOLERANCE_M + world->grid.resolution)
            return i;
    }
    return count;
}
