/* What the suites of replay share. */
#ifndef TESTS_REPLAYING_H
#define TESTS_REPLAYING_H

#include "host/locations.h"
#include "host/record/codec.h"
#include "support/support.h"

#include <unistd.h>

#define PLAN "plan ackermann --map demo --start 2,2,0 --goal 15,9,0 "
#define SHORT_DRIVE "drive ackermann --map demo --start 2,2,0 --goal 4,2,0 "

/* Runs wend, and checks its exit status and that it says something on either stream. */
#define assert_wend(status, words, ...) \
    do { \
        struct run ran = run_wend(__VA_ARGS__); \
        ck_assert_msg(ran.exit_status == (status) && \
                          (strstr(ran.out, words) || strstr(ran.err, words)), \
                      "exit %d: %.500s%.500s", ran.exit_status, ran.out, ran.err); \
    } while (0)

#define assert_reproduced(path) assert_wend(0, "was reproduced exactly", "replay %s", path)

static inline wend_bytes bytes_of(const char *path)
{
    wend_bytes read;
    wend_error error;
    assert_ok(wend_read_bytes(path, &read, &error), error);
    wend_bytes kept = {wend_arena_copy(test_arena(), read.data, read.size + 1), read.size};
    free(read.data);
    return kept;
}

/* Of the record whose head is at `at`, head and all. */
static inline size_t record_size(wend_bytes file, size_t at)
{
    const uint8_t *length = (uint8_t *)file.data + at + 4;
    return 16 +
           (length[0] | (size_t)length[1] << 8 | (size_t)length[2] << 16 | (size_t)length[3] << 24);
}

/* Where the last record of a type starts. */
static inline size_t last_record(wend_bytes file, const char *type)
{
    size_t found = 0;
    for (size_t at = 12; at < file.size; at += record_size(file, at))
        found = memcmp(file.data + at, type, 4) == 0 ? at : found;
    ck_assert_msg(found, "there is no %s record", type);
    return found;
}

/* Saves changed bytes with checksums that fit them, as a forger would. */
static inline const char *forge(wend_bytes file)
{
    seal_records((uint8_t *)file.data, file.size);
    return write_bytes("forged.wend", file.data, file.size);
}

/* The paths of the recordings in a folder, in order, and then NULL. */
static inline const char **recordings_in(const char *folder, size_t *count)
{
    const char **names = list_folder(test_arena(), folder, ".wend");
    for (*count = 0; names[*count]; ++*count)
        names[*count] = format("%s/%s", folder, names[*count]);
    return names;
}

#endif
