/* The parent's side: which rules run on which plugin. */
#include "check/check.h"

#include "check/child.h"
#include "check/exports.h"
#include "check/rules.h"
#include "host/locations.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    struct verdict (*judge)(struct subject *subject);
} RULES[RULE_COUNT] = {
    [RULE_EXPORTS] = {"exports", judge_exports},
    [RULE_DESCRIPTOR] = {"descriptor", judge_descriptor},
    [RULE_DEFAULTS] = {"defaults", judge_defaults},
    [RULE_LIFECYCLE] = {"lifecycle", judge_lifecycle},
    [RULE_TWO_INSTANCES] = {"two instances at once", judge_two_instances},
    [RULE_REPEATABILITY] = {"repeatability", judge_repeatability},
    [RULE_DEADLINE] = {"deadline", judge_deadline},
    [RULE_CANCELLATION] = {"cancellation", judge_cancellation},
    [RULE_VALID_OUTPUT] = {"valid output", judge_output},
};

const char *rule_name(enum rule rule)
{
    return RULES[rule].name;
}

static void judge_in_child(void *context, void *result)
{
    struct subject *subject = context;
    struct verdict *verdict = result;
    *verdict = subject->rule > RULE_DESCRIPTOR ? subject_load(subject) : PASS;
    if (verdict->outcome == PASSED)
        *verdict = RULES[subject->rule].judge(subject);
}

static wend_status judge(struct subject *subject, struct verdict *verdict, wend_error *error)
{
    struct job job = {judge_in_child, subject, verdict, sizeof *verdict};
    wend_status status = child_run(job, subject->options->hang_limit_s, error);
    if (status == WEND_CRASHED)
        *verdict = (struct verdict){FAILED, *error};
    else if (status == WEND_OK && verdict->outcome == MISUSED)
        return wend_fail(error, WEND_BAD_CONFIG, "%s", verdict->remark.text);
    return status == WEND_CRASHED ? WEND_OK : status;
}

/* Without an instance there is nothing to try, and a vehicle that has failed to stop is not set
 * going again. */
static bool ends_the_check(const struct subject *subject, enum outcome outcome)
{
    bool may_move = subject->kind == WEND_KIND_DRIVER && subject->options->permission == MAY_MOVE;
    if (subject->rule == RULE_DEADLINE || subject->rule == RULE_CANCELLATION)
        return may_move && outcome == FAILED;
    return subject->rule == RULE_DEFAULTS && outcome != PASSED;
}

static wend_status check_plugin(struct subject subject, struct check_listener listener,
                                wend_error *error)
{
    enum rule unmet = RULE_COUNT;
    for (subject.rule = 0; subject.rule < RULE_COUNT; subject.rule++) {
        struct verdict verdict = PASS;
        if (unmet < RULE_COUNT)
            verdict = verdict_of(SKIPPED, "see %s", rule_name(unmet));
        else
            TRY(judge(&subject, &verdict, error));
        listener.verdict(listener.context, subject.rule, &verdict);
        if (unmet == RULE_COUNT && ends_the_check(&subject, verdict.outcome))
            unmet = subject.rule;
    }
    return WEND_OK;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts;
    (void)kind;
    (void)place;
    return remove(path);
}

static wend_status check_with_scratch_folder(struct subject subject, struct check_listener listener,
                                             wend_error *error)
{
    char scratch[PATH_MAX];
    snprintf(scratch, sizeof scratch, "%s/wend-check-XXXXXX", temporary_folder());
    subject.scratch = mkdtemp(scratch);
    if (!subject.scratch)
        return wend_fail(error, WEND_BAD_FILE, "%s: cannot be made: %s", scratch, strerror(errno));
    wend_status status = check_plugin(subject, listener, error);
    nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    return status;
}

/* A library that cannot say what it holds counts as one plugin, whose rules then tell why. */
static wend_status take_roll(const struct check_options *options, struct roll *roll,
                             wend_error *error)
{
    struct job job = {list_plugins, (void *)options->path, roll, sizeof *roll};
    wend_status status = child_run(job, options->hang_limit_s, error);
    if (status == WEND_CRASHED || roll->count == 0 || roll->count >= WEND_COUNT(roll->plugins))
        *roll = (struct roll){.count = 1};
    return status == WEND_CRASHED ? WEND_OK : status;
}

wend_status check_library(const struct check_options *options, struct check_listener listener,
                          wend_error *error)
{
    TRY(require_library_file(options->path, error));
    struct roll roll = {0};
    TRY(take_roll(options, &roll, error));
    bool has_found = false;
    for (uint32_t i = 0; i < roll.count; i++) {
        int32_t kind = roll.plugins[i].kind;
        const char *name = roll.plugins[i].name;
        if (options->plugin && *name && strcmp(options->plugin, name) != 0)
            continue;
        has_found = true;
        listener.begin(listener.context, kind_name(kind), name);
        struct subject subject = {options, .index = i, .kind = kind};
        TRY(kind == WEND_KIND_READER || kind == ANY_KIND
                ? check_with_scratch_folder(subject, listener, error)
                : check_plugin(subject, listener, error));
    }
    if (has_found)
        return WEND_OK;
    wend_fail(error, WEND_BAD_CONFIG, "%s: holds no plugin \"%s\", but", options->path,
              options->plugin);
    for (uint32_t i = 0; i < roll.count; i++)
        wend_error_append(error, "%s %s", i ? "," : "", roll.plugins[i].name);
    return WEND_BAD_CONFIG;
}
