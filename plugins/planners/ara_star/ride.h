/* Driving a few motions over a surface: whether the slopes allow them, and what they add. */
#ifndef ARA_STAR_RIDE_H
#define ARA_STAR_RIDE_H

#include "model.h"

#include <wend/kit/footing.h>

struct ride {
    const struct model *model;
    const wend_collider *collider;
    uint32_t patch; /* under the base; WEND_NO_PATCH once the way is barred */
    double first_z, z;
    double length, slope_by_length, steepest;
};

/* Whether the settings make anything of slopes. If not, only the footprint can bar a ride. */
bool heeds_slopes(const struct settings *settings);

struct ride ride_from(const struct model *model, const wend_collider *collider, wend_pose pose);
void ride_on(struct ride *ride, wend_frame from, wend_motion motion);

/* What the cost of the same motions on level ground is multiplied by: at least 1, and infinite if
 * the way was barred or ends on another level than `z`. */
double ride_factor(const struct ride *ride, double z);

#endif
