#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <wend/kit/text.h>

static wend_status fail_to_read(const char *path, int cause, wend_error *error)
{
    wend_fail(error, WEND_BAD_FILE, "%s: cannot be read: %s", path, strerror(cause));
    return WEND_BAD_FILE;
}

static wend_status drop(wend_bytes *bytes, wend_status status)
{
    free(bytes->data);
    *bytes = (wend_bytes){0};
    return status;
}

/* The size is only a first guess: a pipe has none. */
static wend_status read_stream(FILE *file, const char *path, size_t size, size_t limit,
                               wend_bytes *bytes, wend_error *error)
{
    size_t capacity = 0, wanted = size < limit ? size : limit;
    do {
        if (!WEND_RESERVE(bytes->data, capacity, wanted + 2))
            return wend_fail(error, WEND_OUT_OF_MEMORY, "%s: does not fit in memory", path);
        size_t end = capacity - 1 < limit ? capacity - 1 : limit;
        bytes->size += fread(bytes->data + bytes->size, 1, end - bytes->size, file);
        if (ferror(file))
            return fail_to_read(path, errno, error);
        wanted = bytes->size;
    } while (!feof(file) && bytes->size < limit);
    bytes->data[bytes->size] = '\0';
    return WEND_OK;
}

/* Reads up to `limit` bytes. If it must be whole, a file that holds more is refused. */
static wend_status read_file(const char *path, size_t limit, bool must_be_whole, wend_bytes *bytes,
                             wend_error *error)
{
    *bytes = (wend_bytes){0};
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail_to_read(path, errno, error);
    struct stat facts;
    size_t size = fstat(fileno(file), &facts) == 0 ? (size_t)facts.st_size : 0;
    wend_status status = WEND_OK;
    if (!must_be_whole || size <= limit)
        status = read_stream(file, path, size, limit, bytes, error);
    if (status == WEND_OK && must_be_whole && (!bytes->data || getc(file) != EOF)) {
        status = WEND_BAD_FILE;
        wend_fail(error, status, "%s: is larger than the limit of %zu MiB", path, limit >> 20);
    }
    fclose(file);
    return status == WEND_OK ? WEND_OK : drop(bytes, status);
}

wend_status wend_read_head(const char *path, size_t limit, wend_bytes *bytes, wend_error *error)
{
    return read_file(path, limit, false, bytes, error);
}

wend_status wend_read_bytes(const char *path, wend_bytes *bytes, wend_error *error)
{
    return read_file(path, WEND_MAX_FILE_BYTES, true, bytes, error);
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
    for (size_t at = 0; at + 1 < bytes->size; at += 2) {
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

/* Without a byte-order mark, UTF-16 shows in the zeros beside its first two letters. */
static bool is_utf16(wend_bytes bytes, size_t high_byte)
{
    const uint8_t *head = (const uint8_t *)bytes.data;
    size_t low_byte = 1 - high_byte;
    if (bytes.size >= 2 && head[high_byte] == 0xfe && head[low_byte] == 0xff)
        return true;
    return bytes.size >= 4 && !head[high_byte] && !head[2 + high_byte] && head[low_byte] &&
           head[2 + low_byte];
}

bool wend_decode_text(wend_bytes *bytes)
{
    static const char mark[] = "\xef\xbb\xbf", no_break_space[] = "\xc2\xa0", dos_end = '\x1a';
    bool is_little = is_utf16(*bytes, 1);
    if ((is_little || is_utf16(*bytes, 0)) && !decode_utf16(bytes, is_little))
        return false;

    char *to = bytes->data;
    const char *from = to, *end = from + bytes->size;
    if (end > from && end[-1] == dos_end)
        end--;
    while (from < end) {
        /* Files that were joined have a mark where each began. */
        if (*from == mark[0] && strncmp(from, mark, strlen(mark)) == 0) {
            from += strlen(mark);
        } else if (from[0] == no_break_space[0] && from[1] == no_break_space[1]) {
            from += strlen(no_break_space);
            *to++ = ' ';
        } else if (*from == '\r') {
            from += from[1] == '\n' ? 2 : 1;
            *to++ = '\n';
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
    bytes->size = (size_t)(to - bytes->data);
    return true;
}

static const char *advice_on(const char *head)
{
    bool is_workbook = strncmp(head, "PK\3\4", 4) == 0 || strncmp(head, "\xd0\xcf\x11\xe0", 4) == 0;
    if (is_workbook)
        return "it is a workbook or an archive; export it as CSV, or unpack it";
    return strncmp(head, "\x1f\x8b", 2) == 0 ? "it is compressed; unpack it with gunzip"
                                             : "if it is meant to be, save it as UTF-8";
}

wend_status wend_read_short_text(const char *path, size_t most_bytes, wend_bytes *text,
                                 wend_error *error)
{
    wend_status status = read_file(path, most_bytes, true, text, error);
    if (status != WEND_OK)
        return status;
    if (!wend_decode_text(text))
        return drop(text, wend_out_of_memory(error));
    if (strlen(text->data) != text->size)
        return drop(text, wend_fail(error, WEND_BAD_FILE, "%s: is not text; %s", path,
                                    advice_on(text->data)));
    return WEND_OK;
}

wend_status wend_read_text(const char *path, wend_bytes *text, wend_error *error)
{
    return wend_read_short_text(path, WEND_MAX_FILE_BYTES, text, error);
}
