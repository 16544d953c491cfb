#include "filter.h"

#include "weights.h"

#include <string.h>
#include <wend/kit/memory.h>

/* In hit deviations: how far the field reaches, and how near a surface a return matches it. */
static const double FIELD_REACH = 10, MATCH_TOLERANCE = 2;

/* The widest that a search blurs the map, which leaves the field three deviations of reach. */
static const double MOST_BLUR = 3;

/* Copies of one particle are shaken apart by this share of the deviation, and turned so as to move
 * a return at a typical range by as much. */
static const double SHAKE = 0.3, TYPICAL_RANGE_M = 4;

/* The effective share of the particles that a scan must leave, while tracking. */
static const double SURVIVAL = 0.05;

/* A search starts gently, with more blur and shaking, so that no place wins just because a
 * particle fell near it first. */
static const double FIRST_STRENGTH = 0.15, STRENGTH_GROWTH = 1.3;

/* Weighs a heading's spread against a position's. */
static const double METRES_A_RADIAN = 1;

/* The share of the allowed conflict above which a pose may be right along one axis only. */
static const double DOUBTFUL_CONFLICT = 0.25;

static double spread_of(const struct filter *filter)
{
    const double *covariance = filter->covariance;
    return sqrt(covariance[0] + covariance[4] + covariance[8] * METRES_A_RADIAN * METRES_A_RADIAN);
}

static bool is_wide(const struct filter *filter)
{
    return spread_of(filter) > filter->settings->lost_spread;
}

static bool has_evidence_left(const struct filter *filter)
{
    return filter->evidence_left >= 1;
}

/* A coarse map cannot place a surface more finely than a cell. */
static double hit_deviation(const struct filter *filter, const wend_world *world)
{
    return wend_max(filter->settings->hit_deviation, world->grid.resolution);
}

/* A search has its particles too far apart for any to match sharply, so it blurs the map. */
static double blur_of(const struct filter *filter)
{
    double thinness = (double)filter->particles.count / filter->settings->max_particles;
    return wend_clamp(wend_max(cbrt(thinness), 1 / sqrt(filter->strength)), 1, MOST_BLUR);
}

static double deviation_of(const struct filter *filter)
{
    return blur_of(filter) * hit_deviation(filter, filter->field.world);
}

static struct spread combined(struct spread a, struct spread b)
{
    return (struct spread){wend_norm(a.position, b.position), wend_norm(a.heading, b.heading)};
}

/* Errors add up as a random walk, so the noise does not depend on how often the filter runs. */
static struct spread odometry_noise(const struct settings *settings, wend_pose motion)
{
    double root = sqrt(wend_norm(motion.x, motion.y) + fabs(motion.yaw) * METRES_A_RADIAN);
    return (struct spread){settings->position_noise * root, settings->heading_noise * root};
}

static void draw_particles(struct filter *filter, wend_pose motion, struct spread noise)
{
    const struct settings *settings = filter->settings;
    bool is_scattered = filter->is_searching && is_wide(filter);
    int32_t most = is_scattered ? settings->search_particles : settings->max_particles;
    struct draw draw = {motion, noise, (uint32_t)settings->min_particles, (uint32_t)most,
                        settings->divergence};
    particles_draw(&filter->particles, &draw);
}

static void begin_search(struct filter *filter)
{
    particles_scatter(&filter->particles, &filter->field,
                      (uint32_t)filter->settings->search_particles);
    filter->pose = particles_mean(&filter->particles, filter->covariance);
    filter->evidence_left = filter->settings->independent_beams;
    filter->good_scans = filter->conflicting_scans = 0;
    filter->strength = FIRST_STRENGTH;
    filter->is_searching = filter->is_lost = true;
    filter->is_coasting = filter->is_widening = false;
}

static void begin_at_guess(struct filter *filter, const wend_localizer_start *start)
{
    const struct settings *settings = filter->settings;
    struct spread spread = {
        start->position_spread > 0 ? start->position_spread : settings->start_position_spread,
        start->heading_spread > 0 ? start->heading_spread : settings->start_heading_spread};
    filter->evidence_left = settings->independent_beams;
    filter->good_scans = filter->conflicting_scans = 0;
    filter->strength = 1;
    filter->is_searching = filter->is_widening = false;
    filter->is_coasting = true;
    particles_place(&filter->particles, start->guess);
    draw_particles(filter, (wend_pose){0}, spread);
    particles_mean(&filter->particles, filter->covariance);
    filter->pose = start->guess;
    filter->is_lost = is_wide(filter);
}

wend_status filter_reset(struct filter *filter, const wend_localizer_start *start,
                         wend_error *error)
{
    const struct settings *settings = filter->settings;
    bool is_global = settings->global || !start->has_guess;
    filter->may_search = is_global || settings->relocalize;
    int32_t capacity = filter->may_search ? settings->search_particles : settings->max_particles;
    if (!field_build(&filter->field, start->world,
                     FIELD_REACH * hit_deviation(filter, start->world)) ||
        !particles_init(&filter->particles, (uint32_t)capacity, start->seed))
        return wend_out_of_memory(error);
    if (filter->field.free_cells == 0)
        return wend_fail(error, WEND_BAD_FILE, "the map has no free cell to localize the robot in");

    filter->odometry = filter->scan_odometry = start->odometry;
    filter->scan_stamp = NAN;
    if (is_global)
        begin_search(filter);
    else
        begin_at_guess(filter, start);
    return WEND_OK;
}

void filter_free(struct filter *filter)
{
    field_free(&filter->field);
    particles_free(&filter->particles);
}

/* Moves the particles by odometry. After a bad fit they also spread with time, to catch a robot
 * that has slipped or been pushed. Once it is lost, spreading further would only thin them out. */
static void predict(struct filter *filter, wend_pose odometry, double seconds)
{
    const struct settings *settings = filter->settings;
    wend_pose motion = wend_relative(filter->odometry, odometry);
    struct spread noise = odometry_noise(settings, motion);
    if (filter->is_widening && !is_wide(filter))
        noise = combined(noise, (struct spread){settings->position_widening * sqrt(seconds),
                                                settings->heading_widening * sqrt(seconds)});
    if (has_evidence_left(filter) && !filter->is_widening) {
        double shake = SHAKE * deviation_of(filter) / sqrt(filter->strength);
        noise = combined(noise, (struct spread){shake, shake / TYPICAL_RANGE_M});
    }
    draw_particles(filter, motion, noise);
    filter->pose = wend_compose(filter->pose, motion);
    filter->odometry = odometry;
}

static struct fit fit_at(const struct filter *filter, wend_pose pose)
{
    return scan_fit(&filter->scan, &filter->field, pose, MATCH_TOLERANCE * deviation_of(filter));
}

static bool is_good(const struct filter *filter, struct fit fit)
{
    const struct settings *settings = filter->settings;
    return fit.conflicting <= settings->max_conflict &&
           fit.matching >= (filter->is_lost ? settings->found_match : settings->min_match);
}

static wend_pose score(struct filter *filter)
{
    return score_particles(&filter->particles, &filter->field, &filter->scan, deviation_of(filter),
                           filter->settings->stray_likelihood);
}

/* Gives how many of the `evidence` returns it could use without starving the set. */
static double weigh(struct filter *filter, double evidence, double survival)
{
    double used =
        weigh_particles(&filter->particles, wend_min(evidence, filter->scan.count), survival);
    filter->pose = particles_mean(&filter->particles, filter->covariance);
    return used;
}

static int32_t run_after(const struct filter *filter, int32_t run, bool goes_on)
{
    return goes_on ? run + (run < filter->settings->patience) : 0;
}

/* It takes several scans in a row to become lost by conflict, and as many to be found again. */
static void judge(struct filter *filter, struct fit fit)
{
    const struct settings *settings = filter->settings;
    bool is_good_fit = is_good(filter, fit);
    bool conflicts = filter->is_searching ? !is_good_fit : fit.conflicting > settings->max_conflict;
    filter->good_scans = run_after(filter, filter->good_scans, is_good_fit && !is_wide(filter));
    filter->conflicting_scans = run_after(filter, filter->conflicting_scans, conflicts);
    filter->is_coasting = !is_good_fit && !filter->is_searching;
    filter->is_widening =
        !filter->is_searching &&
        (!is_good_fit || fit.conflicting > DOUBTFUL_CONFLICT * settings->max_conflict);

    bool is_refuted = filter->conflicting_scans == settings->patience;
    if (is_refuted && filter->may_search)
        begin_search(filter);
    else if (is_refuted || is_wide(filter))
        filter->is_lost = true;
    else if (filter->good_scans == settings->patience)
        filter->is_lost = filter->is_searching = false;
}

/* A scan that fits no particle is left out, and the pose follows odometry. Evidence that one scan
 * cannot give is left for the next ones from the same place, and is never counted twice. */
static void track(struct filter *filter)
{
    struct fit fit = filter->scan.count > 0 ? fit_at(filter, score(filter)) : (struct fit){0};
    if (is_good(filter, fit))
        filter->evidence_left -= weigh(filter, filter->evidence_left, SURVIVAL);
    else
        particles_mean(&filter->particles, filter->covariance);
    judge(filter, fit);
}

/* Each round halves the evidence so far and adds half a view's. So however long the robot stands
 * there, one view counts once, and two places that look alike both stay in the running. */
static void search(struct filter *filter, wend_pose odometry)
{
    if (filter->scan.count < FEWEST_RETURNS)
        return;
    particles_level_niches(&filter->particles);
    predict(filter, odometry, 0);
    wend_pose best = score(filter);
    weigh(filter, filter->strength * filter->settings->independent_beams / 2, 0);
    if (filter->strength < 1)
        filter->strength = wend_min(filter->strength * STRENGTH_GROWTH, 1);
    else
        judge(filter, fit_at(filter, best));
}

void filter_observe(struct filter *filter, const wend_sensor_frame *scan, wend_pose odometry)
{
    const struct settings *settings = filter->settings;
    double seconds = scan->stamp > filter->scan_stamp ? scan->stamp - filter->scan_stamp : 0;
    filter->scan_stamp = fmax(filter->scan_stamp, scan->stamp);
    filter->scan_odometry = odometry;
    scan_take(&filter->scan, scan, filter->robot, (uint32_t)settings->beams);

    wend_pose motion = wend_relative(filter->odometry, odometry);
    bool has_moved = wend_norm(motion.x, motion.y) >= settings->update_distance ||
                     fabs(motion.yaw) >= settings->update_turn;
    if (filter->is_searching) {
        search(filter, odometry);
    } else if (has_moved || filter->is_widening || has_evidence_left(filter)) {
        predict(filter, odometry, seconds);
        if (has_moved || filter->is_widening)
            filter->evidence_left = settings->independent_beams;
        track(filter);
    } else {
        /* There is nothing new to learn, unless the robot has been carried off. */
        judge(filter, fit_at(filter, wend_compose(filter->pose, motion)));
    }
}

void filter_estimate(const struct filter *filter, wend_pose odometry, wend_estimate *estimate)
{
    wend_pose motion = wend_relative(filter->odometry, odometry);
    struct spread noise = odometry_noise(filter->settings, motion);
    estimate->pose = wend_compose(filter->pose, motion);
    memcpy(estimate->covariance, filter->covariance, sizeof filter->covariance);
    estimate->covariance[0] += noise.position * noise.position;
    estimate->covariance[4] += noise.position * noise.position;
    estimate->covariance[8] += noise.heading * noise.heading;

    bool is_blind =
        wend_pose_distance(filter->scan_odometry, odometry) > filter->settings->blind_distance;
    if (filter->is_lost || is_blind)
        estimate->fix = WEND_FIX_LOST;
    else
        estimate->fix = filter->is_coasting ? WEND_FIX_COASTING : WEND_FIX_TRACKING;
}
