/* Between the car's metres and radians and the VESC's own units, and dead reckoning. The servo
 * reports nothing, so the wheels are taken to follow it at the robot's steering rate. */
#ifndef VESC_CAR_H
#define VESC_CAR_H

#include "protocol.h"
#include "settings.h"

#include <wend/robot.h>

/* The caller fills in the first two; the rest starts out zero. */
struct car {
    const struct settings *settings;
    const wend_robot *robot;

    double steering_target, steering;
    double mean_steering; /* over the last `car_steer` */
    double steps_owed;    /* by which a creeping car is behind its orders */
    bool has_values;
    struct vesc_values values;
    wend_pose odometry;
    wend_twist velocity;
};

/* Refuses settings with which the car could not do what its robot says. */
wend_status car_check(const struct car *car, wend_error *error);

/* Within the robot's limits. */
int32_t car_erpm_for(const struct car *car, double speed);
int32_t car_servo_for(const struct car *car, double steering);

/* What to send for an order of `erpm`, `seconds` after the last time; 0 is to brake. The VESC holds
 * no speed below `min_erpm`, so the car creeps: at that speed while it is behind where the orders
 * would have put it, and braked while it is ahead. */
int32_t car_pace(struct car *car, int32_t erpm, double seconds);

/* Lets time pass for the wheels, and then has them head for a position of the servo. */
void car_steer(struct car *car, double seconds, int32_t servo);

/* False if the VESC has restarted since the last values, which leaves the odometry where it was. */
bool car_take_values(struct car *car, struct vesc_values values);

#endif
