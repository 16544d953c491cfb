/* The stack that a recording holds, made again from the plugins of this machine. */
#ifndef REPLAY_STACK_H
#define REPLAY_STACK_H

#include "replay/recording.h"

/* What the user wants otherwise than it was. Unlike the recording, these may name any file. */
struct changes {
    const char *planner; /* may be NULL */
    const char **settings;
    uint32_t setting_count;
    struct logger logger;
};

static inline bool changes_anything(const struct changes *changes)
{
    return changes->planner || changes->setting_count > 0;
}

/* The recorded config, disarmed. The caller frees its arena, even on failure. */
wend_status recording_read_config(struct recording *recording, struct config *config,
                                  wend_error *error);

/* The same for a later "CONF" record. */
wend_status record_read_config(struct recording *recording, const struct record *record,
                               struct config *config, wend_error *error);

/* Leaves out the keys in `unused`, which ends with NULL. The stack has no map yet, and must be
 * closed before the recording. */
wend_status recording_open_stack(struct recording *recording, const char *const *unused,
                                 const struct changes *changes, wend_stack **stack,
                                 wend_error *error);

/* Gives the stack the first map that it had. */
wend_status recording_load_map(struct recording *recording, wend_stack *stack, wend_error *error);

/* Where the planner and the optimizers are to be stopped, in place of their time limits. */
struct scripts {
    struct interruption *items; /* by place, as in a stop_record */
    uint32_t count;
};

/* Has the stack follow scripts, which say "never" so far. They last as long as the stack. */
wend_status scripts_install(struct scripts *scripts, wend_stack *stack, wend_error *error);

/* Takes in a "STOP" record. */
wend_status scripts_take(const struct scripts *scripts, struct recording *recording,
                         const struct record *record, wend_error *error);

#endif
