#include "drivers/carmen_log/log.h"
#include "fuzz/fuzz.h"

wend_status fuzz_carmen_log(wend_bytes input, wend_error *error)
{
    struct settings settings = {fuzz_write("scans.clf", input), .fov = WEND_PI, .max_range = 80};
    struct log log = {0};
    wend_status status = log_read(&log, &settings, error);
    for (size_t i = 0; status == WEND_OK && i < log.count; i++) {
        const struct record *record = &log.records[i];
        REQUIRE(wend_pose_is_finite(record->odometry) && wend_pose_is_finite(record->mount));
        REQUIRE(i == 0 || record->stamp > record[-1].stamp);
    }
    log_free(&log);
    return status;
}
