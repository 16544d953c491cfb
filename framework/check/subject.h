/* The plugin that is being checked, as one child sees it. The child's end frees it. */
#ifndef CHECK_SUBJECT_H
#define CHECK_SUBJECT_H

#include "check/check.h"
#include "host/plugin/instance.h"

struct subject {
    const struct check_options *options;
    const char *scratch; /* a folder for a reader's files */
    enum rule rule;
    uint32_t index; /* in the library */
    int32_t kind;

    /* The rest is filled in by subject_load. */
    struct config config;
    struct component component;
    struct search_path search;
    wend_robot robots[WEND_ACKERMANN + 1];
    uint32_t robot_count;
};

#define PASS ((struct verdict){PASSED})

WEND_PRINTF(2, 3) struct verdict verdict_of(enum outcome outcome, const char *format, ...);

/* Loads the plugin, and makes its settings and robots. Anything but a pass is the rule's
 * verdict. */
struct verdict subject_load(struct subject *subject);

/* Whether `refusal`, of the host to load the subject, is due to its table of parameters. */
bool is_refused_for_parameters(const struct subject *subject, const wend_error *refusal);

#endif
