/* Builds a tree from libyaml's events, which unlike its loader lets depth and size be limited. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <wend/kit/yaml.h>
#include <yaml.h>

/* An alias costs what it stands for, in which so many bytes of text weigh as much as one value. */
enum { BYTES_PER_VALUE = sizeof(wend_node) };

struct anchor {
    const char *name;
    wend_node node;
    uint64_t weight;
    int height;
};

struct builder {
    yaml_parser_t parser;
    yaml_event_t event;
    wend_arena *arena;
    wend_error *error;
    wend_place place; /* of the whole text */
    bool is_file;
    const char *text;
    const char *original; /* unless NULL, the text before its foreign bytes were masked */
    bool is_foreign;      /* it failed for not being UTF-8 */

    wend_node *pending; /* the items of every list and mapping that is still open */
    size_t pending_count, pending_capacity;
    struct anchor *anchors;
    size_t anchor_count, anchor_capacity;
    uint64_t value_count, weight, aliased_weight;
    int deepest; /* within the node that is being built */
};

static wend_place place_of(const struct builder *builder, yaml_mark_t mark)
{
    if (!builder->is_file)
        return builder->place;
    return (wend_place){builder->place.source, (uint32_t)mark.line + 1, (uint32_t)mark.column + 1};
}

/* libyaml says what it expected. For the usual slips, this says what to do. NULL for others. */
static const char *advice_on(const struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    const char *at = builder->text;
    for (size_t letters = parser->problem_mark.index; letters > 0 && *at; letters--)
        while ((*++at & 0xc0) == 0x80)
            continue;
    if (*at == '\t')
        return "indent with spaces, not tabs";
    if (strncmp(at, "```", 3) == 0)
        return "remove the lines of backticks round the text";
    if (strstr(parser->problem, "escape") || strstr(parser->problem, "hexdecimal"))
        return "write a path with / or in single quotes";
    if (strstr(parser->problem, "mapping values") || strstr(parser->problem, "expected ':'"))
        return "check the indentation, and that a space follows each key's colon";
    return NULL;
}

static wend_status explain_bad_letter(struct builder *builder)
{
    yaml_mark_t mark = {0};
    for (size_t at = 0; at < builder->parser.problem_offset && builder->text[at]; at++) {
        mark.line += builder->text[at] == '\n';
        mark.column = builder->text[at] == '\n' ? 0 : mark.column + 1;
    }
    builder->is_foreign = true;
    return wend_fail_at(builder->error, WEND_BAD_FILE, place_of(builder, mark),
                        "%s; save the file as UTF-8 text", builder->parser.problem);
}

static wend_status next_event(struct builder *builder)
{
    yaml_parser_t *parser = &builder->parser;
    yaml_event_delete(&builder->event);
    if (yaml_parser_parse(parser, &builder->event))
        return WEND_OK;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem)
        return wend_out_of_memory(builder->error);
    if (parser->error == YAML_READER_ERROR)
        return explain_bad_letter(builder);
    wend_fail_at(builder->error, WEND_BAD_FILE, place_of(builder, parser->problem_mark),
                 "not valid YAML: %s", parser->problem);
    const char *advice = advice_on(builder);
    if (advice)
        wend_error_append(builder->error, "; %s", advice);
    else if (parser->context)
        wend_error_append(builder->error, " %s", parser->context);
    return WEND_BAD_FILE;
}

static wend_status build_node(struct builder *builder, int depth, wend_node *node);

static wend_status build_scalar(struct builder *builder, wend_node *node)
{
    const yaml_event_t *event = &builder->event;
    const char *text = (const char *)event->data.scalar.value;
    size_t start = event->start_mark.index, length = event->data.scalar.length;
    if (builder->original && strncmp(builder->text + start, builder->original + start,
                                     event->end_mark.index - start) != 0)
        return wend_fail_at(builder->error, WEND_BAD_FILE, node->place,
                            "this has letters of an unknown code page; save the file as UTF-8");
    if (strlen(text) != length)
        return wend_fail_at(builder->error, WEND_BAD_FILE, node->place,
                            "text cannot hold \\0; write a path with / or in single quotes");
    bool is_null = *text == '\0' || strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0;
    if (is_null && event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE)
        return WEND_OK;
    builder->weight += length / BYTES_PER_VALUE;
    node->kind = WEND_NODE_SCALAR;
    node->text = wend_arena_copy(builder->arena, text, length + 1);
    return node->text ? WEND_OK : wend_out_of_memory(builder->error);
}

static wend_status reach_depth(struct builder *builder, int depth, wend_place place)
{
    builder->deepest = depth > builder->deepest ? depth : builder->deepest;
    return depth <= WEND_MAX_YAML_DEPTH
               ? WEND_OK
               : wend_fail_at(builder->error, WEND_BAD_FILE, place, "is nested more than %d deep",
                              WEND_MAX_YAML_DEPTH);
}

static wend_status follow_alias(struct builder *builder, int depth, wend_node *node)
{
    const char *name = (const char *)builder->event.data.alias.anchor;
    wend_place place = node->place;
    size_t count = builder->anchor_count;
    while (count > 0 && strcmp(builder->anchors[count - 1].name, name) != 0)
        count--;
    if (count == 0)
        return wend_fail_at(builder->error, WEND_BAD_FILE, place,
                            "the alias *%s has no anchor before it", name);
    const struct anchor *anchor = &builder->anchors[count - 1];
    *node = anchor->node;
    builder->weight += anchor->weight;
    builder->aliased_weight += anchor->weight;
    if (builder->aliased_weight > WEND_MAX_YAML_ALIASED_VALUES)
        return wend_fail_at(builder->error, WEND_BAD_FILE, place,
                            "its aliases stand for more than %d values",
                            WEND_MAX_YAML_ALIASED_VALUES);
    return reach_depth(builder, depth + anchor->height, place);
}

static wend_status add_pending(struct builder *builder, wend_node item)
{
    if (!WEND_RESERVE(builder->pending, builder->pending_capacity, builder->pending_count + 1))
        return wend_out_of_memory(builder->error);
    builder->pending[builder->pending_count++] = item;
    return WEND_OK;
}

static const wend_node *find_pending(const struct builder *builder, size_t first, const char *key)
{
    for (size_t i = first; i < builder->pending_count; i++)
        if (strcmp(builder->pending[i].key, key) == 0)
            return &builder->pending[i];
    return NULL;
}

static wend_status add_entry(struct builder *builder, size_t first, wend_node item)
{
    if (builder->pending_count - first < WEND_MAX_YAML_KEYS)
        return add_pending(builder, item);
    return wend_fail_at(builder->error, WEND_BAD_FILE, item.key_place,
                        "a mapping may have at most %d keys", WEND_MAX_YAML_KEYS);
}

/* Adds the keys that "<<" brings in, where the mapping does not have its own. */
static wend_status merge_in(struct builder *builder, size_t first, const wend_node *source)
{
    if (source->kind != WEND_NODE_MAPPING && source->kind != WEND_NODE_LIST)
        return wend_fail_at(builder->error, WEND_BAD_FILE, source->place,
                            "\"<<\" takes a mapping, or a list of them");
    wend_status status = WEND_OK;
    for (uint32_t i = 0; i < source->count && status == WEND_OK; i++) {
        if (source->kind == WEND_NODE_LIST)
            status = merge_in(builder, first, &source->items[i]);
        else if (!find_pending(builder, first, source->items[i].key))
            status = add_entry(builder, first, source->items[i]);
    }
    return status;
}

static wend_status resolve_merge_key(struct builder *builder, size_t first)
{
    const wend_node *found = find_pending(builder, first, "<<");
    if (!found)
        return WEND_OK;
    wend_node source = *found, *slot = &builder->pending[found - builder->pending];
    memmove(slot, slot + 1,
            (size_t)(builder->pending + --builder->pending_count - slot) * sizeof *slot);
    return merge_in(builder, first, &source);
}

static wend_status build_entry(struct builder *builder, int depth, size_t first)
{
    wend_node key, item;
    wend_status status = build_node(builder, depth, &key);
    if (status != WEND_OK)
        return status;
    if (key.kind != WEND_NODE_SCALAR)
        return wend_fail_at(builder->error, WEND_BAD_FILE, key.place, "a key must be a word");
    const wend_node *twin = find_pending(builder, first, key.text);
    if (twin)
        return wend_fail_at(builder->error, WEND_BAD_FILE, key.place,
                            "\"%s\" is already set on line %u; keep one of the two", key.text,
                            twin->key_place.line);
    if ((status = next_event(builder)) != WEND_OK ||
        (status = build_node(builder, depth, &item)) != WEND_OK)
        return status;
    item.key = key.text;
    item.key_place = key.place;
    return add_entry(builder, first, item);
}

static wend_status build_list_item(struct builder *builder, int depth)
{
    wend_node item;
    wend_status status = build_node(builder, depth, &item);
    return status == WEND_OK ? add_pending(builder, item) : status;
}

static wend_status build_items(struct builder *builder, int depth, wend_node *node)
{
    bool is_list = builder->event.type == YAML_SEQUENCE_START_EVENT;
    yaml_event_type_t end = is_list ? YAML_SEQUENCE_END_EVENT : YAML_MAPPING_END_EVENT;
    size_t first = builder->pending_count;
    wend_status status = WEND_OK;
    while (status == WEND_OK && (status = next_event(builder)) == WEND_OK &&
           builder->event.type != end)
        status =
            is_list ? build_list_item(builder, depth + 1) : build_entry(builder, depth + 1, first);
    if (status == WEND_OK && !is_list)
        status = resolve_merge_key(builder, first);
    if (status != WEND_OK)
        return status;

    node->kind = is_list ? WEND_NODE_LIST : WEND_NODE_MAPPING;
    node->count = (uint32_t)(builder->pending_count - first);
    node->items = wend_arena_copy(builder->arena, node->count ? builder->pending + first : NULL,
                                  node->count * sizeof *node);
    builder->pending_count = first;
    return node->items ? WEND_OK : wend_out_of_memory(builder->error);
}

static const char *anchor_of(const yaml_event_t *event)
{
    if (event->type == YAML_SCALAR_EVENT)
        return (const char *)event->data.scalar.anchor;
    if (event->type == YAML_SEQUENCE_START_EVENT)
        return (const char *)event->data.sequence_start.anchor;
    return (const char *)event->data.mapping_start.anchor;
}

static wend_status add_anchor(struct builder *builder, struct anchor anchor)
{
    if (builder->anchor_count == WEND_MAX_YAML_ANCHORS)
        return wend_fail_at(builder->error, WEND_BAD_FILE, anchor.node.place,
                            "a file may have at most %d anchors", WEND_MAX_YAML_ANCHORS);
    if (!anchor.name ||
        !WEND_RESERVE(builder->anchors, builder->anchor_capacity, builder->anchor_count + 1))
        return wend_out_of_memory(builder->error);
    builder->anchors[builder->anchor_count++] = anchor;
    return WEND_OK;
}

static wend_status build_value(struct builder *builder, int depth, wend_node *node)
{
    builder->weight++;
    wend_status status = reach_depth(builder, depth, node->place);
    if (status != WEND_OK)
        return status;
    return builder->event.type == YAML_SCALAR_EVENT ? build_scalar(builder, node)
                                                    : build_items(builder, depth, node);
}

static wend_status build_anchored(struct builder *builder, int depth, wend_node *node)
{
    const char *name = wend_arena_format(builder->arena, "%s", anchor_of(&builder->event));
    uint64_t weight_before = builder->weight;
    int deepest_before = builder->deepest;
    builder->deepest = depth;
    wend_status status = build_value(builder, depth, node);
    struct anchor anchor = {name, *node, builder->weight - weight_before, builder->deepest - depth};
    builder->deepest = deepest_before > builder->deepest ? deepest_before : builder->deepest;
    return status == WEND_OK ? add_anchor(builder, anchor) : status;
}

/* Builds the node that starts with the current event. */
static wend_status build_node(struct builder *builder, int depth, wend_node *node)
{
    *node = (wend_node){.text = "", .place = place_of(builder, builder->event.start_mark)};
    if (++builder->value_count > WEND_MAX_YAML_VALUES)
        return wend_fail_at(builder->error, WEND_BAD_FILE, node->place,
                            "a file may hold at most %d values", WEND_MAX_YAML_VALUES);
    if (builder->event.type == YAML_ALIAS_EVENT)
        return follow_alias(builder, depth, node);
    return anchor_of(&builder->event) ? build_anchored(builder, depth, node)
                                      : build_value(builder, depth, node);
}

static wend_status build_document(struct builder *builder, wend_node *root)
{
    *root = (wend_node){.text = "", .place = place_of(builder, (yaml_mark_t){0})};
    wend_status status = WEND_OK;
    while ((status = next_event(builder)) == WEND_OK &&
           builder->event.type != YAML_STREAM_END_EVENT) {
        if (builder->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        wend_node document;
        if ((status = next_event(builder)) != WEND_OK ||
            (status = build_node(builder, 0, &document)) != WEND_OK)
            return status;
        if (document.kind != WEND_NODE_EMPTY && root->kind != WEND_NODE_EMPTY)
            return wend_fail_at(builder->error, WEND_BAD_FILE, document.place,
                                "a second document starts here; a file may hold only one");
        if (document.kind != WEND_NODE_EMPTY)
            *root = document;
    }
    return status;
}

static wend_status build(struct builder *builder, const wend_node **root)
{
    wend_node *node = wend_arena_array(builder->arena, 1, sizeof *node);
    builder->place.source = wend_arena_format(builder->arena, "%s", builder->place.source);
    if (!node || !builder->place.source || !yaml_parser_initialize(&builder->parser))
        return wend_out_of_memory(builder->error);
    yaml_parser_set_input_string(&builder->parser, (const unsigned char *)builder->text,
                                 strlen(builder->text));
    wend_status status = build_document(builder, node);
    yaml_event_delete(&builder->event);
    yaml_parser_delete(&builder->parser);
    free(builder->pending);
    free(builder->anchors);
    *root = node;
    return status;
}

wend_status wend_yaml_parse(wend_arena *arena, const char *text, wend_place place,
                            const wend_node **root, wend_error *error)
{
    return build(&(struct builder){.arena = arena, .error = error, .place = place, .text = text},
                 root);
}

/* The code page of a file that is not UTF-8 does not matter, so long as only comments use it. */
static wend_status build_masked(struct builder builder, const wend_node **root)
{
    char *masked = strdup(builder.text);
    if (!masked)
        return wend_out_of_memory(builder.error);
    for (char *at = masked; *at; at++)
        if (*at & 0x80)
            *at = '_';
    builder.original = builder.text;
    builder.text = masked;
    wend_status status = build(&builder, root);
    free(masked);
    return status;
}

wend_status wend_yaml_read(wend_arena *arena, const char *path, const wend_node **root,
                           wend_error *error)
{
    wend_bytes text;
    wend_status status = wend_read_short_text(path, WEND_MAX_YAML_BYTES, &text, error);
    if (status != WEND_OK)
        return status;
    const struct builder fresh = {
        .arena = arena, .error = error, .place.source = path, .is_file = true, .text = text.data};
    struct builder builder = fresh;
    status = build(&builder, root);
    if (builder.is_foreign)
        status = build_masked(fresh, root);
    free(text.data);
    return status;
}
