#include "web/workbench.h"

#include "bench/nodes.h"
#include "host/locations.h"
#include "web/encode.h"
#include "web/roomy.h"
#include "web/settings.h"

#include <stdlib.h>
#include <string.h>

static void add_map(struct workbench *workbench, const char *name, const char *source)
{
    for (uint32_t i = 0; i < workbench->map_count; i++) {
        if (strcmp(workbench->maps[i].source, source) == 0)
            return;
        if (strcmp(workbench->maps[i].name, name) == 0)
            name = source;
    }
    workbench->maps[workbench->map_count++] = (struct known_map){name, source, json_array()};
}

static wend_status list_maps(struct workbench *workbench, wend_error *error)
{
    const struct workbench_options *options = &workbench->options;
    const wend_node *named = workbench->stack->settings.maps;
    uint32_t named_count = named ? named->count : 0;
    workbench->maps = wend_arena_array(&workbench->arena, (size_t)options->map_count + named_count,
                                       sizeof *workbench->maps);
    if (!workbench->maps)
        return wend_out_of_memory(error);
    for (uint32_t i = 0; i < options->map_count; i++) {
        const char *name = name_from_path(&workbench->arena, options->maps[i]);
        if (!name)
            return wend_out_of_memory(error);
        add_map(workbench, wend_node_find(named, name) ? options->maps[i] : name, options->maps[i]);
    }
    for (uint32_t i = 0; i < named_count; i++) {
        const char *name = wend_arena_format(&workbench->arena, "%s", named->items[i].key);
        if (!name)
            return wend_out_of_memory(error);
        add_map(workbench, name, name);
    }
    workbench->map = workbench->maps;
    return WEND_OK;
}

static void announce_map(struct workbench *workbench)
{
    board_post(&workbench->board, TOPIC_MAP,
               json_pack("{so si}", "name", json_text(workbench->map->name), "revision",
                         (int)++workbench->maps_loaded));
    board_lay_out(&workbench->board, &workbench->stack->map->data);
}

static wend_status open_navigator(struct workbench *workbench, wend_error *error)
{
    wend_stack *stack = workbench->stack;
    const wend_goal *start = workbench->options.start;
    wend_navigator_options options = {.size = sizeof options,
                                      .true_world = workbench->options.true_world,
                                      .seed = workbench->options.seed};
    if (start || workbench->is_simulated) {
        options.flags = WEND_NAVIGATOR_HAS_START;
        options.start = start ? start->pose : roomy_place(world_builder_newest(&stack->builder));
    }
    if (start)
        TRY(stack_check_storey(stack, "start", *start, error));
    return wend_navigator_open(stack, &options, &workbench->navigator, error);
}

static wend_status assemble(struct workbench *workbench, wend_error *error)
{
    wend_stack *stack = workbench->stack;
    stack->services.logger = stack->planning.logger =
        journal_open(&workbench->journal, stack->services.logger);
    TRY(list_maps(workbench, error));
    TRY(catalog_scan(&workbench->catalog, &stack->services.search, error));
    TRY(zones_open(&workbench->zones, stack, error));
    TRY(stack_load_map(stack, workbench->map->source, 0, error));
    TRY(open_navigator(workbench, error));
    /* There are none yet, but a recording has to tell its replay of their layers. */
    TRY(workbench_draw(workbench, workbench->map->zones, error));
    lookout_open(&workbench->lookout, workbench->navigator);

    announce_map(workbench);
    board_post(&workbench->board, TOPIC_SETTINGS, settings_of(stack));
    board_post(&workbench->board, TOPIC_ZONES, json_pack("{s[]}", "zones"));
    return board_start(&workbench->board, workbench, error);
}

wend_status workbench_open(wend_stack *stack, const struct workbench_options *options,
                           struct workbench **workbench, wend_error *error)
{
    struct workbench *made = calloc(1, sizeof *made);
    if (!made) {
        stack_close(stack);
        return wend_out_of_memory(error);
    }
    made->options = *options;
    made->stack = stack;
    made->is_simulated = stack_is_simulated(stack);
    pthread_mutex_init(&made->turn, NULL);
    pthread_mutex_init(&made->labour, NULL);
    pthread_mutex_init(&made->button, NULL);
    board_open(&made->board);

    wend_status status = assemble(made, error);
    if (status == WEND_OK)
        *workbench = made;
    else
        workbench_close(made);
    return status;
}

void workbench_emergency_stop(struct workbench *workbench, bool engaged)
{
    pthread_mutex_lock(&workbench->button);
    engaged = engaged || atomic_load(&workbench->is_closing);
    atomic_store(&workbench->is_stopped_hard, engaged);
    wend_navigator_emergency_stop(workbench->navigator, engaged);
    pthread_mutex_unlock(&workbench->button);
}

void workbench_halt(struct workbench *workbench)
{
    atomic_store(&workbench->is_closing, true);
    atomic_store(&workbench->is_labour_cancelled, true);
    if (workbench->navigator)
        workbench_emergency_stop(workbench, true);
    board_stop(&workbench->board);
}

void workbench_close(struct workbench *workbench)
{
    if (!workbench)
        return;
    workbench_halt(workbench);
    wend_stack_close(workbench->stack);
    board_close(&workbench->board);
    lookout_close(&workbench->lookout);
    zones_close(&workbench->zones);
    journal_close(&workbench->journal);
    catalog_free(&workbench->catalog);
    for (uint32_t i = 0; i < workbench->map_count; i++)
        json_decref(workbench->maps[i].zones);
    wend_arena_free(&workbench->arena);
    pthread_mutex_destroy(&workbench->turn);
    pthread_mutex_destroy(&workbench->labour);
    pthread_mutex_destroy(&workbench->button);
    free(workbench);
}

wend_status workbench_draw(struct workbench *workbench, const json_t *zones, wend_error *error)
{
    wend_arena arena = {0};
    wend_node list = {0};
    wend_status status = node_from_json(&arena, zones, &list, error);
    if (status == WEND_OK)
        status = zones_apply(&workbench->zones, &list, error);
    wend_arena_free(&arena);
    return status;
}

static wend_status change_map(struct workbench *workbench, struct known_map *map,
                              const wend_pose *start, wend_error *error)
{
    wend_pose roomy;
    if (!start && workbench->is_simulated && !workbench->options.true_world) {
        TRY(roomy_place_on(workbench->stack, map->source, &roomy, error));
        start = &roomy;
    }
    const struct map *before = workbench->stack->map;
    wend_status status = wend_navigator_switch_map(workbench->navigator, map->source, start, error);
    /* A map may be taken although the robot cannot be put down on it. */
    if (workbench->stack->map == before)
        return status;
    workbench->map = map;
    announce_map(workbench);
    board_post(&workbench->board, TOPIC_ZONES, json_pack("{sO}", "zones", map->zones));
    TRY(status);
    return workbench_draw(workbench, map->zones, error);
}

wend_status workbench_change_map(struct workbench *workbench, struct known_map *map,
                                 const wend_pose *start, wend_error *error)
{
    atomic_store(&workbench->is_changing_map, true);
    wend_status status = change_map(workbench, map, start, error);
    atomic_store(&workbench->is_changing_map, false);
    return status;
}

json_t *workbench_state(struct workbench *workbench)
{
    static const char *const phases[] = {
        [WEND_IDLE] = "idle",     [WEND_PLANNING] = "planning",     [WEND_DRIVING] = "driving",
        [WEND_PAUSED] = "paused", [WEND_RECOVERING] = "recovering", [WEND_ARRIVED] = "arrived",
        [WEND_FAILED] = "failed"};
    /* Read first, so that what follows is never older than the mission that it is told with. */
    json_int_t mission = atomic_load(&workbench->missions);
    wend_feedback is = {.size = sizeof is};
    wend_navigator_feedback(workbench->navigator, &is);
    json_t *state = json_pack(
        "{sI ss ss so sb so so so so so so sI sI sI sI sI}", "mission", mission, "phase",
        phases[is.phase], "status", wend_status_name(is.status), "reason",
        json_text(is.reason.text), "emergency_stop", atomic_load(&workbench->is_stopped_hard),
        "time", encode_number(is.time), "pose", encode_pose(is.pose), "velocity",
        encode_twist(is.velocity), "command", encode_twist(is.command), "distance_left",
        encode_number(is.distance_left), "time_left", encode_number(is.time_left), "goals_done",
        (json_int_t)is.goals_done, "goals_skipped", (json_int_t)is.goals_skipped, "plans",
        (json_int_t)is.plans, "recoveries", (json_int_t)is.recoveries, "frames_dropped",
        (json_int_t)is.frames_dropped);
    bool is_whole = json_put(state, "vehicle",
                             json_pack("{ss so}", "status", wend_status_name(is.vehicle_status),
                                       "reason", json_text(is.vehicle_reason.text))) &&
                    json_object_update_new(state, lookout_mission(&workbench->lookout)) == 0;
    return json_if_whole(state, is_whole);
}
