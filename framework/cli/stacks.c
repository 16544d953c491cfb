#include "cli/command.h"
#include "host/stack.h"

static wend_status configure(struct arguments *arguments, const char *name, struct config *config,
                             wend_error *error)
{
    const char **settings = NULL, *planner = argument(arguments, "--planner");
    uint32_t count = 0;
    TRY(argument_list(arguments, "--set", &settings, &count, error));
    TRY(name ? config_load(config, name, error)
             : config_set(config, "robot={drive: holonomic, radius: 0}", error));
    if (planner)
        TRY(config_choose_planner(config, planner, error));
    for (uint32_t i = 0; i < count; i++)
        TRY(config_set(config, settings[i], error));
    return WEND_OK;
}

wend_status open_stack_as_told(struct arguments *arguments, const char *name, wend_stack **stack,
                               wend_error *error)
{
    struct config config = {0};
    wend_status status = configure(arguments, name, &config, error);
    if (status == WEND_OK)
        status = stack_open(&config,
                            argument(arguments, "--verbose") ? verbose_terminal_logger()
                                                             : terminal_logger(),
                            stack, error);
    wend_arena_free(&config.arena);
    return status;
}
