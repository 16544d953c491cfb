/* A restarted driver may count its time and its odometry from zero again. The seam joins what it
 * says now to what it said before, so that neither jumps. */
#ifndef HOST_ISOLATION_SEAM_H
#define HOST_ISOLATION_SEAM_H

#include <stdbool.h>
#include <wend/driver.h>

/* Starts out zero. */
struct seam {
    double time_shift;
    wend_pose odometry_frame; /* the driver's, in the one that the host knows */

    bool is_time_torn, is_odometry_torn;
    bool has_time, has_odometry;
    double time, heard_at;
    wend_pose odometry;
    wend_twist velocity;
    double odometry_heard_at;
};

/* The next reports come from a new process. */
void seam_tear(struct seam *seam);

/* Rewrites a report that was made at the wall time `now`. True if its odometry has started over,
 * and so says nothing of the way that was covered meanwhile. */
bool seam_join(struct seam *seam, wend_driver_report *report, double now);

#endif
