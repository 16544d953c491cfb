/* After a "version" line, each row is: bucket, map, its width and height, the start's column and
 * row, the goal's, and the length of the shortest path. Columns are x and rows are y. */
#include "bench/scenario.h"

#include "host/locations.h"
#include "host/runtime.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { WIDTH, HEIGHT, START_X, START_Y, GOAL_X, GOAL_Y, LENGTH, NUMBERS_AFTER_MAP };
static const char BLANKS[] = " \t";
static const char POINT_ROBOT[] = "{drive: holonomic, radius: 0, max_speed: 1}";
static const double TIME_LIMIT_S = 5;

/* Scenarios name their map from some folder of the collection, which is seldom kept. */
static const char *find_map(wend_arena *arena, const char *scenario, const char *name)
{
    const char *path = wend_path_beside(arena, scenario, name);
    return path && !is_file(path) ? wend_path_beside(arena, scenario, basename(path)) : path;
}

static void trim_end(char *text)
{
    for (size_t length = strlen(text); length > 0 && strchr(BLANKS, text[length - 1]);)
        text[--length] = '\0';
}

static int count_unquoted(const char *row, char letter)
{
    int count = 0;
    for (bool is_quoted = false; *row; row++) {
        is_quoted ^= *row == '"';
        count += !is_quoted && *row == letter;
    }
    return count;
}

/* A spreadsheet parts the fields with semicolons or commas, and may put them in quotes. */
static void make_plain(char *row)
{
    const int least = NUMBERS_AFTER_MAP + 1;
    char separator = '\t';
    if (count_unquoted(row, ';') >= least)
        separator = ';';
    else if (count_unquoted(row, ',') >= least)
        separator = ',';
    bool is_quoted = false;
    for (; *row; row++) {
        is_quoted ^= *row == '"';
        if (*row == '"' || (!is_quoted && *row == separator))
            *row = '\t';
    }
}

/* Before the first query come "version 1", and perhaps the names of the columns. */
static bool is_heading(const struct suite *suite, const char *row)
{
    return strncasecmp(row, "version", strlen("version")) == 0 ||
           (suite->case_count == 0 && !strpbrk(row, "0123456789"));
}

/* The numbers are taken from the end, since the map's name may hold spaces. */
static wend_status read_row(struct suite *suite, char *row, wend_place place, wend_error *error)
{
    double numbers[NUMBERS_AFTER_MAP], bucket = 0;
    bool is_whole = true;
    for (int i = NUMBERS_AFTER_MAP - 1; i >= 0 && is_whole; i--) {
        char *field = row + strlen(row);
        while (field > row && !strchr(BLANKS, field[-1]))
            field--;
        is_whole = wend_parse_field(field, strlen(field), &numbers[i]) && numbers[i] >= 0 &&
                   (i == LENGTH || numbers[i] == floor(numbers[i]));
        *field = '\0';
        trim_end(row);
    }
    const char *name = is_whole ? wend_scan_number(row, &bucket) : NULL;
    if (!name || *name == '\0')
        return wend_fail_at(error, WEND_BAD_FILE, place,
                            "a row needs: bucket, map, width, height, start x and y, goal x and y "
                            "in whole cells, and length");

    for (const double *cell = &numbers[START_X]; cell <= &numbers[GOAL_X]; cell += 2)
        if (cell[0] >= numbers[WIDTH] || cell[1] >= numbers[HEIGHT])
            return wend_fail_at(error, WEND_BAD_FILE, place,
                                "cell (%g, %g) lies outside a map of %g x %g", cell[0], cell[1],
                                numbers[WIDTH], numbers[HEIGHT]);

    struct suite_case *query = &suite->cases[suite->case_count];
    *query = (struct suite_case){
        .id = wend_arena_format(&suite->arena, "%u", suite->case_count),
        .start = {.x = numbers[START_X] + 0.5, .y = numbers[START_Y] + 0.5},
        .goal = {.pose = {.x = numbers[GOAL_X] + 0.5, .y = numbers[GOAL_Y] + 0.5},
                 .flags = WEND_GOAL_ANY_HEADING},
        .map = find_map(&suite->arena, place.source, name + strspn(name, BLANKS)),
        .reference_length = numbers[LENGTH],
    };
    suite->case_count++;
    return query->id && query->map ? WEND_OK : wend_out_of_memory(error);
}

static wend_status read_rows(struct suite *suite, const char *path, char *text, wend_error *error)
{
    size_t most_rows = 1;
    for (const char *at = text; (at = strchr(at, '\n')); at++)
        most_rows++;
    suite->cases = wend_arena_array(&suite->arena, most_rows, sizeof *suite->cases);
    if (!suite->cases)
        return wend_out_of_memory(error);

    wend_place place = {path, 1, 1};
    for (char *row; (row = strsep(&text, "\n")); place.line++) {
        make_plain(row);
        row += strspn(row, BLANKS);
        trim_end(row);
        if (*row != '\0' && *row != '#' && !is_heading(suite, row))
            TRY(read_row(suite, row, place, error));
    }
    return suite->case_count ? WEND_OK
                             : wend_fail(error, WEND_BAD_FILE, "%s: holds no queries", path);
}

wend_status scenario_read(struct suite *suite, const char *path, wend_error *error)
{
    suite->task = TASK_PLAN;
    suite->time_limit = TIME_LIMIT_S;
    TRY(wend_yaml_parse(&suite->arena, POINT_ROBOT, (wend_place){.source = path}, &suite->robot,
                        error));
    wend_bytes text;
    TRY(wend_read_text(path, &text, error));
    wend_status status = read_rows(suite, path, text.data, error);
    free(text.data);
    return status;
}
