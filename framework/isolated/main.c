#include "isolated/isolated.h"

#include "host/drive/drivers.h"
#include "host/locations.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/socket.h>

void tell_host(struct isolated *isolated, struct codec *codec)
{
    pthread_mutex_lock(&isolated->sending);
    link_send(FIRST_SOCKET + RECORDS, codec);
    pthread_mutex_unlock(&isolated->sending);
}

void answer_host(struct isolated *isolated, wend_status status, const wend_error *error)
{
    struct answer answer = {status, *error, isolated->simulator.place != NULL,
                            isolated->console.size != 0};
    PUT_RECORD(&isolated->outbox, "ANSW", code_answer, &answer);
    tell_host(isolated, &isolated->outbox);
}

static void pass_on_log(void *isolated, int32_t level, const char *text)
{
    struct codec codec = {0};
    PUT_RECORD(&codec, "LOG ", code_log, &level, &text);
    tell_host(isolated, &codec);
    free(codec.bytes);
}

/* No other plugin is loaded here, another driver included. */
static wend_status keep_one_driver(struct config *config, uint32_t index, wend_error *error)
{
    const wend_node *driver = wend_node_find(&config->root, "driver");
    for (int32_t kind = 0; kind <= LAST_KIND; kind++)
        if (stack_key_of(kind))
            TRY(config_drop(config, stack_key_of(kind), error));
    return config_replace(config, "driver",
                          driver->kind == WEND_NODE_LIST ? &driver->items[index] : driver, error);
}

static wend_status receive_config(struct config *config, wend_error *error)
{
    struct message setup = {0};
    uint32_t index = 0;
    bool has_come = link_receive(FIRST_SOCKET + RECORDS, &setup, INFINITY) == RECEIVED;
    setup.body.arena = &config->arena;
    if (has_come)
        code_setup(&setup.body, &index, &config->root);
    bool is_understood = has_come && !setup.body.has_failed;
    message_free(&setup);
    if (!is_understood)
        return wend_fail(error, WEND_UNSUPPORTED,
                         "wend-driver is version " WEND_VERSION ", and its host is not; install "
                         "Wend again");
    return keep_one_driver(config, index, error);
}

static wend_status make_driver(struct isolated *isolated, wend_error *error)
{
    struct config config = {0};
    wend_stack *stack = NULL;
    wend_status status = receive_config(&config, error);
    if (status == WEND_OK)
        status = stack_open(&config, (struct logger){pass_on_log, isolated}, &stack, error);
    wend_arena_free(&config.arena);
    TRY(status);
    isolated->stack = stack;
    isolated->watchdog_s = stack->settings.guard.watchdog;
    TRY(instance_create(stack->components[WEND_KIND_DRIVER].items, &stack->services, &stack->robot,
                        &isolated->driver, error));
    isolated->simulator = simulator_of(isolated->driver);
    isolated->console = console_of(isolated->driver);
    return WEND_OK;
}

/* Whatever the driver starts in turn must not keep them open. */
static bool take_sockets(void)
{
    for (int socket = FIRST_SOCKET; socket < FIRST_SOCKET + SOCKET_COUNT; socket++)
        if (getsockopt(socket, SOL_SOCKET, SO_TYPE, &(int){0}, &(socklen_t){sizeof(int)}) != 0 ||
            fcntl(socket, F_SETFD, FD_CLOEXEC) != 0)
            return false;
    return true;
}

int main(int count, char **words)
{
    if (count != 3 || !take_sockets()) {
        fputs("wend-driver is started by Wend, for a driver with \"isolate: true\"\n", stderr);
        return 2;
    }
    adopt_shipped_folders(words[1], words[2]);

    /* The sentry reads it until the very end. */
    static struct isolated isolated = {
        .busy_since = INFINITY, .stop_at = INFINITY, .sending = PTHREAD_MUTEX_INITIALIZER};
    reserve_signals();
    pthread_t sentry;
    wend_error error = {""};
    wend_status status = pthread_create(&sentry, NULL, stand_sentry, &isolated) == 0
                             ? make_driver(&isolated, &error)
                             : wend_fail(&error, WEND_OUT_OF_MEMORY, "cannot start a thread");
    answer_host(&isolated, status, &error);
    if (status == WEND_OK)
        serve_requests(&isolated);
    instance_destroy(isolated.driver);
    stack_close(isolated.stack);
    return status == WEND_OK ? 0 : 1;
}
