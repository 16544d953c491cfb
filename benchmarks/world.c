/* Building the world from a map, and bringing it up to date with a scan. */
#include "driving.h"

#include <stdlib.h>
#include <wend/kit/geometry.h>
#include <wend/kit/kernel.h>

enum { ROUNDS = 5 };

/* Long enough for marks to be fading behind the robot as fast as it makes new ones. */
static const double SCANNING_S = 120;

static const char *const LIDAR[] = {"driver.lidar={beams: 720, range: 30, rate: 10, noise: 0.01}",
                                    NULL};

static wend_status time_building(const char *map_path, double *least, wend_error *error)
{
    wend_stack *stack = NULL;
    struct map *map = NULL;
    wend_status status = open_stack_on("ackermann", NULL, NULL, &stack, error);
    if (status == WEND_OK)
        status = stack_read_map(stack, map_path, 0, &map, error);
    double began = thread_time();
    if (status == WEND_OK)
        status = stack_take_map(stack, map, error);
    *least = wend_min(*least, thread_time() - began);
    wend_stack_close(stack);
    return status;
}

wend_status measure_world(struct session *session, wend_error *error)
{
    const char *map = NULL;
    double least = INFINITY;
    TRY(make_cluttered_map(session, large_side(session), &map, error));
    for (int round = 0; round < ROUNDS; round++)
        TRY(time_building(map, &least, error));
    print_time(session, "The world of the large map, with its distance field and padding", least,
               NAN);
    return WEND_OK;
}

static wend_status time_transform(const wend_world *world, int32_t instructions, double *least,
                                  wend_error *error)
{
    wend_distance_scratch scratch = {.instructions = instructions};
    float *distance = malloc(wend_cell_count(&world->grid) * sizeof *distance);
    bool has_memory = distance;
    for (int round = 0; round < ROUNDS && has_memory; round++) {
        double began = thread_time();
        has_memory =
            wend_distance_transform(&scratch, world, wend_grid_rect(&world->grid), distance);
        *least = wend_min(*least, thread_time() - began);
    }
    free(distance);
    wend_distance_scratch_free(&scratch);
    return has_memory ? WEND_OK : wend_out_of_memory(error);
}

wend_status measure_distance(struct session *session, wend_error *error)
{
    const char *map = NULL;
    wend_stack *stack = NULL;
    double least[] = {INFINITY, INFINITY};
    TRY(make_cluttered_map(session, large_side(session), &map, error));
    wend_status status = open_stack_on("ackermann", NULL, map, &stack, error);
    for (int32_t form = WEND_INSTRUCTIONS_BEST;
         form <= WEND_INSTRUCTIONS_PORTABLE && status == WEND_OK; form++)
        status = time_transform(world_builder_newest(&stack->builder), form, &least[form], error);
    wend_stack_close(stack);
    TRY(status);
    print_time(session, "The distance transform of the large map", least[WEND_INSTRUCTIONS_BEST],
               NAN);
    print_time(session, "The same, portable", least[WEND_INSTRUCTIONS_PORTABLE], NAN);
    return WEND_OK;
}

/* The host's own update cannot be timed apart from its cycle, so each scan of a drive also goes to
 * the world of a second stack, which does nothing else. */
static struct {
    wend_layer functions; /* of the layer that is listened in on */
    struct world_builder *builder;
    struct stopwatch stopwatch;
    wend_status status;
    wend_error error;
} twin;

static void observe_twice(void *self, const wend_sensor_frame *frame, wend_pose pose)
{
    twin.functions.observe(self, frame, pose);
    if (twin.status != WEND_OK)
        return;
    /* As if a planner held the last world, so that every update needs a snapshot of its own. */
    const wend_world *held = world_hold(world_builder_newest(twin.builder));
    double began = thread_time();
    for (uint32_t i = 0; i < twin.builder->layer_count; i++) {
        const struct instance *layer = twin.builder->layers[i];
        if (layer->plugin.layer.observe)
            layer->plugin.layer.observe(layer->self, frame, pose);
    }
    twin.status = world_builder_update(twin.builder, frame->stamp, pose, &twin.error);
    stopwatch_lap(&twin.stopwatch, began);
    world_release(held);
}

static void listen_in(const struct world_builder *builder)
{
    for (uint32_t i = 0; i < builder->layer_count; i++) {
        wend_layer *functions = &builder->layers[i]->plugin.layer;
        if (functions->observe) {
            twin.functions = *functions;
            functions->observe = observe_twice;
            return;
        }
    }
}

static wend_status time_scans(struct session *session, wend_stack *stacks[2], const char *map,
                              const char *world, wend_error *error)
{
    for (int i = 0; i < 2; i++)
        TRY(open_stack_on("differential", LIDAR, map, &stacks[i], error));
    twin.builder = &stacks[1]->builder;
    TRY(world_builder_warm_up(twin.builder, error));
    listen_in(&stacks[0]->builder);
    TRY(cross_large_map(session, stacks[0], world, SCANNING_S, error));
    *error = twin.error;
    return twin.status;
}

static wend_status print_scans(struct session *session, const char *obstacles, wend_error *error)
{
    double mean = 0, high = 0;
    for (size_t i = 0; i < twin.stopwatch.count; i++)
        mean += twin.stopwatch.laps[i] / (double)twin.stopwatch.count;
    TRY(stopwatch_read(&twin.stopwatch, 0.95, &high, error));
    char work[100];
    snprintf(work, sizeof work, "A scan of 720 beams into the large map, %s", obstacles);
    print_time(session, work, mean, 0.02);
    print_time(session, "The same, 95th percentile", high, NAN);
    return WEND_OK;
}

static wend_status measure_scans_on(struct session *session, const char *map, const char *world,
                                    const char *obstacles, wend_error *error)
{
    wend_stack *stacks[2] = {NULL, NULL};
    twin.stopwatch = (struct stopwatch){0};
    wend_status status = time_scans(session, stacks, map, world, error);
    if (status == WEND_OK)
        status = print_scans(session, obstacles, error);
    free(twin.stopwatch.laps);
    wend_stack_close(stacks[0]);
    wend_stack_close(stacks[1]);
    return status;
}

wend_status measure_scans(struct session *session, wend_error *error)
{
    const char *cluttered = NULL, *empty = NULL;
    TRY(make_cluttered_map(session, large_side(session), &cluttered, error));
    TRY(make_empty_map(session, large_side(session), &empty, error));
    TRY(measure_scans_on(session, cluttered, NULL, "obstacles mapped", error));
    return measure_scans_on(session, empty, cluttered, "no obstacle mapped", error);
}
