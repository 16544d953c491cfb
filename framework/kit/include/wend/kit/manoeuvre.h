/* One short motion from rest to rest, as a recovery makes. */
#ifndef WEND_KIT_MANOEUVRE_H
#define WEND_KIT_MANOEUVRE_H

#include <wend/kit/collision.h>
#include <wend/recovery.h>

/* The instance of such a recovery. */
typedef struct wend_manoeuvre {
    const wend_robot *robot;
    const void *settings;
    wend_body body;
    wend_twist velocity; /* at full pace */
    double time_left;    /* at that pace */
    double deadline;
} wend_manoeuvre;

/* A plugin's `create`. Its `destroy` is `free`. */
wend_status wend_manoeuvre_create(const wend_setup *setup, void **self, wend_error *error);

/* Takes the velocity that can be kept up longest, up to `seconds`, without touching anything. The
 * first wins a tie. WEND_NO_SAFE_COMMAND if there is next to no room for any. */
wend_status wend_manoeuvre_choose(wend_manoeuvre *manoeuvre, const wend_recovery_request *request,
                                  const wend_twist *velocities, size_t count, double seconds,
                                  wend_error *error);

/* One cycle of what was chosen, counted by the measured velocity. Sets the command, or
 * WEND_RECOVERY_DONE once the motion is made or has taken far too long. */
void wend_manoeuvre_step(wend_manoeuvre *manoeuvre, const wend_recovery_request *request,
                         wend_recovery_action *action);

#endif
