#include "planner.h"

#include <wend/kit/legs.h>
#include <wend/kit/path.h>

enum { STEPS_BETWEEN_POLLS = 64 };

/* A bound this near to the one wanted differs only by the rounding of costs. */
static const double BOUND_ROUNDING = 1e-5;

/* One run through all the legs of a request. */
struct pass {
    struct planner *planner;
    double wanted_bound;
    double worst_bound; /* of the legs so far */
    bool is_bounded;    /* legs do not look ahead, so not if a via-point leaves the heading open */
    double reported_cost;
};

struct leg {
    struct pass *pass;
    const wend_plan_request *request;
    wend_plan_result *result;
    bool is_last;
    uint32_t states_before;
    double cost_before, bound_before;
    double cost; /* of its best path so far */
};

/* Sites stand a little closer than half the robot's width, so that gaps it can pass hold some.
 * Against a wide turning circle, finer steps than an eighth of its radius add nothing. */
static int32_t cells_between_sites(const struct model *model, int32_t fineness, double resolution)
{
    const double core_radii = 0.9, turning_radii = 0.125, most_cells = 1000;
    double spacing = wend_max(core_radii * model->body.core.radius,
                              turning_radii * model->robot.min_turning_radius);
    int32_t cells = model->settings->spacing;
    if (cells == 0 && !model->settings->primitive_file)
        cells = (int32_t)wend_min(spacing / resolution + 0.5, most_cells);
    return cells >> fineness > 1 ? cells >> fineness : 1;
}

wend_status planner_make_level(struct planner *self, int32_t fineness, double resolution,
                               wend_error *error)
{
    struct level *level = &self->levels[fineness];
    struct lattice *lattice = &level->lattice;
    if (lattice->resolution == resolution)
        return WEND_OK;
    lattice_free(lattice);
    lattice->resolution = resolution;
    lattice->cells = cells_between_sites(&self->model, fineness, resolution);
    lattice->spacing = lattice->cells * resolution;
    wend_status status = self->model.settings->primitive_file
                             ? lattice_read(lattice, &self->model, self->host, error)
                             : lattice_generate(lattice, &self->model, error);
    if (status == WEND_OK && !hops_build(&level->hops, lattice, &self->model))
        status = wend_out_of_memory(error);
    if (status != WEND_OK)
        lattice_free(lattice);
    return status;
}

static wend_pose pose_of(const struct planner *self, uint32_t state)
{
    return self->is_on_surface ? relief_pose(&self->relief, state)
                               : floor_pose(&self->floor, state);
}

static size_t memory_in_use(const struct planner *self)
{
    return search_memory(&self->search) +
           (self->is_on_surface ? relief_memory(&self->relief) : floor_memory(&self->floor));
}

static wend_status finish_round(struct planner *self, uint64_t memory_limit)
{
    for (;;) {
        wend_status status = self->host->should_stop(self->host);
        if (status != WEND_OK)
            return status;
        enum progress progress = search_advance(&self->search, STEPS_BETWEEN_POLLS);
        status = self->is_on_surface ? self->relief.hops.status : self->floor.heuristic.status;
        if (status != WEND_OK)
            return status;
        if (progress == SEARCH_ROUND_DONE || progress == SEARCH_EXHAUSTED)
            return progress == SEARCH_ROUND_DONE ? WEND_OK : WEND_NO_PATH;
        if (progress == SEARCH_OUT_OF_MEMORY ||
            (memory_limit && memory_in_use(self) > memory_limit))
            return WEND_OUT_OF_MEMORY;
    }
}

static bool trace_path(struct planner *self, wend_trajectory *path)
{
    const struct node *nodes = self->search.nodes;
    size_t count = 0;
    for (uint32_t at = GOAL_STATE; at != START_STATE; at = nodes[at].parent) {
        if (!WEND_RESERVE(self->trail, self->trail_capacity, count + 1))
            return false;
        self->trail[count++] = at;
    }
    while (count > 0) {
        uint32_t at = self->trail[--count];
        uint32_t from = nodes[at].parent, label = nodes[at].label;
        if (self->is_on_surface ? !relief_append(&self->relief, from, at, label, path)
                                : !floor_append(&self->floor, from, at, label, path))
            return false;
    }
    return true;
}

static void announce(struct pass *pass, wend_plan_result *result)
{
    pass->reported_cost = result->cost;
    result->improved(result);
}

/* Puts a round's path and bound into the result, and announces it if that is a whole answer. */
static bool publish_round(struct leg *leg, double *bound)
{
    struct pass *pass = leg->pass;
    struct planner *self = pass->planner;
    wend_plan_result *result = leg->result;
    double cost = search_path_cost(&self->search), least = search_least_cost(&self->search);
    if (cost < leg->cost) {
        leg->cost = cost;
        result->path->count = leg->states_before;
        if (!trace_path(self, result->path))
            return false;
    }
    *bound = leg->cost > (1 + BOUND_ROUNDING) * least ? leg->cost / least : 1;
    pass->worst_bound = wend_max(leg->bound_before, *bound);
    result->cost = leg->cost_before + leg->cost;
    result->bound = pass->is_bounded ? pass->worst_bound : 0;
    if (leg->is_last && result->cost <= pass->reported_cost)
        announce(pass, result);
    return true;
}

static wend_status run_rounds(struct leg *leg)
{
    struct planner *self = leg->pass->planner;
    const struct settings *settings = self->model.settings;
    for (;;) {
        wend_status status = finish_round(self, leg->request->memory_limit);
        double bound = 0, wanted = leg->pass->wanted_bound;
        if (status != WEND_OK)
            return status;
        if (!publish_round(leg, &bound))
            return WEND_OUT_OF_MEMORY;
        if (wend_min(bound, self->search.epsilon) <= wanted + BOUND_ROUNDING)
            return WEND_OK;

        /* An epsilon above the bound that is already proven has nothing to add. */
        double epsilon = wend_min(bound, self->search.epsilon) - settings->epsilon_step;
        if (!search_next_round(&self->search, wend_max(epsilon, wanted)))
            return WEND_OUT_OF_MEMORY;
    }
}

static void draw_tree(const struct planner *self)
{
    for (uint32_t state = FIRST_OTHER_STATE; state < self->search.node_count; state++) {
        const struct node *node = &self->search.nodes[state];
        if (!node->closed_in)
            continue;
        wend_point ends[] = {wend_position(pose_of(self, node->parent)),
                             wend_position(pose_of(self, state))};
        self->host->draw(self->host, node->closed_in == 1 ? "first round" : "later rounds",
                         WEND_DRAW_SEGMENTS, ends, 2);
    }
}

static wend_status search_level(struct leg *leg, struct floor_query query, int32_t fineness)
{
    struct planner *self = leg->pass->planner;
    query.lattice = &self->levels[fineness].lattice;
    query.hops = &self->levels[fineness].hops;
    struct graph graph;
    self->is_on_surface = query.world->surface != NULL;
    bool has_graph = self->is_on_surface ? relief_begin(&self->relief, query, &graph)
                                         : floor_begin(&self->floor, query, &graph);
    if (!has_graph || !search_begin(&self->search, graph, self->model.settings->initial_epsilon))
        return WEND_OUT_OF_MEMORY;
    wend_status status = run_rounds(leg);
    self->host->count(self->host, "expansions", (double)self->search.expansions);
    self->host->count(self->host, "rounds", self->search.round);
    self->host->count(self->host, "heuristic_cells",
                      (double)(self->is_on_surface ? self->relief.hops.settled_count
                                                   : self->floor.heuristic.settled_count));
    if (self->host->is_watched(self->host))
        draw_tree(self);
    return status;
}

static wend_status check_connected(struct planner *self, const struct floor_query *query,
                                   wend_error *error)
{
    wend_status status = wend_guide_find_way(&self->guide, &self->guide_map, query->goal,
                                             query->any_heading, query->start);
    if (status == WEND_NO_PATH)
        return wend_fail_walled_in(error);
    return status == WEND_OK ? WEND_OK : wend_out_of_memory(error);
}

static bool can_refine(const struct planner *self, int32_t fineness)
{
    const struct settings *settings = self->model.settings;
    return fineness < settings->refinements && !settings->primitive_file &&
           self->levels[fineness].lattice.cells > 1;
}

static wend_status plan_leg(void *context, const wend_plan_request *request, const wend_goal *goal,
                            wend_plan_result *result, wend_error *error)
{
    struct pass *pass = context;
    struct planner *self = pass->planner;
    const wend_trajectory *path = result->path;
    struct leg leg = {pass,         request,           result,  goal == &request->goal, path->count,
                      result->cost, pass->worst_bound, INFINITY};
    struct floor_query query = {.world = request->world,
                                .host = self->host,
                                .model = &self->model,
                                .start = path->states[path->count - 1].pose,
                                .goal = goal->pose,
                                .any_heading = goal->flags & WEND_GOAL_ANY_HEADING,
                                .memory_limit = request->memory_limit};
    wend_status status = request->world->surface ? WEND_OK : check_connected(self, &query, error);
    if (status != WEND_OK)
        return status;

    int32_t fineness = 0;
    status = search_level(&leg, query, fineness);
    while (status == WEND_NO_PATH && can_refine(self, fineness)) {
        status = planner_make_level(self, fineness + 1, request->world->grid.resolution, error);
        if (status == WEND_BAD_CONFIG) {
            /* The settings suit the coarser lattice only, so its verdict stands. */
            status = WEND_NO_PATH;
            break;
        }
        if (status == WEND_OK)
            status = search_level(&leg, query, ++fineness);
    }
    if (status == WEND_NO_PATH && self->is_on_surface)
        return wend_fail(
            error, status,
            "the goal is unreachable: every way is too steep, too rough, too low or too narrow");
    if (status == WEND_NO_PATH)
        return wend_fail(error, status,
                         "the goal is unreachable on a lattice of %g m: there is no room to "
                         "manoeuvre",
                         self->levels[fineness].lattice.spacing);
    return status == WEND_OK ? WEND_OK : wend_fail_stopped(error, status);
}

static wend_status run_pass(struct pass *pass, double wanted_bound,
                            const wend_plan_request *request, wend_plan_result *result,
                            wend_error *error)
{
    pass->wanted_bound = wanted_bound;
    pass->worst_bound = 1;
    result->cost = 0;
    result->path->count = 0;
    wend_status status = wend_plan_legs(plan_leg, pass, request, result, error);

    /* There was no last leg if the last via-point is at the goal. */
    if (status == WEND_OK && result->cost < pass->reported_cost)
        announce(pass, result);
    return status;
}

/* When time runs out, the host answers with the last path that was announced. So that there is one
 * early, all the legs get a single round before any of them is improved. */
static wend_status plan_through_via_points(struct pass *pass, const wend_plan_request *request,
                                           wend_plan_result *result, wend_error *error)
{
    struct planner *self = pass->planner;
    wend_status status = run_pass(pass, INFINITY, request, result, error);
    if (status != WEND_OK)
        return status;
    double first_cost = result->cost, first_bound = result->bound;
    if (!wend_trajectory_copy(&self->first_path, result->path))
        return wend_out_of_memory(error);

    /* A better leg may end in a heading that makes the next one worse, or impossible. */
    status = run_pass(pass, self->model.settings->final_epsilon, request, result, error);
    if (status != WEND_NO_PATH && (status != WEND_OK || result->cost <= first_cost))
        return status;
    result->cost = first_cost;
    result->bound = first_bound;
    return wend_trajectory_copy(result->path, &self->first_path) ? WEND_OK
                                                                 : wend_out_of_memory(error);
}

wend_status planner_plan(struct planner *self, const wend_plan_request *request,
                         wend_plan_result *result, wend_error *error)
{
    const struct settings *settings = self->model.settings;
    struct pass pass = {.planner = self, .is_bounded = true, .reported_cost = INFINITY};
    for (uint32_t i = 0; i < request->via_count; i++)
        pass.is_bounded &= !(request->via[i].flags & WEND_GOAL_ANY_HEADING);
    if (settings->first_solution)
        return run_pass(&pass, INFINITY, request, result, error);
    if (request->via_count > 0)
        return plan_through_via_points(&pass, request, result, error);
    return run_pass(&pass, settings->final_epsilon, request, result, error);
}
