/* One call of the API, as the function that answers it sees it. */
#ifndef WEB_CALL_H
#define WEB_CALL_H

#include "web/api.h"

struct call {
    struct workbench *workbench;
    const struct request *request;
    json_t *body;       /* an object; NULL if the request has none, or is an upload */
    const void *fields; /* the body or the query, checked against the endpoint's table */
    wend_arena arena;

    FILE *out; /* for the reply; if nothing is written, it says "ok" */
    struct stream *stream;
};

struct endpoint {
    wend_status (*answer)(struct call *call, wend_error *error);
    wend_parameter_table fields;
};

/* Writes a value as the reply, and takes it over. It may be NULL for want of memory. */
wend_status call_reply(struct call *call, json_t *value, wend_error *error);

/* A goal and the waypoints before it as one list, with the stack's tolerances. Map frame. */
wend_status call_goals(struct call *call, wend_list via, const wend_node *goal, wend_goal **goals,
                       uint32_t *count, wend_error *error);

/* Rewrites a sentence that starts with words which mean nothing to a client. */
void error_replace_start(wend_error *error, const char *start, const char *replacement);

/* commands.c */
extern const struct endpoint GET_STATE, GET_EVENTS, POST_GOAL, POST_CANCEL, POST_PAUSE, POST_RESUME,
    POST_EMERGENCY_STOP, POST_RELEASE, POST_POSE, POST_CLEAR_SENSED, POST_COMMIT_SENSED;

/* surroundings.c */
extern const struct endpoint GET_INFO, GET_MAP, POST_MAP, GET_ZONES, POST_ZONES, GET_OBSTACLES_FILE;

/* settings.c */
extern const struct endpoint GET_PLUGINS, GET_SETTINGS, POST_SETTINGS, GET_STACK_FILE;

/* previews.c, primitives.c and replays.c */
extern const struct endpoint POST_PLAN, POST_DUMP, GET_PRIMITIVES, POST_REPLAY;

#endif
