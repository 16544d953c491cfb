#include "picture/picture.h"

#include "host/runtime.h"

#include <stdlib.h>
#include <wend/kit/body.h>
#include <wend/kit/footing.h>
#include <wend/kit/output.h>
#include <wend/kit/text.h>

enum { LONGEST_SIDE = 1400, BORDER = 8, CIRCLE_CORNERS = 40 };

enum {
    SOLID = 0x2b3440,
    FORWARD = 0x1565d8,
    BACKWARD = 0xf08a00,
    START = 0x13a05a,
    GOAL = 0xd8293c,
};

static const uint32_t OVERLAY_COLOURS[] = {0x00a0a8, 0xb04fd0, 0x8aa000, 0xd05f8f};

uint32_t picture_cell_colour(const wend_world *world, int32_t x, int32_t y)
{
    static const uint32_t soft[] = {0xf6f8fb, 0xeef2f8, 0xe4ebf5, 0xd9e3f1};
    const uint32_t padding = 0xccd9ec, white = 0xffffff;
    uint8_t cost = world->cost[wend_cell_index(&world->grid, x, y)];
    if (cost == WEND_COST_UNKNOWN)
        return PICTURE_OUTSIDE;
    if (wend_is_solid(world, x, y))
        return SOLID;
    if (cost == WEND_COST_FREE || !(world->flags & WEND_HAS_SOFT_COSTS))
        return white;
    return cost >= WEND_COST_PADDING ? padding : soft[cost / 64];
}

/* Takes points in the local frame, and turns them into pixels in place. */
static void add_figure(struct picture *picture, struct figure figure)
{
    if (!figure.points || !WEND_RESERVE(picture->figures, picture->capacity, picture->count + 1)) {
        picture->ran_out_of_memory = true;
        return;
    }
    for (size_t i = 0; i < figure.count; i++) {
        wend_point at = wend_out_of(picture->local, figure.points[i]);
        figure.points[i] =
            (wend_point){at.x * picture->scale, -at.y * picture->squash * picture->scale};
    }
    picture->figures[picture->count++] = figure;
}

void picture_add_points(struct picture *picture, enum figure_kind kind, struct pen pen,
                        const wend_point *points, size_t count)
{
    add_figure(picture,
               (struct figure){kind, pen,
                               wend_arena_copy(&picture->arena, points, count * sizeof *points),
                               count});
}

/* A polygon, or with no corners a circle. */
static void add_outline(struct picture *picture, struct pen pen, wend_frame frame,
                        wend_polygon outline, wend_disc disc)
{
    size_t count = outline.count ? outline.count : CIRCLE_CORNERS;
    double radius = wend_max(disc.radius, 1.5 / picture->scale);
    wend_point *points = wend_arena_array(&picture->arena, count, sizeof *points);
    for (size_t i = 0; points && i < count; i++) {
        double angle = 2 * WEND_PI * (double)i / CIRCLE_CORNERS;
        wend_point on_circle = {disc.centre.x + radius * cos(angle),
                                disc.centre.y + radius * sin(angle)};
        points[i] = wend_out_of(frame, outline.count ? outline.points[i] : on_circle);
    }
    add_figure(picture, (struct figure){FIGURE_LOOP, pen, points, count});
}

static wend_box known_part(const wend_world *world, wend_frame turned)
{
    wend_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    const wend_grid *grid = &world->grid;
    bool shows_all = world->flags & WEND_UNKNOWN_IS_FREE;
    for (int32_t y = 0; y < grid->height; y++) {
        const uint8_t *row = world->cost + wend_cell_index(grid, 0, y);
        int32_t first = 0, last = grid->width - 1;
        while (!shows_all && first <= last && row[first] == WEND_COST_UNKNOWN)
            first++;
        while (!shows_all && last > first && row[last] == WEND_COST_UNKNOWN)
            last--;
        if (first > last)
            continue;
        box = wend_box_with(box, wend_out_of(turned, wend_cell_centre(grid, first, y)));
        box = wend_box_with(box, wend_out_of(turned, wend_cell_centre(grid, last, y)));
    }
    return wend_box_grown(box.min.x > box.max.x ? wend_grid_box(grid) : box, grid->resolution);
}

struct picture picture_of(const wend_world *world)
{
    struct picture picture = {.world = world,
                              .local = wend_frame_of((wend_pose){.yaw = world->grid.origin.yaw}),
                              .squash = 1};
    wend_box box = world->surface ? relief_aim(&picture) : known_part(world, picture.local);
    double across = box.max.x - box.min.x, up = box.max.y - box.min.y;
    double scale = picture.scale = (LONGEST_SIDE - 2 * BORDER) / wend_max(across, up);
    picture.width = (int)lround(across * scale) + 2 * BORDER;
    picture.height = (int)lround(up * scale) + 2 * BORDER;
    picture.local.x = BORDER / scale - box.min.x;
    picture.local.y = (-BORDER / scale - box.max.y) / picture.squash;
    if (world->surface)
        relief_draw(&picture);
    for (uint32_t i = 0; i < world->shape_count; i++) {
        const wend_shape *shape = &world->shapes[i];
        add_outline(&picture, (struct pen){SOLID, 1, 0}, (wend_frame){.cos = 1}, shape->outline,
                    (wend_disc){shape->centre, shape->radius});
    }
    return picture;
}

void picture_free(struct picture *picture)
{
    wend_arena_free(&picture->arena);
    free(picture->figures);
}

static wend_frame frame_in(const struct picture *picture, wend_pose pose)
{
    pose = wend_relative(picture->world->grid.origin, pose);
    wend_point at = picture_lifted(picture, wend_position(pose), pose.z);
    return wend_frame_of((wend_pose){at.x, at.y, pose.yaw, 0});
}

static void add_footprint(struct picture *picture, const wend_robot *robot, wend_pose pose,
                          struct pen pen)
{
    add_outline(picture, pen, frame_in(picture, pose), robot->footprint,
                (wend_disc){robot->centre, robot->radius});
}

static bool runs_backward(const wend_state *step)
{
    wend_point way = wend_into(wend_frame_of(step[0].pose), wend_position(step[1].pose));
    return way.x < -fabs(way.y) - 1e-7;
}

void picture_add_path(struct picture *picture, const wend_robot *robot, const wend_state *states,
                      uint32_t count)
{
    wend_body body;
    wend_body_init(&body, robot);
    double highest = count > 0 ? -INFINITY : INFINITY;
    for (uint32_t i = 0; i < count; i++)
        highest = wend_max(highest, states[i].pose.z - picture->world->grid.origin.z);
    relief_cut_above(picture, highest + robot->height);

    double spacing = wend_max(1.2 * body.reach, 12 / picture->scale), since_footprint = 0;
    for (uint32_t first = 0, last = 0; first + 1 < count; first = last) {
        bool is_backward = runs_backward(&states[first]);
        while (last + 1 < count && runs_backward(&states[last]) == is_backward)
            last++;
        uint32_t colour = is_backward ? BACKWARD : FORWARD;
        wend_point *points = wend_arena_array(&picture->arena, last - first + 1, sizeof *points);
        for (uint32_t i = first; points && i <= last; i++) {
            wend_frame at = frame_in(picture, states[i].pose);
            points[i - first] = (wend_point){at.x, at.y};
            since_footprint +=
                i > first ? wend_pose_distance(states[i - 1].pose, states[i].pose) : 0;
            if (body.reach > 0 && (since_footprint >= spacing || (i == last && last + 1 < count))) {
                add_footprint(picture, robot, states[i].pose, (struct pen){colour, 0.45, 1});
                since_footprint = 0;
            }
        }
        add_figure(picture,
                   (struct figure){FIGURE_LINE, {colour, 1, 2.5}, points, last - first + 1});
    }
}

static void add_robot(struct picture *picture, const wend_robot *robot, wend_pose pose,
                      uint32_t colour)
{
    wend_body body;
    wend_body_init(&body, robot);
    double length = wend_max(0.6 * body.reach, 8 / picture->scale);
    wend_point arrow[] = {{length, 0}, {0, 0.3 * length}, {0, -0.3 * length}};
    add_footprint(picture, robot, pose, (struct pen){colour, 0.2, 0});
    add_footprint(picture, robot, pose, (struct pen){colour, 1, 2});
    add_outline(picture, (struct pen){colour, 1, 0}, frame_in(picture, pose),
                (wend_polygon){arrow, 3}, (wend_disc){{0, 0}, 0});
}

void picture_add_start(struct picture *picture, const wend_robot *robot, wend_pose start)
{
    const wend_world *world = picture->world;
    wend_pose local = wend_relative(world->grid.origin, start);
    if (world->surface &&
        wend_choose_start_storey(world, robot, &local, &(wend_error){""}) == WEND_OK)
        start.z = world->grid.origin.z + local.z;
    add_robot(picture, robot, start, START);
}

void picture_add_goal(struct picture *picture, const wend_robot *robot, const wend_goal *goal)
{
    const wend_world *world = picture->world;
    wend_pose pose = goal->pose;
    wend_goal local = {.pose = wend_relative(world->grid.origin, pose), .flags = goal->flags};
    if (world->surface && wend_choose_storey(world, robot, &local, &(wend_error){""}) == WEND_OK)
        pose.z = world->grid.origin.z + local.pose.z;
    if (goal->flags & WEND_GOAL_ANY_HEADING)
        add_outline(picture, (struct pen){GOAL, 1, 2.5}, frame_in(picture, pose), (wend_polygon){0},
                    (wend_disc){.radius = wend_max(goal->position_tolerance, 6 / picture->scale)});
    else
        add_robot(picture, robot, pose, GOAL);
}

void picture_add_sketch(struct picture *picture, const struct sketch *sketch)
{
    for (uint32_t i = 0; i < sketch->count; i++)
        picture_add_points(picture, FIGURE_SEGMENTS,
                           (struct pen){OVERLAY_COLOURS[i % WEND_COUNT(OVERLAY_COLOURS)], 0.55, 1},
                           sketch->overlays[i].ends, sketch->overlays[i].count);
}

wend_status picture_check_path(const char *path, wend_error *error)
{
#ifndef WEND_HAS_PNG
    if (wend_has_extension(path, ".png"))
        return wend_fail(error, WEND_BAD_CONFIG, "%s: this wend was built without libpng; use .svg",
                         path);
#endif
    if (wend_has_extension(path, ".svg") || wend_has_extension(path, ".png"))
        return WEND_OK;
    return wend_fail(error, WEND_BAD_CONFIG, "%s: a picture's name must end in .svg or .png", path);
}

wend_status picture_save(const struct picture *picture, const char *path, wend_error *error)
{
    TRY(picture_check_path(path, error));
    if (picture->ran_out_of_memory)
        return wend_out_of_memory(error);
    wend_output output;
    TRY(wend_output_open(&output, path, error));
    if (wend_has_extension(path, ".svg")) {
        picture_write_svg(picture, output.stream);
    } else if (!picture_write_png(picture, output.stream) && !ferror(output.stream)) {
        wend_output_discard(&output);
        return wend_out_of_memory(error);
    }
    return wend_output_commit(&output, error);
}
