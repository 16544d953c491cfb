/* Between JSON and the trees that configuration is kept in, so that a request is checked by the
 * same tables, and refused in the same words, as a stack file. */
#ifndef BENCH_NODES_H
#define BENCH_NODES_H

#include "bench/json.h"

#include <wend/kit/yaml.h>

/* The tree lives in the arena, and owes nothing to the value. It keeps the node's key. */
wend_status node_from_json(wend_arena *arena, const json_t *value, wend_node *node,
                           wend_error *error);

/* Text that reads as a number becomes one. NULL without memory. */
json_t *json_from_node(const wend_node *node);

#endif
