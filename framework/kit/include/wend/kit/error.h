/* Errors that say where and what. */
#ifndef WEND_KIT_ERROR_H
#define WEND_KIT_ERROR_H

#include <wend/base.h>

typedef struct wend_place {
    const char *source; /* a file's path; or with line 0, words such as "--set robot.radius=2" */
    uint32_t line, column;
} wend_place;

/* Fails with a sentence that starts with the place. */
WEND_PRINTF(4, 5)
wend_status wend_fail_at(wend_error *error, wend_status status, wend_place place,
                         const char *format, ...);

/* Puts a place in front of the sentence of a failure, and passes any status on. */
wend_status wend_blame(wend_place place, wend_status status, wend_error *error);

/* Adds to the end, or the start, of an error's sentence. */
WEND_PRINTF(2, 3) void wend_error_append(wend_error *error, const char *format, ...);
WEND_PRINTF(2, 3) void wend_error_prepend(wend_error *error, const char *format, ...);

/* A status as it is written in results: "ok", "no_path" and so on. */
const char *wend_status_name(wend_status status);

#endif
