#include "host/config/tree.h"

#include "host/locations.h"
#include "host/runtime.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/geometry.h>

enum { FORMAT_VERSION = 1 };

static const char *const PLUGIN_KEYS[] = {"planner", "controller", "localizer"};
static const char *const PLUGIN_LIST_KEYS[] = {"optimizers", "layers", "recoveries", "driver"};

/* Edits copy the nodes they pass, and share the rest. */
struct editor {
    wend_arena *arena;
    wend_error *error;
};

static bool is_among(const char *key, const char *const *keys, size_t count)
{
    while (count > 0 && strcmp(keys[count - 1], key) != 0)
        count--;
    return count > 0;
}

/* Gives `node` items of its own, with room for more. */
static wend_status own_items(struct editor editor, wend_node *node, uint32_t more,
                             wend_node **items)
{
    *items = wend_arena_array(editor.arena, (size_t)node->count + more, sizeof **items);
    if (!*items)
        return wend_out_of_memory(editor.error);
    if (node->count > 0)
        memcpy(*items, node->items, node->count * sizeof **items);
    node->items = *items;
    return WEND_OK;
}

static void assign(wend_node *slot, wend_node value)
{
    value.key = slot->key;
    value.key_place = slot->key_place;
    *slot = value;
}

static void drop_key(wend_node *mapping, wend_node *items, const char *key)
{
    const wend_node *found = wend_node_find(mapping, key);
    if (!found)
        return;
    size_t at = (size_t)(found - items);
    memmove(items + at, items + at + 1, (--mapping->count - at) * sizeof *items);
}

/* A plugin's parameters mean nothing to another, so naming a different one starts afresh. */
static bool names_other_plugin(const wend_node *base, const wend_node *over)
{
    const wend_node *old = wend_node_find(base, "plugin"), *new = wend_node_find(over, "plugin");
    return old && new &&strcmp(old->text, new->text) != 0;
}

/* Mappings merge key by key. Everything else is replaced. */
static wend_status merge(struct editor editor, wend_node *base, const wend_node *over)
{
    const wend_node *plugin = wend_node_find(base, "plugin");
    if (plugin && over->kind == WEND_NODE_SCALAR && strcmp(plugin->text, over->text) == 0)
        return WEND_OK;
    if (base->kind != WEND_NODE_MAPPING || over->kind != WEND_NODE_MAPPING ||
        names_other_plugin(base, over)) {
        assign(base, *over);
        return WEND_OK;
    }
    wend_node *items = NULL;
    TRY(own_items(editor, base, over->count, &items));
    if (base->key && strcmp(base->key, "robot") == 0 &&
        (wend_node_find(over, "radius") || wend_node_find(over, "footprint")))
        drop_key(base, items, wend_node_find(over, "radius") ? "footprint" : "radius");
    for (uint32_t i = 0; i < over->count; i++) {
        const wend_node *old = wend_node_find(base, over->items[i].key);
        if (old)
            TRY(merge(editor, &items[old - items], &over->items[i]));
        else
            items[base->count++] = over->items[i];
    }
    return WEND_OK;
}

static wend_status wrap_in_mapping(struct editor editor, wend_node *node, const char *key)
{
    wend_node *item = wend_arena_copy(editor.arena, node, sizeof *node);
    if (!item)
        return wend_out_of_memory(editor.error);
    item->key = key;
    item->key_place = node->place;
    assign(node, (wend_node){WEND_NODE_MAPPING, 1, item, "", .place = node->place});
    return WEND_OK;
}

static wend_status spell_out_plugin(struct editor editor, wend_node *node)
{
    return node->kind == WEND_NODE_SCALAR ? wrap_in_mapping(editor, node, "plugin") : WEND_OK;
}

static wend_status spell_out_plugin_list(struct editor editor, wend_node *node)
{
    if (node->kind != WEND_NODE_LIST)
        return WEND_OK;
    wend_node *items = NULL;
    TRY(own_items(editor, node, 0, &items));
    for (uint32_t i = 0; i < node->count; i++)
        TRY(spell_out_plugin(editor, &items[i]));
    return WEND_OK;
}

struct file_kind {
    const char *what, *subfolder;
    bool is_stack;
};

static const struct file_kind STACK_FILE = {"stack", "", true};
static const struct file_kind ROBOT_FILE = {"robot", "/robots", false};

static wend_status load_file(struct editor editor, const struct file_kind *kind,
                             const wend_node *name, int depth, wend_node *root);

/* Replaces each shorthand at the top of a stack by what it stands for. */
static wend_status spell_out(struct editor editor, wend_node *root)
{
    wend_node *items = NULL;
    TRY(own_items(editor, root, 0, &items));
    for (wend_node *item = items; item < items + root->count; item++) {
        bool is_one_driver = strcmp(item->key, "driver") == 0 && item->kind != WEND_NODE_LIST;
        if (is_one_driver || is_among(item->key, PLUGIN_KEYS, WEND_COUNT(PLUGIN_KEYS))) {
            TRY(spell_out_plugin(editor, item));
        } else if (is_among(item->key, PLUGIN_LIST_KEYS, WEND_COUNT(PLUGIN_LIST_KEYS))) {
            TRY(spell_out_plugin_list(editor, item));
        } else if (strcmp(item->key, "robot") == 0 && item->kind == WEND_NODE_SCALAR) {
            wend_node robot;
            TRY(load_file(editor, &ROBOT_FILE, item, 0, &robot));
            assign(item, robot);
        }
    }
    return WEND_OK;
}

const char *path_in(wend_arena *arena, const wend_node *node)
{
    return wend_path_beside(arena, node->place.line ? node->place.source : "", node->text);
}

static wend_status read_file(struct editor editor, const struct file_kind *kind,
                             const wend_node *name, wend_node *root)
{
    char seen[64];
    if (name->kind != WEND_NODE_SCALAR)
        return wend_fail_at(editor.error, WEND_BAD_CONFIG, name->place,
                            "a %s's file or name belongs here, not %s", kind->what,
                            wend_node_describe(name, seen));
    const char *path = is_bare_name(name->text) ? name->text : path_in(editor.arena, name);
    if (!path)
        return wend_out_of_memory(editor.error);
    const wend_node *read = NULL;
    wend_status status =
        locate_config(editor.arena, kind->what, kind->subfolder, path, &path, editor.error);
    if (status == WEND_OK)
        status = wend_yaml_read(editor.arena, path, &read, editor.error);
    if (status != WEND_OK)
        return is_file(path) ? status : wend_blame(name->place, status, editor.error);
    *root = *read;
    if (root->kind != WEND_NODE_MAPPING)
        return wend_fail_at(editor.error, WEND_BAD_CONFIG, root->place,
                            "a %s file holds keys and values, not %s", kind->what,
                            wend_node_describe(root, seen));
    return wend_check_version(wend_node_find(root, "version"), FORMAT_VERSION, editor.error);
}

static wend_status load_file(struct editor editor, const struct file_kind *kind,
                             const wend_node *name, int depth, wend_node *root)
{
    if (depth > WEND_MAX_EXTENDS_DEPTH)
        return wend_fail_at(editor.error, WEND_BAD_CONFIG, name->place,
                            "\"extends\" goes more than %d files deep; do two extend each other?",
                            WEND_MAX_EXTENDS_DEPTH);
    wend_node own = {0}, *items = NULL;
    TRY(read_file(editor, kind, name, &own));
    const wend_node *parent = wend_node_find(&own, "extends");
    TRY(own_items(editor, &own, 0, &items));
    drop_key(&own, items, "extends");
    drop_key(&own, items, "version");

    *root = own;
    if (parent) {
        TRY(load_file(editor, kind, parent, depth + 1, root));
        root->key = kind->what;
        TRY(merge(editor, root, &own));
        root->place = own.place;
    }
    return kind->is_stack ? spell_out(editor, root) : WEND_OK;
}

wend_status config_load(struct config *config, const char *name, wend_error *error)
{
    wend_node reference = {.kind = WEND_NODE_SCALAR, .text = name};
    return load_file((struct editor){&config->arena, error}, &STACK_FILE, &reference, 0,
                     &config->root);
}

static wend_status find_in_list(struct editor editor, const wend_node *list, const char *step,
                                wend_place place, uint32_t *index)
{
    char *end = NULL;
    unsigned long number = strtoul(step, &end, 10);
    for (*index = 0; *index < list->count; ++*index) {
        const wend_node *plugin = wend_node_find(&list->items[*index], "plugin");
        if (*end == '\0' ? number == *index : plugin && strcmp(plugin->text, step) == 0)
            return WEND_OK;
    }
    wend_fail_at(editor.error, WEND_BAD_CONFIG, place, "the list has no \"%s\"; it holds", step);
    for (uint32_t i = 0; i < list->count; i++) {
        const wend_node *plugin = wend_node_find(&list->items[i], "plugin");
        if (plugin)
            wend_error_append(editor.error, "%s %s", i ? "," : "", plugin->text);
    }
    if (list->count == 0 || !wend_node_find(list->items, "plugin"))
        wend_error_append(editor.error, " %u items, counted from 0", list->count);
    return WEND_BAD_CONFIG;
}

struct edit {
    wend_node value;
    bool replaces; /* instead of merging */
};

/* Cuts `path` up as it goes down. */
static wend_status edit_at(struct editor editor, wend_node *node, char *path,
                           const struct edit *edit)
{
    wend_place place = edit->value.place;
    const char *step = strsep(&path, ".");
    if (*step == '\0' || node->kind == WEND_NODE_SCALAR)
        return wend_fail_at(editor.error, WEND_BAD_CONFIG, place,
                            *step ? "there is nothing to set under a single value"
                                  : "the key has an empty part");
    if (node->kind == WEND_NODE_EMPTY)
        assign(node, (wend_node){.kind = WEND_NODE_MAPPING, .text = "", .place = place});
    if (!path && !edit->replaces && node->kind == WEND_NODE_MAPPING) {
        wend_node over = edit->value;
        TRY(wrap_in_mapping(editor, &over, step));
        return merge(editor, node, &over);
    }

    wend_node *items = NULL;
    TRY(own_items(editor, node, 1, &items));
    const wend_node *found = wend_node_find(node, step);
    uint32_t index = found ? (uint32_t)(found - items) : node->count;
    if (node->kind == WEND_NODE_LIST)
        TRY(find_in_list(editor, node, step, place, &index));
    else if (!found)
        items[node->count++] = (wend_node){.text = "", .key = step, .key_place = place};
    if (path)
        return edit_at(editor, &items[index], path, edit);
    if (edit->replaces)
        assign(&items[index], (wend_node){0});
    return merge(editor, &items[index], &edit->value);
}

static wend_status apply(struct config *config, char *path, struct edit edit, wend_error *error)
{
    struct editor editor = {&config->arena, error};
    if (!path)
        return wend_out_of_memory(error);
    int depth = 1;
    for (const char *at = path; (at = strchr(at, '.')); at++)
        depth++;
    if (depth > WEND_MAX_YAML_DEPTH)
        return wend_fail(error, WEND_BAD_CONFIG, "the key \"%.40s...\" is nested more than %d deep",
                         path, WEND_MAX_YAML_DEPTH);
    TRY(edit_at(editor, &config->root, path, &edit));
    return spell_out(editor, &config->root);
}

wend_status config_set(struct config *config, const char *setting, wend_error *error)
{
    wend_place place = {.source = wend_arena_format(&config->arena, "--set %s", setting)};
    const char *equals = strchr(setting, '=');
    if (!place.source)
        return wend_out_of_memory(error);
    if (!equals)
        return wend_fail_at(error, WEND_BAD_CONFIG, place,
                            "a setting is KEY=VALUE, such as robot.max_speed=0.5");
    const wend_node *value = NULL;
    TRY(wend_yaml_parse(&config->arena, equals + 1, place, &value, error));
    char *path = wend_arena_format(&config->arena, "%.*s", (int)(equals - setting), setting);
    return apply(config, path, (struct edit){.value = *value}, error);
}

wend_status config_choose_planner(struct config *config, const char *name, wend_error *error)
{
    wend_node value = {.kind = WEND_NODE_SCALAR,
                       .text = wend_arena_format(&config->arena, "%s", name),
                       .place.source = "--planner"};
    return apply(config, value.text ? wend_arena_format(&config->arena, "planner") : NULL,
                 (struct edit){.value = value}, error);
}

wend_status config_replace(struct config *config, const char *path, const wend_node *value,
                           wend_error *error)
{
    return apply(config, wend_arena_format(&config->arena, "%s", path),
                 (struct edit){*value, .replaces = true}, error);
}

wend_status config_drop(struct config *config, const char *key, wend_error *error)
{
    wend_node *items = NULL;
    TRY(own_items((struct editor){&config->arena, error}, &config->root, 0, &items));
    while (wend_node_find(&config->root, key))
        drop_key(&config->root, items, key);
    return WEND_OK;
}

/* A scalar counts too, since the next edit would spell it out. */
static bool names_library(const wend_node *node, bool is_name)
{
    if (is_name && (strchr(node->text, '/') || wend_has_extension(node->text, ".so")))
        return true;
    for (uint32_t i = 0; i < node->count; i++) {
        const wend_node *item = &node->items[i];
        if ((node->kind == WEND_NODE_LIST || strcmp(item->key, "plugin") == 0) &&
            names_library(item, true))
            return true;
    }
    return false;
}

wend_status config_disarm(struct config *config, wend_error *error)
{
    if (config->root.kind != WEND_NODE_MAPPING)
        return wend_fail(error, WEND_BAD_FILE, "its stack is not a mapping");
    TRY(config_drop(config, "plugin_path", error));
    TRY(config_drop(config, "record", error));
    TRY(config_drop(config, "maps", error));
    for (uint32_t i = 0; i < config->root.count; i++) {
        const wend_node *item = &config->root.items[i];
        bool is_plugin = is_among(item->key, PLUGIN_KEYS, WEND_COUNT(PLUGIN_KEYS)) ||
                         is_among(item->key, PLUGIN_LIST_KEYS, WEND_COUNT(PLUGIN_LIST_KEYS));
        if (names_library(item, is_plugin) ||
            (strcmp(item->key, "robot") == 0 && item->kind != WEND_NODE_MAPPING))
            return wend_fail(error, WEND_BAD_FILE,
                             "its stack names a file to load, which a recording may not");
    }
    return WEND_OK;
}

wend_status config_take_path(struct config *config, const wend_node *node, const char **path,
                             wend_error *error)
{
    /* Every node from a recording has a line. One without is the user's own setting. */
    if (config->archive && node->place.line > 0)
        return config->archive->locate(config->archive, path, error);
    struct named_file file = {*path, config->files};
    config->files = wend_arena_copy(&config->arena, &file, sizeof file);
    return config->files ? WEND_OK : wend_out_of_memory(error);
}
