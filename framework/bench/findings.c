#include "bench/findings.h"

/* The baseline's contender of the same name, or the only one if each run has just one; or -1. */
static long match_contender(const struct results *results, uint32_t contender,
                            const struct results *earlier)
{
    if (results->contender_count == 1 && earlier->contender_count == 1)
        return 0;
    double match = json_number_at(earlier->contender_indices, results_name(results, contender));
    return isnan(match) ? -1 : (long)match;
}

wend_status baseline_check(const struct baseline *baseline, const struct results *results,
                           wend_error *error)
{
    const struct results *earlier = &baseline->results;
    if (!earlier->manifest)
        return WEND_OK;
    bool shares_case = false, shares_contender = false;
    for (uint32_t i = 0; i < results->case_count; i++)
        shares_case |= verdict_match_case(results, i, earlier) >= 0;
    for (uint32_t i = 0; i < results->contender_count; i++)
        shares_contender |= match_contender(results, i, earlier) >= 0;
    if (!shares_case || earlier->drives != results->drives)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "the baseline has no case with the same task, id, start, goal and map");
    if (!shares_contender)
        return wend_fail(error, WEND_BAD_CONFIG, "the baseline has no contender of the same name");
    return WEND_OK;
}

/* Where there are too few pairs for statistics, a measure that repeats exactly can still tell. */
static bool has_regressed(const struct difference *difference, const struct measure *measure)
{
    bool is_certain = difference->is_always_worse && !(measure->flags & IS_WALL_TIME);
    return measure->flags & GUARDS_BASELINE && (difference->leaning == WORSE || is_certain);
}

static void note_regressions(const struct verdict *verdict, wend_error *list)
{
    const char *name = verdict->subject.name, *opening = "regression against the baseline:";
    for (enum measure_id id = 0; id < MEASURE_COUNT; id++)
        if (has_regressed(&verdict->differences[id], &MEASURES[id]))
            wend_error_append(list, "%s %s is worse in %s", list->text[0] ? ";" : opening, name,
                              MEASURES[id].name);
    if (verdict->lost_case)
        wend_error_append(list, "%s %s no longer solves case \"%s\"", list->text[0] ? ";" : opening,
                          name, verdict->lost_case);
}

static struct side side_of(const struct results *results, uint32_t contender)
{
    return (struct side){results, contender, results_name(results, contender)};
}

wend_status findings_make(struct findings *findings, const struct results *results,
                          const struct baseline *baseline, wend_error *error)
{
    wend_arena *arena = &findings->arena;
    findings->verdicts =
        wend_arena_array(arena, 2 * (size_t)results->contender_count, sizeof *findings->verdicts);
    if (!findings->verdicts || !table_make(&findings->table, results, arena))
        return wend_out_of_memory(error);

    for (uint32_t i = 1; i < results->contender_count; i++) {
        struct verdict *verdict = &findings->verdicts[findings->verdict_count++];
        *verdict = (struct verdict){side_of(results, i), side_of(results, 0)};
        if (!verdict_reach(verdict, MEASURES[MEASURE_TIME].margin, arena))
            return wend_out_of_memory(error);
    }
    for (uint32_t i = 0; baseline->results.manifest && i < results->contender_count; i++) {
        long match = match_contender(results, i, &baseline->results);
        if (match < 0)
            continue;
        struct verdict *verdict = &findings->verdicts[findings->verdict_count++];
        *verdict = (struct verdict){side_of(results, i),
                                    {&baseline->results, (uint32_t)match, "the baseline"}};
        if (!verdict_reach(verdict, baseline->time_margin, arena))
            return wend_out_of_memory(error);
        note_regressions(verdict, &findings->regression);
    }
    return WEND_OK;
}

void findings_print(const struct findings *findings, const struct results *results, FILE *stream)
{
    table_print(&findings->table, results, stream);
    if (results->present < results->count)
        fprintf(stream, "\nThis is only %zu of the run's %zu trials.\n", results->present,
                results->count);
    for (size_t i = 0; i < findings->verdict_count; i++)
        fprintf(stream, "\n%s\n", findings->verdicts[i].sentence);
}
