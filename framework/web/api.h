/* The JSON API, apart from HTTP itself: a request's parts go in, and a reply's come out. */
#ifndef WEB_API_H
#define WEB_API_H

#include "web/workbench.h"

enum { API_VERSION = 1, MAX_BODY_BYTES = 1 << 20, MAX_UPLOAD_BYTES = 128 << 20 };

struct request {
    const char *method, *path;
    const wend_node *query; /* a mapping of texts, without the token; may be NULL */
    const char *body;       /* any bytes */
    size_t body_size;
};

/* It has a body or a stream, which are the caller's to free. */
struct reply {
    unsigned code;
    const char *type;
    wend_bytes body;
    struct stream *stream;
};

bool api_owns(const char *path);
size_t api_body_limit(const char *method, const char *path);

/* Commands that stop the robot are answered at once, whatever else is under way. [any thread] */
struct reply api_answer(struct workbench *workbench, const struct request *request);

struct reply api_refusal(unsigned code, const char *cause);

#endif
