/* Talking to the "frail" fixture driver through its files. */
#ifndef TESTS_FRAIL_H
#define TESTS_FRAIL_H

#include "support/missions.h"

/* A stack but for its driver. The limits are generous, so that a busy machine is not taken for a
 * fault. */
#define BLIND_STACK "extends: differential\nlayers: [static]\n" PATIENT_GUARD
#define PATIENT_GUARD \
    "guard: {watchdog: 1, pose_timeout: 5, sensor_timeout: 5, control_timeout: 5}\n"

static inline const char *log_of(const char *name)
{
    const char *path = format("%s.log", name);
    return access(path, F_OK) == 0 ? read_file(path) : "";
}

static inline void await_line(const char *name, const char *line)
{
    while (!strstr(log_of(name), line))
        usleep(5000);
}

static inline void await_warning(const char *words)
{
    while (!strstr(warnings(), words))
        usleep(5000);
}

/* The process that opened it last. */
static inline pid_t process_of(const char *name)
{
    const char *last = "";
    for (const char *at = log_of(name); (at = strstr(at, "open ")); at++)
        last = at + strlen("open ");
    long id = strtol(last, NULL, 10);
    ck_assert_int_gt(id, 1);
    return (pid_t)id;
}

#endif
