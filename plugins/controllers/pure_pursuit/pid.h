/* A PID loop with saturation and anti-windup. */
#ifndef PURE_PURSUIT_PID_H
#define PURE_PURSUIT_PID_H

#include <stdbool.h>

struct pid_gains {
    double p, i, d;
    double limit; /* on the output */
};

/* Starts out zero. */
struct pid {
    double integral, last_error;
    bool has_last;
};

/* The integral grows only if `may_integrate`, and never while it would push past the limit. */
double pid_update(struct pid *pid, const struct pid_gains *gains, double error, double period,
                  bool may_integrate);

#endif
