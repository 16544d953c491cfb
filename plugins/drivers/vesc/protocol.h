/* The VESC's serial protocol, as bytes alone. A frame is
 *     2, a length of one byte | 3, a length of two;  the payload;  its CRC;  3
 * and a payload is a message's number, then its fields. Numbers have their high byte first. */
#ifndef VESC_PROTOCOL_H
#define VESC_PROTOCOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { VESC_MAX_PAYLOAD = 512, VESC_MAX_FRAME = VESC_MAX_PAYLOAD + 6, VESC_MAX_REQUEST = 10 };

/* The firmware has these with COMM_ in front. */
enum vesc_message {
    VESC_FW_VERSION = 0,
    VESC_GET_VALUES = 4,
    VESC_SET_CURRENT_BRAKE = 7, /* in mA */
    VESC_SET_RPM = 8,           /* electrical turns a minute */
    VESC_SET_SERVO_POS = 12     /* from 0 to 1000 */
};

/* Writes a whole frame, and gives its size. `value` is ignored by a message that has none. */
size_t vesc_write_request(uint8_t frame[static VESC_MAX_REQUEST], enum vesc_message message,
                          int32_t value);

struct vesc_find {
    const uint8_t *payload; /* NULL if there is no whole frame yet */
    size_t payload_size;
    size_t noise; /* bytes at the start that belong to no sound frame */
    size_t used;  /* those and the frame; without one, fewer than VESC_MAX_FRAME are left */
};

/* The first sound frame in any bytes. */
struct vesc_find vesc_find_frame(const uint8_t *bytes, size_t size);

struct vesc_version {
    uint8_t major, minor;
};

struct vesc_values {
    int32_t erpm;
    uint32_t steps;       /* forward less backward, six to an electrical turn; it wraps round */
    uint32_t total_steps; /* either way, since it was switched on */
    uint8_t fault;        /* 0 for none */
    bool is_killed;       /* by its kill switch */
};

/* Each is false for any other payload. The values are those of firmware 3 and later. */
bool vesc_read_version(const uint8_t *payload, size_t size, struct vesc_version *version);
bool vesc_read_values(const uint8_t *payload, size_t size, struct vesc_values *values);

const char *vesc_fault_name(uint8_t fault);

#endif
