#include "host/isolation/link.h"

#include <endian.h>
#include <errno.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <wend/kit/grid.h>

bool link_send(int socket, struct codec *codec)
{
    bool is_whole = !codec->has_failed;
    for (size_t sent = 0; is_whole && sent < codec->whole;) {
        ssize_t more = send(socket, codec->bytes + sent, codec->whole - sent, MSG_NOSIGNAL);
        is_whole = more >= 0 || errno == EINTR;
        sent += more > 0 ? (size_t)more : 0;
    }
    codec->at = codec->whole = 0;
    codec->has_failed = false;
    return is_whole;
}

static bool has_news(int socket, double patience)
{
    struct pollfd watch = {socket, POLLIN};
    int ready;
    do
        ready = poll(&watch, 1, isfinite(patience) ? (int)ceil(1000 * patience) : -1);
    while (ready < 0 && errno == EINTR);
    return ready != 0;
}

static bool receive_bytes(int socket, uint8_t *bytes, size_t size, double patience)
{
    for (size_t got = 0; got < size;) {
        ssize_t more = recv(socket, bytes + got, size - got, MSG_DONTWAIT);
        if (more > 0)
            got += (size_t)more;
        else if (more == 0 || (errno != EAGAIN && errno != EINTR) || !has_news(socket, patience))
            return false;
    }
    return true;
}

enum reception link_receive(int socket, struct message *message, double patience)
{
    uint8_t head[RECORD_HEAD_BYTES];
    if (!has_news(socket, patience))
        return SILENCE;
    if (!receive_bytes(socket, head, sizeof head, patience))
        return CLOSED;
    uint32_t length = 0;
    memcpy(message->type, head, sizeof message->type);
    memcpy(&length, head + sizeof message->type, sizeof length);
    size_t size = le32toh(length);
    if (!WEND_RESERVE(message->body.bytes, message->room, size + 1))
        return CLOSED;
    wend_arena_free(&message->arena);
    message->body =
        (struct codec){.bytes = message->body.bytes, .capacity = size, .arena = &message->arena};
    return receive_bytes(socket, message->body.bytes, size, patience) ? RECEIVED : CLOSED;
}

bool message_is(const struct message *message, const char *type)
{
    return memcmp(message->type, type, sizeof message->type) == 0;
}

void message_free(struct message *message)
{
    free(message->body.bytes);
    wend_arena_free(&message->arena);
    *message = (struct message){0};
}

static void code_error(struct codec *codec, wend_error *error)
{
    const char *text = error->text;
    code_text(codec, &text);
    if (codec->arena)
        wend_fail(error, WEND_OK, "%s", text);
}

void code_answer(struct codec *codec, struct answer *answer)
{
    code_i32(codec, &answer->status);
    code_error(codec, &answer->error);
    code_bool(codec, &answer->simulates);
    code_bool(codec, &answer->has_console);
}

void code_driver_state(struct codec *codec, struct driver_state *state)
{
    code_report(codec, &state->status, &state->report);
    code_error(codec, &state->error);
    code_f64(codec, &state->made_at);
    code_u32(codec, &state->releases);
    code_bytes(codec, &state->truth, sizeof state->truth);
}

void code_log(struct codec *codec, int32_t *level, const char **text)
{
    code_i32(codec, level);
    code_text(codec, text);
}

void code_setup(struct codec *codec, uint32_t *index, wend_node *root)
{
    const char *version = WEND_VERSION;
    code_text(codec, &version);
    codec_require(codec, strcmp(version, WEND_VERSION) == 0);
    code_u32(codec, index);
    code_node(codec, root);
}

void code_poses(struct codec *codec, const wend_pose **poses, uint32_t *count)
{
    code_list(codec, poses, count, sizeof **poses, sizeof **poses);
    code_bytes(codec, (wend_pose *)*poses, *count * sizeof **poses);
}

void code_costs(struct codec *codec, wend_grid *grid, const uint8_t **costs)
{
    code_bytes(codec, grid, sizeof *grid);
    uint32_t count = (uint32_t)wend_cell_count(grid);
    code_list(codec, costs, &count, 1, 1);
    code_bytes(codec, (uint8_t *)*costs, count);
}
