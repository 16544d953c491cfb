#include "host/isolation/supervisor.h"

#include <math.h>
#include <stdlib.h>
#include <sys/socket.h>

/* How long a driver may take to be made or opened, to simulate a step, and to close. */
static const double OPENING_S = 60, STEPPING_S = 10, CLOSING_S = 5;

/* The process gives up on a hung call after the watchdog time. This is for when it cannot. */
static const double SILENCE_GRACE_S = 0.25;

static const double RETRY_PAUSE_S = 1, LOOK_UP_EVERY_S = 0.25;

bool supervisor_request(const struct supervisor *supervisor, struct request request)
{
    return send(supervisor->process.sockets[REQUESTS], &request, sizeof request,
                MSG_DONTWAIT | MSG_NOSIGNAL) == sizeof request;
}

static bool is_alarming(const struct driver_state *state)
{
    return state->status != WEND_OK ||
           (state->report.health != WEND_HEALTH_OK && state->report.health != WEND_HEALTH_DEGRADED);
}

/* Reports come faster than they are read, so one with bad news waits until it has been. */
static void hear_state(struct supervisor *supervisor, struct codec *body)
{
    struct driver_state state = {.report.size = sizeof state.report};
    code_driver_state(body, &state);
    pthread_mutex_lock(&supervisor->lock);
    bool starts_over =
        state.status == WEND_OK && seam_join(&supervisor->seam, &state.report, state.made_at);
    state.truth.time += supervisor->seam.time_shift;
    if (supervisor->simulates || !supervisor->is_state_unread || !is_alarming(&supervisor->state))
        supervisor->state = state;
    supervisor->is_state_unread = atomic_load(&supervisor->condition) == DRIVER_IS_UP;
    pthread_mutex_unlock(&supervisor->lock);
    if (starts_over)
        log_message(supervisor->logger, WEND_LOG_WARNING,
                    "the odometry of driver \"%s\" has started over; check the robot's pose before "
                    "resuming",
                    supervisor->name);
}

static bool read_frame(const struct supervisor *supervisor, struct codec *body,
                       struct queued_frame *slot)
{
    wend_arena_free(&slot->arena);
    slot->frame = (wend_sensor_frame){.size = sizeof slot->frame};
    body->arena = &slot->arena;
    code_frame(body, &slot->frame);
    slot->frame.stamp += supervisor->seam.time_shift;
    return !body->has_failed;
}

static void hear_frame(struct supervisor *supervisor, struct codec *body)
{
    size_t heard = atomic_load(&supervisor->frames_heard);
    if (heard - atomic_load(&supervisor->frames_taken) < QUEUED_FRAMES - 1 &&
        atomic_load(&supervisor->condition) == DRIVER_IS_UP &&
        read_frame(supervisor, body, &supervisor->frames[heard % QUEUED_FRAMES]))
        atomic_store(&supervisor->frames_heard, heard + 1);
}

static void hear_grid(struct supervisor *supervisor, struct codec *body)
{
    if (read_frame(supervisor, body, &WEND_DRAFT(supervisor->grids)))
        wend_rota_post(&supervisor->grids.rota);
}

static void hear_order(struct supervisor *supervisor, struct codec *body)
{
    pthread_mutex_lock(&supervisor->lock);
    if (supervisor->orders_heard - supervisor->orders_taken == QUEUED_ORDERS)
        supervisor->orders_taken++;
    code_bytes(body, &supervisor->orders[supervisor->orders_heard++ % QUEUED_ORDERS],
               sizeof(wend_console_order));
    pthread_mutex_unlock(&supervisor->lock);
}

static void hear_log(const struct supervisor *supervisor, struct codec *body)
{
    int32_t level = 0;
    const char *text = NULL;
    code_log(body, &level, &text);
    log_message(supervisor->logger, level, "%s", text);
}

/* Leaves an "ANSW" for the caller. A process that talks nonsense is as good as gone. */
static enum reception hear(struct supervisor *supervisor, double patience)
{
    struct message *message = &supervisor->message;
    enum reception reception =
        link_receive(supervisor->process.sockets[RECORDS], message, patience);
    if (reception != RECEIVED)
        return reception;
    if (message_is(message, "STAT"))
        hear_state(supervisor, &message->body);
    else if (message_is(message, "GRID"))
        hear_grid(supervisor, &message->body);
    else if (message_is(message, "SENS"))
        hear_frame(supervisor, &message->body);
    else if (message_is(message, "ORDR"))
        hear_order(supervisor, &message->body);
    else if (message_is(message, "LOG "))
        hear_log(supervisor, &message->body);
    else if (!message_is(message, "ANSW"))
        return CLOSED;
    return message->body.has_failed ? CLOSED : RECEIVED;
}

static wend_status note_loss(struct supervisor *supervisor, enum reception reception,
                             wend_error *error)
{
    wend_error how;
    process_end(&supervisor->process, &how);
    wend_fail(error, WEND_OK, "driver \"%s\" %s", supervisor->name,
              reception == SILENCE ? "hung" : how.text);
    if (atomic_load(&supervisor->condition) == DRIVER_IS_DOWN)
        return WEND_DEVICE_FAULT;
    pthread_mutex_lock(&supervisor->lock);
    atomic_store(&supervisor->condition, DRIVER_IS_DOWN);
    supervisor->mishap = *error;
    supervisor->is_mishap_unread = true;
    supervisor->is_state_unread = false;
    pthread_mutex_unlock(&supervisor->lock);
    log_message(supervisor->logger, WEND_LOG_ERROR, "%s; restarting it", error->text);
    return WEND_DEVICE_FAULT;
}

static wend_status await_answer(struct supervisor *supervisor, double patience, wend_error *error)
{
    for (double limit = wall_time() + patience;;) {
        enum reception reception = hear(supervisor, LOOK_UP_EVERY_S);
        if (reception == RECEIVED && message_is(&supervisor->message, "ANSW"))
            break;
        if (reception == CLOSED)
            return note_loss(supervisor, CLOSED, error);
        if (wall_time() > limit || atomic_load(&supervisor->must_quit))
            return note_loss(supervisor, SILENCE, error);
    }
    code_answer(&supervisor->message.body, &supervisor->answer);
    *error = supervisor->answer.error;
    return supervisor->answer.status;
}

wend_status supervisor_start(struct supervisor *supervisor, wend_error *error)
{
    pthread_mutex_lock(&supervisor->showing);
    wend_status status = process_start(&supervisor->process, error);
    pthread_mutex_unlock(&supervisor->showing);
    TRY(status);
    struct codec kept = supervisor->setup;
    link_send(supervisor->process.sockets[RECORDS], &kept);
    return await_answer(supervisor, OPENING_S, error);
}

static void send_map(const struct supervisor *supervisor)
{
    struct codec codec = {0};
    wend_map map = *supervisor->map;
    PUT_RECORD(&codec, "SCEN", code_map, &(struct map_label){0}, &map);
    link_send(supervisor->process.sockets[RECORDS], &codec);
    free(codec.bytes);
}

/* Whatever goes wrong with the sending shows in the waiting. */
wend_status supervisor_ask(struct supervisor *supervisor, struct request request, wend_error *error)
{
    request.releases = atomic_load(&supervisor->releases);
    request.seed = supervisor->seed;
    supervisor_request(supervisor, request);
    if (request.kind == REQUEST_PLACE)
        send_map(supervisor);
    return await_answer(supervisor, request.kind == REQUEST_ADVANCE ? STEPPING_S : OPENING_S,
                        error);
}

static wend_status restart(struct supervisor *supervisor, wend_error *error)
{
    pthread_mutex_lock(&supervisor->lock);
    seam_tear(&supervisor->seam);
    struct request placing = {REQUEST_PLACE, .start = supervisor->state.truth.pose};
    pthread_mutex_unlock(&supervisor->lock);
    TRY(supervisor_start(supervisor, error));
    if (supervisor->simulates)
        TRY(supervisor_ask(supervisor, placing, error));
    return supervisor_ask(supervisor, (struct request){REQUEST_OPEN, .engaged = true}, error);
}

void supervisor_revive(struct supervisor *supervisor)
{
    if (atomic_load(&supervisor->condition) != DRIVER_IS_DOWN || wall_time() < supervisor->retry_at)
        return;
    wend_error error;
    wend_status status = restart(supervisor, &error);
    supervisor->retry_at = wall_time() + RETRY_PAUSE_S;
    if (status == WEND_OK) {
        atomic_store(&supervisor->condition, DRIVER_IS_HELD);
        log_message(supervisor->logger, WEND_LOG_WARNING,
                    "driver \"%s\" is back, and holds the vehicle until it is told to resume",
                    supervisor->name);
    } else if (!atomic_load(&supervisor->must_quit)) {
        log_message(supervisor->logger, WEND_LOG_ERROR, "the restart failed: %s", error.text);
        supervisor_dismiss(supervisor);
    }
}

void supervisor_listen(struct supervisor *supervisor)
{
    if (atomic_load(&supervisor->condition) != DRIVER_IS_DOWN) {
        enum reception reception = hear(supervisor, supervisor->watchdog_s + SILENCE_GRACE_S);
        if (reception != RECEIVED)
            note_loss(supervisor, reception, &(wend_error){""});
        return;
    }
    sleep_until(fmin(supervisor->retry_at, wall_time() + LOOK_UP_EVERY_S));
    supervisor_revive(supervisor);
}

void supervisor_dismiss(struct supervisor *supervisor)
{
    atomic_store(&supervisor->condition, DRIVER_IS_DOWN);
    if (supervisor->process.id == 0)
        return;
    shutdown(supervisor->process.sockets[REQUESTS], SHUT_WR);
    for (double limit = wall_time() + CLOSING_S; wall_time() < limit;)
        if (hear(supervisor, CLOSING_S) != RECEIVED)
            break;
    process_end(&supervisor->process, &(wend_error){""});
}
