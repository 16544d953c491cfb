#include <stdlib.h>
#include <string.h>
#include <wend/kit/cloud_file.h>

static const char BLANKS[] = " \t\r\n", SEPARATORS[] = " \t\r\n;";

bool wend_cloud_fail(wend_cloud_file *file, const char *format, ...)
{
    if (file->status != WEND_OK)
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(file->error->text, sizeof file->error->text, format, arguments);
    va_end(arguments);
    if (file->is_binary)
        wend_error_prepend(file->error, "%s: ", file->request->path);
    else
        wend_error_prepend(file->error, "%s:%llu: ", file->request->path,
                           (unsigned long long)file->line);
    file->status = WEND_BAD_FILE;
    return false;
}

static void split_words(wend_cloud_file *file, char *line)
{
    for (line += strspn(line, BLANKS); *line && file->word_count < WEND_MAX_HEADER_WORDS;
         line += strspn(line, BLANKS)) {
        file->words[file->word_count++] = line;
        line += strcspn(line, BLANKS);
        if (*line)
            *line++ = '\0';
    }
}

bool wend_cloud_header_line(wend_cloud_file *file)
{
    for (file->word_count = 0; file->status == WEND_OK && file->word_count == 0;) {
        char *line = file->at, *end = memchr(line, '\n', (size_t)(file->end - line));
        file->line++;
        if (!end)
            return wend_cloud_fail(file, "the header is cut short");
        *end = '\0';
        file->at = end + 1;
        split_words(file, line);
    }
    return file->status == WEND_OK;
}

uint32_t wend_cloud_count(wend_cloud_file *file, uint32_t word)
{
    double count = -1;
    if (word < file->word_count && wend_parse_number(file->words[word], &count) && count >= 0 &&
        count <= UINT32_MAX && count == floor(count))
        return (uint32_t)count;
    wend_cloud_fail(file, "\"%.40s\" needs a whole number from 0 to %u", file->words[0],
                    UINT32_MAX);
    return 0;
}

bool wend_cloud_expect(wend_cloud_file *file, const char *items, uint64_t count, uint64_t values,
                       uint64_t bytes)
{
    /* As text a value takes at least a digit and a blank, which the very last may lack. */
    uint64_t left = (uint64_t)(file->end - file->at) + !file->is_binary;
    uint64_t each = file->is_binary ? bytes : 2 * values;
    if (each == 0 || count <= left / each)
        return file->status == WEND_OK;
    return wend_cloud_fail(file, "is cut short: the header promises %llu %s, but at most %llu fit",
                           (unsigned long long)count, items, (unsigned long long)(left / each));
}

double wend_decode_scalar(const char *bytes, wend_scalar type, bool is_big_endian)
{
    uint64_t bits = 0;
    for (uint32_t i = 0; i < type.size; i++)
        bits = bits << 8 | (uint8_t)bytes[is_big_endian ? i : type.size - 1 - i];
    if (type.kind != 'F') {
        double range = ldexp(1, 8 * (int)type.size);
        return type.kind == 'I' && (double)bits >= range / 2 ? (double)bits - range : (double)bits;
    }
    float narrow = 0;
    double wide = 0;
    memcpy(&narrow, &(uint32_t){(uint32_t)bits}, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return type.size == sizeof narrow ? narrow : wide;
}

static bool spells_no_number(const char *word, size_t length)
{
    char lower[sizeof "infinity"] = "";
    size_t sign = *word == '-' || *word == '+';
    for (size_t i = 0; i + 1 < sizeof lower && sign + i < length; i++)
        lower[i] = (char)(word[sign + i] | 0x20);
    /* Windows prints nan(ind). */
    return strcmp(lower, "nan") == 0 || strncmp(lower, "nan(", 4) == 0 ||
           strcmp(lower, "inf") == 0 || strcmp(lower, "infinity") == 0;
}

static void skip_to_value(wend_cloud_file *file)
{
    for (; *file->at && strchr(SEPARATORS, *file->at); file->at++)
        file->line += *file->at == '\n';
}

static double value_from_text(wend_cloud_file *file)
{
    skip_to_value(file);
    if (file->at == file->end)
        return wend_cloud_fail(file, "is cut short: it holds less than its header promises");
    const char *word = file->at;
    size_t length = strcspn(word, SEPARATORS);
    file->at += length;
    double value = 0;
    if (wend_scan_number(word, &value) == file->at || wend_parse_field(word, length, &value))
        return value;
    if (spells_no_number(word, length))
        return NAN;
    return wend_cloud_fail(file, "\"%.*s\" is not a number%s", (int)wend_min((double)length, 40),
                           word, memchr(word, ',', length) ? "; part the values with spaces" : "");
}

double wend_cloud_value(wend_cloud_file *file, wend_scalar type)
{
    if (file->status != WEND_OK)
        return 0;
    if (!file->is_binary)
        return value_from_text(file);
    if ((size_t)(file->end - file->at) < type.size)
        return wend_cloud_fail(file, "is cut short: it holds less than its header promises");
    file->at += type.size;
    return wend_decode_scalar(file->at - type.size, type, file->is_big_endian);
}

void wend_cloud_end_row(wend_cloud_file *file, bool may_have_more)
{
    if (file->is_binary || file->status != WEND_OK)
        return;
    size_t rest = strcspn(file->at, "\n");
    if (!may_have_more && strspn(file->at, SEPARATORS) < rest)
        wend_cloud_fail(file, "this row has more values than the header declares");
    file->at += rest;
}

static void flush(wend_cloud_file *file)
{
    if (file->status == WEND_OK) {
        file->status = file->sink->cloud(file->sink, file->batch, file->batch_count, file->error);
        if (file->status != WEND_OK)
            wend_error_prepend(file->error, "%s: ", file->request->path);
    }
    file->batch_count = 0;
}

void wend_cloud_add(wend_cloud_file *file, wend_vector point)
{
    if (!isfinite(point.x + point.y + point.z))
        return;
    memcpy(file->batch + (size_t)3 * file->batch_count++, (double[]){point.x, point.y, point.z},
           3 * sizeof(double));
    file->point_count++;
    if (file->batch_count == WEND_CLOUD_BATCH)
        flush(file);
}

/* Rows that were added without counting them would go unnoticed. */
static void expect_end(wend_cloud_file *file)
{
    if (file->is_binary || file->status != WEND_OK)
        return;
    skip_to_value(file);
    if (*file->at)
        wend_cloud_fail(file, "holds more rows than its header promises");
}

static bool has_line(const char *text, const char *start)
{
    for (const char *at = text; (at = strcasestr(at, start)); at++)
        if (at == text || at[-1] == '\n')
            return true;
    return false;
}

wend_status wend_read_cloud(const wend_read_request *request, const char *text_mark,
                            wend_map_sink *sink, void (*parse)(wend_cloud_file *file),
                            wend_error *error)
{
    wend_bytes bytes;
    wend_status status = has_line(request->head, text_mark)
                             ? wend_read_text(request->path, &bytes, error)
                             : wend_read_bytes(request->path, &bytes, error);
    if (status != WEND_OK)
        return status;
    wend_cloud_file file = {request, sink, error, .at = bytes.data, .end = bytes.data + bytes.size};
    parse(&file);
    expect_end(&file);
    flush(&file);
    free(bytes.data);
    if (file.status == WEND_OK && file.point_count == 0)
        return wend_fail(error, WEND_BAD_FILE, "%s: holds no finite point", request->path);
    return file.status;
}
