#include "host/plugin/instance.h"

#include "host/config/robot.h"
#include "host/world/map.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static struct instance *instance_of(const wend_host *host)
{
    return (struct instance *)host;
}

static struct instance *hold(const wend_host *host)
{
    struct instance *instance = instance_of(host);
    while (atomic_flag_test_and_set_explicit(&instance->busy, memory_order_acquire))
        continue;
    return instance;
}

static void let_go(struct instance *instance)
{
    atomic_flag_clear_explicit(&instance->busy, memory_order_release);
}

static void serve_log(const wend_host *host, int32_t level, const char *text)
{
    const struct instance *instance = instance_of(host);
    log_message(instance->services->logger, level, "%s: %s", instance_name(instance), text);
}

static double serve_now(const wend_host *host)
{
    (void)host;
    return wall_time();
}

static wend_status reason_to_stop(const struct instance *instance, uint64_t poll)
{
    /* A plugin that has changed since a recording may never come to the same end. */
    const double replay_patience_s = 60;
    const struct interruption *script = instance->script;
    bool is_stoppable = instance->cancelled || isfinite(instance->deadline);
    if (script && script->status != WEND_OK && is_stoppable && poll >= script->poll)
        return script->status;
    if (!script && instance->cancelled && atomic_load(instance->cancelled))
        return WEND_CANCELLED;
    return wall_time() >= instance->deadline + (script ? replay_patience_s : 0) ? WEND_TIMEOUT
                                                                                : WEND_OK;
}

static wend_status serve_should_stop(const wend_host *host)
{
    struct instance *instance = instance_of(host);
    uint64_t poll = atomic_fetch_add_explicit(&instance->polls, 1, memory_order_relaxed);
    wend_status status = reason_to_stop(instance, poll);
    if (status == WEND_OK)
        return WEND_OK;
    if (hold(host)->interruption.status == WEND_OK)
        instance->interruption = (struct interruption){poll, status};
    let_go(instance);
    return status;
}

static void serve_count(const wend_host *host, const char *name, double amount)
{
    struct instance *instance = hold(host);
    struct counters *counters = &instance->counters;
    const size_t longest = sizeof counters->items[0].name - 1;
    uint32_t at = 0;
    while (at < counters->count && strncmp(counters->items[at].name, name, longest) != 0)
        at++;
    if (at == counters->count && at < MAX_COUNTERS) {
        snprintf(counters->items[at].name, longest + 1, "%s", name);
        counters->items[counters->count++].value = 0;
    }
    if (at < counters->count && isfinite(amount))
        counters->items[at].value += amount;
    let_go(instance);
}

static wend_bool serve_is_watched(const wend_host *host)
{
    return instance_of(host)->sketch != NULL;
}

static void serve_draw(const wend_host *host, const char *overlay, int32_t style,
                       const wend_point *points, uint32_t count)
{
    struct instance *instance = hold(host);
    if (instance->sketch)
        sketch_add(instance->sketch, overlay, style, points, count);
    let_go(instance);
}

static wend_status serve_read_map(const wend_host *host, const char *path, const wend_map **map,
                                  wend_error *error)
{
    const struct services *services = instance_of(host)->services;
    struct archive *archive = services->archive;
    struct map *read = NULL;
    TRY(archive ? archive->read_map(archive, path, &read, error)
                : map_read(services, path, &read, error));
    size_t name_size = strlen(path) + 1;
    struct held_map *held = malloc(sizeof *held + name_size);
    if (!held) {
        map_free(read);
        return wend_out_of_memory(error);
    }
    memcpy(held->name, path, name_size);
    held->map = read;
    struct instance *instance = hold(host);
    held->next = instance->maps;
    instance->maps = held;
    let_go(instance);
    *map = &read->data;
    return WEND_OK;
}

static const void *serve_extension(const wend_host *host, const char *id)
{
    (void)host;
    (void)id;
    return NULL;
}

static const wend_host SERVICES = {
    .size = sizeof(wend_host),
    .log = serve_log,
    .now = serve_now,
    .should_stop = serve_should_stop,
    .count = serve_count,
    .is_watched = serve_is_watched,
    .draw = serve_draw,
    .read_map = serve_read_map,
    .extension = serve_extension,
};

static wend_status check_support(const struct component *component, const wend_robot *robot,
                                 wend_error *error)
{
    const wend_plugin *descriptor = &component->plugin.descriptor;
    if (!robot || descriptor->drives & WEND_DRIVE_BIT(robot->drive))
        return WEND_OK;
    wend_fail_at(error, WEND_UNSUPPORTED, component->place,
                 "%s \"%s\" does not support %s robots; it supports", kind_name(descriptor->kind),
                 descriptor->name, DRIVE_NAMES[robot->drive]);
    int listed = 0;
    for (int drive = 0; DRIVE_NAMES[drive]; drive++)
        if (descriptor->drives & WEND_DRIVE_BIT(drive))
            wend_error_append(error, "%s %s", listed++ ? " and" : "", DRIVE_NAMES[drive]);
    wend_error_append(error, "%s", listed ? "" : " none");
    return WEND_UNSUPPORTED;
}

static void release(struct instance *instance)
{
    while (instance->maps) {
        struct held_map *next = instance->maps->next;
        map_free(instance->maps->map);
        free(instance->maps);
        instance->maps = next;
    }
    plugin_close(&instance->plugin);
    free(instance);
}

wend_status instance_create(const struct component *component, const struct services *services,
                            const wend_robot *robot, struct instance **instance, wend_error *error)
{
    TRY(check_support(component, robot, error));
    struct instance *made = calloc(1, sizeof *made);
    if (!made)
        return wend_out_of_memory(error);
    made->host = SERVICES;
    made->services = services;
    made->deadline = INFINITY;
    atomic_flag_clear(&made->busy);

    const wend_plugin *descriptor = &component->plugin.descriptor;
    wend_setup setup = {sizeof setup, &made->host, robot, component->settings};
    wend_error cause = {""};
    made->plugin = component->plugin;
    wend_status status =
        made->plugin.library ? plugin_share(&component->plugin, &made->plugin, &cause) : WEND_OK;
    if (status == WEND_OK)
        status = instance_explain(made, descriptor->create(&setup, &made->self, &cause), &cause);
    if (status == WEND_OK) {
        *instance = made;
        return WEND_OK;
    }
    release(made);
    return wend_fail_at(error, status, component->place, "%s \"%s\": %s",
                        kind_name(descriptor->kind), descriptor->name, cause.text);
}

wend_status create_from_settings(const wend_setup *setup, void **self, wend_error *error)
{
    (void)error;
    *self = (void *)setup->settings;
    return WEND_OK;
}

void instance_destroy(struct instance *instance)
{
    if (!instance)
        return;
    instance->plugin.descriptor.destroy(instance->self);
    release(instance);
}

void instances_destroy(struct instance **instances, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        instance_destroy(instances[i]);
    free(instances);
}

void instance_begin(struct instance *instance, double deadline, const atomic_bool *cancelled)
{
    instance->deadline = deadline;
    instance->cancelled = cancelled;
    instance->counters.count = 0;
    instance->interruption = (struct interruption){0};
    atomic_store_explicit(&instance->polls, 0, memory_order_relaxed);
}

const void *instance_extension(const struct instance *instance, const char *id)
{
    const wend_plugin *descriptor = &instance->plugin.descriptor;
    return descriptor->extension ? descriptor->extension(instance->self, id) : NULL;
}

void instance_copy_extension(const struct instance *instance, const char *id, void *table,
                             size_t size)
{
    const void *given = instance_extension(instance, id);
    if (given)
        copy_sized(table, size, given);
    else
        memset(table, 0, size);
}

wend_status instance_explain(const struct instance *instance, wend_status status, wend_error *error)
{
    error->text[sizeof error->text - 1] = '\0';
    if (strcmp(wend_status_name(status), wend_status_name(-1)) == 0) {
        wend_error_prepend(error, "%s \"%s\" answered with the unknown status %d%s",
                           kind_name(instance->plugin.descriptor.kind), instance_name(instance),
                           status, error->text[0] ? ": " : "");
        return WEND_INVALID;
    }
    if (status != WEND_OK && error->text[0] == '\0')
        wend_fail(error, status, "%s \"%s\" answered %s",
                  kind_name(instance->plugin.descriptor.kind), instance_name(instance),
                  wend_status_name(status));
    return status;
}
