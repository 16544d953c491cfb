/* A config that owes nothing to the memory of the one that it came from. */
#include "host/config/tree.h"

static bool copy_text(wend_arena *arena, const char **text)
{
    return !*text || (*text = wend_arena_format(arena, "%s", *text));
}

static bool copy_below(wend_arena *arena, wend_node *node)
{
    wend_node *items = wend_arena_copy(arena, node->items, node->count * sizeof *items);
    node->items = items;
    bool has_memory = items && copy_text(arena, &node->key) && copy_text(arena, &node->text) &&
                      copy_text(arena, &node->place.source) &&
                      copy_text(arena, &node->key_place.source);
    for (uint32_t i = 0; i < node->count && has_memory; i++)
        has_memory = copy_below(arena, &items[i]);
    return has_memory;
}

wend_status config_copy(const struct config *from, struct config *to, wend_error *error)
{
    *to = (struct config){.root = from->root, .archive = from->archive};
    return copy_below(&to->arena, &to->root) ? WEND_OK : wend_out_of_memory(error);
}
