/* A reader is offered the user's map, pieces of it, and files of nonsense under likely names. As in
 * the host, it reads only those that it claims. */
#include "check/session.h"
#include "host/world/sink.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>

enum { HEAD_BYTES = 65536, CUTS = 8 };

static void note_map(struct session *session, const wend_map *map)
{
    session_note(session, &map->grid, sizeof map->grid);
    if (map->occupancy)
        session_note(session, map->occupancy, wend_cell_count(&map->grid));
    for (uint32_t i = 0; i < map->shape_count; i++)
        session_note(session, &map->shapes[i].bounds, sizeof(wend_box));
    session_note(session, map->cloud, 3 * map->cloud_count * sizeof(float));
}

static wend_status read_claimed(struct session *session, const wend_read_request *request,
                                wend_error *error)
{
    struct map *map = calloc(1, sizeof *map);
    if (!map)
        return wend_out_of_memory(error);
    struct sink sink = sink_for(map);
    error->text[0] = '\0';
    wend_status status = session->instance->plugin.reader.read(session_call(session, "read"),
                                                               request, &sink.table, error);
    error->text[sizeof error->text - 1] = '\0';
    /* The file at fault may be one that this one names, which is then beside it. */
    const char *scratch = session->subject->scratch;
    if (status != WEND_OK && (status != WEND_BAD_FILE || !strstr(error->text, scratch)) &&
        strstr(request->path, scratch))
        session_flaw(session, RULE_VALID_OUTPUT,
                     "a bad file needs bad_file and a sentence that names it, not %s and \"%s\"",
                     wend_status_name(status), error->text);
    if (status == WEND_OK)
        status = sink_finish(&sink, request->resolution, error);
    if (status == WEND_OK)
        note_map(session, &map->data);
    map_free(map);
    return status;
}

/* WEND_UNSUPPORTED if the reader does not claim the file. */
static wend_status offer(struct session *session, const char *path, wend_error *error)
{
    wend_bytes head;
    TRY(wend_read_head(path, HEAD_BYTES, &head, error));
    wend_status status = wend_decode_text(&head) ? WEND_OK : wend_out_of_memory(error);
    wend_read_request request = {sizeof request, path, head.data, (uint32_t)head.size,
                                 session->services.resolution};
    int32_t claim = WEND_CLAIM_NONE;
    if (status == WEND_OK)
        claim = session->instance->plugin.reader.claim(session_call(session, "claim"), &request);
    if (claim < WEND_CLAIM_NONE || claim > WEND_CLAIM_SURE)
        session_flaw(session, RULE_VALID_OUTPUT, "a claim must be from 0 to 100, not %d", claim);
    status = claim > WEND_CLAIM_NONE ? read_claimed(session, &request, error)
                                     : wend_fail(error, WEND_UNSUPPORTED, "it claims no such file");
    session_note(session, &claim, sizeof claim);
    session_note(session, &status, sizeof status);
    free(head.data);
    return status;
}

/* Adds one to `*claimed` if the reader claims the file. */
static wend_status offer_bad_file(struct session *session, const char *name, wend_bytes content,
                                  uint32_t *claimed, wend_error *error)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%u-bad.%s", session->subject->scratch, session->variant, name);
    FILE *file = fopen(path, "wbe");
    bool is_written = file && fwrite(content.data, 1, content.size, file) == content.size;
    if (!file || fclose(file) != 0 || !is_written)
        return wend_fail(error, WEND_BAD_FILE, "%s: cannot be written", path);
    *claimed += offer(session, path, &(wend_error){""}) != WEND_UNSUPPORTED;
    return WEND_OK;
}

static wend_status offer_nonsense(struct session *session, uint32_t *claimed, wend_error *error)
{
    static char nonsense[] = "nonsense: [-1e999, \xff\n\0\1 nan";
    const char *const extensions[] = {
        instance_name(session->instance), "yaml", "json", "txt", "csv", "map", "pcd", "ply"};
    for (size_t i = 0; i < WEND_COUNT(extensions); i++) {
        size_t size = (i + session->variant) % 2 ? 0 : sizeof nonsense;
        TRY(offer_bad_file(session, extensions[i], (wend_bytes){nonsense, size}, claimed, error));
    }
    return WEND_OK;
}

static wend_status offer_pieces(struct session *session, const char *path, wend_error *error)
{
    wend_bytes whole;
    TRY(wend_read_head(path, HEAD_BYTES, &whole, error));
    wend_status status = WEND_OK;
    for (size_t i = 0; i < CUTS && status == WEND_OK; i++) {
        size_t size = whole.size * (2 * i + session->variant) / (2 * (size_t)CUTS);
        status = offer_bad_file(session, basename(path), (wend_bytes){whole.data, size},
                                &(uint32_t){0}, error);
    }
    free(whole.data);
    return status;
}

wend_status exercise_reader(struct session *session, wend_error *error)
{
    const char *map = session->subject->options->map;
    uint32_t claimed = 0;
    TRY(offer_nonsense(session, &claimed, error));
    if (map) {
        if (offer(session, map, error) != WEND_OK)
            session_flaw(session, RULE_VALID_OUTPUT, "for %s, %s", map, error->text);
        TRY(offer_pieces(session, map, error));
    } else if (session_is_for(session, RULE_VALID_OUTPUT)) {
        session_remark(session, claimed ? PASSED : SKIPPED,
                       claimed ? "on bad files alone; add --map FILE" : "needs --map FILE");
    } else {
        session_remark(session, PASSED, "with no map to read; add --map FILE");
    }
    session->starts_afresh = true;
    session_end_answer(session, true);
    return WEND_OK;
}
