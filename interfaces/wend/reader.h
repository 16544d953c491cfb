/* A reader turns one kind of file into a map. The host picks the one that claims the file best. */
#ifndef WEND_READER_H
#define WEND_READER_H

#include <wend/plugin.h>

/* Takes the map piece by piece, in the map frame, and copies it. A refusal's sentence does not name
 * the file, which the reader adds. [the reading thread; may allocate] */
typedef struct wend_map_sink wend_map_sink;
struct wend_map_sink {
    uint32_t size;

    /* Yields the plane to fill, all free, with the lowest y in row 0. A 3D map passes NULL. */
    wend_status (*grid)(wend_map_sink *sink, wend_grid grid, uint8_t **occupancy,
                        wend_error *error);

    /* The edges of a map that has no grid. Without them it ends a little beyond its contents. */
    wend_status (*bounds)(wend_map_sink *sink, wend_box bounds, wend_error *error);

    wend_status (*polygon)(wend_map_sink *sink, wend_polygon outline, wend_error *error);

    /* A radius of zero makes a point obstacle. */
    wend_status (*circle)(wend_map_sink *sink, wend_point centre, double radius, wend_error *error);

    /* Some points of a 3D map: x, y and z of each. */
    wend_status (*cloud)(wend_map_sink *sink, const double *xyz, uint32_t count, wend_error *error);
};

typedef struct wend_read_request {
    uint32_t size;
    const char *path;
    const char *head; /* the file's start as UTF-8, if it is text; ends with a zero byte */
    uint32_t head_size;
    double resolution; /* of the grid that a map without one will get */
} wend_read_request;

enum {
    WEND_CLAIM_NONE = 0,
    WEND_CLAIM_MAYBE = 50, /* the name fits: good for a helpful error if nobody is sure */
    WEND_CLAIM_SURE = 100
};

typedef struct wend_reader {
    uint32_t size;

    /* How sure it is that the file is its own, from the path and head. [any thread; no I/O] */
    int32_t (*claim)(void *self, const wend_read_request *request);

    /* Fails with WEND_BAD_FILE and a sentence that starts with the file, and the line if there is
     * one. [any thread; may block and allocate] */
    wend_status (*read)(void *self, const wend_read_request *request, wend_map_sink *sink,
                        wend_error *error);
} wend_reader;

#endif
