/* The planner, optimizers and controller as requests may set them: by the names of plugins that
 * are installed, and with no parameter that names a file. */
#ifndef WEB_SETTINGS_H
#define WEB_SETTINGS_H

#include "web/call.h"

/* What the stack says of the three. NULL without memory. Needs the turn. */
json_t *settings_of(const wend_stack *stack);

/* Refuses a name that is not that of an installed plugin. */
wend_status settings_check_name(const struct catalog *catalog, int32_t kind, const char *name,
                                wend_error *error);

/* Checks what the call's body has under a key such as "planner", and writes it as KEY=VALUE. That
 * is NULL if the body has nothing there. Needs the turn. */
wend_status settings_vet(struct call *call, const char *key, const char **setting,
                         wend_error *error);

/* Takes the command line's wording out of the sentence about a setting that was refused. */
void settings_reword(const char *setting, wend_error *error);

#endif
