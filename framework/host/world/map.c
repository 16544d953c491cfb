#include "host/world/map.h"

#include "host/locations.h"
#include "host/world/claims.h"
#include "host/world/sink.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* How much of a file the readers see when they claim it. */
enum { HEAD_BYTES = 65536 };

static wend_status read_with(struct instance *reader, const wend_read_request *request,
                             struct map *map, wend_error *error)
{
    struct sink sink = sink_for(map);
    error->text[0] = '\0';
    TRY(instance_explain(
        reader, reader->plugin.reader.read(reader->self, request, &sink.table, error), error));
    wend_status status = sink_finish(&sink, request->resolution, error);
    if (status != WEND_OK)
        wend_error_prepend(error, "%s: ", request->path);
    return status;
}

/* The reader opens the file again, which a pipe does not allow. */
static wend_status read_head(const char *path, wend_bytes *head, wend_error *error)
{
    struct stat facts;
    *head = (wend_bytes){0};
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode))
        return wend_fail(error, WEND_BAD_FILE, "%s: is a %s, and a map must be a file", path,
                         S_ISDIR(facts.st_mode) ? "folder" : "pipe or device");
    TRY(wend_read_head(path, HEAD_BYTES, head, error));
    bool is_whole = head->size < HEAD_BYTES;
    if (!wend_decode_text(head))
        return wend_out_of_memory(error);
    if (is_whole && strspn(head->data, " \t\n") == head->size)
        return wend_fail(error, WEND_BAD_FILE, "%s: is empty", path);
    return WEND_OK;
}

static wend_status read_into(struct map *map, const struct services *services, const char *name,
                             wend_error *error)
{
    wend_read_request request = {.size = sizeof request, .resolution = services->resolution};
    wend_bytes head;
    TRY(locate_config(&map->arena, "map", "/maps", name, &request.path, error));
    wend_status status = read_head(request.path, &head, error);
    request.head = head.data;
    request.head_size = (uint32_t)head.size;

    struct instance *reader = NULL;
    if (status == WEND_OK)
        status = choose_reader(services, &request, &map->arena, &reader, error);
    if (status == WEND_OK && reader)
        status = read_with(reader, &request, map, error);
    instance_destroy(reader);
    free(head.data);
    return status;
}

wend_status map_read(const struct services *services, const char *name, struct map **map,
                     wend_error *error)
{
    struct map *made = calloc(1, sizeof *made);
    if (!made)
        return wend_out_of_memory(error);
    wend_status status = read_into(made, services, name, error);
    if (status == WEND_OK)
        *map = made;
    else
        map_free(made);
    return status;
}

void map_free(struct map *map)
{
    if (!map)
        return;
    wend_arena_free(&map->arena);
    free(map->shapes);
    free(map->cloud);
    free(map);
}
