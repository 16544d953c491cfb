/* Swaps or retunes the planner, the optimizers and the controller while the robot drives.
 *
 * The new ones are made beside the old, away from the control cycle. The router then takes no more
 * orders, and once its workers are at rest the two sets change places. */
#ifndef HOST_DRIVE_RETUNE_H
#define HOST_DRIVE_RETUNE_H

#include "host/drive/navigator.h"

#define RETUNABLE_KINDS \
    (KIND_BIT(WEND_KIND_PLANNER) | KIND_BIT(WEND_KIND_OPTIMIZER) | KIND_BIT(WEND_KIND_CONTROLLER))

/* Applies KEY=VALUE settings, all or none. Takes the lock itself. */
wend_status navigator_configure(wend_navigator *navigator, const char *const *settings,
                                uint32_t count, wend_error *error);

/* Takes `config` over as the stack's, and makes anew the components of `kinds`, a KIND_BIT each. */
wend_status navigator_retune(wend_navigator *navigator, struct config *config, uint32_t kinds,
                             wend_error *error);

/* Cancels what has been ordered and takes no more orders, or takes them again. Needs the lock. */
void navigator_hold_orders(wend_navigator *navigator, bool holds);

#endif
