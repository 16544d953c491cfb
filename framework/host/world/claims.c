#include "host/world/claims.h"

#include "host/config/parameters.h"
#include "host/locations.h"
#include "host/plugin/library.h"

#include <stdlib.h>
#include <string.h>

/* The build lists the bundled libraries that hold no reader, so that they need not be loaded to
 * learn that. Any library that is not listed is asked. */
#define NON_READERS "non_readers.txt"

struct contest {
    const struct services *services;
    const wend_read_request *request;
    wend_arena *arena;
    wend_error *error;

    const char *tried; /* the readers' names, each with a space before it and a comma behind */
    struct instance *best;
    int32_t best_claim;
};

static wend_status create_reader(const struct contest *contest, const struct plugin *plugin,
                                 struct instance **reader, wend_error *error)
{
    const wend_parameter_table *table = &plugin->descriptor.parameters;
    void *settings = wend_arena_array(contest->arena, 1, table->settings_size);
    if (!settings)
        return wend_out_of_memory(error);
    TRY(parameters_read(&(struct parameter_reader){.arena = contest->arena, .error = error},
                        (struct section){plugin->descriptor.name, table, true}, NULL, settings));
    return instance_create(&(struct component){.plugin = *plugin, .settings = settings},
                           contest->services, NULL, reader, error);
}

/* As with any plugin, a reader hides later ones of its name. */
static wend_status ask_reader(struct contest *contest, const struct plugin *plugin)
{
    const char *entry = wend_arena_format(contest->arena, " %s,", plugin->descriptor.name);
    if (entry && strstr(contest->tried, entry))
        return WEND_OK;
    if (!entry ||
        !(contest->tried = wend_arena_format(contest->arena, "%s%s", contest->tried, entry)))
        return wend_out_of_memory(contest->error);

    struct instance *reader = NULL;
    wend_error fault;
    if (create_reader(contest, plugin, &reader, &fault) != WEND_OK || !reader) {
        log_message(contest->services->logger, WEND_LOG_WARNING, "%s", fault.text);
        return WEND_OK;
    }
    int32_t claim = reader->plugin.reader.claim(reader->self, contest->request);
    instance_destroy(claim > contest->best_claim ? contest->best : reader);
    if (claim > contest->best_claim) {
        contest->best_claim = claim;
        contest->best = reader;
    }
    return WEND_OK;
}

/* One that does not load is left for "wend plugins" to tell of. */
static wend_status ask_library(struct contest *contest, const char *path)
{
    struct plugin plugin;
    wend_error fault;
    for (uint32_t i = 0; library_load(path, i, &plugin, &fault) == WEND_OK && plugin.library; i++) {
        wend_status status =
            plugin.descriptor.kind == WEND_KIND_READER ? ask_reader(contest, &plugin) : WEND_OK;
        plugin_close(&plugin);
        TRY(status);
    }
    return WEND_OK;
}

static bool has_line(const char *text, const char *line)
{
    for (const char *at = text; at && (at = strstr(at, line)); at++)
        if ((at == text || at[-1] == '\n') && at[strlen(line)] == '\n')
            return true;
    return false;
}

static wend_status ask_folder(struct contest *contest, const char *folder)
{
    const char **names = list_folder(contest->arena, folder, ".so");
    const char *list_path = wend_arena_format(contest->arena, "%s/" NON_READERS, folder);
    if (!names || !list_path)
        return wend_out_of_memory(contest->error);
    wend_bytes list;
    wend_read_text(list_path, &list, &(wend_error){""});
    wend_status status = WEND_OK;
    for (; *names && status == WEND_OK; names++) {
        if (has_line(list.data, *names))
            continue;
        const char *path = wend_arena_format(contest->arena, "%s/%s", folder, *names);
        status = path ? ask_library(contest, path) : wend_out_of_memory(contest->error);
    }
    free(list.data);
    return status;
}

wend_status choose_reader(const struct services *services, const wend_read_request *request,
                          wend_arena *arena, struct instance **chosen, wend_error *error)
{
    struct contest contest = {services, request, arena, error, .tried = ""};
    wend_status status = WEND_OK;
    for (size_t i = 0; i < services->search.count && status == WEND_OK; i++)
        status = ask_folder(&contest, services->search.folders[i]);
    *chosen = contest.best;
    if (status != WEND_OK || *chosen)
        return status;
    wend_fail(error, WEND_BAD_FILE, "%s: is not a map that any reader knows; tried", request->path);
    if (*contest.tried)
        wend_error_append(error, "%.*s", (int)strlen(contest.tried) - 1, contest.tried);
    else
        wend_error_append(error, " none, as %s has no readers", shipped_plugin_folder());
    return WEND_BAD_FILE;
}
