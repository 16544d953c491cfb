#include "timing.h"

#include <wend/kit/dynamics.h>
#include <wend/kit/path.h>

static const double ROUNDING = 1e-6;

/* A measured velocity is noisy, so a plan may start slower by what this much braking takes off. */
static const double START_GIVE_S = 0.2;

static double speed_after(double speed, double accel, double extent)
{
    return sqrt(wend_max(speed * speed + 2 * accel * extent, 0));
}

static double top_of(const struct piece *piece)
{
    return wend_min(piece->limit, piece->trim);
}

void time_piece(struct piece *piece)
{
    double entry = piece->entry, exit = piece->exit, accel = piece->accel, decel = piece->decel;
    double meeting =
        (2 * accel * decel * piece->extent + decel * entry * entry + accel * exit * exit) /
        (accel + decel);
    double peak = piece->peak = wend_min(sqrt(meeting), top_of(piece));
    double rise = peak - entry, fall = peak - exit;
    double lost = rise * rise / (2 * accel) + fall * fall / (2 * decel);
    piece->duration = piece->extent > 0 ? (piece->extent + lost) / peak : piece->wait;
}

bool time_route(struct route *route)
{
    double allowed = INFINITY;
    for (size_t i = route->count; i-- > 0;) {
        struct piece *piece = &route->pieces[i];
        piece->exit = wend_min(wend_min(allowed, piece->most_exit), top_of(piece));
        allowed = wend_min(wend_min(piece->corner, top_of(piece)),
                           speed_after(piece->exit, piece->decel, piece->extent));
    }
    double give =
        route->start.time == 0 && route->count ? START_GIVE_S * route->pieces[0].decel : 0;
    if (route->start.speed > allowed + give + ROUNDING)
        return false;

    double speed = wend_min(route->start.speed, allowed), time = route->start.time;
    for (size_t i = 0; i < route->count; i++) {
        struct piece *piece = &route->pieces[i];
        piece->entry = speed;
        piece->exit = speed =
            wend_min(piece->exit, speed_after(speed, piece->accel, piece->extent));
        if (speed < piece->least_exit - ROUNDING)
            return false;
        time_piece(piece);
        piece->begins = time;
        time += piece->duration;
    }
    return true;
}

void trim_route(struct route *route, size_t first, double speed, double share)
{
    for (size_t i = first; i < route->count; i++) {
        struct piece *piece = &route->pieces[i];
        piece->trim = share > 0 ? wend_max(share * piece->limit, speed) : INFINITY;
        speed = speed_after(speed, -piece->decel, piece->extent);
        if (i + 1 == route->count)
            piece->most_exit = wend_max(share * piece->limit, speed);
    }
}

void release_piece(struct piece *piece)
{
    piece->trim = INFINITY;
    if (piece->least_exit == 0)
        piece->most_exit = INFINITY;
}

double piece_progress(const struct piece *piece, double seconds)
{
    if (piece->extent == 0)
        return 0;
    double rising = wend_min(seconds, (piece->peak - piece->entry) / piece->accel);
    double falling =
        wend_max(seconds - piece->duration + (piece->peak - piece->exit) / piece->decel, 0);
    double done = rising * (piece->entry + piece->accel * rising / 2) +
                  piece->peak * (seconds - rising) - piece->decel * falling * falling / 2;
    return done / piece->extent;
}

static void time_state(wend_state *state, const struct piece *piece, double fraction)
{
    double done = fraction * piece->extent;
    double rising = speed_after(piece->entry, piece->accel, done);
    double falling = speed_after(piece->exit, piece->decel, piece->extent - done);
    double speed = wend_min(wend_min(rising, falling), piece->peak);
    struct piece so_far = *piece;
    so_far.extent = done;
    so_far.exit = speed;
    time_piece(&so_far);
    state->time = piece->begins + so_far.duration;
    state->velocity = wend_twist_scaled(piece_direction(piece, fraction), speed);
}

bool write_route(const struct route *route, wend_trajectory *path)
{
    if (!wend_trajectory_start(path, route->start.pose))
        return false;
    path->flags = WEND_TRAJECTORY_TIMED;
    if (route->count > 0)
        path->states[0].velocity =
            wend_twist_scaled(route->pieces[0].first, route->pieces[0].entry);
    for (size_t i = 0; i < route->count; i++) {
        const struct piece *piece = &route->pieces[i];
        uint32_t last = path->count - 1;
        if (piece->extent == 0 ? !wend_trajectory_push(path, path->states[last])
                               : !wend_append_motion(path, piece->motion))
            return false;
        for (uint32_t at = last + 1; at < path->count; at++) {
            wend_state *state = &path->states[at];
            time_state(state, piece, (double)(at - last) / (path->count - 1 - last));
            state->time = wend_max(state->time, state[-1].time);
        }
    }
    return true;
}
