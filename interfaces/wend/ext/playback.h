/* Driver extension: a recording that the host steps through, as fast as it likes. Odometry and
 * frames still come from `report` and `next_frame`. Only a judge or a mapper sees the reference. */
#ifndef WEND_EXT_PLAYBACK_H
#define WEND_EXT_PLAYBACK_H

#include <wend/base.h>

#define WEND_EXT_PLAYBACK "playback/1"

typedef struct wend_playback_moment {
    uint32_t size;
    wend_bool has_reference;
    wend_pose reference; /* where the robot really was, as well as anyone knows; map frame */
} wend_playback_moment;

typedef struct wend_playback {
    uint32_t size;

    /* Goes to before the first frame. From then on, time passes only by `step`. Comes after
     * `open`. [may block and allocate] */
    wend_status (*rewind)(void *self, wend_error *error);

    /* Goes to the moment of the next frame, and drops any that is unread. False at the end.
     * [may block] */
    wend_bool (*step)(void *self, wend_playback_moment *moment);
} wend_playback;

#endif
