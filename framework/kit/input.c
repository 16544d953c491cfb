#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <wend/kit/text.h>

static wend_status fail_to_read(const char *path, int cause, wend_error *error)
{
    return wend_fail(error, WEND_BAD_FILE, "%s: cannot be read: %s", path, strerror(cause));
}

static wend_status fail_too_large(const char *path, wend_error *error)
{
    return wend_fail(error, WEND_BAD_FILE, "%s: is larger than the limit of %zu MiB", path,
                     WEND_MAX_FILE_BYTES >> 20);
}

/* The size is only a first guess: a pipe has none. */
static wend_status read_stream(FILE *file, const char *path, size_t limit, wend_bytes *bytes,
                               wend_error *error)
{
    struct stat facts;
    if (fstat(fileno(file), &facts) != 0)
        return fail_to_read(path, errno, error);
    if (limit > WEND_MAX_FILE_BYTES && (uint64_t)facts.st_size > WEND_MAX_FILE_BYTES)
        return fail_too_large(path, error);

    size_t capacity = 0, wanted = (size_t)facts.st_size < limit ? (size_t)facts.st_size : limit;
    do {
        if (!WEND_RESERVE(bytes->data, capacity, wanted + 2))
            return wend_out_of_memory(error);
        size_t end = capacity - 1 < limit ? capacity - 1 : limit;
        bytes->size += fread(bytes->data + bytes->size, 1, end - bytes->size, file);
        if (ferror(file))
            return fail_to_read(path, errno, error);
        wanted = bytes->size;
    } while (!feof(file) && bytes->size < limit);
    bytes->data[bytes->size] = '\0';
    return bytes->size > WEND_MAX_FILE_BYTES ? fail_too_large(path, error) : WEND_OK;
}

static wend_status drop(wend_bytes *bytes, wend_status status)
{
    free(bytes->data);
    *bytes = (wend_bytes){0};
    return status;
}

wend_status wend_read_head(const char *path, size_t limit, wend_bytes *bytes, wend_error *error)
{
    *bytes = (wend_bytes){0};
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail_to_read(path, errno, error);
    wend_status status = read_stream(file, path, limit, bytes, error);
    fclose(file);
    return status == WEND_OK ? WEND_OK : drop(bytes, status);
}

wend_status wend_read_bytes(const char *path, wend_bytes *bytes, wend_error *error)
{
    return wend_read_head(path, WEND_MAX_FILE_BYTES + 1, bytes, error);
}

static char *put_utf8(char *to, uint32_t code)
{
    static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *to++ = (char)(leads[more] | code >> 6 * more);
    while (more-- > 0)
        *to++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return to;
}

static bool decode_utf16(wend_bytes *bytes, size_t high_byte)
{
    char *text = malloc(bytes->size / 2 * 3 + 1), *to = text;
    if (!text)
        return false;
    const uint8_t *from = (const uint8_t *)bytes->data;
    uint32_t lead = 0;
    for (size_t at = 2; at + 1 < bytes->size; at += 2) {
        uint32_t unit = (uint32_t)from[at + high_byte] << 8 | from[at + 1 - high_byte];
        if (unit >> 10 == 0xdc00 >> 10 && lead)
            to = put_utf8(to, 0x10000 + ((lead & 0x3ff) << 10 | (unit & 0x3ff)));
        else if (unit >> 10 != 0xd800 >> 10)
            to = put_utf8(to, unit);
        lead = unit >> 10 == 0xd800 >> 10 ? unit : 0;
    }
    *to = '\0';
    free(bytes->data);
    *bytes = (wend_bytes){text, (size_t)(to - text)};
    return true;
}

bool wend_decode_text(wend_bytes *bytes)
{
    bool little = strncmp(bytes->data, "\xff\xfe", 2) == 0;
    if ((little || strncmp(bytes->data, "\xfe\xff", 2) == 0) && !decode_utf16(bytes, little))
        return false;

    char *text = bytes->data;
    size_t size = 0;
    for (size_t at = strncmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0; at < bytes->size; at++) {
        if (text[at] != '\r')
            text[size++] = text[at];
        else if (text[at + 1] != '\n')
            text[size++] = '\n';
    }
    text[size] = '\0';
    bytes->size = size;
    return true;
}

wend_status wend_read_text(const char *path, wend_bytes *text, wend_error *error)
{
    wend_status status = wend_read_bytes(path, text, error);
    if (status != WEND_OK)
        return status;
    if (!wend_decode_text(text))
        return drop(text, wend_out_of_memory(error));
    if (strlen(text->data) != text->size)
        return drop(text,
                    wend_fail(error, WEND_BAD_FILE,
                              "%s: is not text; if it is meant to be, save it as UTF-8", path));
    return WEND_OK;
}
