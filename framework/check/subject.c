#include "check/subject.h"

#include "check/exports.h"
#include "host/config/robot.h"
#include "host/plugin/library.h"

#include <string.h>
#include <wend/kit/geometry.h>

/* By drive. */
static const char *const SHIPPED_ROBOTS[] = {"cart", "omni", "car"};

struct verdict verdict_of(enum outcome outcome, const char *format, ...)
{
    struct verdict verdict = {outcome};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(verdict.remark.text, sizeof verdict.remark.text, format, arguments);
    va_end(arguments);
    return verdict;
}

bool is_refused_for_parameters(const struct subject *subject, const wend_error *refusal)
{
    wend_error fault;
    entry_function *entry = load_entry(subject->options->path, &fault);
    const wend_plugin *given = entry ? entry(subject->index) : NULL;
    return given && WEND_HAS(wend_plugin, given, parameters) &&
           given->abi_major == WEND_ABI_MAJOR &&
           parameters_check(&given->parameters, &fault) != WEND_OK &&
           strstr(refusal->text, fault.text);
}

/* As a stack would: a name, a file or the robot's own keys. */
static wend_status add_robot(struct subject *subject, const char *name, wend_error *error)
{
    struct config config = {0};
    const char *setting = wend_arena_format(&config.arena, "robot=%s", name);
    TRY(setting ? config_set(&config, setting, error) : wend_out_of_memory(error));
    struct parameter_reader reader = {.arena = &config.arena, .error = error};
    return robot_read(&reader, wend_node_find(&config.root, "robot"),
                      &subject->robots[subject->robot_count++]);
}

static wend_status choose_robots(struct subject *subject, wend_error *error)
{
    const wend_plugin *descriptor = &subject->component.plugin.descriptor;
    bool is_reader = descriptor->kind == WEND_KIND_READER;
    if (subject->options->robot && !is_reader) {
        TRY(add_robot(subject, subject->options->robot, error));
        if (descriptor->drives & WEND_DRIVE_BIT(subject->robots->drive))
            return WEND_OK;
        return wend_fail(error, WEND_BAD_CONFIG, "--robot: \"%s\" does not support %s robots",
                         descriptor->name, DRIVE_NAMES[subject->robots->drive]);
    }
    uint32_t drives = is_reader ? WEND_DRIVE_BIT(WEND_DIFFERENTIAL) : descriptor->drives;
    for (size_t drive = 0; drive < WEND_COUNT(SHIPPED_ROBOTS); drive++)
        if (drives & WEND_DRIVE_BIT(drive))
            TRY(add_robot(subject, SHIPPED_ROBOTS[drive], error));
    return WEND_OK;
}

/* The options that would give the required parameters which are missing, if any are. */
static bool lacks_parameters(const struct subject *subject, wend_error *wanted)
{
    const wend_parameter_table *table = &subject->component.plugin.descriptor.parameters;
    wanted->text[0] = '\0';
    for (uint32_t i = 0; i < table->count; i++) {
        wend_parameter parameter = parameter_at(table, i);
        if (parameter.flags & WEND_PARAMETER_REQUIRED &&
            !wend_node_find(&subject->config.root, parameter.name))
            wend_error_append(wanted, " --set %s=VALUE", parameter.name);
    }
    return wanted->text[0] != '\0';
}

static wend_status read_settings(struct subject *subject, wend_error *error)
{
    const wend_plugin *descriptor = &subject->component.plugin.descriptor;
    struct parameter_reader reader = {.arena = &subject->config.arena, .error = error};
    void *settings = wend_arena_array(reader.arena, 1, descriptor->parameters.settings_size);
    if (!settings)
        return wend_out_of_memory(error);
    subject->component.settings = settings;
    return parameters_read(&reader, (struct section){descriptor->name, &descriptor->parameters},
                           &subject->config.root, settings);
}

static wend_status take_options(struct subject *subject, wend_error *error)
{
    for (uint32_t i = 0; i < subject->options->setting_count; i++)
        TRY(config_set(&subject->config, subject->options->settings[i], error));
    TRY(search_path_make(&subject->config.arena, (wend_list){0}, &subject->search, error));
    return choose_robots(subject, error);
}

struct verdict subject_load(struct subject *subject)
{
    wend_error error;
    if (library_load(subject->options->path, subject->index, &subject->component.plugin, &error) !=
        WEND_OK)
        return is_refused_for_parameters(subject, &error)
                   ? (struct verdict){FAILED, error}
                   : verdict_of(SKIPPED, "the host will not load it");
    if (take_options(subject, &error) != WEND_OK)
        return (struct verdict){MISUSED, error};
    if (subject->robot_count == 0)
        return verdict_of(SKIPPED, "it supports no robot");
    if (lacks_parameters(subject, &error))
        return verdict_of(SKIPPED, "needs%s", error.text);
    return read_settings(subject, &error) == WEND_OK ? PASS : (struct verdict){MISUSED, error};
}
