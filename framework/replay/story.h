/* A recorded drive in a few figures, as it went at the time. It takes no plugin to tell it. */
#ifndef REPLAY_STORY_H
#define REPLAY_STORY_H

#include "replay/recording.h"

struct story {
    struct drive_record beginning;
    size_t cycles, sensor_bytes;
    double duration, length;
    bool has_zones;    /* some were drawn in the workbench */
    bool is_whole;     /* it was closed in good order */
    wend_error ending; /* such as "arrived" */

    struct goal_list first_goals; /* none if there was no mission on the first map */
    bool has_set_off;
    wend_pose set_off_at; /* local frame */
};

wend_status story_read(struct story *story, struct recording *recording, wend_error *error);

#endif
