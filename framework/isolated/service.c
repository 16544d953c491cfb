/* The driver's control thread. Hardware is asked for news at a steady rate, and a simulator
 * whenever its time has passed. */
#include "isolated/isolated.h"

#include "host/drive/drivers.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <sys/socket.h>

/* Several times a control cycle, so that isolation adds little to the age of a report. */
static const double NEWS_EVERY_S = 0.005;

static void stop(struct isolated *isolated)
{
    isolated->driver->plugin.driver.stop(isolated->driver->self);
    atomic_store(&isolated->stop_at, INFINITY);
}

/* One that cannot even be copied goes as one of no kind, for the host to count and drop. */
static void put_frames(struct isolated *isolated)
{
    const struct instance *driver = isolated->driver;
    for (int i = 0; i < MAX_FRAMES_A_CYCLE && driver->plugin.driver.next_frame; i++) {
        wend_sensor_frame frame = {.size = sizeof frame};
        if (!driver->plugin.driver.next_frame(driver->self, &frame))
            return;
        if (!frame_is_readable(&frame))
            frame = (wend_sensor_frame){.kind = -1};
        PUT_RECORD(&isolated->outbox, frame.kind == WEND_SENSOR_GRID ? "GRID" : "SENS", code_frame,
                   &frame);
    }
}

static void put_orders(struct isolated *isolated)
{
    wend_console_order order = {.size = sizeof order};
    if (isolated->console.next_order &&
        isolated->console.next_order(isolated->driver->self, &order))
        PUT_RECORD(&isolated->outbox, "ORDR", code_bytes, &order, sizeof order);
}

/* A command that was refused since the last news takes the place of the report's own status. */
static void put_news(struct isolated *isolated)
{
    const struct instance *driver = isolated->driver;
    struct driver_state *state = &isolated->state;
    state->report = (wend_driver_report){.size = sizeof state->report};
    state->truth = (wend_simulator_truth){.size = sizeof state->truth};
    if (state->status == WEND_OK) {
        state->error.text[0] = '\0';
        state->status = instance_explain(
            driver, driver->plugin.driver.report(driver->self, &state->report, &state->error),
            &state->error);
    }
    state->made_at = wall_time();
    if (isolated->simulator.truth)
        isolated->simulator.truth(driver->self, &state->truth);
    PUT_RECORD(&isolated->outbox, "STAT", code_driver_state, state);
    state->status = WEND_OK;
    put_frames(isolated);
    put_orders(isolated);
}

static wend_status open_driver(struct isolated *isolated, bool is_held, wend_error *error)
{
    const struct instance *driver = isolated->driver;
    TRY(instance_explain(driver, driver->plugin.driver.open(driver->self, error), error));
    if (is_held)
        driver->plugin.driver.emergency_stop(driver->self, true);
    atomic_store(&isolated->is_open, true);
    return WEND_OK;
}

static wend_status place(struct isolated *isolated, const struct request *request,
                         wend_error *error)
{
    struct world_builder *builder = &isolated->stack->builder;
    struct message *scene = &isolated->scene;
    wend_map *map = NULL;
    if (link_receive(FIRST_SOCKET + RECORDS, scene, INFINITY) != RECEIVED ||
        !(map = wend_arena_array(&scene->arena, 1, sizeof *map)))
        return wend_out_of_memory(error);
    code_map(&scene->body, &(struct map_label){0}, map);
    if (scene->body.has_failed)
        return wend_out_of_memory(error);
    TRY(world_builder_reset(builder, map, error));
    wend_simulator_scene own = {sizeof own, world_builder_newest(builder), request->start,
                                request->seed};
    return instance_explain(isolated->driver,
                            isolated->simulator.place(isolated->driver->self, &own, error), error);
}

static void carry_out_and_answer(struct isolated *isolated, const struct request *request)
{
    wend_error error = {""};
    wend_status status = WEND_OK;
    isolated->state.releases = request->releases;
    if (request->kind == REQUEST_OPEN)
        status = open_driver(isolated, request->engaged, &error);
    else if (request->kind == REQUEST_PLACE)
        status = place(isolated, request, &error);
    else
        isolated->simulator.advance(isolated->driver->self, request->seconds);
    if (status == WEND_OK && atomic_load(&isolated->is_open))
        put_news(isolated);
    answer_host(isolated, status, &error);
}

static void pass_on_command(struct isolated *isolated, const wend_command *command)
{
    const struct instance *driver = isolated->driver;
    wend_error error = {""};
    wend_status status = instance_explain(
        driver, driver->plugin.driver.command(driver->self, command, &error), &error);
    atomic_store(&isolated->stop_at, wall_time() + command->watchdog_s);
    if (status == WEND_OK)
        return;
    stop(isolated);
    isolated->state.status = status;
    isolated->state.error = error;
}

static void carry_out(struct isolated *isolated, const struct request *request)
{
    const struct instance *driver = isolated->driver;
    if (request->kind == REQUEST_COMMAND) {
        pass_on_command(isolated, &request->command);
    } else if (request->kind == REQUEST_STOP) {
        stop(isolated);
    } else {
        driver->plugin.driver.emergency_stop(driver->self, request->engaged);
        isolated->state.releases = request->releases;
    }
}

static enum reception receive_request(struct request *request, double until)
{
    struct pollfd watch = {FIRST_SOCKET + REQUESTS, POLLIN};
    if (poll(&watch, 1, isfinite(until) ? (int)ceil(1000 * fmax(until - wall_time(), 0)) : -1) <= 0)
        return SILENCE;
    ssize_t size = recv(watch.fd, request, sizeof *request, 0);
    return size == sizeof *request ? RECEIVED : size < 0 && errno == EINTR ? SILENCE : CLOSED;
}

/* The watchdog is the driver's duty. It is kept here as well, for the driver that forgets it. */
static void tend_hardware(struct isolated *isolated, double *news_at)
{
    double now = wall_time();
    if (now + NEWS_EVERY_S >= atomic_load(&isolated->stop_at))
        stop(isolated);
    if (now < *news_at)
        return;
    put_news(isolated);
    tell_host(isolated, &isolated->outbox);
    *news_at = now + NEWS_EVERY_S;
}

static void serve_open_driver(struct isolated *isolated)
{
    bool is_hardware = !isolated->simulator.advance;
    struct request request;
    for (double news_at = is_hardware ? 0 : INFINITY;;) {
        atomic_store(&isolated->busy_since, INFINITY);
        enum reception reception = receive_request(&request, news_at);
        if (is_hardware)
            atomic_store(&isolated->busy_since, wall_time());
        if (reception == CLOSED)
            break;
        if (reception == RECEIVED && request.kind <= REQUEST_ADVANCE)
            carry_out_and_answer(isolated, &request);
        else if (reception == RECEIVED)
            carry_out(isolated, &request);
        if (is_hardware)
            tend_hardware(isolated, &news_at);
    }
    stop(isolated);
    atomic_store(&isolated->busy_since, INFINITY);
}

void serve_requests(struct isolated *isolated)
{
    struct request request;
    while (!atomic_load(&isolated->is_open)) {
        enum reception reception = receive_request(&request, INFINITY);
        if (reception == CLOSED)
            return;
        if (reception == RECEIVED && request.kind <= REQUEST_PLACE)
            carry_out_and_answer(isolated, &request);
    }
    pthread_t console;
    bool has_console = pthread_create(&console, NULL, serve_console, isolated) == 0;
    serve_open_driver(isolated);
    shutdown(FIRST_SOCKET + SHOWS, SHUT_RDWR);
    if (has_console)
        pthread_join(console, NULL);
    atomic_store(&isolated->is_open, false);
    isolated->driver->plugin.driver.close(isolated->driver->self);
}
