#include "bench/record.h"

#include "bench/json.h"
#include "bench/quality.h"

#include <stdlib.h>

enum { DIGITS = 9 };

/* A plugin's figures may be anything, so those that JSON cannot hold are left out. */
static void put_number(json_t *object, const char *key, double value)
{
    if (value == floor(value) && fabs(value) < 1e15)
        json_object_set_new(object, key, json_integer((json_int_t)value));
    else if (isfinite(value))
        json_object_set_new(object, key, json_real(value));
}

static json_t *improvements_of(const struct plan *plan)
{
    json_t *list = json_array();
    for (uint32_t i = 0; i < plan->improvement_count; i++) {
        json_t *item = json_object();
        put_number(item, "time_s", plan->improvements[i].time_s);
        put_number(item, "cost", plan->improvements[i].cost);
        put_number(item, "bound", plan->improvements[i].bound);
        json_array_append_new(list, item);
    }
    return list;
}

static void put_plan(json_t *record, const struct plan *plan)
{
    if (plan->goal_offset > 0)
        put_number(record, "goal_offset_m", plan->goal_offset);
    if (plan->cost > 0)
        put_number(record, "cost", plan->cost);
    if (plan->bound > 0)
        put_number(record, "bound", plan->bound);
    if (plan->improvement_count > 0)
        json_object_set_new(record, "improvements", improvements_of(plan));
    json_t *counters = json_object();
    for (uint32_t i = 0; i < plan->counters.count; i++)
        put_number(counters, plan->counters.items[i].name, plan->counters.items[i].value);
    json_object_set_new(record, "counters", counters);
}

static void put_drive(json_t *record, const struct trial *trial)
{
    put_number(record, "cycle_p99_s", trial->cycle_p99_s);
    if (trial->rows.count > 0) {
        put_number(record, "tracking_rms_m", trial->tracking_rms_m);
        put_number(record, "tracking_max_m", trial->tracking_max_m);
        put_number(record, "jerk_rms_m_s3", rms_jerk(&trial->rows));
    }
    put_number(record, "plans", trial->feedback.plans);
    put_number(record, "recoveries", trial->feedback.recoveries);
    put_number(record, "goals_done", trial->feedback.goals_done);
    put_number(record, "goals_skipped", trial->feedback.goals_skipped);
    put_number(record, "frames_dropped", trial->feedback.frames_dropped);
}

static json_t *figures_of(const struct trial *trial)
{
    json_t *record =
        json_pack("{si so so sI ss}", "version", RECORD_VERSION, "case", json_text(trial->case_id),
                  "stack", json_text(trial->stack_name), "seed", (json_int_t)trial->seed, "status",
                  wend_status_name(trial->status));
    if (trial->status != WEND_OK)
        json_object_set_new(record, "message", json_text(trial->error.text));
    if (trial->is_cut_short)
        json_object_set_new(record, "cut_short", json_true());
    put_number(record, trial->is_drive ? "wall_s" : "time_s", trial->time_s);
    put_number(record, "prepare_s", trial->prepare_s);
    if (trial->rows.count > 0) {
        put_number(record, "length_m", trial_length(trial));
        put_number(record, "cusps", trial_cusps(trial));
        put_number(record, "curvature_per_m", mean_curvature(&trial->rows));
    }
    put_number(record, "clearance_m", trial->clearance_m);
    put_number(record, "peak_memory_mb", trial->peak_memory_mb);
    if (trial->rows.flags & WEND_TRAJECTORY_TIMED)
        put_number(record, "duration_s", trial_duration(trial));
    if (trial->plan)
        put_plan(record, trial->plan);
    if (trial->is_drive)
        put_drive(record, trial);
    return record;
}

/* Rows have six decimals however far from zero they lie, which jansson cannot be asked for. */
static void write_rows(FILE *stream, const struct trial *trial)
{
    fprintf(stream, ", \"%s\": [", trial->is_drive ? "trace" : "path");
    for (uint32_t i = 0; i < trial->rows.count; i++) {
        const wend_state *row = &trial->rows.states[i];
        fputs(i ? ", [" : "[", stream);
        if (trial->is_drive)
            fprintf(stream, "%.6f, ", row->time);
        fprintf(stream, "%.6f, %.6f, %.6f", row->pose.x, row->pose.y, row->pose.yaw);
        if (trial->has_z)
            fprintf(stream, ", %.6f", row->pose.z);
        fputc(']', stream);
    }
    fputc(']', stream);
}

bool record_write(FILE *stream, const struct trial *trial)
{
    json_t *figures = figures_of(trial);
    char *text = json_dumps(figures, JSON_EMBED | JSON_REAL_PRECISION(DIGITS));
    json_decref(figures);
    if (!text)
        return false;
    fprintf(stream, "{%s", text);
    free(text);
    if (trial->rows.count > 0)
        write_rows(stream, trial);
    fputs("}\n", stream);
    return true;
}
