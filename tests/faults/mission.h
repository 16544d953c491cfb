/* One mission of the fault campaign, from its seed to its verdict. */
#ifndef TESTS_FAULTS_MISSION_H
#define TESTS_FAULTS_MISSION_H

#include "judge.h"

enum verdict {
    CRASHED,        /* or hung, or could not be set up */
    HIT_VISIBLE,    /* it hit what it had been shown in time to stop */
    ENDLESS,        /* it had not ended, or the robot not come to rest, at the time limit */
    UNNAMED,        /* it ended without a known status, or failed without a sentence */
    FALSE_ARRIVAL,  /* its pose was true, and yet it arrived somewhere else */
    HIT_UNFORESEEN, /* this one and the next pass */
    CLEAN,
    VERDICT_COUNT
};

extern const char *const VERDICT_NAMES[VERDICT_COUNT];

struct outcome {
    enum verdict verdict;
    wend_status status;
    wend_error reason;
    double duration, distance;
    struct collision collision; /* all zero if there was none */
    uint32_t injected[FAULT_COUNT];
};

struct conduct {
    bool has_weak_guard; /* one that believes the brakes to be four times as good as they are */
    double margin;       /* for the guard, in place of the scene's; 0 leaves that */
    FILE *log;           /* for the navigator's messages; may be NULL */
    FILE *trace;         /* for a line each cycle; may be NULL */
};

/* Leaves the scene's files in the current folder. */
struct outcome run_mission(const struct scene *scene, struct conduct conduct);

static inline bool has_passed(enum verdict verdict)
{
    return verdict >= HIT_UNFORESEEN;
}

#endif
