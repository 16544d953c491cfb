/* A descriptor is one that the host accepts, and says all that a user is shown. */
#include "check/exports.h"
#include "check/rules.h"
#include "host/config/parameters.h"
#include "host/plugin/library.h"

#include <string.h>

/* By kind: the highest capability that this minor of the ABI knows. */
static const uint64_t LAST_CAPABILITY[LAST_KIND + 1] = {
    [WEND_KIND_PLANNER] = WEND_PLANS_PARTIAL,
    [WEND_KIND_OPTIMIZER] = WEND_OPTIMIZES_CONTINUOUSLY,
    [WEND_KIND_CONTROLLER] = WEND_CONTROLS_AROUND_OBSTACLES,
    [WEND_KIND_LAYER] = WEND_LAYER_READS_GRIDS,
    [WEND_KIND_DRIVER] = WEND_DRIVER_SIMULATES,
    [WEND_KIND_LOCALIZER] = WEND_LOCALIZES_GLOBALLY,
};

void list_plugins(void *path, void *result)
{
    struct roll *roll = result;
    entry_function *entry = load_entry(path, &(wend_error){""});
    for (; entry && roll->count < WEND_COUNT(roll->plugins); roll->count++) {
        const wend_plugin *given = entry(roll->count);
        if (!given)
            break;
        if (given->abi_major != WEND_ABI_MAJOR || !WEND_HAS(wend_plugin, given, name))
            continue;
        roll->plugins[roll->count].kind = given->kind;
        snprintf(roll->plugins[roll->count].name, sizeof roll->plugins->name, "%s",
                 given->name ? given->name : "");
    }
}

/* One that can be written in a stack, and as a step of a --set key. */
static bool is_plain_name(const char *name)
{
    const char *allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
    return *name && name[strspn(name, allowed)] == '\0';
}

static bool is_one_line(const char *text)
{
    return text && *text && !strchr(text, '\n');
}

static const char *parameter_fault(const wend_parameter_table *table, uint32_t index)
{
    wend_parameter parameter = parameter_at(table, index);
    if (!is_plain_name(parameter.name))
        return "needs a name of letters, digits, _ and -";
    if (!is_one_line(parameter.help))
        return "needs one line of help";
    if (!(parameter.min <= parameter.max))
        return "has a `min` above its `max`; an open range has `.max = INFINITY`";
    for (uint32_t i = 0; i < index; i++)
        if (strcmp(parameter_at(table, i).name, parameter.name) == 0)
            return "is declared twice";
    return NULL;
}

static struct verdict judge_parameters(const wend_parameter_table *table)
{
    for (uint32_t i = 0; i < table->count; i++) {
        wend_parameter parameter = parameter_at(table, i);
        const char *fault = parameter_fault(table, i);
        if (fault)
            return verdict_of(FAILED, "parameter \"%s\" %s", parameter.name, fault);
        struct verdict verdict =
            parameter.type == WEND_PARAMETER_GROUP ? judge_parameters(parameter.group) : PASS;
        if (verdict.outcome != PASSED)
            return verdict;
    }
    return PASS;
}

static const char *descriptor_fault(const struct plugin *plugin)
{
    const wend_plugin *about = &plugin->descriptor;
    uint64_t last = LAST_CAPABILITY[about->kind];
    if (!is_plain_name(about->name))
        return "its name must be of letters, digits, _ and -";
    if (!is_one_line(about->version) || !is_one_line(about->vendor) || !is_one_line(about->summary))
        return "it needs a version, a vendor and a summary, of one line each";
    if (about->kind != WEND_KIND_READER && !(about->drives & WEND_ANY_DRIVE))
        return "it supports no robot; set `drives`";
    if (about->abi_minor <= WEND_ABI_MINOR && about->capabilities > (last ? 2 * last - 1 : 0))
        return "it declares a capability that its kind does not have";
    if (about->kind == WEND_KIND_DRIVER && about->capabilities & WEND_DRIVER_SENSES &&
        !plugin->driver.next_frame)
        return "it declares WEND_DRIVER_SENSES, and has no `next_frame`";
    return NULL;
}

struct verdict judge_descriptor(struct subject *subject)
{
    const char *path = subject->options->path;
    struct plugin plugin;
    wend_error error;
    struct roll roll = {0};
    if (!load_entry(path, &error))
        return verdict_of(SKIPPED, "the host will not load it");
    list_plugins((void *)path, &roll);
    if (roll.count == WEND_COUNT(roll.plugins))
        return verdict_of(FAILED, "its wend_plugin_entry never returns NULL");
    if (library_load(path, subject->index, &plugin, &error) != WEND_OK)
        return is_refused_for_parameters(subject, &error) ? verdict_of(SKIPPED, "see defaults")
                                                          : (struct verdict){FAILED, error};
    const char *fault = descriptor_fault(&plugin);
    return fault ? verdict_of(FAILED, "%s", fault)
                 : judge_parameters(&plugin.descriptor.parameters);
}
