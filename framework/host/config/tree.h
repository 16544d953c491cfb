/* A stack's configuration as one YAML tree: its files merged, and settings applied. */
#ifndef HOST_CONFIG_TREE_H
#define HOST_CONFIG_TREE_H

#include <wend/kit/yaml.h>

struct map;

/* Stands in for the disk, for a config that came out of a recording. */
struct archive {
    /* Replaces the path that a parameter gives by that of the archive's copy. */
    wend_status (*locate)(struct archive *archive, const char **path, wend_error *error);
    wend_status (*read_map)(struct archive *archive, const char *path, struct map **map,
                            wend_error *error);
};

struct named_file {
    const char *path;
    struct named_file *next;
};

/* Starts out zero, as an empty stack. In `root`, "extends" is gone, "robot" is a mapping, and every
 * plugin is a mapping with a "plugin" key. */
struct config {
    wend_arena arena;
    wend_node root;
    struct named_file *files; /* that plugins' parameters name, once a stack has read them */
    struct archive *archive;  /* NULL unless it came out of a recording */
};

/* Reads a stack, by path or shipped name, and all that it extends. */
wend_status config_load(struct config *config, const char *name, wend_error *error);

/* Without its `files`. The caller frees the copy's arena, even on failure. */
wend_status config_copy(const struct config *from, struct config *to, wend_error *error);

/* Applies "KEY=VALUE". KEY is a path with dots; in a list, a step is a plugin's name or
 * an index. */
wend_status config_set(struct config *config, const char *setting, wend_error *error);

/* Applies "--planner NAME". The stack's parameters stay only if it already has that planner. */
wend_status config_choose_planner(struct config *config, const char *name, wend_error *error);

/* Replaces all that is under a dotted path. The value's tree must outlive the config. */
wend_status config_replace(struct config *config, const char *path, const wend_node *value,
                           wend_error *error);

/* Removes a key from the top. */
wend_status config_drop(struct config *config, const char *key, wend_error *error);

/* Makes a tree from a stranger safe to open: it then names no library, no folder to search or write
 * in, and no file for the host to read. Its plugins' own files are the archive's concern. */
wend_status config_disarm(struct config *config, wend_error *error);

/* Notes the path that a plugin's parameter gives, or exchanges it for the archive's. */
wend_status config_take_path(struct config *config, const wend_node *node, const char **path,
                             wend_error *error);

/* A path as written in `node`, relative to the file that holds it. NULL without memory. */
const char *path_in(wend_arena *arena, const wend_node *node);

#endif
