#include "search.h"

#include "shots.h"

#include <stdlib.h>
#include <wend/kit/grid.h>

/* In the open, moves and the grid's cells double in size up to this many times. */
enum { MAX_LEVEL = 3, MIN_LEVEL = -10 };

/* A move that was cut short matters for where exactly it ends, so its cells are this many halvings
 * finer. */
enum { CUT_LEVELS = 3 };
static const double SHORTEST_CUT_M = 0.005;

/* A search has stalled once it has got no nearer for so many steps. Only then, while whole moves
 * are left to try, does every so many steps go to parts of moves. */
enum { STEPS_TO_STALL = 16, STEPS_BETWEEN_CUTS = 8 };

/* A move has to leave its cell, also along the diagonal. */
static const double CELL_IN_STEPS = 0.7;

wend_motion search_motion_of(const struct search *search, const struct node *node)
{
    return model_move(search->leg->model, node->move, node->scale);
}

static int level_for_room(const struct model *model, double room)
{
    int level = 0;
    while (level < MAX_LEVEL && room > model->step * (2 << level))
        level++;
    return level;
}

static double power_of_two(int exponent)
{
    return exponent >= 0 ? (double)(1 << exponent) : 1.0 / (1 << -exponent);
}

static uint64_t cell_key(const struct search *search, const struct node *node, int level)
{
    const struct model *model = search->leg->model;
    level = wend_clamp_int(level - search->fineness, MIN_LEVEL, MAX_LEVEL);
    double factor = power_of_two(level), size = CELL_IN_STEPS * model->step * factor;
    /* Headings count from the root's, which puts whole moves in the middle of their bins. */
    double heading = wend_wrap(node->yaw - search->nodes[0].yaw) + 2 * WEND_PI;
    uint64_t bin = (uint64_t)(heading / (model->turn * wend_min(factor, 1)) + 0.5);
    return (uint64_t)(node->frame.x / size) << 42 ^ (uint64_t)(node->frame.y / size) << 20 ^
           bin << 4 ^ (uint64_t)(level - MIN_LEVEL);
}

static double estimate_from(struct search *search, wend_frame frame)
{
    wend_point point = wend_guide_point(search->guide.map, frame), towards = point;
    double distance = wend_guide_cost(&search->guide, point, &towards);
    double length = wend_distance(point, towards);
    if (isinf(distance) || length == 0)
        return distance;
    double cosine =
        (frame.cos * (towards.x - point.x) + frame.sin * (towards.y - point.y)) / length;
    double turning = model_turning_cost(search->leg->model,
                                        search->grows_from_goal ? -cosine : cosine, distance);
    return distance + wend_min(turning, distance);
}

static float priority_of(const struct search *search, const struct node *node)
{
    return node->cost + (float)search->leg->model->settings->heuristic_weight * node->estimate;
}

static wend_status open_node(struct search *search, struct node node)
{
    if (search->count >= WEND_NO_ITEM ||
        !WEND_RESERVE(search->nodes, search->capacity, search->count + 1) ||
        !wend_heap_push(&search->open, priority_of(search, &node), (uint32_t)search->count))
        return WEND_OUT_OF_MEMORY;
    search->nodes[search->count++] = node;
    return WEND_OK;
}

/* The motion that grows the tree, which from the goal is the robot's own, undone. */
static wend_motion growth_of(const struct search *search, wend_motion driven)
{
    return search->grows_from_goal ? wend_motion_reversed(driven) : driven;
}

/* The cell's entry, which is NULL without memory. */
static uint32_t *cell_of(struct search *search, const struct node *node)
{
    int level = node->scale < 1 ? -CUT_LEVELS : ilogb(node->scale);
    return wend_table_entry(&search->cells, cell_key(search, node, level));
}

static bool is_beaten(const struct search *search, uint32_t rival, double cost)
{
    return rival != WEND_NO_ITEM &&
           (search->nodes[rival].is_closed || search->nodes[rival].cost <= cost);
}

static void take_cell(struct search *search, uint32_t *cell, uint32_t index)
{
    if (*cell != WEND_NO_ITEM)
        search->nodes[*cell].is_closed = true;
    *cell = index;
}

static bool is_move_free(const struct search *search, const struct node *node)
{
    return wend_motion_is_free(&search->leg->model->joiner.collider,
                               search->nodes[node->parent].frame,
                               growth_of(search, search_motion_of(search, node)));
}

static wend_status note_blocked(struct search *search, const struct node *node)
{
    struct node *parent = &search->nodes[node->parent];
    bool is_queued = parent->blocked_moves ||
                     wend_heap_push(&search->cramped, priority_of(search, parent), node->parent);
    parent->blocked_moves |= (uint16_t)(1U << node->move);
    return is_queued ? WEND_OK : WEND_OUT_OF_MEMORY;
}

/* Most nodes never come up, so work on them can wait until they do. Not in a tight spot, where
 * blocked moves are what matters. */
static bool can_wait(const struct search *search, const struct node *parent)
{
    return search->steps_since_gain < STEPS_TO_STALL && parent->scale >= 1;
}

/* The guide's flood covers the best way, so a move that leaves it is taken to gain nothing. Asking
 * would widen the flood, and for a move through a wall perhaps over the whole map. */
static bool is_beyond_guide(const struct search *search, const struct node *node)
{
    return !wend_guide_has_reached(&search->guide,
                                   wend_guide_point(search->guide.map, node->frame));
}

/* Opens the node at the end of a move, unless that is blocked or its cell holds a better one. */
static wend_status try_move(struct search *search, uint32_t from, uint32_t move, double scale,
                            bool is_known_free)
{
    const struct model *model = search->leg->model;
    const wend_world *world = model->joiner.collider.world;
    const struct node *parent = &search->nodes[from];
    wend_motion driven = model_move(model, move, scale), growth = growth_of(search, driven);
    struct node child = {.frame = wend_frame_after(parent->frame, growth),
                         .yaw = wend_wrap(parent->yaw + growth.turn),
                         .scale = scale,
                         .parent = from,
                         .move = (uint8_t)move,
                         .gear = (int8_t)wend_motion_gear(driven)};
    double cost = parent->cost + wend_motion_cost(&model->costs, driven) +
                  wend_cusp_cost(&model->costs, parent->gear, child.gear);
    if (wend_cell_at(&world->grid, (wend_point){child.frame.x, child.frame.y}) == WEND_OFF_GRID)
        return WEND_OK;

    uint32_t *cell = cell_of(search, &child);
    if (!cell)
        return WEND_OUT_OF_MEMORY;
    /* In a tight spot it matters that a move is blocked, even if its end is of no use. */
    if (is_beaten(search, *cell, cost) && (is_known_free || parent->scale >= 1))
        return WEND_OK;
    if (scale >= 1 && can_wait(search, parent)) {
        child.is_guess = is_beyond_guide(search, &child);
        child.is_untested = child.is_guess || !is_known_free;
    }
    if (!is_known_free && !child.is_untested && !is_move_free(search, &child))
        return note_blocked(search, &child);

    child.cost = (float)(cost + wend_soft_cost_along(world, parent->frame, growth,
                                                     model->joiner.soft_weight));
    if (is_beaten(search, *cell, child.cost))
        return WEND_OK;
    child.estimate = child.is_guess ? parent->estimate : (float)estimate_from(search, child.frame);
    if (isinf(child.estimate))
        return WEND_OK;
    if (!child.is_untested)
        take_cell(search, cell, (uint32_t)search->count);
    return open_node(search, child);
}

/* Gives an untested node its cell, or closes it. */
static wend_status test_node(struct search *search, uint32_t index)
{
    struct node *node = &search->nodes[index];
    uint32_t *cell = cell_of(search, node);
    if (!cell)
        return WEND_OUT_OF_MEMORY;
    node->is_untested = false;
    node->is_closed = is_beaten(search, *cell, node->cost);
    if (node->is_closed)
        return WEND_OK;
    node->is_closed = !is_move_free(search, node);
    if (node->is_closed)
        return note_blocked(search, node);
    if (node->is_guess)
        node->estimate = (float)estimate_from(search, node->frame);
    node->is_closed = isinf(node->estimate);
    if (!node->is_closed)
        take_cell(search, cell, index);
    return WEND_OK;
}

static wend_status expand(struct search *search, uint32_t index)
{
    const struct model *model = search->leg->model;
    double room = wend_room(&model->joiner.collider, search->nodes[index].frame);
    double scale = power_of_two(level_for_room(model, room));
    search->nodes[index].is_closed = true;
    for (uint32_t move = 0; move < model->move_count; move++) {
        bool is_free = wend_travel(&model->body, model_move(model, move, scale)) < room;
        wend_status status = try_move(search, index, move, scale, is_free);
        if (status != WEND_OK)
            return status;
    }
    return WEND_OK;
}

/* Makes each blocked move as far as it goes, as a driver does when parking. */
static wend_status expand_cut_short(struct search *search, uint32_t index)
{
    const struct model *model = search->leg->model;
    for (uint32_t move = 0; move < model->move_count; move++) {
        if (!(search->nodes[index].blocked_moves >> move & 1))
            continue;
        double scale = wend_free_fraction(&model->joiner.collider, search->nodes[index].frame,
                                          growth_of(search, model->moves[move]));
        for (int part = 0; part <= (search->fineness > 0); part++) {
            wend_status status = scale * model->step < SHORTEST_CUT_M
                                     ? WEND_OK
                                     : try_move(search, index, move, scale, true);
            if (status != WEND_OK)
                return status;
            scale /= 2;
        }
    }
    return WEND_OK;
}

wend_status search_begin(struct search *search, struct leg *leg, int fineness)
{
    search->leg = leg;
    search->fineness = fineness;
    search->count = search->open.count = search->cramped.count = 0;
    search->steps = search->steps_since_shot = search->steps_since_gain = 0;
    search->least_estimate = INFINITY;
    wend_table_clear(&search->cells);
    wend_table_clear(&search->landmarks);

    wend_pose pose = search->grows_from_goal ? leg->goal : leg->start;
    struct node root = {.frame = wend_frame_of(pose),
                        .yaw = wend_wrap(pose.yaw),
                        .parent = WEND_NO_ITEM,
                        .gear = (int8_t)(search->grows_from_goal ? 0 : leg->gear_before)};
    root.estimate = (float)estimate_from(search, root.frame);
    if (search->guide.ran_out_of_memory)
        return WEND_OUT_OF_MEMORY;
    return isinf(root.estimate) ? WEND_NO_PATH : open_node(search, root);
}

wend_status search_step(struct search *search, const struct search *other)
{
    bool has_stalled = ++search->steps_since_gain > STEPS_TO_STALL;
    bool is_cut_due =
        (++search->steps % STEPS_BETWEEN_CUTS == 0 && has_stalled) || search->open.count == 0;
    if (is_cut_due && search->cramped.count > 0)
        return expand_cut_short(search, wend_heap_pop(&search->cramped));
    if (search->open.count == 0)
        return search->guide.ran_out_of_memory ? WEND_OUT_OF_MEMORY : WEND_NO_PATH;

    uint32_t index = wend_heap_pop(&search->open);
    struct node *node = &search->nodes[index];
    wend_status status = node->is_untested ? test_node(search, index) : WEND_OK;
    if (status != WEND_OK || node->is_closed)
        return status;
    if (node->estimate < search->least_estimate) {
        search->least_estimate = node->estimate;
        search->steps_since_gain = 0;
    }
    if (!node->was_shot_from) {
        /* The shot doubles as a second heuristic, which knows headings but not obstacles. */
        node->was_shot_from = true;
        float least = (float)shoot_at_end(search, index);
        if (least > node->estimate) {
            node->estimate = least;
            bool is_queued = wend_heap_push(&search->open, priority_of(search, node), index);
            return is_queued ? WEND_OK : WEND_OUT_OF_MEMORY;
        }
    }
    return shoot_at_other_tree(search, index, other) ? expand(search, index) : WEND_OUT_OF_MEMORY;
}

double search_least_cost(const struct search *search)
{
    if (search->open.count > 0)
        return wend_heap_least_key(&search->open);
    return search->cramped.count > 0 ? wend_heap_least_key(&search->cramped) : INFINITY;
}

size_t search_memory(const struct search *search)
{
    return search->count * sizeof *search->nodes +
           (search->cells.span + search->landmarks.span) * sizeof *search->cells.slots +
           (search->open.count + search->cramped.count) * sizeof *search->open.entries;
}

void search_free(struct search *search)
{
    wend_guide_free(&search->guide);
    free(search->nodes);
    wend_table_free(&search->cells);
    wend_table_free(&search->landmarks);
    wend_heap_free(&search->open);
    wend_heap_free(&search->cramped);
}
