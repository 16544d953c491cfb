/* What the driver has learnt of the robot. The listener keeps it, and posts copies. */
#ifndef ROS2_SITUATION_H
#define ROS2_SITUATION_H

#include "clock.h"

#include <wend/driver.h>
#include <wend/kit/mailbox.h>

struct situation {
    struct clock clock;
    wend_driver_report report;                         /* but for its time and health */
    char odom_frame[NAME_SIZE], base_frame[NAME_SIZE]; /* empty until they are known */

    /* Where the robot's odometry frame lies in the one that is reported, which never jumps. */
    wend_pose seam;
    uint32_t jumps;
};

typedef WEND_MAILBOX(struct situation) situation_mailbox;

static inline const struct situation *newest_situation(situation_mailbox *mailbox)
{
    wend_rota_collect(&mailbox->rota);
    return &WEND_COLLECTED(*mailbox);
}

#endif
