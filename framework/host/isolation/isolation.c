/* The stand-in: a driver's tables, whose calls go to the supervisor. */
#include "host/isolation/isolation.h"

#include "host/isolation/supervisor.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <wend/kit/geometry.h>

struct stand_in {
    struct supervisor supervisor; /* first, so that either leads to the other */
    pthread_t listener;
    bool has_listener;
};

static void *listen_until_closed(void *self)
{
    struct supervisor *supervisor = self;
    use_plain_locale();
    while (!atomic_load(&supervisor->must_quit))
        supervisor_listen(supervisor);
    return NULL;
}

static wend_status open_driver(void *self, wend_error *error)
{
    struct stand_in *stand_in = self;
    struct supervisor *supervisor = self;
    atomic_store(&supervisor->condition, supervisor->simulates ? DRIVER_IS_UP : DRIVER_IS_DOWN);
    TRY(supervisor_ask(supervisor, (struct request){REQUEST_OPEN}, error));
    atomic_store(&supervisor->condition, DRIVER_IS_UP);
    if (supervisor->simulates)
        return WEND_OK;
    stand_in->has_listener =
        pthread_create(&stand_in->listener, NULL, listen_until_closed, supervisor) == 0;
    return stand_in->has_listener ? WEND_OK
                                  : wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a thread");
}

static void close_driver(void *self)
{
    struct stand_in *stand_in = self;
    atomic_store(&stand_in->supervisor.must_quit, true);
    if (stand_in->has_listener)
        pthread_join(stand_in->listener, NULL);
    stand_in->has_listener = false;
    supervisor_dismiss(&stand_in->supervisor);
}

static const char *const SEQUELS[] = {[DRIVER_IS_DOWN] = "is being restarted",
                                      [DRIVER_IS_HELD] =
                                          "was restarted; release the emergency stop to resume",
                                      [DRIVER_IS_UP] = "was restarted"};

/* A mishap is told at least once, so that the mission ends however soon the release comes. */
static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    struct supervisor *supervisor = self;
    pthread_mutex_lock(&supervisor->lock);
    struct driver_state state = supervisor->state;
    int condition = atomic_load(&supervisor->condition);
    if (condition != DRIVER_IS_UP || supervisor->is_mishap_unread)
        state.status = wend_fail(&state.error, WEND_DEVICE_FAULT, "%s, and %s",
                                 supervisor->mishap.text, SEQUELS[condition]);
    supervisor->is_state_unread = supervisor->is_mishap_unread = false;
    pthread_mutex_unlock(&supervisor->lock);

    /* Hardware's clock runs on while no news comes, so that old news is seen to be old. */
    if (!supervisor->simulates)
        state.report.now += wall_time() - state.made_at;

    /* A report that crossed the release must not end the mission that follows it. */
    if (state.report.health == WEND_HEALTH_EMERGENCY_STOP &&
        state.releases != atomic_load(&supervisor->releases))
        state.report.health = WEND_HEALTH_DEGRADED;
    *report = state.report;
    *error = state.error;
    return state.status;
}

/* If the driver refuses it, the next report says so. */
static wend_status command(void *self, const wend_command *command, wend_error *error)
{
    struct supervisor *supervisor = self;
    if (atomic_load(&supervisor->condition) == DRIVER_IS_UP &&
        supervisor_request(supervisor, (struct request){REQUEST_COMMAND, .command = *command}))
        return WEND_OK;
    return wend_fail(error, WEND_DEVICE_FAULT, "the process of driver \"%s\" takes no commands",
                     supervisor->name);
}

static void stop(void *self)
{
    struct supervisor *supervisor = self;
    if (atomic_load(&supervisor->condition) == DRIVER_IS_UP)
        supervisor_request(supervisor, (struct request){REQUEST_STOP});
}

/* A driver that is down comes back with its emergency stop engaged, whatever was asked since. */
static void emergency_stop(void *self, wend_bool engaged)
{
    struct supervisor *supervisor = self;
    if (atomic_load(&supervisor->condition) == DRIVER_IS_DOWN)
        return;
    uint32_t releases = atomic_fetch_add(&supervisor->releases, !engaged) + !engaged;
    supervisor_request(supervisor, (struct request){REQUEST_EMERGENCY_STOP, engaged, releases});
    if (!engaged)
        atomic_compare_exchange_strong(&supervisor->condition, &(int){DRIVER_IS_HELD},
                                       DRIVER_IS_UP);
}

static wend_bool next_frame(void *self, wend_sensor_frame *frame)
{
    struct supervisor *supervisor = self;
    if (wend_rota_collect(&supervisor->grids.rota)) {
        *frame = WEND_COLLECTED(supervisor->grids).frame;
        return true;
    }
    size_t taken = atomic_load(&supervisor->frames_taken);
    if (taken == atomic_load(&supervisor->frames_heard))
        return false;
    *frame = supervisor->frames[taken % QUEUED_FRAMES].frame;
    atomic_store(&supervisor->frames_taken, taken + 1);
    return true;
}

static wend_status place(void *self, const wend_simulator_scene *scene, wend_error *error)
{
    struct supervisor *supervisor = self;
    supervisor->map = ((const struct mapped_scene *)scene)->map;
    supervisor->seed = scene->seed;
    pthread_mutex_lock(&supervisor->lock);
    supervisor->seam = (struct seam){0};
    pthread_mutex_unlock(&supervisor->lock);
    atomic_store(&supervisor->frames_taken, atomic_load(&supervisor->frames_heard));
    return supervisor_ask(supervisor, (struct request){REQUEST_PLACE, .start = scene->start},
                          error);
}

static void advance(void *self, double seconds)
{
    struct supervisor *supervisor = self;
    if (atomic_load(&supervisor->condition) != DRIVER_IS_DOWN)
        supervisor_ask(supervisor, (struct request){REQUEST_ADVANCE, .seconds = seconds},
                       &(wend_error){""});
    supervisor_revive(supervisor);
}

static void truth(void *self, wend_simulator_truth *truth)
{
    *truth = ((const struct supervisor *)self)->state.truth;
}

static wend_bool next_order(void *self, wend_console_order *order)
{
    struct supervisor *supervisor = self;
    pthread_mutex_lock(&supervisor->lock);
    bool has_one = supervisor->orders_taken < supervisor->orders_heard;
    if (has_one)
        *order = supervisor->orders[supervisor->orders_taken++ % QUEUED_ORDERS];
    pthread_mutex_unlock(&supervisor->lock);
    return has_one;
}

/* After a record that went only in part, nothing that follows would make sense. */
static void show(struct supervisor *supervisor, struct codec *codec)
{
    pthread_mutex_lock(&supervisor->showing);
    int socket = supervisor->process.sockets[SHOWS];
    if (!codec->has_failed && atomic_load(&supervisor->condition) != DRIVER_IS_DOWN &&
        !link_send(socket, codec))
        shutdown(socket, SHUT_WR);
    pthread_mutex_unlock(&supervisor->showing);
    free(codec->bytes);
}

static void show_route(void *self, const wend_pose *poses, uint32_t count)
{
    struct codec codec = {0};
    PUT_RECORD(&codec, "ROUT", code_poses, &poses, &count);
    show(self, &codec);
}

static void show_costs(void *self, const wend_grid *grid, const uint8_t *costs)
{
    struct codec codec = {0};
    PUT_RECORD(&codec, "COST", code_costs, (wend_grid *)grid, &costs);
    show(self, &codec);
}

static void show_odometry_frame(void *self, const wend_pose *frame)
{
    struct supervisor *supervisor = self;
    pthread_mutex_lock(&supervisor->lock);
    wend_pose own = wend_compose(*frame, supervisor->seam.odometry_frame);
    pthread_mutex_unlock(&supervisor->lock);
    struct codec codec = {0};
    PUT_RECORD(&codec, "FRAM", code_bytes, &own, sizeof own);
    show(supervisor, &codec);
}

static const void *extension(void *self, const char *id)
{
    static const wend_simulator simulator = {sizeof simulator, place, advance, truth};
    static const wend_console console = {sizeof console, next_order, show_route, show_costs,
                                         show_odometry_frame};
    const struct stand_in *stand_in = self;
    if (strcmp(id, WEND_EXT_SIMULATOR) == 0 && stand_in->supervisor.simulates)
        return &simulator;
    return strcmp(id, WEND_EXT_CONSOLE) == 0 && stand_in->supervisor.has_console ? &console : NULL;
}

static void destroy(void *self)
{
    struct supervisor *supervisor = self;
    close_driver(self);
    process_free(&supervisor->process);
    message_free(&supervisor->message);
    for (int i = 0; i < QUEUED_FRAMES; i++)
        wend_arena_free(&supervisor->frames[i].arena);
    for (size_t i = 0; i < WEND_COUNT(supervisor->grids.slots); i++)
        wend_arena_free(&supervisor->grids.slots[i].arena);
    free(supervisor->setup.bytes);
    pthread_mutex_destroy(&supervisor->lock);
    pthread_mutex_destroy(&supervisor->showing);
    free(self);
}

wend_status isolation_create(const wend_stack *stack, uint32_t index, struct instance **instance,
                             wend_error *error)
{
    struct stand_in *made = calloc(1, sizeof *made);
    if (!made)
        return wend_out_of_memory(error);
    wend_rota_reset(&made->supervisor.grids.rota);
    const struct component *real = &stack->components[WEND_KIND_DRIVER].items[index];
    struct component component = {
        .plugin = {real->plugin.descriptor,
                   .driver = {sizeof(wend_driver), open_driver, close_driver, report, command, stop,
                              emergency_stop, next_frame}},
        .settings = made,
        .place = real->place};
    component.plugin.descriptor.create = create_from_settings;
    component.plugin.descriptor.destroy = destroy;
    component.plugin.descriptor.extension = extension;

    struct supervisor *supervisor = &made->supervisor;
    supervisor->name = real->plugin.descriptor.name;
    supervisor->logger = stack->services.logger;
    supervisor->watchdog_s = stack->settings.guard.watchdog;
    supervisor->process = process_new();
    pthread_mutex_init(&supervisor->lock, NULL);
    pthread_mutex_init(&supervisor->showing, NULL);
    wend_node root = stack->config.root;
    PUT_RECORD(&supervisor->setup, "SETU", code_setup, &index, &root);

    wend_status status = supervisor->setup.has_failed ? wend_out_of_memory(error)
                                                      : supervisor_start(supervisor, error);
    supervisor->simulates = supervisor->answer.simulates;
    supervisor->has_console = supervisor->answer.has_console;
    if (status == WEND_OK)
        status = instance_create(&component, &stack->services, &stack->robot, instance, error);
    if (status != WEND_OK)
        destroy(made);
    return status;
}
