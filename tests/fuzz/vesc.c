#include "drivers/vesc/talk.h"
#include "fuzz/fuzz.h"

#include <string.h>

/* The bytes come down the line in pieces whose sizes depend on them. */
wend_status fuzz_vesc(wend_bytes input, wend_error *error)
{
    struct settings settings = {"port", .erpm_per_speed = 4600, .servo_per_angle = -1.2};
    wend_robot robot = {.wheelbase = 0.32};
    struct talk talk = {.car = {&settings, &robot}};
    for (size_t at = 0, size = 0; at < input.size; at += size) {
        size = 1 + 2 * (size_t)(uint8_t)input.data[at];
        size = size < input.size - at ? size : input.size - at;
        memcpy(talk.heard + talk.heard_size, input.data + at, size);
        talk_hear(&talk, size, 1);
        REQUIRE(talk.heard_size < VESC_MAX_FRAME);
        REQUIRE(wend_pose_is_finite(talk.news.odometry) &&
                wend_twist_is_finite(talk.news.velocity));
    }
    return talk.news.stamp != 0 ? WEND_OK : wend_fail(error, WEND_DEVICE_FAULT, "no values came");
}
