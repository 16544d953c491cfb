/* What the measurements share. Each makes its own maps, and prints rows of one Markdown table. */
#ifndef BENCHMARKS_MEASURE_H
#define BENCHMARKS_MEASURE_H

#include "bench/trial.h"

struct session {
    const char *folder; /* for the maps that are made */
    bool is_quick;      /* small maps and short runs, whose figures mean nothing */
    double unit_s;      /* the machine's speed */
    wend_arena arena;
};

typedef wend_status measurement(struct session *session, wend_error *error);

/* The measurements, each of which has a line in main.c. */
measurement measure_world, measure_scans, measure_mppi, measure_cycle;
measurement measure_set_up, measure_growth, measure_replanning;

/* Of one kernel alone. */
measurement measure_distance;

/* unit.c */

/* Seconds that this thread has spent on a processor, which other programs disturb little. */
double thread_time(void);

/* The time of a fixed workload that owes nothing to the rest of Wend. NAN without memory. */
double measure_unit(void);

/* rows.c: a target is the most that is allowed, or NAN for none. */
void print_heading(void);

/* `target` is in units of the machine's speed. */
void print_time(const struct session *session, const char *work, double seconds, double target);

/* Anything that does not depend on that speed. `unit` follows the number, as in " MB" or "×". */
void print_figure(const struct session *session, const char *work, double value, const char *unit,
                  double target);

/* scenes.c */

#define CELL_M 0.05

/* The cells along each side of the large map: 2000, unless the session is quick. */
int32_t large_side(const struct session *session);

/* These write a map into the session's folder, and give its path. The same call always writes the
 * same map. In the first two, the robots that are shipped fit at (2, 2), and as far from each other
 * corner. */

/* A square of `side` cells, a fifth of it under round obstacles from 2 m to 5 m across. */
wend_status make_cluttered_map(struct session *session, int32_t side, const char **path,
                               wend_error *error);
wend_status make_empty_map(struct session *session, int32_t side, const char **path,
                           wend_error *error);

/* A lane of 5 m by 14 m, as exact shapes: thin posts line it, and stand scattered in its middle
 * half. With a seed of 0 there are none. */
wend_status make_lane_of_posts(struct session *session, uint64_t seed, const char **path,
                               wend_error *error);

/* Opens a shipped stack with "KEY=VALUE" settings, which end with NULL, and loads a map unless that
 * is NULL. Even after a failure, `*stack` is for wend_stack_close. */
wend_status open_stack_on(const char *name, const char *const *settings, const char *map,
                          wend_stack **stack, wend_error *error);

#endif
