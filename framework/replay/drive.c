#include "replay/drive.h"

#include "host/drive/retune.h"
#include "replay/zones.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/geometry.h>

/* Another stack has this many times as long as the recorded drive took, and some minutes more. */
static const double PATIENCE = 3, MORE_PATIENCE_S = 300;

/* A worker's job is put off until the cycle in which it was collected. Only then does the recording
 * say where it was stopped. */
struct deferred_job {
    void (*run)(void *job);
    bool is_due;
};

struct player {
    struct recording *recording;
    wend_stack *stack;
    wend_navigator *navigator;
    struct scripts scripts;
    struct zones zones;
    const struct record *newest_map, *newest_config;
    size_t cycles;
    wend_error *difference;

    /* Of the cycle at hand. */
    wend_arena arena;
    wend_status report_status;
    wend_driver_report report;
    wend_sensor_frame *frames;
    size_t frame_count, frame_capacity, frames_given;
    struct deferred_job planner, optimizers;
    struct cycle_record cycle;
};

static wend_status open_nothing(void *self, wend_error *error)
{
    (void)self;
    (void)error;
    return WEND_OK;
}

static void do_nothing(void *self)
{
    (void)self;
}

static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    (void)error;
    const struct player *player = self;
    *report = player->report;
    return player->report_status;
}

static wend_status command(void *self, const wend_command *command, wend_error *error)
{
    (void)command;
    (void)error;
    return ((const struct player *)self)->cycle.was_refused ? WEND_DEVICE_FAULT : WEND_OK;
}

static wend_bool next_frame(void *self, wend_sensor_frame *frame)
{
    struct player *player = self;
    if (player->frames_given == player->frame_count)
        return false;
    *frame = player->frames[player->frames_given++];
    return true;
}

static const struct plugin PLAYBACK = {
    .descriptor = {.kind = WEND_KIND_DRIVER,
                   .drives = WEND_ANY_DRIVE,
                   .name = "recording",
                   .version = "",
                   .create = create_from_settings,
                   .destroy = do_nothing},
    .driver = {.open = open_nothing,
               .close = do_nothing,
               .report = report,
               .command = command,
               .stop = do_nothing,
               .next_frame = next_frame},
};

static bool collect(void *context, struct worker *worker)
{
    struct player *player = context;
    bool is_planner = worker == &player->navigator->router.planner;
    struct deferred_job *job = is_planner ? &player->planner : &player->optimizers;
    if (!job->is_due || !worker->is_busy)
        return false;
    job->run(worker->job);
    job->is_due = worker->is_busy = false;
    return true;
}

static wend_status set_up(struct player *player, const struct drive_record *beginning,
                          struct logger logger, wend_error *error)
{
    TRY(recording_open_stack(player->recording, (const char *[]){"driver", NULL},
                             &(struct changes){.logger = logger}, &player->stack, error));
    wend_stack *stack = player->stack;
    struct component *driver = wend_arena_array(&stack->config.arena, 1, sizeof *driver);
    if (!driver)
        return wend_out_of_memory(error);
    *driver = (struct component){.plugin = PLAYBACK, .settings = player};
    stack->components[WEND_KIND_DRIVER] = (struct components){driver, 1};
    stack->records.is_playback = true;
    if (recording_find(player->recording, "ZONE"))
        TRY(zones_open(&player->zones, stack, error));
    TRY(recording_load_map(player->recording, stack, error));
    TRY(scripts_install(&player->scripts, stack, error));

    wend_navigator_options options = {
        .size = sizeof options,
        .flags = WEND_NAVIGATOR_LOCKSTEP | (beginning->has_start ? WEND_NAVIGATOR_HAS_START : 0U),
        .start = beginning->start,
        .seed = beginning->seed};
    TRY(navigator_open(stack, &options, &player->navigator, error));
    struct router *router = &player->navigator->router;
    player->planner.run = router->planner.run;
    player->optimizers.run = router->optimizer.run;
    router->planner.run = router->optimizer.run = do_nothing;
    router->collect = collect;
    router->collect_context = player;
    return WEND_OK;
}

static bool is_same(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

static void compare(const struct player *player)
{
    const struct cycle_record *then = &player->cycle, now = cycle_record_of(player->navigator);
    wend_error *difference = player->difference;
    if (!is_same(&then->pose, &now.pose, sizeof now.pose))
        wend_fail(difference, WEND_OK, "the pose is %g m and %g rad from what it was",
                  wend_pose_distance(then->pose, now.pose), fabs(then->pose.yaw - now.pose.yaw));
    else if (then->phase != now.phase || then->status != now.status)
        wend_fail(difference, WEND_OK,
                  "the navigator is in phase %d with status %s, not %d with %s", now.phase,
                  wend_status_name(now.status), then->phase, wend_status_name(then->status));
    else if (!is_same(&then->command, &now.command, sizeof now.command) ||
             !is_same(&then->steering, &now.steering, sizeof now.steering))
        wend_fail(
            difference, WEND_OK, "the command is %.17g m/s and %.17g rad/s, not %.17g and %.17g",
            now.command.speed, now.command.turn_rate, then->command.speed, then->command.turn_rate);
    else if (player->planner.is_due || player->optimizers.is_due)
        wend_fail(difference, WEND_OK, "a plan came in that the replay has not asked for");
    if (difference->text[0])
        wend_error_prepend(difference, "in cycle %zu, at %.2f s, ", player->cycles, then->now);
}

static void run_cycle(struct player *player)
{
    wend_navigator *navigator = player->navigator;
    navigator->is_paused = player->cycle.is_paused;
    navigator->was_late = player->cycle.was_late;
    atomic_store(&navigator->is_stopped_hard, player->cycle.was_stopped_hard);
    navigator_cycle(navigator);
    player->cycles++;
    compare(player);

    memset(player->scripts.items, 0, player->scripts.count * sizeof *player->scripts.items);
    player->frame_count = player->frames_given = 0;
    wend_arena_free(&player->arena);
}

static wend_status take_frame(struct player *player, const struct record *record, wend_error *error)
{
    wend_sensor_frame frame = {.size = sizeof frame};
    TRY_READ(player->recording, record, &player->arena, error, code_frame, &frame);
    if (!WEND_RESERVE(player->frames, player->frame_capacity, player->frame_count + 1))
        return wend_out_of_memory(error);
    player->frames[player->frame_count++] = frame;
    return WEND_OK;
}

static wend_status relocate(struct player *player, const struct record *record, wend_error *error)
{
    struct move_record move = {0};
    struct map *map = NULL;
    TRY_READ(player->recording, record, &player->arena, error, code_move, &move);
    if (record_is(record, "PLAC")) {
        TRY(navigator_place(player->navigator, move.pose, error));
    } else {
        TRY(recording_read_map(player->recording, player->newest_map, &map, error));
        TRY(navigator_switch_map(player->navigator, map, move.has_pose ? &move.pose : NULL, error));
    }
    player->navigator->vehicle.velocity = move.velocity;
    player->navigator->vehicle.commanded = move.commanded;
    return WEND_OK;
}

static wend_status retune(struct player *player, const struct record *record, wend_error *error)
{
    const struct router *router = &player->navigator->router;
    uint32_t kinds = 0;
    struct codec reader = record_reader(record, &player->arena);
    code_u32(&reader, &kinds);
    codec_require(&reader, player->newest_config && kinds && !(kinds & ~RETUNABLE_KINDS) &&
                               router->planner.is_busy == player->planner.is_due &&
                               router->optimizer.is_busy == player->optimizers.is_due);
    TRY(record_check(player->recording, record, &reader, error));

    struct config config = {0};
    wend_status status =
        record_read_config(player->recording, player->newest_config, &config, error);
    if (status == WEND_OK)
        status = config_drop(&config, "driver", error);
    if (status == WEND_OK)
        status = navigator_retune(player->navigator, &config, kinds, error);
    wend_arena_free(&config.arena);
    TRY(status);
    return scripts_install(&player->scripts, player->stack, error);
}

static wend_status play(struct player *player, const struct record *record, wend_error *error)
{
    struct recording *recording = player->recording;
    if (record_is(record, "ODOM")) {
        TRY_READ(recording, record, &player->arena, error, code_report, &player->report_status,
                 &player->report);
    } else if (record_is(record, "SENS")) {
        return take_frame(player, record, error);
    } else if (record_is(record, "STOP")) {
        return scripts_take(&player->scripts, recording, record, error);
    } else if (record_is(record, "PLND")) {
        player->planner.is_due = true;
    } else if (record_is(record, "OPTD")) {
        player->optimizers.is_due = true;
    } else if (record_is(record, "CYCL")) {
        TRY_READ(recording, record, &player->arena, error, code_cycle, &player->cycle);
        run_cycle(player);
    } else if (record_is(record, "GOAL")) {
        struct goal_list goals = {0};
        TRY_READ(recording, record, &player->arena, error, code_goals, &goals);
        return wend_navigator_send(player->navigator, goals.items, goals.count, error);
    } else if (record_is(record, "CANC")) {
        wend_navigator_cancel(player->navigator);
    } else if (record_is(record, "CLER")) {
        wend_navigator_clear_sensed(player->navigator);
    } else if (record_is(record, "KEEP")) {
        wend_navigator_commit_sensed(player->navigator);
    } else if (record_is(record, "MAP ")) {
        player->newest_map = record;
    } else if (record_is(record, "MOVE") || record_is(record, "PLAC")) {
        return relocate(player, record, error);
    } else if (record_is(record, "HOLD")) {
        bool holds = false;
        TRY_READ(recording, record, &player->arena, error, code_bool, &holds);
        navigator_hold_orders(player->navigator, holds);
    } else if (record_is(record, "CONF")) {
        player->newest_config = record;
    } else if (record_is(record, "TUNE")) {
        return retune(player, record, error);
    } else if (record_is(record, "ZONE")) {
        wend_node list = {0};
        TRY_READ(recording, record, &player->arena, error, code_node, &list);
        return zones_apply(&player->zones, &list, error);
    }
    return WEND_OK;
}

wend_status replay_drive(struct recording *recording, const struct story *story,
                         struct logger logger, wend_error *difference, wend_error *error)
{
    struct player player = {.recording = recording, .difference = difference};
    difference->text[0] = '\0';
    wend_status status = set_up(&player, &story->beginning, logger, error);
    for (size_t i = 0; i < recording->count && status == WEND_OK && !difference->text[0]; i++)
        status = play(&player, &recording->records[i], error);
    wend_stack_close(player.stack);
    zones_close(&player.zones);
    wend_arena_free(&player.arena);
    free(player.frames);
    return status;
}

static wend_status simulate(struct recording *recording, const struct story *story,
                            wend_stack *stack, struct trial *trial, wend_error *error)
{
    if (!stack_is_simulated(stack))
        return wend_fail(error, WEND_UNSUPPORTED,
                         "%s: its driver is not a simulator, and a replay never moves a real "
                         "vehicle; name a simulator with --set driver=NAME",
                         recording->path);
    const struct drive_record *beginning = &story->beginning;
    if (story->first_goals.count == 0 || (!beginning->has_start && !story->has_set_off))
        return wend_fail(error, WEND_UNSUPPORTED, "%s: the robot never set off on its first map",
                         recording->path);
    TRY(recording_load_map(recording, stack, error));
    struct trial_query query = {
        .start = beginning->has_start
                     ? beginning->start
                     : wend_compose(stack->map->data.grid.origin, story->set_off_at),
        .goals = story->first_goals.items,
        .goal_count = story->first_goals.count,
        .seed = beginning->seed,
        .world = recording_find_map(recording, MAP_OF_SIMULATOR, "") ? "" : NULL,
        .time_limit = PATIENCE * fmax(story->duration, 0) + MORE_PATIENCE_S,
        .needs_lockstep = true};
    trial_drive(trial, stack, &query);
    *error = trial->error;
    return is_setup_fault(trial->status) ? trial->status : WEND_OK;
}

wend_status simulate_drive(struct recording *recording, const struct story *story,
                           const struct changes *changes, const char *record_path,
                           struct trial *trial, wend_error *error)
{
    if (story->has_zones)
        log_message(changes->logger, WEND_LOG_WARNING,
                    "%s: this new drive leaves out the zones that were drawn in the workbench",
                    recording->path);
    wend_stack *stack = NULL;
    wend_status status =
        recording_open_stack(recording, (const char *[]){NULL}, changes, &stack, error);
    if (status == WEND_OK) {
        stack->records.drive_path = record_path;
        status = simulate(recording, story, stack, trial, error);
    }
    stack_close(stack);
    return status;
}
