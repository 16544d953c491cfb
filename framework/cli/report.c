#include "cli/conclusion.h"

static const struct option OPTIONS[] = {
    {"--out", "DIR", "a folder for the merged results and report.html", 0},
    {"--partial", NULL, "go on even though trials are missing", 0},
    BASELINE_OPTIONS,
    {0},
};

enum { MOST_SHARDS_NAMED = 40 };

/* Names each shard that lacks trials, and whether it lacks them all. */
static wend_status describe_gaps(const struct results *results, wend_arena *arena,
                                 wend_error *error)
{
    uint32_t count = manifest_shard(results->manifest).count, named = 0;
    struct tally {
        size_t present, total;
    } *tallies = wend_arena_array(arena, (size_t)count + 1, sizeof *tallies);
    if (!tallies)
        return wend_out_of_memory(error);
    for (size_t i = 0; i < results->count; i++) {
        struct tally *tally = &tallies[results_shard_of(results, i, count)];
        tally->present += results->items[i].line != NULL;
        tally->total++;
    }

    wend_fail(error, WEND_BAD_FILE, "%zu of %zu trials are missing",
              results->count - results->present, results->count);
    for (uint32_t number = 1; count > 1 && number <= count; number++) {
        const struct tally *tally = &tallies[number];
        if (tally->present < tally->total && named++ < MOST_SHARDS_NAMED)
            wend_error_append(error, "%s %u/%u%s", named == 1 ? ": shard" : ",", number, count,
                              tally->present ? " (unfinished)" : "");
    }
    if (named > MOST_SHARDS_NAMED)
        wend_error_append(error, " and %u more", named - MOST_SHARDS_NAMED);
    return WEND_BAD_FILE;
}

/* Results that are whole are no longer a shard. */
static wend_status check_whole(struct arguments *arguments, const struct results *results,
                               wend_error *error)
{
    if (results->present == results->count)
        return json_put(results->manifest, "shard", json_pack("[ii]", 1, 1))
                   ? WEND_OK
                   : wend_out_of_memory(error);
    wend_status status = describe_gaps(results, &arguments->arena, error);
    if (!argument(arguments, "--partial")) {
        wend_error_append(error, "; run them, or add --partial");
        return status;
    }
    terminal_print("warning: ", error->text);
    return WEND_OK;
}

static wend_status report(struct arguments *arguments, struct conclusion *conclusion,
                          wend_error *error)
{
    for (uint32_t i = 0; i < arguments->operand_count; i++)
        TRY(folder_read(arguments->operands[i], &conclusion->results, error));
    TRY(check_whole(arguments, &conclusion->results, error));
    TRY(conclusion_take_baseline(conclusion, arguments, error));
    if (conclusion->folder.path) {
        TRY(folder_open(&conclusion->folder, error));
        TRY(folder_clear(&conclusion->folder, error));
    }
    return conclusion_draw(conclusion, error);
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    struct conclusion conclusion = {.folder = {argument(arguments, "--out"), terminal_logger()}};
    wend_status status = report(arguments, &conclusion, error);
    conclusion_free(&conclusion);
    return status;
}

const struct command REPORT_COMMAND = {
    .name = "report",
    .operand = "DIR...",
    .summary = "merge the shards of a comparison, or judge one again",
    .details = "Reads folders that \"wend compare\" wrote, names any shard that is missing, and "
               "prints the table\nand the verdict. It needs neither the maps nor the plugins.",
    .options = OPTIONS,
    .examples = "  wend compare demo-plan --planner hybrid_astar --shard 1/2 --out shards/1\n"
                "  wend compare demo-plan --planner hybrid_astar --shard 2/2 --out shards/2\n"
                "  wend report shards/1 shards/2 --out results/merged\n",
    .run = run,
};
