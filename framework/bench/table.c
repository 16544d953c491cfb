#include "bench/table.h"

#include "bench/statistics.h"

#include <string.h>

static void add_column(struct table *table, enum measure_id measure, double share, const char *name,
                       const char *unit)
{
    struct column *column = &table->columns[table->column_count++];
    *column = (struct column){measure, share, ""};
    snprintf(column->heading, sizeof column->heading, "%s%s%s", name, *unit ? " " : "", unit);
}

static void add_columns(struct table *table, enum measure_id id)
{
    const struct measure *measure = &MEASURES[id];
    switch (measure->summary) {
    case SHARE:
        add_column(table, id, 0, measure->key, "");
        break;
    case MEDIAN_AND_P95:
        add_column(table, id, 0.5, "median", measure->unit);
        add_column(table, id, 0.95, "p95", measure->unit);
        break;
    case TIMES_REAL_TIME:
        add_column(table, id, 0, "x real time", "");
        break;
    default:
        add_column(table, id, measure->summary == MOST ? 1 : 0.5, measure->name, measure->unit);
    }
}

/* One contender's values of one measure. */
struct sample {
    double *values;
    size_t count, finite_count, solved_count;
    double sum, simulated_s;
};

static struct sample take_sample(const struct results *results, uint32_t contender,
                                 enum measure_id measure, double *values)
{
    struct sample sample = {values};
    for (size_t i = contender; i < results->count; i += results->contender_count) {
        const struct result *result = &results->items[i];
        double value = results_score(results, result, measure);
        sample.solved_count += result->line && result->status == WEND_OK;
        if (isnan(value))
            continue;
        values[sample.count++] = value;
        sample.finite_count += isfinite(value) != 0;
        sample.sum += value;
        sample.simulated_s += fmax(result->values[MEASURE_DURATION], 0);
    }
    return sample;
}

static struct cell show_number(double value)
{
    struct cell cell = {value, "-"};
    int decimals = value == floor(value) || value >= 1000 ? 0 : value >= 10 ? 2 : 3;
    if (isinf(value))
        snprintf(cell.text, sizeof cell.text, "failed");
    else if (!isnan(value))
        snprintf(cell.text, sizeof cell.text, "%.*f", decimals, value);
    return cell;
}

static struct cell summarize(struct sample sample, const struct column *column)
{
    const struct measure *measure = &MEASURES[column->measure];
    if (sample.count == 0 || (sample.finite_count == 0 && sample.solved_count > 0))
        return show_number(NAN);
    struct cell share = {sample.sum / (double)sample.count, ""};
    switch (measure->summary) {
    case SHARE:
        snprintf(share.text, sizeof share.text, "%.0f/%zu", sample.sum, sample.count);
        return share;
    case TOTAL:
        return show_number(sample.sum);
    case TIMES_REAL_TIME:
        return show_number(sample.simulated_s / sample.sum);
    default:
        return show_number(measure->scale * quantile(sample.values, sample.count, column->share));
    }
}

bool table_make(struct table *table, const struct results *results, wend_arena *arena)
{
    *table = (struct table){
        .rows = wend_arena_array(arena, results->contender_count, sizeof *table->rows)};
    double *values =
        wend_arena_array(arena, results->count / results->contender_count, sizeof *values);
    if (!table->rows || !values)
        return false;
    for (enum measure_id measure = 0; measure < MEASURE_COUNT; measure++)
        if (results_have(results, measure))
            add_columns(table, measure);
    for (uint32_t row = 0; row < results->contender_count; row++)
        for (size_t i = 0; i < table->column_count; i++)
            table->rows[row][i] = summarize(
                take_sample(results, row, table->columns[i].measure, values), &table->columns[i]);
    return true;
}

static void widen(int *width, const char *text)
{
    if ((int)strlen(text) > *width)
        *width = (int)strlen(text);
}

void table_print(const struct table *table, const struct results *results, FILE *stream)
{
    const char *corner = "stack";
    int name_width = (int)strlen(corner), widths[MAX_COLUMNS] = {0};
    for (uint32_t row = 0; row < results->contender_count; row++) {
        widen(&name_width, results_name(results, row));
        for (size_t i = 0; i < table->column_count; i++) {
            widen(&widths[i], table->columns[i].heading);
            widen(&widths[i], table->rows[row][i].text);
        }
    }
    fprintf(stream, "%-*s", name_width, corner);
    for (size_t i = 0; i < table->column_count; i++)
        fprintf(stream, "  %*s", widths[i], table->columns[i].heading);
    for (uint32_t row = 0; row < results->contender_count; row++) {
        fprintf(stream, "\n%-*s", name_width, results_name(results, row));
        for (size_t i = 0; i < table->column_count; i++)
            fprintf(stream, "  %*s", widths[i], table->rows[row][i].text);
    }
    fputc('\n', stream);
}
