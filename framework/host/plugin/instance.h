/* A running plugin, and the host's side of its table of services. */
#ifndef HOST_PLUGIN_INSTANCE_H
#define HOST_PLUGIN_INSTANCE_H

#include "host/config/tree.h"
#include "host/plugin/loader.h"
#include "host/plugin/sketch.h"
#include "host/runtime.h"

#include <stdatomic.h>
#include <wend/kit/yaml.h>

/* What the instances of one stack share. It outlives them. */
struct services {
    struct logger logger;
    struct search_path search;
    double resolution;       /* for maps without a grid */
    struct archive *archive; /* in a replay, where the maps come from */
};

/* A plugin as a stack configures it. One that is built into the program has no library. */
struct component {
    struct plugin plugin;
    const void *settings;
    wend_place place;
    const wend_node *name; /* in the config, if it comes from one */
    bool is_isolated;      /* only ever a driver */
};

enum { MAX_COUNTERS = 8 };

struct counters {
    struct {
        char name[32];
        double value;
    } items[MAX_COUNTERS];
    uint32_t count;
};

/* When `should_stop` first said yes, by the count of times that it had been asked in the call. */
struct interruption {
    uint64_t poll;
    wend_status status; /* WEND_OK if it never did */
};

struct held_map {
    struct map *map;
    struct held_map *next;
    char name[];
};

struct instance {
    wend_host host; /* first, so that the table leads back to the instance */
    struct plugin plugin;
    void *self;
    const struct services *services;

    /* Of the current call. */
    double deadline;
    const atomic_bool *cancelled;
    struct sketch *sketch; /* NULL if nobody is looking */
    atomic_uint_least64_t polls;

    /* In a replay, it stops calls in place of the clock and the flag. Otherwise NULL. */
    const struct interruption *script;

    atomic_flag busy; /* guards the rest, and the sketch, against a plugin's own threads */
    struct counters counters;
    struct interruption interruption; /* of the current call */
    struct held_map *maps;
};

/* Refuses a robot that the plugin does not support. `robot` and the settings outlive it. */
wend_status instance_create(const struct component *component, const struct services *services,
                            const wend_robot *robot, struct instance **instance, wend_error *error);

/* The `create` of a built-in component whose `settings` are the instance itself. */
wend_status create_from_settings(const wend_setup *setup, void **self, wend_error *error);

/* NULL is fine. */
void instance_destroy(struct instance *instance);

/* Frees the malloc'd array too. */
void instances_destroy(struct instance **instances, uint32_t count);

/* Starts a call that `should_stop` may end. `cancelled` may be NULL. */
void instance_begin(struct instance *instance, double deadline, const atomic_bool *cancelled);

/* NULL if it has no such extension. */
const void *instance_extension(const struct instance *instance, const char *id);

/* Copies its table to one of `size` bytes. What it lacks, or all if there is none, is zero. */
void instance_copy_extension(const struct instance *instance, const char *id, void *table,
                             size_t size);

/* Makes sure that a plugin's failure comes with a sentence. */
wend_status instance_explain(const struct instance *instance, wend_status status,
                             wend_error *error);

static inline const char *instance_name(const struct instance *instance)
{
    return instance->plugin.descriptor.name;
}

static inline bool instance_can(const struct instance *instance, uint64_t capability)
{
    return instance->plugin.descriptor.capabilities & capability;
}

#endif
