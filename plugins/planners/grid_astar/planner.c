#include "planner.h"

#include <wend/kit/legs.h>

/* Line-of-sight shortcuts may start and end this far apart, in cells. */
static const double SMOOTHING_SPACING = 6;

/* Finds doors into one region. The door nearest to either end may lead into a pocket, so each end
 * gets a turn at choosing. */
static bool find_doors_to_floor(struct planner *self)
{
    for (enum side side = START; side <= GOAL; side++) {
        struct doors *first = &self->doors[side], *second = &self->doors[!side];
        if (!doors_find(first, &self->graph, &self->regions, ANY_REGION))
            return false;
        uint32_t region = region_of(&self->regions, first->items[0].place);
        if (doors_find(second, &self->graph, &self->regions, region))
            return true;
    }
    return false;
}

static wend_status search_both_ways(struct planner *self, struct limits limits)
{
    wend_status status =
        bidirectional_find(&self->bidirectional, &self->graph, self->doors, limits, &self->route);
    if (self->host->is_watched(self->host))
        bidirectional_draw(&self->bidirectional, self->host);
    return status;
}

static wend_status search_open_floor(struct planner *self, struct limits limits)
{
    self->graph.has_headings = false;
    if (!find_doors_to_floor(self))
        return WEND_NO_PATH;
    if (!self->settings->jump_points || self->graph.joiner.soft_weight > 0)
        return search_both_ways(self, limits);

    const struct door *start = self->doors[START].items, *goal = self->doors[GOAL].items;
    const wend_grid *grid = &world_of(&self->graph)->grid;
    wend_status status =
        jump_find(&self->jumps, &self->floor, start->place, goal->place, limits, &self->route);
    self->route.cost += (start->curve.cost + goal->curve.cost) / grid->resolution;
    if (self->host->is_watched(self->host))
        jump_draw(&self->jumps, grid, self->host);
    return status;
}

/* Eight times the places, and dearer moves: worth it only if the guide's disc gets through. */
static wend_status search_with_headings(struct planner *self, struct limits limits)
{
    struct doors *start = &self->doors[START], *goal = &self->doors[GOAL];
    wend_guide_forget(&self->guide);
    wend_status status = wend_guide_find_way(&self->guide, &self->guide_map, goal->pose,
                                             goal->any_heading, start->pose);
    if (status != WEND_OK)
        return status;

    self->graph.has_headings = true;
    if (!doors_find(start, &self->graph, &self->regions, ANY_REGION) ||
        !doors_find(goal, &self->graph, &self->regions, ANY_REGION))
        return WEND_NO_PATH;
    return search_both_ways(self, limits);
}

static bool add_turn_to(wend_chain *chain, double yaw)
{
    const double rounding = 1e-9;
    double turn = wend_wrap(yaw - chain->end.yaw);
    return fabs(turn) < rounding || wend_chain_add(chain, (wend_motion){.turn = turn});
}

static bool add_way_to(struct planner *self, struct place place)
{
    const wend_steering *steering = &self->graph.joiner.steerings[0];
    wend_chain *chain = &self->chain;
    wend_pose to = pose_of(&self->graph, place);
    if (wend_pose_distance(chain->end, to) < world_of(&self->graph)->grid.resolution / 2)
        return !self->graph.has_headings || add_turn_to(chain, to.yaw);

    /* On the open floor any turn is free, so a robot that cannot glide faces where it goes. */
    bool glides = steering->kind == WEND_STEER_STRAIGHT;
    if (!glides && !self->graph.has_headings &&
        !add_turn_to(chain, atan2(to.y - chain->end.y, to.x - chain->end.x)))
        return false;
    wend_pose step = wend_relative(chain->end, to);
    bool strafes = self->graph.robot->drive == WEND_HOLONOMIC;
    return wend_chain_add(chain, (wend_motion){step.x, strafes ? step.y : 0, 0, glides});
}

static bool follow_route(struct planner *self)
{
    const struct route *route = &self->route;
    const struct door *in = door_at(&self->doors[START], route->places[0]);
    const struct door *out = door_at(&self->doors[GOAL], route->places[route->count - 1]);
    wend_chain_restart(&self->chain, self->doors[START].pose);
    bool has_memory = wend_chain_add_curve(&self->chain, &in->curve);
    for (size_t i = 1; i < route->count && has_memory; i++)
        has_memory = add_way_to(self, route->places[i]);
    if (!has_memory || (out->curve.count == 0 && self->doors[GOAL].any_heading))
        return has_memory;
    return add_turn_to(&self->chain, out->yaw) && wend_chain_add_curve(&self->chain, &out->curve);
}

static wend_status smooth(struct planner *self)
{
    int32_t smoothing = self->settings->smoothing;
    if (smoothing == SMOOTH_NEVER || (smoothing == SMOOTH_UNLESS_POINT && self->body.reach == 0))
        return WEND_OK;
    wend_joiner straight = self->graph.joiner;
    straight.steering_count = 1;
    wend_shorten_options options = {
        .spacing = SMOOTHING_SPACING * world_of(&self->graph)->grid.resolution,
        .passes = (uint32_t)self->settings->smoothing_passes,
        .any_heading = self->doors[GOAL].any_heading,
        .host = self->host,
    };
    return wend_shorten(&self->shortener, &straight, options, &self->chain);
}

wend_status plan_leg(void *planner, const wend_plan_request *request, const wend_goal *goal,
                     wend_plan_result *result, wend_error *error)
{
    struct planner *self = planner;
    wend_trajectory *path = result->path;
    self->doors[START].pose = path->states[path->count - 1].pose;
    self->doors[GOAL].pose = goal->pose;
    self->doors[GOAL].any_heading = goal->flags & WEND_GOAL_ANY_HEADING;

    struct limits limits = {self->host, request->memory_limit};
    wend_status status = search_open_floor(self, limits);
    if (status == WEND_NO_PATH && may_squeeze(self))
        status = search_with_headings(self, limits);
    if (status == WEND_NO_PATH)
        return wend_fail_walled_in(error);
    if (status != WEND_OK)
        return wend_fail_stopped(error, status);
    if (!follow_route(self))
        return wend_out_of_memory(error);

    status = smooth(self);
    if (status == WEND_CANCELLED)
        return wend_fail_stopped(error, status);
    if (status == WEND_TIMEOUT)
        result->flags |= WEND_RESULT_CUT_SHORT;
    result->cost += self->route.cost * request->world->grid.resolution;
    return wend_append_chain(path, &self->chain) ? WEND_OK : wend_out_of_memory(error);
}
