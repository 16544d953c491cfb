/* The data are typed in page/scene.js. Places are in the local frame of the map at the time. */
#include "replay/page.h"

#include "bench/html.h"
#include "bench/json.h"
#include "bench/scenery.h"
#include "host/config/robot.h"
#include "replay/stack.h"
#include "replay/story.h"

#include <float.h>
#include <wend/kit/motion.h>
#include <wend/kit/output.h>
#include <wend/kit/view.h>

extern const char DRIVE_HTML[], DRIVE_CSS[], DRIVE_SCENE_JS[], DRIVE_PLAYER_JS[];

/* A longer drive is thinned out to about this much, so that its page stays quick. */
enum { MAX_MOMENTS = 6000, MAX_RETURNS = 120000, MAX_ROUTE_POINTS = 150, MAX_NOTES = 2000 };

/* Returns lower than this are taken for the floor. */
static const double FLOOR_M = 0.05;

struct page {
    struct recording *recording;
    struct story story;
    size_t cycle_stride, return_stride;
    json_t *scenes, *routes, *missions, *moments, *notes;
    bool is_whole;

    wend_arena scratch;
    wend_pose origin;
    const struct record *cycle_start, *new_route;
    size_t cycles, returns;
    double time, last_now;
    int32_t last_phase;
    bool has_mission;
};

static json_t *rounded(double value)
{
    return json_figure(round(1000 * value) / 1000);
}

static void push(struct page *page, json_t *list, json_t *value)
{
    page->is_whole &= json_push(list, value);
}

static void push_point(struct page *page, json_t *list, wend_point point)
{
    push(page, list, rounded(point.x));
    push(page, list, rounded(point.y));
}

static json_t *pose_of(wend_pose pose)
{
    return json_pack("[ooo]", rounded(pose.x), rounded(pose.y), rounded(pose.yaw));
}

static int last_index(const json_t *list)
{
    return (int)json_array_size(list) - 1;
}

static wend_status add_map(struct page *page, const struct record *record, wend_error *error)
{
    struct map_label label = {0};
    wend_map map = {0};
    TRY_READ(page->recording, record, &page->scratch, error, code_map, &label, &map);
    if (label.role == MAP_OF_STACK) {
        /* A simulator keeps a map of its own through a change of the stack's. */
        json_t *world = json_object_get(json_array_get(page->scenes, 0), "world");
        push(page, page->scenes, json_pack("{so sO?}", "map", scenery_of(&map), "world", world));
        page->origin = map.grid.origin;
        page->has_mission = false;
    } else if (label.role == MAP_OF_SIMULATOR && json_array_size(page->scenes) > 0) {
        page->is_whole &= json_put(json_array_get(page->scenes, 0), "world", scenery_of(&map));
    }
    return WEND_OK;
}

static wend_status add_mission(struct page *page, const struct record *record, wend_error *error)
{
    struct goal_list goals = {0};
    TRY_READ(page->recording, record, &page->scratch, error, code_goals, &goals);
    json_t *mission = json_array();
    for (uint32_t i = 0; i < goals.count; i++)
        push(page, mission,
             json_pack("{so sb}", "pose", pose_of(wend_relative(page->origin, goals.items[i].pose)),
                       "hasHeading", !(goals.items[i].flags & WEND_GOAL_ANY_HEADING)));
    push(page, page->missions, mission);
    page->has_mission = true;
    return WEND_OK;
}

static wend_status add_route(struct page *page, wend_error *error)
{
    wend_trajectory path = {0};
    TRY_READ(page->recording, page->new_route, &page->scratch, error, code_path, &path);
    json_t *route = json_array();
    for (uint32_t i = 0; i < path.count; i++)
        if (i % (path.count / MAX_ROUTE_POINTS + 1) == 0 || i + 1 == path.count)
            push_point(page, route, wend_position(path.states[i].pose));
    push(page, page->routes, route);
    page->new_route = NULL;
    return WEND_OK;
}

/* In whole centimetres, which keeps the page small. */
static void add_returns(struct page *page, const wend_sensor_frame *frame,
                        const struct cycle_record *cycle, json_t *returns)
{
    wend_pose pose =
        wend_pose_after(cycle->pose, wend_motion_of(cycle->velocity, frame->stamp - cycle->now));
    wend_view view = wend_view_of(pose, frame->mount);
    bool is_level_scan = frame->kind == WEND_SENSOR_SCAN && wend_view_is_level(&view);
    for (size_t i = 0; i < (size_t)frame->width * frame->height; i++) {
        wend_vector seen;
        if (page->returns++ % page->return_stride != 0 ||
            !wend_return_at(frame, (uint32_t)(i % frame->width), (uint32_t)(i / frame->width),
                            &seen))
            continue;
        wend_vector at = wend_along(view.origin, wend_view_turn(&view, seen), 1);
        if (fabs(at.x) + fabs(at.y) < INT32_MAX && (is_level_scan || at.z > pose.z + FLOOR_M)) {
            push(page, returns, json_integer(llround(100 * at.x)));
            push(page, returns, json_integer(llround(100 * at.y)));
        }
    }
}

static wend_status add_moment(struct page *page, const struct record *record,
                              const struct cycle_record *cycle, wend_error *error)
{
    if (page->new_route)
        TRY(add_route(page, error));
    json_t *returns = json_array();
    push(page, page->moments,
         json_pack("{so so so s[oo] s[oo] si so si si si so}", "time", rounded(page->time), "pose",
                   pose_of(cycle->pose), "truth", pose_of(cycle->true_pose), "speed",
                   rounded(cycle->velocity.speed), rounded(cycle->command.speed), "turn",
                   rounded(cycle->velocity.turn_rate), rounded(cycle->command.turn_rate), "phase",
                   cycle->is_paused && cycle->phase < WEND_ARRIVED ? WEND_PAUSED : cycle->phase,
                   "reason", json_text(cycle->reason), "scene", last_index(page->scenes), "route",
                   last_index(page->routes), "mission",
                   page->has_mission ? last_index(page->missions) : -1, "returns", returns));
    for (const struct record *at = page->cycle_start; at < record && page->is_whole; at++) {
        wend_sensor_frame frame = {.size = sizeof frame};
        if (!record_is(at, "SENS"))
            continue;
        TRY_READ(page->recording, at, &page->scratch, error, code_frame, &frame);
        if (frame.kind != WEND_SENSOR_GRID)
            add_returns(page, &frame, cycle, returns);
    }
    return WEND_OK;
}

static wend_status add_cycle(struct page *page, const struct record *record, wend_error *error)
{
    struct cycle_record cycle = {0};
    TRY_READ(page->recording, record, &page->scratch, error, code_cycle, &cycle);
    /* A simulator's clock starts over with each map. */
    page->time += page->cycles > 0 ? fmax(cycle.now - page->last_now, 0) : 0;
    for (const struct record *at = page->cycle_start; at < record; at++) {
        const char *note = NULL;
        if (!record_is(at, "NOTE") || json_array_size(page->notes) == MAX_NOTES)
            continue;
        TRY_READ(page->recording, at, &page->scratch, error, code_text, &note);
        push(page, page->notes,
             json_pack("{so so}", "time", rounded(page->time), "text", json_text(note)));
    }
    /* The cycle that is shown moves along each stride, so as not to fall in step with a sensor. */
    size_t index = page->cycles++, stride = page->cycle_stride;
    bool is_shown = index % stride == index / stride % stride ||
                    page->cycles == page->story.cycles || cycle.phase != page->last_phase;
    if (is_shown && json_array_size(page->scenes) > 0)
        TRY(add_moment(page, record, &cycle, error));
    page->last_now = cycle.now;
    page->last_phase = cycle.phase;
    page->cycle_start = record;
    return WEND_OK;
}

static wend_status add_record(struct page *page, const struct record *record, wend_error *error)
{
    wend_arena_free(&page->scratch);
    if (record_is(record, "PATH"))
        page->new_route = record;
    return record_is(record, "MAP ")   ? add_map(page, record, error)
           : record_is(record, "GOAL") ? add_mission(page, record, error)
           : record_is(record, "CYCL") ? add_cycle(page, record, error)
                                       : WEND_OK;
}

static wend_status add_robot(struct page *page, json_t *data, wend_error *error)
{
    struct config config = {0};
    wend_robot robot = {0};
    wend_status status = recording_read_config(page->recording, &config, error);
    if (status == WEND_OK)
        status = robot_read(&(struct parameter_reader){.arena = &config.arena, .error = error},
                            wend_node_find(&config.root, "robot"), &robot);
    json_t *outline = json_array();
    for (uint32_t i = 0; status == WEND_OK && i < robot.footprint.count; i++)
        push_point(page, outline, robot.footprint.points[i]);
    page->is_whole &=
        json_put(data, "robot",
                 json_pack("{so s[ooo]}", "outline", outline, "disc", rounded(robot.centre.x),
                           rounded(robot.centre.y), rounded(robot.radius)));
    wend_arena_free(&config.arena);
    return status;
}

static wend_status gather(struct page *page, json_t *data, wend_error *error)
{
    const struct recording *recording = page->recording;
    page->cycle_stride = page->story.cycles / MAX_MOMENTS + 1;
    page->return_stride =
        page->story.sensor_bytes / sizeof(float) / page->cycle_stride / MAX_RETURNS + 1;
    page->cycle_start = recording->records;
    TRY(add_robot(page, data, error));
    for (size_t i = 0; i < recording->count; i++)
        TRY(add_record(page, &recording->records[i], error));
    return page->is_whole ? WEND_OK : wend_out_of_memory(error);
}

static wend_status write_page(const json_t *data, const char *path, wend_error *error)
{
    wend_output output;
    TRY(wend_output_open(&output, path, error));
    const char *scripts[] = {DRIVE_SCENE_JS, DRIVE_PLAYER_JS, NULL};
    if (html_write(output.stream, (struct html){DRIVE_HTML, DRIVE_CSS, scripts, data, DBL_DIG}))
        return wend_output_commit(&output, error);
    wend_output_discard(&output);
    return wend_out_of_memory(error);
}

static wend_status save(struct page *page, const char *title, const char *outcome, const char *path,
                        wend_error *error)
{
    const struct story *story = &page->story;
    TRY(story_read(&page->story, page->recording, error));
    page->scenes = json_array();
    page->routes = json_array();
    page->missions = json_array();
    page->moments = json_array();
    page->notes = json_array();
    json_t *data = json_pack("{so so so sb so so so so so}", "title", json_text(title), "outcome",
                             json_text(outcome ? outcome : story->ending.text), "length",
                             rounded(story->length), "isWhole", story->is_whole, "scenes",
                             page->scenes, "routes", page->routes, "missions", page->missions,
                             "moments", page->moments, "notes", page->notes);
    wend_status status = data ? gather(page, data, error) : wend_out_of_memory(error);
    if (status == WEND_OK)
        status = write_page(data, path, error);
    json_decref(data);
    return status;
}

wend_status save_drive_page(const char *recording_path, const char *title, const char *outcome,
                            const char *page_path, wend_error *error)
{
    struct recording recording = {0};
    struct page page = {.recording = &recording, .is_whole = true};
    wend_status status = recording_open(&recording, recording_path, error);
    if (status == WEND_OK)
        status = save(&page, title, outcome, page_path, error);
    wend_arena_free(&page.scratch);
    recording_close(&recording);
    return status;
}
