/* From YAML to a settings struct, by way of a parameter table. */
#ifndef HOST_CONFIG_PARAMETERS_H
#define HOST_CONFIG_PARAMETERS_H

#include <wend/kit/yaml.h>
#include <wend/parameter.h>

/* For the host's own tables: the field is the `const wend_node *` itself, or NULL. */
enum { WEND_PARAMETER_NODE = -1 };

/* A table, and what errors call its owner: "the robot", or "layer \"inflation\"". */
struct section {
    const char *title;
    const wend_parameter_table *table;
    bool is_plugin;                        /* then it has a "plugin" key as well */
    const wend_parameter_table *host_keys; /* further keys, which the host reads itself; or NULL */
};

struct parameter_reader {
    wend_arena *arena;
    wend_error *error;
    const struct section *others; /* where a misplaced key may belong */
    size_t other_count;

    struct config *config; /* if not NULL, every path goes through config_take_path */
};

/* Fills zeroed settings from a mapping, which may be NULL, and from the presets. Text in the
 * settings points into the mapping's tree. */
wend_status parameters_read(const struct parameter_reader *reader, struct section section,
                            const wend_node *mapping, void *settings);

/* One entry, whichever minor of the ABI the table was built for. */
wend_parameter parameter_at(const wend_parameter_table *table, uint32_t index);

/* Checks that a plugin's table is safe to write through, and that its presets pass it. */
wend_status parameters_check(const wend_parameter_table *table, wend_error *error);

/* The range in words, such as "above 0 and at most 1"; empty if any number will do. */
const char *parameter_range(const wend_parameter *parameter, char buffer[static 96]);

/* [x, y], [x, y, yaw] or a mapping, as a goal whose flags say what was left out. */
struct wend_goal;
wend_status goal_from_node(const wend_node *node, const char *name, struct wend_goal *goal,
                           wend_error *error);

#endif
