/* The simulated vehicle's motion: commands arrive late, and take effect within its limits. */
#ifndef SIM_CHASSIS_H
#define SIM_CHASSIS_H

#include <wend/driver.h>
#include <wend/kit/motion.h>

/* Enough for the longest latency at 250 commands a second. Beyond that, the oldest comes early. */
enum { COMMANDS_IN_FLIGHT = 512 };

/* Starts out zero, apart from the robot. */
struct chassis {
    const wend_robot *robot;
    wend_twist velocity;
    double steering;

    struct order {
        double due, expires;
        wend_twist twist;
        double steering;
    } current, in_flight[COMMANDS_IN_FLIGHT];
    uint64_t sent, arrived;
};

void chassis_send(struct chassis *chassis, struct order order);

/* Takes effect at once, and drops the orders that are under way. */
void chassis_override(struct chassis *chassis, struct order order);

static inline const struct order *chassis_last_order(const struct chassis *chassis)
{
    return &chassis->in_flight[(chassis->sent - 1) % COMMANDS_IN_FLIGHT];
}

/* Lets a short time pass, and returns the motion made. */
wend_motion chassis_step(struct chassis *chassis, double now, double seconds, bool must_brake);

#endif
