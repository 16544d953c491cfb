#include "web/board.h"

#include "web/encode.h"
#include "web/workbench.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const TOPIC_NAMES[TOPIC_COUNT] = {
    "map", "settings", "zones", "log", "route", "state", "scan", "rollouts", "particles", "costs"};

/* The state goes out every round, and what is bulkier less often. */
enum { ROUND_MICROSECONDS = 50000, ROUNDS_A_DRAWING = 2, ROUNDS_A_MOSAIC = 4 };

/* A quiet stream is sent the state again, or a comment, so that either end can tell a dead link. */
enum { ROUNDS_A_HEARTBEAT = 20 };

struct stream {
    struct board *board;
    bool wants[TOPIC_COUNT];
    uint64_t revisions[TOPIC_COUNT];
    struct mosaic_cursor cursor;
    uint64_t next_round, spoke_in;

    wend_bytes events;
    size_t sent;
};

void board_open(struct board *board)
{
    pthread_mutex_init(&board->lock, NULL);
    pthread_cond_init(&board->news, NULL);
}

void board_post(struct board *board, enum topic topic, json_t *value)
{
    char *text = json_dumps(value, ENCODE_STYLE);
    json_decref(value);
    if (!text)
        return;
    pthread_mutex_lock(&board->lock);
    board->revisions[topic] += !board->texts[topic] || strcmp(board->texts[topic], text) != 0;
    free(board->texts[topic]);
    board->texts[topic] = text;
    pthread_mutex_unlock(&board->lock);
}

void board_lay_out(struct board *board, const wend_map *map)
{
    pthread_mutex_lock(&board->lock);
    mosaic_lay_out(&board->mosaic, map);
    pthread_mutex_unlock(&board->lock);
}

static void update_costs(struct workbench *workbench)
{
    const wend_world *world = navigator_hold_world(workbench->navigator);
    pthread_mutex_lock(&workbench->board.lock);
    if (world)
        mosaic_update(&workbench->board.mosaic, world);
    pthread_mutex_unlock(&workbench->board.lock);
    world_release(world);
}

static void update(struct workbench *workbench, const uint32_t audiences[TOPIC_COUNT],
                   uint64_t round)
{
    struct board *board = &workbench->board;
    struct lookout *lookout = &workbench->lookout;
    atomic_store(&lookout->wants_scan, audiences[TOPIC_SCAN] > 0);
    atomic_store(&lookout->wants_rollouts, audiences[TOPIC_ROLLOUTS] > 0);
    atomic_store(&lookout->wants_particles, audiences[TOPIC_PARTICLES] > 0);
    if (audiences[TOPIC_ROUTE])
        board_post(board, TOPIC_ROUTE, lookout_route(lookout));
    if (audiences[TOPIC_STATE])
        board_post(board, TOPIC_STATE, workbench_state(workbench));
    if (audiences[TOPIC_SCAN] && round % ROUNDS_A_DRAWING == 0)
        board_post(board, TOPIC_SCAN, lookout_scan(lookout));
    if (audiences[TOPIC_ROLLOUTS] && round % ROUNDS_A_DRAWING == 0)
        board_post(board, TOPIC_ROLLOUTS, lookout_drawing(lookout, &lookout->rollouts));
    if (audiences[TOPIC_PARTICLES] && round % ROUNDS_A_DRAWING == 0)
        board_post(board, TOPIC_PARTICLES, lookout_drawing(lookout, &lookout->particles));
    if (audiences[TOPIC_COSTS] && round % ROUNDS_A_MOSAIC == 0)
        update_costs(workbench);
}

static void *keep_up_to_date(void *argument)
{
    struct workbench *workbench = argument;
    struct board *board = &workbench->board;
    for (uint64_t lines_seen = 0;; usleep(ROUND_MICROSECONDS)) {
        uint32_t audiences[TOPIC_COUNT];
        pthread_mutex_lock(&board->lock);
        uint64_t round = ++board->rounds_begun;
        bool is_stopped = board->is_stopped;
        memcpy(audiences, board->audiences, sizeof audiences);
        pthread_mutex_unlock(&board->lock);
        if (is_stopped)
            return NULL;

        board_post(board, TOPIC_LOG, journal_news(&workbench->journal, &lines_seen));
        update(workbench, audiences, round);

        pthread_mutex_lock(&board->lock);
        board->rounds_done = round;
        pthread_cond_broadcast(&board->news);
        pthread_mutex_unlock(&board->lock);
    }
}

wend_status board_start(struct board *board, struct workbench *workbench, wend_error *error)
{
    board->has_thread = pthread_create(&board->thread, NULL, keep_up_to_date, workbench) == 0;
    return board->has_thread ? WEND_OK
                             : wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a thread");
}

void board_stop(struct board *board)
{
    pthread_mutex_lock(&board->lock);
    board->is_stopped = true;
    pthread_cond_broadcast(&board->news);
    pthread_mutex_unlock(&board->lock);
    if (board->has_thread)
        pthread_join(board->thread, NULL);
    board->has_thread = false;
}

void board_close(struct board *board)
{
    for (int topic = 0; topic < TOPIC_COUNT; topic++)
        free(board->texts[topic]);
    mosaic_free(&board->mosaic);
    pthread_cond_destroy(&board->news);
    pthread_mutex_destroy(&board->lock);
}

static wend_status read_topics(const char *topics, bool wants[TOPIC_COUNT], wend_error *error)
{
    for (const char *at = topics;; at++) {
        size_t length = strcspn(at, ",");
        int topic = 0;
        while (topic < TOPIC_COUNT && (strlen(TOPIC_NAMES[topic]) != length ||
                                       memcmp(TOPIC_NAMES[topic], at, length) != 0))
            topic++;
        if (topic == TOPIC_COUNT) {
            wend_fail(error, WEND_BAD_CONFIG, "there is no topic \"%.*s\"; there are", (int)length,
                      at);
            for (topic = 0; topic < TOPIC_COUNT; topic++)
                wend_error_append(error, "%s %s", topic ? "," : "", TOPIC_NAMES[topic]);
            return WEND_BAD_CONFIG;
        }
        wants[topic] = true;
        at += length;
        if (!*at)
            return WEND_OK;
    }
}

wend_status stream_open(struct board *board, const char *topics, struct stream **stream,
                        wend_error *error)
{
    struct stream own = {board};
    TRY(read_topics(topics, own.wants, error));
    struct stream *made = malloc(sizeof *made);
    if (!made)
        return wend_out_of_memory(error);

    pthread_mutex_lock(&board->lock);
    bool has_room = board->stream_count < MAX_STREAMS;
    board->stream_count += has_room;
    for (int topic = 0; has_room && topic < TOPIC_COUNT; topic++)
        board->audiences[topic] += own.wants[topic];
    /* What is on the board now may be older than a command that the client has already sent. */
    own.next_round = board->rounds_begun + 1;
    pthread_mutex_unlock(&board->lock);
    if (!has_room) {
        free(made);
        return wend_fail(error, WEND_TIMEOUT, "%d streams are open already; close one",
                         MAX_STREAMS);
    }
    *made = own;
    *stream = made;
    return WEND_OK;
}

static void write_events(struct stream *stream, FILE *out)
{
    const struct board *board = stream->board;
    bool is_quiet = board->rounds_done >= stream->spoke_in + ROUNDS_A_HEARTBEAT;
    if (is_quiet)
        stream->revisions[TOPIC_STATE] = 0;
    for (int topic = 0; topic < TOPIC_COUNT; topic++) {
        if (stream->wants[topic] && stream->revisions[topic] != board->revisions[topic])
            fprintf(out, "event: %s\ndata: %s\n\n", TOPIC_NAMES[topic], board->texts[topic]);
        stream->revisions[topic] = board->revisions[topic];
    }
    json_t *tiles =
        stream->wants[TOPIC_COSTS] ? mosaic_news(&board->mosaic, &stream->cursor) : NULL;
    if (tiles) {
        fprintf(out, "event: %s\ndata: ", TOPIC_NAMES[TOPIC_COSTS]);
        json_dumpf(tiles, out, ENCODE_STYLE);
        fputs("\n\n", out);
        json_decref(tiles);
    }
    if (is_quiet && ftell(out) == 0)
        fputs(":\n\n", out);
    if (ftell(out) > 0)
        stream->spoke_in = board->rounds_done;
}

/* Gathers what the next round brings, which may be nothing. False at the end. */
static bool refill(struct stream *stream)
{
    struct board *board = stream->board;
    free(stream->events.data);
    stream->events = (wend_bytes){0};
    stream->sent = 0;
    FILE *out = open_memstream(&stream->events.data, &stream->events.size);
    if (!out)
        return false;

    pthread_mutex_lock(&board->lock);
    while (!board->is_stopped && board->rounds_done < stream->next_round)
        pthread_cond_wait(&board->news, &board->lock);
    bool goes_on = !board->is_stopped;
    stream->next_round = board->rounds_done + 1;
    write_events(stream, out);
    pthread_mutex_unlock(&board->lock);
    return fclose(out) == 0 && goes_on;
}

size_t stream_read(struct stream *stream, char *buffer, size_t size)
{
    while (stream->sent == stream->events.size)
        if (!refill(stream))
            return 0;
    if (size > stream->events.size - stream->sent)
        size = stream->events.size - stream->sent;
    memcpy(buffer, stream->events.data + stream->sent, size);
    stream->sent += size;
    return size;
}

void stream_close(struct stream *stream)
{
    if (!stream)
        return;
    struct board *board = stream->board;
    pthread_mutex_lock(&board->lock);
    board->stream_count--;
    for (int topic = 0; topic < TOPIC_COUNT; topic++)
        board->audiences[topic] -= stream->wants[topic];
    pthread_mutex_unlock(&board->lock);
    free(stream->events.data);
    free(stream);
}
