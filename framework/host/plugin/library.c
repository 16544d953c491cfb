#include "host/plugin/library.h"

#include "host/config/parameters.h"
#include "host/runtime.h"

#include <dlfcn.h>
#include <elf.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_PLUGINS_IN_LIBRARY = 256 };

const char *kind_name(int32_t kind)
{
    static const char *const names[] = {"plugin", "planner",   "optimizer", "controller", "layer",
                                        "driver", "localizer", "recovery",  "reader"};
    return names[kind >= 0 && kind <= LAST_KIND ? kind : ANY_KIND];
}

/* Copies the table of functions, and says whether it has all that its kind must. */
static bool take_functions(struct plugin *plugin)
{
    const void *table = plugin->descriptor.functions;
    switch (plugin->descriptor.kind) {
    case WEND_KIND_PLANNER:
        copy_sized(&plugin->planner, sizeof plugin->planner, table);
        return plugin->planner.plan;
    case WEND_KIND_OPTIMIZER:
        copy_sized(&plugin->optimizer, sizeof plugin->optimizer, table);
        return plugin->optimizer.optimize;
    case WEND_KIND_CONTROLLER:
        copy_sized(&plugin->controller, sizeof plugin->controller, table);
        return plugin->controller.control;
    case WEND_KIND_LAYER:
        copy_sized(&plugin->layer, sizeof plugin->layer, table);
        return plugin->layer.mark || plugin->layer.shade;
    case WEND_KIND_DRIVER:
        copy_sized(&plugin->driver, sizeof plugin->driver, table);
        return plugin->driver.open && plugin->driver.close && plugin->driver.report &&
               plugin->driver.command && plugin->driver.stop && plugin->driver.emergency_stop;
    case WEND_KIND_LOCALIZER:
        copy_sized(&plugin->localizer, sizeof plugin->localizer, table);
        return plugin->localizer.reset && plugin->localizer.observe && plugin->localizer.estimate;
    case WEND_KIND_RECOVERY:
        copy_sized(&plugin->recovery, sizeof plugin->recovery, table);
        return plugin->recovery.recover;
    default:
        copy_sized(&plugin->reader, sizeof plugin->reader, table);
        return plugin->reader.claim && plugin->reader.read;
    }
}

static wend_status take_descriptor(struct plugin *plugin, const wend_plugin *given,
                                   wend_error *error)
{
    wend_plugin *own = &plugin->descriptor;
    copy_sized(own, sizeof *own, given);
    if (own->abi_major != WEND_ABI_MAJOR)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "built for ABI %u.%u, this host speaks %d.%d; rebuild it%s",
                         own->abi_major, own->abi_minor, WEND_ABI_MAJOR, WEND_ABI_MINOR,
                         own->abi_major > WEND_ABI_MAJOR ? " or upgrade wend" : "");
    if (own->kind <= ANY_KIND || own->kind > LAST_KIND)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "holds a plugin of kind %d, which this host does not know", own->kind);
    if (!own->name || !own->create || !own->destroy || !own->functions)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "its descriptor lacks a name, create, destroy or functions");
    if (!take_functions(plugin))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "lacks a function that every %s needs, or its table has no size",
                         kind_name(own->kind));
    own->version = own->version ? own->version : "";
    own->vendor = own->vendor ? own->vendor : "";
    own->summary = own->summary ? own->summary : "";
    return parameters_check(&own->parameters, error);
}

/* dlopen dies of SIGBUS on a library that ends early, as after an interrupted copy. The section
 * headers come last in the file, so they tell. */
static bool is_cut_short(const char *path)
{
    ElfW(Ehdr) header;
    struct stat facts;
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    bool is_ours = fread(&header, sizeof header, 1, file) == 1 &&
                   fstat(fileno(file), &facts) == 0 &&
                   memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_ehsize == sizeof header;
    fclose(file);
    return is_ours &&
           header.e_shoff + (uint64_t)header.e_shnum * header.e_shentsize > (uint64_t)facts.st_size;
}

static wend_status open_library(struct plugin *plugin, const char *path, wend_error *error)
{
    if (is_cut_short(path))
        return wend_fail(error, WEND_BAD_CONFIG, "is cut short; copy or build it again");
    /* Without a slash, dlopen would search the system's folders. */
    if (asprintf(&plugin->path, "%s%s", strchr(path, '/') ? "" : "./", path) < 0) {
        plugin->path = NULL;
        return wend_out_of_memory(error);
    }
    plugin->library = dlopen(plugin->path, RTLD_NOW | RTLD_LOCAL);
    if (plugin->library)
        return WEND_OK;
    const char *cause = dlerror();
    size_t length = strlen(plugin->path);
    if (strncmp(cause, plugin->path, length) == 0)
        cause += length + strspn(cause + length, ": ");
    return wend_fail(error, WEND_BAD_CONFIG, "cannot be loaded: %s", cause);
}

static wend_status load(const char *path, uint32_t index, struct plugin *plugin, wend_error *error)
{
    TRY(open_library(plugin, path, error));
    const wend_plugin *(*entry)(uint32_t) = NULL;
    void *symbol = dlsym(plugin->library, "wend_plugin_entry");
    memcpy(&entry, &symbol, sizeof entry);
    if (!entry)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "is not a Wend plugin: it does not export wend_plugin_entry");
    if (index == MAX_PLUGINS_IN_LIBRARY)
        return wend_fail(error, WEND_BAD_CONFIG, "its wend_plugin_entry never returns NULL");
    const wend_plugin *descriptor = entry(index);
    if (descriptor)
        return take_descriptor(plugin, descriptor, error);
    return index > 0 ? WEND_OK : wend_fail(error, WEND_BAD_CONFIG, "holds no plugin");
}

wend_status library_load(const char *path, uint32_t index, struct plugin *plugin, wend_error *error)
{
    *plugin = (struct plugin){0};
    wend_status status = load(path, index, plugin, error);
    if (status != WEND_OK)
        wend_error_prepend(error, "%s: ", path);
    if (status != WEND_OK || !plugin->descriptor.name)
        plugin_close(plugin);
    return status;
}

wend_status plugin_share(const struct plugin *from, struct plugin *to, wend_error *error)
{
    *to = *from;
    to->library = dlopen(from->path, RTLD_NOW | RTLD_NOLOAD);
    to->path = strdup(from->path);
    if (to->library && to->path)
        return WEND_OK;
    plugin_close(to);
    return wend_out_of_memory(error);
}

void plugin_close(struct plugin *plugin)
{
    if (plugin->library)
        dlclose(plugin->library);
    free(plugin->path);
    *plugin = (struct plugin){0};
}
