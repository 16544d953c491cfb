#include "bench/exports.h"

#include <ctype.h>
#include <string.h>

enum { CSV_VERSION = 1, LOG_VERSION = 1 };

bool export_records(FILE *stream, const struct results *results, const struct findings *findings)
{
    (void)findings;
    for (size_t i = 0; i < results->count; i++)
        if (results->items[i].line)
            fwrite(results->items[i].line, results->items[i].size, 1, stream);
    return true;
}

static const char *case_id(const struct results *results, uint32_t query)
{
    return json_text_at(results_case(results, query), "id");
}

/* As measured, with nothing where there is no value. */
static void write_values(FILE *stream, const struct results *results, const struct result *result,
                         const char *separator)
{
    for (enum measure_id id = 0; id < MEASURE_COUNT; id++) {
        if (!results_have(results, id))
            continue;
        fputs(separator, stream);
        if (!isnan(result->values[id]))
            fprintf(stream, "%.9g", result->values[id]);
    }
}

/* An apostrophe keeps a spreadsheet from running the text as a formula. */
static void write_csv_text(FILE *stream, const char *text)
{
    char first = text[strspn(text, " ")];
    fputs(first && (strchr("=+-@", first) || iscntrl((unsigned char)first)) ? "\"'" : "\"", stream);
    for (const char *at = text; *at; at++)
        fprintf(stream, *at == '"' ? "\"%c" : "%c", *at);
    fputs("\",", stream);
}

bool export_csv(FILE *stream, const struct results *results, const struct findings *findings)
{
    (void)findings;
    fputs("case,stack,seed,status", stream);
    for (enum measure_id id = 0; id < MEASURE_COUNT; id++)
        if (results_have(results, id))
            fprintf(stream, ",%s", MEASURES[id].key);
    fputs(",version\n", stream);
    for (size_t i = 0; i < results->count; i++) {
        const struct result *result = &results->items[i];
        struct trial_id id = results_id(results, i);
        if (!result->line)
            continue;
        write_csv_text(stream, case_id(results, id.query));
        write_csv_text(stream, results_name(results, id.contender));
        fprintf(stream, "%u,%s", id.seed, wend_status_name(result->status));
        write_values(stream, results, result, ",");
        fprintf(stream, ",%d\n", CSV_VERSION);
    }
    return true;
}

/* The log has no quoting, so what would end a line, a field or a block is written as in a URL. So
 * is a space, where the reader takes only one word. */
static void write_log_text(FILE *stream, const char *before, const char *text, bool is_word)
{
    fputs(before, stream);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        bool is_special = iscntrl(*at) || strchr("%;|", *at) || (is_word && !isgraph(*at));
        fprintf(stream, is_special ? "%%%02X" : "%c", *at);
    }
}

static void write_log_head(FILE *stream, const struct results *results)
{
    const json_t *machine = json_array_get(json_object_get(results->manifest, "machines"), 0);
    double spent = 0;
    for (size_t i = 0; i < results->count; i++)
        spent += fmax(results->items[i].values[results->drives ? MEASURE_WALL : MEASURE_TIME], 0);

    write_log_text(stream, "Wend version ", json_text_at(machine, "wend"), true);
    write_log_text(stream, "\nExperiment ", json_text_at(results->manifest, "suite"), true);
    fprintf(stream, "\n1 experiment properties\nwend_log_version INTEGER = %d", LOG_VERSION);
    write_log_text(stream, "\nRunning on ", json_text_at(machine, "host"), true);
    write_log_text(stream, "\nStarting at ", json_text_at(machine, "started_utc"), false);
    fprintf(stream, "\n<<<|\n%u cases, with %u seeds each\n|>>>", results->case_count,
            results->seed_count);
    write_log_text(stream, "\n<<<|\nProcessor: ", json_text_at(machine, "cpu"), false);
    fprintf(stream,
            "\n|>>>\n0 is the random seed\n%g seconds per run\n0 MB per run\n%zu runs per planner\n"
            "%g seconds spent to collect the data\n1 enum type\nstatus",
            results->time_limit, results->count / results->contender_count, spent);
    for (wend_status status = WEND_OK; status <= LAST_STATUS; status++)
        fprintf(stream, "|%s", wend_status_name(status));
    fprintf(stream, "\n%u planners\n", results->contender_count);
}

/* OMPL's own names, where it has one, so that its plots line up with those of its planners. */
static const char *log_name(const struct results *results, enum measure_id id)
{
    static const char *const names[MEASURE_COUNT] = {[MEASURE_LENGTH] = "solution length",
                                                     [MEASURE_CLEARANCE] = "solution clearance",
                                                     [MEASURE_MEMORY] = "memory"};
    return id == results_main_time(results) ? "time" : names[id] ? names[id] : MEASURES[id].key;
}

static void write_log_planner(FILE *stream, const struct results *results, uint32_t contender)
{
    const size_t fixed_properties = 3;
    size_t properties = fixed_properties, runs = 0;
    for (enum measure_id id = 0; id < MEASURE_COUNT; id++)
        properties += results_have(results, id);
    for (size_t i = contender; i < results->count; i += results->contender_count)
        runs += results->items[i].line != NULL;

    write_log_text(stream, "", results_name(results, contender), false);
    fprintf(stream,
            "\n0 common properties\n%zu properties for each run\n"
            "case id TEXT\nseed INTEGER\nstatus ENUM\n",
            properties);
    for (enum measure_id id = 0; id < MEASURE_COUNT; id++)
        if (results_have(results, id))
            fprintf(stream, "%s %s\n", log_name(results, id),
                    id == MEASURE_SOLVED || id == MEASURE_COLLISIONS ? "BOOLEAN" : "REAL");
    fprintf(stream, "%zu runs\n", runs);
    for (size_t i = contender; i < results->count; i += results->contender_count) {
        const struct result *result = &results->items[i];
        struct trial_id id = results_id(results, i);
        if (!result->line)
            continue;
        write_log_text(stream, "", case_id(results, id.query), false);
        fprintf(stream, "; %u; %d", id.seed, result->status);
        write_values(stream, results, result, "; ");
        fputs("; \n", stream);
    }
    fputs(".\n", stream);
}

bool export_ompl_log(FILE *stream, const struct results *results, const struct findings *findings)
{
    (void)findings;
    write_log_head(stream, results);
    for (uint32_t i = 0; i < results->contender_count; i++)
        write_log_planner(stream, results, i);
    return true;
}
