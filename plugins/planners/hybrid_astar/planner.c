#include "planner.h"

#include <wend/kit/legs.h>
#include <wend/kit/path.h>

/* The first search gets this many steps on top of those that a straight run would take. Only if it
 * needs more does the other begin, and from then on they alternate. */
enum { HEAD_START = 200, TURN_STEPS = 32 };

/* Once there is a solution, the search grows less choosy: after this many more steps it settles for
 * one that costs twice its own estimate. */
static const double PATIENCE_STEPS = 400;

static uint32_t count_free_moves(const struct model *model, wend_pose pose, double direction)
{
    const double scale = 2;
    uint32_t count = 0;
    for (uint32_t i = 0; i < model->move_count; i++)
        count += wend_motion_is_free(&model->joiner.collider, wend_frame_of(pose),
                                     wend_motion_scaled(model->moves[i], direction * scale));
    return count;
}

/* Getting out of a tight spot is far easier than finding the way in. */
static bool is_goal_more_confined(const struct leg *leg)
{
    uint32_t at_goal = count_free_moves(leg->model, leg->goal, -1);
    return 3 * at_goal < leg->model->move_count &&
           at_goal < count_free_moves(leg->model, leg->start, 1);
}

static wend_status begin(struct planner *self, struct leg *leg, int which)
{
    struct search *search = &self->searches[which];
    search->grows_from_goal = which == BACKWARD;
    bool is_aimed = which == FORWARD ? wend_guide_aim_at(&search->guide, &self->guide_map,
                                                         leg->goal, leg->any_heading, leg->start)
                                     : wend_guide_aim_at(&search->guide, &self->guide_map,
                                                         leg->start, false, leg->goal);
    return is_aimed ? search_begin(search, leg, 0) : WEND_OUT_OF_MEMORY;
}

/* Steps one search until its turn is over or `*is_settled`. One that has run dry starts again on a
 * finer grid. */
static wend_status take_turn(struct planner *self, struct leg *leg, int which, uint32_t steps,
                             uint32_t *steps_with_solution, bool *is_settled)
{
    struct search *search = &self->searches[which], *other = &self->searches[!which];
    uint32_t done = 0;
    wend_status status = WEND_OK;
    for (; done < steps && status == WEND_OK && !*is_settled; done++) {
        status = search_step(search, other->count ? other : NULL);
        if (isfinite(leg->best.cost)) {
            double leniency = 1 + wend_min(++*steps_with_solution / PATIENCE_STEPS, 1);
            *is_settled =
                status == WEND_NO_PATH || leg->best.cost <= leniency * search_least_cost(search);
        } else if (status == WEND_NO_PATH && search->fineness < self->settings->refinements) {
            status = search_begin(search, leg, search->fineness + 1);
        }
    }
    self->host->count(self->host, "expansions", done);
    return *is_settled ? WEND_OK : status;
}

static wend_status run_searches(struct planner *self, struct leg *leg, int which,
                                uint64_t memory_limit)
{
    double head_start = HEAD_START + self->searches[which].nodes[0].estimate / self->model.step;
    uint32_t steps_with_solution = 0;
    bool is_settled = false;
    for (uint64_t steps = TURN_STEPS;; steps += TURN_STEPS) {
        wend_status status =
            take_turn(self, leg, which, TURN_STEPS, &steps_with_solution, &is_settled);
        if (status != WEND_OK || is_settled)
            return status;
        if (memory_limit &&
            search_memory(&self->searches[FORWARD]) + search_memory(&self->searches[BACKWARD]) >
                memory_limit)
            return WEND_OUT_OF_MEMORY;
        if ((status = self->host->should_stop(self->host)) != WEND_OK)
            return status;
        if ((double)steps < head_start || leg->any_heading)
            continue;
        which = !which;
        if (self->searches[which].count == 0 && (status = begin(self, leg, which)) != WEND_OK)
            return status;
    }
}

static bool trace_from_root(const struct search *search, uint32_t last, wend_chain *chain)
{
    size_t depth = 0;
    for (uint32_t at = last; at != WEND_NO_ITEM && at != 0; at = search->nodes[at].parent)
        depth++;
    if (!WEND_RESERVE(chain->links, chain->capacity, depth))
        return false;
    chain->count = depth;
    for (uint32_t at = last; depth > 0; at = search->nodes[at].parent) {
        const struct node *node = &search->nodes[at];
        chain->links[--depth] =
            (wend_link){node_pose(&search->nodes[node->parent]), search_motion_of(search, node)};
    }
    if (last != WEND_NO_ITEM)
        chain->end = node_pose(&search->nodes[last]);
    return true;
}

static bool trace_solution(struct planner *self, const struct leg *leg)
{
    const struct search *backward = &self->searches[BACKWARD];
    wend_chain_restart(&self->chain, leg->start);
    bool has_memory =
        trace_from_root(&self->searches[FORWARD], leg->best.forward_node, &self->chain) &&
        wend_chain_add_curve(&self->chain, &leg->best.curve);
    for (uint32_t at = leg->best.backward_node; has_memory && at != WEND_NO_ITEM && at != 0;
         at = backward->nodes[at].parent)
        has_memory = wend_chain_add(&self->chain, search_motion_of(backward, &backward->nodes[at]));
    return has_memory;
}

static void draw_trees(const struct planner *self)
{
    for (int which = FORWARD; which <= BACKWARD; which++) {
        const struct search *search = &self->searches[which];
        for (size_t i = 1; i < search->count; i++) {
            const struct node *node = &search->nodes[i];
            wend_point ends[] = {wend_position(node_pose(&search->nodes[node->parent])),
                                 wend_position(node_pose(node))};
            self->host->draw(self->host, which == FORWARD ? "from start" : "from goal",
                             WEND_DRAW_SEGMENTS, ends, 2);
        }
    }
}

/* For a goal just ahead and a hair to the side, an exact landing costs a car a whole manoeuvre,
 * where one short arc would end within the tolerance. */
static bool try_near_miss(struct planner *self, const struct leg *leg, const wend_goal *goal)
{
    const struct model *model = &self->model;
    wend_pose offset = wend_relative(leg->start, leg->goal);
    if (!model->is_car || fabs(offset.x) > model->radius || (offset.x < 0 && !model->may_reverse))
        return false;
    double most = fabs(offset.x) / model->radius;
    wend_motion arc = {.forward = offset.x,
                       .turn = leg->any_heading ? 0 : wend_clamp(offset.yaw, -most, most)};
    wend_shortlist exact;
    wend_steer_shortlist(&model->joiner.steerings[0],
                         &(wend_steer_query){leg->start, leg->goal, leg->any_heading, 0, 0}, 1,
                         1.2 * wend_motion_cost(&model->costs, arc) + goal->position_tolerance,
                         &exact);
    wend_chain_restart(&self->chain, leg->start);
    return exact.count == 0 && wend_is_at_goal(goal, wend_pose_after(leg->start, arc)) &&
           wend_motion_is_free(&model->joiner.collider, wend_frame_of(leg->start), arc) &&
           wend_chain_add(&self->chain, arc);
}

static wend_status find_chain(struct planner *self, struct leg *leg, uint64_t memory_limit,
                              wend_plan_result *result, wend_error *error)
{
    double cost = memo_recall(&self->memo, leg, &self->searches[FORWARD].guide, &self->chain);
    if (isfinite(cost)) {
        result->cost += cost;
        return WEND_OK;
    }
    int first = !leg->any_heading && is_goal_more_confined(leg) ? BACKWARD : FORWARD;
    self->searches[FORWARD].count = self->searches[BACKWARD].count = 0;
    wend_status status = begin(self, leg, first);
    if (status == WEND_NO_PATH)
        return wend_fail_walled_in(error);
    if (status == WEND_OK)
        status = run_searches(self, leg, first, memory_limit);
    if (self->host->is_watched(self->host))
        draw_trees(self);
    if (status == WEND_NO_PATH)
        return wend_fail(error, status, "the goal is unreachable: there is no room to manoeuvre");
    if (status == WEND_CANCELLED || isinf(leg->best.cost))
        return wend_fail_stopped(error, status);
    if (!trace_solution(self, leg))
        return wend_out_of_memory(error);

    wend_shorten_options options = {self->model.step, (uint32_t)self->settings->shortcut_passes,
                                    leg->any_heading, leg->gear_before, self->host};
    if (status == WEND_OK)
        status = wend_shorten(&self->shortener, &self->model.joiner, options, &self->chain);
    if (status == WEND_TIMEOUT)
        result->flags |= WEND_RESULT_CUT_SHORT;
    if (status == WEND_OK && self->searches[FORWARD].count > 0)
        memo_keep(&self->memo, leg, &self->chain, &self->searches[FORWARD].guide);
    result->cost += leg->best.cost;
    return status == WEND_CANCELLED ? wend_fail_stopped(error, status) : WEND_OK;
}

wend_status plan_leg(void *planner, const wend_plan_request *request, const wend_goal *goal,
                     wend_plan_result *result, wend_error *error)
{
    struct planner *self = planner;
    wend_trajectory *path = result->path;
    struct leg leg = {.model = &self->model,
                      .start = path->states[path->count - 1].pose,
                      .goal = goal->pose,
                      .any_heading = goal->flags & WEND_GOAL_ANY_HEADING,
                      .gear_before = wend_gear_at_end(request, path),
                      .best.cost = INFINITY};
    wend_status status = try_near_miss(self, &leg, goal)
                             ? WEND_OK
                             : find_chain(self, &leg, request->memory_limit, result, error);
    if (status == WEND_OK && !wend_append_chain(path, &self->chain))
        return wend_out_of_memory(error);
    return status;
}
