#include "bench/resolved.h"

#include "host/config/robot.h"
#include "host/locations.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

enum { FORMAT_VERSION = 1, INDENT = 2 };

static bool needs_quotes(const char *text)
{
    for (const char *at = text; *at; at++)
        if (!isalnum((unsigned char)*at) && !strchr("_./+-", *at))
            return true;
    return !text[*text == '-'] || strcasecmp(text, "null") == 0;
}

static void write_scalar(FILE *stream, const char *text)
{
    if (!needs_quotes(text)) {
        fputs(text, stream);
        return;
    }
    fputc('"', stream);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        fprintf(stream, iscntrl(*at) || *at == '"' || *at == '\\' ? "\\x%02x" : "%c", *at);
    fputc('"', stream);
}

void resolved_write_path(FILE *stream, const char *path)
{
    /* Not by realpath, whose answer would change once a folder for output has been made. */
    char here[PATH_MAX], absolute[2 * PATH_MAX];
    if (*path && *path != '/' && getcwd(here, sizeof here)) {
        snprintf(absolute, sizeof absolute, "%s/%s", here, path);
        path = absolute;
    }
    write_scalar(stream, path);
}

static void write_path_in(FILE *stream, const wend_node *node)
{
    wend_arena arena = {0};
    const char *path = path_in(&arena, node);
    resolved_write_path(stream, path ? path : node->text);
    wend_arena_free(&arena);
}

static void write_flow(FILE *stream, const wend_node *node, int32_t type)
{
    /* The only untyped nodes that get here are the stack's maps, which may be shipped ones. */
    bool is_path =
        type == WEND_PARAMETER_PATH || (type == WEND_PARAMETER_NODE && !is_bare_name(node->text));
    if (node->kind == WEND_NODE_EMPTY) {
        fputs("null", stream);
    } else if (node->kind == WEND_NODE_SCALAR && is_path) {
        write_path_in(stream, node);
    } else if (node->kind == WEND_NODE_SCALAR) {
        write_scalar(stream, node->text);
    } else {
        bool is_list = node->kind == WEND_NODE_LIST;
        fputc(is_list ? '[' : '{', stream);
        for (uint32_t i = 0; i < node->count; i++) {
            fputs(i ? ", " : "", stream);
            if (!is_list) {
                write_scalar(stream, node->items[i].key);
                fputs(": ", stream);
            }
            write_flow(stream, &node->items[i], type);
        }
        fputc(is_list ? ']' : '}', stream);
    }
}

static void write_section(FILE *stream, const wend_parameter_table *table, const wend_node *mapping,
                          int indent);

static void write_parameter(FILE *stream, wend_parameter parameter, const wend_node *node,
                            int indent)
{
    bool is_given = node && node->kind != WEND_NODE_EMPTY;
    bool is_group = parameter.type == WEND_PARAMETER_GROUP;
    bool is_list = parameter.flags & WEND_PARAMETER_LIST;
    /* A default path is left out, since here it would become relative to this file. */
    if (!is_given && parameter.preset && parameter.type != WEND_PARAMETER_PATH) {
        fprintf(stream, "%*s%s: %s\n", indent, "", parameter.name, parameter.preset);
    } else if (is_group && !is_list) {
        fprintf(stream, "%*s%s:\n", indent, "", parameter.name);
        write_section(stream, parameter.group, node, indent + INDENT);
    } else if (is_group && is_given && node->count > 0) {
        fprintf(stream, "%*s%s:\n", indent, "", parameter.name);
        for (uint32_t i = 0; i < node->count; i++) {
            fprintf(stream, "%*s-\n", indent + INDENT, "");
            write_section(stream, parameter.group, &node->items[i], indent + 2 * INDENT);
        }
    } else if (is_given) {
        fprintf(stream, "%*s%s: ", indent, "", parameter.name);
        write_flow(stream, node, parameter.type);
        fputc('\n', stream);
    }
}

static void write_section(FILE *stream, const wend_parameter_table *table, const wend_node *mapping,
                          int indent)
{
    for (uint32_t i = 0; i < table->count; i++) {
        wend_parameter parameter = parameter_at(table, i);
        write_parameter(stream, parameter, wend_node_find(mapping, parameter.name), indent);
    }
}

static void write_plugins(FILE *stream, const struct components *components, const wend_node *slot)
{
    bool is_list = slot->kind == WEND_NODE_LIST;
    fprintf(stream, "%s:\n", slot->key);
    for (uint32_t i = 0; i < components->count; i++) {
        const struct plugin *plugin = &components->items[i].plugin;
        const wend_node *entry = is_list ? &slot->items[i] : slot;
        const char *name = wend_node_find(entry, "plugin")->text;
        fputs(is_list ? "  - plugin: " : "  plugin: ", stream);
        if (strcmp(name, plugin->descriptor.name) == 0)
            write_scalar(stream, name);
        else
            resolved_write_path(stream, plugin->path);
        fputc('\n', stream);
        write_section(stream, &plugin->descriptor.parameters, entry, is_list ? 2 * INDENT : INDENT);
        if (plugin->descriptor.kind == WEND_KIND_DRIVER)
            write_section(stream, &DRIVER_PARAMETERS, entry, is_list ? 2 * INDENT : INDENT);
    }
}

void resolved_write_robot(FILE *stream, const wend_stack *stack)
{
    fputs("robot:\n", stream);
    write_section(stream, &ROBOT_PARAMETERS, stack->settings.robot, INDENT);
    fputs("tolerance:\n", stream);
    write_section(stream, &TOLERANCE_PARAMETERS, wend_node_find(&stack->config.root, "tolerance"),
                  INDENT);
}

/* The plugins under a key, or NULL if it has none. */
static const struct components *plugins_under(const wend_stack *stack, const char *key)
{
    for (int kind = 0; kind <= LAST_KIND; kind++)
        if (stack_key_of(kind) && stack->components[kind].count > 0 &&
            strcmp(stack_key_of(kind), key) == 0)
            return &stack->components[kind];
    return NULL;
}

void resolved_write_stack(FILE *stream, const wend_stack *stack)
{
    fprintf(stream, "version: %d\n", FORMAT_VERSION);
    resolved_write_robot(stream, stack);
    for (uint32_t i = 0; i < STACK_PARAMETERS.count; i++) {
        wend_parameter parameter = parameter_at(&STACK_PARAMETERS, i);
        const wend_node *node = wend_node_find(&stack->config.root, parameter.name);
        const struct components *plugins = plugins_under(stack, parameter.name);
        if (plugins)
            write_plugins(stream, plugins, node);
        else if (strcmp(parameter.name, "robot") != 0 && strcmp(parameter.name, "tolerance") != 0)
            write_parameter(stream, parameter, node, 0);
    }
}
