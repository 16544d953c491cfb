/* Stepping through the chosen scans of a driver's recording. */
#ifndef CLI_LOCALIZE_PLAYBACK_H
#define CLI_LOCALIZE_PLAYBACK_H

#include "host/plugin/instance.h"

#include <wend/ext/playback.h>

/* Scans are numbered from 0. These are `first` and every `stride`-th after it. */
struct scan_choice {
    uint64_t first, stride;
};

struct playback {
    struct instance *driver;
    wend_playback functions;
    struct scan_choice choice;
    uint64_t steps, chosen; /* so far */
    wend_pose reference;    /* at the current scan; map frame */
};

/* Rewinds an open driver, and refuses one that plays no recording. */
wend_status playback_begin(struct playback *playback, struct instance *driver,
                           struct scan_choice choice, wend_error *error);

/* Goes to the next chosen scan that has a reference pose. False at the end. */
bool playback_next(struct playback *playback);

/* Fails if there was none at all. */
wend_status playback_end(const struct playback *playback, wend_error *error);

#endif
