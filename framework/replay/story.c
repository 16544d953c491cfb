#include "replay/story.h"

#include <wend/kit/geometry.h>

struct telling {
    struct story *story;
    struct recording *recording;
    wend_arena scratch;
    struct cycle_record last;
    double began;
    bool has_changed_map, has_just_moved;
};

static void take_cycle(struct telling *telling, const struct cycle_record *cycle)
{
    struct story *story = telling->story;
    if (story->cycles++ == 0)
        telling->began = cycle->now;
    else if (telling->has_just_moved)
        telling->began += wend_min(cycle->now - telling->last.now, 0); /* a simulator starts over */
    else if (story->has_set_off)
        story->length += wend_pose_distance(telling->last.true_pose, cycle->true_pose);
    story->duration = cycle->now - telling->began;
    if (!story->has_set_off && cycle->phase == WEND_DRIVING) {
        story->has_set_off = true;
        story->set_off_at = cycle->true_pose;
    }
    if (cycle->phase == WEND_FAILED)
        wend_fail(&story->ending, WEND_OK, "%s: %s", wend_status_name(cycle->status),
                  cycle->reason);
    else
        wend_fail(&story->ending, WEND_OK, "%s",
                  cycle->phase == WEND_ARRIVED ? "arrived"
                  : cycle->phase == WEND_IDLE  ? "idle"
                                               : "still under way");
    telling->last = *cycle;
    telling->has_just_moved = false;
}

static wend_status take_record(struct telling *telling, const struct record *record,
                               wend_error *error)
{
    struct story *story = telling->story;
    struct recording *recording = telling->recording;
    if (record_is(record, "CYCL")) {
        struct cycle_record cycle = {0};
        TRY_READ(recording, record, &telling->scratch, error, code_cycle, &cycle);
        take_cycle(telling, &cycle);
    } else if (record_is(record, "SENS")) {
        story->sensor_bytes += record->size;
    } else if (record_is(record, "MOVE")) {
        telling->has_changed_map = telling->has_just_moved = true;
    } else if (record_is(record, "PLAC")) {
        telling->has_just_moved = true;
    } else if (record_is(record, "GOAL") && !telling->has_changed_map &&
               !story->first_goals.count) {
        TRY_READ(recording, record, &recording->arena, error, code_goals, &story->first_goals);
    } else if (record_is(record, "ZONE")) {
        wend_node zones = {0};
        TRY_READ(recording, record, &telling->scratch, error, code_node, &zones);
        story->has_zones |= zones.count > 0;
    } else if (record_is(record, "END ")) {
        bool collided = false;
        TRY_READ(recording, record, &telling->scratch, error, code_bool, &collided);
        story->is_whole = true;
        if (collided)
            story->ending = (wend_error){"collided"};
    }
    return WEND_OK;
}

wend_status story_read(struct story *story, struct recording *recording, wend_error *error)
{
    *story = (struct story){.ending = {"idle"}};
    const struct record *record = NULL;
    TRY(recording_need(recording, "DRIV", &record, error));
    TRY_READ(recording, record, &recording->arena, error, code_drive, &story->beginning);
    struct telling telling = {.story = story, .recording = recording};
    wend_status status = WEND_OK;
    for (; record < recording_end(recording) && status == WEND_OK; record++) {
        status = take_record(&telling, record, error);
        wend_arena_free(&telling.scratch);
    }
    return status;
}
