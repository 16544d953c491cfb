#include "host/record/codec.h"

#include <endian.h>
#include <string.h>

/* A run's head is its length, doubled, plus one if a single cell is repeated. */
enum { SHORTEST_REPEAT = 8, LONGEST_RUN = 1 << 30 };

void codec_require(struct codec *codec, bool holds)
{
    codec->has_failed |= codec->arena && !holds;
}

void code_bytes(struct codec *codec, void *bytes, size_t size)
{
    if (size == 0)
        return;
    if (!codec->has_failed && size > codec->capacity - codec->at)
        codec->has_failed = codec->arena || codec->is_fixed ||
                            !WEND_RESERVE(codec->bytes, codec->capacity, codec->at + size);
    if (codec->has_failed) {
        if (codec->arena)
            memset(bytes, 0, size);
        return;
    }
    if (codec->arena)
        memcpy(bytes, codec->bytes + codec->at, size);
    else
        memcpy(codec->bytes + codec->at, bytes, size);
    codec->at += size;
}

/* Numbers of any type, each with its lowest byte first. */
static void code_numbers(struct codec *codec, void *numbers, size_t count, size_t size)
{
    uint8_t *bytes = numbers;
    if (BYTE_ORDER == LITTLE_ENDIAN)
        code_bytes(codec, bytes, count * size);
    else
        for (size_t i = 0; i < count * size; i++)
            code_bytes(codec, &bytes[i ^ (size - 1)], 1);
}

void code_bool(struct codec *codec, bool *value)
{
    uint8_t byte = !codec->arena && *value;
    code_bytes(codec, &byte, 1);
    if (codec->arena)
        *value = byte != 0;
}

void code_u32(struct codec *codec, uint32_t *value)
{
    code_numbers(codec, value, 1, sizeof *value);
}

void code_i32(struct codec *codec, int32_t *value)
{
    code_numbers(codec, value, 1, sizeof *value);
}

void code_u64(struct codec *codec, uint64_t *value)
{
    code_numbers(codec, value, 1, sizeof *value);
}

void code_f64(struct codec *codec, double *value)
{
    code_numbers(codec, value, 1, sizeof *value);
}

void code_f32s(struct codec *codec, float *values, size_t count)
{
    code_numbers(codec, values, count, sizeof *values);
}

void code_list(struct codec *codec, void *items, uint32_t *count, size_t item_size,
               size_t least_bytes)
{
    code_u32(codec, count);
    if (!codec->arena)
        return;
    void *room = NULL;
    if (*count > 0 && *count <= (codec->capacity - codec->at) / least_bytes)
        room = wend_arena_array(codec->arena, (size_t)*count + 1, item_size);
    codec_require(codec, room || *count == 0);
    *count = room ? *count : 0;
    memcpy(items, &room, sizeof room);
}

void code_text(struct codec *codec, const char **text)
{
    char *bytes = codec->arena ? NULL : (char *)*text;
    uint32_t length = bytes ? (uint32_t)strlen(bytes) : 0;
    code_list(codec, &bytes, &length, 1, 1);
    code_bytes(codec, bytes, length);
    if (codec->arena)
        *text = bytes ? bytes : "";
}

static size_t count_repeats(const uint8_t *cells, size_t most, size_t cell_size)
{
    size_t same = cell_size;
    while (same < most * cell_size && cells[same] == cells[same - cell_size])
        same++;
    return same / cell_size;
}

static uint32_t next_run(const uint8_t *cells, size_t left, size_t cell_size)
{
    size_t most = left < LONGEST_RUN ? left : LONGEST_RUN, length = 0;
    while (length < most) {
        size_t repeats = count_repeats(cells + length * cell_size, most - length, cell_size);
        if (repeats >= SHORTEST_REPEAT)
            return (uint32_t)(length ? 2 * length : 2 * repeats + 1);
        length += repeats;
    }
    return (uint32_t)(2 * length);
}

void code_plane(struct codec *codec, void *cells, size_t count, size_t cell_size)
{
    for (uint8_t *at = cells; count > 0;) {
        uint32_t head = codec->arena ? 0 : next_run(at, count, cell_size);
        code_u32(codec, &head);
        size_t length = head / 2, given = head % 2 ? 1 : length;
        codec_require(codec, length > 0 && length <= count);
        if (codec->has_failed)
            return;
        code_numbers(codec, at, given, cell_size);
        for (size_t i = given * cell_size; codec->arena && i < length * cell_size; i++)
            at[i] = at[i - cell_size];
        at += length * cell_size;
        count -= length;
    }
}

void put_file_head(struct codec *codec)
{
    code_bytes(codec, RECORDING_MAGIC, MAGIC_BYTES);
    code_u32(codec, &(uint32_t){RECORDING_VERSION});
    codec->whole = codec->at;
}

static void store_u32(uint8_t *bytes, uint32_t value)
{
    memcpy(bytes, &(uint32_t){htole32(value)}, sizeof value);
}

void begin_record(struct codec *codec, const char *type)
{
    uint8_t head[RECORD_HEAD_BYTES] = {0};
    memcpy(head, type, 4);
    code_bytes(codec, head, sizeof head);
}

void end_record(struct codec *codec)
{
    size_t length = codec->at - codec->whole - RECORD_HEAD_BYTES;
    codec->has_failed |= length > UINT32_MAX;
    if (codec->has_failed)
        return;
    store_u32(codec->bytes + codec->whole + 4, (uint32_t)length);
    codec->whole = codec->at;
}

void seal_records(uint8_t *bytes, size_t size)
{
    bool has_file_head = size >= MAGIC_BYTES && memcmp(bytes, RECORDING_MAGIC, MAGIC_BYTES) == 0;
    for (size_t at = has_file_head ? FILE_HEAD_BYTES : 0; at < size;) {
        uint8_t *head = bytes + at;
        uint32_t length = 0;
        memcpy(&length, head + 4, sizeof length);
        store_u32(head + 8, checksum(head + RECORD_HEAD_BYTES, le32toh(length)));
        store_u32(head + 12, checksum(head, 12));
        at += RECORD_HEAD_BYTES + (size_t)le32toh(length);
    }
}

/* The remainder of a number after one, and after four, steps of the division. */
#define STEP(n) ((n) >> 1 ^ ((n)&1U) * 0xedb88320U)
#define NIBBLE(n) STEP(STEP(STEP(STEP(n##U))))

uint32_t checksum(const uint8_t *bytes, size_t size)
{
    static const uint32_t remainders[] = {NIBBLE(0),  NIBBLE(1),  NIBBLE(2),  NIBBLE(3),
                                          NIBBLE(4),  NIBBLE(5),  NIBBLE(6),  NIBBLE(7),
                                          NIBBLE(8),  NIBBLE(9),  NIBBLE(10), NIBBLE(11),
                                          NIBBLE(12), NIBBLE(13), NIBBLE(14), NIBBLE(15)};
    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        sum ^= bytes[i];
        sum = sum >> 4 ^ remainders[sum & 15];
        sum = sum >> 4 ^ remainders[sum & 15];
    }
    return ~sum;
}
