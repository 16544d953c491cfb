/* Builds a tree from libyaml's events, which unlike its loader lets depth and size be limited. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <wend/kit/yaml.h>
#include <yaml.h>

enum { MAX_DEPTH = 64, MAX_ANCHORS = 10000, MAX_KEYS = 10000 };

/* With each alias counted as all that it stands for. */
static const uint64_t MAX_NODES = 20000000;

struct anchor {
    const char *name;
    wend_node node;
    uint64_t weight;
};

struct builder {
    yaml_parser_t parser;
    yaml_event_t event;
    wend_arena *arena;
    wend_error *error;
    wend_place place; /* of the whole text */
    bool is_file;
    const char *text;

    wend_node *pending; /* the items of every list and mapping that is still open */
    size_t pending_count, pending_capacity;
    struct anchor *anchors;
    size_t anchor_count, anchor_capacity;
    uint64_t weight;
};

static wend_place place_of(const struct builder *builder, yaml_mark_t mark)
{
    if (!builder->is_file)
        return builder->place;
    return (wend_place){builder->place.source, (uint32_t)mark.line + 1, (uint32_t)mark.column + 1};
}

static wend_status next_event(struct builder *builder)
{
    yaml_parser_t *parser = &builder->parser;
    yaml_event_delete(&builder->event);
    if (yaml_parser_parse(parser, &builder->event))
        return WEND_OK;
    if (parser->error == YAML_MEMORY_ERROR)
        return wend_out_of_memory(builder->error);
    if (parser->error == YAML_READER_ERROR) {
        yaml_mark_t mark = {0};
        for (size_t at = 0; at < parser->problem_offset && builder->text[at]; at++) {
            mark.line += builder->text[at] == '\n';
            mark.column = builder->text[at] == '\n' ? 0 : mark.column + 1;
        }
        return wend_fail_at(builder->error, WEND_BAD_FILE, place_of(builder, mark),
                            "%s; save the file as UTF-8 text", parser->problem);
    }
    return wend_fail_at(builder->error, WEND_BAD_FILE, place_of(builder, parser->problem_mark),
                        "not valid YAML: %s%s%s", parser->problem, parser->context ? " " : "",
                        parser->context ? parser->context : "");
}

static wend_status build_node(struct builder *builder, int depth, wend_node *node);

static wend_status build_scalar(struct builder *builder, wend_node *node)
{
    const char *text = (const char *)builder->event.data.scalar.value;
    bool is_null = *text == '\0' || strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0;
    if (is_null && builder->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE)
        return WEND_OK;
    node->kind = WEND_NODE_SCALAR;
    node->text = wend_arena_copy(builder->arena, text, strlen(text) + 1);
    return node->text ? WEND_OK : wend_out_of_memory(builder->error);
}

static wend_status follow_alias(struct builder *builder, wend_node *node)
{
    const char *name = (const char *)builder->event.data.alias.anchor;
    for (size_t i = builder->anchor_count; i-- > 0;) {
        if (strcmp(builder->anchors[i].name, name) == 0) {
            *node = builder->anchors[i].node;
            builder->weight += builder->anchors[i].weight;
            return WEND_OK;
        }
    }
    return wend_fail_at(builder->error, WEND_BAD_FILE, node->place,
                        "the alias *%s has no anchor before it", name);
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
            status = add_pending(builder, source->items[i]);
    }
    return status;
}

static wend_status build_entry(struct builder *builder, int depth, size_t first, wend_node *item)
{
    wend_node key;
    wend_status status = build_node(builder, depth, &key);
    if (status != WEND_OK)
        return status;
    if (key.kind != WEND_NODE_SCALAR)
        return wend_fail_at(builder->error, WEND_BAD_FILE, key.place, "a key must be a word");
    if (builder->pending_count - first >= MAX_KEYS)
        return wend_fail_at(builder->error, WEND_BAD_FILE, key.place,
                            "a mapping may have at most %d keys", MAX_KEYS);
    const wend_node *twin = find_pending(builder, first, key.text);
    if (twin)
        return wend_fail_at(builder->error, WEND_BAD_FILE, key.place,
                            "\"%s\" is already set on line %u; keep one of the two", key.text,
                            twin->key_place.line);
    status = next_event(builder);
    if (status == WEND_OK)
        status = build_node(builder, depth, item);
    item->key = key.text;
    item->key_place = key.place;
    return status;
}

static wend_status build_items(struct builder *builder, int depth, wend_node *node)
{
    bool is_list = builder->event.type == YAML_SEQUENCE_START_EVENT;
    yaml_event_type_t end = is_list ? YAML_SEQUENCE_END_EVENT : YAML_MAPPING_END_EVENT;
    size_t first = builder->pending_count;
    wend_node merged = {.kind = WEND_NODE_LIST};
    wend_status status = WEND_OK;
    while ((status = next_event(builder)) == WEND_OK && builder->event.type != end) {
        wend_node item = {0};
        status = is_list ? build_node(builder, depth + 1, &item)
                         : build_entry(builder, depth + 1, first, &item);
        if (status == WEND_OK && item.key && strcmp(item.key, "<<") == 0)
            merged = item;
        else if (status == WEND_OK)
            status = add_pending(builder, item);
        if (status != WEND_OK)
            return status;
    }
    if (status == WEND_OK)
        status = merge_in(builder, first, &merged);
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
    if (builder->anchor_count == MAX_ANCHORS)
        return wend_fail_at(builder->error, WEND_BAD_FILE, anchor.node.place,
                            "a file may have at most %d anchors", MAX_ANCHORS);
    if (!anchor.name ||
        !WEND_RESERVE(builder->anchors, builder->anchor_capacity, builder->anchor_count + 1))
        return wend_out_of_memory(builder->error);
    builder->anchors[builder->anchor_count++] = anchor;
    return WEND_OK;
}

/* Builds the node that starts with the current event. */
static wend_status build_node(struct builder *builder, int depth, wend_node *node)
{
    *node = (wend_node){.text = "", .place = place_of(builder, builder->event.start_mark)};
    if (depth > MAX_DEPTH)
        return wend_fail_at(builder->error, WEND_BAD_FILE, node->place,
                            "is nested more than %d deep", MAX_DEPTH);
    if (builder->weight++ > MAX_NODES)
        return wend_fail_at(builder->error, WEND_BAD_FILE, node->place,
                            "holds more than %llu values, counting what aliases stand for",
                            (unsigned long long)MAX_NODES);
    if (builder->event.type == YAML_ALIAS_EVENT)
        return follow_alias(builder, node);

    const char *anchor = anchor_of(&builder->event);
    const char *name = anchor ? wend_arena_format(builder->arena, "%s", anchor) : NULL;
    uint64_t weight_before = builder->weight;
    wend_status status = builder->event.type == YAML_SCALAR_EVENT
                             ? build_scalar(builder, node)
                             : build_items(builder, depth, node);
    if (status != WEND_OK || !anchor)
        return status;
    return add_anchor(builder, (struct anchor){name, *node, builder->weight - weight_before});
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

static wend_status build(struct builder builder, const wend_node **root)
{
    wend_node *node = wend_arena_array(builder.arena, 1, sizeof *node);
    builder.place.source = wend_arena_format(builder.arena, "%s", builder.place.source);
    if (!node || !builder.place.source || !yaml_parser_initialize(&builder.parser))
        return wend_out_of_memory(builder.error);
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)builder.text,
                                 strlen(builder.text));
    wend_status status = build_document(&builder, node);
    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    free(builder.pending);
    free(builder.anchors);
    *root = node;
    return status;
}

wend_status wend_yaml_parse(wend_arena *arena, const char *text, wend_place place,
                            const wend_node **root, wend_error *error)
{
    return build((struct builder){.arena = arena, .error = error, .place = place, .text = text},
                 root);
}

wend_status wend_yaml_read(wend_arena *arena, const char *path, const wend_node **root,
                           wend_error *error)
{
    wend_bytes text;
    wend_status status = wend_read_text(path, &text, error);
    if (status != WEND_OK)
        return status;
    struct builder builder = {
        .arena = arena, .error = error, .place.source = path, .is_file = true, .text = text.data};
    status = build(builder, root);
    free(text.data);
    return status;
}
