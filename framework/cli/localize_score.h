/* A localizer's run through a recording, judged by the reference poses that it never sees. */
#ifndef CLI_LOCALIZE_SCORE_H
#define CLI_LOCALIZE_SCORE_H

#include "cli/localize_playback.h"
#include "host/stack.h"

struct run_options {
    struct scan_choice choice;
    bool is_global; /* otherwise it starts at the first chosen scan's reference pose */
    uint64_t seed;
    struct sketch *sketch; /* gets the track, and the localizer's last drawing; may be NULL */
};

/* A fix is a scan after which the localizer does not call itself lost. */
struct score {
    uint64_t scans;
    uint64_t first_fix; /* how many scans came before it; all of them if there was none */
    bool has_converged;

    /* From the first fix on. */
    uint64_t lost, wrong_fixes;
    double median_m, p95_m, worst_m, median_rad;
    double scan_p99_s; /* of processor time */

    double odometry_median_m; /* of odometry alone, from the first reference pose */
};

/* The stack has a map, a driver and a localizer. */
wend_status score_localizer(wend_stack *stack, const struct run_options *options,
                            struct score *score, wend_error *error);

#endif
