#include "web/settings.h"

#include "bench/nodes.h"
#include "bench/resolved.h"
#include "web/encode.h"

#include <stdlib.h>
#include <string.h>

static const struct slot {
    const char *key;
    int32_t kind;
} SLOTS[] = {{"planner", WEND_KIND_PLANNER},
             {"optimizers", WEND_KIND_OPTIMIZER},
             {"controller", WEND_KIND_CONTROLLER}};

static const char *const TYPE_NAMES[] = {
    [WEND_PARAMETER_REAL] = "real",       [WEND_PARAMETER_INTEGER] = "integer",
    [WEND_PARAMETER_BOOL] = "bool",       [WEND_PARAMETER_CHOICE] = "choice",
    [WEND_PARAMETER_TEXT] = "text",       [WEND_PARAMETER_PATH] = "path",
    [WEND_PARAMETER_POINT] = "point",     [WEND_PARAMETER_POSE] = "pose",
    [WEND_PARAMETER_POLYGON] = "polygon", [WEND_PARAMETER_GROUP] = "group"};

static json_t *describe_parameters(const wend_parameter_table *table);

static json_t *describe_parameter(const wend_parameter *parameter)
{
    char range[96];
    json_t *choices = parameter->choices ? json_array() : NULL;
    for (size_t i = 0; choices && parameter->choices[i]; i++)
        choices = json_if_whole(choices, json_push(choices, json_text(parameter->choices[i])));
    bool has_range = *parameter_range(parameter, range);
    bool is_above_min = has_range && parameter->flags & WEND_PARAMETER_ABOVE_MIN;
    return json_pack(
        "{so ss sb sb so* so* so* so* so* so* so* so*}", "name", json_text(parameter->name), "type",
        TYPE_NAMES[parameter->type], "list", (parameter->flags & WEND_PARAMETER_LIST) != 0,
        "required", (parameter->flags & WEND_PARAMETER_REQUIRED) != 0, "default",
        json_text(parameter->preset), "unit", json_text(parameter->unit), "help",
        json_text(parameter->help), "min", has_range ? json_real(parameter->min) : NULL,
        "above_min", is_above_min ? json_true() : NULL, "max",
        has_range ? json_real(parameter->max) : NULL, "choices", choices, "parameters",
        parameter->type == WEND_PARAMETER_GROUP ? describe_parameters(parameter->group) : NULL);
}

static json_t *describe_parameters(const wend_parameter_table *table)
{
    json_t *list = json_array();
    bool is_whole = true;
    for (uint32_t i = 0; i < table->count; i++) {
        wend_parameter parameter = parameter_at(table, i);
        is_whole &= json_push(list, describe_parameter(&parameter));
    }
    return json_if_whole(list, is_whole);
}

static json_t *describe_plugin(const wend_plugin *plugin, const wend_robot *robot)
{
    return json_pack("{so ss so* sb so}", "name", json_text(plugin->name), "kind",
                     kind_name(plugin->kind), "summary", json_text(plugin->summary), "fits",
                     (plugin->drives & WEND_DRIVE_BIT(robot->drive)) != 0, "parameters",
                     describe_parameters(&plugin->parameters));
}

static const wend_plugin *find_plugin(const struct catalog *catalog, int32_t kind, const char *name)
{
    for (size_t i = 0; i < catalog->count; i++) {
        const wend_plugin *plugin = &catalog->plugins[i].descriptor;
        if (plugin->kind == kind && strcmp(plugin->name, name) == 0)
            return plugin;
    }
    return NULL;
}

/* The stack may have loaded a plugin by its path. Its parameters can still be edited. */
static wend_status get_plugins(struct call *call, wend_error *error)
{
    const struct catalog *catalog = &call->workbench->catalog;
    const wend_stack *stack = call->workbench->stack;
    json_t *list = json_array();
    bool is_whole = true;
    for (const struct slot *slot = SLOTS; slot < SLOTS + WEND_COUNT(SLOTS); slot++) {
        for (size_t i = 0; i < catalog->count; i++)
            if (catalog->plugins[i].descriptor.kind == slot->kind)
                is_whole &= json_push(
                    list, describe_plugin(&catalog->plugins[i].descriptor, &stack->robot));
        for (uint32_t i = 0; i < stack->components[slot->kind].count; i++) {
            const wend_plugin *own = &stack->components[slot->kind].items[i].plugin.descriptor;
            if (!find_plugin(catalog, slot->kind, own->name))
                is_whole &= json_push(list, describe_plugin(own, &stack->robot));
        }
    }
    return call_reply(call, json_pack("{so}", "plugins", json_if_whole(list, is_whole)), error);
}

const struct endpoint GET_PLUGINS = {get_plugins};

static json_t *entries_of(const wend_stack *stack, const struct slot *slot)
{
    const struct components *components = &stack->components[slot->kind];
    if (components->count == 0)
        return slot->kind == WEND_KIND_OPTIMIZER ? json_array() : json_null();
    json_t *value = json_from_node(wend_node_find(&stack->config.root, slot->key));
    bool is_whole = true;
    for (uint32_t i = 0; i < components->count; i++)
        is_whole &= json_put(json_is_array(value) ? json_array_get(value, i) : value, "plugin",
                             json_text(components->items[i].plugin.descriptor.name));
    return json_if_whole(value, is_whole);
}

json_t *settings_of(const wend_stack *stack)
{
    json_t *settings = json_object();
    bool is_whole = true;
    for (const struct slot *slot = SLOTS; slot < SLOTS + WEND_COUNT(SLOTS); slot++)
        is_whole &= json_put(settings, slot->key, entries_of(stack, slot));
    return json_if_whole(settings, is_whole);
}

static wend_status get_settings(struct call *call, wend_error *error)
{
    return call_reply(call, settings_of(call->workbench->stack), error);
}

const struct endpoint GET_SETTINGS = {get_settings};

static wend_status refuse_paths(const wend_parameter_table *table, const wend_node *node,
                                wend_error *error)
{
    for (uint32_t i = 0; node->kind == WEND_NODE_LIST && i < node->count; i++)
        TRY(refuse_paths(table, &node->items[i], error));
    for (uint32_t i = 0; i < table->count; i++) {
        wend_parameter parameter = parameter_at(table, i);
        const wend_node *given = wend_node_find(node, parameter.name);
        if (!given || given->kind == WEND_NODE_EMPTY)
            continue;
        if (parameter.type == WEND_PARAMETER_PATH)
            return wend_fail(error, WEND_BAD_CONFIG,
                             "\"%s\" names a file, which only the stack or the command line may",
                             parameter.name);
        if (parameter.type == WEND_PARAMETER_GROUP)
            TRY(refuse_paths(parameter.group, given, error));
    }
    return WEND_OK;
}

wend_status settings_check_name(const struct catalog *catalog, int32_t kind, const char *name,
                                wend_error *error)
{
    if (find_plugin(catalog, kind, name))
        return WEND_OK;
    wend_fail(error, WEND_BAD_CONFIG, "no %s \"%.100s\" is installed; choose from", kind_name(kind),
              name);
    for (size_t i = 0, listed = 0; i < catalog->count; i++)
        if (catalog->plugins[i].descriptor.kind == kind)
            wend_error_append(error, "%s %s", listed++ ? "," : "",
                              catalog->plugins[i].descriptor.name);
    return WEND_BAD_CONFIG;
}

/* `current` is the plugin that an entry without a name would change, or NULL. */
static wend_status vet_entry(const struct catalog *catalog, int32_t kind,
                             const wend_plugin *current, const wend_node *entry, wend_error *error)
{
    const wend_node *name =
        entry->kind == WEND_NODE_MAPPING ? wend_node_find(entry, "plugin") : entry;
    const wend_plugin *plugin = name ? find_plugin(catalog, kind, name->text) : current;
    return plugin ? refuse_paths(&plugin->parameters, entry, error)
                  : settings_check_name(catalog, kind, name ? name->text : "", error);
}

static wend_status vet_slot(const struct workbench *workbench, const struct slot *slot,
                            const wend_node *node, wend_error *error)
{
    const struct components *current = &workbench->stack->components[slot->kind];
    if (slot->kind != WEND_KIND_OPTIMIZER)
        return vet_entry(&workbench->catalog, slot->kind, &current->items->plugin.descriptor, node,
                         error);
    if (node->kind != WEND_NODE_LIST)
        return wend_fail(error, WEND_BAD_CONFIG, "\"%s\" takes a list", slot->key);
    for (uint32_t i = 0; i < node->count; i++)
        TRY(vet_entry(&workbench->catalog, slot->kind, NULL, &node->items[i], error));
    return WEND_OK;
}

wend_status settings_vet(struct call *call, const char *key, const char **setting,
                         wend_error *error)
{
    const json_t *value = json_object_get(call->body, key);
    *setting = NULL;
    if (!value)
        return WEND_OK;
    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
    *setting = text ? wend_arena_format(&call->arena, "%s=%s", key, text) : NULL;
    free(text);
    if (!*setting)
        return wend_out_of_memory(error);

    /* The host will read the text as YAML, where a key such as "<<" has a meaning of its own. So it
     * is that reading which is checked, and not the JSON. */
    const wend_node *node = NULL;
    TRY(wend_yaml_parse(&call->arena, strchr(*setting, '=') + 1, (wend_place){.source = key}, &node,
                        error));
    const struct slot *slot = SLOTS;
    while (strcmp(slot->key, key) != 0)
        slot++;
    return vet_slot(call->workbench, slot, node, error);
}

void settings_reword(const char *setting, wend_error *error)
{
    wend_error start;
    wend_fail(&start, WEND_OK, "--set %s: ", setting);
    error_replace_start(error, start.text, "");
}

static wend_status post_settings(struct call *call, wend_error *error)
{
    struct workbench *workbench = call->workbench;
    const char *settings[WEND_COUNT(SLOTS)];
    uint32_t count = 0;
    for (const struct slot *slot = SLOTS; slot < SLOTS + WEND_COUNT(SLOTS); slot++) {
        TRY(settings_vet(call, slot->key, &settings[count], error));
        count += settings[count] != NULL;
    }
    wend_status status = wend_navigator_configure(workbench->navigator, settings, count, error);
    for (uint32_t i = 0; i < count && status != WEND_OK; i++)
        settings_reword(settings[i], error);
    TRY(status);
    board_post(&workbench->board, TOPIC_SETTINGS, settings_of(workbench->stack));
    return get_settings(call, error);
}

struct settings_fields {
    const wend_node *planner, *optimizers, *controller;
};

static const wend_parameter SETTINGS_FIELDS[] = {
    {WEND_FIELD(struct settings_fields, planner, NODE)},
    {WEND_FIELD(struct settings_fields, optimizers, NODE)},
    {WEND_FIELD(struct settings_fields, controller, NODE)},
};

const struct endpoint POST_SETTINGS = {
    post_settings, WEND_PARAMETER_TABLE(SETTINGS_FIELDS, struct settings_fields)};

/* The file is written from a stack that has been opened with it, so it is known to load. */
static wend_status get_stack_file(struct call *call, wend_error *error)
{
    struct config config = {0};
    wend_stack *copy = NULL;
    wend_status status = config_copy(&call->workbench->stack->config, &config, error);
    if (status == WEND_OK)
        status = zones_add_to(&call->workbench->zones, &config, error);
    if (status == WEND_OK)
        status = stack_open(&config, (struct logger){0}, &copy, error);
    if (status == WEND_OK)
        resolved_write_stack(call->out, copy);
    stack_close(copy);
    wend_arena_free(&config.arena);
    return status;
}

const struct endpoint GET_STACK_FILE = {get_stack_file};
