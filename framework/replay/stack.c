#include "replay/stack.h"

/* A node without a line would pass for the user's own: see config_take_path. */
static void mark_as_recorded(wend_node *node)
{
    if (node->place.line == 0)
        node->place = node->key_place = (wend_place){"a recorded setting", 1, 1};
    for (uint32_t i = 0; i < node->count; i++)
        mark_as_recorded((wend_node *)&node->items[i]);
}

wend_status record_read_config(struct recording *recording, const struct record *record,
                               struct config *config, wend_error *error)
{
    TRY_READ(recording, record, &config->arena, error, code_node, &config->root);
    mark_as_recorded(&config->root);
    config->archive = &recording->archive;
    wend_status status = config_disarm(config, error);
    if (status != WEND_OK)
        wend_error_prepend(error, "%s: ", recording->path);
    return status;
}

wend_status recording_read_config(struct recording *recording, struct config *config,
                                  wend_error *error)
{
    const struct record *record = NULL;
    TRY(recording_need(recording, "CONF", &record, error));
    return record_read_config(recording, record, config, error);
}

static wend_status configure(struct recording *recording, const char *const *unused,
                             const struct changes *changes, struct config *config,
                             wend_error *error)
{
    TRY(recording_read_config(recording, config, error));
    for (; *unused; unused++)
        TRY(config_drop(config, *unused, error));
    if (changes->planner)
        TRY(config_choose_planner(config, changes->planner, error));
    for (uint32_t i = 0; i < changes->setting_count; i++)
        TRY(config_set(config, changes->settings[i], error));
    return WEND_OK;
}

wend_status recording_open_stack(struct recording *recording, const char *const *unused,
                                 const struct changes *changes, wend_stack **stack,
                                 wend_error *error)
{
    struct config config = {0};
    wend_status status = configure(recording, unused, changes, &config, error);
    if (status == WEND_OK)
        status = stack_open(&config, changes->logger, stack, error);
    wend_arena_free(&config.arena);
    if (status == WEND_OK && !(*stack)->planning.planner)
        return wend_fail(error, WEND_BAD_FILE, "%s: its stack has no planner", recording->path);
    return status;
}

wend_status recording_load_map(struct recording *recording, wend_stack *stack, wend_error *error)
{
    struct map *map = NULL;
    TRY(recording_read_map(recording, recording_find_map(recording, MAP_OF_STACK, ""), &map,
                           error));
    return stack_take_map(stack, map, error);
}

wend_status scripts_install(struct scripts *scripts, wend_stack *stack, wend_error *error)
{
    const struct planning *planning = &stack->planning;
    scripts->count = 1 + planning->optimizer_count;
    scripts->items = wend_arena_array(&stack->config.arena, scripts->count, sizeof *scripts->items);
    if (!scripts->items)
        return wend_out_of_memory(error);
    for (uint32_t i = 0; i < scripts->count; i++)
        (i == 0 ? planning->planner : planning->optimizers[i - 1])->script = &scripts->items[i];
    return WEND_OK;
}

wend_status scripts_take(const struct scripts *scripts, struct recording *recording,
                         const struct record *record, wend_error *error)
{
    struct stop_record stop = {0};
    struct codec reader = record_reader(record, &recording->arena);
    code_stop(&reader, &stop);
    codec_require(&reader,
                  stop.place < scripts->count && (stop.interruption.status == WEND_TIMEOUT ||
                                                  stop.interruption.status == WEND_CANCELLED));
    TRY(record_check(recording, record, &reader, error));
    scripts->items[stop.place] = stop.interruption;
    return WEND_OK;
}
