#include <wend/kit/dynamics.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>
#include <wend/kit/rework.h>

/* A moving robot gets this far along the old path before the new one reaches its controller. */
static const double COMMITTED_S = 0.35;

void wend_reworker_init(wend_reworker *reworker, const wend_setup *setup)
{
    reworker->host = setup->host;
    reworker->robot = setup->robot;
    reworker->committed_s = COMMITTED_S;
    reworker->draft = wend_trajectory_new();
    wend_body_init(&reworker->body, setup->robot);
}

void wend_reworker_free(wend_reworker *reworker)
{
    wend_trajectory_free(&reworker->draft);
}

wend_pose wend_cubic_between(wend_pose from, wend_pose to, double fraction)
{
    double cosine = cos(wend_wrap(to.yaw - from.yaw) / 4);
    double pace = wend_pose_distance(from, to) / (cosine * cosine);
    wend_point chord = {to.x - from.x, to.y - from.y};
    wend_point leaving = {pace * cos(from.yaw), pace * sin(from.yaw)};
    wend_point arriving = {pace * cos(to.yaw), pace * sin(to.yaw)};

    /* Hermite's weights for those three, and their derivatives. */
    double done = fraction, left = 1 - fraction;
    double at[] = {done * done * (3 - 2 * done), done * left * left, -done * done * left};
    double rate[] = {6 * done * left, left * (1 - 3 * done), done * (3 * done - 2)};
    return (wend_pose){from.x + at[0] * chord.x + at[1] * leaving.x + at[2] * arriving.x,
                       from.y + at[0] * chord.y + at[1] * leaving.y + at[2] * arriving.y,
                       atan2(rate[0] * chord.y + rate[1] * leaving.y + rate[2] * arriving.y,
                             rate[0] * chord.x + rate[1] * leaving.x + rate[2] * arriving.x),
                       from.z};
}

bool wend_is_drivable(const wend_robot *robot, const wend_collider *collider, wend_stretch stretch)
{
    for (uint32_t i = 1; i < stretch.count; i++) {
        wend_pose to = stretch.states[i].pose;
        if (wend_cell_at(&collider->world->grid, wend_position(to)) == WEND_OFF_GRID ||
            wend_step_fault(robot, stretch.states[i - 1].pose, to))
            return false;
    }
    return wend_stretch_is_free(collider, stretch);
}

static bool has_same_poses(wend_stretch a, wend_stretch b)
{
    for (uint32_t i = 0; i < a.count && a.count == b.count; i++) {
        wend_pose one = a.states[i].pose, other = b.states[i].pose;
        if (one.x != other.x || one.y != other.y || one.yaw != other.yaw)
            return false;
    }
    return a.count == b.count;
}

/* Where obstacles have got into the old shape's padding, half of it will do for the new. */
static bool may_replace(const wend_reworker *reworker, const wend_world *world, wend_stretch old,
                        wend_stretch fresh)
{
    wend_collider padded = {world, &reworker->body, world->padding};
    wend_collider pressed = {world, &reworker->body, world->padding / 2};
    return wend_is_drivable(reworker->robot, &padded, fresh) ||
           (!wend_stretch_is_free(&padded, old) &&
            wend_is_drivable(reworker->robot, &pressed, fresh));
}

static bool rests_between(wend_state before, wend_stretch stretch)
{
    return wend_next_stop((wend_state[]){before, stretch.states[0], stretch.states[1]}, 3, 0) == 1;
}

struct job {
    wend_reworker *reworker;
    wend_reshaper reshape;
    void *self;
    const wend_optimize_request *request;
    wend_trajectory *output;
    uint32_t committed; /* the last state that the robot is bound to pass */
    uint32_t written;   /* states of the input that the output has dealt with */
};

static bool keep_until(struct job *job, uint32_t end)
{
    uint32_t from = job->written;
    job->written = end;
    return wend_trajectory_append(job->output, job->request->input->states + from, end - from);
}

static bool rework_stretch(struct job *job, uint32_t first, uint32_t last)
{
    wend_reworker *reworker = job->reworker;
    if (last < first + 2 || reworker->host->should_stop(reworker->host) != WEND_OK)
        return true;
    const wend_world *world = job->request->world;
    const wend_state *states = job->request->input->states;
    wend_stretch old = {states + first, last - first + 1};
    int gear = first > 0 ? wend_step_gear(states[first - 1].pose, states[first].pose) : 0;
    if (!wend_trajectory_start(&reworker->draft, states[first].pose) ||
        !job->reshape(job->self, world, old, gear, &reworker->draft))
        return false;

    wend_stretch fresh = {reworker->draft.states, reworker->draft.count};
    if (fresh.count < 2 || has_same_poses(old, fresh) || !may_replace(reworker, world, old, fresh))
        return true;
    bool must_flow = first > 0 && first == job->committed && !rests_between(states[first - 1], old);
    if (must_flow && rests_between(states[first - 1], fresh))
        return true;
    if (!keep_until(job, first + 1))
        return false;
    job->written = last + 1;
    job->output->flags &= ~(uint32_t)WEND_TRAJECTORY_TIMED;
    return wend_trajectory_append(job->output, fresh.states + 1, fresh.count - 1);
}

static uint32_t last_committed(const wend_reworker *reworker, const wend_optimize_request *request)
{
    const wend_trajectory *path = request->input;
    double ahead = reworker->committed_s * wend_twist_speed(request->start_velocity);
    if (ahead == 0 || path->count < 2)
        return 0;
    /* The robot may be anywhere on the first step, so that one does not count. */
    uint32_t at = 1;
    for (; ahead > 0 && at + 1 < path->count; at++)
        ahead -= wend_pose_distance(path->states[at].pose, path->states[at + 1].pose);
    return at;
}

static bool rework_window(struct job *job)
{
    const wend_optimize_request *request = job->request;
    uint32_t first =
        request->window_first > job->committed ? request->window_first : job->committed;
    uint32_t last = request->input->count - 1;
    last = request->window_last < last ? request->window_last : last;
    for (uint32_t i = 0, before = 0; i < request->via_count; i++) {
        const wend_trajectory *input = request->input;
        uint32_t after = wend_find_passage(input->states, input->count, before, &request->via[i]);
        after -= after == input->count;
        before = after > 0 ? after - 1 : 0;
        if (!rework_stretch(job, first, before < last ? before : last))
            return false;
        first = after > first ? after : first;
    }
    return rework_stretch(job, first, last);
}

static bool is_to_be_left(const wend_reworker *reworker, const wend_optimize_request *request)
{
    const wend_world *world = request->world;
    const wend_trajectory *path = request->input;
    if (world->surface)
        return true;
    return world->mover_count > 0 && path->flags & WEND_TRAJECTORY_TIMED &&
           wend_stretch_is_free(&(wend_collider){world, &reworker->body, world->padding / 2},
                                (wend_stretch){path->states, path->count});
}

wend_status wend_rework(wend_reworker *reworker, wend_reshaper reshape, void *self,
                        const wend_optimize_request *request, wend_trajectory *output,
                        wend_error *error)
{
    struct job job = {reworker, reshape, self, request, output, last_committed(reworker, request),
                      0};
    output->flags = request->input->flags;
    if ((!is_to_be_left(reworker, request) && !rework_window(&job)) ||
        !keep_until(&job, request->input->count))
        return wend_out_of_memory(error);
    if (reworker->host->should_stop(reworker->host) == WEND_CANCELLED)
        return wend_fail(error, WEND_CANCELLED, "the optimizer was cancelled");

    for (uint32_t i = 0; i < output->count && output->flags != request->input->flags; i++) {
        output->states[i].velocity = (wend_twist){0};
        output->states[i].time = 0;
    }
    return WEND_OK;
}
