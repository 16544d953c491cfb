#include "web/encode.h"

#include "host/config/robot.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>

/* A larger drawing is thinned out, since a screen could not tell its strokes apart anyway. */
enum { MAX_SEGMENTS = 40000 };

json_t *encode_number(double value)
{
    /* Adding zero turns -0 into 0. */
    return json_figure(round(1000 * value) / 1000 + 0.0);
}

json_t *encode_pose(wend_pose pose)
{
    return json_pack("{so so so so}", "x", encode_number(pose.x), "y", encode_number(pose.y), "yaw",
                     encode_number(pose.yaw), "z", encode_number(pose.z));
}

json_t *encode_twist(wend_twist twist)
{
    return json_pack("{so so so}", "speed", encode_number(twist.speed), "lateral_speed",
                     encode_number(twist.lateral_speed), "turn_rate",
                     encode_number(twist.turn_rate));
}

static bool push_point(json_t *list, wend_point point)
{
    return json_push(list, encode_number(point.x)) && json_push(list, encode_number(point.y));
}

static json_t *encode_polygon(wend_frame frame, wend_polygon polygon)
{
    json_t *corners = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < polygon.count && is_whole; i++) {
        json_t *corner = json_array();
        is_whole =
            json_push(corners, corner) && push_point(corner, wend_out_of(frame, polygon.points[i]));
    }
    return json_if_whole(corners, is_whole);
}

static json_t *encode_circle(wend_point centre, double radius)
{
    return json_pack("[ooo]", encode_number(centre.x), encode_number(centre.y),
                     encode_number(radius));
}

json_t *encode_robot(const wend_robot *robot)
{
    return json_pack("{ss so so so}", "drive", DRIVE_NAMES[robot->drive], "footprint",
                     encode_polygon(wend_frame_of((wend_pose){0}), robot->footprint), "disc",
                     robot->footprint.count ? json_null()
                                            : encode_circle(robot->centre, robot->radius),
                     "max_speed", encode_number(robot->max_speed));
}

json_t *encode_goals(wend_pose origin, const wend_goal *goals, uint32_t count)
{
    json_t *list = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < count; i++) {
        json_t *pose = encode_pose(wend_compose(origin, goals[i].pose));
        if (goals[i].flags & WEND_GOAL_ANY_HEADING)
            json_object_del(pose, "yaw");
        is_whole &= json_push(list, pose);
    }
    return json_if_whole(list, is_whole);
}

json_t *encode_path(wend_pose origin, const wend_trajectory *path)
{
    json_t *rows = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < path->count; i++) {
        wend_pose pose = wend_compose(origin, path->states[i].pose);
        is_whole &=
            json_push(rows, json_pack("[oooo]", encode_number(pose.x), encode_number(pose.y),
                                      encode_number(pose.yaw), encode_number(pose.z)));
    }
    return json_if_whole(rows, is_whole);
}

static json_t *encode_overlay(wend_frame frame, const struct overlay *overlay)
{
    json_t *numbers = json_array();
    bool is_whole = true;
    size_t stride = 2 * (overlay->count / 2 / MAX_SEGMENTS + 1);
    for (size_t i = 0; i < overlay->count && is_whole; i += stride)
        is_whole = push_point(numbers, wend_out_of(frame, overlay->ends[i])) &&
                   push_point(numbers, wend_out_of(frame, overlay->ends[i + 1]));
    return json_if_whole(numbers, is_whole);
}

json_t *encode_sketch(wend_pose origin, const struct sketch *sketch)
{
    json_t *list = json_array();
    bool is_whole = true;
    for (const struct overlay *at = sketch->overlays; at < sketch->overlays + sketch->count; at++)
        is_whole &= json_push(list, json_pack("{so so}", "name", json_text(at->name), "segments",
                                              encode_overlay(wend_frame_of(origin), at)));
    return json_if_whole(list, is_whole);
}

/* Frees the bytes, which may be NULL for want of memory. */
static json_t *into_base64(uint8_t *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *text = bytes ? malloc(size / 3 * 4 + 4) : NULL;
    size_t length = 0;
    for (size_t at = 0; text && at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < size ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            text[length++] = (char)(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=');
    }
    json_t *string = json_stringn_nocheck(text, length);
    free(text);
    free(bytes);
    return string;
}

json_t *encode_runs(const uint8_t *values, size_t count)
{
    uint8_t *runs = malloc(2 * count + 1);
    size_t size = 0;
    for (size_t at = 0; runs && at < count;) {
        uint8_t length = 1;
        while (length < UINT8_MAX && at + length < count && values[at + length] == values[at])
            length++;
        runs[size++] = length;
        runs[size++] = values[at];
        at += length;
    }
    return into_base64(runs, size);
}

static uint8_t *put_float(uint8_t *to, double value)
{
    uint32_t bits = 0;
    memcpy(&bits, &(float){(float)value}, sizeof bits);
    for (int shift = 0; shift < 32; shift += 8)
        *to++ = (uint8_t)(bits >> shift);
    return to;
}

static json_t *encode_surface(const wend_grid *grid, const wend_surface *surface)
{
    enum { FIELDS = 7 };
    size_t size = (size_t)surface->patch_count * FIELDS * sizeof(float);
    uint8_t *bytes = malloc(size + 1), *to = bytes;
    for (uint32_t i = 0; bytes && i < surface->patch_count; i++) {
        const wend_patch *patch = wend_patch_of(surface, i);
        uint32_t width = (uint32_t)grid->width;
        wend_point at =
            wend_cell_centre(grid, (int32_t)(patch->cell % width), (int32_t)(patch->cell / width));
        const double fields[FIELDS] = {at.x,          at.y,          patch->z,   patch->bottom,
                                       patch->rise_x, patch->rise_y, patch->kind};
        for (size_t field = 0; field < FIELDS; field++)
            to = put_float(to, fields[field]);
    }
    return into_base64(bytes, size);
}

json_t *encode_map(const wend_map *map, const wend_surface *surface)
{
    const wend_grid *grid = &map->grid;
    wend_frame frame = wend_frame_of(grid->origin);
    json_t *obstacles = json_array(), *circles = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < map->shape_count; i++) {
        const wend_shape *shape = &map->shapes[i];
        is_whole &= shape->outline.count
                        ? json_push(obstacles, encode_polygon(frame, shape->outline))
                        : json_push(circles, encode_circle(wend_out_of(frame, shape->centre),
                                                           shape->radius));
    }
    return json_pack("{s{sf sf sf sf} sf si si so so so so}", "origin", "x", grid->origin.x, "y",
                     grid->origin.y, "yaw", grid->origin.yaw, "z", grid->origin.z, "resolution",
                     grid->resolution, "width", grid->width, "height", grid->height, "cells",
                     map->occupancy ? encode_runs(map->occupancy, wend_cell_count(grid))
                                    : json_null(),
                     "obstacles", json_if_whole(obstacles, is_whole), "circles", circles, "surface",
                     surface ? encode_surface(grid, surface) : json_null());
}
