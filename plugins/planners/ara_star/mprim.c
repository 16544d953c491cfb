/* SBPL's .mprim files, with evenly spaced headings or a list of them. */
#include "lattice.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/text.h>

/* The first fault sticks, and what is read after it is the least value allowed. */
struct reader {
    const char *path, *at;
    int line;
    wend_status status;
    wend_error *error;
};

/* True for the first fault, whose sentence the caller then completes. */
static bool begin_fault(struct reader *reader, wend_status status)
{
    if (reader->status != WEND_OK)
        return false;
    reader->status = wend_fail(reader->error, status, "%s:%d: ", reader->path, reader->line);
    return true;
}

static void skip_space(struct reader *reader)
{
    for (; isspace((unsigned char)*reader->at); reader->at++)
        reader->line += *reader->at == '\n';
}

static void complain_of_word(struct reader *reader)
{
    const size_t longest = 40;
    size_t length = strcspn(reader->at, " \t\n");
    if (length == 0)
        wend_error_append(reader->error, ", but the file ends");
    else
        wend_error_append(reader->error, ", not \"%.*s\"",
                          (int)(length < longest ? length : longest), reader->at);
}

static bool accept_key(struct reader *reader, const char *key)
{
    skip_space(reader);
    bool is_there = strncmp(reader->at, key, strlen(key)) == 0;
    reader->at += is_there ? strlen(key) : 0;
    return is_there;
}

static void expect_key(struct reader *reader, const char *key)
{
    if (!accept_key(reader, key) && begin_fault(reader, WEND_BAD_FILE)) {
        wend_error_append(reader->error, "expected \"%s\"", key);
        complain_of_word(reader);
    }
}

static double read_value(struct reader *reader, double least, double most, bool is_whole)
{
    skip_space(reader);
    double value = 0;
    const char *end = wend_scan_number(reader->at, &value);
    if (end && (!*end || isspace((unsigned char)*end)) && value >= least && value <= most &&
        (!is_whole || value == floor(value)) && reader->status == WEND_OK) {
        reader->at = end;
        return value;
    }
    if (begin_fault(reader, WEND_BAD_FILE)) {
        wend_error_append(reader->error, "expected a %snumber from %g to %g",
                          is_whole ? "whole " : "", least, most);
        complain_of_word(reader);
    }
    return least;
}

/* No length, angle, multiplier or count in a sound file comes near this. */
enum { LARGEST_VALUE = 1000000 };

static double read_real(struct reader *reader)
{
    return read_value(reader, -LARGEST_VALUE, LARGEST_VALUE, false);
}

static int32_t read_whole(struct reader *reader, int32_t least, int32_t most)
{
    return (int32_t)read_value(reader, least, most, true);
}

/* Returns the number of primitives. */
static int32_t read_header(struct reader *reader, struct lattice *lattice)
{
    const double printed_precision = 1e-6;
    expect_key(reader, "resolution_m:");
    double resolution = read_value(reader, 0, LARGEST_VALUE, false);
    if (fabs(resolution - lattice->spacing) > printed_precision &&
        begin_fault(reader, WEND_BAD_CONFIG)) {
        wend_error_append(reader->error,
                          "the primitives are for a resolution of %g m, but the map's is %g m",
                          resolution, lattice->resolution);
        if (lattice->cells > 1)
            wend_error_append(reader->error, ", which a spacing of %d cells makes %g m",
                              lattice->cells, lattice->spacing);
    }
    if (accept_key(reader, "min_turning_radius_m:"))
        read_real(reader);
    expect_key(reader, "numberofangles:");
    int32_t count = read_whole(reader, 1, MAX_HEADINGS);
    lattice->heading_count = (uint32_t)count;
    for (int32_t i = 0; i < count; i++) {
        lattice->headings[i] = wend_wrap(2 * WEND_PI * i / count);
        if (accept_key(reader, "angle:")) {
            read_whole(reader, i, i);
            lattice->headings[i] = wend_wrap(read_real(reader));
        }
    }
    expect_key(reader, "totalnumberofprimitives:");
    return read_whole(reader, 1, LARGEST_VALUE);
}

static void check_end(struct reader *reader, const struct lattice *lattice, wend_pose given,
                      wend_pose end)
{
    if (wend_pose_distance(given, end) > lattice->spacing / 2 && begin_fault(reader, WEND_BAD_FILE))
        wend_error_append(reader->error, "this end of the primitive is at (%g, %g), not (%g, %g)",
                          given.x, given.y, end.x, end.y);
}

static void add_step(struct draft *draft, const struct model *model, wend_pose from, wend_pose to)
{
    wend_motion step = wend_arc_between(from, to);
    if (model->robot.drive == WEND_HOLONOMIC && wend_motion_length(step) > 0)
        step = wend_glide_between(from, to);
    if (wend_motion_length(step) > 0 || step.turn != 0)
        draft->motions[draft->count++] = step;
}

/* The first and last pose are rounded in the file, so the lattice's own take their place. */
static void read_poses(struct reader *reader, const struct lattice *lattice,
                       const struct model *model, struct draft *draft)
{
    wend_pose from = lattice_pose(lattice, 0, 0, draft->start_heading);
    wend_pose end = lattice_pose(lattice, draft->x, draft->y, draft->end_heading);
    double farthest = 2 * MAX_REACH_SITES * lattice->spacing;
    expect_key(reader, "intermediateposes:");
    int32_t count = read_whole(reader, 2, MAX_PRIMITIVE_MOTIONS + 1);
    for (int32_t i = 0; i < count; i++) {
        wend_pose pose = {0};
        pose.x = read_value(reader, -farthest, farthest, false);
        pose.y = read_value(reader, -farthest, farthest, false);
        pose.yaw = read_real(reader);
        if (i == 0 || i == count - 1) {
            check_end(reader, lattice, pose, i == 0 ? from : end);
            pose = i == 0 ? from : end;
        }
        add_step(draft, model, from, pose);
        from = pose;
    }
}

static void read_primitive(struct reader *reader, const struct lattice *lattice,
                           const struct model *model, struct draft *draft)
{
    int32_t headings = (int32_t)lattice->heading_count;
    expect_key(reader, "primID:");
    read_whole(reader, 0, LARGEST_VALUE);
    expect_key(reader, "startangle_c:");
    draft->start_heading = (uint32_t)read_whole(reader, 0, headings - 1);
    expect_key(reader, "endpose_c:");
    draft->x = read_whole(reader, -MAX_REACH_SITES, MAX_REACH_SITES);
    draft->y = read_whole(reader, -MAX_REACH_SITES, MAX_REACH_SITES);
    draft->end_heading =
        (uint32_t)((read_whole(reader, -headings, 2 * headings) + headings) % headings);
    expect_key(reader, "additionalactioncostmult:");
    draft->multiplier = read_value(reader, 1, LARGEST_VALUE, false);
    if (accept_key(reader, "turning_radius:"))
        read_real(reader);
    read_poses(reader, lattice, model, draft);
}

/* SBPL's own files slide by up to four degrees, since their headings point at no cell. For a robot
 * that cannot slide, a spline between the same two states stands in. */
static bool make_drivable(struct draft *draft, const struct lattice *lattice,
                          const struct model *model)
{
    if (draft->count == 0)
        return false;
    int gear = draft->motions[0].forward < 0 ? -1 : 1;
    if (isinf(draft_cost(draft, model)) &&
        (!draft_fit_spline(draft, lattice, gear) || isinf(draft_cost(draft, model))))
        return false;
    return model->settings->max_length == 0 || draft_length(draft) <= model->settings->max_length;
}

static wend_status read_primitives(struct reader *reader, struct lattice *lattice,
                                   const struct model *model, const wend_host *host)
{
    int32_t count = read_header(reader, lattice);
    for (int32_t i = 0; i < count && reader->status == WEND_OK; i++) {
        struct draft draft = {0};
        read_primitive(reader, lattice, model, &draft);
        if (reader->status == WEND_OK && make_drivable(&draft, lattice, model) &&
            !lattice_add(lattice, model, &draft))
            return wend_out_of_memory(reader->error);
    }
    skip_space(reader);
    if (*reader->at && begin_fault(reader, WEND_BAD_FILE))
        wend_error_append(reader->error, "the file goes on after its %d primitives", count);
    if (reader->status != WEND_OK)
        return reader->status;

    if (lattice->count < (size_t)count) {
        wend_error warning;
        wend_fail(&warning, WEND_OK,
                  "%s: %zu of its %d primitives are left out, as the robot or the settings forbid "
                  "them",
                  reader->path, (size_t)count - lattice->count, count);
        host->log(host, WEND_LOG_WARNING, warning.text);
    }
    return lattice_finish(lattice, reader->error);
}

wend_status lattice_read(struct lattice *lattice, const struct model *model, const wend_host *host,
                         wend_error *error)
{
    const char *path = model->settings->primitive_file;
    wend_bytes text = {0};
    wend_status status = wend_read_text(path, &text, error);
    if (status != WEND_OK)
        return status;
    struct reader reader = {path, text.data, 1, WEND_OK, error};
    status = read_primitives(&reader, lattice, model, host);
    free(text.data);
    return status;
}
