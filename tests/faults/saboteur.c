/* The faults of every kind of plugin but the driver. */
#include "saboteur.h"

#include <string.h>
#include <wend/kit/grid.h>
#include <wend/kit/legs.h>
#include <wend/kit/path.h>

enum { POLLS_A_PLAN = 500 };

struct saboteur saboteur;

static struct {
    wend_planner planner;
    wend_optimizer optimizer;
    wend_controller controller;
    wend_layer layer;
    wend_localizer localizer;
    wend_recovery recovery;
} real;

const struct episode *episode_of(enum fault fault)
{
    for (uint32_t i = 0; i < saboteur.scene->episode_count; i++) {
        const struct episode *episode = &saboteur.scene->episodes[i];
        if (episode->fault == fault && saboteur.now >= episode->from &&
            saboteur.now < episode->until)
            return episode;
    }
    return NULL;
}

const struct episode *strike(enum fault fault)
{
    const struct episode *episode = episode_of(fault);
    saboteur.injected[fault] += episode != NULL;
    return episode;
}

void displace(wend_pose *pose)
{
    const struct episode *jump = strike(POSE_JUMPS);
    if (!jump)
        return;
    /* From a few centimetres, which look like noise, to a metre. */
    static const double scales[] = {0.05, 0.15, 0.4, 1};
    double scale = scales[jump->variant % WEND_COUNT(scales)];
    pose->x += scale * jump->offset.x;
    pose->y += scale * jump->offset.y;
    pose->yaw += scale * jump->offset.yaw;
    saboteur.judge->was_misled = true;
}

static void spoil_one(const struct episode *episode, double *const *values, size_t count)
{
    if (episode)
        *values[episode->variant % count] = NAN;
}

static void spoil_path(const struct episode *episode, wend_trajectory *path)
{
    wend_state *state = &path->states[path->count / 2];
    double *values[] = {&state->pose.x, &state->pose.yaw, &state->velocity.speed, &state->curvature,
                        &state->time};
    spoil_one(episode, values, WEND_COUNT(values));
}

static void spoil_twist(const struct episode *episode, wend_twist *twist)
{
    double *values[] = {&twist->speed, &twist->lateral_speed, &twist->turn_rate};
    spoil_one(episode, values, WEND_COUNT(values));
}

/* The search's deadline is in work done and not on the clock, so that a seed repeats exactly. */
static wend_status should_stop(const wend_host *host)
{
    (void)host;
    return ++saboteur.polls > POLLS_A_PLAN ? WEND_TIMEOUT : WEND_OK;
}

static wend_status plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                        wend_error *error)
{
    static const wend_status failures[] = {WEND_NO_PATH, WEND_TIMEOUT, WEND_OUT_OF_MEMORY,
                                           WEND_START_BLOCKED, 999 /* which is no status */};
    const struct episode *failure = strike(PLANNER_FAILS);
    if (failure)
        return failures[failure->variant % WEND_COUNT(failures)];
    if (strike(PLANNER_CHEATS)) {
        wend_trajectory_start(result->path, request->start);
        wend_append_motion(result->path, wend_glide_between(request->start, request->goal.pose));
        return WEND_OK;
    }
    saboteur.polls = 0;
    wend_status status = real.planner.plan(self, request, result, error);
    if (status == WEND_OK)
        spoil_path(strike(NAN_PLANNER), result->path);
    return status;
}

static wend_status optimize(void *self, const wend_optimize_request *request,
                            wend_trajectory *output, wend_error *error)
{
    wend_status status = real.optimizer.optimize(self, request, output, error);
    if (status == WEND_OK)
        spoil_path(strike(NAN_OPTIMIZER), output);
    return status;
}

static wend_status control(void *self, const wend_control_request *request, wend_twist *command,
                           wend_error *error)
{
    wend_status status = real.controller.control(self, request, command, error);
    const struct episode *bolt = strike(CONTROLLER_BOLTS);
    if (bolt) {
        /* Mostly forward, and far beyond every limit. */
        *command = (wend_twist){5 + 10 * bolt->offset.x, 5 * bolt->offset.y, 10 * bolt->offset.yaw};
        status = WEND_OK;
    }
    if (status == WEND_OK)
        spoil_twist(strike(NAN_CONTROLLER), command);
    return status;
}

static wend_status recover(void *self, const wend_recovery_request *request,
                           wend_recovery_action *action, wend_error *error)
{
    wend_status status = real.recovery.recover(self, request, action, error);
    if (status == WEND_OK && episode_of(NAN_RECOVERY) && request->elapsed < 1) {
        action->flags &= ~(uint32_t)WEND_RECOVERY_DONE;
        spoil_twist(strike(NAN_RECOVERY), &action->command);
    }
    return status;
}

static void estimate(void *self, wend_pose odometry, wend_estimate *estimate)
{
    real.localizer.estimate(self, odometry, estimate);
    displace(&estimate->pose);
    double *values[] = {&estimate->pose.x, &estimate->pose.y, &estimate->pose.yaw};
    spoil_one(strike(NAN_LOCALIZER), values, WEND_COUNT(values));
}

static bool layer_strikes(uint32_t form)
{
    const struct episode *episode = episode_of(NAN_LAYER);
    return episode && episode->variant % LAYER_FORMS == form && strike(NAN_LAYER);
}

static void advance(void *self, double now, wend_pose pose, wend_layer_news *news)
{
    real.layer.advance(self, now, pose, news);
    if (layer_strikes(SPOILS_AGE))
        news->data_age = NAN;
}

static wend_status mark(void *self, wend_canvas *canvas, wend_error *error)
{
    wend_shape shape = {.centre = {NAN, 1}, .radius = 1, .bounds = {{NAN, 0}, {NAN, 2}}};
    wend_mover mover = {{5, 3}, {NAN, 0}, 0.3, 1};
    if (saboteur.now > 0 && layer_strikes(SPOILS_SHAPE))
        canvas->add_shapes(canvas, &shape, 1);
    if (saboteur.now > 0 && layer_strikes(SPOILS_MOVER))
        canvas->add_movers(canvas, &mover, 1);
    return real.layer.mark(self, canvas, error);
}

static wend_status shade(void *self, wend_canvas *canvas, wend_error *error)
{
    (void)self;
    (void)error;
    wend_rect area = canvas->area;
    if (saboteur.now > 0 && layer_strikes(SPOILS_PADDING))
        canvas->padding = NAN;
    if (saboteur.now > 0 && layer_strikes(SPOILS_SPEED_LIMIT))
        for (int32_t y = area.y0; y < area.y1; y++)
            for (int32_t x = area.x0; x < area.x1; x++)
                canvas->speed_limit[wend_cell_index(&canvas->world->grid, x, y)] = NAN;
    return WEND_OK;
}

static void sabotage_layer(struct plugin *layer)
{
    real.layer = layer->layer;
    layer->layer.advance = advance;
    layer->layer.mark = mark;
    layer->layer.shade = shade;
    layer->descriptor.capabilities |= WEND_LAYER_LIMITS_SPEED;
}

/* A stack has made its planner, optimizers and layers. The rest are made from its components. */
static void sabotage_algorithms(wend_stack *stack)
{
    wend_planner *planner = &stack->planning.planner->plugin.planner;
    real.planner = *planner;
    planner->plan = plan;
    stack->planning.planner->host.should_stop = should_stop;

    wend_optimizer *optimizer =
        &stack->planning.optimizers[stack->planning.optimizer_count - 1]->plugin.optimizer;
    real.optimizer = *optimizer;
    optimizer->optimize = optimize;

    for (uint32_t i = 0; i < stack->builder.layer_count; i++)
        if (strcmp(instance_name(stack->builder.layers[i]), "obstacles") == 0)
            sabotage_layer(&stack->builder.layers[i]->plugin);

    wend_controller *controller = &stack->components[WEND_KIND_CONTROLLER].items->plugin.controller;
    real.controller = *controller;
    controller->control = control;

    wend_recovery *recovery = &stack->components[WEND_KIND_RECOVERY].items->plugin.recovery;
    real.recovery = *recovery;
    recovery->recover = recover;

    if (!saboteur.scene->has_localizer)
        return;
    wend_localizer *localizer = &stack->components[WEND_KIND_LOCALIZER].items->plugin.localizer;
    real.localizer = *localizer;
    localizer->estimate = estimate;
}

static void print_message(void *log, int32_t level, const char *text)
{
    if (log && level >= WEND_LOG_INFO)
        fprintf(log, "%s\n", text);
}

wend_status open_sabotaged(struct judge *judge, FILE *log, wend_stack **stack, wend_error *error)
{
    const struct scene *scene = judge->scene;
    if (!scene_write(scene))
        return wend_fail(error, WEND_BAD_FILE, "the scene's files cannot be written");
    wend_stack_options stack_options = {sizeof stack_options, "stack.yaml", .log = print_message,
                                        .log_context = log};
    TRY(wend_stack_open(&stack_options, stack, error));
    judge->robot = &(*stack)->robot;
    saboteur = (struct saboteur){scene, judge, {scene->seed}};
    sabotage_driver(*stack);
    sabotage_algorithms(*stack);
    TRY(wend_stack_load_map(*stack, "map.yaml", error));
    wend_navigator_options options = {sizeof options,
                                      WEND_NAVIGATOR_LOCKSTEP | WEND_NAVIGATOR_HAS_START,
                                      scene->start, "world.yaml", scene->seed};
    wend_navigator *navigator = NULL;
    return wend_navigator_open(*stack, &options, &navigator, error);
}
