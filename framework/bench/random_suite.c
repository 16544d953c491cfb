#include "bench/random_suite.h"

#include "bench/resolved.h"
#include "host/locations.h"

#include <wend/kit/collision.h>
#include <wend/kit/grid.h>
#include <wend/kit/random.h>

enum {
    FORMAT_VERSION = 1,
    MAX_DRAWS = 100000, /* for one free pose */
    MAX_TREES = 200,    /* for one case */
    MAX_GROWTHS = 1000, /* of one tree */
    ARCS_TRIED = 6,
    GROWTHS_PER_AIM = 4 /* one in so many heads for the target, and the rest explore */
};

/* The way that proves a case solvable is not the tightest possible, so that planners with a coarse
 * lattice or some padding have one too. */
static const double SPARE_ROOM_M = 0.1, SPARE_RADIUS_FACTOR = 1.2;

/* Shares of the diagonal of the free space. */
static const double STEP_SHARE = 0.1, NEAR_ENOUGH_SHARE = 0.03, LEAST_TRIP_SHARE = 0.1;

struct explorer {
    const wend_robot *robot;
    wend_collider collider;
    wend_box space;
    double diagonal;
    wend_random random;
    wend_pose tree[MAX_GROWTHS + 1];
    size_t count;
};

static wend_box free_space(const wend_world *world)
{
    wend_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int32_t y = 0; y < world->grid.height; y++)
        for (int32_t x = 0; x < world->grid.width; x++)
            if (!wend_is_solid(world, x, y))
                box = wend_box_with(box, wend_cell_centre(&world->grid, x, y));
    return box;
}

static wend_pose draw_pose(struct explorer *explorer)
{
    wend_pose pose = {0};
    pose.x = wend_random_uniform(&explorer->random, explorer->space.min.x, explorer->space.max.x);
    pose.y = wend_random_uniform(&explorer->random, explorer->space.min.y, explorer->space.max.y);
    pose.yaw = wend_random_uniform(&explorer->random, -WEND_PI, WEND_PI);
    return pose;
}

static bool draw_free_pose(struct explorer *explorer, wend_pose *pose)
{
    for (int i = 0; i < MAX_DRAWS && isfinite(explorer->diagonal); i++) {
        *pose = draw_pose(explorer);
        if (wend_pose_is_free(&explorer->collider, *pose))
            return true;
    }
    return false;
}

static wend_pose nearest_in_tree(const struct explorer *explorer, wend_pose to)
{
    wend_pose nearest = explorer->tree[0];
    double least = INFINITY;
    for (size_t i = 0; i < explorer->count; i++) {
        double distance = wend_pose_distance(explorer->tree[i], to);
        nearest = distance < least ? explorer->tree[i] : nearest;
        least = wend_min(least, distance);
    }
    return nearest;
}

/* Makes a motion, or if that is blocked half of the part that is free. */
static wend_pose advance(const struct explorer *explorer, wend_pose from, wend_motion motion)
{
    double fraction = wend_free_fraction(&explorer->collider, wend_frame_of(from), motion);
    return wend_pose_after(from, wend_motion_scaled(motion, fraction < 1 ? fraction / 2 : 1));
}

static wend_pose turn_to(const struct explorer *explorer, wend_pose from, double yaw)
{
    return advance(explorer, from, (wend_motion){.turn = wend_wrap(yaw - from.yaw)});
}

static wend_pose drive_towards(struct explorer *explorer, wend_pose from, wend_pose to)
{
    double step = wend_min(STEP_SHARE * explorer->diagonal, wend_pose_distance(from, to));
    if (explorer->robot->drive != WEND_ACKERMANN)
        return advance(explorer, turn_to(explorer, from, atan2(to.y - from.y, to.x - from.x)),
                       (wend_motion){.forward = step});

    double radius = SPARE_RADIUS_FACTOR * explorer->robot->min_turning_radius;
    wend_pose best = from;
    for (int i = 0; i < ARCS_TRIED; i++) {
        double length =
            wend_random_uniform(&explorer->random, explorer->robot->reverse ? -step : 0, step);
        double most_turn = wend_min(fabs(length) / radius, WEND_PI / 2);
        double turn = wend_random_uniform(&explorer->random, -most_turn, most_turn);
        wend_pose end = advance(explorer, from, (wend_motion){.forward = length, .turn = turn});
        if (i == 0 || wend_pose_distance(end, to) < wend_pose_distance(best, to))
            best = end;
    }
    return best;
}

/* The pose nearest the target that a tree from the start gets to. */
static wend_pose explore(struct explorer *explorer, wend_pose start, wend_pose target)
{
    explorer->tree[0] = start;
    explorer->count = 1;
    for (int i = 0; i < MAX_GROWTHS; i++) {
        wend_pose aim = i % GROWTHS_PER_AIM == 0 ? target : draw_pose(explorer);
        wend_pose end = drive_towards(explorer, nearest_in_tree(explorer, aim), aim);
        if (!wend_pose_is_free(&explorer->collider, end))
            continue;
        explorer->tree[explorer->count++] = end;
        if (wend_pose_distance(end, target) < NEAR_ENOUGH_SHARE * explorer->diagonal)
            break;
    }
    wend_pose goal = nearest_in_tree(explorer, target);
    return explorer->robot->drive == WEND_ACKERMANN ? goal : turn_to(explorer, goal, target.yaw);
}

static bool draw_case(struct explorer *explorer, wend_pose *start, wend_pose *goal)
{
    wend_pose target;
    for (int i = 0; i < MAX_TREES; i++) {
        if (!draw_free_pose(explorer, start) || !draw_free_pose(explorer, &target))
            return false;
        *goal = explore(explorer, *start, target);
        if (wend_pose_distance(*start, *goal) >= LEAST_TRIP_SHARE * explorer->diagonal)
            return true;
    }
    return false;
}

static void write_pose(FILE *stream, const char *key, const wend_world *world, wend_pose local)
{
    wend_pose pose = wend_compose(world->grid.origin, local);
    fprintf(stream, ", %s: [%.4f, %.4f, %.4f]", key, pose.x, pose.y, wend_wrap(pose.yaw));
}

static wend_status write_cases(const struct random_suite *order, const wend_world *world,
                               FILE *stream, wend_error *error)
{
    struct explorer explorer = {.robot = &order->stack->robot,
                                .collider = {world, &order->stack->planning.body, SPARE_ROOM_M},
                                .space = free_space(world),
                                .random = {order->seed}};
    explorer.diagonal = wend_distance(explorer.space.min, explorer.space.max);
    fputs("\ncases:\n", stream);
    for (uint32_t i = 0; i < order->case_count; i++) {
        wend_pose start, goal;
        if (!draw_case(&explorer, &start, &goal))
            return wend_fail(error, WEND_BAD_CONFIG,
                             "%s: found no room for this robot to travel with %g m to spare",
                             order->map, SPARE_ROOM_M);
        fprintf(stream, "  - {id: q%02u", i);
        write_pose(stream, "start", world, start);
        write_pose(stream, "goal", world, goal);
        fputs("}\n", stream);
    }
    return WEND_OK;
}

static wend_status write_head(const struct random_suite *order, FILE *stream, wend_error *error)
{
    const char *path = NULL;
    TRY(locate_config(&order->stack->config.arena, "map", "/maps", order->map, &path, error));
    fprintf(stream, "# Random solvable queries, from seed %u.\nversion: %d\ntask: %s\n",
            order->seed, FORMAT_VERSION, order->drives ? "drive" : "plan");
    resolved_write_robot(stream, order->stack);
    fputs("map: ", stream);
    resolved_write_path(stream, path);
    return WEND_OK;
}

wend_status random_suite_write(const struct random_suite *order, FILE *stream, wend_error *error)
{
    wend_stack *stack = order->stack;
    struct map *map = NULL;
    TRY(write_head(order, stream, error));
    TRY(stack_read_map(stack, order->map, 0, &map, error));

    struct world_builder bare = {.settings = &stack->settings.world, .robot = &stack->robot};
    wend_status status =
        map->data.cloud_count > 0
            ? wend_fail(error, WEND_UNSUPPORTED, "%s: is a 3D map, for which you need a suite file",
                        order->map)
            : world_builder_reset(&bare, &map->data, error);
    if (status == WEND_OK)
        status = write_cases(order, world_builder_newest(&bare), stream, error);
    world_builder_free(&bare);
    map_free(map);
    return status;
}
