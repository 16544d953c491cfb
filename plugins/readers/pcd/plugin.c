/* The Point Cloud Library's format. VIEWPOINT tells where the sensor stood, and moves no point. */
#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <wend/kit/cloud_file.h>
#include <wend/kit/plain.h>

#ifdef WEND_HAS_LZF
#include <lzf.h>
#endif

enum { AXES = 3 };

struct header {
    struct field {
        wend_scalar type;
        uint32_t count;
        uint32_t axis;   /* AXES if it is none of them */
        uint64_t offset; /* in bytes, within a point */
    } fields[WEND_MAX_HEADER_WORDS];
    uint32_t field_count;
    const struct field *axes[AXES];
    uint64_t width, height, points;
    uint64_t point_values, point_bytes;
};

static bool is(const char *word, const char *expected)
{
    return strcasecmp(word, expected) == 0;
}

static void name_fields(const wend_cloud_file *file, struct header *header)
{
    header->field_count = file->word_count - 1;
    for (uint32_t i = 0; i < header->field_count; i++) {
        const char *name = file->words[i + 1];
        uint32_t axis = is(name, "x") ? 0 : is(name, "y") ? 1 : is(name, "z") ? 2 : AXES;
        header->fields[i] = (struct field){.count = 1, .axis = axis};
    }
}

static void describe_fields(wend_cloud_file *file, struct header *header)
{
    const char *key = file->words[0];
    if (file->word_count != header->field_count + 1)
        wend_cloud_fail(file, "%s has %u entries, but FIELDS has %u", key, file->word_count - 1,
                        header->field_count);
    for (uint32_t i = 0; i < header->field_count && file->status == WEND_OK; i++) {
        if (is(key, "TYPE"))
            header->fields[i].type.kind = (char)toupper((unsigned char)file->words[i + 1][0]);
        else if (is(key, "SIZE"))
            header->fields[i].type.size = wend_cloud_count(file, i + 1);
        else
            header->fields[i].count = wend_cloud_count(file, i + 1);
    }
}

static bool is_known(wend_scalar type)
{
    bool is_whole = type.kind == 'I' || type.kind == 'U',
         is_wide = type.size == 4 || type.size == 8;
    return type.kind == 'F' ? is_wide : is_whole && (is_wide || type.size == 1 || type.size == 2);
}

static bool lay_out(wend_cloud_file *file, struct header *header)
{
    for (uint32_t i = 0; i < header->field_count; i++) {
        struct field *field = &header->fields[i];
        if (!is_known(field->type)) {
            wend_cloud_fail(file, "field %u has no TYPE and SIZE that PCD knows", i + 1);
            return false;
        }
        field->offset = header->point_bytes;
        header->point_values += field->count;
        header->point_bytes += (uint64_t)field->count * field->type.size;
        if (field->axis < AXES && field->count == 1)
            header->axes[field->axis] = field;
    }
    if (!header->axes[0] || !header->axes[1] || !header->axes[2] || header->point_bytes == 0) {
        wend_cloud_fail(file, "FIELDS must include x, y and z, each with a COUNT of 1");
        return false;
    }

    /* Some writers leave WIDTH at 0, and old ones have no POINTS. */
    if (header->points == 0)
        header->points = header->width * header->height;
    if (header->points > WEND_MAX_CLOUD_POINTS)
        return wend_cloud_fail(file, "the header promises %llu points, and a map may hold %d",
                               (unsigned long long)header->points, WEND_MAX_CLOUD_POINTS);
    return true;
}

static bool read_header(wend_cloud_file *file, struct header *header)
{
    while (wend_cloud_header_line(file) && !is(file->words[0], "DATA")) {
        const char *key = file->words[0];
        if (is(key, "FIELDS"))
            name_fields(file, header);
        else if (is(key, "SIZE") || is(key, "TYPE") || is(key, "COUNT"))
            describe_fields(file, header);
        else if (is(key, "WIDTH"))
            header->width = wend_cloud_count(file, 1);
        else if (is(key, "HEIGHT"))
            header->height = wend_cloud_count(file, 1);
        else if (is(key, "POINTS"))
            header->points = wend_cloud_count(file, 1);
    }
    return file->status == WEND_OK && lay_out(file, header);
}

static void read_text(wend_cloud_file *file, const struct header *header)
{
    file->line++;
    wend_cloud_expect(file, "points", header->points, header->point_values, 0);
    for (uint64_t point = 0; point < header->points && file->status == WEND_OK; point++) {
        double values[AXES + 1] = {0};
        for (const struct field *field = header->fields;
             field < header->fields + header->field_count; field++)
            for (uint32_t i = 0; i < field->count; i++)
                values[field->axis] = wend_cloud_value(file, field->type);
        wend_cloud_end_row(file, false);
        wend_cloud_add(file, (wend_vector){values[0], values[1], values[2]});
    }
}

/* Compressed files hold one field of all the points after another, not one point after another. */
static void read_bytes(wend_cloud_file *file, const struct header *header, const char *bytes,
                       bool is_by_field)
{
    for (uint64_t point = 0; point < header->points && file->status == WEND_OK; point++) {
        double values[AXES];
        for (uint32_t axis = 0; axis < AXES; axis++) {
            const struct field *field = header->axes[axis];
            uint64_t at = is_by_field ? field->offset * header->points + point * field->type.size
                                      : point * header->point_bytes + field->offset;
            values[axis] = wend_decode_scalar(bytes + at, field->type, false);
        }
        wend_cloud_add(file, (wend_vector){values[0], values[1], values[2]});
    }
}

#ifdef WEND_HAS_LZF
static void read_compressed(wend_cloud_file *file, const struct header *header)
{
    /* LZF's longest match turns 3 bytes into 264. */
    const uint64_t most_growth = 88;
    uint32_t packed = (uint32_t)wend_cloud_value(file, (wend_scalar){'U', 4});
    uint32_t size = (uint32_t)wend_cloud_value(file, (wend_scalar){'U', 4});
    if (!wend_cloud_expect(file, "compressed bytes", packed, 0, 1) || header->points == 0)
        return;
    if (size > most_growth * packed || size % header->point_bytes != 0 ||
        size / header->point_bytes != header->points) {
        wend_cloud_fail(file, "the header promises %llu points, which its data does not hold",
                        (unsigned long long)header->points);
        return;
    }
    char *bytes = malloc(size);
    if (!bytes)
        file->status = wend_out_of_memory(file->error);
    else if (lzf_decompress(file->at, packed, bytes, size) == size)
        read_bytes(file, header, bytes, true);
    else
        wend_cloud_fail(file, "its compressed data is damaged");
    free(bytes);
}
#else
static void read_compressed(wend_cloud_file *file, const struct header *header)
{
    (void)header;
    wend_cloud_fail(file, "is compressed, and this reader was built without liblzf");
}
#endif

static void parse(wend_cloud_file *file)
{
    struct header header = {.height = 1};
    if (!read_header(file, &header))
        return;
    const char *encoding = file->word_count > 1 ? file->words[1] : "";
    file->is_binary = is(encoding, "binary") || is(encoding, "binary_compressed");
    if (is(encoding, "ascii"))
        read_text(file, &header);
    else if (is(encoding, "binary_compressed"))
        read_compressed(file, &header);
    else if (!file->is_binary)
        wend_cloud_fail(file, "DATA must be ascii, binary or binary_compressed");
    else if (wend_cloud_expect(file, "points", header.points, 0, header.point_bytes))
        read_bytes(file, &header, file->at, false);
}

static int32_t claim(void *self, const wend_read_request *request)
{
    (void)self;
    if (strcasestr(request->head, "FIELDS ") && strcasestr(request->head, "\nDATA "))
        return WEND_CLAIM_SURE;
    return wend_has_extension(request->path, ".pcd") ? WEND_CLAIM_MAYBE : WEND_CLAIM_NONE;
}

static wend_status read_map(void *self, const wend_read_request *request, wend_map_sink *sink,
                            wend_error *error)
{
    (void)self;
    return wend_read_cloud(request, "DATA ascii", sink, parse, error);
}

static const wend_reader FUNCTIONS = {sizeof FUNCTIONS, claim, read_map};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_READER,
    .drives = WEND_ANY_DRIVE,
    .name = "pcd",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "a point cloud in PCD, as text, binary or compressed",
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
