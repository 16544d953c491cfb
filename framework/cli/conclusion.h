/* How `compare` and `report` both end: with findings, files, and perhaps a regression. */
#ifndef CLI_CONCLUSION_H
#define CLI_CONCLUSION_H

#include "bench/folder.h"
#include "cli/command.h"

// clang-format off
#define BASELINE_OPTIONS \
    {"--baseline", "DIR", "earlier results; exit with 1 on a regression against them", 0}, \
    {"--margin", "PERCENT", "how much slower than the baseline is still no regression; 25 if left out", 0}
// clang-format on

/* Starts out zero. */
struct conclusion {
    struct results results;
    struct baseline baseline;
    struct folder folder; /* without a path, no files are written */
    struct findings findings;
};

/* Reads the baseline, if one was asked for, and checks it against the opened results. */
wend_status conclusion_take_baseline(struct conclusion *conclusion,
                                     const struct arguments *arguments, wend_error *error);

/* Writes the files and prints the findings. Fails with WEND_INVALID on a regression. */
wend_status conclusion_draw(struct conclusion *conclusion, wend_error *error);

void conclusion_free(struct conclusion *conclusion);

#endif
