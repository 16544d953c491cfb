/* Shows an uploaded dump or recording. That takes no plugin, so the file of a planner that crashed
 * cannot bring the robot's process down. Only a planner that is asked for by name is run. */
#include "host/config/robot.h"
#include "replay/page.h"
#include "replay/plan.h"
#include "web/encode.h"
#include "web/previews.h"
#include "web/settings.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>

struct replay_fields {
    const char *planner;
};

struct opened_dump {
    struct config config;
    wend_robot robot;
    struct plan_record plan;
    struct snapshot *snapshot;
    struct map *map;
    struct world_builder builder;
};

static wend_status read_world(struct opened_dump *dump, struct recording *recording,
                              const wend_world **world, wend_error *error)
{
    const struct record *painted = recording_find(recording, "WRLD");
    if (painted) {
        TRY_READ(recording, painted, &recording->arena, error, code_world, &dump->snapshot);
        *world = &dump->snapshot->world;
        return WEND_OK;
    }
    /* Nothing is planned in this world, so its distances need not reach far. */
    static const struct world_settings settings = {.distance_limit = 0.1};
    TRY(recording_read_map(recording, recording_find_map(recording, MAP_OF_STACK, ""), &dump->map,
                           error));
    dump->builder = (struct world_builder){.settings = &settings, .robot = &dump->robot};
    TRY(world_builder_reset(&dump->builder, &dump->map->data, error));
    *world = world_builder_newest(&dump->builder);
    return WEND_OK;
}

static json_t *map_of(wend_arena *arena, const wend_world *world)
{
    const wend_grid *grid = &world->grid;
    uint8_t *cells = world->surface ? NULL : wend_arena_array(arena, wend_cell_count(grid), 1);
    if (!cells && !world->surface)
        return NULL;
    for (int32_t y = 0; cells && y < grid->height; y++) {
        for (int32_t x = 0; x < grid->width; x++) {
            size_t cell = wend_cell_index(grid, x, y);
            cells[cell] = world->cost[cell] == WEND_COST_UNKNOWN ? WEND_OCCUPANCY_UNKNOWN
                          : wend_is_solid(world, x, y)           ? WEND_OCCUPANCY_FULL
                                                                 : WEND_OCCUPANCY_FREE;
        }
    }
    wend_map map = {sizeof map, world->shape_count, *grid, cells, world->shapes};
    return encode_map(&map, world->surface);
}

static wend_status show_dump(struct call *call, struct recording *recording,
                             struct opened_dump *dump, wend_error *error)
{
    const struct record *record = NULL;
    const struct plan_record *recorded = &dump->plan;
    const wend_world *world = NULL;
    TRY(recording_need(recording, "PLAN", &record, error));
    TRY_READ(recording, record, &recording->arena, error, code_plan, &dump->plan);
    TRY(recording_read_config(recording, &dump->config, error));
    TRY(robot_read(&(struct parameter_reader){.arena = &dump->config.arena, .error = error},
                   wend_node_find(&dump->config.root, "robot"), &dump->robot));
    TRY(read_world(dump, recording, &world, error));

    wend_pose origin = world->grid.origin;
    const wend_node *name = wend_node_find(wend_node_find(&dump->config.root, "planner"), "plugin");
    struct plan plan = {.world = world, .seed = recorded->seed, .path = recorded->path};
    return call_reply(
        call,
        json_pack("{ss so so so so so}", "kind", "plan", "map", map_of(&call->arena, world),
                  "robot", encode_robot(&dump->robot), "start",
                  encode_pose(wend_compose(origin, recorded->start)), "goals",
                  encode_goals(origin, recorded->goals.items, recorded->goals.count), "plan",
                  preview_record(name ? name->text : "", &plan, NULL, recorded->status,
                                 recorded->reason, recorded->time_s)),
        error);
}

static wend_status answer_dump(struct call *call, struct recording *recording, wend_error *error)
{
    struct opened_dump dump = {0};
    wend_status status = show_dump(call, recording, &dump, error);
    world_builder_free(&dump.builder);
    map_free(dump.map);
    world_release(dump.snapshot ? &dump.snapshot->world : NULL);
    wend_arena_free(&dump.config.arena);
    return status;
}

/* It gets the time and the memory that the live stack allows, whatever the file asks for. */
static wend_status plan_again(struct call *call, struct recording *recording, const char *planner,
                              wend_error *error)
{
    const struct planning_settings *limits = &call->workbench->stack->settings.planning;
    TRY(settings_check_name(&call->workbench->catalog, WEND_KIND_PLANNER, planner, error));
    const char *setting = wend_arena_format(
        &call->arena, "planning={time_limit: %.15g, optimize_time_limit: %.15g, memory_limit: %d}",
        limits->time_limit, limits->optimize_time_limit, limits->memory_limit);
    if (!setting)
        return wend_out_of_memory(error);
    struct plan_replay again = {0};
    wend_status status =
        replay_plan(&again, recording, &(struct changes){planner, &setting, 1}, error);
    if (status == WEND_OK)
        status = call_reply(call,
                            preview_record(planner, &again.stack->plan, &again.stack->planning.body,
                                           again.status, again.reason.text, again.time_s),
                            error);
    plan_replay_free(&again);
    return status;
}

static wend_status answer_drive(struct call *call, const char *recording_path, wend_error *error)
{
    const char *path = NULL;
    wend_bytes page = {0};
    TRY(make_temporary_file(&call->arena, &path, error));
    wend_status status = save_drive_page(recording_path, "A recorded drive", NULL, path, error);
    if (status == WEND_OK)
        status = wend_read_bytes(path, &page, error);
    if (status == WEND_OK)
        status = call_reply(
            call, json_pack("{ss so}", "kind", "drive", "page", json_text(page.data)), error);
    free(page.data);
    remove(path);
    return status;
}

static wend_status answer_file(struct call *call, struct recording *recording, const char *path,
                               wend_error *error)
{
    const struct replay_fields *fields = call->fields;
    TRY(recording_open(recording, path, error));
    if (fields->planner)
        return plan_again(call, recording, fields->planner, error);
    return recording_find(recording, "DRIV") ? answer_drive(call, path, error)
                                             : answer_dump(call, recording, error);
}

static wend_status post_replay(struct call *call, wend_error *error)
{
    const struct request *request = call->request;
    if (request->body_size == 0)
        return wend_fail(error, WEND_BAD_CONFIG, "the body must be a dump or a recording");
    char path[32];
    FILE *file = open_scratch_file(path);
    struct recording recording = {0};
    wend_status status =
        file && fwrite(request->body, request->body_size, 1, file) == 1 && fflush(file) == 0
            ? answer_file(call, &recording, path, error)
            : wend_fail(error, WEND_OUT_OF_MEMORY, "cannot write a temporary file: %s",
                        strerror(errno));
    recording_close(&recording);
    if (file) {
        error_replace_start(error, path, "the uploaded file");
        fclose(file);
    }
    return status;
}

static const wend_parameter REPLAY_FIELDS[] = {
    {WEND_FIELD(struct replay_fields, planner, TEXT)},
};

const struct endpoint POST_REPLAY = {post_replay,
                                     WEND_PARAMETER_TABLE(REPLAY_FIELDS, struct replay_fields)};
