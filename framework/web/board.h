/* The newest word on each topic, for the streams of events to read.
 *
 * One thread keeps it up to date, however many are watching. Nothing is queued: a stream that falls
 * behind goes on with what is newest, so a slow client costs neither time nor memory. */
#ifndef WEB_BOARD_H
#define WEB_BOARD_H

#include "web/mosaic.h"

#include <pthread.h>
#include <wend/kit/text.h>

enum topic {
    TOPIC_MAP,
    TOPIC_SETTINGS,
    TOPIC_ZONES,
    TOPIC_LOG,
    TOPIC_ROUTE,
    TOPIC_STATE,
    TOPIC_SCAN,
    TOPIC_ROLLOUTS,
    TOPIC_PARTICLES,
    TOPIC_COSTS,
    TOPIC_COUNT
};

enum { MAX_STREAMS = 8 };

struct board {
    pthread_mutex_t lock;
    pthread_cond_t news;
    char *texts[TOPIC_COUNT];
    uint64_t revisions[TOPIC_COUNT];
    struct mosaic mosaic;
    uint32_t stream_count, audiences[TOPIC_COUNT];
    uint64_t rounds_begun, rounds_done;
    bool is_stopped;

    bool has_thread;
    pthread_t thread;
};

struct workbench;
struct stream;

/* Needs a board that is all zero. */
void board_open(struct board *board);
wend_status board_start(struct board *board, struct workbench *workbench, wend_error *error);

/* Ends every stream. */
void board_stop(struct board *board);
void board_close(struct board *board);

/* Takes the value over. NULL changes nothing. */
void board_post(struct board *board, enum topic topic, json_t *value);

/* Has the costs start over, on a new map. */
void board_lay_out(struct board *board, const wend_map *map);

/* `topics` are names with commas between. WEND_TIMEOUT if there are too many streams. */
wend_status stream_open(struct board *board, const char *topics, struct stream **stream,
                        wend_error *error);

/* Waits for server-sent events, and copies up to `size` bytes of them. 0 at the end. */
size_t stream_read(struct stream *stream, char *buffer, size_t size);

/* NULL is fine. */
void stream_close(struct stream *stream);

#endif
