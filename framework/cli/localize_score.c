/* The recording goes through the same sensing as on a robot. */
#include "cli/localize_score.h"

#include "bench/statistics.h"
#include "host/drive/vehicle.h"

#include <stdlib.h>
#include <time.h>

/* A run has converged if its first fix comes soon and is right, and so are nearly all after it. */
static const double RIGHT_WITHIN_M = 0.5, RIGHT_WITHIN_RAD = 0.25, LEAST_RIGHT_SHARE = 0.95;
enum { LATEST_FIRST_FIX = 30 };

/* After one scan. Local frame. */
struct sample {
    wend_pose estimate, reference, odometry;
    bool is_fix;
    double seconds;
};

struct samples {
    struct sample *items;
    size_t count, capacity;
};

/* Unlike the wall clock, it does not count what else the machine is doing. */
static double processor_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static wend_status take_sample(struct vehicle *vehicle, struct sample *sample, wend_error *error)
{
    double began = processor_time();
    wend_status status = vehicle_sense(vehicle, error);
    sample->seconds = processor_time() - began;
    if (status != WEND_OK && status != WEND_LOST)
        return status;
    sample->is_fix = status == WEND_OK;
    sample->estimate = vehicle->pose;
    sample->odometry = wend_relative(vehicle->odometry_frame, vehicle->pose);
    return WEND_OK;
}

static wend_status play(struct vehicle *vehicle, const struct run_options *options,
                        struct samples *samples, wend_error *error)
{
    struct playback playback;
    TRY(playback_begin(&playback, vehicle->driver, options->choice, error));
    vehicle->localizer->sketch = options->sketch;
    while (playback_next(&playback)) {
        struct sample sample = {
            .reference = wend_relative(vehicle->stack->map->data.grid.origin, playback.reference)};
        if (samples->count == 0 && !options->is_global)
            vehicle->start = sample.reference;
        if (options->sketch)
            sketch_free(options->sketch);
        TRY(take_sample(vehicle, &sample, error));
        if (!WEND_RESERVE(samples->items, samples->capacity, samples->count + 1))
            return wend_out_of_memory(error);
        samples->items[samples->count++] = sample;
    }
    return playback_end(&playback, error);
}

static double position_error(const struct sample *sample)
{
    return wend_pose_distance(sample->estimate, sample->reference);
}

static double heading_error(const struct sample *sample)
{
    return fabs(wend_wrap(sample->estimate.yaw - sample->reference.yaw));
}

static double time_taken(const struct sample *sample)
{
    return sample->seconds;
}

static bool is_right(const struct sample *sample)
{
    return position_error(sample) <= RIGHT_WITHIN_M && heading_error(sample) <= RIGHT_WITHIN_RAD;
}

static double quantile_of(double (*measure)(const struct sample *), const struct sample *samples,
                          size_t count, double share, double *scratch)
{
    for (size_t i = 0; i < count; i++)
        scratch[i] = measure(&samples[i]);
    return quantile(scratch, count, share);
}

static double odometry_median(const struct samples *samples, double *scratch)
{
    const struct sample *first = samples->items;
    for (size_t i = 0; i < samples->count; i++) {
        wend_pose travel = wend_relative(first->odometry, samples->items[i].odometry);
        scratch[i] =
            wend_pose_distance(wend_compose(first->reference, travel), samples->items[i].reference);
    }
    return quantile(scratch, samples->count, 0.5);
}

static struct score judge(const struct samples *samples, double *scratch)
{
    struct score score = {.scans = samples->count};
    while (score.first_fix < samples->count && !samples->items[score.first_fix].is_fix)
        score.first_fix++;
    const struct sample *rest = samples->items + score.first_fix;
    size_t count = samples->count - score.first_fix;
    for (size_t i = 0; i < count; i++) {
        score.lost += !rest[i].is_fix;
        score.wrong_fixes += rest[i].is_fix && !is_right(&rest[i]);
    }
    score.has_converged =
        count > 0 && score.first_fix < LATEST_FIRST_FIX && is_right(rest) &&
        (double)(count - score.lost - score.wrong_fixes) >= LEAST_RIGHT_SHARE * (double)count;
    score.median_m = quantile_of(position_error, rest, count, 0.5, scratch);
    score.p95_m = quantile_of(position_error, rest, count, 0.95, scratch);
    score.worst_m = quantile_of(position_error, rest, count, 1, scratch);
    score.median_rad = quantile_of(heading_error, rest, count, 0.5, scratch);
    score.scan_p99_s = quantile_of(time_taken, rest, count, 0.99, scratch);
    score.odometry_median_m = odometry_median(samples, scratch);
    return score;
}

static void draw_track(const struct samples *samples, struct sketch *sketch)
{
    for (size_t i = 1; i < samples->count; i++) {
        const struct sample *from = &samples->items[i - 1], *to = from + 1;
        wend_point step[] = {wend_position(from->estimate), wend_position(to->estimate)};
        if (from->is_fix && to->is_fix)
            sketch_add(sketch, "track", WEND_DRAW_SEGMENTS, step, 2);
    }
}

static wend_status sum_up(const struct samples *samples, struct score *score, wend_error *error)
{
    double *scratch = calloc(samples->count + 1, sizeof *scratch);
    if (!scratch)
        return wend_out_of_memory(error);
    *score = judge(samples, scratch);
    free(scratch);
    return WEND_OK;
}

wend_status score_localizer(wend_stack *stack, const struct run_options *options,
                            struct score *score, wend_error *error)
{
    struct vehicle vehicle = {0};
    struct samples samples = {0};
    wend_navigator_options start = {.size = sizeof start,
                                    .flags = options->is_global ? 0 : WEND_NAVIGATOR_HAS_START,
                                    .seed = options->seed};
    wend_status status = vehicle_open(&vehicle, stack, &start, error);
    if (status == WEND_OK)
        status = play(&vehicle, options, &samples, error);
    vehicle_close(&vehicle);
    if (status == WEND_OK)
        status = sum_up(&samples, score, error);
    if (status == WEND_OK && options->sketch)
        draw_track(&samples, options->sketch);
    free(samples.items);
    return status;
}
