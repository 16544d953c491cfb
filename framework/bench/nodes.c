#include "bench/nodes.h"

#include "host/runtime.h"

#include <math.h>
#include <string.h>

enum { MAX_DEPTH = 16 };

static const char *text_of(wend_arena *arena, const json_t *value)
{
    if (json_is_number(value))
        return wend_arena_format(arena, "%.15g", json_number_value(value));
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    return json_is_string(value) ? wend_arena_format(arena, "%s", json_string_value(value)) : "";
}

static wend_node_kind kind_of(const json_t *value)
{
    return json_is_object(value)  ? WEND_NODE_MAPPING
           : json_is_array(value) ? WEND_NODE_LIST
           : json_is_null(value)  ? WEND_NODE_EMPTY
                                  : WEND_NODE_SCALAR;
}

static wend_status convert(wend_arena *arena, const json_t *value, int depth, wend_node *node,
                           wend_error *error)
{
    if (depth > MAX_DEPTH)
        return wend_fail(error, WEND_BAD_CONFIG, "the body is nested more than %d deep", MAX_DEPTH);
    node->kind = kind_of(value);
    node->text = text_of(arena, value);
    node->count = (uint32_t)(json_array_size(value) + json_object_size(value));
    wend_node *items = node->count ? wend_arena_array(arena, node->count, sizeof *items) : NULL;
    node->items = items;
    if (!node->text || (node->count && !items))
        return wend_out_of_memory(error);

    void *member = json_object_iter((json_t *)value);
    for (uint32_t i = 0; i < node->count; i++) {
        const json_t *item = member ? json_object_iter_value(member) : json_array_get(value, i);
        if (member) {
            items[i].key = wend_arena_format(arena, "%s", json_object_iter_key(member));
            if (!items[i].key)
                return wend_out_of_memory(error);
            member = json_object_iter_next((json_t *)value, member);
        }
        TRY(convert(arena, item, depth + 1, &items[i], error));
    }
    return WEND_OK;
}

wend_status node_from_json(wend_arena *arena, const json_t *value, wend_node *node,
                           wend_error *error)
{
    return value ? convert(arena, value, 0, node, error) : wend_out_of_memory(error);
}

static json_t *json_from_text(const char *text)
{
    const double exact_up_to = 1e15;
    double number = 0;
    if (wend_parse_number(text, &number))
        return number == floor(number) && fabs(number) < exact_up_to
                   ? json_integer((json_int_t)number)
                   : json_real(number);
    if (strcmp(text, "true") == 0 || strcmp(text, "false") == 0)
        return json_boolean(*text == 't');
    return json_text(text);
}

json_t *json_from_node(const wend_node *node)
{
    if (!node || node->kind == WEND_NODE_EMPTY)
        return json_null();
    if (node->kind == WEND_NODE_SCALAR)
        return json_from_text(node->text);
    bool is_list = node->kind == WEND_NODE_LIST, is_whole = true;
    json_t *value = is_list ? json_array() : json_object();
    for (uint32_t i = 0; i < node->count; i++) {
        json_t *item = json_from_node(&node->items[i]);
        is_whole &= is_list ? json_push(value, item) : json_put(value, node->items[i].key, item);
    }
    return json_if_whole(value, is_whole);
}
