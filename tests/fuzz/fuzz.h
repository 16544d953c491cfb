/* Fuzz targets: each hands any bytes to one parser, by way of files in the current folder. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "host/stack.h"

struct fuzz_target {
    const char *name; /* of its folders in seeds/ and findings/ too */

    /* Says whether the parser took the input, which it may change. */
    wend_status (*run)(wend_bytes input, wend_error *error);
};

/* NULL if there is none of that name. */
const struct fuzz_target *fuzz_target_named(const char *name);

/* Runs a target on a copy of the bytes, and requires a reason for any refusal. */
wend_status fuzz_run(const struct fuzz_target *target, const void *bytes, size_t size,
                     wend_error *error);

/* Aborts on a broken promise, which makes the input a finding. */
#define REQUIRE(promise) ((promise) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #promise))
_Noreturn void fuzz_fail(const char *file, int line, const char *promise);

/* An input for several files has a line "@@@" between them. This takes the first off `rest`. */
wend_bytes fuzz_take_part(wend_bytes *rest);

/* Both return the name. */
const char *fuzz_write(const char *name, wend_bytes bytes);
const char *fuzz_write_text(const char *name, const char *text);

/* A stack that is known to be sound. */
wend_stack *fuzz_open_stack(const char *yaml);

/* Mends the checksums of a recording, which random bytes would never pass. */
void fuzz_reseal(wend_bytes input);

/* X(name) for each target, whose function is fuzz_name. */
#define FUZZ_TARGETS(X) \
    X(api) \
    X(carmen_log) \
    X(image) \
    X(moving_ai) \
    X(pcd) \
    X(ply) \
    X(point_list) \
    X(polygon_list) \
    X(pose) \
    X(primitives) \
    X(recording) \
    X(results) \
    X(ros2_sensors) \
    X(ros_map) \
    X(scenario) \
    X(shape_map) \
    X(stack) \
    X(suite) \
    X(vesc)

#define DECLARE_TARGET(name) wend_status fuzz_##name(wend_bytes input, wend_error *error);
FUZZ_TARGETS(DECLARE_TARGET)

#endif
