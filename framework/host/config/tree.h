/* A stack's configuration as one YAML tree: its files merged, and settings applied. */
#ifndef HOST_CONFIG_TREE_H
#define HOST_CONFIG_TREE_H

#include <wend/kit/yaml.h>

/* Starts out zero, as an empty stack. In `root`, "extends" is gone, "robot" is a mapping, and every
 * plugin is a mapping with a "plugin" key. */
struct config {
    wend_arena arena;
    wend_node root;
};

/* Reads a stack, by path or shipped name, and all that it extends. */
wend_status config_load(struct config *config, const char *name, wend_error *error);

/* Applies "KEY=VALUE". KEY is a path with dots; in a list, a step is a plugin's name or an index.
 */
wend_status config_set(struct config *config, const char *setting, wend_error *error);

/* Applies "--planner NAME". The stack's parameters stay only if it already has that planner. */
wend_status config_choose_planner(struct config *config, const char *name, wend_error *error);

/* Replaces all that is under a dotted path. The value's tree must outlive the config. */
wend_status config_replace(struct config *config, const char *path, const wend_node *value,
                           wend_error *error);

/* A path as written in `node`, relative to the file that holds it. NULL without memory. */
const char *path_in(wend_arena *arena, const wend_node *node);

#endif
