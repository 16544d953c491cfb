#include "web/lookout.h"

#include "web/encode.h"

#include <string.h>
#include <wend/kit/path.h>

static struct returns *returns_of(struct lookout *lookout, const char *sensor)
{
    for (struct returns *at = lookout->returns; at < lookout->returns + LOOKOUT_SENSORS; at++) {
        if (!at->sensor[0])
            snprintf(at->sensor, sizeof at->sensor, "%s", sensor);
        if (strncmp(at->sensor, sensor, sizeof at->sensor - 1) == 0)
            return at;
    }
    return NULL;
}

static void see_frame(struct watcher *watcher, const wend_sensor_frame *frame, wend_pose pose)
{
    struct lookout *lookout = (struct lookout *)watcher;
    struct returns *returns = returns_of(lookout, frame->sensor);
    if (!returns || !atomic_load(&lookout->wants_scan))
        return;
    wend_view view = wend_view_of(pose, frame->mount);
    uint32_t count = frame->width * frame->height;
    uint32_t stride = (count + LOOKOUT_RETURNS - 1) / LOOKOUT_RETURNS;
    returns->count = 0;
    for (uint32_t i = 0; i < count; i += stride) {
        wend_vector seen;
        if (wend_return_at(frame, i % frame->width, i / frame->width, &seen))
            returns->points[returns->count++] =
                wend_along(view.origin, wend_view_turn(&view, seen), 1);
    }
    lookout->has_new_returns = true;
}

static void exchange(struct sketch *a, struct sketch *b)
{
    struct sketch spare = *a;
    *a = *b;
    *b = spare;
}

static void finish(struct easel *easel)
{
    exchange(&easel->draft, &easel->finished);
    sketch_clear(&easel->draft);
    easel->is_new = true;
}

/* A controller draws in every cycle in which it steers, and a localizer only when a frame comes. */
static void see_cycle(struct watcher *watcher)
{
    struct lookout *lookout = (struct lookout *)watcher;
    struct instance *localizer = lookout->navigator->vehicle.localizer;
    finish(&lookout->rollouts);
    if (lookout->particles.draft.count > 0)
        finish(&lookout->particles);
    lookout->navigator->controller->sketch =
        atomic_load(&lookout->wants_rollouts) ? &lookout->rollouts.draft : NULL;
    if (localizer)
        localizer->sketch =
            atomic_load(&lookout->wants_particles) ? &lookout->particles.draft : NULL;
}

void lookout_open(struct lookout *lookout, wend_navigator *navigator)
{
    lookout->watcher = (struct watcher){see_frame, see_cycle};
    lookout->navigator = navigator;
    lookout->route_taken = wend_trajectory_new();
    pthread_mutex_lock(&navigator->lock);
    navigator->vehicle.watcher = &lookout->watcher;
    pthread_mutex_unlock(&navigator->lock);
}

static void free_easel(struct easel *easel)
{
    sketch_free(&easel->draft);
    sketch_free(&easel->finished);
    sketch_free(&easel->taken);
}

void lookout_close(struct lookout *lookout)
{
    free_easel(&lookout->rollouts);
    free_easel(&lookout->particles);
    wend_trajectory_free(&lookout->route_taken);
}

/* Takes the navigator's lock, and answers where the local frame lies for as long as it is held. */
static wend_pose enter(const struct lookout *lookout)
{
    pthread_mutex_lock(&lookout->navigator->lock);
    return lookout->navigator->stack->map->data.grid.origin;
}

static void leave(const struct lookout *lookout)
{
    pthread_mutex_unlock(&lookout->navigator->lock);
}

json_t *lookout_mission(const struct lookout *lookout)
{
    const wend_navigator *navigator = lookout->navigator;
    const struct mission *mission = &navigator->mission;
    wend_goal goals[MAX_GOALS];
    uint32_t count = 0;
    wend_pose origin = enter(lookout);
    for (uint32_t i = mission->done;
         navigator_is_busy(navigator) && i < mission->count && count < MAX_GOALS; i++)
        goals[count++] = mission->goals[i];
    json_int_t index = navigator->route.progress.at;
    leave(lookout);
    return json_pack("{so sI}", "goals", encode_goals(origin, goals, count), "route_index", index);
}

json_t *lookout_route(struct lookout *lookout)
{
    wend_trajectory *taken = &lookout->route_taken;
    wend_pose origin = enter(lookout);
    const wend_trajectory *path = &lookout->navigator->route.plan.path;
    uint32_t count = lookout->navigator->phase == WEND_DRIVING ? path->count : 0;
    bool is_new =
        count != taken->count || (count > 0 && memcmp((void *)path->states, (void *)taken->states,
                                                      count * sizeof *path->states) != 0);
    if (is_new)
        taken->count = 0;
    if (is_new && count > 0)
        is_new = wend_trajectory_copy(taken, path);
    leave(lookout);
    return is_new ? json_pack("{so}", "path", encode_path(origin, taken)) : NULL;
}

json_t *lookout_scan(struct lookout *lookout)
{
    wend_pose origin = enter(lookout);
    bool is_new = lookout->has_new_returns;
    if (is_new)
        memcpy(lookout->returns_taken, lookout->returns, sizeof lookout->returns);
    lookout->has_new_returns = false;
    leave(lookout);
    if (!is_new)
        return NULL;

    wend_frame frame = wend_frame_of(origin);
    json_t *points = json_array();
    bool is_whole = true;
    for (size_t sensor = 0; sensor < LOOKOUT_SENSORS; sensor++) {
        const struct returns *returns = &lookout->returns_taken[sensor];
        for (const wend_vector *at = returns->points; at < returns->points + returns->count; at++) {
            wend_point place = wend_out_of(frame, (wend_point){at->x, at->y});
            is_whole &=
                json_push(points, json_pack("[ooo]", encode_number(place.x), encode_number(place.y),
                                            encode_number(origin.z + at->z)));
        }
    }
    return json_pack("{so}", "points", json_if_whole(points, is_whole));
}

json_t *lookout_drawing(struct lookout *lookout, struct easel *easel)
{
    wend_pose origin = enter(lookout);
    bool is_new = easel->is_new;
    if (is_new)
        exchange(&easel->finished, &easel->taken);
    easel->is_new = false;
    leave(lookout);
    return is_new ? json_pack("{so}", "drawing", encode_sketch(origin, &easel->taken)) : NULL;
}
