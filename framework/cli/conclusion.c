#include "cli/conclusion.h"

/* A baseline was timed at another moment, without taking turns, so it needs a wider margin than
 * contenders in one run do. */
enum { DEFAULT_MARGIN_PERCENT = 25, MAX_MARGIN_PERCENT = 1000000 };

wend_status conclusion_take_baseline(struct conclusion *conclusion,
                                     const struct arguments *arguments, wend_error *error)
{
    const char *folder = argument(arguments, "--baseline");
    if (!folder)
        return argument(arguments, "--margin")
                   ? wend_fail(error, WEND_BAD_CONFIG, "--margin needs a --baseline")
                   : WEND_OK;
    uint32_t percent = DEFAULT_MARGIN_PERCENT;
    struct baseline *baseline = &conclusion->baseline;
    TRY(argument_integer(arguments, "--margin", 0, MAX_MARGIN_PERCENT, &percent, error));
    baseline->time_margin = percent / 100.0;
    TRY(folder_read(folder, &baseline->results, error));
    if (baseline->results.present < baseline->results.count)
        return wend_fail(error, WEND_BAD_FILE,
                         "%s: has only %zu of its %zu trials; finish or merge the baseline first",
                         folder, baseline->results.present, baseline->results.count);
    return baseline_check(baseline, &conclusion->results, error);
}

wend_status conclusion_draw(struct conclusion *conclusion, wend_error *error)
{
    struct findings *findings = &conclusion->findings;
    TRY(findings_make(findings, &conclusion->results, &conclusion->baseline, error));
    if (conclusion->folder.path)
        TRY(folder_publish(&conclusion->folder, &conclusion->results, findings, error));
    findings_print(findings, &conclusion->results, stdout);
    if (conclusion->folder.path)
        printf("\nThe report is %s/report.html\n", conclusion->folder.path);
    if (findings->regression.text[0])
        return wend_fail(error, WEND_INVALID, "%s", findings->regression.text);
    return WEND_OK;
}

void conclusion_free(struct conclusion *conclusion)
{
    wend_arena_free(&conclusion->findings.arena);
    folder_close(&conclusion->folder);
    results_free(&conclusion->baseline.results);
    results_free(&conclusion->results);
}
