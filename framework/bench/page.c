/* report.html: the files in page/, round one block of data. report.js describes that data. */
#include "bench/exports.h"
#include "bench/html.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/polygon.h>

extern const char REPORT_HTML[], REPORT_CSS[], REPORT_PLOTS_JS[], REPORT_CASES_JS[], REPORT_JS[];

enum { FORMAT_VERSION = 1, DIGITS = 5 };

/* A drawn path may stray by this share of its length, which is about a pixel. */
static const double STRAY_SHARE = 0.001;
static const double STEPS_PER_METRE = 1000;

struct line {
    wend_point *points;
    size_t count, capacity;
};

/* The record ends in "]]}", which stops every scan here. */
static bool read_rows(const struct result *result, bool has_time, struct line *line)
{
    line->count = 0;
    for (const char *at = result->rows_at ? result->line + result->rows_at : ""; *at == '[';) {
        double numbers[3] = {0};
        for (int i = 0; at && i < 3; i++)
            at = wend_scan_number(at + strspn(at, "[, "), &numbers[i]);
        if (!at)
            return true;
        if (!WEND_RESERVE(line->points, line->capacity, line->count + 1))
            return false;
        line->points[line->count++] = (wend_point){numbers[has_time], numbers[has_time + 1]};
        at += strcspn(at, "]") + 1;
        at += strspn(at, ", ");
    }
    return true;
}

/* Whole numbers from the map's origin stay short and exact, however far out the map lies. */
static bool push_point(json_t *list, wend_point point, wend_point origin)
{
    return json_push(list, json_integer(llround((point.x - origin.x) * STEPS_PER_METRE))) &&
           json_push(list, json_integer(llround((point.y - origin.y) * STEPS_PER_METRE)));
}

/* Douglas and Peucker's simplification. It adds the points after the first. */
static bool push_simplified(json_t *list, const wend_point *first, const wend_point *last,
                            double stray, wend_point origin)
{
    const wend_point *corner = NULL;
    double farthest = stray;
    for (const wend_point *point = first + 1; point < last; point++) {
        double distance = wend_segment_distance(*first, *last, *point);
        if (distance > farthest) {
            farthest = distance;
            corner = point;
        }
    }
    return corner ? push_simplified(list, first, corner, stray, origin) &&
                        push_simplified(list, corner, last, stray, origin)
                  : push_point(list, *last, origin);
}

static json_t *path_of(const struct results *results, const struct result *result,
                       wend_point origin)
{
    struct line line = {0};
    json_t *path = json_array();
    bool is_whole = read_rows(result, results->drives, &line);
    if (is_whole && line.count > 0)
        is_whole = push_point(path, line.points[0], origin) &&
                   push_simplified(path, line.points, line.points + line.count - 1,
                                   STRAY_SHARE * fmax(result->values[MEASURE_LENGTH], 1), origin);
    free(line.points);
    return json_if_whole(path, is_whole);
}

/* The seed with the most failures, and among those the most time. */
static uint32_t worst_seed(const struct results *results, uint32_t query)
{
    uint32_t worst = 0;
    double most = 0;
    for (uint32_t seed = 0; seed < results->seed_count; seed++) {
        double trouble = 0;
        for (uint32_t i = 0; i < results->contender_count; i++) {
            const struct result *result = results_at(results, (struct trial_id){query, seed, i});
            trouble += fmax(results_score(results, result, results_main_time(results)), 0);
            trouble += (result->status != WEND_OK) * results->time_limit * results->contender_count;
        }
        worst = trouble > most ? seed : worst;
        most = fmax(most, trouble);
    }
    return worst;
}

static wend_point point_in(const json_t *list)
{
    return (wend_point){json_number_value(json_array_get(list, 0)),
                        json_number_value(json_array_get(list, 1))};
}

static json_t *end_of(const json_t *pose, wend_point origin)
{
    json_t *end = json_array();
    double yaw =
        json_is_number(json_array_get(pose, 2)) ? json_number_value(json_array_get(pose, 2)) : NAN;
    return json_if_whole(end, push_point(end, point_in(pose), origin) &&
                                  json_push(end, json_figure(yaw)));
}

static json_t *case_of(const struct results *results, uint32_t query)
{
    const json_t *about = results_case(results, query);
    size_t map = (size_t)json_number_at(about, "map");
    wend_point origin = point_in(
        json_object_get(json_array_get(json_object_get(results->manifest, "maps"), map), "origin"));
    uint32_t seed = worst_seed(results, query);
    json_t *paths = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < results->contender_count; i++)
        is_whole &= json_push(
            paths,
            path_of(results, results_at(results, (struct trial_id){query, seed, i}), origin));
    return json_pack("{ss si si so so so}", "id", json_text_at(about, "id"), "map", (int)map,
                     "seed", (int)seed, "start", end_of(json_object_get(about, "start"), origin),
                     "goal", end_of(json_object_get(about, "goal"), origin), "paths",
                     json_if_whole(paths, is_whole));
}

static json_t *cases_of(const struct results *results)
{
    json_t *cases = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < results->case_count; i++)
        is_whole &= json_push(cases, case_of(results, i));
    return json_if_whole(cases, is_whole);
}

static json_t *statuses_of(const struct results *results)
{
    json_t *statuses = json_array();
    bool is_whole = true;
    for (const struct result *at = results->items; at < results->items + results->count; at++)
        is_whole &= json_push(statuses, json_string(at->line ? wend_status_name(at->status) : ""));
    return json_if_whole(statuses, is_whole);
}

static json_t *measures_of(const struct results *results)
{
    json_t *measures = json_array();
    bool is_whole = true;
    for (enum measure_id id = MEASURE_TIME; id < MEASURE_COUNT; id++) {
        const struct measure *measure = &MEASURES[id];
        if (!results_have(results, id))
            continue;
        json_t *values = json_array();
        for (const struct result *at = results->items; at < results->items + results->count; at++)
            is_whole &=
                json_push(values, json_figure(measure->scale * results_score(results, at, id)));
        is_whole &= json_push(measures,
                              json_pack("{ss ss sb so}", "name", measure->name, "unit",
                                        measure->unit, "moreIsBetter",
                                        (measure->flags & MORE_IS_BETTER) != 0, "values", values));
    }
    return json_if_whole(measures, is_whole);
}

static json_t *columns_of(const struct table *table, uint32_t row_count)
{
    json_t *columns = json_array();
    bool is_whole = true;
    for (size_t i = 0; i < table->column_count; i++) {
        const struct measure *measure = &MEASURES[table->columns[i].measure];
        bool more_is_better =
            measure->flags & MORE_IS_BETTER || measure->summary == TIMES_REAL_TIME;
        json_t *cells = json_array();
        for (uint32_t row = 0; row < row_count; row++)
            is_whole &=
                json_push(cells, json_pack("{ss so}", "text", table->rows[row][i].text, "value",
                                           json_figure(table->rows[row][i].value)));
        is_whole &= json_push(columns, json_pack("{ss sb so}", "heading", table->columns[i].heading,
                                                 "moreIsBetter", more_is_better, "cells", cells));
    }
    return json_if_whole(columns, is_whole);
}

static json_t *difference_of(const struct measure *measure, const struct difference *difference)
{
    static const char *const leanings[] = {
        [UNCLEAR] = "unclear", [BETTER] = "better", [WORSE] = "worse"};
    bool is_ratio = measure->contrast != BY_DIFFERENCE;
    struct interval interval = difference->interval;
    double scale = is_ratio ? 1 : measure->scale;
    return json_pack("{ss ss ss sb sI sf sf sf}", "name", measure->name, "unit",
                     measure->on_failure == AS_MEASURED && scale != 1 ? "in 100" : measure->unit,
                     "leaning", leanings[difference->leaning], "isRatio", is_ratio, "pairs",
                     (json_int_t)difference->pair_count, "estimate", scale * interval.estimate,
                     "low", scale * interval.low, "high", scale * interval.high);
}

static json_t *verdicts_of(const struct findings *findings)
{
    json_t *verdicts = json_array();
    bool is_whole = true;
    for (size_t i = 0; i < findings->verdict_count; i++) {
        const struct verdict *verdict = &findings->verdicts[i];
        json_t *differences = json_array();
        for (enum measure_id id = 0; id < MEASURE_COUNT; id++)
            if (verdict->differences[id].leaning >= UNCLEAR)
                is_whole &=
                    json_push(differences, difference_of(&MEASURES[id], &verdict->differences[id]));
        is_whole &= json_push(verdicts, json_pack("{ss si so}", "sentence", verdict->sentence,
                                                  "contender", (int)verdict->subject.contender,
                                                  "differences", differences));
    }
    return json_if_whole(verdicts, is_whole);
}

bool export_page(FILE *stream, const struct results *results, const struct findings *findings)
{
    const json_t *run = results->manifest;
    json_t *data = json_pack(
        "{si ss sb sf si so sO sO sO so so so so so}", "version", FORMAT_VERSION, "suite",
        json_text_at(run, "suite"), "drives", results->drives, "timeLimit", results->time_limit,
        "seeds", (int)results->seed_count, "regression", json_text(findings->regression.text),
        "machines", json_object_get(run, "machines"), "contenders",
        json_object_get(run, "contenders"), "maps", json_object_get(run, "maps"), "verdicts",
        verdicts_of(findings), "columns", columns_of(&findings->table, results->contender_count),
        "statuses", statuses_of(results), "measures", measures_of(results), "cases",
        cases_of(results));
    const char *scripts[] = {REPORT_PLOTS_JS, REPORT_CASES_JS, REPORT_JS, NULL};
    bool is_whole =
        data && html_write(stream, (struct html){REPORT_HTML, REPORT_CSS, scripts, data, DIGITS});
    json_decref(data);
    return is_whole;
}
