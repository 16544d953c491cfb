/* A log has one message a line. These are the ones that are read; TAIL is "stamp host seconds".
 *
 *   PARAM robot_frontlaser_offset metres
 *   FLASER count ranges... laser_pose odometry TAIL
 *   ROBOTLASER1 type first_angle fov angle_step max_range accuracy remission_mode count ranges...
 *       count remissions... laser_pose odometry speed turn_rate front_gap side_gap
 *       turn_axis TAIL */
#include "log.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/text.h>

enum { MOST_BEAMS = 100000, LONGEST_QUOTE = 40 };

/* The time that passes between two scans when the log's clock says none did. */
static const double LEAST_STEP_S = 0.001;

/* No place on Earth, and no date, needs more. */
static const double LARGEST_NUMBER = 1e12;

static const char BLANKS[] = " \t";

/* After a failure, the functions that take from a line do nothing and give zero. */
struct parser {
    const struct settings *settings;
    struct log *log;
    wend_status status;
    wend_error *error;

    size_t line;
    char *rest; /* of the line */
    double laser_offset, last_stamp;
};

/* NULL at the end of the line. */
static const char *take_word(struct parser *parser)
{
    char *word = parser->rest + strspn(parser->rest, BLANKS);
    parser->rest = word + strcspn(word, BLANKS);
    if (*parser->rest)
        *parser->rest++ = '\0';
    return *word ? word : NULL;
}

static size_t words_left(const struct parser *parser)
{
    size_t count = 0;
    for (const char *at = parser->rest; *(at += strspn(at, BLANKS)); at += strcspn(at, BLANKS))
        count++;
    return count;
}

/* The caller appends the cause. False if the line has failed already. */
static bool begin_failure(struct parser *parser)
{
    if (parser->status != WEND_OK)
        return false;
    parser->status =
        wend_fail(parser->error, WEND_BAD_FILE, "%s:%zu: ", parser->settings->file, parser->line);
    return true;
}

static double take_number(struct parser *parser, const char *what)
{
    const char *word = take_word(parser);
    double number = 0;
    if (parser->status == WEND_OK && word && wend_parse_number(word, &number) &&
        fabs(number) <= LARGEST_NUMBER)
        return number;
    if (!begin_failure(parser))
        return 0;
    if (word)
        wend_error_append(parser->error, "%s must be a number within %g, not \"%.*s\"", what,
                          LARGEST_NUMBER, LONGEST_QUOTE, word);
    else
        wend_error_append(parser->error, "the line ends before %s", what);
    return 0;
}

static wend_pose take_pose(struct parser *parser, const char *what)
{
    wend_pose pose = {.x = take_number(parser, what)};
    pose.y = take_number(parser, what);
    pose.yaw = wend_wrap(take_number(parser, what));
    return pose;
}

static uint32_t take_count(struct parser *parser, const char *what, uint32_t least)
{
    double count = take_number(parser, what);
    if (count >= least && count <= MOST_BEAMS && count == floor(count))
        return (uint32_t)count;
    if (begin_failure(parser))
        wend_error_append(parser->error, "%s must be a whole number from %u to %d, not %g", what,
                          least, MOST_BEAMS, count);
    return 0;
}

/* A wrong count would shift ranges into the poses, and every field would still be a number. */
static void expect_words(struct parser *parser, size_t least, size_t most)
{
    size_t count = words_left(parser);
    if ((count < least || count > most) && begin_failure(parser))
        wend_error_append(parser->error,
                          "the count calls for %zu more fields, but the line has %zu", most, count);
}

static void take_ranges(struct parser *parser, struct record *record)
{
    float *ranges = wend_arena_array(&parser->log->arena, record->count, sizeof *ranges);
    if (!ranges && parser->status == WEND_OK)
        parser->status = wend_out_of_memory(parser->error);
    for (uint32_t i = 0; ranges && i < record->count; i++) {
        double range = take_number(parser, "a range");
        ranges[i] = range >= record->max_range ? INFINITY : range > 0 ? (float)range : NAN;
    }
    record->ranges = ranges;
}

/* The order of the lines is trusted over their stamps. */
static void add_record(struct parser *parser, struct record record, double stamp)
{
    struct log *log = parser->log;
    if (parser->status != WEND_OK)
        return;
    if (!WEND_RESERVE(log->records, log->capacity, log->count + 1)) {
        parser->status = wend_out_of_memory(parser->error);
        return;
    }
    if (log->count > 0) {
        double step = stamp - parser->last_stamp;
        record.stamp = log->records[log->count - 1].stamp + wend_max(step, LEAST_STEP_S);
        if (step < 0 && log->clock_faults++ == 0)
            log->first_clock_fault_line = parser->line;
    }
    parser->last_stamp = stamp;
    log->records[log->count++] = record;
}

/* A SLAM program writes its result over the laser's pose, and leaves the odometry as it was. */
static void read_flaser(struct parser *parser)
{
    enum { TWO_POSES_AND_TAIL = 9 };
    const struct settings *settings = parser->settings;
    struct record record = {.mount.x = parser->laser_offset,
                            .has_reference = true,
                            .count = take_count(parser, "the count of ranges", 2),
                            .first_angle = -settings->fov / 2,
                            .max_range = settings->max_range};
    expect_words(parser, record.count + TWO_POSES_AND_TAIL, record.count + TWO_POSES_AND_TAIL);
    if (parser->status != WEND_OK)
        return;
    /* 180 beams are 181 without the last, and so for 360 and 361. */
    record.angle_step = settings->fov / (record.count - record.count % 2);
    take_ranges(parser, &record);
    record.reference = wend_compose(take_pose(parser, "the laser's pose"),
                                    (wend_pose){.x = -parser->laser_offset});
    record.odometry = take_pose(parser, "the odometry");
    add_record(parser, record, take_number(parser, "the stamp"));
}

static void read_robotlaser(struct parser *parser)
{
    enum { TWO_POSES_MOTION_AND_TAIL = 14, TAIL = 3 };
    struct record record = {0};
    take_number(parser, "the laser's type");
    record.first_angle = take_number(parser, "the first angle");
    take_number(parser, "the field of view");
    record.angle_step = take_number(parser, "the angle between beams");
    record.max_range = wend_min(take_number(parser, "the range"), parser->settings->max_range);
    take_number(parser, "the accuracy");
    take_number(parser, "the remission mode");
    record.count = take_count(parser, "the count of ranges", 2);
    if ((record.angle_step == 0 || record.max_range <= 0) && begin_failure(parser))
        wend_error_append(parser->error, "the laser needs a range, and an angle between beams");
    take_ranges(parser, &record);

    /* Older logs lack the turn axis. */
    uint32_t remissions = take_count(parser, "the count of remissions", 0);
    expect_words(parser, remissions + TWO_POSES_MOTION_AND_TAIL - 1,
                 remissions + TWO_POSES_MOTION_AND_TAIL);
    for (uint32_t i = 0; i < remissions; i++)
        take_word(parser);
    wend_pose laser = take_pose(parser, "the laser's pose");
    record.odometry = take_pose(parser, "the odometry");
    record.mount = wend_relative(record.odometry, laser);
    for (size_t left = words_left(parser); left > TAIL; left--)
        take_word(parser);
    add_record(parser, record, take_number(parser, "the stamp"));
}

static void read_parameter(struct parser *parser)
{
    const char *name = take_word(parser);
    if (name && strcmp(name, "robot_frontlaser_offset") == 0)
        parser->laser_offset = take_number(parser, name);
}

static void read_line(struct parser *parser, bool has_flaser)
{
    const char *name = take_word(parser);
    if (!name || name[0] == '#')
        return;
    if (strcmp(name, "FLASER") == 0)
        read_flaser(parser);
    else if (strcmp(name, "ROBOTLASER1") == 0 && !has_flaser)
        read_robotlaser(parser);
    else if (strcmp(name, "PARAM") == 0)
        read_parameter(parser);
    else if ((name[0] < 'A' || name[0] > 'Z') && begin_failure(parser))
        wend_error_append(parser->error,
                          "a line must start with a message's name, such as FLASER, not \"%.*s\"",
                          LONGEST_QUOTE, name);
}

wend_status log_read(struct log *log, const struct settings *settings, wend_error *error)
{
    wend_bytes text;
    struct parser parser = {settings, log, wend_read_text(settings->file, &text, error), error};
    if (parser.status != WEND_OK)
        return parser.status;

    /* A log with both kinds of message holds each scan twice. */
    bool has_flaser =
        strncmp(text.data, "FLASER", strlen("FLASER")) == 0 || strstr(text.data, "\nFLASER");
    for (char *next = text.data; next && parser.status == WEND_OK;) {
        parser.rest = strsep(&next, "\n");
        parser.line++;
        read_line(&parser, has_flaser);
    }
    free(text.data);
    if (parser.status == WEND_OK && log->count == 0)
        return wend_fail(error, WEND_BAD_FILE, "%s: has no FLASER or ROBOTLASER1 line, so no scans",
                         settings->file);
    return parser.status;
}

void log_free(struct log *log)
{
    wend_arena_free(&log->arena);
    free(log->records);
    *log = (struct log){0};
}
