/* Private to steering: candidate curves compete for a place on the shortlist. */
#ifndef WEND_KIT_CONTEST_H
#define WEND_KIT_CONTEST_H

#include <wend/kit/steering.h>

struct contest {
    const wend_steering *steering;
    const wend_steer_query *query;
    wend_shortlist *shortlist;
    uint32_t wanted;
    double bound; /* what a newcomer has to beat */
};

void wend_contest_enter(struct contest *contest, const wend_motion *motions, uint32_t count);

/* Enters the Dubins or Reeds-Shepp curves to a goal, which is given as seen from the start. */
void wend_enter_car_curves(struct contest *contest, wend_pose goal);

#endif
