#include "drivers/vesc/talk.h"
#include "fuzz/fuzz.h"

#include <string.h>
#include <wend/kit/geometry.h>

/* Random bytes would never pass the CRC. */
static size_t frame(uint8_t *to, const uint8_t *payload, size_t size)
{
    uint32_t sum = 0;
    for (size_t bit = 0; bit < 8 * size; bit++)
        sum = sum << 1 ^ ((sum >> 15 ^ (uint32_t)payload[bit / 8] >> (7 - bit % 8)) & 1) * 0x1021;
    memcpy(to, (uint8_t[]){2, (uint8_t)size}, 2);
    memcpy(to + 2, payload, size);
    memcpy(to + 2 + size, (uint8_t[]){(uint8_t)(sum >> 8), (uint8_t)sum, 3}, 3);
    return size + 5;
}

/* A serial line, in pieces. A byte before each gives its size, plus 128 to have it framed. */
wend_status fuzz_vesc(wend_bytes input, wend_error *error)
{
    const struct settings settings = {"port", .erpm_per_speed = 4000, .servo_per_angle = -1,
                                      .servo_centre = 0.5, .timeout = 0.25};
    const wend_robot robot = {.wheelbase = 0.3, .min_turning_radius = 1, .max_steering_rate = 3};
    const struct order order = {.erpm = 2000, .steers = true, .servo = 700};
    struct talk talk = {.car = {&settings, &robot}};
    const uint8_t *at = (const uint8_t *)input.data, *end = at + input.size;
    for (int turn = 1; at < end; turn++) {
        bool is_framed = *at >= 128;
        size_t size = *at++ % 128U;
        size = size < (size_t)(end - at) ? size : (size_t)(end - at);
        uint8_t *room = talk.heard + talk.heard_size, speech[TALK_MAX_SPEECH];
        memcpy(room, at, size);
        talk_hear(&talk, is_framed ? frame(room, at, size) : size, 0.03 * turn);
        talk_speak(&talk, &order, 10, 0.03 * turn, speech);
        REQUIRE(talk.heard_size < VESC_MAX_FRAME && wend_pose_is_finite(talk.news.odometry));
        REQUIRE(wend_twist_is_finite(talk.news.velocity));
        REQUIRE(!talk.is_driving || !talk_is_interrupted(&talk));
        at += size;
    }
    return talk.news.stamp > 0 ? WEND_OK : wend_fail(error, WEND_STALE_DATA, "no values came");
}
