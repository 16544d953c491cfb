/* From a configuration to a stack: every plugin found, every key checked. */
#include "host/config/robot.h"
#include "host/drive/straggler.h"
#include "host/stack.h"

#include <stdlib.h>
#include <wend/kit/path.h>

static const struct slot {
    const char *key;
    int32_t kind;
    bool is_list;
} SLOTS[] = {
    {"layers", WEND_KIND_LAYER, true},         {"planner", WEND_KIND_PLANNER, false},
    {"optimizers", WEND_KIND_OPTIMIZER, true}, {"controller", WEND_KIND_CONTROLLER, false},
    {"driver", WEND_KIND_DRIVER, false},       {"localizer", WEND_KIND_LOCALIZER, false},
    {"recoveries", WEND_KIND_RECOVERY, true},
};

const char *stack_key_of(int32_t kind)
{
    for (const struct slot *slot = SLOTS; slot < SLOTS + WEND_COUNT(SLOTS); slot++)
        if (slot->kind == kind)
            return slot->key;
    return NULL;
}

/* The plugins' mappings in one slot. */
static wend_status entries_of(const wend_stack *stack, const struct slot *slot,
                              const wend_node **entries, uint32_t *count, wend_error *error)
{
    const wend_node *node = wend_node_find(&stack->config.root, slot->key);
    *count = 0;
    if (!node || node->kind == WEND_NODE_EMPTY)
        return WEND_OK;
    bool is_list = node->kind == WEND_NODE_LIST;
    if (is_list != slot->is_list && slot->kind != WEND_KIND_DRIVER)
        return wend_fail_at(error, WEND_BAD_CONFIG, node->place, "\"%s\" takes %s", slot->key,
                            slot->is_list ? "a list, such as [NAME]" : "one plugin, not a list");
    *entries = is_list ? node->items : node;
    *count = is_list ? node->count : 1;
    return WEND_OK;
}

static wend_status find_plugin(wend_stack *stack, int32_t kind, const wend_node *entry,
                               struct component *component, wend_error *error)
{
    const wend_node *name = wend_node_find(entry, "plugin");
    if (!name || name->kind != WEND_NODE_SCALAR)
        return wend_fail_at(error, WEND_BAD_CONFIG, entry->place,
                            "this %s has no name; write NAME, or {plugin: NAME, KEY: VALUE}",
                            kind_name(kind));
    component->name = name;
    component->place = name->place;
    const char *wanted =
        is_library_path(name->text) ? path_in(&stack->config.arena, name) : name->text;
    if (!wanted)
        return wend_out_of_memory(error);
    wend_status status =
        plugin_open(&stack->services.search, kind, wanted, &component->plugin, error);
    return wend_blame(name->place, status, error);
}

static wend_status find_plugins(wend_stack *stack, wend_error *error)
{
    for (const struct slot *slot = SLOTS; slot < SLOTS + WEND_COUNT(SLOTS); slot++) {
        const wend_node *entries = NULL;
        uint32_t count = 0;
        TRY(entries_of(stack, slot, &entries, &count, error));
        struct components *list = &stack->components[slot->kind];
        list->items = wend_arena_array(&stack->config.arena, count, sizeof *list->items);
        if (!list->items)
            return wend_out_of_memory(error);
        for (; list->count < count; list->count++)
            TRY(find_plugin(stack, slot->kind, &entries[list->count], &list->items[list->count],
                            error));
    }
    return WEND_OK;
}

/* The folders are needed to find the plugins, and the plugins to say where a stray key belongs. */
static wend_status find_search_path(wend_stack *stack, wend_error *error)
{
    static const wend_parameter only[] = {
        {.name = "plugin_path", .type = WEND_PARAMETER_PATH, .flags = WEND_PARAMETER_LIST}};
    static const wend_parameter_table table = WEND_PARAMETER_TABLE(only, wend_list);
    const wend_node *node = wend_node_find(&stack->config.root, "plugin_path");
    wend_node mapping = {.kind = WEND_NODE_MAPPING, .count = node != NULL, .items = node};
    wend_list folders = {0};
    TRY(parameters_read(&(struct parameter_reader){.arena = &stack->config.arena, .error = error},
                        (struct section){.table = &table}, &mapping, &folders));
    return search_path_make(&stack->config.arena, folders, &stack->services.search, error);
}

/* The stack, the robot, then each plugin in the order of SLOTS. */
static wend_status list_sections(wend_stack *stack, struct parameter_reader *reader)
{
    size_t count = 2;
    for (int kind = 0; kind <= LAST_KIND; kind++)
        count += stack->components[kind].count;
    struct section *sections = wend_arena_array(reader->arena, count, sizeof *sections);
    if (!sections)
        return wend_out_of_memory(reader->error);
    reader->others = sections;
    reader->other_count = count;
    *sections++ = (struct section){"the stack", &STACK_PARAMETERS, false};
    *sections++ = (struct section){"the robot", &ROBOT_PARAMETERS, false};
    for (const struct slot *slot = SLOTS; slot < SLOTS + WEND_COUNT(SLOTS); slot++) {
        for (uint32_t i = 0; i < stack->components[slot->kind].count; i++) {
            const wend_plugin *plugin = &stack->components[slot->kind].items[i].plugin.descriptor;
            const char *title =
                wend_arena_format(reader->arena, "%s \"%s\"", kind_name(slot->kind), plugin->name);
            if (!title)
                return wend_out_of_memory(reader->error);
            *sections++ =
                (struct section){title, &plugin->parameters, true,
                                 slot->kind == WEND_KIND_DRIVER ? &DRIVER_PARAMETERS : NULL};
        }
    }
    return WEND_OK;
}

static wend_status check_maps(const wend_node *maps, wend_error *error)
{
    if (maps && maps->kind != WEND_NODE_MAPPING)
        return wend_fail_at(error, WEND_BAD_CONFIG, maps->place,
                            "\"maps\" takes NAME: FILE for each map");
    for (uint32_t i = 0; maps && i < maps->count; i++)
        if (maps->items[i].kind != WEND_NODE_SCALAR)
            return wend_fail_at(error, WEND_BAD_CONFIG, maps->items[i].place,
                                "map \"%s\" needs a file", maps->items[i].key);
    return WEND_OK;
}

/* A replay's files exist only in this process, so it isolates nothing. */
static wend_status read_isolation(const wend_stack *stack, const struct parameter_reader *reader,
                                  const wend_node *entry, struct component *driver)
{
    const wend_node *node = wend_node_find(entry, "isolate");
    wend_node mapping = {.kind = WEND_NODE_MAPPING, .count = node != NULL, .items = node};
    struct driver_settings settings = {
        .isolate = !(driver->plugin.descriptor.capabilities & WEND_DRIVER_SIMULATES)};
    TRY(parameters_read(reader, (struct section){.table = &DRIVER_PARAMETERS}, &mapping,
                        &settings));
    driver->is_isolated = settings.isolate && !stack->config.archive;
    return WEND_OK;
}

static wend_status check_drivers(const struct components *drivers, wend_error *error)
{
    for (uint32_t i = 0; i < drivers->count && drivers->count > 1; i++) {
        const struct component *driver = &drivers->items[i];
        const wend_plugin *plugin = &driver->plugin.descriptor;
        if (i == MAX_DRIVERS)
            return wend_fail_at(error, WEND_BAD_CONFIG, driver->place,
                                "a stack takes at most %d drivers", MAX_DRIVERS);
        if (i == 0 && !(plugin->capabilities & WEND_DRIVER_MOVES))
            return wend_fail_at(error, WEND_BAD_CONFIG, driver->place,
                                "driver \"%s\" cannot move a vehicle; put one that can first",
                                plugin->name);
        if (i > 0 && plugin->capabilities & WEND_DRIVER_SIMULATES)
            return wend_fail_at(error, WEND_BAD_CONFIG, driver->place,
                                "driver \"%s\" simulates a vehicle of its own, so it must be first",
                                plugin->name);
    }
    return WEND_OK;
}

static wend_status read_settings(wend_stack *stack, wend_error *error)
{
    struct parameter_reader reader = {.arena = &stack->config.arena, .error = error};
    TRY(list_sections(stack, &reader));
    TRY(parameters_read(&reader, reader.others[0], &stack->config.root, &stack->settings));
    TRY(check_maps(stack->settings.maps, error));
    TRY(robot_read(&reader, stack->settings.robot, &stack->robot));

    const struct section *section = &reader.others[2];
    for (const struct slot *slot = SLOTS; slot < SLOTS + WEND_COUNT(SLOTS); slot++) {
        const wend_node *entries = NULL;
        uint32_t count = 0;
        TRY(entries_of(stack, slot, &entries, &count, error));
        /* A real vehicle's paths are devices and logs, and no replay opens it. */
        bool is_real = slot->kind == WEND_KIND_DRIVER && !stack_is_simulated(stack);
        reader.config = is_real ? NULL : &stack->config;
        for (uint32_t i = 0; i < count; i++, section++) {
            void *settings = wend_arena_array(reader.arena, 1, section->table->settings_size);
            if (!settings)
                return wend_out_of_memory(error);
            TRY(parameters_read(&reader, *section, &entries[i], settings));
            stack->components[slot->kind].items[i].settings = settings;
            if (slot->kind == WEND_KIND_DRIVER)
                TRY(read_isolation(stack, &reader, &entries[i],
                                   &stack->components[slot->kind].items[i]));
        }
    }
    return WEND_OK;
}

wend_status stack_instantiate(const wend_stack *stack, const struct components *list,
                              struct instance ***instances, uint32_t *count, wend_error *error)
{
    *instances = calloc((size_t)list->count + 1, sizeof(struct instance *));
    if (!*instances)
        return wend_out_of_memory(error);
    for (*count = 0; *count < list->count; ++*count)
        TRY(instance_create(&list->items[*count], &stack->services, &stack->robot,
                            &(*instances)[*count], error));
    return WEND_OK;
}

static wend_status outline(wend_stack *stack, wend_error *error)
{
    TRY(find_search_path(stack, error));
    TRY(find_plugins(stack, error));
    TRY(check_drivers(&stack->components[WEND_KIND_DRIVER], error));
    TRY(read_settings(stack, error));
    stack->services.resolution = stack->settings.world.resolution;
    return WEND_OK;
}

static wend_status populate(wend_stack *stack, wend_error *error)
{
    struct world_builder *builder = &stack->builder;
    builder->settings = &stack->settings.world;
    builder->robot = &stack->robot;
    TRY(stack_instantiate(stack, &stack->components[WEND_KIND_LAYER], &builder->layers,
                          &builder->layer_count, error));

    struct planning *planning = &stack->planning;
    planning->settings = &stack->settings.planning;
    planning->logger = stack->services.logger;
    planning->robot = &stack->robot;
    wend_body_init(&planning->body, &stack->robot);
    if (stack->components[WEND_KIND_PLANNER].count > 0)
        TRY(instance_create(stack->components[WEND_KIND_PLANNER].items, &stack->services,
                            &stack->robot, &planning->planner, error));
    return stack_instantiate(stack, &stack->components[WEND_KIND_OPTIMIZER], &planning->optimizers,
                             &planning->optimizer_count, error);
}

wend_status stack_outline(struct config *config, struct logger logger, wend_stack **stack,
                          wend_error *error)
{
    wend_stack *made = calloc(1, sizeof *made);
    if (!made) {
        wend_arena_free(&config->arena);
        return wend_out_of_memory(error);
    }
    made->config = *config;
    *config = (struct config){0};
    made->services.logger = log_gate_open(&made->log_gate, logger);
    made->services.archive = made->config.archive;
    made->plan = plan_new();
    made->planning.answer = made->planning.best = made->planning.draft = wend_trajectory_new();
    made->route_states = wend_trajectory_new();

    wend_status status = outline(made, error);
    if (status == WEND_OK)
        *stack = made;
    else
        stack_close(made);
    return status;
}

wend_status stack_open(struct config *config, struct logger logger, wend_stack **stack,
                       wend_error *error)
{
    wend_stack *made = NULL;
    TRY(stack_outline(config, logger, &made, error));
    wend_status status = populate(made, error);
    if (status == WEND_OK)
        *stack = made;
    else
        stack_close(made);
    return status;
}

static void release_components(struct components *list)
{
    for (uint32_t i = 0; i < list->count; i++)
        plugin_close(&list->items[i].plugin);
    if (list->revision && --list->revision->users == 0) {
        wend_arena_free(&list->revision->arena);
        free(list->revision);
    }
}

void stack_close(wend_stack *stack)
{
    if (!stack || !straggler_release(stack))
        return;
    instance_destroy(stack->planning.planner);
    instances_destroy(stack->planning.optimizers, stack->planning.optimizer_count);
    instances_destroy(stack->builder.layers, stack->builder.layer_count);
    for (int kind = 0; kind <= LAST_KIND; kind++)
        release_components(&stack->components[kind]);

    wend_trajectory_free(&stack->planning.answer);
    wend_trajectory_free(&stack->planning.best);
    wend_trajectory_free(&stack->planning.draft);
    wend_trajectory_free(&stack->route_states);
    plan_free(&stack->plan);
    world_builder_free(&stack->builder);
    map_free(stack->map);
    wend_arena_free(&stack->config.arena);
    free(stack);
}
