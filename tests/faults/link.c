/* The faults of the link from the vehicle: its reports and scans are lost, late, shuffled or
 * spoilt. */
#include "saboteur.h"

#include <stdlib.h>
#include <string.h>

/* Each is more than pass during the longest delay. */
enum { REPORTS_KEPT = 32, SCANS_HELD = 16, MAX_BEAMS = 360 };

static struct {
    struct plugin driver;
    void *self;
    wend_driver_report reports[REPORTS_KEPT];
    uint64_t report_count;
    struct held_scan {
        bool is_held;
        double due;
        wend_sensor_frame frame;
        float ranges[MAX_BEAMS];
    } scans[SCANS_HELD];
    double newest_report, newest_scan; /* the stamps of those handed over */
} line;

/* The newest that was made at least `delay` ago, or else the first. */
static wend_driver_report report_from(double delay)
{
    uint64_t at = line.report_count - 1;
    while (at > 0 && line.reports[at % REPORTS_KEPT].now > saboteur.now - delay)
        at--;
    return line.reports[at % REPORTS_KEPT];
}

/* How long the data that is made now will be on its way. */
static double draw_delay(enum fault late, enum fault shuffled)
{
    const struct episode *delay = strike(late), *shuffle = episode_of(shuffled);
    return (delay ? delay->delay : 0) +
           (shuffle ? wend_random_uniform(&saboteur.random, 0, shuffle->delay) : 0);
}

static void note_order(double stamp, double *newest, enum fault shuffled)
{
    saboteur.injected[shuffled] += stamp < *newest && episode_of(shuffled);
    *newest = wend_max(*newest, stamp);
}

static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    wend_status status = line.driver.driver.report(self, report, error);
    saboteur.now = report->now;
    line.reports[line.report_count++ % REPORTS_KEPT] = *report;
    *report = report_from(draw_delay(ODOMETRY_LATE, ODOMETRY_SHUFFLED));
    report->now = saboteur.now;
    if (strike(ODOMETRY_DROPPED)) {
        report->flags = 0;
        return status;
    }
    note_order(report->odometry_stamp, &line.newest_report, ODOMETRY_SHUFFLED);
    if (report->flags & WEND_REPORT_POSE)
        displace(&report->pose);

    double *values[] = {
        &report->odometry.x,     &report->odometry.yaw, &report->velocity.speed, &report->steering,
        &report->odometry_stamp, &report->pose.y,       &report->pose_stamp,     &report->now};
    const struct episode *spoiling = strike(NAN_DRIVER);
    if (spoiling)
        *values[spoiling->variant % WEND_COUNT(values)] = NAN;
    return status;
}

/* Every beam, or a random half of them. */
static void spoil_ranges(const struct episode *spoiling, struct held_scan *scan)
{
    for (uint32_t i = 0; spoiling && i < scan->frame.width; i++)
        if (spoiling->variant % 2 || wend_random_index(&saboteur.random, 2))
            scan->ranges[i] = NAN;
}

static void hold(const wend_sensor_frame *frame)
{
    struct held_scan *scan = line.scans;
    while (scan->is_held)
        if (++scan == line.scans + SCANS_HELD)
            abort();
    *scan = (struct held_scan){true, frame->stamp + draw_delay(SCANS_LATE, SCANS_SHUFFLED), *frame};
    scan->frame.values = memcpy(scan->ranges, frame->values, frame->width * sizeof(float));
    spoil_ranges(strike(NAN_RANGES), scan);
}

static wend_bool next_frame(void *self, wend_sensor_frame *frame)
{
    while (line.driver.driver.next_frame(self, frame))
        if (!strike(SCANS_DROPPED))
            hold(frame);

    struct held_scan *first = NULL;
    for (struct held_scan *scan = line.scans; scan < line.scans + SCANS_HELD; scan++)
        if (scan->is_held && scan->due <= saboteur.now && (!first || scan->due < first->due))
            first = scan;
    if (!first)
        return false;
    first->is_held = false;
    *frame = first->frame;
    note_order(frame->stamp, &line.newest_scan, SCANS_SHUFFLED);
    judge_note_scan(saboteur.judge, frame, saboteur.now);
    return true;
}

static wend_status open_link(void *self, wend_error *error)
{
    line.self = self;
    return line.driver.driver.open(self, error);
}

void sabotage_driver(wend_stack *stack)
{
    struct plugin *driver = &stack->components[WEND_KIND_DRIVER].items->plugin;
    memset(&line, 0, sizeof line);
    line.driver = *driver;
    driver->driver.open = open_link;
    driver->driver.report = report;
    driver->driver.next_frame = next_frame;
}

wend_simulator_truth true_state(void)
{
    const wend_simulator *simulator =
        line.driver.descriptor.extension(line.self, WEND_EXT_SIMULATOR);
    wend_simulator_truth truth = {.size = sizeof truth};
    simulator->truth(line.self, &truth);
    return truth;
}
