/* Getting values out of a YAML tree, with errors that say where. */
#include <string.h>
#include <wend/kit/yaml.h>

const wend_node *wend_node_find(const wend_node *mapping, const char *key)
{
    if (!mapping || mapping->kind != WEND_NODE_MAPPING)
        return NULL;
    for (uint32_t i = 0; i < mapping->count; i++)
        if (strcmp(mapping->items[i].key, key) == 0)
            return &mapping->items[i];
    return NULL;
}

const char *wend_node_describe(const wend_node *node, char buffer[static 64])
{
    if (node->kind == WEND_NODE_EMPTY)
        return "nothing";
    if (node->kind == WEND_NODE_MAPPING)
        return "a mapping";
    if (node->kind == WEND_NODE_LIST) {
        snprintf(buffer, 64, "a list of %u", node->count);
        return buffer;
    }
    int shown = (int)strcspn(node->text, "\n");
    shown = shown > 40 ? 40 : shown;
    while (shown > 0 && (node->text[shown] & 0xc0) == 0x80)
        shown--; /* back to the start of a UTF-8 character */
    snprintf(buffer, 64, "\"%.*s%s\"", shown, node->text, node->text[shown] ? "..." : "");
    return buffer;
}

wend_status wend_node_number(const wend_node *node, const char *name, double *number,
                             wend_error *error)
{
    char seen[64];
    if (wend_parse_number(node->text, number))
        return WEND_OK;
    const char *end = wend_scan_number(node->text, number);
    return wend_fail_at(error, WEND_BAD_FILE, node->place, "\"%s\" must be a number, not %s%s",
                        name, wend_node_describe(node, seen),
                        end && *end == ',' ? "; write decimals with a point" : "");
}

wend_status wend_node_numbers(const wend_node *node, const char *name, uint32_t count,
                              double *numbers, wend_error *error)
{
    char seen[64];
    if (node->kind != WEND_NODE_LIST || node->count != count)
        return wend_fail_at(error, WEND_BAD_FILE, node->place,
                            "\"%s\" needs a list of %u numbers here, not %s", name, count,
                            wend_node_describe(node, seen));
    wend_status status = WEND_OK;
    for (uint32_t i = 0; i < count && status == WEND_OK; i++)
        status = wend_node_number(&node->items[i], name, &numbers[i], error);
    return status;
}

wend_status wend_node_polygon(wend_arena *arena, const wend_node *node, const char *name,
                              wend_polygon *polygon, wend_error *error)
{
    wend_point *points = wend_arena_array(arena, node->count, sizeof *points);
    if (!points)
        return wend_out_of_memory(error);
    uint32_t count = 0;
    for (uint32_t i = 0; node->kind == WEND_NODE_LIST && i < node->count; i++) {
        double xy[2] = {0};
        wend_status status = wend_node_numbers(&node->items[i], name, 2, xy, error);
        if (status != WEND_OK)
            return status;
        if (count == 0 || xy[0] != points[count - 1].x || xy[1] != points[count - 1].y)
            points[count++] = (wend_point){xy[0], xy[1]};
    }
    if (count > 1 && points[0].x == points[count - 1].x && points[0].y == points[count - 1].y)
        count--;
    *polygon = (wend_polygon){points, count};
    if (count >= 3)
        return WEND_OK;
    return wend_fail_at(error, WEND_BAD_FILE, node->place,
                        "\"%s\" needs a polygon here: a list of at least three different [x, y]",
                        name);
}

wend_status wend_check_version(const wend_node *version, int newest, wend_error *error)
{
    char seen[64];
    double number = 0;
    if (!version || (wend_parse_number(version->text, &number) && number >= 1 && number <= newest &&
                     number == (int)number))
        return WEND_OK;
    return wend_fail_at(error, WEND_BAD_FILE, version->place,
                        "this file has format version %s, and this wend reads up to %d%s",
                        wend_node_describe(version, seen), newest,
                        number > newest ? "; upgrade wend" : "");
}

bool wend_yaml_mentions(const char *head, const char *key)
{
    size_t length = strlen(key);
    for (const char *at = head; *at; at++) {
        if (*at == '#')
            at += strcspn(at, "\n") - 1;
        else if ((at == head || strchr(" \t\n{,\"'", at[-1])) && strncmp(at, key, length) == 0 &&
                 at[length + strspn(at + length, "\"' \t")] == ':')
            return true;
    }
    return false;
}
