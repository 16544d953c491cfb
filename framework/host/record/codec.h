/* The bytes of a recording, as docs/replay.md lays them out. A codec either writes or reads, so one
 * function describes each layout for both, and the two cannot drift apart. */
#ifndef HOST_RECORD_CODEC_H
#define HOST_RECORD_CODEC_H

#include <wend/kit/memory.h>

#define RECORDING_MAGIC "\x89WEND\r\n\x1a"

enum { RECORDING_VERSION = 1, MAGIC_BYTES = 8, FILE_HEAD_BYTES = 12, RECORD_HEAD_BYTES = 16 };

/* After a failure nothing more is written, and all that is read is zero. */
struct codec {
    uint8_t *bytes; /* malloc'd, if it writes */
    size_t at, capacity;
    wend_arena *arena; /* for what is read; NULL if it writes */
    bool is_fixed;     /* it fails where it would have to allocate */
    bool has_failed;
    size_t whole; /* where the last whole record that it wrote ends */
};

/* Fails a codec that has read something impossible. */
void codec_require(struct codec *codec, bool holds);

/* A codec that writes never changes the value. */
void code_bytes(struct codec *codec, void *bytes, size_t size);
void code_bool(struct codec *codec, bool *value);
void code_u32(struct codec *codec, uint32_t *value);
void code_i32(struct codec *codec, int32_t *value);
void code_u64(struct codec *codec, uint64_t *value);
void code_f64(struct codec *codec, double *value);
void code_f32s(struct codec *codec, float *values, size_t count);
void code_text(struct codec *codec, const char **text);

/* A count, and room for that many items if it reads: `items` points to the array's pointer. Each
 * takes `least_bytes` of the record, so a false count cannot ask for much memory. */
void code_list(struct codec *codec, void *items, uint32_t *count, size_t item_size,
               size_t least_bytes);

/* Cells of 1, 4 or 8 bytes, in runs. */
void code_plane(struct codec *codec, void *cells, size_t count, size_t cell_size);

void put_file_head(struct codec *codec);

/* A type is four letters. The checksums are left to seal_records, which another thread may run. */
void begin_record(struct codec *codec, const char *type);
void end_record(struct codec *codec);
void seal_records(uint8_t *bytes, size_t size);

/* CRC-32, as in PNG and zlib. */
uint32_t checksum(const uint8_t *bytes, size_t size);

/* Writes a record whose layout is a function of the codec and the further arguments. */
#define PUT_RECORD(codec, type, layout, ...) \
    (begin_record(codec, type), layout(codec, __VA_ARGS__), end_record(codec))

#endif
