#include "cli/command.h"
#include "host/config/robot.h"
#include "host/config/settings.h"
#include "host/plugin/loader.h"

#include <string.h>
#include <wend/kit/geometry.h>

static const struct option OPTIONS[] = {
    {"--markdown", NULL, "as a section with a table, for a manual", 0},
    {0},
};

/* By kind, and then by bit. */
static const char *const CAPABILITIES[LAST_KIND + 1][8] = {
    [WEND_KIND_PLANNER] = {"goals without a heading", "via-points", "a speed at the goal",
                           "3D maps", "soft costs", "moving obstacles", "improving results",
                           "partial results"},
    [WEND_KIND_OPTIMIZER] = {"running throughout a drive"},
    [WEND_KIND_CONTROLLER] = {"steering round obstacles"},
    [WEND_KIND_LAYER] = {"speed limits", "3D maps"},
    [WEND_KIND_DRIVER] = {"motion", "sensors", "simulation"},
    [WEND_KIND_LOCALIZER] = {"starting without a guess"},
};

static bool has_form(const wend_parameter *parameter)
{
    return parameter->type != WEND_PARAMETER_NODE &&
           (parameter->type != WEND_PARAMETER_GROUP || parameter->flags & WEND_PARAMETER_LIST);
}

static void print_form(const wend_parameter *parameter, const char *between_choices)
{
    static const char *const types[] = {"number",  "whole number", "true or false", "",
                                        "text",    "path",         "[x, y]",        "pose",
                                        "polygon", "group"};
    char range[96];
    printf("%s%s", parameter->flags & WEND_PARAMETER_LIST ? "list, each " : "",
           types[parameter->type]);
    for (size_t i = 0; parameter->type == WEND_PARAMETER_CHOICE && parameter->choices[i]; i++)
        printf("%s%s", i ? between_choices : "", parameter->choices[i]);
    if (*parameter_range(parameter, range))
        printf(" %s", range);
    if (parameter->unit)
        printf(", in %s", parameter->unit);
    if (parameter->flags & WEND_PARAMETER_REQUIRED)
        printf(", required");
}

static void print_parameters(const wend_parameter_table *table, int indent)
{
    for (uint32_t i = 0; i < table->count; i++) {
        wend_parameter parameter = parameter_at(table, i);
        printf("%*s%s:%s%s", indent, "", parameter.name, parameter.preset ? " " : "",
               parameter.preset ? parameter.preset : "");
        if (has_form(&parameter)) {
            printf("  (");
            print_form(&parameter, " | ");
            printf(")");
        }
        printf("\n%*s%s\n", indent + 4, "", parameter.help ? parameter.help : "");
        if (parameter.type == WEND_PARAMETER_GROUP)
            print_parameters(parameter.group, indent + 4);
    }
}

static void print_as_markdown(const char *text)
{
    for (; text && *text; text++)
        printf("%s%c", strchr("\\|<*`", *text) ? "\\" : "", *text);
}

static void print_rows(const wend_parameter_table *table, const char *prefix)
{
    for (uint32_t i = 0; i < table->count; i++) {
        wend_parameter parameter = parameter_at(table, i);
        printf("| `%s%s` | ", prefix, parameter.name);
        print_as_markdown(parameter.preset);
        printf(" | ");
        if (has_form(&parameter))
            print_form(&parameter, " or ");
        printf(" | ");
        print_as_markdown(parameter.help);
        printf(" |\n");
        if (parameter.type == WEND_PARAMETER_GROUP) {
            char inner[256];
            snprintf(inner, sizeof inner, "%s%s%s.", prefix, parameter.name,
                     parameter.flags & WEND_PARAMETER_LIST ? "[]" : "");
            print_rows(parameter.group, inner);
        }
    }
}

static void print_table(const wend_parameter_table *table)
{
    printf("\n| Key | Default | Value | Meaning |\n|---|---|---|---|\n");
    print_rows(table, "");
}

static void print_set(const char *title, const char *const *names, size_t count, uint64_t members)
{
    int listed = 0;
    for (size_t i = 0; i < count && names[i]; i++)
        if (members >> i & 1)
            printf("%s%s", listed++ ? ", " : title, names[i]);
    printf("%s", listed ? "\n" : "");
}

static bool has_parameters(const wend_plugin *about)
{
    return about->parameters.count > 0 || about->kind == WEND_KIND_DRIVER;
}

static void print_plugin(const struct plugin *plugin)
{
    const wend_plugin *about = &plugin->descriptor;
    printf("%s: %s\n\nkind:      %s\nversion:   %s, by %s, for ABI %u.%u\nfile:      %s\n",
           about->name, about->summary, kind_name(about->kind), about->version, about->vendor,
           about->abi_major, about->abi_minor, plugin->path);
    if (about->kind != WEND_KIND_READER)
        print_set("robots:    ", DRIVE_NAMES, SIZE_MAX, about->drives);
    print_set("supports:  ", CAPABILITIES[about->kind], WEND_COUNT(CAPABILITIES[0]),
              about->capabilities);
    printf("\n%s\n",
           has_parameters(about) ? "Parameters, with their defaults:" : "It has no parameters.");
    print_parameters(&about->parameters, 2);
    if (about->kind == WEND_KIND_DRIVER)
        print_parameters(&DRIVER_PARAMETERS, 2);
}

static void print_plugin_section(const wend_plugin *about)
{
    printf("## %s\n\n*%s*: ", about->name, kind_name(about->kind));
    print_as_markdown(about->summary);
    printf(".%s\n", has_parameters(about) ? "" : " It has no parameters.");
    if (has_parameters(about))
        print_table(&about->parameters);
    if (about->kind == WEND_KIND_DRIVER)
        print_rows(&DRIVER_PARAMETERS, "");
}

static void print_file_keys(const char *name, const wend_parameter_table *table, bool as_markdown)
{
    if (as_markdown) {
        printf("## %s\n\nThe keys of a %s file. `extends` names another %s, whose keys these "
               "change.\n",
               name, name, name);
        print_table(table);
        return;
    }
    printf("The keys of a %s file, with their defaults:\n  extends:\n      another %s, whose "
           "keys these change\n",
           name, name);
    print_parameters(table, 2);
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    bool as_markdown = argument(arguments, "--markdown");
    bool is_stack = strcmp(arguments->operand, "stack") == 0;
    if (is_stack || strcmp(arguments->operand, "robot") == 0) {
        print_file_keys(arguments->operand, is_stack ? &STACK_PARAMETERS : &ROBOT_PARAMETERS,
                        as_markdown);
        return WEND_OK;
    }
    struct search_path search;
    struct plugin plugin;
    TRY(search_path_make(&arguments->arena, (wend_list){0}, &search, error));
    TRY(plugin_open(&search, ANY_KIND, arguments->operand, &plugin, error));
    if (as_markdown)
        print_plugin_section(&plugin.descriptor);
    else
        print_plugin(&plugin);
    plugin_close(&plugin);
    return WEND_OK;
}

const struct command DESCRIBE_COMMAND = {
    .name = "describe",
    .operand = "NAME",
    .summary = "show what a plugin can do, and its parameters",
    .details = "NAME is a plugin's name or the path of its library. \"stack\" and \"robot\" give "
               "the keys of those\n"
               "two kinds of file.",
    .options = OPTIONS,
    .examples = "  wend describe hybrid_astar\n"
                "  wend describe robot\n",
    .run = run,
};
