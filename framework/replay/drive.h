/* Runs a recorded drive again. Neither way opens a real vehicle's driver. */
#ifndef REPLAY_DRIVE_H
#define REPLAY_DRIVE_H

#include "bench/trial.h"
#include "replay/stack.h"
#include "replay/story.h"

/* Feeds the navigator what the driver reported, cycle by cycle, and compares what it makes of that.
 * `difference` tells the first, and is empty if every cycle is the same to the last bit. */
wend_status replay_drive(struct recording *recording, const struct story *story,
                         struct logger logger, wend_error *difference, wend_error *error);

/* Another stack would not have met the same reports, so this drives the first mission anew, in the
 * stack's simulator. It is recorded too, if `record_path` is not NULL. */
wend_status simulate_drive(struct recording *recording, const struct story *story,
                           const struct changes *changes, const char *record_path,
                           struct trial *trial, wend_error *error);

#endif
