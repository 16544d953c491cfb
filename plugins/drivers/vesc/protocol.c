#include "protocol.h"

enum { SHORT_START = 2, LONG_START = 3, STOP = 3, TRAILER_SIZE = 3 };

/* Where fields lie in the answer to VESC_GET_VALUES. Older firmware ends before the status. */
enum { ERPM_AT = 23, STEPS_AT = 45, TOTAL_STEPS_AT = 49, FAULT_AT = 53, STATUS_AT = 73 };
enum { STATUS_KILLED = 1 << 1 };

/* CRC-16/XMODEM. */
static uint16_t checksum(const uint8_t *bytes, size_t size)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum ^= (uint32_t)bytes[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            sum = sum & 0x8000 ? sum << 1 ^ 0x1021 : sum << 1;
    }
    return (uint16_t)sum;
}

static uint32_t get_number(const uint8_t *bytes, size_t size)
{
    uint32_t number = 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | bytes[i];
    return number;
}

static uint8_t *put_number(uint8_t *to, uint32_t number, size_t size)
{
    while (size-- > 0)
        *to++ = (uint8_t)(number >> 8 * size);
    return to;
}

size_t vesc_write_request(uint8_t frame[static VESC_MAX_REQUEST], enum vesc_message message,
                          int32_t value)
{
    bool is_question = message == VESC_FW_VERSION || message == VESC_GET_VALUES;
    size_t value_size = is_question ? 0 : message == VESC_SET_SERVO_POS ? 2 : 4;
    uint8_t *payload = frame + 2;
    frame[0] = SHORT_START;
    frame[1] = (uint8_t)(1 + value_size);
    payload[0] = (uint8_t)message;
    uint8_t *end = put_number(payload + 1, (uint32_t)value, value_size);
    end = put_number(end, checksum(payload, 1 + value_size), 2);
    *end++ = STOP;
    return (size_t)(end - frame);
}

enum candidate { NO_FRAME, PART_OF_A_FRAME, WHOLE_FRAME };

static enum candidate examine(const uint8_t *bytes, size_t size, struct vesc_find *find)
{
    if (bytes[0] != SHORT_START && bytes[0] != LONG_START)
        return NO_FRAME;
    size_t head_size = bytes[0] == SHORT_START ? 2 : 3;
    if (size < head_size)
        return PART_OF_A_FRAME;
    size_t length = get_number(bytes + 1, head_size - 1);
    if (length == 0 || length > VESC_MAX_PAYLOAD)
        return NO_FRAME;
    if (size < head_size + length + TRAILER_SIZE)
        return PART_OF_A_FRAME;
    const uint8_t *payload = bytes + head_size;
    if (payload[length + 2] != STOP || get_number(payload + length, 2) != checksum(payload, length))
        return NO_FRAME;
    *find = (struct vesc_find){payload, length, .used = head_size + length + TRAILER_SIZE};
    return WHOLE_FRAME;
}

/* It looks on past what may be part of a frame. Noise can pass for the start of a long one, and to
 * wait for its end would hold up the frames behind it. */
struct vesc_find vesc_find_frame(const uint8_t *bytes, size_t size)
{
    size_t first_part = size;
    for (size_t at = 0; at < size; at++) {
        struct vesc_find find = {0};
        enum candidate candidate = examine(bytes + at, size - at, &find);
        if (candidate == WHOLE_FRAME)
            return (struct vesc_find){find.payload, find.payload_size, at, at + find.used};
        if (candidate == PART_OF_A_FRAME && first_part == size)
            first_part = at;
    }
    return (struct vesc_find){.noise = first_part, .used = first_part};
}

bool vesc_read_version(const uint8_t *payload, size_t size, struct vesc_version *version)
{
    if (size < 3 || payload[0] != VESC_FW_VERSION)
        return false;
    *version = (struct vesc_version){payload[1], payload[2]};
    return true;
}

bool vesc_read_values(const uint8_t *payload, size_t size, struct vesc_values *values)
{
    if (size <= FAULT_AT || payload[0] != VESC_GET_VALUES)
        return false;
    *values = (struct vesc_values){
        .erpm = (int32_t)get_number(payload + ERPM_AT, 4),
        .steps = get_number(payload + STEPS_AT, 4),
        .total_steps = get_number(payload + TOTAL_STEPS_AT, 4),
        .fault = payload[FAULT_AT],
        .is_killed = size > STATUS_AT && payload[STATUS_AT] & STATUS_KILLED,
    };
    return true;
}

const char *vesc_fault_name(uint8_t fault)
{
    static const char *const names[] = {
        "none",
        "the supply voltage is too high",
        "the supply voltage is too low",
        "the gate driver has failed",
        "the current is too high",
        "the transistors are too hot",
        "the motor is too hot",
        "the gate driver's voltage is too high",
        "the gate driver's voltage is too low",
        "the processor's voltage is too low",
        "its own watchdog restarted it",
    };
    return fault < sizeof names / sizeof names[0] ? names[fault] : "see VESC Tool";
}
