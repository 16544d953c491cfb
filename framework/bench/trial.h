/* One plan or one drive, measured. */
#ifndef BENCH_TRIAL_H
#define BENCH_TRIAL_H

#include "host/stack.h"

#include <signal.h>

/* Map frame. The goals have their tolerances. */
struct trial_query {
    wend_pose start;
    const wend_goal *goals;
    uint32_t goal_count;
    uint64_t seed;

    /* Drives. */
    const char *world; /* NULL for the stack's map */
    double time_limit;
    bool in_real_time;                        /* even on a simulator */
    bool needs_lockstep;                      /* so that a real vehicle is refused */
    const volatile sig_atomic_t *interrupted; /* may be NULL */
};

/* Made by trial_new. */
struct trial {
    const char *case_id, *stack_name;
    uint64_t seed;
    bool is_drive, has_z;

    wend_status status;
    wend_error error;
    bool is_cut_short;
    double time_s, prepare_s; /* wall time; for a drive, `time_s` is that of all of it */
    wend_trajectory rows;     /* the path, or the trace, in the map frame */

    const struct plan *plan; /* the stack's own, until it plans again; NULL for a drive */
    double cycle_p99_s;
    wend_feedback feedback;                /* the last of a drive */
    double tracking_rms_m, tracking_max_m; /* of the true position from the route being followed */

    double clearance_m, peak_memory_mb; /* NAN, unless the caller measures them */
};

struct trial trial_new(const char *case_id, const char *stack_name, uint64_t seed);
void trial_free(struct trial *trial);

void trial_plan(struct trial *trial, wend_stack *stack, const struct trial_query *query);

/* Drives in lockstep if the driver is a simulator, and that is not ruled out. */
void trial_drive(struct trial *trial, wend_stack *stack, const struct trial_query *query);

double trial_length(const struct trial *trial);
uint32_t trial_cusps(const struct trial *trial);

/* Of a drive or a timed path; otherwise 0. */
double trial_duration(const struct trial *trial);

/* Whether a status blames the setup instead of the robot's luck. */
bool is_setup_fault(wend_status status);

#endif
