/* The conversation with a VESC: what to say when, and what its answers mean. It does no I/O. */
#ifndef VESC_TALK_H
#define VESC_TALK_H

#include "car.h"

/* Times are on the host's clock. All zero brakes, and leaves the servo alone. */
struct order {
    int32_t erpm;
    bool steers;
    int32_t servo;
    double expires;

    /* An order is void once either count has moved on. */
    uint32_t interruptions, emergency_stops;
};

struct news {
    double stamp; /* of the odometry; 0 until there is any */
    wend_pose odometry;
    wend_twist velocity;
    double steering;

    bool is_killed;
    double noise_stamp;     /* when bytes were last garbled, or 0 */
    uint32_t interruptions; /* how often a fault, a restart or the kill switch has come */
    wend_error fault;       /* empty unless there is one now */
};

enum { TALK_MAX_SPEECH = 3 * VESC_MAX_REQUEST };

/* Starts out zero, but for the car's settings and robot. */
struct talk {
    struct car car;
    struct news news;
    uint8_t heard[2 * VESC_MAX_FRAME]; /* at least half of it is always free */
    size_t heard_size;

    bool knows_firmware;
    bool is_driving;      /* by what it last said */
    double brake_current; /* likewise */
    double last_turn, next_turn;
    uint32_t unanswered; /* questions in a row */
};

/* Takes in `size` more bytes, which have been put at the end of `heard`. */
void talk_hear(struct talk *talk, size_t size, double now);

/* Writes what is to be sent now, if anything, and gives its size. With no speed, it brakes. */
size_t talk_speak(struct talk *talk, const struct order *order, double brake_current, double now,
                  uint8_t bytes[static TALK_MAX_SPEECH]);

/* The port has gone. Whatever is on it next has to introduce itself. */
void talk_lose(struct talk *talk);

static inline bool talk_is_interrupted(const struct talk *talk)
{
    return talk->news.fault.text[0] != '\0' || talk->news.is_killed;
}

#endif
