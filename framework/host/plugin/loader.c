#include "host/plugin/loader.h"

#include "host/locations.h"
#include "host/plugin/library.h"
#include "host/runtime.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/text.h>

wend_status search_path_make(wend_arena *arena, wend_list stack_folders, struct search_path *search,
                             wend_error *error)
{
    const char *variable = getenv("WEND_PLUGIN_PATH");
    char *rest = wend_arena_format(arena, "%s", variable ? variable : "");
    size_t most = (rest ? strlen(rest) : 0) + stack_folders.count + 1;
    *search = (struct search_path){wend_arena_array(arena, most, sizeof(char *)), 0};
    if (!rest || !search->folders)
        return wend_out_of_memory(error);

    /* To a shell an empty entry means the current folder, which is never searched unasked. */
    for (const char *folder; (folder = strsep(&rest, ":"));)
        if (*folder)
            search->folders[search->count++] = folder;
    for (uint32_t i = 0; i < stack_folders.count; i++)
        search->folders[search->count++] = ((const char *const *)stack_folders.items)[i];
    search->folders[search->count++] = shipped_plugin_folder();
    return WEND_OK;
}

/* A NULL name matches any. */
static bool matches(const struct plugin *plugin, int32_t kind, const char *name)
{
    return (kind == ANY_KIND || plugin->descriptor.kind == kind) &&
           (!name || strcmp(plugin->descriptor.name, name) == 0);
}

static const struct plugin *catalog_find(const struct catalog *catalog, int32_t kind,
                                         const char *name)
{
    for (size_t i = 0; i < catalog->count; i++)
        if (matches(&catalog->plugins[i], kind, name))
            return &catalog->plugins[i];
    return NULL;
}

static bool add_fault(struct catalog *catalog, const wend_error *fault)
{
    if (!WEND_RESERVE(catalog->faults, catalog->fault_capacity, catalog->fault_count + 1))
        return false;
    catalog->faults[catalog->fault_count++] = *fault;
    return true;
}

static bool add_plugin(struct catalog *catalog, struct plugin *plugin)
{
    if (!WEND_RESERVE(catalog->plugins, catalog->capacity, catalog->count + 1)) {
        plugin_close(plugin);
        return false;
    }
    catalog->plugins[catalog->count++] = *plugin;
    return true;
}

static bool scan_library(struct catalog *catalog, const char *path)
{
    for (uint32_t index = 0;; index++) {
        struct plugin plugin;
        wend_error fault;
        if (library_load(path, index, &plugin, &fault) != WEND_OK)
            return add_fault(catalog, &fault);
        if (!plugin.library)
            return true;
        if (catalog_find(catalog, plugin.descriptor.kind, plugin.descriptor.name))
            plugin_close(&plugin);
        else if (!add_plugin(catalog, &plugin))
            return false;
    }
}

wend_status catalog_scan(struct catalog *catalog, const struct search_path *search,
                         wend_error *error)
{
    wend_arena arena = {0};
    bool has_memory = true;
    for (size_t i = 0; i < search->count && has_memory; i++) {
        const char **names = list_folder(&arena, search->folders[i], ".so");
        for (has_memory = names != NULL; has_memory && *names; names++) {
            const char *path = wend_arena_format(&arena, "%s/%s", search->folders[i], *names);
            has_memory = path && scan_library(catalog, path);
        }
    }
    wend_arena_free(&arena);
    return has_memory ? WEND_OK : wend_out_of_memory(error);
}

void catalog_free(struct catalog *catalog)
{
    for (size_t i = 0; i < catalog->count; i++)
        plugin_close(&catalog->plugins[i]);
    free(catalog->plugins);
    free(catalog->faults);
    *catalog = (struct catalog){0};
}

/* Leaves `plugin` zero if the library holds no match. */
static wend_status open_in_library(const char *path, int32_t kind, const char *name,
                                   struct plugin *plugin, wend_error *error)
{
    for (uint32_t index = 0;; index++) {
        TRY(library_load(path, index, plugin, error));
        if (!plugin->library || matches(plugin, kind, name))
            return WEND_OK;
        plugin_close(plugin);
    }
}

static wend_status explain_absence(const struct catalog *catalog, int32_t kind, const char *name,
                                   wend_error *error)
{
    const struct plugin *namesake = catalog_find(catalog, ANY_KIND, name);
    if (namesake)
        return wend_fail(error, WEND_BAD_CONFIG, "\"%s\" is of kind %s, where kind %s is needed",
                         name, kind_name(namesake->descriptor.kind), kind_name(kind));

    wend_spelling spelling = {.word = name};
    for (size_t i = 0; i < catalog->count; i++)
        if (matches(&catalog->plugins[i], kind, NULL))
            wend_spelling_consider(&spelling, catalog->plugins[i].descriptor.name);
    wend_fail(error, WEND_BAD_CONFIG, "no %s is called \"%s\"; ", kind_name(kind), name);
    if (spelling.best)
        wend_error_append(error, "did you mean \"%s\"?", spelling.best);
    else
        wend_error_append(error, "see \"wend plugins\", or add its folder to WEND_PLUGIN_PATH");
    return WEND_BAD_CONFIG;
}

static wend_status open_by_name(const struct search_path *search, int32_t kind, const char *name,
                                struct plugin *plugin, wend_error *error)
{
    /* A file named after the plugin saves loading the rest. If it is broken, that is the answer:
     * quietly using another copy further along would hide it. */
    struct catalog catalog = {0};
    wend_status status = WEND_OK;
    for (size_t i = 0; i < search->count && status == WEND_OK && !plugin->library; i++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s.so", search->folders[i], name);
        if (is_file(path))
            status = open_in_library(path, kind, name, plugin, error);
        if (status != WEND_OK || plugin->library)
            break;
        status = catalog_scan(&catalog, &(struct search_path){&search->folders[i], 1}, error);
        const struct plugin *found = catalog_find(&catalog, kind, name);
        if (status == WEND_OK && found)
            status = plugin_share(found, plugin, error);
    }
    if (status == WEND_OK && !plugin->library)
        status = explain_absence(&catalog, kind, name, error);
    catalog_free(&catalog);
    return status;
}

bool is_library_path(const char *name)
{
    return strchr(name, '/') || wend_has_extension(name, ".so");
}

wend_status plugin_open(const struct search_path *search, int32_t kind, const char *name,
                        struct plugin *plugin, wend_error *error)
{
    *plugin = (struct plugin){0};
    if (!is_library_path(name))
        return open_by_name(search, kind, name, plugin, error);
    TRY(open_in_library(name, kind, NULL, plugin, error));
    return plugin->library
               ? WEND_OK
               : wend_fail(error, WEND_BAD_CONFIG, "%s: holds no %s", name, kind_name(kind));
}
