/* What a driver's stamps and sensor frames must be like. The host drops those that are not, and
 * `wend check` fails the driver for them. `now` is by the driver's own clock. */
#ifndef HOST_DRIVE_FRAMES_H
#define HOST_DRIVE_FRAMES_H

#include "host/drive/drivers.h"

bool stamp_is_plausible(double stamp, double now);

/* NULL if it is well formed, else words to follow "a sensor frame". */
const char *frame_fault(const wend_sensor_frame *frame, double now);

#endif
