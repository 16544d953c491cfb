#include "cli/command.h"
#include "host/plugin/loader.h"

#include <string.h>
#include <wend/kit/geometry.h>

static const struct option OPTIONS[] = {{0}};

static void print_catalog(const struct catalog *catalog)
{
    int width = 0;
    for (size_t i = 0; i < catalog->count; i++)
        width = wend_clamp_int((int)strlen(catalog->plugins[i].descriptor.name), width, 40);
    for (int32_t kind = ANY_KIND + 1; kind <= LAST_KIND; kind++) {
        for (size_t i = 0; i < catalog->count; i++) {
            const wend_plugin *plugin = &catalog->plugins[i].descriptor;
            if (plugin->kind == kind)
                printf("%-10s  %-*s  %s\n", kind_name(kind), width, plugin->name, plugin->summary);
        }
    }
    for (size_t i = 0; i < catalog->fault_count; i++)
        terminal_print("warning: ", catalog->faults[i].text);
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    struct search_path search;
    struct catalog catalog = {0};
    TRY(search_path_make(&arguments->arena, (wend_list){0}, &search, error));
    wend_status status = catalog_scan(&catalog, &search, error);
    if (status == WEND_OK)
        print_catalog(&catalog);
    catalog_free(&catalog);
    return status;
}

const struct command PLUGINS_COMMAND = {
    .name = "plugins",
    .summary = "list the plugins that can be found",
    .details = "Lists the plugins in WEND_PLUGIN_PATH and in the installed folder, and says why "
               "any library there\n"
               "does not load. A stack's own plugin_path is searched between the two.",
    .options = OPTIONS,
    .examples = "  wend plugins\n"
                "  WEND_PLUGIN_PATH=my_planner/build wend plugins\n",
    .run = run,
};
