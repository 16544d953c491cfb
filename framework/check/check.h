/* The conformance suite: whether a library keeps the promises that the ABI's headers make for it.
 * Each rule runs in a process of its own, and the caller's never loads the library. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include <stdbool.h>
#include <wend/base.h>

enum rule {
    RULE_EXPORTS,
    RULE_DESCRIPTOR,
    RULE_DEFAULTS,
    RULE_LIFECYCLE,
    RULE_TWO_INSTANCES,
    RULE_REPEATABILITY,
    RULE_DEADLINE,
    RULE_CANCELLATION,
    RULE_VALID_OUTPUT,
    RULE_COUNT
};

enum outcome {
    PASSED,
    FAILED,
    NOT_APPLICABLE, /* to this kind of plugin */
    SKIPPED,        /* for want of an option, or because an earlier rule failed */
    MISUSED,        /* the options are at fault; check_library fails instead of passing it on */
    OUTCOME_COUNT
};

struct verdict {
    enum outcome outcome;
    wend_error remark; /* may be empty for a pass */
};

/* What may be done to the device behind a driver. */
enum permission { MAY_NOT_OPEN, MAY_OPEN, MAY_MOVE };

struct check_options {
    const char *path;
    const char *plugin;          /* NULL for each one in the library */
    const char *const *settings; /* "KEY=VALUE" each, of the plugin's parameters */
    uint32_t setting_count;
    const char *robot; /* NULL for one of each drive that the plugin supports */
    const char *map;   /* a good file for a reader, or NULL */
    enum permission permission;
    double hang_limit_s; /* for one call */
};

/* Hears of each plugin, and then of its rules in order. Its text may come from the library. */
struct check_listener {
    void (*begin)(void *context, const char *kind, const char *name); /* the name may be empty */
    void (*verdict)(void *context, enum rule rule, const struct verdict *verdict);
    void *context;
};

const char *rule_name(enum rule rule);

/* Succeeds whatever the verdicts. To be called while the process has only one thread. */
wend_status check_library(const struct check_options *options, struct check_listener listener,
                          wend_error *error);

#endif
