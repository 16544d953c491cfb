#include "talk.h"

#include <string.h>
#include <wend/kit/geometry.h>

/* An answer of some 80 bytes in each takes a third of a line at 115200 baud. */
static const double TURN_PERIOD_S = 0.02;

/* A USB device that has just appeared may take a moment. */
static const double FIRST_ANSWER_S = 2;

enum { OLDEST_FIRMWARE = 3 };

/* Comes just before an interruption is noted, and counts it unless one is going on already. */
static wend_error *interrupt(struct talk *talk)
{
    talk->news.interruptions += !talk_is_interrupted(talk);
    return &talk->news.fault;
}

static void take_version(struct talk *talk, struct vesc_version version)
{
    talk->unanswered = 0;
    talk->knows_firmware = version.major >= OLDEST_FIRMWARE;
    if (!talk->knows_firmware)
        wend_fail(interrupt(talk), WEND_DEVICE_FAULT,
                  "%s: the VESC has firmware %d.%02d; it needs %d or later",
                  talk->car.settings->port, version.major, version.minor, OLDEST_FIRMWARE);
}

static void take_values(struct talk *talk, struct vesc_values values, double now)
{
    struct news *news = &talk->news;
    bool has_restarted = !car_take_values(&talk->car, values);
    if (has_restarted || values.fault != 0 || values.is_killed)
        interrupt(talk);
    news->fault.text[0] = '\0';
    if (values.fault != 0)
        wend_fail(&news->fault, WEND_DEVICE_FAULT, "%s: the VESC reports fault %d: %s",
                  talk->car.settings->port, values.fault, vesc_fault_name(values.fault));
    news->is_killed = values.is_killed;
    news->stamp = now;
    news->odometry = talk->car.odometry;
    news->velocity = talk->car.velocity;
    news->steering = talk->car.steering;
    talk->unanswered = 0;
}

void talk_hear(struct talk *talk, size_t size, double now)
{
    talk->heard_size += size;
    struct vesc_find find;
    do {
        find = vesc_find_frame(talk->heard, talk->heard_size);
        struct vesc_version version;
        struct vesc_values values;
        if (vesc_read_version(find.payload, find.payload_size, &version))
            take_version(talk, version);
        else if (talk->knows_firmware && vesc_read_values(find.payload, find.payload_size, &values))
            take_values(talk, values, now);
        if (find.noise > 0)
            talk->news.noise_stamp = now;
        talk->heard_size -= find.used;
        memmove(talk->heard, talk->heard + find.used, talk->heard_size);
    } while (find.payload);
}

/* Silence is counted in questions, so that a pause of our own is not blamed on the VESC. */
static size_t ask(struct talk *talk, double now, uint8_t *bytes)
{
    const struct settings *settings = talk->car.settings;
    bool is_first = talk->news.stamp == 0;
    double patience = is_first ? wend_max(settings->timeout, FIRST_ANSWER_S) : settings->timeout;
    if (talk->unanswered++ * TURN_PERIOD_S >= patience)
        wend_fail(interrupt(talk), WEND_DEVICE_FAULT, "%s: no VESC has answered for %g s%s",
                  settings->port, patience, is_first ? "; check its power, and the baud rate" : "");
    talk->next_turn = now + TURN_PERIOD_S;
    return vesc_write_request(bytes, talk->knows_firmware ? VESC_GET_VALUES : VESC_FW_VERSION, 0);
}

size_t talk_speak(struct talk *talk, const struct order *order, double brake_current, double now,
                  uint8_t bytes[static TALK_MAX_SPEECH])
{
    bool is_due = now >= talk->next_turn;
    bool is_urgent = order->erpm == 0 && (talk->is_driving || brake_current > talk->brake_current);
    if (!is_due && !is_urgent)
        return 0;

    size_t size = is_due ? ask(talk, now, bytes) : 0;
    int32_t erpm =
        car_pace(&talk->car, talk_is_interrupted(talk) ? 0 : order->erpm, now - talk->last_turn);
    talk->is_driving = erpm != 0;
    talk->brake_current = brake_current;
    size += talk->is_driving ? vesc_write_request(bytes + size, VESC_SET_RPM, erpm)
                             : vesc_write_request(bytes + size, VESC_SET_CURRENT_BRAKE,
                                                  (int32_t)lround(1000 * brake_current));
    if (!is_due)
        return size;
    if (order->steers) {
        car_steer(&talk->car, now - talk->last_turn, order->servo);
        size += vesc_write_request(bytes + size, VESC_SET_SERVO_POS, order->servo);
    }
    talk->last_turn = now;
    return size;
}

void talk_lose(struct talk *talk)
{
    wend_fail(interrupt(talk), WEND_DEVICE_FAULT, "%s: the VESC has been unplugged",
              talk->car.settings->port);
    talk->knows_firmware = talk->is_driving = false;
    talk->heard_size = 0;
    talk->unanswered = 0;
}
