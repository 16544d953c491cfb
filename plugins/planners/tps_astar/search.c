#include "search.h"

#include "movers.h"
#include "sampling.h"
#include "timing.h"

#include <stdlib.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/memory.h>

/* The shortest edge leaves its cell, also along the diagonal. */
static const double STEP_IN_CELLS = 1.5;

/* Each wait on a route is twice as long as the one before. */
static const double FIRST_WAIT_S = 0.5;

/* Near the goal every node tries to finish. Farther off, a few do if the way is about straight. */
static const double NEAR_RADII = 3, STRAIGHT_ENOUGH = 1.1;
enum { STEPS_BETWEEN_LONG_FINISHES = 3 };

static double wait_after(const struct node *node)
{
    return ldexp(FIRST_WAIT_S, node->waits);
}

static wend_motion braking_motion(const struct model *model, struct moment moment)
{
    wend_twist velocity = wend_twist_scaled(moment.direction, moment.speed);
    return wend_motion_scaled(wend_stopping_motion(model->robot, velocity, 0),
                              1.001 / model->settings->accel_scale);
}

static bool add_edge(const struct search *search, struct route *route, const struct node *from,
                     struct edge edge, double longest)
{
    const struct model *model = search->model;
    if (edge.kind == WAIT)
        return route_add_wait(route, wait_after(from));
    if (edge.kind == BRAKE)
        return route_add(route, model, braking_motion(model, from->moment), longest);
    wend_motion motions[MAX_MOTIONS];
    const struct family *family = &search->space->families[edge.family];
    uint32_t count =
        trajectory_until(&family->trajectories[edge.trajectory], &model->body, edge.ticks, motions);
    for (uint32_t i = 0; i < count; i++)
        if (!route_add(route, model, motions[i], longest))
            return false;
    return true;
}

static void trim_edge(const struct search *search, struct route *route, size_t first,
                      const struct node *from, struct edge edge)
{
    trim_route(route, first, from->moment.speed,
               (double)edge.level / search->model->settings->speed_levels);
}

bool search_can_brake(struct search *search, struct moment moment)
{
    const struct model *model = search->model;
    wend_motion motion = braking_motion(model, moment);
    route_restart(&search->edge, moment);
    return wend_motion_is_free(&model->collider, wend_frame_of(moment.pose), motion) &&
           route_add(&search->edge, model, motion, INFINITY) && time_route(&search->edge);
}

/* Cells part states by place, heading, speed, direction of travel, waits and waypoints won. */
static uint64_t cell_key(const struct search *search, const struct node *node)
{
    const struct model *model = search->model;
    const struct moment *moment = &node->moment;
    /* Headings count from the start's, which puts those of whole spins in the middle of cells. */
    double scale = 1 << search->fineness, size = model->cell_size / scale;
    double heading = wend_wrap(moment->pose.yaw - search->lead->end.yaw) + 2 * WEND_PI;
    bool is_round = model->body.lever == 0 && model->uses[BLEND] && model->may_reverse;
    uint64_t way = 0;
    if (moment->speed > 0) {
        const double sideways = 0.38; /* the sine of half an octant */
        wend_twist direction = moment->direction;
        way = (uint64_t)(direction.speed > sideways) |
              (uint64_t)(direction.speed < -sideways) << 1 |
              (uint64_t)(direction.lateral_speed > sideways) << 2 |
              (uint64_t)(direction.lateral_speed < -sideways) << 3;
    }
    double level = moment->speed / model->robot->max_speed * model->settings->speed_levels;
    const uint64_t parts[] = {(uint64_t)(moment->pose.x / size + WEND_SQRT2),
                              (uint64_t)(moment->pose.y / size + WEND_SQRT2),
                              is_round ? 0 : (uint64_t)(heading * scale / model->cell_turn + 0.5),
                              (uint64_t)(level + 0.4) << 4 | way,
                              (uint64_t)node->waypoints << 8 | node->waits};
    uint64_t key = 0;
    for (size_t i = 0; i < WEND_COUNT(parts); i++)
        key = key * 0x9e3779b97f4a7c15U + parts[i];
    return key;
}

static void queue(struct search *search, uint32_t index)
{
    const struct node *node = &search->nodes[index];
    double priority = node->cost + search->weight * node->estimate;
    search->ran_out_of_memory |=
        !wend_heap_push(&search->open, (float)wend_max(priority, 0), index);
}

static void open_node(struct search *search, struct node *node, const struct outlook *outlook)
{
    node->estimate = heuristic_seconds(search->heuristic, outlook, &node->moment);
    node->distance = outlook->distance;
    node->guide = (uint8_t)outlook->guide;
    if (search->count >= WEND_NO_ITEM ||
        !WEND_RESERVE(search->nodes, search->capacity, search->count + 1)) {
        search->ran_out_of_memory = true;
        return;
    }
    search->nodes[search->count] = *node;
    queue(search, (uint32_t)search->count++);
}

/* Opens a node for each speed at the end of an edge that is free of static obstacles, unless its
 * cell holds a better one or a mover is in the way. */
static void try_edge(struct search *search, uint32_t parent, struct edge edge, int top_level)
{
    const struct node from = search->nodes[parent];
    struct route *route = &search->edge;
    route_restart(route, from.moment);
    /* The cut into pieces bears on timing, so among movers it is that of a whole route. */
    bool has_movers = search->model->collider.world->mover_count > 0;
    if (!add_edge(search, route, &from, edge, has_movers ? joins_spacing(search->model) : INFINITY))
        return;
    struct node child = {.parent = parent,
                         .waypoints = from.waypoints | route_waypoints(route),
                         .waits = (uint8_t)(from.waits + (edge.kind == WAIT))};
    struct outlook outlook = {.distance = NAN};
    for (int level = top_level; level >= 0; level--) {
        edge.level = (uint8_t)level;
        trim_edge(search, route, 0, &from, edge);
        if (!time_route(route))
            return;
        child.edge = edge;
        child.moment = route_end(route);
        child.cost = from.cost + route_cost(route);
        uint32_t *cell = wend_table_entry(&search->cells, cell_key(search, &child));
        search->ran_out_of_memory |= !cell;
        struct node *rival = !cell || *cell == WEND_NO_ITEM ? NULL : &search->nodes[*cell];
        if (!cell || (rival && (rival->is_closed || rival->cost <= child.cost + 1e-6)) ||
            !movers_let_pass(search->model, route))
            continue;
        if (isnan(outlook.distance))
            outlook =
                heuristic_outlook(search->heuristic, wend_frame_of(route->end), child.waypoints);
        if (isinf(outlook.distance))
            return;
        if (rival)
            rival->is_closed = true;
        *cell = (uint32_t)search->count;
        open_node(search, &child, &outlook);
    }
}

static uint32_t shortest_ticks(const struct search *search, const struct trajectory *trajectory)
{
    const struct model *model = search->model;
    double share =
        wend_min(model->cell_size / trajectory->length, model->cell_turn / trajectory->turn);
    return (uint32_t)wend_clamp(TICKS * STEP_IN_CELLS * share / (1 << search->fineness) + 0.6, 1,
                                TICKS);
}

static bool is_free_until(const struct model *model, wend_frame frame,
                          const struct trajectory *trajectory, uint32_t tick)
{
    wend_motion motions[MAX_MOTIONS];
    uint32_t count = trajectory_until(trajectory, &model->body, tick, motions);
    for (uint32_t i = 0; i < count; i++) {
        if (!wend_motion_is_free(&model->collider, frame, motions[i]))
            return false;
        frame = wend_frame_after(frame, motions[i]);
    }
    return true;
}

/* Goes along a trajectory as far as it is free, half as far, and a single step. */
static void follow(struct search *search, uint32_t parent, wend_frame frame, struct edge edge)
{
    const struct family *family = &search->space->families[edge.family];
    const struct trajectory *trajectory = &family->trajectories[edge.trajectory];
    uint32_t step = shortest_ticks(search, trajectory), ticks = edge.ticks;
    int top_level = family->generator == SPIN ? 0 : search->model->settings->speed_levels;
    if (ticks >= step) {
        search->table_edges++;
    } else {
        /* The table's blur would close tight spots, so there a step is swept exactly. */
        if (!is_free_until(search->model, frame, trajectory, step))
            return;
        search->swept_edges++;
    }
    uint32_t lengths[] = {ticks, ticks / 2, step};
    for (size_t i = 0; i < WEND_COUNT(lengths); i++) {
        edge.ticks = (uint8_t)lengths[i];
        if (2 * lengths[i] >= 3 * step || i + 1 == WEND_COUNT(lengths))
            try_edge(search, parent, edge, top_level);
    }
}

/* The index holds outlines only, so it says nothing about a body that lies within one. That can be,
 * where a shape touches a cell that is larger than the robot. */
static bool is_inside_outline(const struct model *model, wend_frame frame)
{
    const wend_world *world = model->collider.world;
    size_t cell = wend_cell_at(&world->grid, wend_out_of(frame, model->body.core.centre));
    return cell == WEND_OFF_GRID || wend_cost_blocks(world, world->cost[cell]);
}

static void expand(struct search *search, uint32_t index)
{
    const struct model *model = search->model;
    const struct tp_space *space = search->space;
    const struct node node = search->nodes[index];
    wend_frame frame = wend_frame_of(node.moment.pose);
    wend_twist velocity = wend_twist_scaled(node.moment.direction, node.moment.speed);
    wend_point target = heuristic_target(search->heuristic, node.guide, frame);
    double range = 0;
    for (uint32_t i = 0; i < space->count; i++)
        range = wend_max(range, space->tables[i].range);
    search->ran_out_of_memory |= !obstacles_near(&space->obstacles, frame, range, &search->nearby);

    for (uint32_t i = 0; i < space->count; i++) {
        if (!family_follows(&space->families[i], velocity))
            continue;
        struct free_ticks free_ticks = is_inside_outline(model, frame)
                                           ? (struct free_ticks){{0}}
                                           : table_look_up(&space->tables[i], &search->nearby);
        uint32_t chosen =
            sample_trajectories(model->settings, &space->families[i], &free_ticks, target);
        for (; chosen; chosen &= chosen - 1) {
            uint8_t k = (uint8_t)__builtin_ctz(chosen);
            follow(search, index, frame, (struct edge){DRIVE, (uint8_t)i, k, free_ticks.of[k]});
        }
    }
    if (node.moment.speed > 0 && index == 0 && search_can_brake(search, node.moment))
        try_edge(search, index, (struct edge){BRAKE}, 0);
    if (node.moment.speed == 0 && model->collider.world->mover_count > 0 &&
        wait_after(&node) <= model->settings->longest_wait)
        try_edge(search, index, (struct edge){WAIT}, 0);
    search->expansions++;
}

/* Puts the whole way from the request's start to a node into `traced`. */
static bool trace(struct search *search, uint32_t index)
{
    size_t depth = 0;
    for (; index != 0; index = search->nodes[index].parent) {
        if (!WEND_RESERVE(search->ancestors, search->ancestor_capacity, depth + 1)) {
            search->ran_out_of_memory = true;
            return false;
        }
        search->ancestors[depth++] = index;
    }
    struct route *route = &search->traced;
    route_restart(route, search->lead->start);
    bool is_whole = route_add_part(route, search->model, search->lead, 0, search->lead->count);
    while (is_whole && depth > 0) {
        const struct node *node = &search->nodes[search->ancestors[--depth]];
        const struct node *from = &search->nodes[node->parent];
        size_t first = route->count;
        is_whole = add_edge(search, route, from, node->edge, joins_spacing(search->model));
        trim_edge(search, route, first, from, node->edge);
    }
    return is_whole;
}

/* Returns a second estimate, which knows of the goal's heading but not of obstacles, or 0. */
static double try_to_finish(struct search *search, uint32_t index)
{
    const struct model *model = search->model;
    const struct node *node = &search->nodes[index];
    double near = wend_max(NEAR_RADII * model->radius, model->reach);
    double apart = wend_pose_distance(node->moment.pose, search->joins->goal.pose);
    bool is_near = apart < near && node->distance < 2 * near;
    bool is_due = search->steps_since_finish++ >= STEPS_BETWEEN_LONG_FINISHES || index == 0;
    bool is_in_sight = apart < near || node->distance < STRAIGHT_ENOUGH * apart + near / 2;
    if (node->guide != TO_GOAL || !(is_near || (is_due && is_in_sight)))
        return 0;

    search->steps_since_finish = 0;
    struct finishes finishes =
        joins_find_finishes(search->joins, &node->moment, node->cost, is_near ? 2 : 1);
    if (finishes.count > 0 && trace(search, index))
        for (uint32_t i = 0; i < finishes.count; i++)
            joins_offer(search->joins, &search->traced, &finishes.items[i]);
    if (!is_near)
        return 0;
    struct outlook outlook = {TO_GOAL, finishes.least_metres,
                              model_rewards(model, ~node->waypoints)};
    return heuristic_seconds(search->heuristic, &outlook, &node->moment);
}

static wend_status status_of(const struct search *search)
{
    if (search->ran_out_of_memory || search->edge.ran_out_of_memory ||
        search->traced.ran_out_of_memory || search->joins->draft.ran_out_of_memory ||
        heuristic_ran_out_of_memory(search->heuristic))
        return WEND_OUT_OF_MEMORY;
    return search->open.count > 0 ? WEND_OK : WEND_NO_PATH;
}

wend_status search_begin(struct search *search, const struct route *lead, int fineness,
                         double weight)
{
    search->lead = lead;
    search->weight = weight;
    search->fineness = fineness;
    search->count = search->open.count = 0;
    search->steps_since_finish = 0;
    search->ran_out_of_memory = false;
    search->edge.ran_out_of_memory = search->traced.ran_out_of_memory = false;
    wend_table_clear(&search->cells);

    struct node root = {route_end(lead), route_cost(lead), .waypoints = route_waypoints(lead)};
    struct outlook outlook =
        heuristic_outlook(search->heuristic, wend_frame_of(lead->end), root.waypoints);
    if (isfinite(outlook.distance))
        open_node(search, &root, &outlook);
    return status_of(search);
}

wend_status search_step(struct search *search)
{
    uint32_t index = wend_heap_pop(&search->open);
    struct node *node = &search->nodes[index];
    if (node->is_closed)
        return status_of(search);
    search->promise = node->cost + node->estimate;
    if (!node->has_tried_to_finish) {
        node->has_tried_to_finish = true;
        double estimate = try_to_finish(search, index);
        if (estimate > node->estimate) {
            node->estimate = estimate;
            queue(search, index);
            return status_of(search);
        }
    }
    node->is_closed = true;
    expand(search, index);
    return status_of(search);
}

double search_promise(const struct search *search)
{
    return search->open.count > 0 ? search->promise : INFINITY;
}

size_t search_memory(const struct search *search)
{
    return search->count * sizeof *search->nodes +
           search->cells.span * sizeof *search->cells.slots +
           search->open.count * sizeof *search->open.entries;
}

void search_free(struct search *search)
{
    free(search->nodes);
    wend_heap_free(&search->open);
    wend_table_free(&search->cells);
    free(search->nearby.points);
    free(search->edge.pieces);
    free(search->traced.pieces);
    free(search->ancestors);
}
