/* How a plugin presents itself, whatever its kind.
 *
 * A library exports wend_plugin_entry and nothing else, and keeps no global state: several
 * instances may run at once. The host calls one instance from one thread at a time, except where a
 * function's comment says otherwise. */
#ifndef WEND_PLUGIN_H
#define WEND_PLUGIN_H

#include <wend/host.h>
#include <wend/parameter.h>
#include <wend/robot.h>

enum {
    WEND_KIND_PLANNER = 1,
    WEND_KIND_OPTIMIZER = 2,
    WEND_KIND_CONTROLLER = 3,
    WEND_KIND_LAYER = 4,
    WEND_KIND_DRIVER = 5,
    WEND_KIND_LOCALIZER = 6,
    WEND_KIND_RECOVERY = 7,
    WEND_KIND_READER = 8
};

/* What these point to outlives the instance, so it may keep the pointers. */
typedef struct wend_setup {
    uint32_t size;
    const wend_host *host;
    const wend_robot *robot; /* NULL for a reader */
    const void *settings;    /* the plugin's own struct, filled in and checked */
} wend_setup;

typedef struct wend_plugin {
    uint32_t size;
    uint16_t abi_major, abi_minor;
    int32_t kind;
    uint32_t drives;       /* the robots it supports; the host refuses the rest by name */
    uint64_t capabilities; /* listed in its kind's header */

    const char *name; /* as written in a stack; the file is best called NAME.so */
    const char *version;
    const char *vendor;
    const char *summary; /* one line */
    wend_parameter_table parameters;

    /* The wend_planner, wend_driver and so on that `kind` promises. */
    const void *functions;

    /* Makes an instance, or leaves nothing behind. It does not touch hardware.
     * [any thread; may block and allocate] */
    wend_status (*create)(const wend_setup *setup, void **self, wend_error *error);

    /* [any thread; may block] */
    void (*destroy)(void *self);

    /* Optional. The table of an optional ability by its id, "name/revision", or NULL.
     * [any thread; never blocks] */
    const void *(*extension)(void *self, const char *id);
} wend_plugin;

/* Opens a descriptor: `static const wend_plugin plugin = {WEND_PLUGIN_HEAD, .kind = ...};` */
#define WEND_PLUGIN_HEAD \
    .size = sizeof(wend_plugin), .abi_major = WEND_ABI_MAJOR, .abi_minor = WEND_ABI_MINOR

#ifdef __cplusplus
extern "C" {
#endif

/* The library's descriptors, from index 0 until NULL. They last as long as it is loaded.
 * [any thread; does nothing else] */
WEND_VISIBLE const wend_plugin *wend_plugin_entry(uint32_t index);

#ifdef __cplusplus
}
#endif

/* Defines the entry of a library that holds one plugin. */
#define WEND_EXPORT_PLUGIN(descriptor) \
    const wend_plugin *wend_plugin_entry(uint32_t index) \
    { \
        return index == 0 ? &(descriptor) : NULL; \
    }

#endif
