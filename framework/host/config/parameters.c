#include "host/config/parameters.h"

#include "host/config/tree.h"
#include "host/runtime.h"

#include <string.h>
#include <strings.h>
#include <wend/kit/geometry.h>
#include <wend/trajectory.h>

enum { MAX_GROUP_DEPTH = 8, MAX_PARAMETERS = 1000, MAX_SETTINGS_BYTES = 1 << 20 };

wend_parameter parameter_at(const wend_parameter_table *table, uint32_t index)
{
    wend_parameter parameter = {0};
    memcpy(&parameter, (const char *)table->items + (size_t)index * table->stride,
           table->stride < sizeof parameter ? table->stride : sizeof parameter);
    return parameter;
}

/* 0 for a type that this host does not know. */
static size_t value_size(const wend_parameter *parameter)
{
    switch (parameter->type) {
    case WEND_PARAMETER_REAL:
        return sizeof(double);
    case WEND_PARAMETER_INTEGER:
    case WEND_PARAMETER_BOOL:
    case WEND_PARAMETER_CHOICE:
        return sizeof(int32_t);
    case WEND_PARAMETER_TEXT:
    case WEND_PARAMETER_PATH:
    case WEND_PARAMETER_NODE:
        return sizeof(void *);
    case WEND_PARAMETER_POINT:
        return sizeof(wend_point);
    case WEND_PARAMETER_POSE:
        return sizeof(wend_pose);
    case WEND_PARAMETER_POLYGON:
        return sizeof(wend_polygon);
    case WEND_PARAMETER_GROUP:
        return parameter->group ? parameter->group->settings_size : 0;
    default:
        return 0;
    }
}

const char *parameter_range(const wend_parameter *parameter, char buffer[static 96])
{
    bool is_above = parameter->flags & WEND_PARAMETER_ABOVE_MIN;
    int digits = parameter->type == WEND_PARAMETER_INTEGER ? 10 : 6;
    buffer[0] = '\0';
    if (parameter->min == 0 && parameter->max == 0)
        return buffer;
    if (isinf(parameter->max))
        snprintf(buffer, 96, is_above ? "above %.*g" : "at least %.*g", digits, parameter->min);
    else
        snprintf(buffer, 96, is_above ? "above %.*g and at most %.*g" : "from %.*g to %.*g", digits,
                 parameter->min, digits, parameter->max);
    return buffer;
}

static wend_status refuse(wend_error *error, const wend_node *node, const char *name,
                          const char *expected)
{
    char seen[64];
    return wend_fail_at(error, WEND_BAD_CONFIG, node->place, "\"%s\" must be %s, not %s", name,
                        expected, wend_node_describe(node, seen));
}

static wend_status read_angle(const wend_node *node, const char *name, double *angle,
                              wend_error *error)
{
    return wend_parse_angle(node->text, angle)
               ? WEND_OK
               : refuse(error, node, name, "an angle, such as 1.57 or 90deg");
}

static wend_status read_number(const wend_parameter *parameter, const wend_node *node,
                               double *number, wend_error *error)
{
    if (parameter->unit && strcmp(parameter->unit, "rad") == 0)
        TRY(read_angle(node, parameter->name, number, error));
    else if (wend_node_number(node, parameter->name, number, error) != WEND_OK)
        return WEND_BAD_CONFIG;

    char range[96];
    bool is_low = parameter->flags & WEND_PARAMETER_ABOVE_MIN ? *number <= parameter->min
                                                              : *number < parameter->min;
    if (*parameter_range(parameter, range) && (is_low || *number > parameter->max))
        return wend_fail_at(error, WEND_BAD_CONFIG, node->place, "\"%s\" must be %s%s%s, not %s",
                            parameter->name, range, parameter->unit ? " " : "",
                            parameter->unit ? parameter->unit : "", node->text);
    return WEND_OK;
}

static wend_status read_integer(const wend_parameter *parameter, const wend_node *node,
                                int32_t *integer, wend_error *error)
{
    double number = 0;
    TRY(read_number(parameter, node, &number, error));
    if (number != floor(number) || fabs(number) > INT32_MAX)
        return refuse(error, node, parameter->name, "a whole number");
    *integer = (int32_t)number;
    return WEND_OK;
}

static wend_status read_choice(const wend_parameter *parameter, const wend_node *node,
                               int32_t *choice, wend_error *error)
{
    wend_error options = {"one of "};
    for (*choice = 0; parameter->choices[*choice]; ++*choice) {
        if (strcasecmp(node->text, parameter->choices[*choice]) == 0)
            return WEND_OK;
        wend_error_append(&options, "%s%s", *choice ? ", " : "", parameter->choices[*choice]);
    }
    return refuse(error, node, parameter->name, options.text);
}

wend_status goal_from_node(const wend_node *node, const char *name, wend_goal *goal,
                           wend_error *error)
{
    static const char *const keys[] = {"x", "y", "yaw", "z"};
    const char *form = "[x, y], [x, y, yaw], or a mapping of x, y, z and yaw";
    const wend_node *parts[4] = {0};
    uint32_t found = 0;
    for (uint32_t i = 0; i < 4; i++) {
        bool is_listed = node->kind == WEND_NODE_LIST && i < node->count && i < 3;
        parts[i] = is_listed ? &node->items[i] : wend_node_find(node, keys[i]);
        found += parts[i] != NULL;
    }
    if (!parts[0] || !parts[1] || found != node->count)
        return refuse(error, node, name, form);

    *goal = (wend_goal){.flags = (parts[2] ? 0U : WEND_GOAL_ANY_HEADING) |
                                 (parts[3] ? WEND_GOAL_HAS_Z : 0U)};
    TRY(wend_node_number(parts[0], "x", &goal->pose.x, error));
    TRY(wend_node_number(parts[1], "y", &goal->pose.y, error));
    if (parts[2])
        TRY(read_angle(parts[2], "yaw", &goal->pose.yaw, error));
    return parts[3] ? wend_node_number(parts[3], "z", &goal->pose.z, error) : WEND_OK;
}

static wend_status read_text(const struct parameter_reader *reader, const wend_parameter *parameter,
                             const wend_node *node, const char **text)
{
    bool is_path = parameter->type == WEND_PARAMETER_PATH;
    if (node->kind != WEND_NODE_SCALAR)
        return refuse(reader->error, node, parameter->name, is_path ? "a path" : "text");
    *text = is_path ? path_in(reader->arena, node) : node->text;
    if (!*text)
        return wend_out_of_memory(reader->error);
    return is_path && reader->config ? config_take_path(reader->config, node, text, reader->error)
                                     : WEND_OK;
}

static wend_status read_group(const struct parameter_reader *reader,
                              const wend_parameter *parameter, const wend_node *node, void *field)
{
    char title[96];
    snprintf(title, sizeof title, "\"%s\"", parameter->name);
    return parameters_read(reader, (struct section){title, parameter->group, false}, node, field);
}

static wend_status read_value(const struct parameter_reader *reader,
                              const wend_parameter *parameter, const wend_node *node, void *field)
{
    wend_error *error = reader->error;
    bool truth = false;
    double xy[2] = {0};
    wend_goal goal = {0};
    switch (parameter->type) {
    case WEND_PARAMETER_REAL:
        return read_number(parameter, node, field, error);
    case WEND_PARAMETER_INTEGER:
        return read_integer(parameter, node, field, error);
    case WEND_PARAMETER_BOOL:
        if (!wend_parse_bool(node->text, &truth))
            return refuse(error, node, parameter->name, "true or false");
        *(wend_bool *)field = truth;
        return WEND_OK;
    case WEND_PARAMETER_CHOICE:
        return read_choice(parameter, node, field, error);
    case WEND_PARAMETER_TEXT:
    case WEND_PARAMETER_PATH:
        return read_text(reader, parameter, node, field);
    case WEND_PARAMETER_POINT:
        TRY(wend_node_numbers(node, parameter->name, 2, xy, error));
        *(wend_point *)field = (wend_point){xy[0], xy[1]};
        return WEND_OK;
    case WEND_PARAMETER_POSE:
        TRY(goal_from_node(node, parameter->name, &goal, error));
        *(wend_pose *)field = goal.pose;
        return WEND_OK;
    case WEND_PARAMETER_POLYGON:
        return wend_node_polygon(reader->arena, node, parameter->name, field, error);
    case WEND_PARAMETER_GROUP:
        return read_group(reader, parameter, node, field);
    default:
        *(const wend_node **)field = node;
        return WEND_OK;
    }
}

static wend_status read_list(const struct parameter_reader *reader, const wend_parameter *parameter,
                             const wend_node *node, wend_list *list)
{
    if (node->kind != WEND_NODE_LIST)
        return refuse(reader->error, node, parameter->name, "a list in square brackets");
    size_t size = value_size(parameter);
    char *items = wend_arena_array(reader->arena, node->count, size);
    if (!items)
        return wend_out_of_memory(reader->error);
    *list = (wend_list){items, node->count};
    for (uint32_t i = 0; i < node->count; i++)
        TRY(read_value(reader, parameter, &node->items[i], items + i * size));
    return WEND_OK;
}

/* `node` is NULL if the user left the parameter out. */
static wend_status read_parameter(const struct parameter_reader *reader,
                                  const wend_parameter *parameter, const wend_node *node,
                                  void *settings)
{
    void *field = (char *)settings + parameter->offset;
    bool is_list = parameter->flags & WEND_PARAMETER_LIST;
    if (!node && parameter->preset)
        TRY(wend_yaml_parse(reader->arena, parameter->preset, (wend_place){.source = "its default"},
                            &node, reader->error));
    if (!node)
        return parameter->type == WEND_PARAMETER_GROUP && !is_list
                   ? read_group(reader, parameter, NULL, field)
                   : WEND_OK;
    return is_list ? read_list(reader, parameter, node, field)
                   : read_value(reader, parameter, node, field);
}

static bool has_parameter(const wend_parameter_table *table, const char *name)
{
    for (uint32_t i = 0; i < table->count; i++)
        if (strcmp(parameter_at(table, i).name, name) == 0)
            return true;
    return false;
}

static bool suggest_group(const wend_parameter_table *table, const char *key, wend_error *error)
{
    for (uint32_t i = 0; i < table->count; i++) {
        wend_parameter parameter = parameter_at(table, i);
        if (parameter.type == WEND_PARAMETER_GROUP && has_parameter(parameter.group, key)) {
            wend_error_append(error, "; it belongs under \"%s\"", parameter.name);
            return true;
        }
    }
    return false;
}

static void suggest(const struct parameter_reader *reader, struct section section, const char *key)
{
    const wend_parameter_table *table = section.table;
    wend_error *error = reader->error;
    if (suggest_group(table, key, error))
        return;
    for (size_t i = 0; i < reader->other_count; i++) {
        if (has_parameter(reader->others[i].table, key)) {
            wend_error_append(error, "; it belongs to %s", reader->others[i].title);
            return;
        }
        if (suggest_group(reader->others[i].table, key, error))
            return;
    }
    wend_spelling spelling = {.word = key};
    for (uint32_t i = 0; i < table->count; i++)
        wend_spelling_consider(&spelling, parameter_at(table, i).name);
    for (uint32_t i = 0; section.host_keys && i < section.host_keys->count; i++)
        wend_spelling_consider(&spelling, parameter_at(section.host_keys, i).name);
    if (spelling.best) {
        wend_error_append(error, "; did you mean \"%s\"?", spelling.best);
        return;
    }
    wend_error_append(error, table->count ? "; it takes" : "; it takes none");
    for (uint32_t i = 0; i < table->count; i++)
        wend_error_append(error, "%s %s", i ? "," : "", parameter_at(table, i).name);
}

static wend_status check_keys(const struct parameter_reader *reader, struct section section,
                              const wend_node *mapping)
{
    char seen[64];
    if (mapping->kind != WEND_NODE_MAPPING && mapping->kind != WEND_NODE_EMPTY)
        return wend_fail_at(reader->error, WEND_BAD_CONFIG, mapping->place,
                            "%s takes keys and values, not %s", section.title,
                            wend_node_describe(mapping, seen));
    for (uint32_t i = 0; i < mapping->count; i++) {
        const wend_node *item = &mapping->items[i];
        if (has_parameter(section.table, item->key) ||
            (section.host_keys && has_parameter(section.host_keys, item->key)) ||
            (section.is_plugin && strcmp(item->key, "plugin") == 0))
            continue;
        wend_fail_at(reader->error, WEND_BAD_CONFIG, item->key_place, "unknown key \"%s\" for %s",
                     item->key, section.title);
        suggest(reader, section, item->key);
        return WEND_BAD_CONFIG;
    }
    return WEND_OK;
}

wend_status parameters_read(const struct parameter_reader *reader, struct section section,
                            const wend_node *mapping, void *settings)
{
    if (mapping)
        TRY(check_keys(reader, section, mapping));
    for (uint32_t i = 0; i < section.table->count; i++) {
        wend_parameter parameter = parameter_at(section.table, i);
        const wend_node *node = wend_node_find(mapping, parameter.name);
        if (node && node->kind == WEND_NODE_EMPTY)
            node = NULL;
        if (!node && parameter.flags & WEND_PARAMETER_REQUIRED)
            return wend_fail_at(reader->error, WEND_BAD_CONFIG,
                                mapping ? mapping->place : (wend_place){0}, "%s needs \"%s\"",
                                section.title, parameter.name);
        wend_status status = read_parameter(reader, &parameter, node, settings);
        if (status != WEND_OK)
            return status == WEND_BAD_FILE ? WEND_BAD_CONFIG : status;
    }
    return WEND_OK;
}

static wend_status check_table(const wend_parameter_table *table, int depth, wend_error *error);

static wend_status check_parameter(const wend_parameter *parameter, uint32_t settings_size,
                                   int depth, wend_error *error)
{
    if (!parameter->name)
        return wend_fail(error, WEND_BAD_CONFIG, "a parameter has no name");
    size_t size =
        parameter->flags & WEND_PARAMETER_LIST ? sizeof(wend_list) : value_size(parameter);
    if (parameter->type < 0 || value_size(parameter) == 0 ||
        (parameter->type == WEND_PARAMETER_CHOICE && !parameter->choices))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "parameter \"%s\" has an unknown type, or lacks its choices or group",
                         parameter->name);
    if (parameter->offset + size > settings_size)
        return wend_fail(error, WEND_BAD_CONFIG, "parameter \"%s\" lies outside its settings",
                         parameter->name);
    if (parameter->type == WEND_PARAMETER_GROUP)
        TRY(check_table(parameter->group, depth + 1, error));
    if (!parameter->preset)
        return WEND_OK;

    wend_arena arena = {0};
    void *settings = wend_arena_array(&arena, 1, settings_size);
    struct parameter_reader reader = {.arena = &arena, .error = error};
    wend_status status =
        settings ? read_parameter(&reader, parameter, NULL, settings) : wend_out_of_memory(error);
    wend_arena_free(&arena);
    return status;
}

static wend_status check_table(const wend_parameter_table *table, int depth, wend_error *error)
{
    if (depth > MAX_GROUP_DEPTH || table->count > MAX_PARAMETERS ||
        table->settings_size > MAX_SETTINGS_BYTES || (table->count > 0 && !table->items))
        return wend_fail(error, WEND_BAD_CONFIG, "its parameter table is malformed");
    for (uint32_t i = 0; i < table->count; i++) {
        wend_parameter parameter = parameter_at(table, i);
        TRY(check_parameter(&parameter, table->settings_size, depth, error));
    }
    return WEND_OK;
}

wend_status parameters_check(const wend_parameter_table *table, wend_error *error)
{
    return check_table(table, 0, error);
}
