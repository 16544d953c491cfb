/* Obstacle points, `x y` a line. Words may come before the first point: a title, and a header row.
 * A header that names the columns x and y picks them out from any others. */
#include "row.h"

#include <ctype.h>
#include <string.h>
#include <wend/kit/geometry.h>
#include <wend/kit/plain.h>
#include <wend/kit/text.h>
#include <wend/reader.h>

/* A file with more lines of words than this before a point is something else. */
enum { MOST_HEADING_ROWS = 4 };

/* Starts out zero. */
struct layout {
    int x, y, count; /* the count is 0 unless a header named the columns */
    char separator;  /* the header's, if it has more columns, which may hold any text */
    bool has_z;
    int heading_rows;
    char decimal_mark; /* the first that a point had */
};

/* Whether a field is one of the words, with `prefix` in front. Case and punctuation do not count,
 * so "X (m)" and "x_m" are the same. */
static bool is_among(const char *field, const char *prefix, const char *const *words)
{
    char letters[LONGEST_FIELD + 1] = "";
    for (size_t count = 0; *field; field++)
        if (isalnum((unsigned char)*field))
            letters[count++] = (char)tolower((unsigned char)*field);
    for (; *words && strncmp(letters, prefix, strlen(prefix)) == 0; words++)
        if (strcmp(letters + strlen(prefix), *words) == 0)
            return true;
    return false;
}

/* A heading that shows the numbers not to be metres, or NULL. */
static const char *other_unit(const struct row *row)
{
    static const char *const units[] = {"mm", "cm", "km", "in", "ft", "px", NULL};
    static const char *const angles[] = {"lat", "latitude", "lon", "longitude", NULL};
    for (int i = 0; i < row->count; i++)
        if (is_among(row->fields[i], "x", units) || is_among(row->fields[i], "", angles))
            return row->fields[i];
    return NULL;
}

static bool is_total(const struct row *row)
{
    static const char *const words[] = {"total", "sum", "average", "mean", NULL};
    return is_among(row->fields[0], "", words);
}

static int column_of(const struct row *row, const char *axis)
{
    static const char *const units[] = {"", "m", "metres", "meters", NULL};
    for (int i = 0; i < row->count; i++)
        if (is_among(row->fields[i], axis, units))
            return i;
    return -1;
}

/* A row that starts like a number is a point, perhaps a mistyped one, and is never passed over. */
static bool take_heading(struct layout *layout, const struct row *row)
{
    double number = 0;
    bool has_point =
        layout->count ? row_number(row, layout->x, &number) || row_number(row, layout->y, &number)
                      : wend_scan_number(row->fields[0], &number) ||
                            (row->count == 2 && row_number(row, 1, &number));
    if (has_point || layout->heading_rows++ >= MOST_HEADING_ROWS)
        return false;
    int x = column_of(row, "x"), y = column_of(row, "y");
    if (x >= 0 && y >= 0)
        *layout = (struct layout){x,
                                  y,
                                  row->count,
                                  (char)(row->count > 2 ? row->separator : 0),
                                  column_of(row, "z") >= 0,
                                  layout->heading_rows};
    return true;
}

static bool read_point(const struct layout *layout, const struct row *row, wend_point *point)
{
    if (layout->count == 0)
        return row->count == 2 && row_number(row, 0, &point->x) && row_number(row, 1, &point->y);
    return row->count <= layout->count && row_number(row, layout->x, &point->x) &&
           row_number(row, layout->y, &point->y);
}

static bool starts_with_points(const char *text)
{
    struct layout layout = {0};
    struct row row;
    wend_point point;
    while (text) {
        text = row_read(&row, text, layout.separator);
        if (row.count > 0 && !take_heading(&layout, &row))
            return !layout.has_z && read_point(&layout, &row, &point);
    }
    return false;
}

/* The format has no mark of its own, so any reader that is sure comes first. */
static int32_t claim(void *self, const wend_read_request *request)
{
    static const char *const extensions[] = {".txt", ".csv", ".tsv", ".xy"};
    (void)self;
    if (starts_with_points(request->head))
        return WEND_CLAIM_SURE - 1;
    for (size_t i = 0; i < WEND_COUNT(extensions); i++)
        if (wend_has_extension(request->path, extensions[i]))
            return WEND_CLAIM_MAYBE;
    return WEND_CLAIM_NONE;
}

static wend_status explain(const struct layout *layout, const struct row *row, wend_place place,
                           wend_error *error)
{
    int x = layout->count ? layout->x : 0, y = layout->count ? layout->y : 1;
    double number = 0;
    int bad = row_number(row, x, &number) ? y : x;
    if (bad < row->count && !row_number(row, bad, &number))
        return wend_fail_at(error, WEND_BAD_FILE, place, "%s must be a number, not \"%s\"",
                            bad == x ? "x" : "y", row->fields[bad]);
    if (layout->count)
        return wend_fail_at(error, WEND_BAD_FILE, place,
                            "the header has %d columns, and this row %d", layout->count,
                            row->count);
    return wend_fail_at(error, WEND_BAD_FILE, place,
                        "a point is two numbers, not %d; more columns need a header row that "
                        "names x and y",
                        row->count);
}

/* Where decimals have one mark, the other parts thousands: "1,200" beside "4.5" is not 1.2. */
static wend_status check_decimal_marks(struct layout *layout, const struct row *row,
                                       wend_place place, wend_error *error)
{
    for (int axis = 0; axis < 2; axis++) {
        const char *field = row->fields[layout->count == 0 ? axis : axis ? layout->y : layout->x];
        const char *mark = strpbrk(field, ".,");
        if (mark && !layout->decimal_mark)
            layout->decimal_mark = *mark;
        if (mark && *mark != layout->decimal_mark)
            return wend_fail_at(error, WEND_BAD_FILE, place,
                                "\"%s\" has a \"%c\", where earlier numbers have a \"%c\"; use one "
                                "decimal mark, and none for thousands",
                                field, *mark, layout->decimal_mark);
    }
    return WEND_OK;
}

static wend_status read_points(const char *text, const char *path, wend_map_sink *sink,
                               wend_error *error)
{
    struct layout layout = {0};
    struct row row;
    bool has_points = false;
    for (wend_place place = {path, 1, 1}; text; place.line += row.line_count) {
        text = row_read(&row, text, layout.separator);
        if (row.count == 0 || (!has_points && take_heading(&layout, &row))) {
            if (layout.count == 0 && other_unit(&row))
                return wend_fail_at(error, WEND_BAD_FILE, place,
                                    "a point list is in metres, not \"%s\"; convert the points",
                                    other_unit(&row));
            continue;
        }
        if (layout.has_z)
            return wend_fail_at(error, WEND_BAD_FILE, place,
                                "the points have a z, and a point list is flat; drop that column, "
                                "or save a 3D map as PCD or PLY");
        if (is_total(&row))
            return wend_fail_at(error, WEND_BAD_FILE, place,
                                "the row \"%s\" is no obstacle; remove it", row.fields[0]);
        wend_point point;
        if (!read_point(&layout, &row, &point))
            return explain(&layout, &row, place, error);
        wend_status status = check_decimal_marks(&layout, &row, place, error);
        if (status == WEND_OK)
            status = wend_blame(place, sink->circle(sink, point, 0, error), error);
        if (status != WEND_OK)
            return status;
        has_points = true;
    }
    return has_points ? WEND_OK
                      : wend_fail(error, WEND_BAD_FILE, "%s: holds no line \"x y\"", path);
}

static wend_status read_map(void *self, const wend_read_request *request, wend_map_sink *sink,
                            wend_error *error)
{
    (void)self;
    wend_bytes text;
    wend_status status = wend_read_text(request->path, &text, error);
    if (status == WEND_OK)
        status = read_points(text.data, request->path, sink, error);
    free(text.data);
    return status;
}

static const wend_reader FUNCTIONS = {sizeof FUNCTIONS, claim, read_map};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_READER,
    .drives = WEND_ANY_DRIVE,
    .name = "point_list",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "obstacle points as text or CSV, x and y on each line",
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
