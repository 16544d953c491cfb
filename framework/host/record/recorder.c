#include "host/record/recorder.h"

#include "host/drive/navigator.h"
#include "host/record/setup.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wend/kit/output.h>

/* What a power cut may cost of a drive in real time. */
static const double SYNC_PERIOD_S = 1;

struct recorder {
    const wend_navigator *navigator;
    char path[PATH_MAX];
    wend_output replacement; /* open only if there is an earlier file */
    struct codec filling;
    wend_trajectory last_route; /* only to tell a new one by */

    /* The worker's, while it is busy. */
    struct worker worker;
    struct codec draining;
    int file, write_error;
    double synced_at;
    bool has_ended; /* early */
};

static void write_out(struct recorder *recorder, const uint8_t *bytes, size_t size)
{
    while (size > 0 && !recorder->write_error) {
        ssize_t written = write(recorder->file, bytes, size);
        if (written < 0) {
            recorder->write_error = errno == EINTR ? 0 : errno;
            continue;
        }
        bytes += written;
        size -= (size_t)written;
    }
}

static void drain(void *argument)
{
    struct recorder *recorder = argument;
    struct codec *codec = &recorder->draining;
    wend_stack *stack = recorder->navigator->stack;
    if (!recorder->has_ended) {
        seal_records(codec->bytes, codec->whole);
        write_out(recorder, codec->bytes, codec->whole);
    }
    if (codec->is_fixed && wall_time() > recorder->synced_at + SYNC_PERIOD_S) {
        fdatasync(recorder->file);
        recorder->synced_at = wall_time();
    }
    if (!recorder->has_ended && (codec->has_failed || recorder->write_error)) {
        recorder->has_ended = true;
        atomic_store(&stack->records.has_lost_one, true);
        log_message(stack->services.logger, WEND_LOG_WARNING, "%s: the recording ends early: %s",
                    recorder->path,
                    recorder->write_error ? strerror(recorder->write_error)
                                          : "its buffer ran full; raise record.buffer");
    }
    codec->at = codec->whole = 0;
}

static void swap_buffers(struct recorder *recorder)
{
    struct codec empty = recorder->draining;
    recorder->draining = recorder->filling;
    recorder->filling = empty;
}

/* Needs a worker that is at rest. */
static void drain_now(struct recorder *recorder)
{
    drain(recorder);
    swap_buffers(recorder);
    drain(recorder);
}

static void put_beginning(struct codec *codec, const wend_navigator *navigator,
                          const wend_navigator_options *options)
{
    const wend_stack *stack = navigator->stack;
    const struct vehicle *vehicle = &navigator->vehicle;
    struct instance *singles[] = {stack->planning.planner, navigator->controller, vehicle->driver,
                                  vehicle->localizer};
    put_setup(codec, stack);
    put_map(codec, MAP_OF_STACK, "", stack->map);
    if (vehicle->true_world.own_map)
        put_map(codec, MAP_OF_SIMULATOR, "", vehicle->true_world.own_map);
    put_maps_of(codec, singles, WEND_COUNT(singles));
    put_maps_of(codec, stack->builder.layers, stack->builder.layer_count);
    put_maps_of(codec, stack->planning.optimizers, stack->planning.optimizer_count);
    put_maps_of(codec, navigator->recoveries, navigator->recovery_count);
    PUT_RECORD(codec, "DRIV", code_drive,
               &(struct drive_record){vehicle->has_start, options->start, options->seed});
}

static size_t buffer_size(const struct recorder *recorder)
{
    return (size_t)recorder->navigator->stack->settings.record.buffer << 20;
}

/* Every page is touched, so that the control cycle meets no fresh one. */
static bool fix_size(struct codec *codec, size_t size)
{
    free(codec->bytes);
    *codec = (struct codec){.bytes = malloc(size), .capacity = size, .is_fixed = true};
    if (codec->bytes)
        explicit_bzero(codec->bytes, size);
    return codec->bytes != NULL;
}

static wend_status start(struct recorder *recorder, const wend_navigator_options *options,
                         wend_error *error)
{
    const wend_navigator *navigator = recorder->navigator;
    put_beginning(&recorder->filling, navigator, options);
    drain_now(recorder);
    if (recorder->write_error)
        return wend_fail(error, WEND_BAD_FILE, "%s: cannot be written: %s", recorder->path,
                         strerror(recorder->write_error));
    size_t size = buffer_size(recorder);
    recorder->worker = (struct worker){.run = drain, .job = recorder};
    bool is_ready = navigator->in_lockstep ||
                    (fix_size(&recorder->filling, size) && fix_size(&recorder->draining, size) &&
                     worker_start_thread(&recorder->worker));
    return is_ready && !recorder->has_ended ? WEND_OK : wend_out_of_memory(error);
}

/* An earlier file stays until the recording is whole. Without one there is no draft, so that a
 * crash leaves the recording under its own name. */
static wend_status open_file(struct recorder *recorder, wend_error *error)
{
    struct stat facts;
    recorder->file = -1;
    if (stat(recorder->path, &facts) == 0 && facts.st_size > 0) {
        TRY(wend_output_open(&recorder->replacement, recorder->path, error));
        recorder->file = fcntl(fileno(recorder->replacement.stream), F_DUPFD_CLOEXEC, 0);
    } else {
        recorder->file = open(recorder->path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    }
    return recorder->file >= 0 ? WEND_OK
                               : wend_fail(error, WEND_BAD_FILE, "%s: cannot be written: %s",
                                           recorder->path, strerror(errno));
}

static void release(struct recorder *recorder)
{
    if (recorder->file >= 0)
        close(recorder->file);
    if (recorder->replacement.stream)
        wend_output_discard(&recorder->replacement);
    free(recorder->filling.bytes);
    free(recorder->draining.bytes);
    free(recorder);
}

wend_status recorder_open(const wend_navigator *navigator, const wend_navigator_options *options,
                          struct recorder **recorder, wend_error *error)
{
    const wend_stack *stack = navigator->stack;
    if (!stack->settings.record.drives && !stack->records.drive_path)
        return WEND_OK;
    struct recorder *made = calloc(1, sizeof *made);
    if (!made)
        return wend_out_of_memory(error);
    made->navigator = navigator;
    if (stack->records.drive_path)
        snprintf(made->path, sizeof made->path, "%s", stack->records.drive_path);
    else
        name_recording(stack, "drive", made->path);
    wend_status status = open_file(made, error);
    if (status == WEND_OK)
        status = start(made, options, error);
    if (status == WEND_OK)
        *recorder = made;
    else
        release(made);
    return status;
}

static wend_simulator_truth truth_of(const struct vehicle *vehicle)
{
    wend_simulator_truth truth = {.size = sizeof truth};
    if (vehicle->simulator.truth)
        vehicle->simulator.truth(vehicle->driver->self, &truth);
    return truth;
}

void recorder_close(struct recorder *recorder)
{
    if (!recorder)
        return;
    const wend_navigator *navigator = recorder->navigator;
    bool collided = !navigator->is_broken && truth_of(&navigator->vehicle).collided;
    PUT_RECORD(&recorder->filling, "END ", code_bool, &collided);
    worker_stop(&recorder->worker);
    recorder->synced_at = -INFINITY;
    drain_now(recorder);
    wend_error error;
    if (recorder->replacement.stream && !recorder->write_error &&
        wend_output_commit(&recorder->replacement, &error) != WEND_OK) {
        atomic_store(&navigator->stack->records.has_lost_one, true);
        log_message(navigator->stack->services.logger, WEND_LOG_WARNING, "%s", error.text);
    }
    release(recorder);
}

static void put_bare(struct recorder *recorder, const char *type)
{
    if (!recorder)
        return;
    begin_record(&recorder->filling, type);
    end_record(&recorder->filling);
}

/* A map, a config or zones may be larger than the buffer, which grows for them. */
static struct codec *begin_large_records(struct recorder *recorder)
{
    recorder->filling.is_fixed = false;
    return &recorder->filling;
}

/* The cycles that follow cannot grow it, so they are left room. */
static void end_large_records(struct recorder *recorder)
{
    struct codec *codec = &recorder->filling;
    codec->is_fixed = !recorder->navigator->in_lockstep;
    if (codec->is_fixed)
        codec->has_failed |=
            !WEND_RESERVE(codec->bytes, codec->capacity, codec->at + buffer_size(recorder) / 2);
}

void record_goals(struct recorder *recorder, const wend_goal *goals, uint32_t count)
{
    if (recorder)
        PUT_RECORD(&recorder->filling, "GOAL", code_goals,
                   &(struct goal_list){(wend_goal *)goals, count});
}

void record_cancel(struct recorder *recorder)
{
    put_bare(recorder, "CANC");
}

void record_clear(struct recorder *recorder)
{
    put_bare(recorder, "CLER");
}

void record_commit(struct recorder *recorder)
{
    put_bare(recorder, "KEEP");
}

void record_new_map(struct recorder *recorder, struct move_record move)
{
    if (!recorder)
        return;
    struct codec *codec = begin_large_records(recorder);
    put_map(codec, MAP_OF_STACK, "", recorder->navigator->stack->map);
    PUT_RECORD(codec, "MOVE", code_move, &move);
    end_large_records(recorder);
}

void record_placing(struct recorder *recorder, struct move_record move)
{
    if (recorder)
        PUT_RECORD(&recorder->filling, "PLAC", code_move, &move);
}

void record_hold(struct recorder *recorder, bool holds)
{
    if (recorder)
        PUT_RECORD(&recorder->filling, "HOLD", code_bool, &holds);
}

void record_retuning(struct recorder *recorder, uint32_t kinds)
{
    if (!recorder)
        return;
    const wend_navigator *navigator = recorder->navigator;
    const struct planning *planning = &navigator->stack->planning;
    struct codec *codec = begin_large_records(recorder);
    put_config(codec, navigator->stack);
    put_maps_of(codec, (struct instance *[]){planning->planner, navigator->controller}, 2);
    put_maps_of(codec, planning->optimizers, planning->optimizer_count);
    PUT_RECORD(codec, "TUNE", code_u32, &kinds);
    end_large_records(recorder);
}

void record_zones(struct recorder *recorder, const wend_node *zones)
{
    if (!recorder)
        return;
    struct codec *codec = begin_large_records(recorder);
    PUT_RECORD(codec, "ZONE", code_node, (wend_node *)zones);
    end_large_records(recorder);
}

void record_report(struct recorder *recorder, wend_status status, wend_driver_report report)
{
    if (recorder)
        PUT_RECORD(&recorder->filling, "ODOM", code_report, &status, &report);
}

void record_frame(struct recorder *recorder, wend_sensor_frame frame)
{
    if (recorder)
        PUT_RECORD(&recorder->filling, "SENS", code_frame, &frame);
}

void record_job(struct recorder *recorder, bool is_planner)
{
    if (!recorder)
        return;
    const struct planning *planning = &recorder->navigator->stack->planning;
    if (is_planner)
        put_planner_stop(&recorder->filling, planning);
    else
        put_optimizer_stops(&recorder->filling, planning);
    put_bare(recorder, is_planner ? "PLND" : "OPTD");
}

void record_note(struct recorder *recorder, const char *text)
{
    if (recorder)
        PUT_RECORD(&recorder->filling, "NOTE", code_text, &text);
}

struct cycle_record cycle_record_of(const wend_navigator *navigator)
{
    const struct vehicle *vehicle = &navigator->vehicle;
    wend_pose origin = navigator->stack->map->data.grid.origin;
    bool knows_truth = vehicle->simulator.truth && !navigator->is_broken;
    return (struct cycle_record){
        .is_paused = navigator->is_paused,
        .was_stopped_hard = navigator->was_stopped_hard,
        .was_late = navigator->was_late,
        .was_refused = navigator->was_refused,
        .now = vehicle->now,
        .pose = vehicle->pose,
        .velocity = vehicle->velocity,
        .command = vehicle->command.twist,
        .steering = vehicle->command.steering,
        .phase = navigator->phase,
        .status = navigator->status,
        .reason = navigator->reason.text,
        .true_pose = knows_truth ? wend_relative(origin, truth_of(vehicle).pose) : vehicle->pose};
}

void record_cycle(struct recorder *recorder)
{
    if (!recorder)
        return;
    wend_trajectory route = recorder->navigator->route.plan.path;
    if (route.states != recorder->last_route.states || route.count != recorder->last_route.count)
        PUT_RECORD(&recorder->filling, "PATH", code_path, &route);
    recorder->last_route = route;
    struct cycle_record cycle = cycle_record_of(recorder->navigator);
    PUT_RECORD(&recorder->filling, "CYCL", code_cycle, &cycle);

    if (recorder->worker.is_busy && !worker_collect(&recorder->worker, 0))
        return;
    swap_buffers(recorder);
    worker_submit(&recorder->worker, 0);
}
