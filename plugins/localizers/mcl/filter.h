/* Monte Carlo localization: when the particles are moved and weighed, and when to believe them. */
#ifndef MCL_FILTER_H
#define MCL_FILTER_H

#include "particles.h"

#include <wend/localizer.h>

struct settings {
    double position_noise, heading_noise;
    double start_position_spread, start_heading_spread;
    wend_bool global, relocalize;

    int32_t min_particles, max_particles, search_particles;
    double divergence, update_distance, update_turn;

    int32_t beams, independent_beams;
    double hit_deviation, stray_likelihood;

    double min_match, found_match, max_conflict, position_widening, heading_widening;
    double lost_spread, blind_distance;
    int32_t patience;
};

/* The caller fills in the first group; the rest starts out zero. */
struct filter {
    const struct settings *settings;
    const wend_robot *robot;

    struct field field;
    struct particles particles;
    struct scan scan;

    /* As of the last update. */
    wend_pose pose, odometry;
    double covariance[9];

    /* As of the last scan. */
    wend_pose scan_odometry;
    double scan_stamp;

    double evidence_left; /* how many independent returns the view from here has yet to give */
    double strength;      /* of the weighing: 1, except early in a search */
    int32_t good_scans, conflicting_scans; /* in a row, up to the patience */
    bool may_search, is_searching, is_coasting, is_widening, is_lost;
};

wend_status filter_reset(struct filter *filter, const wend_localizer_start *start,
                         wend_error *error);
void filter_free(struct filter *filter);

void filter_observe(struct filter *filter, const wend_sensor_frame *scan, wend_pose odometry);
void filter_estimate(const struct filter *filter, wend_pose odometry, wend_estimate *estimate);

#endif
