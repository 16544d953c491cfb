#include "bench/manifest.h"

#include "bench/digest.h"
#include "bench/machine.h"
#include "bench/resolved.h"
#include "bench/scenery.h"

#include <stdlib.h>

enum { FORMAT_VERSION = 1, MAX_TRIALS = 20000000 };

struct maker {
    const struct comparison *comparison;
    json_t *contenders, *cases, *maps;
    json_t *map_indices; /* by resolution and path */
    uint64_t fingerprint;
    wend_error *error;
};

static wend_status digest_file(const char *path, uint64_t *digest, wend_error *error)
{
    wend_bytes bytes;
    TRY(wend_read_bytes(path, &bytes, error));
    *digest = digest_bytes(DIGEST_START, bytes.data, bytes.size);
    free(bytes.data);
    return WEND_OK;
}

static wend_status add_plugin(struct maker *maker, const struct plugin *plugin, json_t *plugins)
{
    const wend_plugin *about = &plugin->descriptor;
    uint64_t digest = 0;
    TRY(digest_file(plugin->path, &digest, maker->error));
    maker->fingerprint = digest_bytes(maker->fingerprint, &digest, sizeof digest);
    json_t *item = json_pack("{ss so so so so so}", "kind", kind_name(about->kind), "name",
                             json_text(about->name), "version", json_text(about->version), "vendor",
                             json_text(about->vendor), "file", json_text(plugin->path), "digest",
                             digest_to_json(digest));
    return json_push(plugins, item) ? WEND_OK : wend_out_of_memory(maker->error);
}

static json_t *config_of(const wend_stack *stack)
{
    wend_bytes text = {0};
    FILE *stream = open_memstream(&text.data, &text.size);
    if (!stream)
        return NULL;
    resolved_write_stack(stream, stack);
    json_t *config = fclose(stream) == 0 ? json_text(text.data) : NULL;
    free(text.data);
    return config;
}

static wend_status add_contender(struct maker *maker, const struct contender *contender)
{
    json_t *item = json_pack("{ss so s[]}", "name", contender->name, "config",
                             config_of(contender->stack), "plugins");
    if (!json_push(maker->contenders, item))
        return wend_out_of_memory(maker->error);
    maker->fingerprint =
        digest_text(digest_text(maker->fingerprint, contender->name), json_text_at(item, "config"));
    for (int kind = 0; kind <= LAST_KIND; kind++) {
        const struct components *list = &contender->stack->components[kind];
        for (uint32_t i = 0; i < list->count; i++)
            TRY(add_plugin(maker, &list->items[i].plugin, json_object_get(item, "plugins")));
    }
    return WEND_OK;
}

/* Adds the map if it is new, and mixes what it holds into a digest. */
static wend_status find_map(struct maker *maker, const char *path, double resolution, size_t *index,
                            uint64_t *digest)
{
    char key[48];
    snprintf(key, sizeof key, "%g %" PRIx64, resolution, digest_text(DIGEST_START, path));
    if (!json_object_get(maker->map_indices, key)) {
        struct map *map = NULL;
        TRY(stack_read_map(maker->comparison->contenders->stack, path, resolution, &map,
                           maker->error));
        json_int_t next = (json_int_t)json_array_size(maker->maps);
        bool is_added = json_push(maker->maps, scenery_of(&map->data)) &&
                        json_put(maker->map_indices, key, json_integer(next));
        map_free(map);
        if (!is_added)
            return wend_out_of_memory(maker->error);
    }
    *index = (size_t)json_number_at(maker->map_indices, key);
    *digest = digest_text(*digest, json_text_at(json_array_get(maker->maps, *index), "digest"));
    return WEND_OK;
}

static wend_status add_case(struct maker *maker, const struct suite_case *query)
{
    wend_pose start = query->start, goal = query->goal.pose;
    uint64_t digest = digest_bytes(digest_text(DIGEST_START, query->id), &start, sizeof start);
    digest = digest_bytes(digest, &query->goal, sizeof query->goal);
    size_t shown = 0;
    TRY(find_map(maker, query->map, query->resolution, &shown, &digest));
    if (query->world)
        TRY(find_map(maker, query->world, query->resolution, &shown, &digest));
    maker->fingerprint = digest_bytes(maker->fingerprint, &digest, sizeof digest);

    double goal_yaw = query->goal.flags & WEND_GOAL_ANY_HEADING ? NAN : goal.yaw;
    json_t *item = json_pack("{ss so s[fff] s[ffo] si}", "id", query->id, "digest",
                             digest_to_json(digest), "start", start.x, start.y, start.yaw, "goal",
                             goal.x, goal.y, json_figure(goal_yaw), "map", (int)shown);
    return json_push(maker->cases, item) ? WEND_OK : wend_out_of_memory(maker->error);
}

static wend_status fill(struct maker *maker)
{
    const struct comparison *comparison = maker->comparison;
    const struct suite *suite = &comparison->suite;
    if ((double)suite->case_count * comparison->seed_count * comparison->contender_count >
        MAX_TRIALS)
        return wend_fail(maker->error, WEND_BAD_CONFIG, "that makes more than %d trials",
                         MAX_TRIALS);
    TRY(digest_file("/proc/self/exe", &maker->fingerprint, maker->error));
    char terms[64];
    snprintf(terms, sizeof terms, "%d %.17g %u", suite->task, comparison->time_limit,
             comparison->seed_count);
    maker->fingerprint = digest_text(maker->fingerprint, terms);
    for (uint32_t i = 0; i < comparison->contender_count; i++)
        TRY(add_contender(maker, &comparison->contenders[i]));
    for (uint32_t i = 0; i < suite->case_count; i++)
        TRY(add_case(maker, &suite->cases[i]));
    return WEND_OK;
}

static json_t *assemble(const struct maker *maker)
{
    const struct comparison *comparison = maker->comparison;
    json_t *machine = machine_describe();
    machine =
        json_if_whole(machine, json_put(machine, "jobs", json_integer(comparison->worker_count)));
    return json_pack(
        "{si so so ss sf si s[ii] s[o] sO sO sO}", "version", FORMAT_VERSION, "fingerprint",
        digest_to_json(maker->fingerprint), "suite", json_text(comparison->suite_name), "task",
        comparison->suite.task == TASK_DRIVE ? "drive" : "plan", "time_limit_s",
        comparison->time_limit, "seeds", (int)comparison->seed_count, "shard",
        (int)comparison->shard.number, (int)comparison->shard.count, "machines", machine,
        "contenders", maker->contenders, "cases", maker->cases, "maps", maker->maps);
}

wend_status manifest_make(const struct comparison *comparison, json_t **manifest, wend_error *error)
{
    struct maker maker = {comparison, json_array(), json_array(), json_array(), json_object(),
                          0,          error};
    wend_status status = fill(&maker);
    *manifest = status == WEND_OK ? assemble(&maker) : NULL;
    json_decref(maker.contenders);
    json_decref(maker.cases);
    json_decref(maker.maps);
    json_decref(maker.map_indices);
    return status == WEND_OK && !*manifest ? wend_out_of_memory(error) : status;
}

static bool is_sound(json_t *manifest)
{
    json_int_t seeds = 0, shard = 0, shards = 0;
    json_t *machines = NULL, *contenders = NULL, *cases = NULL, *maps = NULL;
    if (json_unpack(manifest, "{sI s[II] so so so so}", "seeds", &seeds, "shard", &shard, &shards,
                    "machines", &machines, "contenders", &contenders, "cases", &cases, "maps",
                    &maps) != 0)
        return false;
    for (size_t i = 0; i < json_array_size(cases); i++) {
        double map = json_number_at(json_array_get(cases, i), "map");
        if (!(map >= 0 && map < (double)json_array_size(maps)))
            return false;
    }
    double trials =
        (double)seeds * (double)json_array_size(cases) * (double)json_array_size(contenders);
    return trials >= 1 && trials <= MAX_TRIALS && shard >= 1 && shard <= shards &&
           shards <= MAX_SHARDS && json_array_size(machines) > 0 &&
           json_number_at(manifest, "time_limit_s") > 0;
}

static wend_status check(json_t *manifest, const char *path, wend_error *error)
{
    double version = json_number_at(manifest, "version");
    if (version > FORMAT_VERSION)
        return wend_fail(error, WEND_BAD_FILE,
                         "%s: is of version %g, and this wend reads up to %d; upgrade wend", path,
                         version, FORMAT_VERSION);
    if (version == FORMAT_VERSION && is_sound(manifest))
        return WEND_OK;
    return wend_fail(error, WEND_BAD_FILE, "%s: is not as \"wend compare\" writes it", path);
}

wend_status manifest_read(const char *path, json_t **manifest, wend_error *error)
{
    wend_bytes text;
    json_error_t fault;
    TRY(wend_read_text(path, &text, error));
    *manifest = json_loadb(text.data, text.size, 0, &fault);
    free(text.data);
    if (!*manifest)
        return wend_fail(error, WEND_BAD_FILE, "%s:%d: %s", path, fault.line, fault.text);
    wend_status status = check(*manifest, path, error);
    *manifest = json_if_whole(*manifest, status == WEND_OK);
    return status;
}

struct shard manifest_shard(const json_t *manifest)
{
    const json_t *pair = json_object_get(manifest, "shard");
    return (struct shard){(uint32_t)json_integer_value(json_array_get(pair, 0)),
                          (uint32_t)json_integer_value(json_array_get(pair, 1))};
}

bool manifest_is_same_run(const json_t *one, const json_t *other)
{
    return strcmp(json_text_at(one, "fingerprint"), json_text_at(other, "fingerprint")) == 0;
}
