/* What passes between the host and the process of an isolated driver. Both come from one build, so
 * this is no stored format and no part of the ABI.
 *
 * Requests are packets, which any thread can send whole without waiting. All else is records, as in
 * a recording but without checksums:
 *
 *   to the driver    "SETU" the stack and which driver; "SCEN" the map for REQUEST_PLACE
 *   from it          "ANSW", "STAT", "SENS", "GRID", "ORDR", "LOG "
 *   to its console   "ROUT", "COST", "FRAM" */
#ifndef HOST_ISOLATION_LINK_H
#define HOST_ISOLATION_LINK_H

#include "host/record/layouts.h"

#include <wend/ext/console.h>
#include <wend/ext/simulator.h>

/* The driver's process finds its sockets at these descriptors. */
enum { FIRST_SOCKET = 3, REQUESTS = 0, RECORDS = 1, SHOWS = 2, SOCKET_COUNT = 3 };

/* Its exit status, if it gave up on a call that did not return. */
enum { EXIT_HUNG = 3 };

/* The first three are answered with "ANSW", as "SETU" is. */
enum request_kind {
    REQUEST_OPEN,
    REQUEST_PLACE,
    REQUEST_ADVANCE,
    REQUEST_COMMAND,
    REQUEST_STOP,
    REQUEST_EMERGENCY_STOP
};

struct request {
    enum request_kind kind;
    bool engaged;      /* of an emergency stop, and of the one to open with */
    uint32_t releases; /* how many there have been, this one included */
    double seconds;
    wend_command command;
    wend_pose start;
    uint64_t seed;
};

struct answer {
    wend_status status;
    wend_error error;
    bool simulates, has_console;
};

/* "STAT". */
struct driver_state {
    wend_status status;
    wend_error error;
    wend_driver_report report;
    double made_at;    /* wall time, which both processes share */
    uint32_t releases; /* of the emergency stop, that had arrived by then */
    wend_simulator_truth truth;
};

/* Starts out zero, and may be used again. */
struct message {
    char type[4];
    struct codec body;
    size_t room;
    wend_arena arena;
};

/* Sends the codec's records and empties it. False if they could not all be sent. */
bool link_send(int socket, struct codec *codec);

enum reception { RECEIVED, SILENCE, CLOSED };

/* Waits up to `patience` seconds for a record to start, and as long for each further piece. A
 * record that breaks off leaves the link of no more use, so that counts as CLOSED. */
enum reception link_receive(int socket, struct message *message, double patience);

bool message_is(const struct message *message, const char *type);
void message_free(struct message *message);

void code_answer(struct codec *codec, struct answer *answer);
void code_driver_state(struct codec *codec, struct driver_state *state);
void code_log(struct codec *codec, int32_t *level, const char **text);
void code_setup(struct codec *codec, uint32_t *index, wend_node *root);
void code_poses(struct codec *codec, const wend_pose **poses, uint32_t *count);
void code_costs(struct codec *codec, wend_grid *grid, const uint8_t **costs);

#endif
