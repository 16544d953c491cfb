/* A VESC in a car of a tenth's scale, behind a pseudo-terminal. It shares no code with the driver.
 * The terminal is linked as "port" in the current folder. */
#ifndef TESTS_VESC_EMULATOR_H
#define TESTS_VESC_EMULATOR_H

#include "support/support.h"

#include <pthread.h>
#include <unistd.h>

#define SMALL_CAR \
    "{drive: ackermann, wheelbase: 0.32, min_turning_radius: 0.8, max_speed: 1, max_accel: 1.5, " \
    "footprint: [[-0.1, -0.14], [0.45, -0.14], [0.45, 0.14], [-0.1, 0.14]]}"

/* The emulated car's own figures, with a timeout that a busy machine does not reach. */
#define VESC_KEYS \
    "plugin: vesc, port: port, erpm_per_speed: 4600, servo_per_angle: -1.2, servo_centre: 0.53, " \
    "timeout: 20"

/* What a test may change at any time. */
struct quirks {
    atomic_bool is_unplugged, is_mute, is_killed;
    atomic_bool splits_frames; /* into pieces of a few bytes, with pauses between */
    atomic_bool garbles;       /* two answers in three, and sends noise and chatter too */
    atomic_bool restarts;      /* once, which zeroes its counters */
    atomic_int fault, firmware;
};

struct emulated_car {
    wend_pose pose; /* from zero */
    double speed, steering;
    double steps, total_steps;

    int32_t erpm;         /* as last told; 0 once it has been told to brake */
    double brake_current; /* likewise; 0 once it has been told a speed */
    uint32_t speed_commands, servo_commands, answers, bad_requests;
    bool is_plugged_in;
};

struct emulator {
    struct quirks quirks;

    pthread_mutex_t lock;
    struct emulated_car car;
    pthread_t thread;
    atomic_bool is_over;
    int terminal;
    double now, commanded_at;
    uint8_t input[256];
    size_t input_size;
    wend_random random;
};

/* It runs until the test ends. Its count of steps starts just short of wrapping round. */
struct emulator *start_emulator(void);
struct emulated_car look_at_car(struct emulator *emulator);

/* The suite's time limit ends a wait in vain. */
#define wait_until(condition) \
    while (!(condition)) \
    usleep(2000)

#endif
