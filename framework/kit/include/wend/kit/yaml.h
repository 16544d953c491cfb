/* YAML files as trees that remember where each value was written. Users of this link libyaml. */
#ifndef WEND_KIT_YAML_H
#define WEND_KIT_YAML_H

#include <wend/kit/text.h>

typedef enum wend_node_kind {
    WEND_NODE_EMPTY, /* null, ~ or nothing */
    WEND_NODE_SCALAR,
    WEND_NODE_LIST,
    WEND_NODE_MAPPING
} wend_node_kind;

/* Never changed once made, so trees may share nodes. Aliases and merge keys are resolved. */
typedef struct wend_node wend_node;
struct wend_node {
    wend_node_kind kind;
    uint32_t count; /* of a list's or a mapping's items */
    const wend_node *items;
    const char *text; /* of a scalar; otherwise "" */
    const char *key;  /* if it is an item of a mapping */
    wend_place place, key_place;
};

/* Failures are WEND_BAD_FILE, with file, line and column. The tree lives in the arena. */
wend_status wend_yaml_read(wend_arena *arena, const char *path, const wend_node **root,
                           wend_error *error);

/* Parses text that is not a file. Every node takes `place` as its own. */
wend_status wend_yaml_parse(wend_arena *arena, const char *text, wend_place place,
                            const wend_node **root, wend_error *error);

/* The item under a key, or NULL. `mapping` may be NULL or any other kind of node. */
const wend_node *wend_node_find(const wend_node *mapping, const char *key);

/* The node in a few words, for "..., not %s". Uses the buffer if it needs to. */
const char *wend_node_describe(const wend_node *node, char buffer[static 64]);

/* These fail with WEND_BAD_FILE, and call the value `name`. */
wend_status wend_node_number(const wend_node *node, const char *name, double *number,
                             wend_error *error);
wend_status wend_node_numbers(const wend_node *node, const char *name, uint32_t count,
                              double *numbers, wend_error *error);

/* A list of at least three [x, y]. Repeated corners, and a last that repeats the first, are
 * dropped. */
wend_status wend_node_polygon(wend_arena *arena, const wend_node *node, const char *name,
                              wend_polygon *polygon, wend_error *error);

/* Refuses a file whose "version" value, which may be NULL for 1, is not from 1 to `newest`. */
wend_status wend_check_version(const wend_node *version, int newest, wend_error *error);

/* Whether the text of a YAML file appears to hold `key:` outside a comment. For a
 * reader's claim. */
bool wend_yaml_mentions(const char *head, const char *key);

#endif
