/* Finding and loading plugins. There is no registry: each plugin holds its own library open. */
#ifndef HOST_PLUGIN_LOADER_H
#define HOST_PLUGIN_LOADER_H

#include <wend/controller.h>
#include <wend/driver.h>
#include <wend/kit/memory.h>
#include <wend/layer.h>
#include <wend/localizer.h>
#include <wend/optimizer.h>
#include <wend/planner.h>
#include <wend/reader.h>
#include <wend/recovery.h>

enum { ANY_KIND = 0, LAST_KIND = WEND_KIND_READER };

#define KIND_BIT(kind) (1U << (kind))

/* The tables are checked copies at the host's sizes, so whatever the plugin predates is zero. */
struct plugin {
    wend_plugin descriptor;
    union {
        wend_planner planner;
        wend_optimizer optimizer;
        wend_controller controller;
        wend_layer layer;
        wend_driver driver;
        wend_localizer localizer;
        wend_recovery recovery;
        wend_reader reader;
    };
    void *library;
    char *path;
};

/* Folders in the order they are searched. */
struct search_path {
    const char **folders;
    size_t count;
};

/* WEND_PLUGIN_PATH, then a stack's own folders, then the shipped one. */
wend_status search_path_make(wend_arena *arena, wend_list stack_folders, struct search_path *search,
                             wend_error *error);

const char *kind_name(int32_t kind);

/* Whether a plugin is given by the path of its library, and not by its name. */
bool is_library_path(const char *name);

/* Loads the plugin of a kind, or of ANY_KIND, by its name or by the path of its library. */
wend_status plugin_open(const struct search_path *search, int32_t kind, const char *name,
                        struct plugin *plugin, wend_error *error);

/* Another hold on the same plugin. */
wend_status plugin_share(const struct plugin *from, struct plugin *to, wend_error *error);

/* A plugin that is all zero is fine. */
void plugin_close(struct plugin *plugin);

/* Everything on a search path. Starts out zero. */
struct catalog {
    struct plugin *plugins; /* without those hidden by an earlier one of the same kind and name */
    size_t count, capacity;
    wend_error *faults; /* of libraries that would not load */
    size_t fault_count, fault_capacity;
};

wend_status catalog_scan(struct catalog *catalog, const struct search_path *search,
                         wend_error *error);
void catalog_free(struct catalog *catalog);

#endif
