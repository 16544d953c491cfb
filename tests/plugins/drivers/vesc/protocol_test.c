#include "drivers/vesc/protocol.h"
#include "support/support.h"

/* The CRCs are from Python's binascii.crc_hqx. */
static const struct {
    enum vesc_message message;
    int32_t value;
    size_t size;
    uint8_t frame[VESC_MAX_REQUEST];
} REQUESTS[] = {
    {VESC_FW_VERSION, 0, 6, {0x02, 0x01, 0x00, 0x00, 0x00, 0x03}},
    {VESC_GET_VALUES, 0, 6, {0x02, 0x01, 0x04, 0x40, 0x84, 0x03}},
    {VESC_SET_RPM, 1723, 10, {0x02, 0x05, 0x08, 0x00, 0x00, 0x06, 0xbb, 0xbe, 0x3b, 0x03}},
    {VESC_SET_RPM, -4600, 10, {0x02, 0x05, 0x08, 0xff, 0xff, 0xee, 0x08, 0x34, 0x58, 0x03}},
    {VESC_SET_CURRENT_BRAKE,
     10000,
     10,
     {0x02, 0x05, 0x07, 0x00, 0x00, 0x27, 0x10, 0xea, 0x94, 0x03}},
    {VESC_SET_SERVO_POS, 530, 8, {0x02, 0x03, 0x0c, 0x02, 0x12, 0x21, 0x70, 0x03}},
};

START_TEST(requests_are_framed_as_the_firmware_expects)
{
    uint8_t frame[VESC_MAX_REQUEST];
    ck_assert_uint_eq(vesc_write_request(frame, REQUESTS[_i].message, REQUESTS[_i].value),
                      REQUESTS[_i].size);
    ck_assert_mem_eq(frame, REQUESTS[_i].frame, REQUESTS[_i].size);
}
END_TEST

/* 0x31c3 is the published check value of CRC-16/XMODEM. */
#define PAYLOAD "123456789"
#define FRAME "\2\11" PAYLOAD "\x31\xc3\3"
enum { FRAME_SIZE = sizeof FRAME - 1 };

static struct vesc_find find_in(const char *bytes, size_t size)
{
    return vesc_find_frame(wend_arena_copy(test_arena(), bytes, size), size);
}

START_TEST(part_of_a_frame_is_kept_until_the_rest_comes)
{
    for (size_t size = 1; size < FRAME_SIZE; size++) {
        struct vesc_find find = find_in(FRAME, size);
        ck_assert(!find.payload && find.used == 0);
    }
    struct vesc_find find = find_in(FRAME FRAME, 2 * (size_t)FRAME_SIZE);
    ck_assert(find.payload_size == 9 && find.used == FRAME_SIZE && find.noise == 0);
    ck_assert_mem_eq(find.payload, PAYLOAD, 9);
}
END_TEST

START_TEST(a_length_may_take_two_bytes)
{
    struct vesc_find find = find_in("\3\0\11" PAYLOAD "\x31\xc3\3", FRAME_SIZE + 1);
    ck_assert(find.payload_size == 9 && find.used == FRAME_SIZE + 1);
}
END_TEST

START_TEST(any_wrong_bit_loses_that_frame_alone)
{
    for (size_t bit = 0; bit < 8 * (size_t)FRAME_SIZE; bit++) {
        char bytes[] = FRAME FRAME;
        bytes[bit / 8] = (char)(bytes[bit / 8] ^ 1 << bit % 8);
        struct vesc_find find = find_in(bytes, 2 * (size_t)FRAME_SIZE);
        ck_assert_msg(find.payload_size == 9 && find.noise == FRAME_SIZE, "bit %zu", bit);
    }
}
END_TEST

START_TEST(noise_never_piles_up)
{
    wend_random random = {(uint64_t)_i};
    char bytes[2 * VESC_MAX_FRAME];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (char)(1 + wend_random_index(&random, 3));
    struct vesc_find find = find_in(bytes, sizeof bytes);
    ck_assert(!find.payload);
    ck_assert_uint_lt(sizeof bytes - find.used, VESC_MAX_FRAME);
}
END_TEST

START_TEST(values_are_read_only_as_far_as_they_go)
{
    uint8_t payload[74] = {VESC_GET_VALUES, [23] = 0xff, 0xff, 0xff, 0xfe, [53] = 5, [73] = 2};
    struct vesc_values values;
    ck_assert(!vesc_read_values(payload, 53, &values));
    ck_assert(vesc_read_values(payload, 54, &values));
    ck_assert(values.erpm == -2 && values.fault == 5 && !values.is_killed);
    ck_assert(vesc_read_values(payload, 74, &values) && values.is_killed);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, requests_are_framed_as_the_firmware_expects, 0,
                        WEND_COUNT(REQUESTS));
    tcase_add_test(tests, part_of_a_frame_is_kept_until_the_rest_comes);
    tcase_add_test(tests, a_length_may_take_two_bytes);
    tcase_add_test(tests, any_wrong_bit_loses_that_frame_alone);
    tcase_add_loop_test(tests, noise_never_piles_up, 0, 4);
    tcase_add_test(tests, values_are_read_only_as_far_as_they_go);
}
