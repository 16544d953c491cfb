#include "bench/comparison.h"

#include "bench/json.h"
#include "host/locations.h"

#include <ctype.h>
#include <string.h>

enum { MAX_CONTENDERS = 1000 };

/* One --sweep, as a setting for each of its values. */
struct axis {
    const char **settings;
    uint32_t count;
};

/* A comma inside brackets or braces is part of a value. */
static size_t value_length(const char *text)
{
    size_t length = 0;
    for (int depth = 0; text[length] && (text[length] != ',' || depth > 0); length++)
        depth += (strchr("[{", text[length]) != NULL) - (strchr("]}", text[length]) != NULL);
    return length;
}

static wend_status read_axis(wend_arena *arena, const char *sweep, struct axis *axis,
                             wend_error *error)
{
    int key_length = (int)strcspn(sweep, "=");
    axis->settings = wend_arena_array(arena, strlen(sweep) + 1, sizeof *axis->settings);
    if (!axis->settings)
        return wend_out_of_memory(error);
    const char *at = sweep + key_length;
    do {
        size_t length = *at ? value_length(++at) : 0;
        if (length == 0)
            return wend_fail(error, WEND_BAD_CONFIG,
                             "--sweep %s: a sweep is KEY=A,B,C, such as planner.cusp_cost=0,1,2",
                             sweep);
        const char *setting =
            wend_arena_format(arena, "%.*s=%.*s", key_length, sweep, (int)length, at);
        if (!setting)
            return wend_out_of_memory(error);
        axis->settings[axis->count++] = setting;
        at += length;
    } while (*at);
    return WEND_OK;
}

/* The file's name will do, unless it is another entry's too, as with two builds of one plugin. */
static const char *name_entry(struct comparison *comparison, const struct entry *entry)
{
    wend_arena *arena = &comparison->suite.arena;
    const char *stem = name_from_path(arena, entry->given);
    for (uint32_t i = 0; stem && i < comparison->entry_count; i++) {
        const char *given = comparison->entries[i].given, *other = name_from_path(arena, given);
        if (other && strcmp(other, stem) == 0 && strcmp(given, entry->given) != 0)
            return entry->given;
    }
    return stem;
}

static bool is_name_taken(const struct comparison *comparison, const char *name)
{
    for (uint32_t i = 0; i < comparison->contender_count; i++)
        if (strcmp(comparison->contenders[i].name, name) == 0)
            return true;
    return false;
}

/* A name that is one line of UTF-8, and that no contender has yet. */
static const char *unique_name(struct comparison *comparison, const char *wanted)
{
    wend_arena *arena = &comparison->suite.arena;
    json_t *valid = json_text(wanted);
    char *stem = valid ? wend_arena_format(arena, "%s", json_string_value(valid)) : NULL;
    json_decref(valid);
    for (char *at = stem; at && *at; at++)
        if (iscntrl((unsigned char)*at))
            *at = '?';
    const char *name = stem;
    for (int number = 2; name && is_name_taken(comparison, name); number++)
        name = wend_arena_format(arena, "%s-%d", stem, number);
    return name;
}

static wend_status configure(const struct comparison *comparison, const struct entry *entry,
                             const char *const *swept, struct config *config, wend_error *error)
{
    if (!entry->is_stack && comparison->suite.task == TASK_DRIVE)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "this suite drives, which takes a whole --stack, not a --planner");
    TRY((entry->is_stack ? config_load : config_choose_planner)(config, entry->given, error));
    TRY(suite_impose(&comparison->suite, config, error));
    for (uint32_t i = 0; i < comparison->setting_count; i++)
        TRY(config_set(config, comparison->settings[i], error));
    for (uint32_t i = 0; i < comparison->sweep_count; i++)
        TRY(config_set(config, swept[i], error));
    return WEND_OK;
}

/* `swept` has a setting from each sweep. */
static wend_status add_contender(struct comparison *comparison, const struct entry *entry,
                                 const char *const *swept, wend_error *error)
{
    const char *name = name_entry(comparison, entry);
    for (uint32_t i = 0; name && i < comparison->sweep_count; i++)
        name = wend_arena_format(&comparison->suite.arena, "%s %s", name, swept[i]);
    struct contender contender = {.name = unique_name(comparison, name)};
    if (!contender.name)
        return wend_out_of_memory(error);

    struct config config = {0};
    wend_status status = configure(comparison, entry, swept, &config, error);
    if (status == WEND_OK)
        status = stack_open(&config, comparison->logger, &contender.stack, error);
    wend_arena_free(&config.arena);
    TRY(status);
    comparison->contenders[comparison->contender_count++] = contender;
    comparison->time_limit =
        wend_max(comparison->time_limit, comparison->suite.task == TASK_DRIVE
                                             ? comparison->suite.time_limit
                                             : contender.stack->settings.planning.time_limit);
    return WEND_OK;
}

wend_status comparison_open(struct comparison *comparison, wend_error *error)
{
    wend_arena *arena = &comparison->suite.arena;
    struct axis *axes = wend_arena_array(arena, comparison->sweep_count, sizeof *axes);
    const char **swept = wend_arena_array(arena, comparison->sweep_count, sizeof *swept);
    comparison->contenders = wend_arena_array(arena, MAX_CONTENDERS, sizeof(struct contender));
    if (!axes || !swept || !comparison->contenders)
        return wend_out_of_memory(error);

    size_t count = comparison->entry_count;
    for (uint32_t i = 0; i < comparison->sweep_count && count <= MAX_CONTENDERS; i++) {
        TRY(read_axis(arena, comparison->sweeps[i], &axes[i], error));
        count *= axes[i].count;
    }
    if (count > MAX_CONTENDERS)
        return wend_fail(error, WEND_BAD_CONFIG, "that makes more than %d contenders; sweep less",
                         MAX_CONTENDERS);

    for (size_t index = 0; index < count; index++) {
        size_t rest = index;
        for (uint32_t i = comparison->sweep_count; i-- > 0; rest /= axes[i].count)
            swept[i] = axes[i].settings[rest % axes[i].count];
        TRY(add_contender(comparison, &comparison->entries[rest], swept, error));
    }
    return WEND_OK;
}

void comparison_free(struct comparison *comparison)
{
    for (uint32_t i = 0; i < comparison->contender_count; i++)
        stack_close(comparison->contenders[i].stack);
    wend_arena_free(&comparison->suite.arena);
}
