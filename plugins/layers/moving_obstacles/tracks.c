/* A blob's centre also slides when a still thing comes out from behind another, or is seen from a
 * new side. So a track counts as moving only if free space bears it out: it stands where a scan saw
 * nothing, or the scan now sees through where it stood. */
#include "tracks.h"

#include <wend/kit/memory.h>

/* In standard deviations of the difference between a blob and a prediction. */
static const double GATE = 4;

static const double WAYPOINT_SPACING_S = 0.5;
static const double LEAST_SHIFT_M = 0.1;
enum { SIGNS_NEEDED = 3 };

/* The share by which a radius moves towards each blob's. */
static const double RADIUS_FOLLOWING = 0.3;

wend_mover track_at(const struct track *track, double time)
{
    wend_mover mover = track->mover;
    mover.position = wend_mover_at(&track->mover, time - track->stamp);
    return mover;
}

/* The acceleration is white noise. Another lidar's scan may be a little older than the track. */
static void predict(struct track *track, double time, double agility)
{
    double step = wend_max(time - track->stamp, 0), noise = agility * agility * step;
    track->mover = track_at(track, track->stamp + step);
    track->stamp += step;
    track->position_variance +=
        step * (2 * track->covariance + step * (track->velocity_variance + noise / 3));
    track->covariance += step * (track->velocity_variance + noise / 2);
    track->velocity_variance += noise;
}

/* What is partly hidden looks smaller than it is, and its centre is off by the difference. */
static double variance_of(const struct blob *blob, const struct track *track)
{
    double missing = wend_max(track->mover.radius - blob->radius, 0);
    return blob->variance + pow(blob->is_whole ? missing : 2 * missing + blob->radius / 2, 2);
}

static void correct(struct track *track, const struct blob *blob)
{
    wend_mover *mover = &track->mover;
    double total = track->position_variance + variance_of(blob, track);
    double position_gain = track->position_variance / total;
    double velocity_gain = track->covariance / total;
    wend_point surprise = {blob->centre.x - mover->position.x, blob->centre.y - mover->position.y};
    mover->position.x += position_gain * surprise.x;
    mover->position.y += position_gain * surprise.y;
    mover->velocity.x += velocity_gain * surprise.x;
    mover->velocity.y += velocity_gain * surprise.y;
    track->velocity_variance -= velocity_gain * track->covariance;
    track->covariance *= 1 - position_gain;
    track->position_variance *= 1 - position_gain;
    if (blob->is_whole || blob->radius > mover->radius)
        mover->radius += RADIUS_FOLLOWING * (blob->radius - mover->radius);
}

static void judge_motion(struct track *track, const struct blob *blob, const struct sweep *sweep)
{
    double now = sweep->scan.frame.stamp, min_speed = sweep->settings->min_speed;
    double speed = wend_norm(track->mover.velocity.x, track->mover.velocity.y);
    bool has_shifted = wend_distance(track->earlier.centre, blob->centre) >
                       wend_max(LEAST_SHIFT_M, min_speed * (now - track->earlier.stamp));
    bool shows_motion =
        speed >= min_speed && has_shifted &&
        (blob->has_arrived || scan_sees_through(&sweep->scan, track->earlier.facing));
    if (shows_motion && track->signs_of_motion < SIGNS_NEEDED)
        track->signs_of_motion++;
    else if (!shows_motion && track->signs_of_motion > 0)
        track->signs_of_motion--;
    track->is_moving = track->signs_of_motion >= (track->is_moving ? 1 : SIGNS_NEEDED);

    if (now - track->later.stamp >= WAYPOINT_SPACING_S) {
        track->earlier = track->later;
        track->later = (struct waypoint){blob->centre, blob->facing, now};
    }
}

static double mismatch(const struct track *track, const struct blob *blob)
{
    return wend_distance(track->mover.position, blob->centre);
}

/* The nearest unclaimed blob inside the gate, unless another track lies nearer to it. */
static struct blob *match(const struct tracks *tracks, const struct track *track,
                          const struct blobs *blobs)
{
    struct blob *best = NULL;
    for (size_t i = 0; i < blobs->count; i++) {
        struct blob *blob = &blobs->items[i];
        if (!blob->is_claimed && (!best || mismatch(track, blob) < mismatch(track, best)))
            best = blob;
    }
    if (!best ||
        mismatch(track, best) > GATE * sqrt(track->position_variance + variance_of(best, track)))
        return NULL;
    for (size_t i = 0; i < tracks->count; i++) {
        const struct track *rival = &tracks->items[i];
        if (!rival->is_matched && rival->is_moving >= track->is_moving &&
            mismatch(rival, best) < mismatch(track, best))
            return NULL;
    }
    return best;
}

static bool start_track(struct tracks *tracks, const struct blob *blob, const struct sweep *sweep)
{
    if (!WEND_RESERVE(tracks->items, tracks->capacity, tracks->count + 1))
        return false;
    double now = sweep->scan.frame.stamp;
    struct waypoint here = {blob->centre, blob->facing, now};
    struct track track = {
        .mover = {.position = blob->centre, .radius = blob->radius, .id = ++tracks->last_id},
        .stamp = now,
        .seen = now,
        .velocity_variance = pow(sweep->settings->max_speed / GATE, 2),
        .earlier = here,
        .later = here,
    };
    track.position_variance = variance_of(blob, &track);
    tracks->items[tracks->count++] = track;
    return true;
}

bool tracks_update(struct tracks *tracks, struct blobs *blobs, const struct sweep *sweep)
{
    double now = sweep->scan.frame.stamp;
    for (size_t i = 0; i < tracks->count; i++) {
        predict(&tracks->items[i], now, sweep->settings->agility);
        tracks->items[i].is_matched = false;
    }
    for (size_t i = 0; i < tracks->count; i++) {
        struct track *track = &tracks->items[i];
        struct blob *blob = match(tracks, track, blobs);
        if (!blob)
            continue;
        blob->is_claimed = track->is_matched = true;
        track->seen = track->stamp;
        correct(track, blob);
        judge_motion(track, blob, sweep);
    }
    for (size_t i = 0; i < blobs->count; i++)
        if (!blobs->items[i].is_claimed && !start_track(tracks, &blobs->items[i], sweep))
            return false;
    return true;
}

void tracks_drop_unseen(struct tracks *tracks, double since)
{
    size_t kept = 0;
    for (size_t i = 0; i < tracks->count; i++)
        if (tracks->items[i].seen >= since)
            tracks->items[kept++] = tracks->items[i];
    tracks->count = kept;
}
