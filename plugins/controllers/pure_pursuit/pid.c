#include "pid.h"

#include <wend/kit/geometry.h>

double pid_update(struct pid *pid, const struct pid_gains *gains, double error, double period,
                  bool may_integrate)
{
    double slope = pid->has_last ? (error - pid->last_error) / period : 0;
    pid->last_error = error;
    pid->has_last = true;

    double direct = gains->p * error + gains->d * slope;
    double integral = pid->integral + error * period, output = direct + gains->i * integral;
    bool winds_up = fabs(output) > gains->limit && output * error > 0;
    if (may_integrate && !winds_up)
        pid->integral = integral;
    return wend_clamp(direct + gains->i * pid->integral, -gains->limit, gains->limit);
}
