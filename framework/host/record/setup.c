#include "host/record/setup.h"

#include "host/locations.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

void name_recording(const wend_stack *stack, const char *kind, char path[static PATH_MAX])
{
    /* Of the whole process, since its stacks may share a folder. */
    static atomic_uint count;
    const char *folder = stack->settings.record.folder;
    char date[32] = "";
    struct tm parts;
    if (gmtime_r(&(time_t){time(NULL)}, &parts))
        strftime(date, sizeof date, "%Y%m%dT%H%M%SZ", &parts);
    mkdir(folder, 0777);
    snprintf(path, PATH_MAX, "%s/%s-%s-%ld-%04u.wend", folder, kind, date, (long)getpid(),
             atomic_fetch_add(&count, 1));
}

static void put_versions(struct codec *codec, const wend_stack *stack)
{
    wend_error versions = {"wend " WEND_VERSION};
    for (int kind = 0; kind <= LAST_KIND; kind++) {
        for (uint32_t i = 0; i < stack->components[kind].count; i++) {
            const wend_plugin *plugin = &stack->components[kind].items[i].plugin.descriptor;
            wend_error_append(&versions, ", %s %s", plugin->name,
                              plugin->version ? plugin->version : "");
        }
    }
    PUT_RECORD(codec, "INFO", code_text, &(const char *){versions.text});
}

static bool is_name_of(const wend_node *node, const struct component *component)
{
    return component->name && node->key && strcmp(node->key, "plugin") == 0 &&
           strcmp(node->text, component->name->text) == 0;
}

/* A plugin goes by its own name, even if the stack gives the path of its library. */
static const char *text_to_record(const wend_stack *stack, const wend_node *node)
{
    for (int kind = 0; kind <= LAST_KIND; kind++)
        for (uint32_t i = 0; i < stack->components[kind].count; i++)
            if (is_name_of(node, &stack->components[kind].items[i]))
                return stack->components[kind].items[i].plugin.descriptor.name;
    return node->text;
}

static void rename_plugins(const wend_stack *stack, wend_node *node)
{
    node->text = text_to_record(stack, node);
    for (uint32_t i = 0; i < node->count; i++)
        rename_plugins(stack, (wend_node *)&node->items[i]);
}

static void put_tree(struct codec *codec, const wend_stack *stack)
{
    struct config copy;
    if (config_copy(&stack->config, &copy, &(wend_error){""}) == WEND_OK) {
        rename_plugins(stack, &copy.root);
        PUT_RECORD(codec, "CONF", code_node, &copy.root);
    } else {
        codec->has_failed = true;
    }
    wend_arena_free(&copy.arena);
}

static void put_file(struct codec *codec, const wend_stack *stack, const char *path)
{
    wend_bytes bytes = {0};
    wend_error error = {"it is not a file"};
    if (is_file(path) && wend_read_bytes(path, &bytes, &error) == WEND_OK)
        PUT_RECORD(codec, "FILE", code_attachment,
                   &(struct attachment){path, bytes.data, (uint32_t)bytes.size});
    else
        log_message(stack->services.logger, WEND_LOG_WARNING, "the recording lacks %s: %s", path,
                    error.text);
    free(bytes.data);
}

void put_config(struct codec *codec, const wend_stack *stack)
{
    put_versions(codec, stack);
    put_tree(codec, stack);
    for (const struct named_file *file = stack->config.files; file; file = file->next)
        put_file(codec, stack, file->path);
}

void put_setup(struct codec *codec, const wend_stack *stack)
{
    put_file_head(codec);
    put_config(codec, stack);
}

void put_map(struct codec *codec, uint32_t role, const char *name, const struct map *map)
{
    wend_map data = map->data;
    PUT_RECORD(codec, "MAP ", code_map, &(struct map_label){role, name}, &data);
}

void put_maps_of(struct codec *codec, struct instance *const *instances, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        for (const struct held_map *held = instances[i] ? instances[i]->maps : NULL; held;
             held = held->next)
            put_map(codec, MAP_OF_PLUGIN, held->name, held->map);
}

static void put_stop(struct codec *codec, uint32_t place, const struct instance *instance)
{
    if (instance->interruption.status != WEND_OK)
        PUT_RECORD(codec, "STOP", code_stop, &(struct stop_record){place, instance->interruption});
}

void put_planner_stop(struct codec *codec, const struct planning *planning)
{
    put_stop(codec, 0, planning->planner);
}

void put_optimizer_stops(struct codec *codec, const struct planning *planning)
{
    for (uint32_t i = 0; i < planning->optimizer_count; i++)
        put_stop(codec, i + 1, planning->optimizers[i]);
}
