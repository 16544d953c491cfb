/* What programs write: logs, recordings and results. */
#include "bench/exports.h"
#include "bench/folder.h"
#include "fuzz/fuzz.h"
#include "replay/page.h"
#include "replay/stack.h"

#include <endian.h>
#include <string.h>

/* One input in 16 is left to fail its checksums. */
void fuzz_reseal(wend_bytes input)
{
    size_t whole = FILE_HEAD_BYTES;
    if (input.size < whole || input.size % 16 == 0)
        return;
    while (input.size - whole >= RECORD_HEAD_BYTES) {
        uint32_t size = 0;
        memcpy(&size, input.data + whole + 4, sizeof size);
        if (le32toh(size) > input.size - whole - RECORD_HEAD_BYTES)
            break;
        whole += RECORD_HEAD_BYTES + le32toh(size);
    }
    if (memcmp(input.data, RECORDING_MAGIC, MAGIC_BYTES) == 0)
        seal_records((uint8_t *)input.data, whole);
}

static wend_status read_world(struct recording *recording, const struct record *record,
                              wend_error *error)
{
    struct snapshot *snapshot = NULL;
    struct codec reader = record_reader(record, &recording->arena);
    code_world(&reader, &snapshot);
    world_release(snapshot ? &snapshot->world : NULL);
    return record_check(recording, record, &reader, error);
}

/* The page of a drive reads the types that are not here. */
static wend_status read_record(struct recording *recording, const struct record *record,
                               wend_error *error)
{
    wend_arena *arena = &recording->arena;
    struct map *map = NULL;
    if (record_is(record, "WRLD"))
        return read_world(recording, record, error);
    if (record_is(record, "MAP "))
        TRY(recording_read_map(recording, record, &map, error));
    else if (record_is(record, "PLAN"))
        TRY_READ(recording, record, arena, error, code_plan, &(struct plan_record){0});
    else if (record_is(record, "STOP"))
        TRY_READ(recording, record, arena, error, code_stop, &(struct stop_record){0});
    else if (record_is(record, "MOVE"))
        TRY_READ(recording, record, arena, error, code_move, &(struct move_record){0});
    else if (record_is(record, "ODOM"))
        TRY_READ(recording, record, arena, error, code_report, &(wend_status){0},
                 &(wend_driver_report){0});
    map_free(map);
    return WEND_OK;
}

static wend_status read_recording(struct recording *recording, const char *path, wend_error *error)
{
    TRY(recording_open(recording, path, error));
    for (size_t i = 0; i < recording->count; i++)
        TRY(read_record(recording, &recording->records[i], error));
    if (recording_find(recording, "DRIV"))
        TRY(save_drive_page(path, "title", NULL, "page.html", error));
    wend_stack *stack = NULL;
    wend_status status = recording_open_stack(recording, (const char *[]){"driver", NULL},
                                              &(struct changes){0}, &stack, error);
    stack_close(stack);
    return status;
}

/* A dumped plan or a recorded drive, up to where its plugins would run. */
wend_status fuzz_recording(wend_bytes input, wend_error *error)
{
    fuzz_reseal(input);
    struct recording recording = {0};
    wend_status status = read_recording(&recording, fuzz_write("run.wend", input), error);
    recording_close(&recording);
    return status;
}

static wend_status report(struct results *results, struct findings *findings, FILE *stream,
                          wend_error *error)
{
    TRY(folder_read(".", results, error));
    TRY(findings_make(findings, results, &(struct baseline){0}, error));
    findings_print(findings, results, stream);
    bool is_whole = export_csv(stream, results, findings) &&
                    export_ompl_log(stream, results, findings) &&
                    export_page(stream, results, findings);
    return is_whole ? WEND_OK : wend_out_of_memory(error);
}

/* A manifest, and then its trials. */
wend_status fuzz_results(wend_bytes input, wend_error *error)
{
    fuzz_write("run.json", fuzz_take_part(&input));
    fuzz_write("results.jsonl", input);
    struct results results = {0};
    struct findings findings = {0};
    FILE *nowhere = fopen("/dev/null", "we");
    REQUIRE(nowhere);
    wend_status status = report(&results, &findings, nowhere, error);
    fclose(nowhere);
    wend_arena_free(&findings.arena);
    results_free(&results);
    return status;
}
