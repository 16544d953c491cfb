#include "bench/suite.h"

#include "bench/scenario.h"
#include "host/config/parameters.h"
#include "host/locations.h"
#include "host/runtime.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 1 };
static const double DEFAULT_TIME_LIMITS_S[] = {[TASK_PLAN] = 5, [TASK_DRIVE] = 600};

/* The keys of a suite and of a case, some of which are the same. */
struct fields {
    int32_t task;
    const wend_node *version, *robot, *tolerance, *lidar, *cases, *start, *goal, *map, *world;
    const char *id;
    double time_limit, resolution, reference_length;
};

static const char *const TASKS[] = {"plan", "drive", NULL};

#define FIELD(name, type) WEND_FIELD(struct fields, name, type)
#define REQUIRED .flags = WEND_PARAMETER_REQUIRED

static const wend_parameter SUITE_KEYS[] = {
    {FIELD(version, NODE)},
    {FIELD(task, CHOICE), .preset = "plan", .choices = TASKS},
    {FIELD(robot, NODE), REQUIRED},
    {FIELD(tolerance, NODE)},
    {FIELD(lidar, NODE)},
    {FIELD(time_limit, REAL), .unit = "s", .max = 1e6, .flags = WEND_PARAMETER_ABOVE_MIN},
    {FIELD(cases, NODE), REQUIRED},
    {FIELD(map, NODE)},
    {FIELD(world, NODE)},
    {FIELD(resolution, REAL), .unit = "m", .min = 0.001, .max = 100},
};

static const wend_parameter CASE_KEYS[] = {
    {FIELD(id, TEXT), REQUIRED},
    {FIELD(start, NODE), REQUIRED},
    {FIELD(goal, NODE), REQUIRED},
    {FIELD(reference_length, REAL), .unit = "m", .max = INFINITY},
    {FIELD(map, NODE)},
    {FIELD(world, NODE)},
    {FIELD(resolution, REAL), .unit = "m", .min = 0.001, .max = 100},
};

static const wend_parameter_table SUITE_TABLE = WEND_PARAMETER_TABLE(SUITE_KEYS, struct fields);
static const wend_parameter_table CASE_TABLE = WEND_PARAMETER_TABLE(CASE_KEYS, struct fields);

/* A missing file is reported here, where the line that names it is known. */
static wend_status find_map(wend_arena *arena, const wend_node *node, const char **path,
                            wend_error *error)
{
    if (node->kind != WEND_NODE_SCALAR)
        return wend_fail_at(error, WEND_BAD_FILE, node->place, "\"%s\" must be a map's file",
                            node->key);
    *path = is_bare_name(node->text) ? node->text : path_in(arena, node);
    if (!*path)
        return wend_out_of_memory(error);
    TRY(wend_blame(node->place, locate_config(arena, "map", "/maps", *path, path, error), error));
    if (is_file(*path))
        return WEND_OK;
    return wend_fail_at(error, WEND_BAD_FILE, node->place, "there is no file %s", *path);
}

static wend_status read_case(struct suite *suite, const wend_node *node, struct fields fields,
                             struct suite_case *query, wend_error *error)
{
    struct parameter_reader reader = {.arena = &suite->arena, .error = error};
    wend_goal start;
    TRY(parameters_read(&reader, (struct section){"a case", &CASE_TABLE, false}, node, &fields));
    TRY(goal_from_node(fields.start, "start", &start, error));
    TRY(goal_from_node(fields.goal, "goal", &query->goal, error));
    if (!fields.map)
        return wend_fail_at(error, WEND_BAD_FILE, node->place,
                            "neither this case nor its suite has a \"map\"");
    query->id = fields.id;
    query->start = start.pose;
    query->resolution = fields.resolution;
    query->reference_length = fields.reference_length;
    TRY(find_map(&suite->arena, fields.map, &query->map, error));
    return fields.world ? find_map(&suite->arena, fields.world, &query->world, error) : WEND_OK;
}

static int by_text(const void *a, const void *b)
{
    const wend_node *one = a, *other = b;
    int order = strcmp(one->text, other->text);
    return order ? order
                 : (one->place.line > other->place.line) - (one->place.line < other->place.line);
}

static wend_status check_ids(struct suite *suite, const wend_node *cases, wend_error *error)
{
    wend_node *ids = wend_arena_array(&suite->arena, cases->count, sizeof *ids);
    if (!ids)
        return wend_out_of_memory(error);
    for (uint32_t i = 0; i < cases->count; i++)
        ids[i] = *wend_node_find(&cases->items[i], "id");
    qsort(ids, cases->count, sizeof *ids, by_text);
    for (uint32_t i = 1; i < cases->count; i++)
        if (strcmp(ids[i].text, ids[i - 1].text) == 0)
            return wend_fail_at(error, WEND_BAD_FILE, ids[i].place,
                                "the id \"%s\" is already taken on line %u", ids[i].text,
                                ids[i - 1].place.line);
    return WEND_OK;
}

wend_status suite_from_tree(struct suite *suite, const wend_node *root, wend_error *error)
{
    struct fields fields = {0};
    struct parameter_reader reader = {.arena = &suite->arena, .error = error};
    TRY(wend_check_version(wend_node_find(root, "version"), FORMAT_VERSION, error));
    TRY(parameters_read(&reader, (struct section){"a suite", &SUITE_TABLE, false}, root, &fields));
    const wend_node *cases = fields.cases;
    if (cases->kind != WEND_NODE_LIST || cases->count == 0)
        return wend_fail_at(error, WEND_BAD_FILE, cases->place,
                            "\"cases\" must be a list of at least one");

    suite->task = fields.task;
    suite->time_limit =
        fields.time_limit > 0 ? fields.time_limit : DEFAULT_TIME_LIMITS_S[fields.task];
    suite->robot = fields.robot;
    suite->tolerance = fields.tolerance;
    suite->lidar = fields.lidar;
    suite->cases = wend_arena_array(&suite->arena, cases->count, sizeof *suite->cases);
    if (!suite->cases)
        return wend_out_of_memory(error);
    for (; suite->case_count < cases->count; suite->case_count++)
        TRY(read_case(suite, &cases->items[suite->case_count], fields,
                      &suite->cases[suite->case_count], error));
    return check_ids(suite, cases, error);
}

wend_status suite_read(struct suite *suite, const char *name, wend_error *error)
{
    const char *path = NULL;
    const wend_node *root = NULL;
    TRY(locate_config(&suite->arena, "suite", "/suites", name, &path, error));
    if (wend_has_extension(path, ".scen"))
        return scenario_read(suite, path, error);
    TRY(wend_yaml_read(&suite->arena, path, &root, error));
    return suite_from_tree(suite, root, error);
}

wend_status suite_impose(const struct suite *suite, struct config *config, wend_error *error)
{
    TRY(config_replace(config, "robot", suite->robot, error));
    if (suite->tolerance)
        TRY(config_replace(config, "tolerance", suite->tolerance, error));
    if (suite->task == TASK_DRIVE)
        return suite->lidar ? config_replace(config, "driver.lidar", suite->lidar, error) : WEND_OK;
    char setting[64];
    snprintf(setting, sizeof setting, "planning.time_limit=%.17g", suite->time_limit);
    return config_set(config, setting, error);
}
