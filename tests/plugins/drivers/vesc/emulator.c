#include "emulator.h"

#include "support/lifetime.h"

#include <fcntl.h>
#include <poll.h>

static const double ERPM_PER_SPEED = 4600, MIN_ERPM = 900;
static const double SERVO_PER_ANGLE = -1.2, SERVO_CENTRE = 0.53, WHEELBASE = 0.32;
static const double MOTOR_ACCEL = 4, DECEL_PER_AMPERE = 0.3, COASTING_DECEL = 0.2;

/* The firmware's own, after which it lets the motor go. */
static const double TIMEOUT_S = 1;

/* As the remainder of a long division, with sixteen zeros behind the message. */
static unsigned crc_of(const uint8_t *bytes, size_t size)
{
    unsigned remainder = 0;
    for (size_t bit = 0; bit < 8 * size + 16; bit++) {
        remainder = remainder << 1 | (bit < 8 * size && bytes[bit / 8] & 0x80 >> bit % 8);
        if (remainder & 0x10000)
            remainder ^= 0x11021;
    }
    return remainder;
}

static void move(struct emulator *emulator, double seconds)
{
    struct emulated_car *car = &emulator->car;
    bool has_timed_out = emulator->now > emulator->commanded_at + TIMEOUT_S;
    bool drives = !has_timed_out && abs(car->erpm) >= MIN_ERPM && !emulator->quirks.fault;
    double braking = has_timed_out ? 0 : car->brake_current * DECEL_PER_AMPERE;
    double change = seconds * (drives ? MOTOR_ACCEL : COASTING_DECEL + braking);
    car->speed = wend_clamp(drives ? car->erpm / ERPM_PER_SPEED : 0, car->speed - change,
                            car->speed + change);
    double distance = car->speed * seconds;
    car->pose.x += distance * cos(car->pose.yaw);
    car->pose.y += distance * sin(car->pose.yaw);
    car->pose.yaw += distance * tan(car->steering) / WHEELBASE;
    double electrical_turns = distance * ERPM_PER_SPEED / 60;
    car->steps += 6 * electrical_turns;
    car->total_steps += 6 * fabs(electrical_turns);
}

static void put(const struct emulator *emulator, const uint8_t *bytes, size_t size)
{
    while (write(emulator->terminal, bytes, size) < 0 && size > 1)
        size /= 2; /* nobody is reading, and the rest is lost */
}

static void send_frame(struct emulator *emulator, const uint8_t *payload, size_t size, bool spoils)
{
    uint8_t frame[520] = {size > 255 ? 3 : 2, (uint8_t)(size >> 8)};
    size_t length = frame[0];
    frame[length - 1] = (uint8_t)size;
    memcpy(frame + length, payload, size);
    length += size;
    frame[length++] = (uint8_t)(crc_of(payload, size) >> 8);
    frame[length++] = (uint8_t)crc_of(payload, size);
    frame[length++] = 3;
    if (spoils)
        frame[wend_random_index(&emulator->random, (uint32_t)length)] ^= 0x40;
    for (size_t at = 0, piece = length; at < length; at += piece) {
        if (emulator->quirks.splits_frames) {
            piece = 1 + wend_random_index(&emulator->random, (uint32_t)(length - at));
            usleep(500);
        }
        put(emulator, frame + at, piece);
    }
}

static uint8_t *put_int32(uint8_t *to, double value)
{
    for (int shift = 24; shift >= 0; shift -= 8)
        *to++ = (uint8_t)((uint32_t)llround(value) >> shift);
    return to;
}

static void send_values(struct emulator *emulator)
{
    struct emulated_car *car = &emulator->car;
    uint8_t payload[74], *to = payload;
    memset(payload, 2,
           sizeof payload); /* what the driver has no use for looks like frames' starts */
    *to++ = 4;
    to += 2 * 2 + 4 * 4 + 2; /* temperatures, currents and the duty cycle */
    to = put_int32(to, car->speed * ERPM_PER_SPEED);
    to += 2 + 4 * 4; /* voltage, charge and energy */
    to = put_int32(put_int32(to, car->steps), car->total_steps);
    *to++ = (uint8_t)emulator->quirks.fault;
    to += 4 + 1 + 3 * 2 + 2 * 4; /* position, id, more temperatures, and voltages */
    *to = emulator->quirks.is_killed ? 2 : 0;

    bool spoils = emulator->quirks.garbles && car->answers % 3 != 0;
    if (spoils) {
        send_frame(emulator, (const uint8_t[300]){21, 'h', 'i'}, 300, false);
        put(emulator, (const uint8_t[]){0xff, 3, 1, 0xf0}, 4);
    }
    send_frame(emulator, payload, sizeof payload, spoils);
    car->answers++;
}

static void obey(struct emulator *emulator, const uint8_t *payload, size_t size)
{
    struct emulated_car *car = &emulator->car;
    uint32_t value = 0;
    for (size_t i = 1; i < size; i++)
        value = value * 256 + payload[i];
    if (size == 1 && (payload[0] == 0 || payload[0] == 4) && emulator->quirks.is_mute)
        return;
    if (payload[0] == 0 && size == 1) {
        send_frame(emulator, (const uint8_t[]){0, (uint8_t)emulator->quirks.firmware, 5, '6', 0}, 5,
                   false);
    } else if (payload[0] == 4 && size == 1) {
        send_values(emulator);
    } else if ((payload[0] == 7 || payload[0] == 8) && size == 5) {
        car->brake_current = payload[0] == 7 ? value / 1000.0 : 0;
        car->erpm = payload[0] == 8 ? (int32_t)value : 0;
        car->speed_commands += payload[0] == 8;
        emulator->commanded_at = emulator->now;
    } else if (payload[0] == 12 && size == 3 && value <= 1000) {
        car->steering = (value / 1000.0 - SERVO_CENTRE) / SERVO_PER_ANGLE;
        car->servo_commands++;
    } else {
        car->bad_requests++;
    }
}

static void take_requests(struct emulator *emulator)
{
    uint8_t *input = emulator->input;
    ssize_t got = read(emulator->terminal, input + emulator->input_size,
                       sizeof emulator->input - emulator->input_size);
    emulator->input_size += got > 0 ? (size_t)got : 0;
    while (emulator->input_size >= 2) {
        size_t size = input[1], used = size + 5;
        bool could_be = input[0] == 2 && size > 0 && size <= 5;
        if (could_be && emulator->input_size < used)
            return;
        if (could_be && input[size + 4] == 3 &&
            crc_of(input + 2, size) == input[size + 2] * 256U + input[size + 3]) {
            obey(emulator, input + 2, size);
        } else {
            emulator->car.bad_requests++;
            used = 1;
        }
        emulator->input_size -= used;
        memmove(input, input + used, emulator->input_size);
    }
}

static void mind_the_plug(struct emulator *emulator)
{
    if (emulator->car.is_plugged_in != emulator->quirks.is_unplugged)
        return;
    emulator->car.is_plugged_in = !emulator->car.is_plugged_in;
    emulator->input_size = 0;
    if (!emulator->car.is_plugged_in) {
        unlink("port");
        close(emulator->terminal);
        emulator->terminal = -1;
        return;
    }
    emulator->terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (unlockpt(emulator->terminal) != 0 || symlink(ptsname(emulator->terminal), "port") != 0)
        abort();
}

static void *run(void *context)
{
    const double step = 0.001;
    struct emulator *emulator = context;
    while (!emulator->is_over) {
        struct pollfd terminal = {emulator->terminal, POLLIN, 0};
        if (poll(&terminal, 1, 5) > 0 && !(terminal.revents & POLLIN))
            usleep(5000); /* nobody has the port open */
        pthread_mutex_lock(&emulator->lock);
        for (double until = wall_time(); emulator->now < until; emulator->now += step)
            move(emulator, step);
        if (atomic_exchange(&emulator->quirks.restarts, false))
            emulator->car.steps = emulator->car.total_steps = emulator->car.erpm = 0;
        mind_the_plug(emulator);
        take_requests(emulator);
        pthread_mutex_unlock(&emulator->lock);
    }
    return NULL;
}

static void end(void *context)
{
    struct emulator *emulator = context;
    emulator->is_over = true;
    pthread_join(emulator->thread, NULL);
    close(emulator->terminal);
}

struct emulator *start_emulator(void)
{
    struct emulator *emulator = wend_arena_array(test_arena(), 1, sizeof *emulator);
    emulator->quirks.firmware = 6;
    emulator->car.steps = INT32_MAX - 50;
    emulator->car.total_steps = 1e6;
    emulator->now = wall_time();
    mind_the_plug(emulator);
    pthread_mutex_init(&emulator->lock, NULL);
    ck_assert_int_eq(pthread_create(&emulator->thread, NULL, run, emulator), 0);
    return until_test_ends(emulator, end);
}

struct emulated_car look_at_car(struct emulator *emulator)
{
    pthread_mutex_lock(&emulator->lock);
    struct emulated_car car = emulator->car;
    pthread_mutex_unlock(&emulator->lock);
    return car;
}
