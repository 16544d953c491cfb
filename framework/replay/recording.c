#include "replay/recording.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* In front of a recorded map's name, so that a plugin which tries to open it reaches no file. */
static const char NOWHERE[] = "/dev/null/";

struct unpacked_file {
    FILE *stream;
    char path[32];
    struct unpacked_file *next;
};

static uint32_t load_u32(const uint8_t *bytes)
{
    uint32_t value = 0;
    memcpy(&value, bytes, sizeof value);
    return le32toh(value);
}

static wend_status map_file(struct recording *recording, wend_error *error)
{
    struct stat facts;
    int file = open(recording->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    const char *fault = file < 0 || fstat(file, &facts) != 0 ? strerror(errno)
                        : !S_ISREG(facts.st_mode)            ? "it is not a file"
                        : facts.st_size < FILE_HEAD_BYTES    ? "it is too short for a recording"
                                                             : NULL;
    if (file >= 0 && !fault) {
        void *bytes = mmap(NULL, (size_t)facts.st_size, PROT_READ, MAP_PRIVATE, file, 0);
        fault = bytes == MAP_FAILED ? strerror(errno) : NULL;
        recording->bytes = fault ? NULL : bytes;
        recording->size = (size_t)facts.st_size;
    }
    if (file >= 0)
        close(file);
    if (recording->bytes)
        return WEND_OK;
    wend_fail(error, WEND_BAD_FILE, "%s: cannot be read: %s", recording->path, fault ? fault : "");
    return WEND_BAD_FILE;
}

static wend_status check_head(const struct recording *recording, wend_error *error)
{
    const uint8_t *bytes = recording->bytes;
    if (memcmp(bytes, RECORDING_MAGIC, MAGIC_BYTES) != 0)
        return wend_fail(error, WEND_BAD_FILE, "%s: is not a Wend recording", recording->path);
    uint32_t version = load_u32(bytes + MAGIC_BYTES);
    if (version != RECORDING_VERSION)
        return wend_fail(error, WEND_BAD_FILE,
                         "%s: is a recording of version %u, and this wend reads version %d",
                         recording->path, version, RECORDING_VERSION);
    return WEND_OK;
}

/* After a power cut, a file may be longer than what reached the disk, and end in zeros. */
static bool runs_into_zeros(const struct recording *recording, size_t end)
{
    const uint8_t *bytes = recording->bytes;
    size_t at = end - 1;
    while (at < recording->size && bytes[at] == 0)
        at++;
    return at == recording->size && end < recording->size;
}

static wend_status list_records(struct recording *recording, wend_error *error)
{
    for (size_t at = FILE_HEAD_BYTES, end; recording->size - at >= RECORD_HEAD_BYTES; at = end) {
        const uint8_t *head = (const uint8_t *)recording->bytes + at;
        bool is_sound = checksum(head, 12) == load_u32(head + 12);
        uint32_t size = is_sound ? load_u32(head + 4) : 0;
        if (size > recording->size - at - RECORD_HEAD_BYTES)
            return WEND_OK;
        end = at + RECORD_HEAD_BYTES + size;
        if (!is_sound || checksum(head + RECORD_HEAD_BYTES, size) != load_u32(head + 8))
            return runs_into_zeros(recording, end)
                       ? WEND_OK
                       : wend_fail(error, WEND_BAD_FILE,
                                   "%s: is corrupt: the record at byte %zu fails its checksum; "
                                   "\"head -c %zu\" keeps those before it",
                                   recording->path, at, at);
        if (!WEND_RESERVE(recording->records, recording->capacity, recording->count + 1))
            return wend_out_of_memory(error);
        recording->records[recording->count++] = (struct record){head, size};
    }
    return WEND_OK;
}

bool record_is(const struct record *record, const char *type)
{
    return memcmp(record->head, type, 4) == 0;
}

const struct record *recording_find(const struct recording *recording, const char *type)
{
    for (size_t i = 0; recording->records && i < recording->count; i++)
        if (record_is(&recording->records[i], type))
            return &recording->records[i];
    return NULL;
}

wend_status recording_need(const struct recording *recording, const char *type,
                           const struct record **record, wend_error *error)
{
    *record = recording_find(recording, type);
    if (*record)
        return WEND_OK;
    wend_fail(error, WEND_BAD_FILE, "%s: is cut short before its \"%s\" record", recording->path,
              type);
    return WEND_BAD_FILE;
}

struct codec record_reader(const struct record *record, wend_arena *arena)
{
    return (struct codec){.bytes = (uint8_t *)record->head + RECORD_HEAD_BYTES,
                          .capacity = record->size,
                          .arena = arena};
}

wend_status record_check(const struct recording *recording, const struct record *record,
                         const struct codec *codec, wend_error *error)
{
    if (!codec->has_failed)
        return WEND_OK;
    wend_fail(error, WEND_BAD_FILE,
              "%s: is corrupt: the \"%.4s\" record at byte %td is too short, or holds an "
              "impossible value",
              recording->path, (const char *)record->head,
              record->head - (const uint8_t *)recording->bytes);
    return WEND_BAD_FILE;
}

const struct record *recording_find_map(struct recording *recording, uint32_t role,
                                        const char *name)
{
    for (size_t i = 0; i < recording->count; i++) {
        if (!record_is(&recording->records[i], "MAP "))
            continue;
        struct map_label label;
        struct codec reader = record_reader(&recording->records[i], &recording->arena);
        code_map_label(&reader, &label);
        if (label.role == role && strcmp(label.name, name) == 0)
            return &recording->records[i];
    }
    return NULL;
}

wend_status recording_read_map(const struct recording *recording, const struct record *record,
                               struct map **map, wend_error *error)
{
    if (!record) {
        wend_fail(error, WEND_BAD_FILE, "%s: lacks a map that it needs", recording->path);
        return WEND_BAD_FILE;
    }
    struct map *made = calloc(1, sizeof *made);
    if (!made)
        return wend_out_of_memory(error);
    struct codec reader = record_reader(record, &made->arena);
    code_map(&reader, &(struct map_label){0}, &made->data);
    wend_status status = record_check(recording, record, &reader, error);
    if (status == WEND_OK)
        *map = made;
    else
        map_free(made);
    return status;
}

/* The simulator's map has no name. */
static wend_status serve_map(struct archive *archive, const char *path, struct map **map,
                             wend_error *error)
{
    struct recording *recording = (struct recording *)archive;
    if (strncmp(path, NOWHERE, strlen(NOWHERE)) == 0)
        path += strlen(NOWHERE);
    const struct record *record =
        recording_find_map(recording, *path ? MAP_OF_PLUGIN : MAP_OF_SIMULATOR, path);
    if (!record)
        return wend_fail(error, WEND_BAD_FILE, "%s: holds no map \"%s\"", recording->path, path);
    return recording_read_map(recording, record, map, error);
}

FILE *open_scratch_file(char path[static 32])
{
    FILE *stream = tmpfile();
    if (stream)
        snprintf(path, 32, "/proc/self/fd/%d", fileno(stream));
    return stream;
}

static wend_status unpack(struct recording *recording, struct attachment attachment,
                          const char **path, wend_error *error)
{
    struct unpacked_file *file = wend_arena_array(&recording->arena, 1, sizeof *file);
    if (!file)
        return wend_out_of_memory(error);
    file->stream = open_scratch_file(file->path);
    if (file->stream) {
        file->next = recording->files;
        recording->files = file;
    }
    if (!file->stream ||
        (attachment.size > 0 && fwrite(attachment.bytes, attachment.size, 1, file->stream) != 1) ||
        fflush(file->stream) != 0)
        return wend_fail(error, WEND_BAD_FILE, "%s: its copy of %s cannot be unpacked: %s",
                         recording->path, attachment.name, strerror(errno));
    *path = file->path;
    return WEND_OK;
}

static wend_status locate(struct archive *archive, const char **path, wend_error *error)
{
    struct recording *recording = (struct recording *)archive;
    if (recording_find_map(recording, MAP_OF_PLUGIN, *path)) {
        *path = wend_arena_format(&recording->arena, "%s%s", NOWHERE, *path);
        return *path ? WEND_OK : wend_out_of_memory(error);
    }
    const struct record *at = recording_find(recording, "FILE");
    for (; at && at < recording_end(recording); at++) {
        if (!record_is(at, "FILE"))
            continue;
        struct attachment file = {0};
        TRY_READ(recording, at, &recording->arena, error, code_attachment, &file);
        if (strcmp(file.name, *path) == 0)
            return unpack(recording, file, path, error);
    }
    return wend_fail(error, WEND_BAD_FILE, "%s: its stack names %s, of which it holds no copy",
                     recording->path, *path);
}

wend_status recording_open(struct recording *recording, const char *path, wend_error *error)
{
    recording->archive = (struct archive){locate, serve_map};
    recording->path = path;
    TRY(map_file(recording, error));
    TRY(check_head(recording, error));
    return list_records(recording, error);
}

void recording_close(struct recording *recording)
{
    for (const struct unpacked_file *file = recording->files; file; file = file->next)
        fclose(file->stream);
    if (recording->bytes)
        munmap(recording->bytes, recording->size);
    free(recording->records);
    wend_arena_free(&recording->arena);
    *recording = (struct recording){0};
}
