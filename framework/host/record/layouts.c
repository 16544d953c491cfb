#include "host/record/layouts.h"

#include <wend/kit/grid.h>
#include <wend/kit/limits.h>
#include <wend/kit/paint.h>

/* In the local frame, whose origin may lie at the far corner of what a map is allowed. */
static const double FARTHEST_M = 3 * WEND_FARTHEST_M;

/* In a record. */
enum {
    POINT_BYTES = 16,
    SHAPE_BYTES = 28,
    MOVER_BYTES = 48,
    GOAL_BYTES = 64,
    STATE_BYTES = 72,
    NODE_BYTES = 28
};

/* Far more levels than any stack has. */
enum { MAX_NODE_DEPTH = 64 };

/* For what the host takes on trust. What a driver or planner said is kept, sane or not. */
static void code_sane(struct codec *codec, double *value)
{
    code_f64(codec, value);
    codec_require(codec, fabs(*value) <= FARTHEST_M);
}

static void code_point(struct codec *codec, wend_point *point)
{
    code_sane(codec, &point->x);
    code_sane(codec, &point->y);
}

static void code_pose(struct codec *codec, wend_pose *pose)
{
    code_f64(codec, &pose->x);
    code_f64(codec, &pose->y);
    code_f64(codec, &pose->yaw);
    code_f64(codec, &pose->z);
}

static void code_finite_pose(struct codec *codec, wend_pose *pose)
{
    code_pose(codec, pose);
    codec_require(codec, wend_pose_is_finite(*pose));
}

static void code_twist(struct codec *codec, wend_twist *twist)
{
    code_f64(codec, &twist->speed);
    code_f64(codec, &twist->lateral_speed);
    code_f64(codec, &twist->turn_rate);
}

static void code_grid(struct codec *codec, wend_grid *grid)
{
    code_finite_pose(codec, &grid->origin);
    code_f64(codec, &grid->resolution);
    code_i32(codec, &grid->width);
    code_i32(codec, &grid->height);
    codec_require(codec, grid->resolution >= WEND_FINEST_RESOLUTION_M &&
                             grid->resolution <= WEND_COARSEST_RESOLUTION_M && grid->width >= 1 &&
                             grid->width <= WEND_MAX_SIDE_CELLS && grid->height >= 1 &&
                             grid->height <= WEND_MAX_SIDE_CELLS &&
                             wend_cell_count(grid) <= WEND_MAX_CELLS);
}

static void code_shapes(struct codec *codec, const wend_shape **shapes, uint32_t *count)
{
    code_list(codec, shapes, count, sizeof **shapes, SHAPE_BYTES);
    for (uint32_t i = 0; i < *count; i++) {
        wend_shape *shape = (wend_shape *)&(*shapes)[i];
        wend_polygon *outline = &shape->outline;
        code_point(codec, &shape->centre);
        code_sane(codec, &shape->radius);
        code_list(codec, &outline->points, &outline->count, sizeof(wend_point), POINT_BYTES);
        for (uint32_t j = 0; j < outline->count; j++)
            code_point(codec, (wend_point *)&outline->points[j]);
        codec_require(codec, shape->radius >= 0 && (outline->count == 0 || outline->count >= 3));
        if (codec->arena && !codec->has_failed)
            *shape = outline->count ? wend_polygon_shape(*outline)
                                    : wend_circle_shape(shape->centre, shape->radius);
    }
}

static void code_node_at(struct codec *codec, wend_node *node, int depth)
{
    uint32_t kind = node->kind;
    code_u32(codec, &kind);
    code_text(codec, &node->key);
    code_text(codec, &node->text);
    code_text(codec, &node->place.source);
    code_u32(codec, &node->place.line);
    code_u32(codec, &node->place.column);
    codec_require(codec, kind <= WEND_NODE_MAPPING && depth < MAX_NODE_DEPTH &&
                             (kind == WEND_NODE_SCALAR || !node->text || !*node->text));
    code_list(codec, &node->items, &node->count, sizeof *node->items, NODE_BYTES);
    codec_require(codec, kind >= WEND_NODE_LIST || node->count == 0);
    if (codec->arena) {
        node->kind = (wend_node_kind)kind;
        node->key_place = node->place;
    }
    for (uint32_t i = 0; i < node->count && !codec->has_failed; i++)
        code_node_at(codec, (wend_node *)&node->items[i], depth + 1);
}

void code_node(struct codec *codec, wend_node *node)
{
    code_node_at(codec, node, 0);
}

void code_map_label(struct codec *codec, struct map_label *label)
{
    code_u32(codec, &label->role);
    code_text(codec, &label->name);
}

void code_map(struct codec *codec, struct map_label *label, wend_map *map)
{
    bool has_cells = map->occupancy != NULL;
    code_map_label(codec, label);
    code_grid(codec, &map->grid);
    code_bool(codec, &has_cells);
    if (has_cells && codec->arena) {
        map->occupancy = wend_arena_array(codec->arena, wend_cell_count(&map->grid), 1);
        codec_require(codec, map->occupancy != NULL);
    }
    if (has_cells)
        code_plane(codec, (uint8_t *)map->occupancy, wend_cell_count(&map->grid), 1);
    code_shapes(codec, &map->shapes, &map->shape_count);

    uint32_t points = (uint32_t)map->cloud_count;
    code_list(codec, &map->cloud, &points, 3 * sizeof(float), 3 * sizeof(float));
    code_f32s(codec, (float *)map->cloud, (size_t)3 * points);
    if (!codec->arena)
        return;
    for (size_t i = 0; i < (size_t)3 * points; i++)
        codec_require(codec, isfinite(map->cloud[i]));
    map->size = sizeof *map;
    map->cloud_count = points;
}

void code_attachment(struct codec *codec, struct attachment *file)
{
    code_text(codec, &file->name);
    code_list(codec, &file->bytes, &file->size, 1, 1);
    code_bytes(codec, file->bytes, file->size);
}

static void check_planes(struct codec *codec, const wend_world *world)
{
    for (size_t i = 0; i < wend_cell_count(&world->grid); i++)
        codec_require(codec, isfinite(world->distance[i]) &&
                                 (!world->speed_limit || world->speed_limit[i] >= 0));
    int used = world->grid.width % 64;
    for (size_t row = 1; used && row <= (size_t)world->grid.height; row++)
        codec_require(codec, world->solid[row * world->solid_stride - 1] >> used == 0);
}

static void code_contents(struct codec *codec, struct snapshot *snapshot)
{
    wend_world *world = &snapshot->world;
    size_t cells = wend_cell_count(&world->grid);
    code_u32(codec, &world->flags);
    code_f64(codec, &world->stamp);
    code_sane(codec, &world->distance_limit);
    code_sane(codec, &world->padding);
    codec_require(codec,
                  isfinite(world->stamp) && world->distance_limit > 0 && world->padding >= 0);
    code_plane(codec, snapshot->cost, cells, 1);
    code_plane(codec, snapshot->solid, world->solid_stride * (size_t)world->grid.height, 8);
    code_plane(codec, snapshot->distance, cells, 4);
    if (snapshot->speed_limit)
        code_plane(codec, snapshot->speed_limit, cells, 4);
    code_shapes(codec, &world->shapes, &world->shape_count);
    code_list(codec, &world->movers, &world->mover_count, sizeof(wend_mover), MOVER_BYTES);
    for (uint32_t i = 0; i < world->mover_count; i++) {
        wend_mover *mover = (wend_mover *)&world->movers[i];
        code_point(codec, &mover->position);
        code_point(codec, &mover->velocity);
        code_sane(codec, &mover->radius);
        code_u64(codec, &mover->id);
    }
    if (codec->arena && !codec->has_failed)
        check_planes(codec, world);
}

void code_world(struct codec *codec, struct snapshot **snapshot)
{
    wend_grid grid = codec->arena ? (wend_grid){0} : (*snapshot)->world.grid;
    bool limits_speed = !codec->arena && (*snapshot)->speed_limit;
    code_grid(codec, &grid);
    code_bool(codec, &limits_speed);
    if (codec->arena)
        *snapshot = codec->has_failed ? NULL : snapshot_new(&grid, limits_speed);
    codec_require(codec, *snapshot != NULL);
    if (*snapshot)
        code_contents(codec, *snapshot);
}

void code_stop(struct codec *codec, struct stop_record *stop)
{
    code_u32(codec, &stop->place);
    code_u64(codec, &stop->interruption.poll);
    code_i32(codec, &stop->interruption.status);
}

void code_goals(struct codec *codec, struct goal_list *goals)
{
    code_list(codec, &goals->items, &goals->count, sizeof(wend_goal), GOAL_BYTES);
    codec_require(codec, goals->count > 0);
    for (uint32_t i = 0; i < goals->count; i++) {
        wend_goal *goal = &goals->items[i];
        code_finite_pose(codec, &goal->pose);
        code_f64(codec, &goal->position_tolerance);
        code_f64(codec, &goal->heading_tolerance);
        code_sane(codec, &goal->speed);
        code_u64(codec, &goal->flags);
        codec_require(codec, goal->position_tolerance >= 0 && goal->heading_tolerance >= 0);
    }
}

void code_path(struct codec *codec, wend_trajectory *path)
{
    code_u32(codec, &path->flags);
    code_list(codec, &path->states, &path->count, sizeof(wend_state), STATE_BYTES);
    for (uint32_t i = 0; i < path->count; i++) {
        code_finite_pose(codec, &path->states[i].pose);
        code_twist(codec, &path->states[i].velocity);
        code_f64(codec, &path->states[i].curvature);
        code_f64(codec, &path->states[i].time);
    }
}

void code_plan(struct codec *codec, struct plan_record *plan)
{
    code_finite_pose(codec, &plan->start);
    code_twist(codec, &plan->start_velocity);
    codec_require(codec, wend_twist_is_finite(plan->start_velocity));
    code_goals(codec, &plan->goals);
    code_u64(codec, &plan->seed);
    code_bool(codec, &plan->is_optimized);
    code_bool(codec, &plan->has_history);
    code_i32(codec, &plan->status);
    code_text(codec, &plan->reason);
    code_f64(codec, &plan->time_s);
    code_path(codec, &plan->path);
}

void code_drive(struct codec *codec, struct drive_record *drive)
{
    code_bool(codec, &drive->has_start);
    code_finite_pose(codec, &drive->start);
    code_u64(codec, &drive->seed);
}

void code_move(struct codec *codec, struct move_record *move)
{
    code_bool(codec, &move->has_pose);
    code_finite_pose(codec, &move->pose);
    code_twist(codec, &move->velocity);
    code_twist(codec, &move->commanded);
    codec_require(codec,
                  wend_twist_is_finite(move->velocity) && wend_twist_is_finite(move->commanded));
}

void code_report(struct codec *codec, wend_status *status, wend_driver_report *report)
{
    code_i32(codec, status);
    code_u32(codec, &report->flags);
    code_i32(codec, &report->health);
    code_f64(codec, &report->now);
    code_f64(codec, &report->odometry_stamp);
    code_pose(codec, &report->odometry);
    code_twist(codec, &report->velocity);
    code_f64(codec, &report->steering);
    code_f64(codec, &report->pose_stamp);
    code_pose(codec, &report->pose);
}

void code_frame(struct codec *codec, wend_sensor_frame *frame)
{
    double *numbers[] = {
        &frame->stamp,      &frame->mount.x,     &frame->mount.y,    &frame->mount.z,
        &frame->mount.roll, &frame->mount.pitch, &frame->mount.yaw,  &frame->min_range,
        &frame->max_range,  &frame->first_angle, &frame->angle_step, &frame->cone_angle,
        &frame->focal_x,    &frame->focal_y,     &frame->pixel_x,    &frame->pixel_y};
    code_i32(codec, &frame->kind);
    code_text(codec, &frame->sensor);
    for (size_t i = 0; i < WEND_COUNT(numbers); i++)
        code_f64(codec, numbers[i]);
    code_u32(codec, &frame->width);
    code_u32(codec, &frame->height);

    uint64_t cells = (uint64_t)frame->width * frame->height;
    uint32_t each = frame->kind == WEND_SENSOR_CLOUD ? 3 : 1, count = (uint32_t)cells * each;
    code_list(codec, &frame->values, &count, sizeof(float), sizeof(float));
    codec_require(codec, count % each == 0 && count / each == cells);
    code_f32s(codec, (float *)frame->values, count);
    if (frame->kind == WEND_SENSOR_GRID) {
        code_pose(codec, &frame->origin);
        code_f64(codec, &frame->resolution);
    }
}

void code_cycle(struct codec *codec, struct cycle_record *cycle)
{
    code_bool(codec, &cycle->is_paused);
    code_bool(codec, &cycle->was_stopped_hard);
    code_bool(codec, &cycle->was_late);
    code_bool(codec, &cycle->was_refused);
    code_f64(codec, &cycle->now);
    code_pose(codec, &cycle->pose);
    code_twist(codec, &cycle->velocity);
    code_twist(codec, &cycle->command);
    code_f64(codec, &cycle->steering);
    code_i32(codec, &cycle->phase);
    code_i32(codec, &cycle->status);
    code_text(codec, &cycle->reason);
    code_pose(codec, &cycle->true_pose);
}
