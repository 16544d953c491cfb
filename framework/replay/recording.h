/* A dumped plan or a recorded drive, opened for reading. Nothing in the file is trusted. */
#ifndef REPLAY_RECORDING_H
#define REPLAY_RECORDING_H

#include "host/record/layouts.h"
#include "host/stack.h"

struct record {
    const uint8_t *head;
    uint32_t size; /* of what follows the head */
};

/* Starts out zero. */
struct recording {
    struct archive archive; /* first, so that the archive leads back to the recording */
    const char *path;
    void *bytes;
    size_t size;
    struct record *records; /* the whole ones */
    size_t count, capacity;

    wend_arena arena;
    struct unpacked_file *files;
};

/* Checks every record's checksums. `path` must outlive the recording. Whether or not it succeeds,
 * recording_close undoes it. */
wend_status recording_open(struct recording *recording, const char *path, wend_error *error);
void recording_close(struct recording *recording);

bool record_is(const struct record *record, const char *type);

static inline const struct record *recording_end(const struct recording *recording)
{
    return recording->records + recording->count;
}

/* The first record of a type, or NULL. */
const struct record *recording_find(const struct recording *recording, const char *type);

/* The same, for one that must be there. */
wend_status recording_need(const struct recording *recording, const char *type,
                           const struct record **record, wend_error *error);

struct codec record_reader(const struct record *record, wend_arena *arena);

/* Fails, with the record's place, if the codec that read it has. */
wend_status record_check(const struct recording *recording, const struct record *record,
                         const struct codec *codec, wend_error *error);

/* Reads a record by its layout and the further arguments, or returns from the calling function. */
#define TRY_READ(recording, record, arena, error, layout, ...) \
    do { \
        struct codec reader = record_reader(record, arena); \
        layout(&reader, __VA_ARGS__); \
        TRY(record_check(recording, record, &reader, error)); \
    } while (0)

/* The record of the map that has a role and a name, or NULL. */
const struct record *recording_find_map(struct recording *recording, uint32_t role,
                                        const char *name);

wend_status recording_read_map(const struct recording *recording, const struct record *record,
                               struct map **map, wend_error *error);

/* A file that goes away with its stream, and a path by which it can be opened. NULL on failure. */
FILE *open_scratch_file(char path[static 32]);

#endif
