/* What the host does for a plugin. Every function here may be called from any thread. */
#ifndef WEND_HOST_H
#define WEND_HOST_H

#include <wend/map.h>

enum { WEND_LOG_DEBUG = 0, WEND_LOG_INFO = 1, WEND_LOG_WARNING = 2, WEND_LOG_ERROR = 3 };

enum {
    WEND_DRAW_POINTS = 0,
    WEND_DRAW_SEGMENTS = 1, /* each pair of points */
    WEND_DRAW_LINE = 2      /* through all the points */
};

/* Each instance of a plugin has its own, which outlives it. */
typedef struct wend_host wend_host;
struct wend_host {
    uint32_t size;

    /* Passes one sentence to the user. [may block] */
    void (*log)(const wend_host *host, int32_t level, const char *text);

    /* Seconds on a steady wall clock. Stamps are on the driver's clock instead. [never blocks] */
    double (*now)(const wend_host *host);

    /* WEND_OK while the current call may go on, then WEND_TIMEOUT or WEND_CANCELLED. It reads the
     * clock, so ask every few dozen microseconds rather than at every step. [never blocks] */
    wend_status (*should_stop)(const wend_host *host);

    /* Adds to a named figure of the current call, such as "expansions". [never blocks] */
    void (*count)(const wend_host *host, const char *name, double amount);

    /* Whether anybody is looking, so that drawing is worth its time. [never blocks] */
    wend_bool (*is_watched)(const wend_host *host);

    /* Adds to the named overlay of the current call. Local frame. [may allocate] */
    void (*draw)(const wend_host *host, const char *overlay, int32_t style,
                 const wend_point *points, uint32_t count);

    /* Reads a map or mask of any format. It lasts as long as the instance. [blocks, allocates] */
    wend_status (*read_map)(const wend_host *host, const char *path, const wend_map **map,
                            wend_error *error);

    /* An optional service by its id, "name/revision", or NULL. [never blocks] */
    const void *(*extension)(const wend_host *host, const char *id);
};

#endif
